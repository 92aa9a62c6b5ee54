//! From a request to the engines that answer it.
//!
//! The result is a [`Plan`]: a tree that states every decision, with the reason for it. The emitter
//! and the tests' interpreter only walk it. Choices rest on the automaton's shape, never on the
//! pattern's text.
//!
//! | File | Plans |
//! |---|---|
//! | `whole` | a match of the whole input |
//! | `stream`, `keeping` | bytes that arrive in pieces; and those kept for the arms |
//! | `finder` | prefixes, searches and lexers, by one DFA |
//! | `search`, `prefilter` | what spares a search from reading all of its input |
//! | `attempts` | a search whose DFA would be too large, start by start |
//! | `word_list` | thousands of words, as a trie |
//! | `keywords` | what a lexer's DFA is spared |
//! | `guarded` | trailing context |
//! | `groups`, `delimited` | the groups of a match |
//! | `transducer` | a relation that is run as a function |
//! | `nfa` | the engines that stand in for a DFA that is too large |

mod attempts;
mod delimited;
mod encoding;
mod finder;
mod findings;
mod footprint;
mod groups;
mod guarded;
mod keeping;
mod keywords;
mod loops;
mod nfa;
mod outline;
mod prefilter;
mod refusals;
mod request;
mod search;
mod stream;
mod transducer;
mod tree;
mod whole;
mod word_list;

pub use findings::Findings;
pub use footprint::PointerWidth;
pub use loops::{Loop, Size};
pub use nfa::BARE_METAL_STACK;
pub use outline::Note;
pub use request::*;
pub use tree::*;

use crate::arm::Arm;
use crate::dfa::{Determinized, Machine, Rules, determinize};
use crate::error::{Cause, Error};
use crate::limits::Budget;
use crate::nfa::Nfa;
use crate::syntax::CONTEXTS;
use crate::tables::{Code, Footprint, Skips, Tables};
use encoding::Encoded;

/// Builds only the automata that the request needs.
pub fn plan(request: &Request) -> Result<Plan, Error> {
    refusals::check(request)?;
    let mut plan = plan_with(request, Effort::Full)?;
    for effort in [Effort::Prefilters, Effort::Least] {
        if request.optimize == Optimize::Speed
            && request.max_bytes.is_some_and(|most| plan.table_bytes() > most)
        {
            let leaner = plan_with(request, effort)
                .ok()
                .filter(|leaner| leaner.table_bytes() < plan.table_bytes());
            plan = leaner.unwrap_or(plan);
        }
    }
    Ok(plan)
}

fn plan_with(request: &Request, effort: Effort) -> Result<Plan, Error> {
    let mut planner = Planner::new(request, effort);
    let root = match (request.form, request.mode) {
        _ if request.arms.iter().any(|arm| arm.pattern.relation.is_some()) => {
            Root::Transducer(planner.transducer(&request.arms[0].pattern)?)
        }
        (Form::Stream, _) => Root::Stream(planner.stream()?),
        (Form::KeepingStream(buffer), _) => Root::Keeping(planner.keeping(buffer)?),
        (Form::Set, _) => Root::Set(planner.set()?),
        (Form::Cursor, Mode::Search) => Root::Function(planner.search_at_cursor()?),
        // Attempts cannot tell whether more input would matter.
        (Form::Cursor, Mode::Prefix) => {
            Root::Function(planner.with(request, Effort::Least, Planner::finder)?)
        }
        _ => match planner.escaper() {
            Some(escaper) => Root::Transducer(escaper),
            None => Root::Function(planner.function()?),
        },
    };
    let extractors = match &root {
        Root::Function(strategy) if strategy.one_pass().is_some() => vec![None; request.arms.len()],
        _ => planner.extractors()?,
    };
    Plan { root, extractors, findings: planner.findings }.within_stack_limit()
}

/// Which of the strategies that trade tables for speed may be used. Under `max_bytes` they give way.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Effort {
    Least,
    Prefilters,
    Full,
}

struct Planner<'a> {
    request: &'a Request,
    effort: Effort,
    findings: Findings,
    /// Whether a prefilter expects to skip nearly all of the input.
    matches_are_rare: bool,
    plain_tokens: Option<Tables>,
}

