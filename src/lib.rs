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

/// Fails the build unless two patterns match the same strings, or two transducers are the same function.
///
/// ```
/// fsa::assert_equivalent!("((ab|aab)*a*)*", "(a|ab)*");
/// fsa::assert_equivalent!(r"\d", "[0-9]", bytes);
/// fsa::assert_equivalent!("a".to("b").then("b".to("c")), "a".to("c"));
/// ```
#[macro_export]
macro_rules! assert_equivalent {
    ($($arguments:tt)*) => {
        $crate::__private::resume! { start equivalent {$crate} {$($arguments)*} {} {} }
    };
}

/// Fails the build unless the second pattern matches every string that the first does.
///
/// ```
/// fsa::assert_subset!("[0-9]{4}", r"\d+");
/// ```
#[macro_export]
macro_rules! assert_subset {
    ($($arguments:tt)*) => {
        $crate::__private::resume! { start subset {$crate} {$($arguments)*} {} {} }
    };
}

/// Fails the build unless no string matches both patterns.
///
/// ```
/// fsa::assert_disjoint!("[0-9]+", r"[a-z]\w*");
/// ```
#[macro_export]
macro_rules! assert_disjoint {
    ($($arguments:tt)*) => {
        $crate::__private::resume! { start disjoint {$crate} {$($arguments)*} {} {} }
    };
}

/// Names a piece of a pattern, for attributes, assertions and other pieces in any module or crate.
///
/// The piece is a macro with no arguments, which has a path and a visibility as any item does.
///
/// ```
/// mod net {
///     fsa::pattern!(OCTET = "25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9]");
///     fsa::pattern!(pub IPV4 = OCTET!() + (r"\." + OCTET!()).repeat(3));
/// }
///
/// #[fsa::dfa((host @ net::IPV4!()) + ":" + (port @ "[0-9]+") => (host, port))]
/// fn endpoint(s: &str) -> Option<(&str, u16)>;
///
/// # fn main() {
/// assert_eq!(endpoint("10.0.0.1:80"), Some(("10.0.0.1", 80)));
/// # }
/// ```
#[macro_export]
macro_rules! pattern {
    ($($arguments:tt)*) => {
        $crate::__private::resume! { start definition {$crate} {$($arguments)*} {} {} }
    };
}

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

/// ```
/// #[fsa::dfa(prefix, "(?<length>[0-9]+):" => input.take(length)?)]
/// fn field<'a>(input: &mut fsa::Cursor<'a>) -> Result<&'a str, fsa::Error>;
///
/// let mut input = fsa::Cursor::new("4:spam3:egg");
/// assert_eq!(field(&mut input), Ok("spam"));
/// assert_eq!((input.span(), input.remainder()), (0..6, "3:egg"));
/// ```
///
pub use fsa_runtime::Cursor;
pub use fsa_runtime::{Be, Error, ErrorKind, Hex, Le, Parsed, Spanned, Step};

#[doc(hidden)]
pub mod __private {
    pub use fsa_macros::resume;
    pub use fsa_runtime::__private::*;
}

/// The manual's code runs with the tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/firmware.md")]
#[doc = include_str!("../docs/migrating.md")]
#[doc = include_str!("../docs/transducers.md")]
mod manual {}
