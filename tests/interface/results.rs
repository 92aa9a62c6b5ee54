//! Modes and return types.

use core::ops::Range;
use fsa::{Error, ErrorKind, Spanned, dfa};

#[test]
fn an_error_is_at_the_first_hopeless_byte() {
    #[dfa("[a-zé]+=[0-9]+")]
    fn text(s: &str) -> Result<(), Error>;
    #[dfa("[a-z]+=[0-9]+", optimize = size)]
    fn bytes(s: &[u8]) -> Result<(), Error>;
    let place = |result: Result<(), Error>| result.map_err(|error| (error.kind(), error.span()));

    assert_eq!(text("é=1"), Ok(()));
    assert_eq!(place(text("éè=1")), Err((ErrorKind::UnexpectedInput, 2..4)));
    assert_eq!(place(text("a=")), Err((ErrorKind::UnexpectedEnd, 2..2)));
    assert_eq!(place(bytes(b"a=1x2")), Err((ErrorKind::UnexpectedInput, 3..4)));
    assert_eq!(place(bytes(b"")), Err((ErrorKind::UnexpectedEnd, 0..0)));
    assert_eq!(text(&("a".repeat(5000) + "!")).unwrap_err().offset(), 5000);
    assert_eq!(bytes(b"=").unwrap_err().to_string(), "unexpected input at byte 0");
}

#[test]
fn any_error_type_that_takes_ours() {
    #[dfa("[0-9]+")]
    fn number(s: &str) -> Result<u8, Box<dyn core::error::Error>>;

    assert_eq!(number("7").unwrap(), 7);
    assert_eq!(number("700").unwrap_err().to_string(), "cannot convert the text at bytes 0..3");
}

#[test]
fn bytes_are_ascii_unless_told_otherwise() {
    #[dfa(r"\w\xFF.(?u:\w)")]
    fn bytes(s: &[u8]) -> bool;
    #[dfa(b"\xFE+")]
    fn byte_string(s: &[u8]) -> bool;

    assert!(bytes(b"a\xFF\x80\xC3\xA9"));
    assert!(!bytes(b"\xC3\xA9\xFF\x80a"));
    assert!(byte_string(b"\xFE\xFE"));
}

#[test]
fn prefixes_and_searches() {
    #[dfa("a|ab", prefix)]
    fn first(s: &str) -> Option<&str>;
    #[dfa("a|ab", prefix, longest)]
    fn longest(s: &str) -> Option<&[u8]>;
    #[dfa(search, "[0-9]+")]
    fn number(s: &str) -> Option<Spanned<u32>>;
    #[dfa("[0-9]+", search)]
    fn spans(s: &[u8]) -> impl Iterator<Item = Range<usize>>;

    assert_eq!((first("abc"), first("cab")), (Some("a"), None));
    assert_eq!(longest("abc"), Some(&b"ab"[..]));
    assert_eq!(number("é 42 7"), Some(Spanned { value: 42, span: 3..5 }));
    let mut found = spans(b"1 23");
    assert_eq!(Vec::from_iter(&mut found), [0..1, 2..4]);
    assert_eq!((found.next(), found.next()), (None, None));
}

#[test]
fn an_empty_match_never_splits_a_character() {
    #[dfa("", search)]
    fn gaps(s: &str) -> impl Iterator<Item = Range<usize>>;

    assert_eq!(Vec::from_iter(gaps("é€")), [0..0, 2..2, 5..5]);
}

#[test]
fn in_constants() {
    #[dfa(r"\w+")]
    const fn word(s: &str) -> bool;
    #[dfa("a+b")]
    const fn check(s: &[u8]) -> Result<(), Error>;
    #[dfa("[0-9]+", search)]
    const fn span(s: &str) -> Option<Range<usize>>;
    #[dfa("on" => true, "off" => false, engine = nfa)]
    const fn switch(s: &str) -> Option<bool>;

    assert_eq!(const { [word("naïve"), word("a b")] }, [true, false]);
    assert_eq!(const { check(b"aac") }.unwrap_err().offset(), 2);
    assert_eq!(const { span("ab 123") }, Some(3..6));
    assert_eq!(const { switch("off") }, Some(false));
}
