//! The engines for patterns whose DFA would be too large.

mod bit_parallel;
mod simulation;
mod threads;

pub use bit_parallel::{BitParallel, BitState, Rule};
pub use simulation::Simulation;
