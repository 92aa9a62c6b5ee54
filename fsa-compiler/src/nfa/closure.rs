//! The ε-closure: all that some threads reach without reading a symbol, in order of priority.
//!
//! The search is depth-first and visits a state once, so the first path to a state is the one that a
//! backtracking matcher would take. In `a??b` the closure of the start is `b`, then `a`. An assertion is
//! an ε-move that is open only between some contexts, so the closure is taken for a pair of those.
//!
//! A look is an ε-move too. Unless its answer is given, it is taken to hold, and what lies beyond it says so.

use super::{Instruction, LookList, Nfa, NfaState, SetId, Tag, TagSet};
use crate::arm::Arm;
use crate::support::{Interner, PushAll};
use crate::syntax::{CONTEXTS, Context, LookId, Polarity};

/// A state of the closure that consumes a symbol or accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Reached {
    /// What it consumes and where that leads; nothing if it accepts.
    pub(crate) step: Option<(SetId, NfaState)>,
    pub(crate) arm: Arm,
    /// The tags passed on the way.
    pub(crate) tags: TagSet,
    /// The looks that were taken to hold on the way.
    pub(crate) looks: LookList,
    /// Which of the starting states it was reached from.
    pub(crate) thread: usize,
}

/// Scratch space for closures over one NFA.
pub(crate) struct Closure<'a> {
    nfa: &'a Nfa,
    /// The round in which each state was last visited.
    visited: Vec<usize>,
    round: usize,
    pending: Vec<(NfaState, TagSet, LookList)>,
    /// Each sorted.
    pub(crate) tag_sets: Interner<Vec<Tag>>,
    /// Each in the order of its path.
    pub(crate) look_lists: Interner<Vec<(LookId, Polarity)>>,
    /// Whether the body of each of these looks matches.
    pub(crate) answers: Vec<(LookId, bool)>,
    /// If not empty, the looks with which each state has been reached. A later path then counts if it can be open
    /// where those are not, so that the closure serves for any answers.
    pub(crate) ways_in: Vec<Vec<LookList>>,
    /// Whether the latest closure passed or failed an assertion.
    pub(crate) met_assertion: bool,
    /// States visited since this was last taken.
    pub(crate) work: usize,
}

impl<'a> Closure<'a> {
    pub(crate) fn new(nfa: &'a Nfa) -> Self {
        Self {
            nfa,
            visited: vec![0; nfa.states.len()],
            round: 0,
            pending: Vec::new(),
            tag_sets: Interner::starting_with(Vec::new()),
            look_lists: Interner::starting_with(Vec::new()),
            answers: Vec::new(),
            ways_in: Vec::new(),
            met_assertion: false,
            work: 0,
        }
    }

    /// The closure for each context ahead. It is left empty for one that `canonical` maps to another.
    pub(crate) fn for_each_context(
        &mut self,
        threads: &[NfaState],
        behind: Context,
        canonical: [Context; CONTEXTS],
    ) -> [Vec<Reached>; CONTEXTS] {
        Context::ALL.map(|ahead| {
            if canonical[ahead as usize] == ahead {
                self.of(threads, behind, ahead)
            } else {
                Vec::new()
            }
        })
    }

    pub(crate) fn of(
        &mut self,
        threads: &[NfaState],
        behind: Context,
        ahead: Context,
    ) -> Vec<Reached> {
        self.round += 1;
        self.met_assertion = false;
        let (states, visited) = (self.nfa.states.as_slice(), self.visited.as_mut_slice());
        let mut reached = Vec::new();
        let mut thread = 0;
        while thread < threads.len() {
            let mut next = Some((threads[thread], TagSet(0), LookList(0)));
            while let Some((state, tags, looks)) = next {
                self.work += 1;
                next = None;
                let mut is_new = visited[state.0] != self.round;
                if !self.ways_in.is_empty() && self.work <= crate::limits::WORK {
                    let (ways, own) = (&mut self.ways_in[state.0], &self.look_lists[looks.0]);
                    ways.truncate(if is_new { 0 } else { usize::MAX });
                    self.work += ways.len() * own.len();
                    is_new = !ways
                        .iter()
                        .any(|way| self.look_lists[way.0].iter().all(|look| own.contains(look)));
                    ways.push_all(is_new.then_some(looks));
                }
                if is_new {
                    visited[state.0] = self.round;
                    let arm = states[state.0].arm;
                    match &states[state.0].instruction {
                        Instruction::Consume(set, target) => reached.push(Reached {
                            step: Some((*set, *target)),
                            arm,
                            tags,
                            looks,
                            thread,
                        }),
                        Instruction::Accept => {
                            reached.push(Reached { step: None, arm, tags, looks, thread })
                        }
                        Instruction::Split(targets) => {
                            let mut rest = targets.as_slice();
                            while let [others @ .., last] = rest {
                                self.pending.push((*last, tags, looks));
                                rest = others;
                            }
                        }
                        Instruction::Assert(condition, target) => {
                            self.met_assertion = true;
                            next = condition.holds(behind, ahead).then_some((*target, tags, looks));
                        }
                        &Instruction::Look(look, polarity, target) => {
                            next = match self.answers.iter().find(|answer| answer.0 == look) {
                                Some(answer) => {
                                    polarity.admits(answer.1).then_some((target, tags, looks))
                                }
                                None => {
                                    let mut passed = self.look_lists[looks.0].clone();
                                    if !passed.contains(&(look, polarity)) {
                                        passed.push((look, polarity));
                                    }
                                    self.work += 8 * passed.len();
                                    Some((target, tags, LookList(self.look_lists.intern(passed))))
                                }
                            };
                        }
                        Instruction::Mark(tag, target) => {
                            let mut passed = self.tag_sets[tags.0].clone();
                            if let Err(place) = passed.binary_search(tag) {
                                passed.insert(place, *tag);
                            }
                            self.work += passed.len();
                            next = Some((*target, TagSet(self.tag_sets.intern(passed)), looks))
                        }
                    }
                }
                if next.is_none() {
                    next = self.pending.pop();
                }
            }
            thread += 1;
        }
        reached
    }
}
