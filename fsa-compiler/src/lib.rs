//! The compiler behind the crates `fsa` and `fsa-automata`: from patterns to automata, tables and plans.
//!
//! It changes freely between versions. Use one of those two instead.

#![allow(missing_docs, reason = "many items are plain fields and constructors")]
#![allow(clippy::len_without_is_empty, reason = "an alphabet or an automaton is never empty")]

mod algebra;
pub mod alphabet;
mod arm;
pub mod dfa;
mod error;
pub mod limits;
pub mod nfa;
mod plan;
pub mod support;
pub mod syntax;
mod tables;
pub mod transducer;

pub use algebra::{
    Witness, complement, difference, ends_in_open_group, first_half, intersection,
    shortest_matches, symbol_without_token, whole_nfa,
};
pub use arm::Arm;
pub use dfa::{Action, Move, Register, Source};
pub use error::Error;
pub use error::{Cause, Excerpt, cause};
pub use fsa_runtime::__private::{CURSOR_RECALLS, CURSOR_ROOMS, Memo, Room, Set, USUAL_BEHIND};
pub use limits::NESTING;
pub use plan::*;
pub use support::reachable;
pub use syntax::{
    Binding, Case, Dialect, Groups, List, LookId, Polarity, Side, Syntax, Work, WrittenEdge,
    after_groups, binding, decodes_bytes, ends_in_flags, fingerprint, followed_by, group,
    group_can_be_empty, group_count, group_is_repeated, group_list, group_names,
    groups_as_they_open, has_one_anchor, is_one_string, literal, reach_behind, read, reverse,
    seems_possessive, seems_to_capture, separated_by, whole_list,
};
pub use syntax::{Input, Pattern};
pub use tables::{
    Advance, Blob, BlockId, Code, CodeState, Cycle, Edge, Exit, Flow, Instruction, Jump, Listing,
    Markers, Ranges, Sight, Starts, Statement, Tables, assemble,
};
pub use transducer::*;
