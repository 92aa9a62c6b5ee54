//! Nondeterministic automata whose ε-moves are in order of priority.
//!
//! A *thread* is a state that some path has reached. Where paths compete, the one that takes the earlier
//! ε-move wins, which is how `a|ab` prefers `a` and `a*` prefers more.

mod closure;
mod epsilon_free;
mod subsumption;
mod thompson;

pub(crate) use closure::{Closure, Reached};
pub(crate) use epsilon_free::EpsilonFree;
pub(crate) use subsumption::Subsumption;

use crate::alphabet::Class;
use crate::arm::Arm;
use crate::error::Excerpt;
use crate::support::{Arrange, BitSet, IntoVec, index_type, vec_of};
use crate::syntax::{Condition, LookId, Polarity};

index_type!(pub NfaState);
index_type! {
    /// One of an NFA's distinct sets of classes.
    pub SetId
}
index_type! {
    /// An end of a bound group: group `n` has tags `2n` and `2n + 1`.
    pub Tag
}

index_type! {
    /// One of the sets of tags that closures have passed. Zero is the empty one.
    pub(crate) TagSet
}

index_type! {
    /// One of the lists of looks that closures have passed. Zero is the empty one.
    pub(crate) LookList
}

#[derive(Clone, Debug)]
pub enum Instruction {
    Consume(SetId, NfaState),
    /// ε-moves, the preferred one first.
    Split(Vec<NfaState>),
    Assert(Condition, NfaState),
    Look(LookId, Polarity, NfaState),
    Mark(Tag, NfaState),
    Accept,
}

/// A state's place in a *family*: the same state in each copy of a counted repeat's body. A member
/// accepts everything that the members of higher rank do.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rank {
    pub(crate) family: usize,
    pub(crate) rank: usize,
}

#[derive(Clone, Debug)]
pub struct StateInfo {
    pub instruction: Instruction,
    pub(crate) arm: Arm,
    pub(crate) ranks: Vec<Rank>,
    /// The innermost counted repeat around the state, as an index into `Nfa::repeats`.
    pub(crate) repeat: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Nfa {
    pub states: Vec<StateInfo>,
    pub start: NfaState,
    pub sets: Vec<Vec<Class>>,
    pub(crate) tags: usize,
    families: usize,
    repeats: Vec<Excerpt>,
}

impl Nfa {
    pub(crate) fn has_looks(&self) -> bool {
        self.states.iter().any(|state| matches!(state.instruction, Instruction::Look(..)))
    }

    /// The same arms and tags, on other states.
    pub(crate) fn with_states(&self, states: Vec<StateInfo>, sets: Vec<Vec<Class>>) -> Self {
        let (tags, repeats) = (self.tags, self.repeats.clone());
        Self { states, start: NfaState(0), sets, tags, families: 0, repeats }
    }

    /// For each state, the tags that some path to acceptance leaves as they are.
    pub(crate) fn needed_tags(&self) -> Vec<BitSet> {
        let none = BitSet::new(self.tags, []);
        let mut needed = vec![none.clone(); self.states.len()];
        // States mostly lead away from the start's end of the list, so a few passes settle it.
        let (mut changed, mut order) = (true, vec_of(self.states.iter().enumerate()));
        if self.start == NfaState(0) {
            order.reverse();
        }
        while std::mem::take(&mut changed) {
            for &(state, info) in &order {
                let tags = match &info.instruction {
                    Instruction::Accept => BitSet::new(self.tags, 0..self.tags),
                    Instruction::Consume(_, next)
                    | Instruction::Assert(_, next)
                    | Instruction::Look(.., next) => needed[next.0].clone(),
                    Instruction::Mark(tag, next) => needed[next.0].clone().without(tag.0),
                    Instruction::Split(targets) => targets
                        .iter()
                        .fold(none.clone(), |tags, target| tags.union(&needed[target.0])),
                };
                changed |= needed[state] != tags;
                needed[state] = tags;
            }
        }
        needed
    }

    /// The counted repeat that most often has several threads in it at once.
    pub(crate) fn busiest_repeat<Threads: Iterator<Item = NfaState>>(
        &self,
        subsets: impl Iterator<Item = Threads>,
    ) -> Option<Excerpt> {
        let mut crowding = vec![0; self.repeats.len()];
        for threads in subsets {
            let mut repeats: Vec<usize> =
                threads.filter_map(|state| self.states[state.0].repeat).into_vec();
            repeats.arrange();
            repeats
                .chunk_by(PartialEq::eq)
                .for_each(|same| crowding[same[0]] += same.len() * same.len());
        }
        let busiest = (0..crowding.len())
            .filter(|&repeat| crowding[repeat] > 0)
            .max_by_key(|&repeat| crowding[repeat])?;
        Some(self.repeats[busiest].clone())
    }
}
