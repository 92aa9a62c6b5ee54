//! From a request to the engines that answer it.
//!
//! The result is a [`Plan`]: a tree that states every decision, with the reason for it. The emitter
//! and the tests' interpreter only walk it. Choices rest on the automaton's shape, never on the
//! pattern's text.
//!
//! | File | Plans |
//! |---|---|
//! | `request`, `ways` | what is asked for, and the optional ways to do it |
//! | `cost`, `tuning` | the one model that chooses among them, and its measured constants |
//! | `whole` | a match of the whole input |
//! | `search` | prefixes, searches and tokens: the options, and the choice |
//! | `prefilter`, `attempts` | a search's candidates, and the backtracker that may verify them |
//! | `dfa`, `nfa` | its plain engine: a DFA, or the NFA engine |
//! | `looks`, `resumption` | the look-around that those ask, and `\G` |
//! | `sparse`, `small` | all of those, for size; and code where that is smaller still |
//! | `groups` | the groups of a match |
//! | `lists`, `expectations` | what cuts a bound list, and what explains an error |
//! | `unfinished` | where a search lets go of a partial input |
//! | `set`, `branches` | the rules of `each`; and a search for many patterns, as such a set |
//! | `keywords` | what a lexer's DFA is spared |
//! | `stream`, `keeping`, `frames` | bytes that arrive in pieces; those kept for the arms; and frames |
//! | `transducer` | a relation that is run as a function |

mod attempts;
mod branches;
mod cost;
mod dfa;
mod encoding;
mod expectations;
mod findings;
mod footprint;
mod frames;
mod groups;
mod keeping;
mod keywords;
mod leaves;
mod lists;
mod looks;
mod loops;
mod nfa;
mod outline;
mod prefilter;
mod refusals;
mod request;
mod resumption;
mod search;
mod set;
mod small;
mod sparse;
mod stream;
mod transducer;
mod tree;
mod tuning;
mod unfinished;
mod ways;
mod whole;

pub use expectations::expectations;
pub use findings::Findings;
pub use footprint::PointerWidth;
pub use frames::single_bytes;
pub use leaves::Leaf;
pub use lists::{ListPlan, plan_list};
pub use loops::{Loop, Size};
pub use nfa::BARE_METAL_STACK;
pub use outline::Note;
pub use request::*;
pub use tree::*;
pub use ways::{Way, Ways};

use crate::algebra::following_pasts;
use crate::dfa::{Determinized, Machine, Rules, determinize};
use crate::error::Error;
use crate::limits::Budget;
use crate::nfa::Nfa;
use crate::syntax::CONTEXTS;
use crate::tables::{Code, Footprint, Skips};
use encoding::Encoded;
use std::cell::OnceCell;
use std::rc::Rc;

/// Builds only the automata that the request needs.
pub fn plan(request: &Request) -> Result<Plan, Error> {
    refusals::check(request)?;
    let prefix = resumption::as_prefix(request)?;
    let request = prefix.as_ref().unwrap_or(request);
    let fewer = request.has_looks().then(|| looks::with_fewer_looks(request));
    let request = fewer.as_ref().unwrap_or(request);
    let mut plan = plan_at(request, tuning::BYTE_PRICE)
        .map_err(|error| refusals::explained(error, request))?;
    let width = if request.platform == Platform::Hosted {
        PointerWidth::Bits64
    } else {
        PointerWidth::Bits32
    };
    let mut request = request.clone();
    for way in [Way::Branches, Way::Attempts, Way::RuleFilters] {
        let is_used = match way {
            Way::Branches => plan.branches().is_some(),
            Way::RuleFilters => plan.set().is_some(),
            _ => true,
        };
        if is_used && request.max_stack.is_some_and(|most| plan.stack_bytes(width) > most) {
            request.ways = request.ways.without(way);
            plan = plan_at(&request, tuning::BYTE_PRICE).unwrap_or(plan);
        }
    }
    plan = small::as_code(&request, &plan).unwrap_or(plan);
    let is_too_large =
        |plan: &Plan| request.max_bytes.is_some_and(|most| plan.table_bytes() > most);
    let smallest = Request { optimize: Optimize::Size, ..request.clone() };
    // The sparse DFA is chosen with the code of its loop in mind, and `max_bytes` counts tables alone.
    let in_rows = Request { ways: request.ways.without(Way::Sparse), ..smallest.clone() };
    let dearer = tuning::HIGHER_BYTE_PRICES.map(|byte_price| (&request, byte_price));
    let dearer = dearer.into_iter().filter(|_| request.optimize == Optimize::Speed);
    for (leaner, byte_price) in
        dearer.chain([&smallest, &in_rows].map(|request| (request, tuning::BYTE_PRICE)))
    {
        if is_too_large(&plan) {
            let leaner = plan_at(leaner, byte_price).ok();
            plan =
                leaner.filter(|leaner| leaner.table_bytes() < plan.table_bytes()).unwrap_or(plan);
        }
    }
    if is_too_large(&plan) {
        plan.unfinished = None;
    }
    Ok(plan)
}

