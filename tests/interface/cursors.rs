//! Functions that match at a cursor.

use fsa::{Be, Cursor, Error, ErrorKind, Le, Spanned, dfa};
use std::iter::from_fn;

#[derive(Debug, PartialEq)]
enum Token<'a> {
    Number(u32),
    Name(&'a str),
    Text(&'a str),
}

#[derive(Debug, PartialEq)]
enum Fault {
    Lexical(ErrorKind),
    Unclosed,
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Lexical(error.kind())
    }
}

#[dfa(search, r"/\*" => 1, r"\*/" => -1)]
fn delimiter(input: &mut Cursor<'_>) -> Option<i32>;

fn skip_comment(input: &mut Cursor<'_>) -> Result<(), Fault> {
    let mut depth = 1;
    while depth > 0 {
        depth += delimiter(input).ok_or(Fault::Unclosed)?;
    }
    Ok(())
}

#[dfa(lex,
    "\n" => { *line += 1; continue },
    "[ \t]+" => continue,
    r"/\*" => { skip_comment(input)?; continue },
    "(?<length>[0-9]+):" => Token::Text(input.take(length)?),
    n @ "[0-9]+" => Token::Number(n),
    name @ r"\p{L}+" => Token::Name(name),
)]
fn token<'a>(input: &mut Cursor<'a>, line: &mut u32) -> Option<Result<Token<'a>, Fault>>;

#[test]
fn arms_see_the_cursor_and_further_parameters() {
    let (mut input, mut line) = (Cursor::new("1 /* a /* b */ */\n2:é €x /*"), 1);
    let mut next = || (token(&mut input, &mut line), input.span());
    assert_eq!(next(), (Some(Ok(Token::Number(1))), 0..1));
    assert_eq!(next(), (Some(Ok(Token::Text("é"))), 18..22));
    assert_eq!(next(), (Some(Err(Fault::Lexical(ErrorKind::UnexpectedInput))), 23..26));
    assert_eq!(next(), (Some(Ok(Token::Name("x"))), 26..27));
    assert_eq!(next(), (Some(Err(Fault::Unclosed)), 28..30));
    assert_eq!((next().0, next().0, line), (None, None, 2));
}

#[test]
fn every_cut_gives_the_same_tokens() {
    let text = "12 ab/* x /**/ */3:a b\né 7";
    let all = |input: &mut Cursor<'static>| {
        let tokens = from_fn(|| token(input, &mut 0));
        Vec::from_iter(
            tokens.take_while(|token| *token != Err(Fault::Lexical(ErrorKind::Incomplete))),
        )
    };
    let expected = all(&mut Cursor::new(text));
    assert_eq!(expected.len(), 5);
    for cut in (0..=text.len()).filter(|&cut| text.is_char_boundary(cut)) {
        let mut head = Cursor::partial(&text[..cut]);
        let mut tokens = all(&mut head);
        tokens.extend(all(&mut Cursor::new(&text[head.offset()..])));
        assert_eq!(tokens, expected, "cut at {cut}");
    }
}

#[test]
fn take_neither_passes_the_end_nor_splits_a_character() {
    let mut input = Cursor::new("aé");
    let kinds = [2, 4, usize::MAX].map(|count| input.take(count).unwrap_err().kind());
    assert_eq!(
        kinds,
        [ErrorKind::UnexpectedInput, ErrorKind::UnexpectedEnd, ErrorKind::UnexpectedEnd]
    );
    assert_eq!((input.take(1), input.take(2), input.take(0)), (Ok("a"), Ok("é"), Ok("")));
    assert_eq!(
        (input.slice(), input.source(), input.remainder(), input.offset()),
        ("aé", "aé", "", 3)
    );
}

#[test]
fn a_binary_frame_waits_for_its_payload() {
    #[dfa(prefix, br"(?s)\xB5(?<id>..)(?<length>..)" => {
        let (Be(id), Le::<u16>(length)) = (id, length);
        (id, input.take(length.into())?)
    })]
    fn frame<'a>(input: &mut Cursor<'a, [u8]>) -> Result<Spanned<(u16, &'a [u8])>, Error>;

    let wire = &b"\xB5\x01\x02\x03\0abc\xB5"[..];
    for cut in 0..8 {
        let mut input = Cursor::partial(&wire[..cut]);
        assert_eq!(
            (frame(&mut input).unwrap_err().kind(), input.offset()),
            (ErrorKind::Incomplete, 0)
        );
    }
    let mut input = Cursor::partial(wire);
    assert_eq!(frame(&mut input), Ok(Spanned { value: (0x102, &b"abc"[..]), span: 0..8 }));
    assert_eq!((frame(&mut input).unwrap_err().kind(), input.offset()), (ErrorKind::Incomplete, 8));
}

