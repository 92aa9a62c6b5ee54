//! `syntax = pcre`. The answers are those of PCRE2 10.42, where it has any.

use fsa::dfa;

/// The pattern's first match in each text.
macro_rules! first {
    ($pattern:literal, $($text:literal => $found:expr),*) => {{
        #[dfa(search, $pattern, syntax = pcre)]
        fn first(s: &str) -> Option<&str>;
        $(assert_eq!(first($text), $found, "{} on {:?}", $pattern, $text);)*
    }};
}

#[test]
fn read_otherwise_by_regex() {
    first!("a++a|b{1,3}+b|c?+c", "aaa" => None, "bbb" => None, "bbbb" => Some("bbbb"), "c" => None);
    first!(r"\<a\>", "a <a>" => Some("<a>"));
    first!("a$", "a\n" => Some("a"), "a\n\n" => None);
    first!("(?m)^$", "a\n" => None, "a\n\nb" => Some(""));
    first!("[[a&&b~~]+|[+--]+", "[&~ab" => Some("[&~ab"), "x,-" => Some(",-"));
    first!("(?U)a++|b+", "aa" => Some("aa"), "bb" => Some("b"));
}

#[test]
fn refused_by_regex() {
    first!("{a}|x{,2}|y{2", "{a}" => Some("{a}"), "xx{,2}" => Some("x{,2}"), "y{2" => Some("y{2"));
    first!(r"\Q1+[\E+\Z", "1+[[\n" => Some("1+[["));
    first!(r"\h\R\e\cA\101\0[\b]\N", "\u{A0}\r\n\x1B\x01A\0\x08z" => Some("\u{A0}\r\n\x1B\x01A\0\x08z"));
    first!(r"\R\n", "\r\n" => None);
    first!("(?x) a (?#one) + [ #] # two\n (?-x: b)", "aa# b" => Some("aa# b"), "a  b" => Some("a  b"));
    first!(r"[]a][^]a]\p{^L}\v", "]b1\u{2028}" => Some("]b1\u{2028}"));
}

#[test]
fn refused_by_pcre2_too() {
    first!(r"[\w-.]+", "a-b.c," => Some("a-b.c"));
    first!(r"\u00E9\uD83D\uDE00\_\i", "é😀_i" => Some("é😀_i"));
    first!(r"(?<=a\s*)b", "a  b" => Some("b"));
}

#[test]
fn groups() {
    #[dfa(syntax = pcre, "(?'n'[0-9])x|y(?P<n>[0-9])" => n)]
    fn either(s: &str) -> Option<u8>;
    #[dfa("(?n)(a)(?<one>.)(?>(b))(?<two>.)", syntax = pcre)]
    fn named_only(s: &str) -> Option<(char, char)>;
    #[dfa(r"\xFF\377.", syntax = pcre)]
    fn bytes(s: &[u8]) -> bool;

    assert_eq!(["1x", "y2"].map(either), [Some(1), Some(2)]);
    assert_eq!(named_only("a1b2"), Some(('1', '2')));
    assert!(bytes(b"\xFF\xFF\x80"));
}

#[test]
fn a_search_resumes_where_the_last_match_ended() {
    #[dfa(r"\G[0-9],?|\G(?i)x", search, syntax = pcre)]
    fn items(s: &str) -> impl Iterator<Item = &str>;
    #[dfa(r"\G(?<n>[0-9]),?" => n, search, syntax = pcre)]
    fn item(input: &mut fsa::Cursor<'_>) -> Option<u8>;

    assert!(items("1,2X 3").eq(["1,", "2", "X"]));
    let input = &mut fsa::Cursor::new("1,2 3");
    assert_eq!([item(input), item(input), item(input)], [Some(1), Some(2), None]);
    first!(r"b|(?!\G)a", "aa" => Some("a"), "a" => None);
}

fsa::pattern!(CONSONANT = "[a-z&&[^aeiou]]");

#[test]
fn on_a_type_and_beside_a_shared_piece() {
    #[dfa(syntax = pcre)]
    #[derive(Debug, PartialEq)]
    enum Place {
        #[dfa(r"{(\d++)}$")]
        Numbered(u8),
    }
    #[dfa(CONSONANT!() + "{}", syntax = pcre)]
    fn keeps_its_meaning(s: &str) -> bool;

    assert_eq!("{7}".parse(), Ok(Place::Numbered(7)));
    assert_eq!(["b{}", "a{}"].map(keeps_its_meaning), [true, false]);
}
