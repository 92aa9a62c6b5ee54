//! Regular expressions, compiled to finite automata while your crate compiles.
//!
//! No heap, no start-up cost and linear time, from a Cortex-M0 to a server. Patterns have the syntax and
//! the answers of `regex`. [The guide](manual::guide) takes ten minutes, [the manual](manual) has a page for each job, and
//! [`dfa`] lists every option.
//!
//! # A tour
//!
//! The attribute says what to match, and the signature says what you want back. A pattern matches the
//! whole input, unless you say `search` or `prefix`.
//!
//! ```
//! use fsa::dfa;
//!
//! #[dfa("(0|11)101*")]
//! fn m(s: &[u8]) -> bool;
//!
//! #[dfa(r"(\w+)=([0-9]+)", search)]
//! fn settings(s: &str) -> impl Iterator<Item = Result<(&str, u16), fsa::Error>>;
//!
//! assert!(m(b"010111"));
//! assert!(settings("baud=9600 bits=8").flatten().eq([("baud", 9600), ("bits", 8)]));
//! ```
//!
//! With `lex`, patterns make [a lexer](manual::lexers). A [`Cursor`] gives it modes, state and partial input.
//!
//! ```
//! #[fsa::dfa(lex, " " => continue)]
//! #[derive(Debug, PartialEq)]
//! enum Token {
//!     #[dfa(r"\+")]
//!     Plus,
//!     #[dfa("[0-9]+")]
//!     Number(u32),
//! }
//!
//! assert!(Token::tokens("1 + 20").flatten().eq([Token::Number(1), Token::Plus, Token::Number(20)]));
//! ```
//!
//! On a unit struct they make [a stream](manual::streams), for bytes that arrive in pieces.
//!
//! ```
//! #[fsa::dfa(search, output = u8, r"\+CSQ: (?<rssi>\d{1,2})," => rssi)]
//! struct Signal;
//!
//! let mut signal = Signal::new();
//! assert_eq!(signal.feed(b"noise +CSQ: 2").1, fsa::Step::Pending);
//! assert_eq!(signal.feed(b"1,0").1, fsa::Step::Match(Ok(21)));
//! ```
//!
//! Text is rewritten by [`replace`](manual::replacing) or by [a transducer](manual::transducers).
//!
//! ```
//! #[fsa::dfa(replace, "<" => "&lt;", "&" => "&amp;")]
//! fn escaped(s: &str) -> impl core::fmt::Display;
//!
//! assert_eq!(escaped("a < b").to_string(), "a &lt; b");
//! ```
//!
//! Patterns [combine](manual::patterns) with `&`, `-` and `!`, and the compiler proves claims about them.
//!
//! ```
//! fsa::pattern!(NAME = "[a-z][a-z0-9]*" - "if|else");
//! fsa::assert_disjoint!(NAME!(), "[0-9]+");
//!
//! #[fsa::dfa(NAME!())]
//! const fn is_name(s: &str) -> bool;
//!
//! const _: () = assert!(is_name("iffy") && !is_name("if"));
//! # fn main() {}
//! ```
//!
//! # Features
//!
//! The crate is `no_std`, and no feature is on by default.
//!
//! | Feature | Adds |
//! |---|---|
//! | `alloc` | `String`, `Vec`, `Box<str>` and `Cow`, as the types of groups and lists, and from `replace` |
//! | `std` | `Reader`, which runs matchers over a file or a pipe; `PathBuf`; and all of `alloc` |
//! | `heapless` | the `String` and `Vec` of `heapless` 0.9, as the types of groups and lists |
//! | `defmt` | `defmt::Format` for errors, steps and the wrappers of values |

#![no_std]

#[cfg(not(any(target_os = "none", target_os = "espidf", target_os = "nuttx")))]
#[doc = include_str!("links.md")]
#[doc = include_str!("../docs/reference.md")]
pub use fsa_macros::dfa;
#[cfg(any(target_os = "none", target_os = "espidf", target_os = "nuttx"))]
#[doc = include_str!("links.md")]
#[doc = include_str!("../docs/reference.md")]
pub use fsa_macros::dfa_on_bare_metal as dfa;

