//! Finite automata and transducers on ranked trees.
//!
//! The constructions and their names are those of Comon and others, "Tree Automata Techniques and Applications"
//! (TATA), chapters 1 and 6. Machines are read with [`str::parse`] and written with `Display`. Nothing recurses, and
//! a construction that passes a [`Limit`] stops with an error.
//!
//! ```
//! use fsa_trees::BottomUp;
//!
//! let even: BottomUp = "
//!     Ops zero:0 next:1
//!     Automaton Even
//!     States even odd
//!     Final States even
//!     Transitions
//!     zero -> even
//!     next(even) -> odd
//!     next(odd) -> even
//! ".parse()?;
//!
//! assert!(even.accepts(&"next(next(zero))".parse()?));
//! assert_eq!(even.complement()?.smallest_tree()?.unwrap().to_string(), "next(zero)");
//! # Ok::<(), fsa_trees::Error>(())
//! ```

mod acceptor;
mod error;
mod support;
mod term;
mod text;
mod transducer;

pub use acceptor::{BottomUp, TopDown};
pub use error::{Error, Limit};
pub use term::{Symbol, Term};
pub use transducer::{Direction, Outputs, Transducer};
