//! The tokens of the example `language`, parsed by `chumsky`.
//!
//! `cargo run --manifest-path examples/ecosystem/Cargo.toml [PROGRAM]`

#[path = "../../language/lexer.rs"]
mod lexer;

use chumsky::input::{Input, ValueInput};
use chumsky::prelude::*;
use lexer::{Lexer, Token};
use std::process::ExitCode;

const SAMPLE: &str = include_str!("../../language/sample.txt");

/// Each statement's offset, and its S-expression.
fn program<'a, I>() -> impl Parser<'a, I, Vec<(usize, String)>, extra::Err<Simple<'a, Token<'a>>>>
where
    I: ValueInput<'a, Token = Token<'a>, Span = SimpleSpan>,
{
    let (mark, name) = (|mark| just(Token::Mark(mark)), select! { Token::Name(name) => name });
    let expression = recursive(|expression| {
        let text = select! {
            Token::Text(text) => format!("{text:?}"),
            Token::Escaped(symbol) => format!("{symbol:?}"),
        };
        let string = text
            .or(expression.clone().delimited_by(just(Token::Interpolation), mark('}')))
            .repeated()
            .collect::<Vec<_>>()
            .delimited_by(just(Token::Quote), just(Token::Quote))
            .map(|parts| format!("(join {})", parts.join(" ")));
        let literal = select! {
            Token::Name(name) => name.to_owned(),
            Token::Number(number) => number.to_string(),
            Token::Raw(text) => format!("{text:?}"),
        };
        let operand =
            choice((literal, string, expression.clone().delimited_by(mark('('), mark(')'))));
        let apply =
            |left, (operator, right): (char, String)| format!("({operator} {left} {right})");
        let product = operand.clone().foldl(mark('*').to('*').then(operand).repeated(), apply);
        let sign = select! { Token::Mark(sign @ ('+' | '-')) => sign };
        let sum = product.clone().foldl(sign.then(product).repeated(), apply);
        let function = name
            .separated_by(mark(','))
            .collect::<Vec<_>>()
            .delimited_by(mark('('), mark(')'))
            .then_ignore(just(Token::Arrow))
            .then(expression)
            .map(|(names, body)| format!("(function ({}) {body})", names.join(" ")));
        function.or(sum)
    });
    let statement =
        name.then_ignore(mark('=')).then(expression).delimited_by(just(Token::Let), mark(';'));
    let located = statement.map_with(|(name, value), extra| {
        let span: SimpleSpan = extra.span();
        (span.start, format!("(let {name} {value})"))
    });
    located.repeated().collect()
}

fn parse(source: &str) -> Result<String, String> {
    let (mut lexer, mut tokens) = (Lexer::new(source), Vec::new());
    while let Some(token) = lexer.next() {
        let token = token.map_err(|fault| format!("line {}: {fault}", lexer.line))?;
        tokens.push((token, SimpleSpan::from(lexer.span())));
    }
    let line = |offset: usize| source[..offset].matches('\n').count() + 1;
    let input =
        tokens.as_slice().map((source.len()..source.len()).into(), |(token, span)| (token, span));
    match program().parse(input).into_result() {
        Ok(statements) => {
            Ok(statements.iter().map(|(at, tree)| format!("{}: {tree}\n", line(*at))).collect())
        }
        Err(errors) => Err(format!("line {}: {:?}", line(errors[0].span().start), errors[0])),
    }
}

fn main() -> ExitCode {
    parse(std::env::args().nth(1).as_deref().unwrap_or(SAMPLE))
        .map(|printed| print!("{printed}"))
        .inspect_err(|message| eprintln!("error: {message}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[test]
fn agrees_with_recursive_descent() {
    assert_eq!(parse(SAMPLE).unwrap(), include_str!("../../language/sample.out"));
    assert!(parse("let a = 1;\nlet b = (c, d);").unwrap_err().starts_with("line 2: "));
}
