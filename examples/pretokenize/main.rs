//! Cuts a text into words, numbers and blanks, as a language model does before it looks up its tokens. The pattern is
//! pasted from Python, with its possessive repeats and its look ahead.
//!
//! `cargo run --example pretokenize [FILE]`

mod pieces;
#[path = "../support/mod.rs"]
mod support;

use std::io::{self, Write};

const SAMPLE: &str = "We'll meet  at 10450 Straße, won't we?\n";

fn report(input: &[u8], out: &mut dyn Write) -> io::Result<bool> {
    let text = str::from_utf8(input)
        .map_err(|error| io::Error::other(format!("the text is not UTF-8: {error}")))?;
    pieces::pieces(text).try_for_each(|piece| writeln!(out, "{:?}", piece.value))?;
    Ok(true)
}

fn main() -> std::process::ExitCode {
    support::run(std::env::args_os().nth(1), SAMPLE, report)
}

#[test]
fn a_word_takes_the_last_blank_before_it_and_a_number_has_three_digits() {
    let expected = [
        "We", "'ll", " meet", " ", " at", " ", "104", "50", " Straße", ",", " won", "'t", " we",
        "?\n",
    ];
    assert_eq!(Vec::from_iter(pieces::pieces(SAMPLE).map(|piece| piece.value)), expected);
}
