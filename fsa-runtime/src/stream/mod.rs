//! What a stream's engine tells the generated methods.

mod generations;
mod kept;
mod sparse;

pub use generations::{Generations, Timing};
pub use kept::{Completion, Count, Frame, Kept};

pub use sparse::SparseStarts;

use crate::api::Step;
use crate::scan::Arm;

/// The state after some of a chunk, and how many bytes that took.
#[derive(Clone, Copy, Debug)]
pub struct Progress<State = usize> {
    pub state: State,
    pub used: usize,
}

/// What a stream's state means.
#[derive(Clone, Copy, Debug)]
pub struct Status {
    pub dead: bool,
    /// The arm whose match the last byte completed.
    pub(crate) completed: Option<Arm>,
    /// The arm that wins if the input ends here.
    pub at_end: Option<Arm>,
}

impl Status {
    /// Neither dead nor at a match.
    pub const PENDING: Self = Self { dead: false, completed: None, at_end: None };

    /// The step of a whole-input stream.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn whole<T>(self, _used: usize, value: impl FnOnce(Arm) -> T) -> Step<T> {
        self.step(self.at_end.map(value))
    }

    /// The step of a searching stream. An empty chunk must not repeat the last match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn search<T>(self, used: usize, value: impl FnOnce(Arm) -> T) -> Step<T> {
        self.step(self.completed.filter(|_| used > 0).map(value))
    }

    /// The step that has this value, if there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn step<T>(self, value: Option<T>) -> Step<T> {
        match value {
            Some(value) => Step::Match(value),
            None if self.dead => Step::Dead,
            None => Step::Pending,
        }
    }
}
