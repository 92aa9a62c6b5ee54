//! The `lex` mode.

use fsa::{Error, Spanned, dfa};

#[derive(Debug, PartialEq)]
enum Token<'a> {
    Let,
    Name(&'a str),
    Number(u8),
}

#[dfa(lex,
    r"\s+" | r"/\*(?s:.*?)\*/" => continue,
    "let" => Token::Let,
    name @ r"\p{XID_Start}\p{XID_Continue}*" => Token::Name(name),
    n @ "[0-9]+" => Token::Number(n),
)]
fn tokens(source: &str) -> impl Iterator<Item = Result<Token<'_>, Error>>;

fn listed(source: &str) -> Vec<Result<Token<'_>, core::ops::Range<usize>>> {
    tokens(source).map(|token| token.map_err(|error| error.span())).collect()
}

#[test]
fn the_longest_wins_and_then_the_earlier_arm() {
    assert_eq!(
        listed("let letø 7"),
        [Ok(Token::Let), Ok(Token::Name("letø")), Ok(Token::Number(7))]
    );
}

#[test]
fn a_lazy_arm_ends_at_its_first_match() {
    assert_eq!(listed("/* a */ b /* c */"), [Ok(Token::Name("b"))]);
}

#[test]
fn lexing_goes_on_after_an_error() {
    assert_eq!(listed("€€256 a"), [Err(0..3), Err(3..6), Err(6..9), Ok(Token::Name("a"))]);
}

#[test]
fn a_lexer_that_takes_every_symbol_needs_no_result() {
    #[dfa(lex, "[a-z]+" => true, "(?s)." => false)]
    fn is_word(s: &[u8]) -> impl Iterator<Item = Spanned<bool>>;

    assert_eq!(
        Vec::from_iter(is_word(b"ab!").map(|token| (token.value, token.span))),
        [(true, 0..2), (false, 2..3)]
    );
}

#[test]
fn two_lexers_take_turns_in_one_block() {
    #[fsa::dfa(lex, " +" => continue, all @ r#"[a-z]+|"[^"]*"|="# => all)]
    fn outer<'a>(input: &mut fsa::Cursor<'a>) -> Option<Result<&'a str, fsa::Error>>;
    #[fsa::dfa(lex, all @ r#"[a-z=]+| +|""# => all)]
    fn inner<'a>(input: &mut fsa::Cursor<'a>) -> Option<Result<&'a str, fsa::Error>>;

    let mut input = fsa::Cursor::new(r#"ab=cd=e "f g" "h i" ?"#);
    let mut tokens = vec![outer(&mut input), inner(&mut input), outer(&mut input)];
    assert_eq!(input.take(2), Ok(" \""));
    tokens.extend([outer(&mut input), outer(&mut input), inner(&mut input)]);
    assert!(tokens.into_iter().flatten().eq(["ab", "=cd=e", "\"f g\"", "h", "i", "\""].map(Ok)));
    assert_eq!(outer(&mut input).unwrap().unwrap_err().span(), 20..21);
}