/// Whether the input matches a pattern, with no function to write.
///
/// The input is a `&str`, or with the option `bytes` a `&[u8]`. The pattern and the options are those of [`dfa`], so
/// the whole input must match unless you say `search` or `prefix`.
///
/// ```
/// let line = "since 2031";
/// assert!(fsa::is_match!(line, r"\d{4}", search));
/// assert!(!fsa::is_match!(line.as_bytes(), r"\d{4}", bytes));
/// ```
#[macro_export]
macro_rules! is_match {
    ($input:expr $(, $($arguments:tt)*)?) => {{
        $crate::__private::inline! { start is_match {$crate} {$($($arguments)*)?} {$input} {} }
    }};
}

/// A `match` whose arms have patterns of text.
///
/// The arms and the options are those of [`dfa`]. The arm `_` is required, and also takes a conversion that fails. The
/// arms see the variables around them, and `?`, `return`, `break`, `continue` and `.await` belong to the code there.
///
/// ```
/// let mut position = 0;
/// for line in "# a walk\nforward 5\nback 2".lines() {
///     let step: i32 = fsa::switch!(line,
///         "#.*" => continue,
///         r"forward (?<n>\d+)" => n,
///         r"back (?<n>\d+)" => i32::wrapping_neg(n),
///         _ => panic!("cannot read {line:?}"),
///     );
///     position += step;
/// }
/// assert_eq!(position, 3);
/// ```
#[macro_export]
macro_rules! switch {
    ($input:expr $(, $($arguments:tt)*)?) => {{
        $crate::__private::inline! { start switch {$crate} {$($($arguments)*)?} {$input} {} }
    }};
}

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

// A glob, since some of the types need a feature. The `__private` below hides the runtime's own.
pub use fsa_runtime::*;

#[doc(hidden)]
pub mod __private {
    pub use fsa_macros::resume;
    #[cfg(not(any(target_os = "none", target_os = "espidf", target_os = "nuttx")))]
    pub use fsa_macros::resume as inline;
    #[cfg(any(target_os = "none", target_os = "espidf", target_os = "nuttx"))]
    pub use fsa_macros::resume_on_bare_metal as inline;
    pub use fsa_runtime::__private::*;
}

/// The manual, a page for each job. [`dfa`] lists every option, form and warning.
// Of two definitions of a link the first counts, so those in `links.md` take the place of the pages' own.
#[cfg(doc)]
pub mod manual {
    #[doc = include_str!("links.md")]
    #[doc = include_str!("../docs/guide.md")]
    pub mod guide {}

    #[doc = include_str!("links.md")]
    #[doc = include_str!("../docs/cookbook.md")]
    pub mod cookbook {}

    #[doc = include_str!("links.md")]
    #[doc = include_str!("../docs/matching.md")]
    pub mod matching {}

    #[doc = include_str!("links.md")]
    #[doc = include_str!("../docs/values.md")]
    pub mod values {}

    #[doc = include_str!("links.md")]
    #[doc = include_str!("../docs/patterns.md")]
    pub mod patterns {}

    #[doc = include_str!("links.md")]
    #[doc = include_str!("../docs/lexers.md")]
    pub mod lexers {}

    #[doc = include_str!("links.md")]
    #[doc = include_str!("../docs/rule-sets.md")]
    pub mod rule_sets {}

    #[doc = include_str!("links.md")]
    #[doc = include_str!("../docs/replacing.md")]
    pub mod replacing {}

    #[doc = include_str!("links.md")]
    #[doc = include_str!("../docs/streams.md")]
    pub mod streams {}

    #[doc = include_str!("links.md")]
    #[doc = include_str!("../docs/transducers.md")]
    pub mod transducers {}

    #[doc = include_str!("links.md")]
    #[doc = include_str!("../docs/costs.md")]
    pub mod costs {}

    // Its code needs other crates, and runs with the tests of `examples/ecosystem`.
    #[doc = include_str!("links.md")]
    #[cfg_attr(not(doctest), doc = include_str!("../docs/migrating.md"))]
    pub mod migrating {}
}

/// The code of the other pages runs with the tests too.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/firmware.md")]
mod other_pages {}
