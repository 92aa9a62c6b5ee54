//! The subsets of a searching stream that must know where its match began.
//!
//! A subset is a list of *generations*, the threads of one start each, with the oldest first. A state is kept only in
//! the oldest generation that has it. The subset also records the way in: which of the generations before it each of
//! its own came from, and the match that was completed. This is a tagged DFA with one tag, whose moves are on the
//! states so that the plain tables can hold it.

use super::{Construction, Dfa, DfaState, Subsets, Verdict, construct};
use crate::alphabet::{Alphabet, Class};
use crate::arm::Arm;
use crate::error::Error;
use crate::limits::Budget;
use crate::nfa::{EpsilonFree, Nfa};
use crate::support::Interner;
use crate::syntax::{CONTEXTS, Context};
use fsa_runtime::__private::Timing;

/// What entering a state does. In the DFA's verdicts, its number stands for an arm.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Record {
    /// For each slot, the one that it had before, or nothing for a new start. A match's start goes first.
    pub(crate) sources: Vec<Option<usize>>,
    pub(crate) completes: Option<(Arm, Timing)>,
}

pub(crate) struct Generational {
    pub(crate) dfa: Dfa,
    pub(crate) records: Vec<Record>,
    /// The most that any state needs.
    pub(crate) slots: usize,
}

/// States of the ε-free NFA.
type Generation = Vec<usize>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Subset {
    generations: Vec<Generation>,
    behind: Context,
    record: Option<Arm>,
}

struct Builder<'a> {
    nfa: &'a Nfa,
    free: &'a EpsilonFree,
    alphabet: &'a Alphabet,
    canonical_behind: [Context; CONTEXTS],
    records: Interner<Record>,
    slots: usize,
    work: usize,
}

impl Generational {
    pub(crate) fn new(
        nfa: &Nfa,
        free: &EpsilonFree,
        alphabet: &Alphabet,
        budget: Budget,
    ) -> Result<Self, Error> {
        let canonical_behind = alphabet.canonical_behind();
        let mut builder = Builder {
            nfa,
            free,
            alphabet,
            canonical_behind,
            records: Interner::new(),
            slots: 1,
            work: 0,
        };
        let starts = Context::ALL.map(|_| Subset {
            generations: Vec::new(),
            behind: Context::Edge,
            record: None,
        });
        let dfa = construct(&mut builder, alphabet.len(), starts, budget)?.minimized();
        Ok(Self { dfa, records: builder.records.into_values(), slots: builder.slots })
    }
}

impl Construction for Builder<'_> {
    type Subset = Subset;
    type Label = Verdict;

    fn explore(
        &mut self,
        subset: Subset,
        subsets: &mut Subsets<Subset>,
        budget: &mut Budget,
    ) -> (Verdict, Vec<DfaState>) {
        let at_end = self.winner(&subset.generations, subset.behind, Context::Edge).and_then(
            |(slot, arm)| {
                self.number(Record {
                    sources: vec![Some(slot)],
                    completes: Some((arm, Timing::WithThisByte)),
                })
            },
        );
        let row = self
            .alphabet
            .classes()
            .map(|class| subsets.number(self.successor(&subset, class)))
            .collect();
        budget.spend(std::mem::take(&mut self.work));
        (Verdict { now: subset.record, at_end, ..Verdict::default() }, row)
    }
}

impl Builder<'_> {
    fn successor(&mut self, subset: &Subset, class: Class) -> Subset {
        let (own, old) = (self.alphabet.contexts[class.0], &subset.generations);
        let before = self.winner(old, subset.behind, own);
        let mut next = Vec::from_iter(before.map(|(slot, _)| (Some(slot), Vec::new())));
        let survivors = old
            .iter()
            .enumerate()
            .filter(|_| before.is_none())
            .map(|(slot, states)| (Some(slot), &states[..]));
        let mut seen = Vec::new();
        for (source, states) in survivors.chain([(None, &[0][..])]) {
            let mut targets = Vec::new();
            for edge in states.iter().flat_map(|&state| &self.free.moves[state]) {
                self.work += 4 + seen.len() / 4;
                if let Some((set, target)) = edge.step
                    && edge.condition.holds(subset.behind, own)
                    && self.nfa.sets[set.0].binary_search(&class).is_ok()
                    && !seen.contains(&target)
                {
                    seen.push(target);
                    targets.push(target);
                }
            }
            targets.sort_unstable();
            next.extend((!targets.is_empty()).then_some((source, targets)));
        }

        let (mut sources, mut generations): (Vec<_>, Vec<_>) = next.into_iter().unzip();
        let mut completes = before.map(|(_, arm)| (arm, Timing::BeforeThisByte));
        if before.is_none()
            && let Some((slot, arm)) = self.certain(&generations, own)
        {
            (sources, generations, completes) =
                (vec![sources[slot]], Vec::new(), Some((arm, Timing::WithThisByte)));
        }
        self.slots = self.slots.max(sources.len());
        Subset {
            generations,
            behind: self.canonical_behind[own as usize],
            record: self.number(Record { sources, completes }),
        }
    }

    /// `None` if it does nothing.
    fn number(&mut self, mut record: Record) -> Option<Arm> {
        while record.sources.last().is_some_and(|&source| source == Some(record.sources.len() - 1))
        {
            record.sources.pop();
        }
        (!record.sources.is_empty() || record.completes.is_some())
            .then(|| Arm(self.records.intern(record)))
    }

    /// The slot of the oldest generation that accepts between these contexts, and its first arm.
    fn winner(
        &self,
        generations: &[Generation],
        behind: Context,
        ahead: Context,
    ) -> Option<(usize, Arm)> {
        generations.iter().enumerate().find_map(|(slot, states)| {
            let edges = states.iter().flat_map(|&state| &self.free.moves[state]);
            let accepting =
                edges.filter(|edge| edge.step.is_none() && edge.condition.holds(behind, ahead));
            Some((slot, accepting.map(|edge| edge.arm).min()?))
        })
    }

    /// The winner whatever comes next.
    fn certain(&self, generations: &[Generation], behind: Context) -> Option<(usize, Arm)> {
        let aheads = &Context::ALL[..self.alphabet.context_count()];
        self.winner(generations, behind, Context::Edge).filter(|&winner| {
            aheads.iter().all(|&ahead| self.winner(generations, behind, ahead) == Some(winner))
        })
    }
}
