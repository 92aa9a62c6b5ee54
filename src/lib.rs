//! Regular expressions, compiled to finite automata while your crate compiles.
//!
//! No heap, no start-up cost and linear time, from a Cortex-M0 to a server.
//!
//! ```
//! use fsa::dfa;
//!
//! #[dfa("(0|11)101*")]
//! fn m(s: &[u8]) -> bool;
//!
//! #[dfa(r"(?<key>\w+)=(?<value>[0-9]+)" => (key, value), search)]
//! fn settings(s: &str) -> impl Iterator<Item = Result<(&str, u16), fsa::Error>>;
//!
//! assert!(m(b"010111"));
//! assert_eq!(settings("baud=9600 bits=8").last(), Some(Ok(("bits", 8))));
//! ```
//!
//! The attribute says what to match, the signature says what you want back, and only the automata
//! that answer needs are built. [`dfa`] has the whole reference.

#![no_std]

#[cfg(not(target_os = "none"))]
#[doc = include_str!("../docs/reference.md")]
pub use fsa_macros::dfa;
#[cfg(target_os = "none")]
#[doc = include_str!("../docs/reference.md")]
pub use fsa_macros::dfa_on_bare_metal as dfa;

/// ```
/// fsa::assert_equivalent!("((ab|aab)*a*)*", "(a|ab)*");
/// fsa::assert_equivalent!(r"\d", "[0-9]", bytes);
/// ```
///
pub use fsa_macros::assert_equivalent;

/// ```
/// fsa::assert_subset!("[0-9]{4}", r"\d+");
/// ```
///
pub use fsa_macros::assert_subset;

/// ```
/// fsa::assert_disjoint!("[0-9]+", r"[a-z]\w*");
/// ```
///
pub use fsa_macros::assert_disjoint;

/// ```
/// use core::ops::Range;
///
/// #[derive(Debug, PartialEq)]
/// struct Switch(bool);
///
/// impl fsa::FromCapture<'_, str> for Switch {
///     type Error = core::convert::Infallible;
///
///     fn from_capture(text: &str, _span: Range<usize>) -> Result<Self, Self::Error> {
///         Ok(Self(text == "on"))
///     }
/// }
///
/// #[fsa::dfa("led=(?<state>on|off)" => state)]
/// fn led(s: &str) -> Option<Switch>;
///
/// assert_eq!(led("led=on"), Some(Switch(true)));
/// ```
///
pub use fsa_runtime::FromCapture;
pub use fsa_runtime::{Error, ErrorKind, Hex, Parsed, Spanned, Step};

#[doc(hidden)]
pub use fsa_runtime::__private;

/// The manual's code runs with the tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/firmware.md")]
#[doc = include_str!("../docs/migrating.md")]
mod manual {}
