//! `Lexer`, and the options of a type with patterns.

use fsa::{Lexer, dfa};

#[derive(Clone, Debug, PartialEq)]
enum Fault<Kind, Place> {
    Of(Kind, Place),
    Reserved,
}

type LexError = Fault<fsa::ErrorKind, usize>;

impl From<fsa::Error> for LexError {
    fn from(error: fsa::Error) -> Self {
        Self::Of(error.kind(), error.offset())
    }
}

#[dfa(lex, error = Fault<fsa::ErrorKind, usize>, " " => continue, "\n" => { *state += 1; continue } state = u32)]
#[derive(Clone, Debug, PartialEq)]
enum Token<'a> {
    #[dfa("[a-z]+")]
    #[dfa("(?<length>[0-9]):" => Self::Name(input.take(length)?))]
    #[dfa("goto" => return Err(Fault::Reserved))]
    Name(&'a str),
    #[dfa("#")]
    Hash,
}

#[test]
fn state_errors_and_spans() {
    let mut lexer = Lexer::<Token>::new("a\n3:b c goto ?\n ");
    assert_eq!(lexer.nth(1), Some(Ok(Token::Name("b c"))));
    assert_eq!(
        (lexer.span(), lexer.slice(), lexer.remainder(), lexer.state),
        (2..7, "3:b c", " goto ?\n ", 1)
    );
    let unexpected = Fault::Of(fsa::ErrorKind::UnexpectedInput, 13);
    assert!(lexer.clone().spanned().eq([(Err(Fault::Reserved), 8..12), (Err(unexpected), 13..14)]));
    assert_eq!((lexer.by_ref().count(), lexer.span(), lexer.state), (2, 16..16, 2));
    assert_eq!(Token::tokens("#").next(), Some(Ok(Token::Hash)));
}

#[test]
fn goes_on_as_another_type() {
    #[dfa(lex, state = u64, line @ ".+" => Self::Line(*state, line))]
    #[derive(Debug, PartialEq)]
    enum Raw<'a> {
        Line(u64, &'a str),
        #[dfa(_)]
        Other(char),
    }

    let mut lexer = Lexer::<Token>::with_state("#a #\n", 7);
    assert_eq!(lexer.next(), Some(Ok(Token::Hash)));
    assert!(lexer.morph().eq([Ok(Raw::Line(7, "a #")), Ok(Raw::Other('\n'))]));
}

#[test]
fn bytes_generics_and_a_state_with_no_default() {
    struct Seen<'a>(&'a mut Vec<u8>);
    #[dfa(lex, bytes, state = Seen<'a>, "[a-z]" => { state.0.extend(input.slice()); continue })]
    #[derive(Debug, PartialEq)]
    enum Mixed<'a> {
        #[dfa("[0-9]+")]
        Digits(&'a [u8]),
    }
    #[dfa(lex, "," => continue)]
    #[derive(Debug, PartialEq)]
    enum Value<T> {
        #[dfa("[0-9]+")]
        One(T),
    }

    let mut seen = Vec::new();
    assert!(Lexer::with_state(&b"a1b"[..], Seen(&mut seen)).eq([Ok(Mixed::Digits(b"1"))]));
    assert_eq!(seen, b"ab");
    assert!(Lexer::new("1,2").eq([Ok(Value::One(1_u8)), Ok(Value::One(2))]));
    assert!(Value::tokens(&String::from("1")).eq([Ok(Value::One("1"))]));
}

#[test]
fn an_error_of_its_own_for_a_whole_input() {
    #[dfa(error = LexError)]
    #[derive(Debug, PartialEq)]
    enum Size {
        #[dfa("[0-9]+")]
        Bytes(u8),
    }

    assert_eq!("256".parse::<Size>(), Err(Fault::Of(fsa::ErrorKind::Conversion, 0)));
    assert_eq!(Size::try_from("2"), Ok(Size::Bytes(2)));
}

#[test]
fn an_error_of_its_own_may_ask_the_cursor() {
    #[dfa(lex, error = LexError, "!+" => return Err(Fault::Of(fsa::ErrorKind::Full, input.offset())))]
    #[derive(Debug, PartialEq)]
    enum Mark {
        #[dfa("#")]
        Hash,
    }

    assert!(Mark::tokens("#!!").eq([Ok(Mark::Hash), Err(Fault::Of(fsa::ErrorKind::Full, 3))]));
}
