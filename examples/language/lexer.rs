//! The tokens of a small language. Code and the inside of a string are two functions on one cursor.

use fsa::{Cursor, dfa};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Let,
    Name(&'a str),
    Number(i64),
    Mark(char),
    Arrow,
    /// Opens or closes a string, in which `${` opens code.
    Quote,
    Interpolation,
    Text(&'a str),
    Escaped(char),
    Raw(&'a str),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    Lexical(fsa::Error),
    Unclosed(&'static str),
}

impl From<fsa::Error> for Fault {
    fn from(error: fsa::Error) -> Self {
        Self::Lexical(error)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Lexical(error) => error.fmt(formatter),
            Self::Unclosed(what) => write!(formatter, "this {what} is never closed"),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Code,
    Text,
}

/// To peek or to go back, clone it.
#[derive(Clone)]
pub struct Lexer<'a> {
    input: Cursor<'a>,
    /// The strings and interpolations that are open.
    modes: Vec<Mode>,
    /// Where the latest token starts, from 1.
    pub line: usize,
    /// The line ends before this offset have been counted.
    counted: usize,
}

#[dfa(lex,
    r"\s+|//.*" => continue,
    r"/\*" => { skip_comment(input)?; continue },
    r#"r(?<fence>#*)""# => Token::Raw(raw_string(input, str::len(fence))?),
    "\"" => { modes.push(Mode::Text); Token::Quote },
    r"\}" => { modes.pop(); Token::Mark('}') },
    "let" => Token::Let,
    "=>" => Token::Arrow,
    name @ r"[\p{L}_]\w*" => Token::Name(name),
    number @ "[0-9]+" => Token::Number(number),
    mark @ "[-+*(),;=]" => Token::Mark(mark),
)]
fn in_code<'a>(input: &mut Cursor<'a>, modes: &mut Vec<Mode>) -> Option<Result<Token<'a>, Fault>>;

#[dfa(lex,
    "\"" => { modes.pop(); Token::Quote },
    r"\$\{" => { modes.push(Mode::Code); Token::Interpolation },
    r"\\n" => Token::Escaped('\n'),
    r#"\\(?<symbol>["$\\])"# => Token::Escaped(symbol),
    text @ r#"[^"$\\]+|\$"# => Token::Text(text),
)]
fn in_text<'a>(input: &mut Cursor<'a>, modes: &mut Vec<Mode>) -> Option<Result<Token<'a>, Fault>>;

fn skip_comment(input: &mut Cursor<'_>) -> Result<(), Fault> {
    #[dfa(search, r"/\*" => 1, r"\*/" => -1)]
    fn change_of_depth(input: &mut Cursor<'_>) -> Option<isize>;

    let mut depth = 1;
    while depth > 0 {
        depth += change_of_depth(input).ok_or(Fault::Unclosed("comment"))?;
    }
    Ok(())
}

/// No automaton can count the `#`s, so the arm does.
fn raw_string<'a>(input: &mut Cursor<'a>, fence: usize) -> Result<&'a str, Fault> {
    let rest = input.remainder();
    let length = rest.find(&format!("\"{}", "#".repeat(fence))).ok_or(Fault::Unclosed("string"))?;
    input.take(length + 1 + fence)?;
    Ok(&rest[..length])
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { input: Cursor::new(source), modes: Vec::new(), line: 1, counted: 0 }
    }

    pub fn span(&self) -> std::ops::Range<usize> {
        self.input.span()
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Result<Token<'a>, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        let token = match self.modes.last() {
            Some(Mode::Text) => in_text(&mut self.input, &mut self.modes),
            Some(Mode::Code) | None => in_code(&mut self.input, &mut self.modes),
        };
        let start = self.span().start;
        self.line += self.input.source()[self.counted..start].matches('\n').count();
        self.counted = start;
        token.or_else(|| self.modes.drain(..).next().map(|_| Err(Fault::Unclosed("string"))))
    }
}
