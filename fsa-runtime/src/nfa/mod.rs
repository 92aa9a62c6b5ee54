//! The engines that run a pattern without determinizing it.

mod backtracker;
mod bit_parallel;
mod instruction;
mod machine;
mod pike_groups;
mod pike_vm;

mod sight;
mod threads;

pub use backtracker::{BacktrackedGroups, Profile};
pub use bit_parallel::{BitParallel, BitState, Rule};
pub use instruction::{Branching, Op};
pub use machine::{Backtracker, Frame as Choice, Machine, Memo, Set, Tried, UNBOUNDED};
pub use pike_vm::Asks;
pub(crate) use pike_vm::Label;
pub use pike_vm::PikeVm;