#[test]
fn a_miss_leaves_the_cursor_and_assertions_look_behind_it() {
    #[dfa(prefix, "[a-z]")]
    fn letter(input: &mut Cursor) -> bool;
    #[dfa(prefix, r"\b[a-z]+")]
    fn word<'a>(input: &mut Cursor<'a>) -> Option<&'a str>;
    #[dfa(search, "(?m)^[0-9]+")]
    fn numbered(input: &mut Cursor) -> Result<u8, Error>;

    let mut input = Cursor::new("ab1\n2 3");
    assert_eq!(word(&mut input.clone()), Some("ab"));
    assert!(letter(&mut input));
    assert_eq!((word(&mut input), input.span()), (None, 0..1));
    assert_eq!((numbered(&mut input), input.span()), (Ok(2), 4..5));
    assert_eq!((numbered(&mut input).is_err(), input.offset()), (true, 5));
    assert!(!letter(&mut Cursor::partial("")) && word(&mut Cursor::partial("ab")).is_none());
}

#[test]
fn empty_matches_end_their_loops() {
    #[dfa(search, "a*")]
    fn run(input: &mut Cursor) -> Option<std::ops::Range<usize>>;
    #[dfa(prefix, "x" => 1, " *" => continue)]
    fn after_blanks(input: &mut Cursor) -> Option<u8>;

    let mut input = Cursor::new("éaa");
    assert!(from_fn(|| run(&mut input)).eq([0..0, 2..4]));
    assert_eq!(
        ["  x", "  y", ""].map(|text| after_blanks(&mut Cursor::new(text))),
        [Some(1), None, None]
    );
}

#[test]
fn methods_and_generics() {
    struct Interner(Vec<String>);

    impl Interner {
        #[dfa(lex, " +" => continue, name @ "[a-z]+" => { self.0.push(name.to_owned()); make(self.0.len()) }, _ => make(0))]
        fn next<T>(&mut self, input: &mut Cursor<'_>, make: impl Fn(usize) -> T) -> Option<T>;
    }
    #[dfa(search, n @ "[0-9]" => scale(n))]
    fn scaled<T>(
        text: &str,
        mut scale: impl FnMut(u8) -> T,
    ) -> impl Iterator<Item = Result<T, Error>>;

    let (mut names, mut input) = (Interner(Vec::new()), Cursor::new("a ? b"));
    assert!(from_fn(|| names.next(&mut input, |id| id * 10)).eq([10, 0, 20]));
    assert!(scaled("1 2", |n| n * 2).flatten().eq([2, 4]));
}

#[test]
fn constant_arms_keep_their_coercions() {
    #[dfa(lex, "a" => b"1", "b" => b"22", "c" => b"333", "d" => b"", " " => continue)]
    fn bytes(s: &str) -> impl Iterator<Item = Result<&'static [u8], Error>>;
    #[dfa(lex, "<" => u8::min, ">" => u8::max, "p" => u8::wrapping_add, "m" => u8::wrapping_sub)]
    fn operator(input: &mut Cursor<'_>) -> Option<Result<Operator, Error>>;
    type Operator = fn(u8, u8) -> u8;

    assert!(bytes("b da").flatten().map(<[u8]>::len).eq([2, 0, 1]));
    assert_eq!(operator(&mut Cursor::new("p")).map(|found| found.unwrap()(2, 3)), Some(5));
}

#[test]
fn trailing_context_is_not_consumed_and_does_not_count() {
    #[dfa(lex, r"[0-9]+\.".not_followed_by(r"\.") => 'f', "[0-9]+" => 'i', r"\.\." => 'r', "a".followed_by("bc") => 'a', "ab" => 'b', "[bc]" => 'c')]
    fn kinds(s: &str) -> impl Iterator<Item = Result<char, Error>>;
    #[dfa(search, "[0-9]+".followed_by("px|em"))]
    fn size(s: &[u8]) -> Option<u8>;
    #[dfa(prefix, "a+".not_followed_by("[ab]"))]
    const fn ends(s: &str) -> bool;

    assert_eq!(kinds("1..2.abc").collect::<Result<String, _>>().unwrap(), "irfbc");
    assert_eq!((size(b"1 2pt 34em"), size(b"1e")), (Some(34), None));
    const { assert!(ends("aa") && !ends("aab")) };
}

#[test]
fn an_error_says_how_far_the_attempt_reached() {
    #[dfa(lex, "\"[^\"\n]*\"" => (), "[a-z]" => ())]
    fn tokens(s: &str) -> impl Iterator<Item = Result<(), Error>>;

    let first =
        |text| tokens(text).find_map(Result::err).map(|error| (error.span(), error.reached()));
    assert_eq!(
        ["a\"bc", "\"é\nx", "a?"].map(first),
        [Some((1..2, 4)), Some((0..1, 3)), Some((1..2, 1))]
    );
}
