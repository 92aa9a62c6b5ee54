//! Expressions with `to` in them.

use fsa::{Error, ErrorKind, dfa};
use std::borrow::Cow;
use std::fmt::Display;

fsa::pattern!(STUFF = (b"\xC0".to(b"\xDB\xDC") | b"\xDB".to(b"\xDB\xDD")).everywhere());
fsa::pattern!(HTML = ("&".to("&amp;") | "<".to("&lt;") | "é".to("&eacute;")).everywhere());

fsa::assert_disjoint!(STUFF!().range(), br"(?s).*\xC0.*", bytes);
fsa::assert_equivalent!(STUFF!().then(STUFF!().inverse()), "(?s).*", bytes);
fsa::assert_equivalent!(HTML!().then(HTML!().inverse()), "(?s).*");
fsa::assert_equivalent!(("a" + "".to("a").repeat(0..)).range(), "a+");
fsa::assert_equivalent!(("a" + "".to("a").repeat(0..)).domain(), "a");
fsa::assert_equivalent!("a".to("x") + "b".to(""), "a".to("") + "b".to("x"));

#[test]
fn copies_of_one_symbol_are_equal() {
    #[dfa("a" + "a".to("") | "a".to("") + "a")]
    fn once(s: &str) -> Option<String>;
    #[dfa(("[a-z]{6}" + "xyz").to("#").everywhere())]
    fn long(s: &str) -> String;

    assert_eq!((once("aa"), long("zyabcdefghixyz!")), (Some("a".into()), "zyabc#!".into()));
}

#[test]
fn slip_both_ways() {
    #[dfa(STUFF!())]
    fn stuff<'o>(s: &[u8], out: &'o mut [u8]) -> Result<&'o [u8], Error>;
    #[dfa(STUFF!().inverse())]
    struct Unstuff;

    assert_eq!(stuff(b"a\xC0\xDB", &mut [0; 5]), Ok(&b"a\xDB\xDC\xDB\xDD"[..]));
    assert_eq!(stuff(b"a\xC0\xDB", &mut [0; 4]).unwrap_err().kind(), ErrorKind::Full);
    let mut unstuff = Unstuff::new();
    let outputs = b"a\xDB\xDC\xDBxy".map(|byte| unstuff.push(byte).map(<[u8]>::to_vec));
    assert_eq!(
        outputs,
        [Some(vec![b'a']), Some(vec![]), Some(vec![0xC0]), Some(vec![]), None, None]
    );
    assert_eq!(unstuff.finish(), None);
    assert_eq!(unstuff.push(b'b'), Some(&b"b"[..]));
    assert_eq!(unstuff.finish(), Some(&[][..]));
    assert_eq!(size_of::<Unstuff>(), 2);
}

#[test]
fn every_form_of_output() {
    #[dfa(HTML!())]
    fn cow(s: &str) -> Cow<'_, str>;
    #[dfa(HTML!(), optimize = size)]
    fn shown(s: &str) -> impl Display;
    #[dfa(HTML!().inverse())]
    fn owned(s: &str) -> Result<String, Error>;
    #[dfa(HTML!().inverse())]
    fn maybe_shown(s: &str) -> Option<impl Display>;
    #[dfa(HTML!())]
    fn buffered<'o>(s: &str, out: &'o mut [u8]) -> Option<&'o str>;

    let (plain, escaped) = ("€<é𝄞&".repeat(300), "€&lt;&eacute;𝄞&amp;".repeat(300));
    assert!(cow(&plain) == escaped && shown(&plain).to_string() == escaped);
    assert!(matches!(cow("plain €"), Cow::Borrowed("plain €")));
    assert_eq!(
        (owned(&escaped), maybe_shown(&escaped).map(|text| text.to_string())),
        (Ok(plain.clone()), Some(plain))
    );
    assert_eq!(["aé", "&lt"].map(|text| owned(text).unwrap_err().span()), [1..3, 3..3]);
    assert!(maybe_shown("<").is_none());
    assert_eq!((buffered("€<", &mut [0; 7]), buffered("€<", &mut [0; 6])), (Some("€&lt;"), None));
}

#[test]
fn copied_symbols_wait_and_assertions_see_the_text() {
    #[dfa((r"\p{Greek}[0-9]{2}!".to("#") | r"\bcat\b".to("dog")).everywhere())]
    fn rewrite(s: &str) -> String;
    #[dfa("[a-z]{2}!".to("#").everywhere())]
    struct Delayed;
    #[dfa(nfa! { start: out; accept: out; out -> out on "[^']"; out -> within on "'".to("«"); within -> within on "[^']"; within -> out on "'".to("»"); })]
    fn quotes(s: &str) -> Option<String>;

    assert_eq!(rewrite("λ12 ω34! cat écat cats cat"), "λ12 # dog écat cats dog");
    let mut stream = Delayed::new();
    assert_eq!(b"abc!de".map(|byte| stream.push(byte).unwrap().to_vec()).concat(), b"a#");
    assert_eq!(stream.finish(), Some(&b"de"[..]));
    assert_eq!(["a 'b'", "'"].map(quotes), [Some("a «b»".into()), None]);
}

#[test]
fn a_projection_is_a_pattern() {
    #[dfa(search, (entity @ ("<".to("&lt;") | ">".to("&gt;")).range()) + "[a-z]".to("").domain() => entity)]
    fn entities(s: &str) -> impl Iterator<Item = &str>;
    #[dfa(STUFF!().range() & ".{2}")]
    const fn is_stuffed_pair(s: &[u8]) -> bool;

    assert!(entities("&lt;a&gt").eq(["&lt;"]));
    assert!(is_stuffed_pair(b"\xDB\xDC") && !is_stuffed_pair(b"\xDBa"));
}
