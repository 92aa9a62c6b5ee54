//! Large counts, on inputs that took a release many seconds. The benchmarks' section `growth` times them.

use fsa::dfa;

const LENGTH: usize = 100_000;

#[test]
fn an_open_count_in_an_iteration() {
    #[dfa(search, r"\w{200,}x|\w")]
    fn pieces(s: &str) -> impl Iterator<Item = &str>;

    let text = "a".repeat(LENGTH);
    assert_eq!(pieces(&text).count(), LENGTH);
    assert!(pieces(&format!("{text} {text}x")).skip(LENGTH).map(str::len).eq([LENGTH + 1]));
}

#[test]
fn an_open_count_before_a_context() {
    #[dfa(search, "[a-z]{100,}".followed_by("!"))]
    fn shouts(s: &str) -> bool;

    let text = "a".repeat(LENGTH);
    assert!(!shouts(&format!("{text} !")) && shouts(&format!("{text} {text}!")));
}

#[test]
fn an_open_count_in_a_lexer() {
    #[dfa(lex, "[A-Za-z0-9+/]{64,}=" => true, "(?s)." => false)]
    fn is_key(s: &[u8]) -> impl Iterator<Item = bool>;

    let text = format!("{} {}=", "a".repeat(LENGTH), "a".repeat(64));
    assert_eq!(is_key(text.as_bytes()).position(|is_key| is_key), Some(LENGTH + 1));
}

#[test]
fn counted_gaps_in_an_iteration() {
    #[dfa(search, "a.{0,100}b.*c.{20}d|b")]
    fn pieces(s: &str) -> impl Iterator<Item = &str>;

    assert_eq!(pieces(&"ab".repeat(LENGTH / 20)).count(), LENGTH / 20);
}
