//! The subset construction (Rabin and Scott, 1959).
//!
//! A DFA's state is the set of NFA states that the input so far can reach. Number the first subset.
//! Then take each numbered subset in turn, find where each class leads it, and number those that are
//! new, until none is left. For `ab|ac`, with a state for each symbol still to be read:
//!
//! | Subset | `a` | `b` | `c` |
//! |---|---|---|---|
//! | 1: {a₁, a₂} | 2 | dead | dead |
//! | 2: {b, c} | dead | 3 | 3 |
//! | 3: {accept} | dead | dead | dead |
//!
//! What a subset is, and where it leads, is left to a [`Construction`]. A product of two DFAs is the
//! same walk with pairs for subsets.

use super::{Dfa, DfaState, StateLabel};
use crate::error::{Error, Excerpt};
use crate::limits::Budget;
use crate::support::{Interner, vec_of};
use crate::syntax::CONTEXTS;
use std::hash::Hash;

pub(crate) trait Construction {
    type Subset: Clone + Eq + Hash;
    type Label: StateLabel;

    /// A subset's label, and its target on each class. The work is charged to `budget`.
    fn explore(
        &mut self,
        subset: Self::Subset,
        subsets: &mut Subsets<Self::Subset>,
        budget: &mut Budget,
    ) -> (Self::Label, Vec<DfaState>);

    /// The part of the pattern that made these subsets so many.
    fn blame(&self, _latest: &[&Self::Subset]) -> Option<Excerpt> {
        None
    }
}

/// The subsets found so far. The empty one is the dead state.
pub(crate) struct Subsets<Subset>(Interner<Option<Subset>>);

impl<Subset: Eq + Hash> Subsets<Subset> {
    pub(crate) fn number(&mut self, subset: Subset) -> DfaState {
        DfaState(self.0.intern(Some(subset)))
    }
}

/// The newest subsets show what was growing, and this many are quick to look through.
const BLAMED_SUBSETS: usize = 100;

/// `starts` has the first subset for each context behind.
pub(crate) fn construct<C: Construction>(
    construction: &mut C,
    classes: usize,
    starts: [C::Subset; CONTEXTS],
    mut budget: Budget,
) -> Result<Dfa<C::Label>, Error> {
    let mut subsets = Subsets(Interner::starting_with(None));
    let mut dfa = Dfa::new(classes);
    dfa.starts = starts.map(|start| subsets.number(start));
    while let Some(Some(subset)) = subsets.0.values().get(dfa.len()).cloned() {
        let (label, row) = construction.explore(subset, &mut subsets, &mut budget);
        dfa.push(label, row);
        budget.check(subsets.0.len(), classes).map_err(|error| {
            let latest = subsets.0.values().iter().rev().flatten().take(BLAMED_SUBSETS);
            error.at(construction.blame(&vec_of(latest)))
        })?;
    }
    Ok(dfa)
}
