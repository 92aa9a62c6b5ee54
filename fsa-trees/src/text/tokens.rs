//! Names, marks and terms.

use crate::{Error, Symbol, Term};
use std::str::FromStr;

pub(super) struct Tokens<'a> {
    rest: &'a str,
    /// Of the next token, and of the latest.
    line: usize,
    latest_line: usize,
}

/// Text as an error shows it.
pub(super) fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    let visible = |symbol: char| {
        if symbol.is_ascii_graphic() {
            symbol.to_string()
        } else {
            symbol.escape_debug().to_string()
        }
    };
    format!(
        "`{}`",
        String::from_iter(
            text.chars()
                .take(LONGEST)
                .map(visible)
                .chain(text.chars().nth(LONGEST).map(|_| "…".into()))
        )
    )
}

fn is_in_name(symbol: char) -> bool {
    !symbol.is_whitespace() && !symbol.is_control() && !"(),:\u{FEFF}".contains(symbol)
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut tokens =
            Self { rest: text.trim_start_matches('\u{FEFF}'), line: 1, latest_line: 0 };
        tokens.skip_blanks();
        tokens
    }

    fn skip_blanks(&mut self) {
        loop {
            let length = match self.rest.chars().next() {
                Some(blank) if blank.is_whitespace() => {
                    blank.len_utf8() + usize::from(self.rest.starts_with("\r\n"))
                }
                // Some alphabets have `#` for a leaf.
                Some('#')
                    if self.starts_line()
                        && self.rest.len() > 1
                        && !["->", "()"]
                            .iter()
                            .any(|mark| self.rest[1..].trim_start().starts_with(mark)) =>
                {
                    self.rest.find(['\r', '\n']).unwrap_or(self.rest.len())
                }
                _ => return,
            };
            self.line += usize::from(self.rest.starts_with(['\r', '\n']));
            self.rest = &self.rest[length..];
        }
    }

    pub(super) fn starts_line(&self) -> bool {
        self.line > self.latest_line
    }

    /// Empty at the end.
    pub(super) fn peek(&self) -> &'a str {
        let is_end = |&(at, symbol): &(usize, char)| {
            !is_in_name(symbol) || self.rest[at..].starts_with("->")
        };
        match self.rest.char_indices().find(is_end) {
            Some((0, '-')) => "->",
            Some((0, mark)) => &self.rest[..mark.len_utf8()],
            Some((end, _)) => &self.rest[..end],
            None => self.rest,
        }
    }

    pub(super) fn accept(&mut self, token: &str) -> bool {
        let is_next = self.peek() == token;
        if is_next {
            (self.rest, self.latest_line) = (&self.rest[token.len()..], self.line);
            self.skip_blanks();
        }
        is_next
    }

    /// A mistake in what has just been read.
    pub(super) fn mistake(&self, cause: String) -> Error {
        Error::Syntax { line: self.latest_line.max(1), cause }
    }

    /// What is missing at the end of a line is a mistake on that line.
    pub(super) fn expected(&self, what: &str) -> Error {
        let found = if self.rest.is_empty() { "the end".to_owned() } else { quoted(self.peek()) };
        self.mistake(format!("expected {what}, and found {found}"))
    }

    /// As [`Self::expected`], where the next token is at fault.
    pub(super) fn unexpected(&mut self, what: &str) -> Error {
        self.latest_line = if self.rest.is_empty() { self.latest_line } else { self.line };
        self.expected(what)
    }

    pub(super) fn name(&mut self, what: &str) -> Result<&'a str, Error> {
        let name = self.peek();
        if name.starts_with(is_in_name) && name != "->" && self.accept(name) {
            Ok(name)
        } else {
            Err(self.unexpected(what))
        }
    }

    pub(super) fn term(&mut self) -> Result<Term, Error> {
        // The places of the symbols whose brackets are open.
        let (mut symbols, mut open) = (Vec::<Symbol>::new(), Vec::new());
        loop {
            symbols.push(Symbol { name: self.name("a name")?.into(), arity: 0 });
            if self.accept("(") && !self.accept(")") {
                open.push(symbols.len() - 1);
                continue;
            }
            loop {
                let Some(&parent) = open.last() else { return Ok(Term(symbols)) };
                symbols[parent].arity += 1;
                if self.accept(",") {
                    break;
                }
                open.pop()
                    .filter(|_| self.accept(")"))
                    .ok_or_else(|| self.expected("`,` or `)`"))?;
            }
        }
    }
}

impl FromStr for Term {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut tokens = Tokens::new(text);
        let term = tokens.term()?;
        if tokens.peek().is_empty() {
            Ok(term)
        } else {
            Err(tokens.unexpected("the end of the term"))
        }
    }
}
