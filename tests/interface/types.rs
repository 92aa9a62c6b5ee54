//! Patterns on enums and structs.

use fsa::{Cursor, ErrorKind, Hex, dfa};

#[dfa(lex, r"\s+" => continue, let digits = "[0-9]+")]
#[derive(Debug, PartialEq)]
enum Token<'a> {
    #[dfa("[a-zA-Z]+")]
    Name(&'a str),
    #[dfa("let")]
    #[dfa("var".ignore_case())]
    Let,
    #[dfa(r"(\d+)\.(\d+)")]
    Version(u8, u8),
    #[dfa("#" + (value @ digits))]
    Index {
        value: u16,
    },
    #[cfg(any())]
    #[dfa("off")]
    Off,
    #[cfg_attr(all(), dfa(literal("+")))]
    Plus,
    Error,
}

#[dfa(r"(?<year>\d{4})-(?<month>\d\d)")]
#[derive(Debug, PartialEq)]
struct Month {
    year: u16,
    month: u8,
}

#[test]
fn an_enum_is_a_lexer_whose_keywords_stand_anywhere() {
    use Token::*;
    let tokens = Token::tokens("let letter VAR 1.20 #7 off+?");
    let expected =
        [Let, Name("letter"), Let, Version(1, 20), Index { value: 7 }, Name("off"), Plus, Error];
    assert!(tokens.clone().map(|token| token.unwrap_or(Error)).eq(expected));
    let mut input = Cursor::new(" 1.300");
    assert_eq!(Token::lex(&mut input).unwrap().unwrap_err().span(), 3..6);
    assert_eq!(Token::lex(&mut input), None);
}

#[test]
fn a_struct_parses_and_is_a_type_for_groups() {
    #[dfa(r"(\S+) to (\S+)")]
    fn period(s: &[u8]) -> Option<(Month, Month)>;

    let march = || Month { year: 2031, month: 3 };
    assert_eq!(("2031-03".parse(), Month::try_from("2031-03")), (Ok(march()), Ok(march())));
    assert_eq!("2031-3".parse::<Month>().unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    assert_eq!(period(b"2031-03 to 2031-03"), Some((march(), march())));
    assert_eq!(period(b"2031-03 to soon"), None);
}

#[test]
fn bytes_lifetimes_and_generics() {
    #[derive(Debug, PartialEq)]
    #[dfa(bytes)]
    enum Reply<'a> {
        #[dfa("OK", "READY")]
        Ok,
        #[dfa(br"\xFF([0-9a-f]+)(?: (.*))?")]
        Error(Hex<u8>, Option<&'a [u8]>),
        #[dfa(_)]
        Other,
    }
    #[dfa("(.*),(.*)")]
    #[dfa("<(.*) (.*)>")]
    #[derive(Debug, PartialEq)]
    struct Pair<T>(T, T);
    #[dfa(lex, bytes, "[0-9]")]
    #[derive(Debug, PartialEq)]
    struct Digit(u8);

    assert_eq!(Reply::try_from(&b"READY"[..]), Ok(Reply::Ok));
    assert_eq!(Reply::try_from(&b"\xFF1f no"[..]), Ok(Reply::Error(Hex(31), Some(b"no"))));
    assert_eq!(Reply::try_from(&b"?"[..]), Ok(Reply::Other));
    assert_eq!(("1,2".parse(), "<a b>".parse()), (Ok(Pair(1_u8, 2)), Ok(Pair('a', 'b'))));
    assert!(Digit::tokens(b"42").flatten().eq([Digit(4), Digit(2)]));
}