fn plan_at(request: &Request, byte_price: f64) -> Result<Plan, Error> {
    let (findings, looks) = (Findings::default(), OnceCell::new());
    let mut planner = Planner { request, byte_price, usage: Usage::Often, findings, looks };
    let mut root = match (request.form, request.mode) {
        _ if request.arms.iter().any(|arm| arm.pattern.relation.is_some()) => {
            Root::Transducer(planner.transducer(&request.arms[0].pattern)?)
        }
        (Form::Stream, _) => Root::Stream(planner.stream()?),
        (Form::KeepingStream(buffer), _) => Root::Keeping(planner.keeping(buffer)?),
        (Form::Frames(buffer), _) => Root::Frames(planner.frames(buffer)?),
        (Form::Set, _) => Root::Set(planner.set(Form::Function)?),
        (Form::Cursor, Mode::Search) => Root::Function(planner.search_at_cursor()?),
        (Form::Cursor | Form::Iterator, Mode::Prefix) => {
            Root::Function(planner.on_partial_input()?)
        }
        _ => match planner.escaper() {
            Some(escaper) => Root::Transducer(escaper),
            None => Root::Function(planner.function()?),
        },
    };
    let mut extractors = match &root {
        Root::Function(strategy) if strategy.tags().is_some() => vec![None; request.arms.len()],
        Root::Frames(_) | Root::Set(_) => vec![None; request.arms.len()],
        _ => planner.extractors(tuning::GROUP_CODE_STATES)?,
    };
    if let Root::Function(find) = &mut root
        && extractors.iter().flatten().any(Extractor::recalls)
    {
        let own = std::mem::replace(&mut extractors, vec![None; request.arms.len()]);
        *find = Strategy::ThenGroups { find: find.clone().into(), extractors: own };
    }
    let unfinished = (request.form == Form::Cursor && request.mode == Mode::Search)
        .then(|| planner.unfinished())
        .transpose()?;
    let plan = Plan { root, extractors, unfinished, findings: planner.findings };
    refusals::check_room(&plan, request)?;
    plan.within_stack_limit()
}

struct Planner<'a> {
    request: &'a Request,
    /// As [`tuning::BYTE_PRICE`].
    byte_price: f64,
    usage: Usage,
    findings: Findings,
    looks: OnceCell<Result<Rc<looks::Looks>, Error>>,
}

/// How much of a program's time a matcher is likely to take.
#[derive(Clone, Copy, PartialEq)]
enum Usage {
    Often,
    /// One of the many rules of a set. Its size and its build time matter more than its speed, so it has no code.
    Seldom,
}

impl Planner<'_> {
    fn for_request<'b>(&self, request: &'b Request) -> Planner<'b> {
        Planner {
            request,
            byte_price: self.byte_price,
            usage: self.usage,
            findings: Findings::default(),
            looks: OnceCell::new(),
        }
    }

    /// Plans for another request with the same arms, and keeps what that finds out.
    fn with<'b, T>(
        &mut self,
        request: &'b Request,
        plan: impl FnOnce(&mut Planner<'b>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut inner = self.for_request(request);
        let planned = plan(&mut inner)?;
        self.findings = inner.findings;
        Ok(planned)
    }

    fn function(&mut self) -> Result<Strategy, Error> {
        match self.request.mode {
            Mode::Whole => self.whole(),
            Mode::Search => self.search(),
            Mode::Prefix => self.pipeline(),
            Mode::Lex => self.lexer(),
        }
    }

    fn footprint(&self) -> Footprint {
        let is_tight = self.request.optimize == Optimize::Size || self.usage == Usage::Seldom;
        if is_tight { Footprint::Tight } else { Footprint::Roomy }
    }

    /// Runs a DFA construction on the budget that the engine option allows. `None` means that the
    /// NFA engine takes over.
    fn determinized<T>(
        &self,
        nfa: &Nfa,
        build: impl FnOnce(Budget) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let budget = if self.usage == Usage::Seldom { Budget::frugal } else { Budget::modest };
        match self.request.engine {
            Engine::Nfa => Ok(None),
            Engine::Dfa => build(Budget::FULL).map(Some).map_err(|error| {
                error.or_else_try("remove `engine = dfa` to let the NFA engine run it")
            }),
            Engine::Automatic => match build(budget(nfa.states.len())) {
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
                if encoded.nfa.has_looks() {
                    built.dfa = following_pasts(&built.dfa.minimized(), &encoded.alphabet)?;
                }
            }
            Ok(Determinized { dfa: built.dfa.minimized(), ..built })
        };
        // A stream's NFA engine has no look behind.
        let needs_dfa = request.form.is_stream() && encoded.nfa.has_looks();
        let chosen = if needs_dfa {
            Some(build(Budget::FULL)?)
        } else {
            self.determinized(&encoded.nfa, build)?
        };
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
        if !self.may(Way::Code) || self.request.form.is_stream() {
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
