//! Kinds of fault that matchers are prone to, each with every engine.

use core::ops::Range;
use fsa::dfa;

/// Checks `fn(&str) -> $returned`, with its result passed through `$finish`.
macro_rules! check {
    ([$($attribute:tt)*] -> $returned:ty, $finish:expr, $input:expr, $expected:expr) => {{
        #[dfa($($attribute)*, optimize = speed)]
        fn fast(s: &str) -> $returned;
        #[dfa($($attribute)*, optimize = size)]
        fn small(s: &str) -> $returned;
        #[dfa($($attribute)*, engine = nfa)]
        fn by_nfa(s: &str) -> $returned;
        assert_eq!($finish(fast($input)), $expected);
        assert_eq!($finish(small($input)), $expected);
        assert_eq!($finish(by_nfa($input)), $expected);
    }};
}

macro_rules! whole {
    ($pattern:literal, $input:expr) => {
        check!([$pattern] -> Result<(), fsa::Error>, Result::ok, $input, Some(()))
    };
}

macro_rules! search {
    ($pattern:literal, $input:expr, $spans:expr) => {
        check!([$pattern, search] -> impl Iterator<Item = Range<usize>>, bounds, $input, $spans)
    };
}

macro_rules! lex {
    ($($pattern:literal)*, $input:expr, $tokens:expr) => {
        check!([lex $(, text @ $pattern => text)*] -> impl Iterator<Item = Result<&str, fsa::Error>>, texts, $input, $tokens)
    };
}

fn bounds(spans: impl Iterator<Item = Range<usize>>) -> Vec<(usize, usize)> {
    spans.map(|span| (span.start, span.end)).collect()
}

fn texts<'a>(tokens: impl Iterator<Item = Result<&'a str, fsa::Error>>) -> Vec<&'a str> {
    tokens.map(Result::unwrap).collect()
}

#[test]
fn loops_that_overlap_what_follows() {
    whole!("[0-9][0-9]*[0-9]", "123");
    whole!("x(x*x)?", "xx");
    whole!("(?:k|kg)?", "kg");
    whole!("(z|)+", "zz");
    whole!("[gt]{0,14}g[gt]{0,14}", "tgt");
}

#[test]
fn a_counted_unicode_class_stays_small() {
    check!([r"\pL{1,10}", max_bytes = 8000] -> bool, Some, "naïve", Some(true));
    check!([r"[\w-]{1,32}", max_bytes = 12_000] -> bool, Some, "naïve-1", Some(true));
    check!([r"\p{XID_Start}\p{XID_Continue}*", max_bytes = 12_000] -> bool, Some, "1a", Some(false));
}

#[test]
fn shortcuts_that_lose_the_leftmost_match() {
    search!(".xyy|y", "qxyy", [(0, 4)]);
    search!(r"(?:\d+-)?\d{1,2}-\d\d", "555-44-33", [(0, 9)]);
}

#[test]
fn empty_matches() {
    search!(r"\b", "on (off)", [(0, 0), (2, 2), (4, 4), (7, 7)]);
    search!("p|(pq)?", "ppq", [(0, 1), (1, 2), (3, 3)]);
    search!(r"(?:b|\b{start-half}){1,3}", "abc\r\r", [(0, 0), (1, 2), (4, 4), (5, 5)]);
}

#[test]
fn the_way_back_to_a_shorter_token() {
    lex!("x" "y" "[xy]*z", "xyx", ["x", "y", "x"]);
    lex!("-" "-->" "[a-z]", "--a", ["-", "-", "a"]);
    lex!("(?s).", "ß€", ["ß", "€"]);
}

#[test]
fn a_prefilter_that_stops_inside_a_character_loses_no_match() {
    #[dfa(r"(?u)\pL{8,13}", search)]
    fn word(s: &[u8]) -> Option<Range<usize>>;

    assert_eq!(word(&[b"\xAC", "жабавболоте".as_bytes()].concat()), Some(1..23));
}
