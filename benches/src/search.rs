//! Finding every match in a long text.

use crate::data;
use crate::peers::{self, Alphabet, Vectorscan};
use crate::row::{Answer, Row, Work, digest};
use regex_automata::{dfa, nfa::thompson, util::syntax};
use std::hint::black_box;
use std::ops::Range;

macro_rules! search {
    ($pattern:literal, $text:expr, $input:ty, $alphabet:ident) => {{
        #[fsa::dfa($pattern, search)]
        fn spans(input: &$input) -> impl Iterator<Item = Range<usize>>;
        row($pattern, $text, Alphabet::$alphabet, |text| of_spans(spans(text.as_ref())))
    }};
}

pub fn of_spans(spans: impl Iterator<Item = Range<usize>>) -> Answer {
    digest(spans.map(|span| span.start ^ span.end << 32))
}

fn row(
    pattern: &'static str,
    text: &'static str,
    alphabet: Alphabet,
    ours: fn(&str) -> Answer,
) -> Row {
    let (is_unicode, bytes) = (alphabet == Alphabet::Characters, text.as_bytes());
    let regex = peers::regex(pattern, alphabet);
    let ends = Vec::from_iter(regex.find_iter(bytes).map(|found| found.end() as u64));
    let dense = dfa::regex::Builder::new()
        .syntax(syntax::Config::new().unicode(is_unicode).utf8(is_unicode))
        .thompson(thompson::Config::new().utf8(is_unicode))
        .build(pattern);
    let pcre = peers::pcre(pattern, alphabet);

    Row::new(
        pattern,
        Work::Bytes(text.len()),
        move || ours(black_box(text)),
        ("regex", move || of_spans(regex.find_iter(bytes).map(|found| found.range()))),
    )
    .peer(
        "dense DFA",
        dense.ok().map(|dense| move || of_spans(dense.find_iter(bytes).map(|found| found.range()))),
    )
    .peer(
        "PCRE2",
        pcre.map(|pcre| {
            move || {
                of_spans(
                    pcre.find_iter(bytes)
                        .map_while(Result::ok)
                        .map(|found| found.start()..found.end()),
                )
            }
        }),
    )
    .checked_peer("Vectorscan", vectorscan(pattern, bytes, alphabet, &ends))
    .target(1.0)
}

/// It reports every end of a match and no start, so it is right if it has all of `ends`.
fn vectorscan(
    pattern: &str,
    bytes: &'static [u8],
    alphabet: Alphabet,
    ends: &[u64],
) -> Option<impl FnMut() -> Answer + use<>> {
    let engine = Vectorscan::new(pattern, alphabet)?;
    let mut reported = std::collections::HashSet::new();
    engine.each(bytes, |span| _ = reported.insert(span.end))?;
    ends.iter().all(|end| reported.contains(end)).then_some(move || {
        let mut count = 0;
        engine.each(bytes, |_| count += 1).map(|()| count)
    })
}

pub fn rows() -> Vec<Row> {
    let [Some(english), Some(dna), Some(russian)] =
        ["en-sampled.txt", "regex-redux-100000.fasta", "ru-sampled.txt"].map(data::haystack)
    else {
        return Vec::new();
    };
    vec![
        search!("Sherlock Holmes", english, [u8], Bytes),
        search!("(?i)Sherlock Holmes", english, [u8], Bytes),
        search!(
            "Sherlock Holmes|John Watson|Irene Adler|Inspector Lestrade|Professor Moriarty",
            english,
            [u8],
            Bytes
        )
        .named("five names"),
        search!(r"\b[0-9A-Za-z_]+\b", english, [u8], Bytes),
        search!(r"\b[0-9A-Za-z_]{12,}\b", english, [u8], Bytes),
        search!("[A-Za-z]{8,13}", english, [u8], Bytes),
        search!("[a-zA-Z]+ing", english, [u8], Bytes),
        search!("[cgt]gggtaaa|tttaccc[acg]", dna, [u8], Bytes),
        search!("(?i)Шерлок Холмс", russian, str, Characters),
        search!(r"\b\w+\b", russian, str, Characters),
        search!(r"\p{L}{8,13}", russian, str, Characters),
    ]
}
