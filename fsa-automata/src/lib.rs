//! Regular expressions, NFAs and DFAs, and the ways between them.
//!
//! This is the compiler behind the `fsa` crate, which is the one to use for matching. Use this one
//! to look at the automata themselves.
//!
//! ```
//! use fsa_automata::{Automaton, Input, Pattern};
//!
//! let pattern = Pattern::new("(0|11)101*", Input::Text)?;
//! let nfa = Automaton::thompson(&pattern)?.without_epsilon_moves()?;
//! let dfa = nfa.determinize()?.minimize()?;
//!
//! assert_eq!(dfa.states().len(), 5);
//! assert!(dfa.trace(b"010").accepted);
//! assert_eq!(dfa.to_regex()?, "(?:0|11)101*");
//! # Ok::<(), fsa_automata::Error>(())
//! ```

#![allow(missing_docs, reason = "the plain fields and constructors behind `__private`")]

mod algebra;
mod alphabet;
mod arm;
mod dfa;
mod error;
#[warn(missing_docs)]
mod forms;
mod limits;
mod nfa;
mod plan;
mod support;
mod syntax;
mod tables;
mod transducer;

pub use error::Error;
pub use forms::{Automaton, Label, State, Trace, TraceStep, Transition};
pub use syntax::{Input, Pattern};

/// What the macro and the command use. It changes freely between versions.
#[doc(hidden)]
pub mod __private {
    pub use crate::algebra::{
        Witness, complement, difference, first_half, followed_by, intersection, shortest_matches,
        symbol_without_token,
    };
    pub use crate::arm::Arm;
    pub use crate::dfa::{Action, Guard, Move, Register, Source};
    pub use crate::error::{Cause, Excerpt, cause};
    pub use crate::forms::{machine_drawing, relation_drawing};
    pub use crate::limits::NESTING;
    pub use crate::plan::*;
    pub use crate::support::reachable;
    pub use crate::syntax::{
        Binding, Case, Dialect, Groups, Polarity, Work, WrittenEdge, after_groups, binding,
        decodes_bytes, ends_in_flags, fingerprint, group, group_can_be_empty, group_count,
        group_names, is_one_string, literal, read, reverse, seems_to_capture,
    };
    pub use crate::tables::{
        Advance, Blob, Code, CodeState, Cycle, Edge, Flow, Instruction, Jump, Markers, Sight,
        Starts, Tables, assemble,
    };
    pub use crate::transducer::*;
    pub use fsa_runtime::__private::{CURSOR_ROOMS, Memo, Room, Set};
}
