//! The tokens of G-code.

use fsa::{Cursor, dfa};

#[derive(Clone, Copy, defmt::Format)]
pub enum Token {
    /// `G`, `M`, `T` or `N`, and its number.
    Command(u8, i32),
    /// Any other letter, and thousandths.
    Parameter(u8, i32),
    Checksum(i32),
    EndOfLine,
    EndOfProgram,
}

/// The digits of `word` with this many decimals, after its first byte.
pub fn number(word: &[u8], mut decimals: u8) -> i32 {
    let (mut value, mut sign, mut is_fraction) = (0_i32, 1, false);
    for &byte in word.get(1..).unwrap_or_default() {
        match byte {
            b'-' => sign = -1,
            b'.' => is_fraction = true,
            b'0'.. if decimals > 0 || !is_fraction => {
                value = value.wrapping_mul(10).wrapping_add(i32::from(byte - b'0'));
                decimals -= u8::from(is_fraction);
            }
            _ => {}
        }
    }
    (0..decimals).fold(value.wrapping_mul(sign), |value, _| value.wrapping_mul(10))
}

pub fn letter(word: &[u8]) -> u8 {
    word.first().map_or(0, |letter| letter & !0x20)
}

/// Puts the arms on each function.
macro_rules! lexers {
    ($($goal:ident: $signature:item)*) => {$(
        #[dfa(lex, optimize = $goal,
            r"[ \t\r]+|;[^\n]*|\([^)\n]*\)?" => continue,
            word @ "(?i)[GMTN][0-9]+" => Token::Command(letter(word), number(word, 0)),
            word @ r"(?i)[A-FH-LO-SU-Z][-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)" => Token::Parameter(letter(word), number(word, 3)),
            word @ r"\*[0-9]+" => Token::Checksum(number(word, 0)),
            "\n" => Token::EndOfLine,
            "%" => Token::EndOfProgram,
        )]
        $signature
    )*};
}

lexers! {
    size: pub fn token(input: &mut Cursor<'_, [u8]>) -> Option<Result<Token, fsa::Error>> {}
    size: pub fn tokens(input: &[u8]) -> impl Iterator<Item = Result<Token, fsa::Error>> {}
    speed: pub fn quick_tokens(input: &[u8]) -> impl Iterator<Item = Result<Token, fsa::Error>> {}
}
