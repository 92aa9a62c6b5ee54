//! Regular expressions, NFAs and DFAs, and the ways between them.
//!
//! These are the constructions behind the `fsa` crate, which is the one to use for matching. Use this one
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

mod automaton;
mod convert;
mod eliminate;
mod label;
mod thompson;
mod transducer;

pub use automaton::{Automaton, State, Trace, TraceStep, Transition};
#[doc(inline)]
pub use fsa_compiler::{Error, Input, Pattern};
pub use label::Label;

/// What the command uses. It changes freely between versions.
#[doc(hidden)]
pub mod __private {
    pub use crate::transducer::{machine_drawing, relation_drawing};
}
