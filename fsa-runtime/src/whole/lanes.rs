//! Larger automata on long inputs: several parts at once, so that their loads overlap.
//!
//! A step waits four or five cycles for the load before it, while the processor could start two a
//! cycle. So a block is cut into lanes, and the state at the start of each is guessed from the bytes
//! before it (Luchaup and others, "Multi-byte regular expression matching with speculation"). A lane
//! whose guess was wrong is stepped through again, so no byte is read more than twice.

use super::stepper::Stepper;
use crate::cells::{tail, unrolled};
use crate::dfa::State;
use crate::instrument::{InstructionSet, ran};
use crate::scan::Progress;

/// How many bytes before a lane are read to guess the state it starts in: more than a usual record.
const RUN_UP: usize = 96;
/// A shorter block does not repay the guesses.
pub(super) const SMALLEST_BLOCK: usize = 4096;
/// Eight lanes whose length is no power of two, so that they use different sets of the cache.
pub(super) const LARGEST_BLOCK: usize = 8 * if usize::BITS > 16 { 16_200 } else { 1_000 };

/// Steps through most of `block`, stopping short of any lane in which the automaton dies.
#[inline(never)]
pub(super) fn advance(stepper: &Stepper<'_>, state: State, block: &[u8]) -> Progress {
    ran("lanes", InstructionSet::Scalar);
    // With a constant length, one register addresses every lane, which leaves room for two more.
    match block.first_chunk::<LARGEST_BLOCK>() {
        Some(block) => interleave::<8>(stepper, state, block),
        None => interleave::<6>(stepper, state, block),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn interleave<const LANES: usize>(stepper: &Stepper<'_>, state: State, block: &[u8]) -> Progress {
    let lanes = Lanes::<LANES>::guess(stepper, state, block, block.len() / LANES);
    let columns: [_; 256] = core::array::from_fn(|byte| stepper.column(byte as u8));
    let (mut states, length) = (lanes.guesses, block.len() / LANES);
    for at in 0..length {
        unrolled!(lane in [0 1 2 3 4 5 6 7] {
            if let Some(state) = states.get_mut(lane) {
                // SAFETY: the states came from the stepper, and `LANES * length` bytes fit in the block.
                state.0 = unsafe { *columns[*block.get_unchecked(lane * length + at) as usize].add(state.0) } as usize;
            }
        });
    }
    lanes.join(states)
}

/// The first `COUNT` parts of a block that each have `length` bytes.
pub(super) struct Lanes<'a, const COUNT: usize> {
    stepper: &'a Stepper<'a>,
    block: &'a [u8],
    length: usize,
    /// The state at the start of each. Only the first is sure.
    pub(super) guesses: [State; COUNT],
}

impl<'a, const COUNT: usize> Lanes<'a, COUNT> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn guess(
        stepper: &'a Stepper<'a>,
        state: State,
        block: &'a [u8],
        length: usize,
    ) -> Self {
        let mut guesses = [stepper.checked(state); COUNT];
        for (lane, guess) in guesses.iter_mut().enumerate().skip(1) {
            let run_up =
                block.get((lane * length).saturating_sub(RUN_UP)..lane * length).unwrap_or(&[]);
            // Wrong states tend to die or to fall in with the right one, so any survivor will do.
            let mut survivors =
                (1..stepper.states).map(|from| stepper.step_through(State(from), run_up));
            *guess = survivors.find(|state| !state.is_dead()).unwrap_or(State::DEAD);
        }
        Self { stepper, block, length, guesses }
    }

    /// Goes from lane to lane, given where each guess led, up to one in which the automaton dies.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn join(&self, ends: [State; COUNT]) -> Progress {
        let mut progress = Progress { state: self.guesses[0].0, used: 0 };
        for (guess, mut end) in self.guesses.into_iter().zip(ends) {
            if guess.0 != progress.state {
                let lane = tail(self.block, progress.used).get(..self.length).unwrap_or(&[]);
                end = self.stepper.step_through(State(progress.state), lane);
            }
            if end.is_dead() {
                break;
            }
            progress = Progress { state: end.0, used: progress.used + self.length };
        }
        progress
    }
}
