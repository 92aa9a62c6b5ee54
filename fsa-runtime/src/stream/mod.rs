//! What a stream's engine tells the generated methods.

mod aged;
mod frame_dfa;
mod frame_nfa;
mod frames;
mod kept;
mod record;
mod starts;

pub use aged::{AgedState, AgedThreads};
pub use frame_dfa::{FrameDfa, Listed, SparseFrames, Statements};
pub use frame_nfa::{FrameNfa, NfaFrames};
pub use frames::{Frames, Framing, Recognizer, Runs, Taken};
pub use kept::{Completion, Count, Kept, KeptMatch};
pub use record::Record;
pub use starts::{Slot, Slots, Starts};

use crate::api::Step;

/// The step of a stream that has this value, if any.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn step_of<T>(value: Option<T>, is_dead: bool) -> Step<T> {
    match value {
        Some(value) => Step::Match(value),
        None if is_dead => Step::Dead,
        None => Step::Pending,
    }
}
