//! Relations between strings.
//!
//! | File | Holds |
//! |---|---|
//! | `graph` | building a relation, and pruning it |
//! | `grounding` | its form with no assertions and no looks |
//! | `operators` | `to`, the regular operators, the inverse and the projections |
//! | `compose`, `everywhere` | the two products |
//! | `onward` | the form in which a relation enters a composition |
//! | `real_time` | the form in which every move reads one symbol |
//! | `square` | whether it is a function, and one that a machine can compute from left to right |
//! | `sequential` | that machine |
//! | `questions` | the outputs for an input, and whether two functions are equal |

mod compose;
mod everywhere;
mod graph;
mod grounding;
mod onward;
mod operators;
mod questions;
mod real_time;
mod sequential;
mod square;

pub use operators::{
    concat, domain, everywhere, inverse, is_transducer, range, repeat, then, to, union, written,
};
pub use questions::{Disagreement, Outputs, disagreement, input_without_output, outputs};
pub use sequential::{Effect, Sequential, SequentialEdge, SequentialState, Written};
