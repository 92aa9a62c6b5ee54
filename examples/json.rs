//! Splits JSON into tokens, and prints each with its byte offsets.
//!
//! `cargo run --example json [FILE]`

mod support;

use fsa::{Spanned, dfa};
use std::io::{self, Write};

const SAMPLE: &str = r#"{"name": "caf\u00e9", "open": true, "tables": [2, 4.5e1], "owner": null}"#;

#[derive(Debug, PartialEq)]
enum Token<'a> {
    Punctuation(char),
    Null,
    Bool(bool),
    Number(f64),
    /// Between the quotes, with its escapes as they stand.
    Text(&'a str),
}

#[dfa(lex,
    r"[ \t\r\n]+" => continue,
    mark @ r"[\[\]{}:,]" => Token::Punctuation(mark),
    "null" => Token::Null,
    "true" => Token::Bool(true),
    "false" => Token::Bool(false),
    number @ r"-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?" => Token::Number(number),
    r#""(?<text>([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[[:xdigit:]]{4})*)""# => Token::Text(text),
)]
fn tokens(json: &[u8]) -> impl Iterator<Item = Result<Spanned<Token<'_>>, fsa::Error>>;

fn report(input: &[u8], out: &mut dyn Write) -> io::Result<bool> {
    let mut is_sound = true;
    for token in tokens(input) {
        is_sound &= token.is_ok();
        match token {
            Ok(Spanned { value, span }) => writeln!(out, "{span:?}\t{value:?}")?,
            Err(error) => writeln!(out, "{:?}\terror: {error}", error.span())?,
        }
    }
    Ok(is_sound)
}

fn main() -> std::process::ExitCode {
    support::run(std::env::args_os().nth(1), SAMPLE, report)
}

#[test]
fn goes_on_after_an_error() {
    let found = Vec::from_iter(
        tokens(br#"["a\"" ?-1e2"#)
            .map(|token| token.map(|token| token.value).map_err(|error| error.span())),
    );
    assert_eq!(
        found,
        [
            Ok(Token::Punctuation('[')),
            Ok(Token::Text(r#"a\""#)),
            Err(7..8),
            Ok(Token::Number(-100.0))
        ]
    );
}
