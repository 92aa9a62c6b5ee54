//! From automata to the byte strings that `fsa-runtime` reads, and to the graphs of generated code.
//!
//! Each file writes what the runtime's file of the same name reads; the layouts are described there.

mod alphabet;
mod bit_parallel;
mod blob;
mod code;
mod compact;
mod markers;
mod simulation;
mod table;
mod tagged;
mod unicode;
mod whole;

pub use alphabet::AlphabetTables;
pub(crate) use alphabet::Footprint;
pub(crate) use bit_parallel::bit_parallel;
pub use blob::Blob;
pub(crate) use code::Skips;
pub use code::{Code, CodeState, Edge, Flow, Jump, Loop};
pub use compact::{CompactTables, Layout};
pub use markers::{Advance, Markers, Starts};
pub(crate) use simulation::simulation;
pub(crate) use table::{ByteDfa, table};
pub(crate) use tagged::tagged;
pub(crate) use whole::{Comparisons, Kernels, fixed_length};
