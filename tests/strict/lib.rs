//! Generated code builds with no warning, no prelude, no `std` and no `unsafe`.

#![no_std]
#![no_implicit_prelude]
#![forbid(unsafe_code)]
#![deny(
    warnings,
    missing_docs,
    missing_debug_implementations,
    unused_results,
    unused_qualifications
)]
#![deny(trivial_casts, trivial_numeric_casts, rust_2018_idioms, unreachable_pub)]
#![deny(clippy::pedantic, clippy::indexing_slicing, clippy::arithmetic_side_effects)]

/// One module of matchers for each set of options.
macro_rules! matchers {
    ($module:ident, $number:literal, $($options:tt)*) => {
        /// Matchers.
        pub mod $module {
            use ::core::{iter::Iterator, ops::Range, option::Option, result::Result};
            use ::renamed::{dfa, Cursor, Error, Spanned};

            /// Whole input.
            #[must_use]
            #[dfa("(0|11)101*", crate = ::renamed, $($options)*)]
            pub fn small(s: &[u8]) -> bool;

            /// As code.
            #[dfa(r"[a-z]+@[a-z]+\.(com|org|net|info)\b", crate = ::renamed, $($options)*)]
            pub fn address(s: &str) -> Result<(), Error>;

            /// In a constant.
            #[must_use]
            #[dfa($number, search, crate = ::renamed, $($options)*)]
            pub const fn span(s: &str) -> Option<Range<usize>>;

            /// With groups.
            #[must_use]
            #[dfa(r"(?<key>\w+)(=(?<value>\d+))?" => (key, value), crate = ::renamed, $($options)*)]
            pub fn setting(s: &str) -> Option<(&str, Option<u8>)>;

            /// An iterator that borrows its input.
            #[dfa($number, search, crate = ::renamed, $($options)*)]
            pub fn numbers(s: &[u8]) -> impl Iterator<Item = Range<usize>>;

            /// A lexer.
            #[dfa(lex, " " => continue, n @ $number => n, "one" => 1, crate = ::renamed, $($options)*)]
            pub fn tokens(s: &str) -> impl Iterator<Item = Result<Spanned<u8>, Error>>;

            /// At a cursor.
            #[dfa(lex, " " => continue, n @ $number.followed_by(":") => input.take(n)?, "a" => other, crate = ::renamed, $($options)*)]
            pub fn token<'a>(input: &mut Cursor<'a>, other: &'a str) -> Option<Result<&'a str, Error>>;

            /// With a last arm.
            #[must_use]
            #[dfa((n @ $number) + "px" => n, _ => 0, crate = ::renamed, $($options)*)]
            pub fn pixels(s: &str) -> u8;

            /// Into a buffer.
            #[dfa(replace, $number => "#", "a" => 1, crate = ::renamed, $($options)*)]
            pub fn masked<'o>(s: &str, out: &'o mut [u8]) -> Result<&'o str, Error>;

            /// When it is formatted.
            #[must_use]
            #[dfa(replace, $number => "#", crate = ::renamed, $($options)*)]
            pub fn shown(s: &str) -> impl ::core::fmt::Display;

            /// Between matches.
            #[dfa(split, $number, crate = ::renamed, $($options)*)]
            pub fn between(s: &str) -> impl Iterator<Item = &str>;

            /// A set.
            #[dfa(each, search, $number => 0, "a" => 1, crate = ::renamed, $($options)*)]
            pub fn kinds(s: &str) -> impl Iterator<Item = u8>;

            /// The first of its rules.
            #[dfa(each, search, n @ $number => n, "one" => 1, "two" => 2, "six" => 6, "ten" => 10, crate = ::renamed, $($options)*)]
            pub fn first_rule(s: &str) -> Result<u8, ::renamed::Error>;

            /// A stream that binds.
            #[dfa(search, output = (&[u8], u8), buffer = 9, "<" + (key @ "[a-z]+") + (n @ $number) + ">" => (key, n), crate = ::renamed, $($options)*)]
            pub struct Settings;

            /// With looks.
            #[dfa(search, "(?<![a-z])(?<=n=)" + (n @ $number) + "(?!.*;)." => n, crate = ::renamed, $($options)*)]
            pub fn keyed(s: &str) -> impl Iterator<Item = Result<u8, Error>>;

            /// A stream that binds after a look.
            #[dfa(search, output = u8, "(?<=n=)(?<n>[0-9]);" => n, crate = ::renamed, $($options)*)]
            pub struct Keyed;

            /// Frames.
            #[dfa(frames, resync_after = ";", output = u8, "T=-?(?<n>[0-9]{1,2})[a-z]*;" => n, "OK;" => 0, crate = ::renamed, $($options)*)]
            pub struct Lines;

            /// A transducer.
            #[must_use]
            #[dfa($number.to("#").everywhere(), crate = ::renamed, $($options)*)]
            pub fn hidden(s: &str) -> Option<impl ::core::fmt::Display>;

            /// As code.
            #[dfa(("[a-z]" + $number).to("#").everywhere(), crate = ::renamed, $($options)*)]
            pub struct Hiding;

            /// A stream.
            #[dfa("OK" => true, "ERROR" => false, search, output = bool, crate = ::renamed, $($options)*)]
            pub struct Replies;
        }
    };
}

matchers!(fast, "[0-9]+", optimize = speed);
matchers!(small, "[0-9]+", optimize = size);
matchers!(by_nfa, "[0-9]+", engine = nfa);

/// Outside a macro, where the lints look harder.
#[::renamed::dfa(lex, r"(?<key>\w+)=(?<value>\d+)" => (key, value), r"\s+" => continue, crate = ::renamed)]
pub fn settings(
    s: &str,
) -> impl ::core::iter::Iterator<Item = ::core::result::Result<(&str, u8), ::renamed::Error>>;

/// Likewise.
#[::renamed::dfa("[0-9]+", crate = ::renamed)]
pub fn number(s: &str) -> ::core::result::Result<u8, ::renamed::Error>;

/// Likewise.
#[::renamed::dfa("a+", crate = ::renamed)]
pub struct Stream;

::renamed::assert_subset!("a", "a+");

::renamed::pattern! {
    /// For other crates too.
    pub DIGITS = "[0-9]+";
}

/// On an enum.
#[::renamed::dfa(lex, " " => continue, crate = ::renamed)]
#[derive(Debug)]
pub enum Token<'a> {
    /// A keyword.
    #[dfa("let")]
    Let,
    /// A name.
    #[dfa("[a-z]+")]
    Name(&'a str),
    /// A number.
    #[dfa(DIGITS!())]
    Number(u8),
}

/// On a struct.
#[::renamed::dfa("([0-9]+)x([0-9]+)", crate = ::renamed)]
#[derive(Debug)]
pub struct Size(pub u16, pub u16);
