//! From automata to the tables that `fsa-runtime` reads, and to the graphs of generated code.
//!
//! Each file fills in the table that the runtime's file of the same name declares and describes.

mod alphabet;
mod bit_parallel;
mod code;
mod compact;
mod inclusions;
mod keywords;
mod looks;
mod markers;
mod pike_vm;
mod plain_tokens;
mod program;
mod sparse;
mod stored;
mod table;
mod tagged;
mod transducer;
mod unicode;
mod whole;

pub(crate) use alphabet::{Footprint, alphabet};
pub(crate) use bit_parallel::bit_parallel;
pub(crate) use code::Skips;
pub use code::{Code, CodeState, Cycle, Edge, Flow, Jump};
pub(crate) use compact::{Layout, compact};
pub(crate) use inclusions::inclusions;
pub(crate) use keywords::keywords;
pub(crate) use looks::{looks, tests};
pub use markers::{Advance, Markers, Starts};
pub(crate) use pike_vm::pike_vm;
pub(crate) use plain_tokens::plain_tokens;
pub(crate) use program::{Goal, Options, Program, no_program};
pub use program::{Instruction, Sight, assemble};
pub use sparse::{BlockId, Exit, Listing, Ranges, Statement};
pub(crate) use sparse::{Pace, Reader, SparseDfa};
pub use stored::{Blob, Tables};
pub(crate) use stored::{OwnedCells, u16s};
pub(crate) use table::{ByteDfa, reverse, table};
pub(crate) use tagged::tagged;
pub(crate) use transducer::transducer;
pub(crate) use whole::{BlockKernel, Kernels, fixed_length, paths};
