//! The kind and span of every token.

use crate::row::{Answer, Row, Work, digest};
use crate::whole::{LOWER, word};
use fastrand::Rng;
use fsa::{Error, Spanned};
use logos::Logos;
use std::hint::black_box;
use std::ops::Range;

macro_rules! json_lexers {
    ($space:tt, $($kind:ident $pattern:tt)*) => {
        #[derive(Logos, Clone, Copy)]
        #[logos(skip $space)]
        enum Json { $(#[regex($pattern)] $kind),* }

        #[fsa::dfa(lex, $space => continue, $($pattern => Json::$kind as u8),*)]
        fn json(source: &str) -> impl Iterator<Item = Result<Spanned<u8>, Error>>;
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

fn of_tokens(tokens: impl Iterator<Item = Option<(u8, Range<usize>)>>) -> Answer {
    digest(tokens.map(|token| {
        token.map_or(0, |(kind, span)| usize::from(kind) + (span.start << 8) + (span.end << 32))
    }))
}

macro_rules! lexers {
    ($ours:ident, $theirs:ident, $source:expr) => {{
        let source: &'static str = $source;
        assert!($ours(source).all(|token| token.is_ok()));
        let by_fsa = move || {
            of_tokens(
                $ours(black_box(source))
                    .map(|token| token.ok().map(|token| (token.value, token.span))),
            )
        };
        let by_logos = move || {
            of_tokens(
                $theirs::lexer(black_box(source))
                    .spanned()
                    .map(|(kind, span)| kind.ok().map(|kind| (kind as u8, span))),
            )
        };
        Row::new(stringify!($ours), Work::Bytes(source.len()), by_fsa, ("logos", by_logos))
            .target(1.2)
    }};
}

#[cfg(has_data)]
include!(concat!(env!("OUT_DIR"), "/veryl_fsa.rs"));
#[cfg(has_data)]
include!(concat!(env!("OUT_DIR"), "/veryl_logos.rs"));

pub fn rows() -> Vec<Row> {
    let mut random = Rng::with_seed(1);
    let document =
        format!("[{}]", Vec::from_iter((0..600).map(|_| json_value(&mut random, 0))).join(",\n"));
    vec![
        #[cfg(has_data)]
        lexers!(
            veryl,
            Veryl,
            crate::data::haystack("parol-veryl.vl").expect("FSA_DATA was set for the build")
        ),
        lexers!(json, Json, document.leak()),
    ]
}
