//! The subset construction with a record of all the tags for each history, which is what a sparse DFA runs.
//!
//! `tagged` gives each tag registers of its own. Here the threads that have passed the same tags at the same offsets share
//! one *record*, and a thread that has passed none needs no record. Most patterns are one-pass, so one record does, and an
//! edge only says "mark this tag". In `(.*),(.*)` the threads disagree at each comma, and an edge copies a record first.
//! A frame's record also holds the bytes of its groups, which is why it is copied whole.

use super::machine::{Actions, in_safe_order};
use super::{
    Action, ActionId, Construction, DfaState, Machine, Move, Register, Source, Subsets, construct,
};
use crate::alphabet::Alphabet;
use crate::arm::Arm;
use crate::error::{Error, Excerpt};
use crate::limits::Budget;
use crate::nfa::{Closure, Nfa, NfaState, Reached, Subsumption, Tag};
use crate::support::{BitSet, Interner, PushAll, vec_of};
use crate::syntax::{CONTEXTS, Context};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Edit {
    Mark(Register, Tag),
    /// From nothing, it makes the record blank.
    Copy {
        to: Register,
        from: Option<Register>,
    },
}

/// For each arm and each of its groups, the record that has it at the end. A group whose home is not the first has
/// that record to itself, and each round of its repeat begins with a blank one.
pub(crate) type Homes = Vec<Vec<usize>>;

/// How far the automaton reads.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    All,
    /// Up to the shortest prefix that would match as a whole input.
    Shortest,
}

type Slot = usize;
/// The slot that a thread's record was in, and the tags that it has passed since.
type History = (Option<Slot>, Vec<Tag>);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Subset {
    /// In order of priority.
    threads: Vec<NfaState>,
    /// For each thread, a slot in the bank of each home.
    slots: Vec<Option<Slot>>,
    behind: Context,
}

impl Machine<Edit> {
    /// Matches a whole input, by the path of highest priority. A register is a record.
    pub(crate) fn recording(
        nfa: &Nfa,
        alphabet: &Alphabet,
        homes: &Homes,
        reach: Reach,
        budget: Budget,
    ) -> Result<Self, Error> {
        let banks = homes.iter().flatten().max().map_or(1, |last| last + 1);
        let mut builder = Builder {
            nfa,
            alphabet,
            homes,
            banks,
            reach,
            closure: Closure::new(nfa),
            needed: nfa.needed_tags(),
            subsumption: Subsumption::new(nfa),
            actions: Interner::starting_with(Action::default()),
            records: Interner::new(),
        };
        (0..banks).for_each(|bank| _ = builder.record(bank, 0));
        let start =
            Subset { threads: vec![nfa.start], slots: vec![None; banks], behind: Context::Edge };
        Ok(Self {
            dfa: construct(
                &mut builder,
                alphabet.len(),
                std::array::from_fn(|_| start.clone()),
                budget,
            )?
            .minimized(),
            actions: builder.actions.into_values(),
            registers: builder.records.len(),
        })
    }
}

struct Builder<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    homes: &'a Homes,
    banks: usize,
    reach: Reach,
    closure: Closure<'a>,
    needed: Vec<BitSet>,
    subsumption: Subsumption<'a>,
    actions: Interner<Action<Edit>>,
    /// By bank and slot. `None` is the spare that breaks cycles of copies.
    records: Interner<Option<(usize, Slot)>>,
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
        let (nfa, alphabet) = (self.nfa, self.alphabet);
        let (behinds, aheads) = (alphabet.canonical_behind(), alphabet.canonical_ahead());
        let closures = self.closure.for_each_context(&subset.threads, subset.behind, aheads);
        let winner = closures[Context::Edge as usize].iter().find(|reached| reached.step.is_none());
        let at_end = winner.map_or(ActionId(0), |winner| self.ending(&subset, winner));
        let goes_on = winner.is_none() || self.reach == Reach::All;
        let (by_class, row) = alphabet
            .classes()
            .map(|class| {
                let closed = &closures[aheads[alphabet.contexts[class.0] as usize] as usize];
                budget.spend(closed.len() * (2 + self.banks));
                let consumes = |reached: &&Reached| {
                    goes_on && reached.step.is_some_and(|(set, _)| nfa.sets[set.0].contains(&class))
                };
                let behind = behinds[alphabet.contexts_behind[class.0] as usize];
                self.transition(&subset, closed.iter().filter(consumes), behind)
                    .map_or((ActionId(0), DfaState::DEAD), |(action, next)| {
                        (action, subsets.number(next))
                    })
            })
            .unzip();
        budget.spend(std::mem::take(&mut self.closure.work));
        (
            Actions { by_class, at_end: [at_end; CONTEXTS], accepts: winner.is_some(), test: None },
            row,
        )
    }

    fn blame(&self, latest: &[&Subset]) -> Option<Excerpt> {
        self.nfa.busiest_repeat(latest.iter().map(|subset| subset.threads.iter().copied()))
    }
}

