//! The kind and span of every token.

use crate::row::{Answer, Row, Work, digest};
use crate::whole::{LOWER, word};
use fastrand::Rng;
use fsa::Cursor;
use logos::Logos;
use std::hint::black_box;
use std::ops::Range;

/// The same arms as an iterator, and as a function on a cursor.
macro_rules! by_fsa {
    ($($arms:tt)*) => {
        #[fsa::dfa(lex, $($arms)*)]
        pub fn tokens(source: &str) -> impl Iterator<Item = Result<fsa::Spanned<u16>, fsa::Error>>;

        #[inline]
        #[fsa::dfa(lex, $($arms)*)]
        pub fn token(input: &mut fsa::Cursor<'_>) -> Option<Result<u16, fsa::Error>>;
    };
}

macro_rules! json_lexers {
    ($space:tt, $($kind:ident $pattern:tt)*) => {
        #[derive(Logos, Clone, Copy)]
        #[logos(skip $space)]
        enum Json { $(#[regex($pattern)] $kind),* }

        mod json {
            by_fsa!($space => continue, $($pattern => super::Json::$kind as u16),*);
        }
    };
}

json_lexers!(r"[ \t\r\n]+",
    OpenObject r"\{" CloseObject r"\}" OpenArray r"\[" CloseArray r"\]" Colon ":" Comma ","
    True "true" False "false" Null "null"
    Number r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?"
    Text r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#
);

fn json_value(random: &mut Rng, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    match random.usize(if depth < 2 {
        0..2
    } else if depth < 5 {
        0..9
    } else {
        2..9
    }) {
        0 => format!(
            "[{}]",
            Vec::from_iter((0..random.usize(1..8)).map(|_| json_value(random, depth + 1)))
                .join(", ")
        ),
        1 => {
            let members = (0..random.usize(1..8)).map(|_| {
                format!(
                    "{indent}  \"{}\": {}",
                    word(random, LOWER, 2..=12),
                    json_value(random, depth + 1)
                )
            });
            format!("{{\n{}\n{indent}}}", Vec::from_iter(members).join(",\n"))
        }
        2 => ["true", "false", "null"][random.usize(..3)].to_owned(),
        3 | 4 => (random.i32(-1000..1_000_000) >> random.u8(..18)).to_string(),
        5 => format!("{:.4}", random.f64() * 360.0 - 180.0),
        6 => format!(
            "\"{}\\n{} é\"",
            word(random, "etaoins  ", 0..=40),
            word(random, "etaoins  ", 0..=40)
        ),
        _ => format!("\"{}\"", word(random, "etaoins ", 2..=24)),
    }
}

fn of_tokens(tokens: impl Iterator<Item = Option<(u16, Range<usize>)>>) -> Answer {
    digest(tokens.map(|token| {
        token.map_or(0, |(kind, span)| usize::from(kind) + (span.start << 10) + (span.end << 32))
    }))
}

macro_rules! lexers {
    ($ours:ident, $theirs:ty, $source:expr) => {{
        let source: &'static str = $source;
        assert!($ours::tokens(source).all(|token| token.is_ok()));
        let by_iterator = move || {
            of_tokens(
                $ours::tokens(black_box(source))
                    .map(|token| token.ok().map(|token| (token.value, token.span))),
            )
        };
        let by_cursor = move || {
            let mut input = black_box(Cursor::new(source));
            of_tokens(std::iter::from_fn(|| {
                Some($ours::token(&mut input)?.ok().map(|kind| (kind, input.span())))
            }))
        };
        let by_logos = move || {
            let tokens = <$theirs>::lexer(black_box(source)).spanned();
            of_tokens(tokens.map(|(kind, span)| kind.ok().map(|kind| (kind as u16, span))))
        };
        let (work, peer) = (Work::Bytes(source.len()), ("logos", by_logos));
        [
            Row::new(stringify!($ours), work, by_iterator, peer).target(1.5),
            Row::new(concat!(stringify!($ours), ", by a cursor"), work, by_cursor, peer)
                .target(1.5),
        ]
    }};
}

#[cfg(has_data)]
mod veryl {
    include!(concat!(env!("OUT_DIR"), "/veryl.rs"));
}

#[cfg(has_data)]
mod sql {
    include!(concat!(env!("OUT_DIR"), "/sql.rs"));
}

#[cfg(has_data)]
fn public(name: &str) -> &'static str {
    crate::data::haystack(name).expect("FSA_DATA was set for the build")
}

pub fn rows() -> Vec<Row> {
    let mut random = Rng::with_seed(1);
    let document =
        format!("[{}]", Vec::from_iter((0..600).map(|_| json_value(&mut random, 0))).join(",\n"));
    let rows = [
        #[cfg(has_data)]
        lexers!(veryl, logos_lexers::veryl::Token, public("parol-veryl.vl")),
        lexers!(json, Json, document.leak()),
        #[cfg(has_data)]
        lexers!(sql, logos_lexers::sql::Token, public("postgres-catalog.sql")),
    ];
    rows.into_iter().flatten().collect()
}
