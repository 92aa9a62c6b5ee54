//! The kind and span of every token.

use crate::lexer_inputs::{component_value, json_value, message};
use crate::row::{Answer, Row, Work, digest};
use fastrand::Rng;
use fsa::{Cursor, Lexer};
use logos::Logos;
use std::hint::black_box;
use std::ops::Range;

/// The same table as an iterator, as a function on a cursor, and on a type.
macro_rules! by_fsa {
    ([$($skipped:tt),*] $($kind:ident $pattern:tt)*) => {
        #[fsa::dfa(lex, $($skipped => continue,)* $($pattern => Token::$kind as u16),*)]
        pub fn tokens(source: &str) -> impl Iterator<Item = Result<fsa::Spanned<u16>, fsa::Error>>;

        #[inline]
        #[fsa::dfa(lex, $($skipped => continue,)* $($pattern => Token::$kind as u16),*)]
        pub fn token(input: &mut fsa::Cursor<'_>) -> Option<Result<u16, fsa::Error>>;

        #[fsa::dfa(lex, $($skipped => continue),*)]
        pub enum Token { $(#[dfa($pattern)] $kind),* }
    };
}

macro_rules! by_both {
    ($name:ident [$($skipped:tt),*] $($kind:ident $pattern:tt)*) => {
        pub mod $name {
            by_fsa!([$($skipped),*] $($kind $pattern)*);

            #[derive(logos::Logos, Clone, Copy)]
            $(#[logos(skip($skipped, allow_greedy = true))])*
            #[allow(clippy::duplicated_attributes, reason = "one for each pattern")]
            pub enum ByLogos { $(#[regex($pattern, allow_greedy = true)] $kind),* }
        }
    };
}

by_both!(json [r"[ \t\r\n]+"]
    OpenObject r"\{" CloseObject r"\}" OpenArray r"\[" CloseArray r"\]" Colon ":" Comma ","
    True "true" False "false" Null "null"
    Number r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?"
    Text r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#
);

// The kinds of token that the crate `wasm-wave` has.
by_both!(values [r"[ \t\r\n]+", "//[^\n]*"]
    OpenBrace r"\{" CloseBrace r"\}" OpenRound r"\(" CloseRound r"\)" OpenSquare r"\[" CloseSquare r"\]"
    Colon ":" Comma ","
    Number r"-inf|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?"
    Label "%?([a-z][a-z0-9]*|[A-Z][A-Z0-9]*)(-([a-z0-9]+|[A-Z0-9]+))*"
    Character r#"'([^'\\\n]|\\['"nrt\\]|\\u\{[0-9a-fA-F]{1,6}\})'"#
    Text r#""([^"\\\n]|\\['"nrt\\]|\\u\{[0-9a-fA-F]{1,6}\})*""#
);

// Those of `protox-parse`.
by_both!(schema [r"[ \t\r\x0B\x0C]+"]
    Name "[A-Za-z_][A-Za-z0-9_]*"
    Integer "0[0-7]*|[1-9][0-9]*|0[xX][0-9A-Fa-f]+"
    Float r"([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+"
    Text r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#
    Comment r"//[^\n]*\n|/\*([^*]|\*+[^*/])*\*+/" LineEnd "\n"
    Dot r"\." Minus "-" Plus r"\+" Comma "," Equals "=" Colon ":" Semicolon ";" Slash "/"
    OpenBrace r"\{" CloseBrace r"\}" OpenRound r"\(" CloseRound r"\)" OpenSquare r"\[" CloseSquare r"\]"
    OpenAngle "<" CloseAngle ">"
);

macro_rules! from_data {
    ($($name:ident)*) => {$(
        #[cfg(has_data)]
        mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
            pub use logos_lexers::$name::Token as ByLogos;
        }
    )*};
}

from_data!(veryl sql large);

#[inline(always)]
fn of_tokens(tokens: impl Iterator<Item = Option<(u16, Range<usize>)>>) -> Answer {
    digest(tokens.map(|token| {
        token.map_or(0, |(kind, span)| usize::from(kind) + (span.start << 10) + (span.end << 32))
    }))
}

fn of_each(sources: &[&'static str], lex: fn(&str) -> Answer) -> Answer {
    sources
        .iter()
        .try_fold(0, |all: u64, source| Some(all.rotate_left(1) ^ lex(black_box(source))?))
}

/// By an iterator, a cursor, `Lexer` and logos.
type Lexers = [fn(&str) -> Answer; 4];

macro_rules! lexers {
    ($table:ident) => {
        [
            |source| {
                of_tokens(
                    $table::tokens(source).map(|own| own.ok().map(|own| (own.value, own.span))),
                )
            },
            |source| {
                let mut input = Cursor::new(source);
                of_tokens(std::iter::from_fn(|| {
                    Some($table::token(&mut input)?.ok().map(|kind| (kind, input.span())))
                }))
            },
            |source| {
                let tokens = Lexer::<$table::Token>::new(source).spanned();
                of_tokens(tokens.map(|(kind, span)| kind.ok().map(|kind| (kind as u16, span))))
            },
            |source| {
                let tokens = $table::ByLogos::lexer(source).spanned();
                of_tokens(tokens.map(|(kind, span)| kind.ok().map(|kind| (kind as u16, span))))
            },
        ]
    };
}

fn three_rows(name: &str, lexers: Lexers, sources: Vec<String>, target: f64) -> [Row; 3] {
    let sources = &*Vec::from_iter(sources.into_iter().map(|source| &*source.leak())).leak();
    let work = Work::Bytes(sources.iter().map(|source| source.len()).sum());
    let [iterator, cursor, lexer, logos] = lexers.map(|lex| move || of_each(sources, lex));
    [("", iterator), (", by a cursor", cursor), (", by Lexer", lexer)].map(|(form, own)| {
        Row::new(format!("{name}{form}").leak(), work, own, ("logos", logos)).target(target)
    })
}

pub fn json_document() -> String {
    let mut random = Rng::with_seed(1);
    format!("[{}]", Vec::from_iter((0..600).map(|_| json_value(&mut random, 0))).join(",\n"))
}

pub fn rows() -> Vec<Row> {
    let mut random = Rng::with_seed(2);
    let values = Vec::from_iter((0..4000).map(|_| component_value(&mut random, 0)));
    let messages = Vec::from_iter((0..3000).map(|_| message(&mut random)));
    #[cfg(has_data)]
    let public = |name| crate::data::haystack(name).expect("FSA_DATA was set for the build");
    #[cfg(has_data)]
    let catalog = public("postgres-catalog.sql");
    #[cfg(has_data)]
    let statements = catalog.split_inclusive(";\n").filter(|own| own.len() <= 160);
    let rows = [
        #[cfg(has_data)]
        three_rows("veryl", lexers!(veryl), vec![public("parol-veryl.vl").to_owned()], 1.5),
        three_rows("json", lexers!(json), vec![json_document()], 1.5),
        #[cfg(has_data)]
        three_rows("sql", lexers!(sql), vec![catalog.to_owned()], 1.5),
        #[cfg(has_data)]
        three_rows("700 rules", lexers!(large), vec![catalog.to_owned()], 1.5),
        #[cfg(has_data)]
        three_rows(
            "700 rules, short",
            lexers!(large),
            statements.map(|own| own.trim().to_owned()).collect(),
            1.5,
        ),
        three_rows("values", lexers!(values), vec![values.join("\n")], 1.2),
        three_rows("values, short", lexers!(values), values, 1.2),
        three_rows("schema", lexers!(schema), vec![messages.concat()], 1.2),
        three_rows("schema, short", lexers!(schema), messages, 1.2),
    ];
    rows.into_iter().flatten().collect()
}
