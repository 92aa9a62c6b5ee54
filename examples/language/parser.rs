//! Recursive descent, from tokens to S-expressions.

use crate::lexer::{Lexer, Token};

/// Deeper input would overflow the stack.
const DEEPEST: usize = 200;

type Parsed<T = String> = Result<T, String>;

pub struct Parser<'a> {
    lexer: Lexer<'a>,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { lexer: Lexer::new(source), depth: 0 }
    }

    fn fail<T>(&self, cause: impl std::fmt::Display) -> Parsed<T> {
        Err(format!("line {}: {cause}", self.lexer.line))
    }

    fn next(&mut self) -> Parsed<Token<'a>> {
        match self.lexer.next() {
            Some(token) => token.or_else(|fault| self.fail(fault)),
            None => self.fail("the input ends too early"),
        }
    }

    fn unexpected<T>(&self, token: Token<'_>) -> Parsed<T> {
        self.fail(format_args!("unexpected {token:?} at bytes {:?}", self.lexer.span()))
    }

    /// Peeks, and takes the token if it is the wanted one.
    fn accept(&mut self, wanted: Token<'_>) -> bool {
        let mut ahead = self.lexer.clone();
        let is_there = ahead.next() == Some(Ok(wanted));
        if is_there {
            self.lexer = ahead;
        }
        is_there
    }

    fn expect(&mut self, wanted: Token<'_>) -> Parsed<()> {
        let token = self.next()?;
        if token == wanted { Ok(()) } else { self.unexpected(token) }
    }

    fn name(&mut self) -> Parsed<&'a str> {
        match self.next()? {
            Token::Name(name) => Ok(name),
            token => self.unexpected(token),
        }
    }

    pub fn program(&mut self) -> Parsed<Vec<String>> {
        let mut statements = Vec::new();
        while self.lexer.clone().next().is_some() {
            self.expect(Token::Let)?;
            let (line, name) = (self.lexer.line, self.name()?);
            self.expect(Token::Mark('='))?;
            statements.push(format!("{line}: (let {name} {})", self.expression()?));
            self.expect(Token::Mark(';'))?;
        }
        Ok(statements)
    }

    /// `(a)` may open a function or a sum, so this tries the one and goes back for the other.
    fn expression(&mut self) -> Parsed {
        if self.depth == DEEPEST {
            return self.fail("this is nested too deeply");
        }
        self.depth += 1;
        let start = self.lexer.clone();
        let tree = match self.parameters() {
            Ok(names) => format!("(function ({}) {})", names.join(" "), self.expression()?),
            Err(_) => {
                self.lexer = start;
                self.chain("+-", |parser| parser.chain("*", Self::operand))?
            }
        };
        self.depth -= 1;
        Ok(tree)
    }

    fn parameters(&mut self) -> Parsed<Vec<&'a str>> {
        self.expect(Token::Mark('('))?;
        let mut names = vec![self.name()?];
        while self.accept(Token::Mark(',')) {
            names.push(self.name()?);
        }
        self.expect(Token::Mark(')'))?;
        self.expect(Token::Arrow).map(|()| names)
    }

    fn chain(&mut self, operators: &str, operand: fn(&mut Self) -> Parsed) -> Parsed {
        let mut tree = operand(self)?;
        while let Some(operator) = operators.chars().find(|&mark| self.accept(Token::Mark(mark))) {
            tree = format!("({operator} {tree} {})", operand(self)?);
        }
        Ok(tree)
    }

    fn closed_by(&mut self, mark: char) -> Parsed {
        let tree = self.expression()?;
        self.expect(Token::Mark(mark)).map(|()| tree)
    }

    fn operand(&mut self) -> Parsed {
        match self.next()? {
            Token::Name(name) => Ok(name.to_owned()),
            Token::Number(number) => Ok(number.to_string()),
            Token::Raw(text) => Ok(format!("{text:?}")),
            Token::Mark('(') => self.closed_by(')'),
            Token::Quote => self.string(),
            token => self.unexpected(token),
        }
    }

    fn string(&mut self) -> Parsed {
        let mut tree = "(join".to_owned();
        loop {
            tree += &match self.next()? {
                Token::Text(text) => format!(" {text:?}"),
                Token::Escaped(symbol) => format!(" {symbol:?}"),
                Token::Interpolation => format!(" {}", self.closed_by('}')?),
                Token::Quote => return Ok(tree + ")"),
                token => return self.unexpected(token),
            };
        }
    }
}
