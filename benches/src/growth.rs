//! Large counts, on text that keeps them all alive, at three lengths. Linear time shows as one speed.
//!
//! `regex` is quadratic on most of these, so the peer is a plain loop that counts the same matches.

use crate::row::{Row, Work};
use std::hint::black_box;

#[fsa::dfa(search, r"\w{200,}x|\w")]
fn words(s: &str) -> impl Iterator<Item = &str>;

#[fsa::dfa(search, "[a-z]{100,}".followed_by("!"))]
fn shouts(s: &str) -> impl Iterator<Item = &str>;

#[fsa::dfa(lex, "[A-Za-z0-9+/]{64,}=" => (), "(?s)." => ())]
fn keys(s: &str) -> impl Iterator<Item = ()>;

#[fsa::dfa(search, "a.{0,100}b.*c.{20}d|b")]
fn gaps(s: &str) -> impl Iterator<Item = &str>;

type Count = fn(&str) -> usize;

pub fn rows() -> Vec<Row> {
    // The text repeats a unit and ends in a tail, and has a match for each of one byte.
    let cases: [(&str, [&str; 2], u8, Count); 4] = [
        (r"\w{200,}x|\w", ["a", ""], b'a', |text| words(text).count()),
        ("[a-z]{100,}(?=!)", ["a", " !"], b'b', |text| shouts(text).count()),
        ("lexing [A-Za-z0-9+/]{64,}=", ["a", ""], b'a', |text| keys(text).count()),
        ("a.{0,100}b.*c.{20}d|b", ["ab", ""], b'b', |text| gaps(text).count()),
    ];
    let rows = |(name, [unit, tail], counted, ours): (&str, [&str; 2], u8, Count)| {
        [1, 10, 100].map(|kilobytes| {
            let text = &*(unit.repeat(1000 * kilobytes / unit.len()) + tail).leak();
            let plain = move || black_box(text).bytes().filter(|&byte| byte == counted).count();
            Row::new(
                format!("{name}, {kilobytes} KB").leak(),
                Work::Bytes(text.len()),
                move || Some(ours(black_box(text)) as u64),
                ("a plain loop", move || Some(plain() as u64)),
            )
        })
    };
    cases.into_iter().flat_map(rows).collect()
}
