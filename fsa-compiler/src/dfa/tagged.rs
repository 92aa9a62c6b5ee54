//! The subset construction with tags, after Trofimovich ("Tagged deterministic finite automata with
//! lookahead").
//!
//! A *tag* marks an end of a group, and passing it stores the offset. In `(a*)ab`, each `a` may be the one
//! after the group, so two threads disagree on where it ended until a `b` settles it. Each tag therefore
//! has a bank of registers, and each thread of a subset says which slot of the bank holds its value.
//! Slots are numbered in order of first use, so equal subsets are found by equality. A tag is stored on
//! the way out of a subset, and only for threads that the next symbol keeps alive.

use super::machine::{Actions, in_safe_order};
use super::{
    Action, ActionId, Anchor, Construction, DfaState, Machine, Move, Register, Source, Subsets,
    construct,
};
use crate::alphabet::Alphabet;
use crate::error::{Error, Excerpt};
use crate::limits::Budget;
use crate::nfa::{Closure, Nfa, NfaState, Reached, Subsumption, Tag};
use crate::support::{BitSet, Interner, IntoVec, PushAll};
use crate::syntax::{CONTEXTS, Context};

type Slot = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Subset {
    /// In order of priority.
    threads: Vec<NfaState>,
    /// A row of tags for each thread.
    slots: Vec<Slot>,
    behind: Context,
}

impl Machine {
    /// Matches a whole span, by the path of highest priority.
    pub(crate) fn tagged(
        nfa: &Nfa,
        alphabet: &Alphabet,
        anchor: Anchor,
        budget: Budget,
    ) -> Result<Self, Error> {
        let mut builder = Builder {
            nfa,
            alphabet,
            anchor,
            canonical_behind: alphabet.canonical_behind(),
            canonical_ahead: alphabet.canonical_ahead(),
            closure: Closure::new(nfa),
            needed: nfa.needed_tags(),
            subsumption: Subsumption::new(nfa),
            actions: Interner::starting_with(Action::default()),
            registers: Interner::new(),
        };
        (0..nfa.tags).for_each(|tag| _ = builder.register(Tag(tag), 0));
        let starts = builder.canonical_behind.map(|behind| Subset {
            threads: vec![nfa.start],
            slots: vec![0; nfa.tags],
            behind: if anchor == Anchor::Input { Context::Edge } else { behind },
        });
        Ok(Self {
            dfa: construct(&mut builder, alphabet.len(), starts, budget)?.minimized(),
            actions: builder.actions.into_values(),
            registers: builder.registers.len(),
        })
    }
}

impl Construction for Builder<'_> {
    type Subset = Subset;
    type Label = Actions;

    fn explore(
        &mut self,
        subset: Subset,
        subsets: &mut Subsets<Subset>,
        budget: &mut Budget,
    ) -> (Actions, Vec<DfaState>) {
        let (nfa, alphabet, canonical_ahead) = (self.nfa, self.alphabet, self.canonical_ahead);
        let closures =
            self.closure.for_each_context(&subset.threads, subset.behind, canonical_ahead);
        let closed = |ahead: Context| &closures[canonical_ahead[ahead as usize] as usize];
        let at_end = Context::ALL.map(|ahead| {
            self.ending(
                &subset,
                closed(if self.anchor == Anchor::Input { Context::Edge } else { ahead }),
            )
        });
        let (by_class, row) = alphabet
            .classes()
            .map(|class| {
                let context = alphabet.contexts[class.0];
                budget.spend(closed(context).len() * (2 + nfa.tags));
                let consuming = closed(context).iter().filter(|reached| {
                    reached.step.is_some_and(|(set, _)| nfa.sets[set.0].contains(&class))
                });
                self.transition(
                    &subset,
                    consuming,
                    self.canonical_behind[alphabet.contexts_behind[class.0] as usize],
                )
                .map_or((ActionId(0), DfaState::DEAD), |(action, next)| {
                    (action, subsets.number(next))
                })
            })
            .unzip();
        budget.spend(std::mem::take(&mut self.closure.work));
        (Actions { by_class, at_end, accepts: at_end != [ActionId(0); CONTEXTS], test: None }, row)
    }

    fn blame(&self, latest: &[&Subset]) -> Option<Excerpt> {
        self.nfa.busiest_repeat(latest.iter().map(|subset| subset.threads.iter().copied()))
    }
}

