//! The engine for patterns whose DFA would be too large.

mod bit_parallel;
mod simulation;
mod state_set;

pub use bit_parallel::{BitParallel, BitState};
pub use simulation::Simulation;
pub(crate) use state_set::{Doomed, StateSet};
