//! Lexing G-code. Both engines read the numbers with one function.

use images::gcode::{self, Token, letter, number};
use logos::Logos;

fn add(sum: u32, token: Option<Token>) -> u32 {
    sum.wrapping_add_signed(match token {
        Some(Token::Command(letter, value) | Token::Parameter(letter, value)) => {
            i32::from(letter) + value
        }
        Some(Token::Checksum(value)) => value,
        Some(Token::EndOfLine) => 1,
        Some(Token::EndOfProgram) => 2,
        None => 1_000_000,
    })
}

pub fn by_iterator(input: &[u8]) -> u32 {
    gcode::tokens(input).fold(0, |sum, token| add(sum, token.ok()))
}

pub fn for_speed(input: &[u8]) -> u32 {
    gcode::quick_tokens(input).fold(0, |sum, token| add(sum, token.ok()))
}

pub fn by_cursor(input: &[u8]) -> u32 {
    let mut input = fsa::Cursor::new(input);
    core::iter::from_fn(|| gcode::token(&mut input)).fold(0, |sum, token| add(sum, token.ok()))
}

#[derive(Logos)]
#[logos(utf8 = false, skip(br"[ \t\r]+|;[^\n]*|\([^)\n]*\)?", allow_greedy = true))]
enum Wrapped {
    #[regex(b"(?i)[GMTN][0-9]+", |lexer| Token::Command(letter(lexer.slice()), number(lexer.slice(), 0)))]
    #[regex(br"(?i)[A-FH-LO-SU-Z][-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)", |lexer| Token::Parameter(letter(lexer.slice()), number(lexer.slice(), 3)))]
    #[regex(br"\*[0-9]+", |lexer| Token::Checksum(number(lexer.slice(), 0)))]
    #[token(b"\n", |_| Token::EndOfLine)]
    #[token(b"%", |_| Token::EndOfProgram)]
    Token(Token),
}

pub fn by_logos(input: &[u8]) -> u32 {
    Wrapped::lexer(input)
        .fold(0, |sum, token| add(sum, token.ok().map(|Wrapped::Token(token)| token)))
}
