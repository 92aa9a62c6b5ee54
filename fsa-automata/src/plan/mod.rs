//! From a request to the engines that answer it. Choices rest on the automaton's shape, never on
//! the pattern's text.

mod finder;
mod groups;
mod output;
mod prefilter;
mod request;
mod subject;
mod whole;

pub use output::*;
pub use request::*;

use crate::arm::Arm;
use crate::error::{Cause, Error};
use crate::limits::{self, Budget};
use crate::nfa::Nfa;
use crate::tables::Footprint;

/// Builds only the automata that the request needs.
pub fn plan(request: &Request) -> Result<Plan, Error> {
    check(request)?;
    let mut planner =
        Planner { request, summary: Summary::default(), winners: None, matches_nothing: false };
    let binds = request.arms.iter().any(|arm| !arm.groups.is_empty());
    let one_pass =
        if binds && request.mode == Mode::Whole { planner.all_groups_in_one_pass()? } else { None };
    let (matcher, extractors) = match one_pass {
        Some(extractor) => (Matcher::Groups(extractor), Vec::new()),
        None if request.mode == Mode::Whole || request.form == Form::Stream => {
            (Matcher::Decider(planner.decider()?), planner.extractors()?)
        }
        None => (planner.finder()?, planner.extractors()?),
    };
    let mut wins = vec![planner.winners.is_none(); request.arms.len()];
    planner.winners.iter().flatten().for_each(|arm| wins[arm.0] = true);
    let losers =
        (0..wins.len()).filter(|&arm| !wins[arm] && !planner.matches_nothing).map(Arm).collect();
    Ok(Plan {
        markers: planner.markers(&matcher),
        matcher,
        extractors,
        losers,
        matches_nothing: planner.matches_nothing,
        summary: planner.summary,
    })
}

fn check(request: &Request) -> Result<(), Error> {
    if request.arms.len() > limits::ARMS {
        return Err(Error::new(
            format!("the matcher passes the limit of {} arms", limits::ARMS),
            "split it into several matchers",
        ));
    }
    for (index, arm) in request.arms.iter().enumerate() {
        let error = if arm.groups.len() > limits::BOUND_GROUPS {
            Error::new(
                format!("the arm passes the limit of {} bound groups", limits::BOUND_GROUPS),
                "bind larger parts, and match those again",
            )
        } else if arm.pattern.node.shortest > 0 {
            continue;
        } else if request.mode == Mode::Lex {
            Error::new(
                "a token cannot be empty, and this arm matches the empty string",
                "write `+` in place of `*`",
            )
        } else if request.mode == Mode::Search && request.form == Form::Stream {
            Error::new(
                "a `search` stream reports a match on its last byte, and this pattern matches the empty string",
                "write `+` in place of `*`",
            )
        } else {
            continue;
        };
        return Err(error.because(Cause::Arm(Arm(index))));
    }
    Ok(())
}

struct Planner<'a> {
    request: &'a Request,
    summary: Summary,
    /// The arms that can win, where a DFA has shown it.
    winners: Option<Vec<Arm>>,
    matches_nothing: bool,
}

impl Planner<'_> {
    fn footprint(&self) -> Footprint {
        if self.request.optimize == Optimize::Size { Footprint::Tight } else { Footprint::Roomy }
    }

    /// Runs a DFA construction on the budget that the engine option allows. `None` means that the
    /// NFA engine takes over.
    fn attempt<T>(
        &self,
        nfa: &Nfa,
        build: impl FnOnce(Budget) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        match self.request.engine {
            Engine::Nfa => Ok(None),
            Engine::Dfa => build(Budget::FULL).map(Some).map_err(|error| {
                error.or_else_try("remove `engine = dfa` to let the NFA engine run it")
            }),
            Engine::Automatic => match build(Budget::modest(nfa.states.len())) {
                Err(error) if error.is_large_automaton() => Ok(None),
                result => result.map(Some),
            },
        }
    }

    fn reserve_stack(&mut self, bytes: usize) -> Result<(), Error> {
        if bytes > limits::STACK_BYTES {
            let message = format!(
                "the NFA engine passes the limit of {} bytes of stack: it needs {bytes}",
                limits::STACK_BYTES
            );
            return Err(Error::new(
                message,
                "bind fewer groups, lower the counts of repeats, or return `bool`",
            ));
        }
        self.summary.stack_bytes = self.summary.stack_bytes.max(bytes);
        Ok(())
    }
}