impl<'a> Planner<'a> {
    fn new(request: &'a Request, effort: Effort) -> Self {
        Self {
            request,
            effort,
            findings: Findings::default(),
            matches_are_rare: false,
            plain_tokens: None,
        }
    }

    /// Plans for another request with the same arms, and keeps what that finds out.
    fn with<'b>(
        &mut self,
        request: &'b Request,
        effort: Effort,
        plan: impl FnOnce(&mut Planner<'b>) -> Result<Strategy, Error>,
    ) -> Result<Strategy, Error> {
        let mut inner = Planner::new(request, effort);
        let strategy = plan(&mut inner)?;
        self.findings = inner.findings;
        Ok(strategy)
    }

    fn function(&mut self) -> Result<Strategy, Error> {
        match self.request.mode {
            Mode::Whole => self.whole(),
            Mode::Search => self.search(),
            Mode::Prefix => self.finder(),
            Mode::Lex => self.lexer(),
        }
    }

    /// A matcher for each arm. Their product would explode, and each has a prefilter of its own.
    fn set(&mut self) -> Result<Vec<Strategy>, Error> {
        let (request, mut members) = (self.request, Vec::new());
        let blank = Request { arms: Vec::new(), form: Form::Function, ..request.clone() };
        for (index, arm) in request.arms.iter().enumerate() {
            let need = if arm.pattern.trailing.is_some() { Need::End } else { Need::Existence };
            let alone = Request { arms: vec![arm.clone()], need, ..blank.clone() };
            let mut planner = Planner::new(&alone, self.effort);
            members
                .push(planner.function().map_err(|error| error.because(Cause::Arm(Arm(index))))?);
            self.findings.losers.extend(planner.findings.matches_nothing.then_some(Arm(index)));
        }
        Ok(members)
    }

    fn footprint(&self) -> Footprint {
        if self.request.optimize == Optimize::Size { Footprint::Tight } else { Footprint::Roomy }
    }

    /// Whether speed is wanted at the cost of tables, and the engine is ours to choose.
    fn spares_no_effort(&self) -> bool {
        let Request { optimize, engine, form, .. } = *self.request;
        self.effort == Effort::Full
            && optimize == Optimize::Speed
            && engine != Engine::Nfa
            && form != Form::ConstFunction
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

    /// The main automaton, minimised, unless the NFA engine is to run. Notes which arms can win.
    fn main_dfa(
        &mut self,
        encoded: &Encoded,
        rules: &Rules,
    ) -> Result<Option<Determinized>, Error> {
        let request = self.request;
        let build = |budget| {
            let mut built = determinize(&encoded.nfa, &encoded.alphabet, rules, budget)?;
            if request.form.is_stream() {
                built.dfa.starts = [built.dfa.start(); CONTEXTS];
            }
            Ok(Determinized { dfa: built.dfa.minimized(), ..built })
        };
        let chosen = self.attempt(&encoded.nfa, build)?;
        let wants_warnings = request.engine == Engine::Nfa && request.arms.len() > 1;
        let for_warnings = if wants_warnings { build(Budget::modest(0)).ok() } else { None };
        if let Some(Determinized { dfa, .. }) = chosen.as_ref().or(for_warnings.as_ref()) {
            self.findings =
                Findings::new(request, &encoded.alphabet, dfa, |reached| dfa.winners(reached));
        }
        Ok(chosen)
    }

    /// Generated code, where speed is wanted and the function is not `const`.
    fn code(
        &self,
        encoded: &Encoded,
        most_states: usize,
        machine: impl FnOnce() -> Option<Machine>,
    ) -> Option<Code> {
        if self.request.optimize == Optimize::Size
            || self.request.form == Form::ConstFunction
            || self.request.form.is_stream()
        {
            return None;
        }
        let skips = match (self.request.platform, self.request.mode) {
            (Platform::BareMetal, Mode::Whole) if encoded.nfa.tags == 0 => Skips::Final,
            (Platform::BareMetal, _) => Skips::None,
            (Platform::Hosted, Mode::Lex) => Skips::Long(self.request.input),
            (Platform::Hosted, _) => Skips::All(self.request.input),
        };
        Code::new(&machine()?, &encoded.alphabet, most_states, skips)
    }
}
