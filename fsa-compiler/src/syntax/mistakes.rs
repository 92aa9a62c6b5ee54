//! The errors of `regex-syntax`, each with a way out.

use crate::error::{Cause, Error};
use regex_syntax::{ast, hir};

/// `rest` is the pattern from the mistake on.
pub(super) fn syntax_error(kind: &ast::ErrorKind, rest: &str) -> Error {
    use ast::ErrorKind::*;
    let help = match kind {
        UnsupportedLookAround => "write its opening, such as `(?=`, with no blank inside",
        NestLimitExceeded(limit) => {
            return Error::new(
                format!("the pattern passes the nesting limit of {limit} levels"),
                "flatten it",
            );
        }
        GroupUnclosed => r"add the `)`, or write `\(` for a parenthesis",
        GroupUnopened => r"remove it, or write `\)` for a parenthesis",
        ClassUnclosed => r"add the `]`, or write `\[` for a bracket",
        ClassRangeInvalid | RepetitionCountInvalid => "put the smaller end first",
        RepetitionMissing => "put what it repeats before it, or escape it with a backslash",
        RepetitionCountUnclosed | RepetitionCountDecimalEmpty | DecimalEmpty | DecimalInvalid => {
            r"write the counts in digits, as in `{3}`, `{3,}` or `{3,5}`, or `\{` for a brace; for a length that the input gives, match up to it with `prefix` and slice the rest"
        }
        EscapeUnrecognized | EscapeUnexpectedEof => {
            r"remove the backslash, or write `\\` for a backslash"
        }
        GroupNameDuplicate { .. } => {
            r#"give each group a name of its own, or to bind either of two, join the patterns outside the quotes: `"(?<n>a)" | "(?<n>b)"`"#
        }
        FlagUnrecognized if rest.starts_with('&') => {
            return Error::new(
                "a pattern's text cannot name another pattern",
                r#"name the piece in the attribute and join it with `+`, as in `let digits = "[0-9]+", "x" + digits`"#,
            );
        }
        FlagUnrecognized => "the flags are `i`, `m`, `s`, `R`, `U`, `u` and `x`",
        _ => "patterns have the syntax of the `regex` crate",
    };
    Error::new(kind.to_string(), help).because(Cause::Spelling)
}

pub(super) fn meaning_error(kind: &hir::ErrorKind) -> Error {
    match kind {
        hir::ErrorKind::UnicodeNotAllowed => Error::new(
            "a class of bytes cannot hold characters outside ASCII",
            r"take `&str`, or put the class in `(?u:...)` to match UTF-8, or write bytes as `\xFF`",
        ),
        hir::ErrorKind::InvalidUtf8 => Error::new(
            "this can match bytes that are not UTF-8, which a `&str` never holds",
            "take `&[u8]`, or remove `(?-u)`",
        ),
        _ => Error::new(
            kind.to_string(),
            r"use a general category, script or property, such as `\p{Lu}`, `\p{Greek}` or `\p{XID_Start}`",
        ),
    }
}
