//! The states of a search that nearly every byte keeps.

use super::Tables;
use super::stored::{pack, without_trailing_zeros};
use crate::alphabet::Alphabet;
use crate::dfa::{Dfa, DfaState};
use crate::support::Interner;
use crate::syntax::ByteSet;
use fsa_runtime::__private::Accelerator;

/// With more, or if a space is one, runs tend to be too short to repay a call.
const MOST_EXITS: usize = 3;

/// `None` if there are none. Idle states are left to the prefilter.
pub(crate) fn accelerator(dfa: &Dfa, alphabet: &Alphabet) -> Option<Tables> {
    if alphabet.place_stride > 0 {
        return None;
    }
    let (classes, wide) = (alphabet.byte_classes(), alphabet.wide_classes());
    let mut runs = Interner::new();
    let mut run_number = |state: DfaState| {
        let stays = |class| dfa.next(state, class) == state;
        let loops =
            state != DfaState::DEAD && !dfa.labels[state.0].idle && dfa.row(state).contains(&state);
        if !loops || !wide.iter().all(|&class| stays(class)) {
            return 0;
        }
        let kept = ByteSet::of(
            (0..=u8::MAX)
                .filter(|&byte| classes.get(usize::from(byte)).is_none_or(|&class| stays(class))),
        );
        let is_long = kept.contains(b' ')
            && kept.len() + MOST_EXITS > u8::MAX.into()
            && runs.len() < u8::MAX.into();
        if is_long { runs.intern(kept) + 1 } else { 0 }
    };
    let run_of_state = pack(&without_trailing_zeros(dfa.states().map(&mut run_number)), 1);
    let runs = Vec::from_iter(runs.values().iter().map(|bytes| bytes.run()));
    (!runs.is_empty())
        .then(|| Tables::of(&Accelerator { run_of_state: &run_of_state, runs: &runs }))
}
