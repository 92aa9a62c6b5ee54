//! The loops that run the tables of the `fsa` crate, and its public types. Depend on `fsa` instead.
//!
//! Every engine is a view of a byte string that `fsa-automata` wrote. Its `const` constructor reads
//! and checks that string while the user's crate compiles, and is the only code here that may panic.
//! Optimised builds inline the hot functions so that the view folds into constants. Debug builds
//! call the copies compiled here, which keeps them quick to build.

#![no_std]
#![allow(missing_docs, reason = "the plain fields and accessors behind `__private`")]

mod alphabet;
#[warn(missing_docs)]
mod api;
mod blob;
mod dfa;
mod instrument;
mod nfa;
mod prefilter;
mod scan;
mod search;
mod stream;
mod vector;
mod whole;

pub use api::{Error, ErrorKind, FromCapture, Hex, Parsed, Spanned, Step};

/// What generated code calls. It changes freely between versions.
#[doc(hidden)]
pub mod __private {
    pub use crate::alphabet::{Alphabet, Class, Context, Symbol};
    pub use crate::api::binding::*;
    pub use crate::api::{bytes_mismatch, text_mismatch};
    pub use crate::dfa::{Compact, Table, Tagged};
    #[cfg(feature = "instrument")]
    pub use crate::instrument::{InstructionSet, count_steps, with_instruction_set};
    pub use crate::nfa::{BitParallel, BitState, Simulation};
    pub use crate::prefilter::Prefilter;
    pub use crate::scan::{Arm, Found, Groups, Miss, Scan, UNSET};
    pub use crate::search::{Cursor, DfaFinder, Items, Memory, NfaFinder, Start, Unit};
    pub use crate::stream::{Progress, Status};
    pub use crate::vector::Run;
    pub use crate::whole::{
        FixedLength, Places, Whole, decide_by_markers, out_of_line, through_run,
    };
}
