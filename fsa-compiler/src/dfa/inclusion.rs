//! For a state, another from which at least the same further matches can be found.
//!
//! In the DFA of `(?:ab){200,}x`, each state's language lies inside that of the state two steps on. So the
//! candidates are the few states after it on a way deeper into the automaton. One is right if no input leads
//! the narrower state to a match and the wider to none, which a search of pairs of states shows. The pairs that
//! have passed are kept, so a chain of `n` states takes about `n` of them.

use super::{Dfa, DfaState};
use crate::support::{IntoVec, PushAll};
use std::collections::HashSet;

/// In symbols: the longest body of a repeat whose copies are found.
const LONGEST_PERIOD: usize = 16;
/// Pairs for each state, in all. That keeps the unoptimised macro's time in proportion to the DFA.
const PAIRS_PER_STATE: usize = 40;

type Pair = (DfaState, DfaState);

struct Prover<'a> {
    dfa: &'a Dfa,
    proven: HashSet<Pair>,
    pairs_left: usize,
}

impl Prover<'_> {
    fn is_inside(&mut self, pair: Pair) -> bool {
        let (dfa, mut seen, mut pending) = (self.dfa, HashSet::from([pair]), vec![pair]);
        let answers = |state: DfaState| &dfa.row(state)[dfa.classes - 2..];
        while let Some((narrow, wide)) = pending.pop() {
            let ([own, other], left) =
                ([narrow, wide].map(|state| dfa.labels[state.0]), self.pairs_left.checked_sub(1));
            let Some(left) = left.filter(|_| wide != DfaState::DEAD) else { return false };
            self.pairs_left = left;
            let next: Vec<Pair> = match (own.test, other.test) {
                (Some(_), _) if own.test != other.test => {
                    answers(narrow).iter().map(|&narrow| (narrow, wide)).into_vec()
                }
                (None, Some(_)) => answers(wide).iter().map(|&wide| (narrow, wide)).into_vec(),
                _ if (own.now.is_some() && other.now.is_none())
                    || (own.at_end.is_some() && other.at_end.is_none()) =>
                {
                    return false;
                }
                _ => dfa.row(narrow).iter().copied().zip(dfa.row(wide).iter().copied()).into_vec(),
            };
            let is_new = |pair: &Pair| {
                pair.0 != pair.1
                    && pair.0 != DfaState::DEAD
                    && !self.proven.contains(pair)
                    && seen.insert(*pair)
            };
            pending.push_all(next.into_iter().filter(is_new));
        }
        self.proven.extend(seen);
        true
    }
}

impl Dfa {
    /// For each state, a deeper one whose language holds its own, if one is found.
    pub(crate) fn wider_states(&self) -> Vec<Option<DfaState>> {
        let (mut depths, mut order) = (vec![None; self.len()], Vec::new());
        depths[DfaState::DEAD.0] = Some(0);
        let (mut frontier, mut depth) = (self.starts.to_vec(), 0);
        while !frontier.is_empty() {
            frontier.retain(|state| {
                depths[state.0].is_none() && depths[state.0].replace(depth).is_none()
            });
            order.extend_from_slice(&frontier);
            (frontier, depth) =
                (frontier.iter().flat_map(|&state| self.row(state)).copied().into_vec(), depth + 1);
        }
        // How far the way in can go on from each state, and its next step.
        let mut onward: Vec<(usize, Option<DfaState>)> = vec![(0, None); self.len()];
        let mut prover =
            Prover { dfa: self, proven: HashSet::new(), pairs_left: PAIRS_PER_STATE * self.len() };
        let mut wider = vec![None; self.len()];
        for &state in order.iter().rev() {
            let deeper = self.row(state).iter().filter(|target| depths[target.0] > depths[state.0]);
            onward[state.0] = deeper
                .map(|&target| (onward[target.0].0 + 1, Some(target)))
                .max()
                .unwrap_or_default();
            let path = std::iter::successors(onward[state.0].1, |state| onward[state.0].1);
            let is_plain = |state: DfaState| {
                self.labels[state.0].test.is_none() && self.labels[state.0].now.is_none()
            };
            wider[state.0] = path.take(LONGEST_PERIOD).find(|&other| {
                is_plain(state) && is_plain(other) && prover.is_inside((state, other))
            });
        }
        wider
    }
}
