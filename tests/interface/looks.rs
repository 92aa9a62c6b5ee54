//! Look-around and atomic groups, in each form.

use core::ops::Range;
use fsa::{Cursor, Error, ErrorKind, Step, dfa};

#[test]
fn ahead_and_behind() {
    #[dfa(r"(?<=\$)[0-9]+(?![0-9%])", search)]
    fn prices(s: &str) -> impl Iterator<Item = Result<u32, Error>>;
    #[dfa(r"(?<=^\s*total:\s*)\w+(?=[^;]*;)", search)]
    fn total(s: &str) -> Option<&str>;
    #[dfa(r#"(?<!(?<!\\)\\)""#, search)]
    fn quotes(s: &str) -> impl Iterator<Item = Range<usize>>;

    assert!(prices("$12, 34, $56%, €7 $8").flatten().eq([12, 8]));
    assert_eq!(
        [" total:  größe, x;", " total: 1", "a total: 1;"].map(total),
        [Some("größe"), None, None]
    );
    assert!(quotes(r#""a\"b\\""#).eq([0..1, 7..8]));
}

#[test]
fn in_a_const_fn() {
    #[dfa(r"(?=.*[a-z])(?=.*[0-9])(?!.*password).{12,}")]
    const fn is_strong(s: &[u8]) -> bool;
    #[dfa("(?<=a)b(?=.*c)", search, engine = nfa)]
    const fn place(s: &str) -> Option<Range<usize>>;

    const STRONG: [bool; 3] =
        [is_strong(b"correct horse 7"), is_strong(b"my password is 7"), is_strong(b"short 7")];
    const PLACE: Option<Range<usize>> = place("bab-c");
    assert_eq!((STRONG, PLACE), ([true, false, false], Some(2..3)));
}

#[test]
fn an_atomic_group_gives_nothing_back() {
    #[dfa("(?>(?<first>a|ab))(?<rest>b?)c" => (first, rest))]
    fn first_choice(s: &str) -> Option<(&str, &str)>;
    #[dfa("(?>a+)ab|(?>x.*?y)z")]
    fn runs(s: &str) -> bool;

    assert_eq!(["abc", "abbc"].map(first_choice), [Some(("a", "b")), None]);
    assert_eq!(["aaab", "x-yz", "x-y-yz"].map(runs), [false, true, false]);
}

#[test]
fn what_a_token_sees_does_not_count() {
    #[dfa(lex, r"[a-z]+(?=\s*\()" => 'f', "[a-z]+!?" => 'n', r"(?<=\)\s*)-" => 'm', "[-()]" => 'p', r"\s" => continue)]
    fn kinds(s: &str) -> impl Iterator<Item = Result<char, Error>>;
    #[dfa(lex, "(?<name>[a-z]+)(?=.*;)(?<mark>!?)" => (name, mark), "[ ;]" => continue)]
    fn marked<'a>(input: &mut Cursor<'a>) -> Option<Result<(&'a str, &'a str), Error>>;

    assert_eq!(String::from_iter(kinds("sin (-x) - y!(").flatten()), "fppnpmnp");
    let input = &mut Cursor::new("go! on; off");
    assert_eq!([marked(input), marked(input)], [Some(Ok(("go", "!"))), Some(Ok(("on", "")))]);
    assert_eq!(marked(input).unwrap().unwrap_err().span(), 8..9);
}

#[test]
fn a_cursor_sees_behind_itself_and_waits_for_what_is_ahead() {
    #[dfa(prefix, "(?<=id=)[0-9](?=[0-9]*;)")]
    fn digit(input: &mut Cursor<'_>) -> Result<u8, Error>;
    let after_three = |mut input: Cursor<'_>| {
        input.take(3).and_then(|_| digit(&mut input)).map_err(|error| error.kind())
    };

    assert_eq!(after_three(Cursor::new("id=42;")), Ok(4));
    assert_eq!(after_three(Cursor::new("no=42;")), Err(ErrorKind::UnexpectedInput));
    assert_eq!(after_three(Cursor::partial("id=42")), Err(ErrorKind::Incomplete));
}

#[test]
fn replacing_splitting_and_sets() {
    #[dfa(replace, "(?<=[0-9])(?=(?:[0-9]{3})+(?![0-9]))" => ",")]
    fn grouped(s: &str) -> String;
    #[dfa(split, r#",(?=(?:[^"]*"[^"]*")*[^"]*$)"#)]
    fn fields(s: &str) -> impl Iterator<Item = &str>;
    #[dfa(each, search, "a(?=b)" => 1, "(?<=a)c" => 2, "(?<!a)b" => 3)]
    fn rules(s: &str) -> impl Iterator<Item = u8>;

    assert_eq!(grouped("1234567 or 123"), "1,234,567 or 123");
    assert!(fields(r#"a,"b,c",d"#).eq(["a", r#""b,c""#, "d"]));
    assert!(rules("ab").eq([1]) && rules("acb").eq([2, 3]));
}

#[test]
fn operators_assertions_and_trailing_context() {
    #[dfa(search, "(?<=#)[a-z]+" - "no(?=!)|n")]
    fn tag(s: &str) -> Option<&str>;
    #[dfa(search, "a".followed_by("b+c") + "b")]
    fn inside(s: &str) -> bool;
    #[dfa(search, "(?<=a)b".reverse())]
    fn reversed(s: &str) -> Option<Range<usize>>;

    assert_eq!(["yes #no!", "yes #no?"].map(tag), [None, Some("no")]);
    assert_eq!(["abbc", "abb"].map(inside), [true, false]);
    assert_eq!(reversed("abba"), Some(2..3));
    fsa::assert_equivalent!("(?=.*a)(?!.*b).*", ".*a.*" - ".*b.*");
    fsa::assert_equivalent!("(?>a*)(?<=aa)[ab]", "aa+b");
    fsa::assert_disjoint!("a++a", "a*", syntax = pcre);
}

#[test]
fn a_transducer_reads_its_input() {
    #[dfa("(?<=c)ie(?=v)".to("ei").everywhere())]
    fn spelled(s: &str) -> String;

    assert_eq!(spelled("recieve, believe, ancient"), "receive, believe, ancient");
}

#[test]
fn streams() {
    #[dfa(search, "(?<=ab+)c")]
    struct Ends;
    #[dfa(search, output = (u8, &[u8]), "(?<=(?:^|;)#?)(?<n>[0-9]{1,2})(?!0)(?<unit>[a-z0]);" => (n, unit))]
    struct Values;
    #[dfa(frames, resync_after = "\n", output = &[u8], "(?!ERR)(?<word>[A-Z]{3})(?<!X)\n" => word)]
    struct Words;
    #[dfa(buffer = 8, output = &[u8], "(?<head>.*)(?=.*z)y.*" => head)]
    struct Whole;

    assert_eq!(Ends::new().feed(b"ac bc abbbc"), (11, Step::Match(())));
    let (mut values, mut found) = (Values::new(), Vec::new());
    for byte in b"1a;22b;x3c;#4d;noise, and more;55e;" {
        if let Step::Match(Ok((number, unit))) = values.push(*byte) {
            found.push((number, unit[0]));
        }
    }
    assert_eq!(found, [(1, b'a'), (22, b'b'), (4, b'd'), (55, b'e')]);
    assert_eq!(Words::new().feed(b"ERR\nBOX\nYES\n"), (12, Step::Match(Ok(&b"YES"[..]))));
    assert_eq!(Whole::new().feed(b"aybzy").1, Step::Match(Ok(&b"a"[..])));
}

#[test]
fn what_only_looks_like_an_opening_keeps_its_meaning() {
    #[dfa(
        r"\(?=[(?<!]+[(?!-#](?x) # (?> [
           (?=z)z"
    )]
    fn plain(s: &str) -> bool;

    assert_eq!(["(=<\"z", "=!?z", "=:?z", "=i?z"].map(plain), [true, true, false, false]);
}
