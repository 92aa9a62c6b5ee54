//! Patterns whose DFA would be exponential.

use core::ops::Range;
use fsa::{Step, dfa};

#[test]
fn a_symbol_a_thousand_from_the_end() {
    #[dfa("[01]*1[01]{1000}", max_bytes = 32_000)]
    const fn whole(s: &[u8]) -> bool;
    #[dfa("[01]*1[01]{1000}", search, max_bytes = 32_000)]
    fn span(s: &[u8]) -> Option<Range<usize>>;
    #[dfa("(?<head>[01]*)1[01]{1000}" => head, search, max_bytes = 32_000)]
    fn head(s: &str) -> Option<&str>;
    #[dfa("[01]*1[01]{1000}", max_bytes = 32_000)]
    struct Stream;

    let input = format!("0101{}", "0".repeat(1000));
    assert!(whole(input.as_bytes()) && !whole(&input.as_bytes()[..1003]));
    assert_eq!(span(format!("x{input}0").as_bytes()), Some(1..1005));
    assert_eq!(head(&input), Some("010"));
    assert_eq!(Stream::new().feed(input.as_bytes()), (1004, Step::Match(())));
}

#[test]
fn a_counted_gap() {
    #[dfa("(?i)secret.{0,100}[0-9a-f]{40}", search, max_bytes = 32_000)]
    fn leaks(s: &str) -> bool;
    #[dfa("(?i)secret.{0,100}(?<key>[0-9a-f]{40})" => key, search, max_bytes = 32_000)]
    fn key(s: &str) -> Option<Range<usize>>;

    let oracle = regex::Regex::new("(?i)secret.{0,100}([0-9a-f]{40})").unwrap();
    for (gap, digits) in [(0, 39), (0, 40), (100, 40), (101, 40), (50, 120)] {
        let text = format!("a Secret secret{}{}", "é".repeat(gap), "f".repeat(digits));
        assert_eq!(leaks(&text), oracle.is_match(&text));
        assert_eq!(key(&text), oracle.captures(&text).map(|groups| groups.get(1).unwrap().range()));
    }
}