struct Builder<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    anchor: Anchor,
    canonical_behind: [Context; CONTEXTS],
    canonical_ahead: [Context; CONTEXTS],
    closure: Closure<'a>,
    needed: Vec<BitSet>,
    subsumption: Subsumption<'a>,
    actions: Interner<Action>,
    /// `None` is the spare register that breaks cycles of moves.
    registers: Interner<Option<(Tag, Slot)>>,
}

impl Builder<'_> {
    fn register(&mut self, tag: Tag, slot: Slot) -> Register {
        Register(self.registers.intern(Some((tag, slot))))
    }

    /// The slot that holds a tag's value for `reached`, or `None` if the tag is set here.
    fn value(&self, subset: &Subset, reached: &Reached, tag: Tag) -> Option<Slot> {
        (!self.closure.tag_sets[reached.tags.0].contains(&tag))
            .then(|| subset.slots[reached.thread * self.nfa.tags + tag.0])
    }

    fn ending(&mut self, subset: &Subset, closure: &[Reached]) -> ActionId {
        let Some(winner) = closure.iter().find(|reached| reached.step.is_none()) else {
            return ActionId(0);
        };
        let mut moves = Vec::new();
        for tag in (0..self.nfa.tags).map(Tag) {
            self.fill_bank(tag, &[self.value(subset, winner, tag)], &mut moves);
        }
        ActionId(self.actions.intern(Action { accept: Some(winner.arm), moves }))
    }

    fn transition<'r>(
        &mut self,
        subset: &Subset,
        consuming: impl Iterator<Item = &'r Reached>,
        behind: Context,
    ) -> Option<(ActionId, Subset)> {
        let survivors: Vec<(&Reached, NfaState)> = self.subsumption.survivors(consuming).into_vec();
        if survivors.is_empty() {
            return None;
        }
        let mut slots = vec![0; survivors.len() * self.nfa.tags];
        let mut moves = Vec::new();
        for tag in (0..self.nfa.tags).map(Tag) {
            let mut bank = Vec::new();
            for (thread, (reached, _)) in survivors
                .iter()
                .enumerate()
                .filter(|(_, (_, target))| self.needed[target.0].contains(tag.0))
            {
                let value = self.value(subset, reached, tag);
                slots[thread * self.nfa.tags + tag.0] =
                    bank.iter().position(|&held| held == value).unwrap_or_else(|| {
                        bank.push(value);
                        bank.len() - 1
                    });
            }
            self.fill_bank(tag, &bank, &mut moves);
        }
        let threads = survivors.iter().map(|survivor| survivor.1).into_vec();
        Some((
            ActionId(self.actions.intern(Action { accept: None, moves })),
            Subset { threads, slots, behind },
        ))
    }

    /// Appends moves that put `values` in the first slots of a bank, and overwrite nothing too soon.
    fn fill_bank(&mut self, tag: Tag, values: &[Option<Slot>], moves: &mut Vec<Move>) {
        let mut pending = Vec::new();
        for (slot, &value) in
            values.iter().enumerate().filter(|&(slot, &value)| value != Some(slot))
        {
            pending.push(Move {
                to: self.register(tag, slot),
                from: value.map_or(Source::Here, |from| Source::Register(self.register(tag, from))),
            });
        }
        let spare = || Register(self.registers.intern(None));
        moves.push_all(in_safe_order(pending, spare));
    }
}
