//! Parses a small language, and prints each statement with its line. `examples/ecosystem` feeds the
//! same tokens to `chumsky`.
//!
//! `cargo run --example language [FILE]`

mod lexer;
mod parser;
#[path = "../support/mod.rs"]
mod support;

use parser::Parser;
use std::io::{self, Write};

const SAMPLE: &str = include_str!("sample.txt");

fn report(input: &[u8], out: &mut dyn Write) -> io::Result<bool> {
    let source = str::from_utf8(input).map_err(io::Error::other)?;
    match Parser::new(source).program() {
        Ok(statements) => writeln!(out, "{}", statements.join("\n")).map(|()| true),
        Err(message) => writeln!(out, "error: {message}").map(|()| false),
    }
}

fn main() -> std::process::ExitCode {
    support::run(std::env::args_os().nth(1), SAMPLE, report)
}

#[test]
fn parses_the_sample() {
    let printed = support::capture(|out| report(SAMPLE.as_bytes(), out));
    assert_eq!(printed, (true, include_str!("sample.out").to_owned()));
}

#[test]
fn a_mistake_has_its_line() {
    for (source, message) in [
        ("let a = 1;\n/* /* */\n", "line 2: this comment is never closed"),
        ("\n\nlet a = r##\"\n\"#;", "line 3: this string is never closed"),
        ("let a = \"${1}", "line 1: this string is never closed"),
        ("let a =\n(b, c);", "line 2: unexpected Mark(',') at bytes 10..11"),
        (&format!("let a = {}", "(".repeat(999)), "line 1: this is nested too deeply"),
    ] {
        assert_eq!(Parser::new(source).program(), Err(message.to_owned()));
    }
}
