//! What a stream's engine tells the generated methods.

mod aged;
mod generations;
mod kept;
mod sparse;

pub use aged::AgedThreads;
pub use generations::{Generations, Timing};
pub use kept::{Completion, Count, Frame, Kept};

pub use sparse::SparseStarts;

use crate::api::Step;
use crate::scan::{Arm, Status};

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
