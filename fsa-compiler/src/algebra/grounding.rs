//! Automata without their looks, by the product of `obligations`.

use super::obligations::{Auditor, Ledger};
use crate::alphabet::{Alphabet, Class};
use crate::dfa::{Construction, Dfa, DfaState, Subsets, Verdict, construct};
use crate::error::Error;
use crate::limits::Budget;
use crate::nfa::{Instruction, Nfa, NfaState, SetId, StateInfo};
use crate::support::{Interner, IntoVec, group_by_key, vec_of};
use crate::syntax::{CONTEXTS, Condition, Context, LookId, Pattern, Polarity, Side};

/// What the matches of an automaton are.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    /// All of the input.
    Whole,
    /// The start of the input, up to the byte on which the match must be known.
    Frame,
    /// Likewise, from any start. The looks behind are left for [`following_pasts`].
    Search,
}

/// In steps of work: a state of the product, and each class that it takes.
const STATE_WORK: usize = 60;
const CLASS_WORK: usize = 12;

const WAY_OUT: &str =
    "use fewer or shorter looks, or a function on a slice, which asks each look apart";

fn too_large(error: Error, alphabet: &Alphabet) -> Error {
    let largest = alphabet.looks.iter().max_by_key(|look| look.body.size);
    error.with_help(WAY_OUT).or_at(largest.and_then(|look| look.source.clone()))
}

fn unsettled(alphabet: &Alphabet, look: Option<LookId>) -> Error {
    Error::new(
        "a stream reports a match on its last byte, and this look may need the bytes after that",
        "make what must follow a part of the pattern, or use a function on `fsa::Cursor::partial`",
    )
    .at(look.and_then(|look| alphabet.looks[look.0].source.clone()))
}

