//! Facts about an automaton that decide how it is run.

use super::{Dfa, DfaState, StateLabel, Verdict};
use crate::alphabet::{Alphabet, Class};
use crate::arm::Arm;
use crate::support::{IntoVec, reachable, vec_of};

impl<Label: StateLabel> Dfa<Label> {
    /// The states that are `inside`, each before those it leads to, or `None` if they hold a cycle.
    fn topological_order(&self, inside: &[bool]) -> Option<Vec<DfaState>> {
        let members = || self.states().filter(|state| inside[state.0]);
        let successors = |state| self.row(state).iter().filter(|target| inside[target.0]);
        let mut waiting = vec![0; self.len()];
        members().flat_map(successors).for_each(|target| waiting[target.0] += 1);
        let mut order: Vec<DfaState> = members().filter(|state| waiting[state.0] == 0).into_vec();
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            for target in successors(state) {
                waiting[target.0] -= 1;
                if waiting[target.0] == 0 {
                    order.push(*target);
                }
            }
            done += 1;
        }
        (order.len() == members().count()).then_some(order)
    }

    /// Which states an input of only these classes can reach.
    pub(crate) fn reached_by(&self, classes: &[Class]) -> Vec<bool> {
        reachable(self.len(), self.starts.map(|start| start.0), |state| {
            classes.iter().map(move |&class| self.next(DfaState(state), class).0)
        })
    }

    /// The least and greatest number of symbols in a match, if the language is finite and not empty.
    pub(crate) fn lengths(&self) -> Option<(usize, usize)> {
        let live: Vec<bool> = self.states().map(|state| state != DfaState::DEAD).into_vec();
        let mut depths = vec![(usize::MAX, 0); self.len()];
        depths[self.start().0] = (0, 0);
        for state in self.topological_order(&live)? {
            let (least, most) = depths[state.0];
            for target in self.row(state) {
                depths[target.0] =
                    (depths[target.0].0.min(least + 1), depths[target.0].1.max(most + 1));
            }
        }
        let accepted = self
            .states()
            .filter(|state| self.labels[state.0].accepts())
            .map(|state| depths[state.0]);
        accepted.reduce(|one, other| (one.0.min(other.0), one.1.max(other.1)))
    }
}

impl Dfa {
    /// Whether a scan can run any distance without a match, after one or (if `from_start`) before any.
    pub(crate) fn can_overrun(&self, from_start: bool) -> bool {
        let accepting = self.states().filter(|state| self.labels[state.0].now.is_some());
        let roots = accepting.chain(self.starts.into_iter().filter(|_| from_start));
        let mut inside = reachable(self.len(), roots.map(|state| state.0), |state| {
            self.row(DfaState(state)).iter().map(|target| target.0)
        });
        self.states().for_each(|state| {
            inside[state.0] &= state != DfaState::DEAD && self.labels[state.0].now.is_none()
        });
        self.topological_order(&inside).is_none()
    }

    /// The most transitions that a scan takes, unless it can loop.
    pub(crate) fn longest_path(&self) -> Option<usize> {
        let live = vec_of(self.states().map(|state| state != DfaState::DEAD));
        let mut heights = vec![0; self.len()];
        for state in self.topological_order(&live)?.into_iter().rev() {
            heights[state.0] = 1 + self.row(state).iter().map(|target| heights[target.0]).max()?;
        }
        heights.into_iter().max()
    }

    /// Marks the states in which the end of the input gives what any further symbol would.
    pub(crate) fn mark_closed(&mut self, alphabet: &Alphabet) {
        let delayed = alphabet.looks_ahead();
        let is_last =
            |state: DfaState| self.row(state).iter().all(|&target| target == DfaState::DEAD);
        let is_closed = |state: DfaState| {
            let Verdict { now, at_end, .. } = self.labels[state.0];
            let only_reveals = |&target: &DfaState| {
                let next = self.labels[target.0];
                next.now == at_end && next.at_end.is_none() && is_last(target)
            };
            if delayed {
                self.row(state)[..alphabet.len()].iter().all(only_reveals)
            } else {
                now == at_end && is_last(state)
            }
        };
        let closed = vec_of(self.states().map(is_closed));
        self.labels
            .iter_mut()
            .zip(closed)
            .for_each(|(label, is_closed)| label.is_closed = is_closed);
    }

    /// The arms that accept in the states for which `is_reached` holds.
    pub(crate) fn winners(&self, is_reached: &[bool]) -> Vec<Arm> {
        let labels = self.labels.iter().zip(is_reached).filter(|label| *label.1);
        labels.flat_map(|(verdict, _)| [verdict.now, verdict.at_end]).flatten().into_vec()
    }
}
