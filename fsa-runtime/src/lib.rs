//! The loops that run the tables of the `fsa` crate, and its public types. Depend on `fsa` instead.
//!
//! Each file that holds a loop also declares the table that it reads, which `fsa-compiler` fills in.
//! A table's `const` constructor runs while the user's crate compiles, and is the only code that a
//! matcher calls here that may panic. Optimised builds inline the hot functions, so that the tables
//! fold into constants. Debug builds call the copies compiled here, which keeps them quick to build.

#![no_std]
#![allow(missing_docs, reason = "the plain fields and accessors behind `__private`")]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod alphabet;
#[warn(missing_docs)]
mod api;
mod budget;
mod cells;
mod dfa;
mod failures;
mod format;
mod instrument;
mod loops;
mod nfa;
mod prefilter;
mod room;
mod scan;
mod search;
mod sparse;
mod stream;
mod target;
mod transducer;
mod tuning;
mod vector;
mod whole;

pub use api::exported::*;

/// What generated code calls, and the tables that the planner writes. It changes freely between versions.
#[doc(hidden)]
pub mod __private {
    pub use crate::alphabet::{Alphabet, Class, Context, Place, Symbol, Trie, UnicodeMap};
    pub use crate::api::{
        binding::*, bytes_mismatch, explained::Expectations, items::*, lexer::Lex, lists, parts,
        position::*, probes::*, source::Source, text_mismatch,
    };
    pub use crate::api::{
        cursor::CURSOR_RECALL, cursor::CURSOR_RECALLS, cursor::CURSOR_ROOM, cursor::CURSOR_ROOMS,
        rewrite::*, steps::*,
    };
    pub use crate::cells::Cells;
    pub use crate::dfa::*;
    pub use crate::failures::StateSet;
    pub use crate::format::{Format, View, Writer};
    #[cfg(feature = "instrument")]
    pub use crate::instrument::{InstructionSet, kernels_run_by, with_instruction_set};
    pub use crate::nfa::*;
    pub use crate::prefilter::*;
    pub use crate::room::Room;
    pub use crate::scan::*;
    pub use crate::search::*;
    pub use crate::sparse::{Checked, Code, Editor, Sparse, Thread};
    pub use crate::stream::*;
    pub use crate::transducer::*;
    pub use crate::vector::{ByteSet, Run, as_utf8};
    pub use crate::whole::*;
    pub use crate::{__loops as loops, __with_alloc as with_alloc};
}
