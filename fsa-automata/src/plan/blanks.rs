//! Skipping blanks without making tokens of them.
//!
//! In most text every other token is a run of blanks, and which token comes next is a branch that cannot be
//! predicted. A vector skips the run before each token, empty or not, with no branch. That is right for the
//! bytes that lead from the start to a state of a skipped arm, if going on from there is the same as starting
//! afresh.

use super::Planner;
use crate::alphabet::{Alphabet, Class};
use crate::dfa::{ActionId, DfaState, Machine};
use crate::support::reachable;
use crate::syntax::ByteSet;
use crate::tables::Blob;

impl Planner<'_> {
    pub(super) fn blanks(&self, machine: &Machine, alphabet: &Alphabet) -> Option<Blob> {
        let (request, dfa) = (self.request, &machine.dfa);
        let skips = |action: &ActionId| {
            machine.actions[action.0].accept.map(|arm| request.arms[arm.0].is_skipped)
        };
        let is_like_a_start = |state: DfaState| {
            let (label, row) = (&dfa.labels[state.0], dfa.row(state));
            let agrees = |start: &DfaState| {
                row.iter()
                    .zip(dfa.row(*start))
                    .all(|(own, fresh)| *own == DfaState::DEAD || own == fresh)
            };
            let only_skips = || {
                let onward = reachable(dfa.len(), [state.0], |state| {
                    dfa.row(DfaState(state)).iter().map(|target| target.0)
                });
                let labels =
                    dfa.labels.iter().zip(onward).filter(|label| label.1).map(|label| label.0);
                labels
                    .flat_map(|label| label.by_class.iter().chain(&label.at_end))
                    .all(|action| skips(action) != Some(false))
            };
            label.by_class.iter().chain(&label.at_end).all(|action| skips(action) == Some(true))
                && dfa.starts.iter().all(agrees)
                && only_skips()
        };
        let classes = alphabet.byte_classes();
        let loops = |state: DfaState, class: Class| {
            state != DfaState::DEAD && dfa.next(state, class) == state
        };
        let state = classes[..0x80].iter().find_map(|&class| {
            Some(dfa.next(dfa.start(), class))
                .filter(|&state| loops(state, class) && is_like_a_start(state))
        })?;
        Some(Blob(
            ByteSet::of((0..0x80).filter(|&byte| loops(state, classes[usize::from(byte)])))
                .run()
                .to_vec(),
        ))
    }
}
