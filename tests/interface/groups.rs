//! Groups by position, parts of expressions, `_`, and the conversions that came with them.

use fsa::{Be, Error, Le, Spanned, dfa};
use std::borrow::Cow;

#[test]
fn a_tuple_takes_the_groups_in_order() {
    #[dfa(r"(\d+)-(?<month>\d+)(?:-(\d+))?")]
    fn date(s: &str) -> Option<(u16, u8, Option<u8>)>;
    #[dfa(search, let word = "([a-z]+)", word + "=" + (word | "([0-9])"))]
    fn pairs(s: &str) -> impl Iterator<Item = Spanned<(&str, Option<&str>, Option<&str>)>>;

    assert_eq!(
        ["1-2-3", "1-2", "1-300"].map(date),
        [Some((1, 2, Some(3))), Some((1, 2, None)), None]
    );
    let found = pairs("a=b c=1").map(|pair| (pair.value, pair.span));
    assert!(found.eq([(("a", Some("b"), None), 0..3), (("c", None, Some("1")), 4..7)]));
}

#[test]
fn positions_and_parts_have_names() {
    #[dfa(
        let digits = "[0-9]+",
        (low, _, high) @ r"([0-9]+)(\.\.=?)([0-9]+)" => (low, high),
        all @ (.., last) @ "(a)(b)([0-9])" => (all.len() as u8, last),
        (n @ digits) + "px" => (n, n),
        (_, inner) @ "<" + (outer @ "([0-9])[0-9]") => (outer, inner),
    )]
    fn range(s: &str) -> Option<(u8, u8)>;

    assert_eq!(
        ["1..=2", "ab7", "9px", "<42"].map(range),
        [(1, 2), (3, 7), (9, 9), (42, 4)].map(Some)
    );
}

#[test]
fn the_last_arm_is_for_no_match() {
    #[dfa("one" => 1, "#(?<n>[0-9]+)(?<m>[0-9])" => { let m: u8 = m; u8::max(n, m) }, _ => n)]
    fn level(s: &str, n: u8) -> u8;
    #[dfa("yes" => true, _ => false)]
    const fn agrees(s: &[u8]) -> bool;
    #[dfa(n @ "[0-9]+" => n, other @ _ => other.len() as u8)]
    fn number(s: &str) -> Result<u8, Error>;
    #[dfa(lex, "a" => 'A', " " => continue, other @ _ => other.chars().next().unwrap())]
    fn letters(s: &str) -> impl Iterator<Item = char>;

    assert_eq!(["one", "#73", "#9999", "#", ""].map(|text| level(text, 5)), [1, 7, 5, 5, 5]);
    const { assert!(agrees(b"yes") && !agrees(b"no")) };
    assert_eq!((number("7"), number("abc"), number("300").is_err()), (Ok(7), Ok(3), true));
    assert!(letters("a é").eq(['A', 'é']));
}

#[test]
fn owned_and_binary_values() {
    #[dfa("(.+),(.+),(.+),(.+)")]
    #[allow(clippy::type_complexity, reason = "a macro cannot see through an alias")]
    fn owned(s: &str) -> Option<(String, Vec<u8>, Cow<'_, str>, Spanned<u8>)>;
    #[dfa("(?s)(.{1,3}),(..)(....)")]
    fn binary(s: &[u8]) -> Option<([u8; 2], Be<i16>, Le<f32>)>;

    let spanned = Spanned { value: 7, span: 6..7 };
    assert_eq!(owned("a,b,c,7"), Some(("a".into(), b"b".into(), "c".into(), spanned)));
    assert_eq!(binary(b"ab,\xFF\xFE\0\0\x80\x3F"), Some((*b"ab", Be(-2), Le(1.0))));
    assert_eq!(binary(b"abc,\xFF\xFE\0\0\x80\x3F"), None);
}

#[test]
fn a_piece_in_either_case() {
    #[dfa(let word = "ask", word.ignore_case() + "-" + (word + literal("é.")).ignore_ascii_case() + word)]
    fn mixed(s: &str) -> bool;
    #[dfa(("[^a]" + literal("b")).ignore_case())]
    fn negated(s: &[u8]) -> bool;

    assert!(mixed("AſK-AsKé.ask") && negated(b"xB") && !negated(b"Ab"));
    assert!(
        !mixed("ask-aſké.ask")
            && !mixed("ask-askÉ.ask")
            && !mixed("ask-aské.ASK")
            && !mixed("ask-askéxask")
    );
}
