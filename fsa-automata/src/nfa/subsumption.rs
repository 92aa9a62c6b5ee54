//! Dropping threads that add nothing to a subset, so that counted gaps do not multiply subsets.

use super::{Nfa, NfaState};

/// Remembers the threads admitted to one subset.
pub(crate) struct Subsumption<'a> {
    nfa: &'a Nfa,
    round: usize,
    /// The round in which each state was last admitted.
    admitted: Vec<usize>,
    /// For each family, the round in which it was last seen and its best rank in that round.
    best: Vec<(usize, usize)>,
}

impl<'a> Subsumption<'a> {
    pub(crate) fn new(nfa: &'a Nfa) -> Self {
        Self {
            nfa,
            round: 0,
            admitted: vec![0; nfa.states.len()],
            best: vec![(0, 0); nfa.families],
        }
    }

    pub(crate) fn start_subset(&mut self) {
        self.round += 1;
    }

    /// Lets `state` subsume threads that are admitted from now on.
    pub(crate) fn announce(&mut self, state: NfaState) {
        let mut kinships = self.nfa.states[state.0].kinships.as_slice();
        while let [kinship, rest @ ..] = kinships {
            let best = &mut self.best[kinship.family];
            if best.0 != self.round || kinship.rank < best.1 {
                *best = (self.round, kinship.rank);
            }
            kinships = rest;
        }
    }

    /// Whether `state` is new, and no announced thread accepts all that it does.
    pub(crate) fn admit(&mut self, state: NfaState) -> bool {
        if std::mem::replace(&mut self.admitted[state.0], self.round) == self.round {
            return false;
        }
        let mut kinships = self.nfa.states[state.0].kinships.as_slice();
        while let [kinship, rest @ ..] = kinships {
            let (round, rank) = self.best[kinship.family];
            if round == self.round && rank < kinship.rank {
                return false;
            }
            kinships = rest;
        }
        self.announce(state);
        true
    }
}