/// The NFA of a pattern on a whole input, with no looks, and its alphabet.
///
/// # Errors
/// If it is too large.
pub fn whole_nfa(pattern: &Pattern) -> Result<(Nfa, Alphabet), Error> {
    let nodes = [pattern.language()?];
    let alphabet = Alphabet::with_bodies(pattern.input.unit(), &nodes)?;
    Ok((grounded(Nfa::new(&nodes, &alphabet), &alphabet, Scope::Whole)?, alphabet))
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Place {
    /// A search starts after any context.
    Start,
    After(Context),
    At(NfaState, Ledger),
    Taking(SetId, NfaState, Ledger),
}

/// `alphabet` is from [`Alphabet::with_bodies`].
pub(crate) fn grounded(nfa: Nfa, alphabet: &Alphabet, scope: Scope) -> Result<Nfa, Error> {
    if !nfa.has_looks() {
        return Ok(nfa);
    }
    let mixed = alphabet.looks.iter().find(|look| {
        crate::syntax::looks([&look.body]).iter().any(|inner| inner.side != look.side)
    });
    if let (Scope::Search, Some(look)) = (scope, mixed) {
        return Err(Error::new(
            "a searching stream cannot have a look ahead and a look behind one inside the other",
            "write them side by side, or use `frames` or a function",
        )
        .at(look.source.clone()));
    }
    let (mut auditor, mut budget) = (Auditor::new(alphabet)?, Budget::FULL);
    let first = match scope {
        Scope::Search => Place::Start,
        _ => Place::At(nfa.start, auditor.open(Context::Edge, true)),
    };
    let (mut places, mut sets, mut states) =
        (Interner::starting_with(first), Interner::<Vec<Class>>::new(), Vec::new());
    let (canonical, never) = (alphabet.canonical_behind(), Instruction::Split(Vec::new()));
    while let Some(place) = places.values().get(states.len()).cloned() {
        let mut number = |place| NfaState(places.intern(place));
        let (source, instruction) = match place {
            Place::Start => {
                let contexts =
                    Context::ALL.into_iter().filter(|&own| canonical[own as usize] == own);
                (nfa.start, Instruction::Split(contexts.map(Place::After).map(number).into_vec()))
            }
            Place::After(own) => {
                let next = number(Place::At(nfa.start, auditor.open(own, false)));
                (
                    nfa.start,
                    Instruction::Assert(
                        Condition::of(|behind, _| canonical[behind as usize] == own),
                        next,
                    ),
                )
            }
            Place::Taking(set, next, ledger) => {
                (next, Instruction::Consume(set, number(Place::At(next, ledger))))
            }
            Place::At(state, ledger) => {
                let mut at = |next: &NfaState| number(Place::At(*next, ledger));
                let instruction = match &nfa.states[state.0].instruction {
                    Instruction::Split(targets) => {
                        Instruction::Split(targets.iter().map(at).into_vec())
                    }
                    Instruction::Assert(condition, next) => {
                        Instruction::Assert(*condition, at(next))
                    }
                    Instruction::Mark(tag, next) => Instruction::Mark(*tag, at(next)),
                    Instruction::Look(look, polarity, next)
                        if scope == Scope::Search
                            && alphabet.looks[look.0].side == Side::Behind =>
                    {
                        Instruction::Look(*look, *polarity, at(next))
                    }
                    &Instruction::Look(look, polarity, next) => {
                        let claimed = auditor.claim(ledger, look, polarity == Polarity::Required);
                        Instruction::Split(vec_of(
                            claimed.map(|ledger| number(Place::At(next, ledger))),
                        ))
                    }
                    &Instruction::Consume(set, next) => {
                        budget.spend(CLASS_WORK * nfa.sets[set.0].len());
                        let steps = nfa.sets[set.0].iter().flat_map(|&class| {
                            auditor
                                .after(ledger, Some(class))
                                .into_iter()
                                .map(move |ledger| (ledger, class))
                        });
                        let taking = |(ledger, classes)| {
                            number(Place::Taking(SetId(sets.intern(classes)), next, ledger))
                        };
                        Instruction::Split(group_by_key(steps).into_iter().map(taking).into_vec())
                    }
                    Instruction::Accept => {
                        let holds = match scope {
                            Scope::Whole => !auditor.after(ledger, None).is_empty(),
                            _ => auditor
                                .verdict(ledger)
                                .ok_or_else(|| unsettled(alphabet, auditor.owed(ledger)))?,
                        };
                        if holds { Instruction::Accept } else { never.clone() }
                    }
                };
                (state, instruction)
            }
        };
        states.push(StateInfo { instruction, ranks: Vec::new(), ..nfa.states[source.0].clone() });
        budget.spend(STATE_WORK + std::mem::take(&mut auditor.work));
        budget.check(places.len(), 1).map_err(|error| too_large(error, alphabet))?;
    }
    Ok(nfa.with_states(states, sets.into_values()))
}

/// A stream's DFA whose tests are all of looks behind, with the DFAs of those running beside it from the start of the input.
pub(crate) fn following_pasts(dfa: &Dfa, alphabet: &Alphabet) -> Result<Dfa, Error> {
    let mut product = Pasts { dfa, alphabet, auditor: Auditor::new(alphabet)?, unsettled: None };
    let starts = [(dfa.start(), product.auditor.open(Context::Edge, true)); CONTEXTS];
    let built = construct(&mut product, alphabet.len(), starts, Budget::FULL);
    match product.unsettled {
        Some(look) => Err(unsettled(alphabet, Some(look))),
        None => built.map_err(|error| too_large(error, alphabet)),
    }
}

struct Pasts<'a> {
    dfa: &'a Dfa,
    alphabet: &'a Alphabet,
    auditor: Auditor<'a>,
    unsettled: Option<LookId>,
}

impl Construction for Pasts<'_> {
    type Subset = (DfaState, Ledger);
    type Label = Verdict;

    fn explore(
        &mut self,
        (mut state, ledger): Self::Subset,
        subsets: &mut Subsets<Self::Subset>,
        budget: &mut Budget,
    ) -> (Verdict, Vec<DfaState>) {
        while let Some(look) = self.dfa.labels[state.0].test {
            let claimed = self.auditor.claim(ledger, look, true);
            let matches = claimed.and_then(|claimed| self.auditor.verdict(claimed));
            self.unsettled = self.unsettled.or(matches.is_none().then_some(look));
            state = self.dfa.answered(state, matches == Some(true));
        }
        let target = |class| match (
            self.dfa.next(state, class),
            &self.auditor.after(ledger, Some(class))[..],
        ) {
            (DfaState::DEAD, _) | (_, []) => DfaState::DEAD,
            (target, [ledger, ..]) => subsets.number((target, *ledger)),
        };
        let row = self.alphabet.classes().map(target).into_vec();
        budget.spend(CLASS_WORK * self.alphabet.len() + std::mem::take(&mut self.auditor.work));
        (Verdict { idle: false, ..self.dfa.labels[state.0] }, row)
    }
}