impl Builder<'_> {
    fn record(&mut self, bank: usize, slot: Slot) -> Register {
        Register(self.records.intern(Some((bank, slot))))
    }

    fn tags_in(&self, bank: usize, arm: Arm) -> impl Iterator<Item = Tag> {
        let homes = &self.homes[arm.0];
        (0..2 * homes.len()).filter(move |tag| homes[tag / 2] == bank).map(Tag)
    }

    /// What the thread's record in `bank` is to be. Tags that will be set again do not count.
    fn history(&self, subset: &Subset, reached: &Reached, bank: usize) -> History {
        let is_needed = |tag: &Tag| {
            reached.step.is_none_or(|(_, target)| self.needed[target.0].contains(tag.0))
        };
        let passed = self.closure.tag_sets[reached.tags.0].iter().copied();
        let marks = vec_of(
            passed.filter(|tag| self.homes[reached.arm.0][tag.0 / 2] == bank).filter(is_needed),
        );
        let starts_round = bank > 0 && marks.first().is_some_and(|tag| tag.0 % 2 == 0);
        let is_kept =
            |_: &Slot| !starts_round && self.tags_in(bank, reached.arm).any(|tag| is_needed(&tag));
        (subset.slots[reached.thread * self.banks + bank].filter(is_kept), marks)
    }

    fn ending(&mut self, subset: &Subset, winner: &Reached) -> ActionId {
        let mut moves = Vec::new();
        let homes = self.homes;
        for bank in (0..self.banks).filter(|bank| homes[winner.arm.0].contains(bank)) {
            self.fill_bank(bank, &[self.history(subset, winner, bank)], &mut moves);
        }
        ActionId(self.actions.intern(Action { accept: Some(winner.arm), moves }))
    }

    fn transition<'r>(
        &mut self,
        subset: &Subset,
        consuming: impl Iterator<Item = &'r Reached>,
        behind: Context,
    ) -> Option<(ActionId, Subset)> {
        let (survivors, threads): (Vec<&Reached>, Vec<NfaState>) =
            self.subsumption.survivors(consuming).unzip();
        if threads.is_empty() {
            return None;
        }
        let (mut slots, mut moves) = (vec![None; threads.len() * self.banks], Vec::new());
        for bank in 0..self.banks {
            let mut histories: Vec<History> = Vec::new();
            for (thread, reached) in survivors.iter().enumerate() {
                let history = self.history(subset, reached, bank);
                if history.0.is_some() || !history.1.is_empty() {
                    let known = histories.iter().position(|known| *known == history);
                    slots[thread * self.banks + bank] = known.or(Some(histories.len()));
                    histories.push_all(known.is_none().then_some(history));
                }
            }
            self.fill_bank(bank, &histories, &mut moves);
        }
        Some((
            ActionId(self.actions.intern(Action { accept: None, moves })),
            Subset { threads, slots, behind },
        ))
    }

    /// Appends the edits that put `histories` in the first slots of a bank.
    fn fill_bank(&mut self, bank: usize, histories: &[History], edits: &mut Vec<Edit>) {
        let (mut copies, mut marks) = (Vec::new(), Vec::new());
        for (slot, (held, tags)) in histories.iter().enumerate() {
            let to = self.record(bank, slot);
            if *held != Some(slot) {
                copies.push(Move {
                    to,
                    from: held
                        .map_or(Source::Here, |from| Source::Register(self.record(bank, from))),
                });
            }
            marks.push_all(tags.iter().map(|&tag| Edit::Mark(to, tag)));
        }
        let copies = in_safe_order(copies, || Register(self.records.intern(None)));
        edits.push_all(copies.into_iter().map(|Move { to, from }| Edit::Copy {
            to,
            from: if let Source::Register(from) = from { Some(from) } else { None },
        }));
        edits.append(&mut marks);
    }
}
