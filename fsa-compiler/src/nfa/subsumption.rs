//! Dropping threads that add nothing to a subset, so that counted gaps do not multiply subsets.
//!
//! In `key.{0,100}value`, a thread with 90 symbols of the gap left accepts all that one with 40 left
//! does: it *simulates* it. Keeping only the best of such a family leaves about 100 subsets for the gap,
//! where there were 2¹⁰⁰. This is the pruning of van Glabbeek and Ploeger ("Five determinisation
//! algorithms"), with the simulation read off the repeats by Thompson's construction, not computed.

use super::{Nfa, NfaState, Reached};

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

    /// Starts a subset, and gives the threads that it admits, each with the state that it moves to.
    pub(crate) fn survivors<'r>(
        &mut self,
        consuming: impl Iterator<Item = &'r Reached>,
    ) -> impl Iterator<Item = (&'r Reached, NfaState)> {
        self.start_subset();
        consuming
            .filter_map(|reached| Some((reached, reached.step?.1)))
            .filter(|(_, target)| self.admit(*target))
    }

    /// Lets `state` subsume threads that are admitted from now on.
    pub(crate) fn announce(&mut self, state: NfaState) {
        let mut ranks = self.nfa.states[state.0].ranks.as_slice();
        while let [place, rest @ ..] = ranks {
            let best = &mut self.best[place.family];
            if best.0 != self.round || place.rank < best.1 {
                *best = (self.round, place.rank);
            }
            ranks = rest;
        }
    }

    /// Whether `state` is new, and no announced thread accepts all that it does.
    pub(crate) fn admit(&mut self, state: NfaState) -> bool {
        if std::mem::replace(&mut self.admitted[state.0], self.round) == self.round {
            return false;
        }
        let mut ranks = self.nfa.states[state.0].ranks.as_slice();
        while let [place, rest @ ..] = ranks {
            let (round, rank) = self.best[place.family];
            if round == self.round && rank < place.rank {
                return false;
            }
            ranks = rest;
        }
        self.announce(state);
        true
    }
}
