//! The NFA engine itself, by `engine = nfa`: whether there is a match, every span, and every group.
//! It is what firmware and `const fn` fall back on, and what stands behind a search's attempts.

use crate::data;
use crate::peers::{self, Alphabet};
use crate::row::{Row, Work, digest};
use crate::search::of_spans;
use std::hint::black_box;
use std::ops::Range;

/// Each pattern has one group, `part`.
macro_rules! three_rows {
    ($name:literal, $pattern:literal, $text:expr) => {{
        #[fsa::dfa($pattern, search, engine = nfa)]
        fn exists(input: &[u8]) -> bool;
        #[allow(deprecated, reason = "this row leaves the group out")]
        #[fsa::dfa($pattern, search, engine = nfa)]
        fn spans(input: &[u8]) -> impl Iterator<Item = Range<usize>>;
        #[fsa::dfa($pattern => part, search, engine = nfa)]
        fn groups(input: &[u8]) -> impl Iterator<Item = Range<usize>>;

        let (text, work) = ($text.as_bytes(), Work::Bytes($text.len()));
        let lines = &*Vec::from_iter($text.lines().map(str::as_bytes)).leak();
        let regex = &*Box::leak(Box::new(peers::regex($pattern, Alphabet::Bytes)));
        let parts =
            move || regex.captures_iter(text).filter_map(|all| Some(all.name("part")?.range()));
        [
            Row::new(
                concat!($name, ", lines"),
                work,
                move || digest(black_box(lines).iter().map(|line| exists(line).into())),
                ("regex", move || digest(lines.iter().map(|line| regex.is_match(line).into()))),
            ),
            Row::new(
                concat!($name, ", spans"),
                work,
                move || of_spans(spans(black_box(text))),
                ("regex", move || of_spans(regex.find_iter(text).map(|found| found.range()))),
            ),
            Row::new(
                concat!($name, ", groups"),
                work,
                move || of_spans(groups(black_box(text))),
                ("regex", move || of_spans(parts())),
            ),
        ]
    }};
}

pub fn rows() -> Vec<Row> {
    let Some(english) = data::haystack("en-sampled.txt") else { return Vec::new() };
    let rows = [
        three_rows!("words", "(?<part>[A-Za-z]+)ing", english),
        three_rows!("a counted class", "[a-q](?<part>[^u-z]{13})x", english),
        three_rows!("a counted gap", "you(?<part>.{0,60})[?]", english),
    ];
    rows.into_iter().flatten().collect()
}
