//! The engines for patterns whose DFA would be too large.

mod aged;
mod backtracker;
mod bit_parallel;
mod instruction;
mod simulation;
mod threads;

pub use aged::AgedThreads;
pub(crate) use backtracker::Tried;
pub use backtracker::{BacktrackedGroups, Backtracker};
pub use bit_parallel::{BitParallel, BitState, Rule};
pub use instruction::{Branching, Op};
pub use simulation::Simulation;
