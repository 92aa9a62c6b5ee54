//! The methods of a pattern.

use super::Reader;
use super::expression::tokens_between;
use crate::diagnostic::mistake;
use fsa_compiler::{self as compiler, Case, Dialect, Groups, Polarity};
use fsa_compiler::{Error, Pattern};
use proc_macro2::{Group, Ident, TokenStream};
use syn::parse::{ParseStream, Parser};
use syn::{LitInt, Token, token};

type Unary = fn(&Pattern) -> Result<Pattern, Error>;

const UNARY: [(&str, Unary); 6] = [
    ("reverse", compiler::reverse),
    ("first_half", compiler::first_half),
    ("everywhere", compiler::everywhere),
    ("inverse", compiler::inverse),
    ("domain", compiler::domain),
    ("range", compiler::range),
];

const METHODS: &str = "the methods are `.repeat(counts)`, `.separated_by(separator, counts)`, `.ignore_case()`, `.ignore_ascii_case()`, `.followed_by(pattern)`, `.not_followed_by(pattern)`, `.reverse()` and `.first_half()`; and for transducers `.to(text)`, `.everywhere()`, `.then(other)`, `.inverse()`, `.domain()` and `.range()`";

impl Reader {
    pub(super) fn methods(&mut self, stream: ParseStream) -> syn::Result<Pattern> {
        let start = stream.cursor();
        let mut pattern = self.operand(stream)?;
        while stream.peek(Token![.]) {
            let dot = stream.cursor();
            let (_, name): (Token![.], Ident) = (stream.parse()?, stream.parse()?);
            let arguments: Option<Group> =
                stream.peek(token::Paren).then(|| stream.parse()).transpose()?;
            let has_none =
                arguments.as_ref().is_some_and(|arguments| arguments.stream().is_empty());
            pattern = match (name.to_string().as_str(), arguments) {
                ("repeat", Some(arguments)) => {
                    let refusal = |_| {
                        mistake(
                            &arguments,
                            "`repeat` takes a count or a range of counts",
                            "write the numbers out, as in `3`, `1..=4` or `0..`",
                        )
                    };
                    let (least, most) = counts.parse2(arguments.stream()).map_err(refusal)?;
                    self.evaluate(start, stream, |_| compiler::repeat(&pattern, least, most))?
                }
                ("separated_by", Some(arguments)) => {
                    let (separator, least, most) = self.separator_and_counts(&arguments)?;
                    self.evaluate(start, stream, |_| {
                        compiler::separated_by(&pattern, &separator, least, most)
                    })?
                }
                ("to", Some(arguments)) => {
                    let text = self.plain_text("to", &arguments)?;
                    self.evaluate(start, stream, |_| compiler::to(&pattern, &text))?
                }
                ("then", Some(arguments)) => {
                    let second = self.parenthesised(&arguments)?;
                    self.construct(start, stream, || compiler::then(&pattern, &second))?
                }
                (method @ ("ignore_case" | "ignore_ascii_case"), _) if has_none => {
                    let case =
                        if method == "ignore_case" { Case::Ignore } else { Case::IgnoreAscii };
                    if case <= self.dialect.case || !self.is_sound() {
                        continue;
                    }
                    self.read_again(tokens_between(start, dot), Dialect { case, ..self.dialect })?
                }
                (method @ ("followed_by" | "not_followed_by"), Some(arguments)) => {
                    let polarity = if method == "followed_by" {
                        Polarity::Required
                    } else {
                        Polarity::Forbidden
                    };
                    let context =
                        self.with_groups(Groups::Named, |reader| reader.parenthesised(&arguments))?;
                    self.evaluate(start, stream, |_| {
                        compiler::followed_by(&pattern, &context, polarity)
                    })?
                }
                (method, _) => {
                    let unary = UNARY.iter().find(|unary| has_none && unary.0 == method);
                    let (_, operator) = unary
                        .ok_or_else(|| mistake(&name, "patterns have no such method", METHODS))?;
                    self.construct(start, stream, || operator(&pattern))?
                }
            };
        }
        Ok(pattern)
    }

    fn separator_and_counts(
        &mut self,
        arguments: &Group,
    ) -> syn::Result<(Pattern, usize, Option<usize>)> {
        let refusal = || {
            mistake(
                arguments,
                "`separated_by` takes a pattern, and a count or a range of counts",
                r#"write it as in `.separated_by(", *", 1..)`"#,
            )
        };
        let both = |stream: ParseStream| {
            if stream.is_empty() || stream.peek(LitInt) {
                return Err(refusal());
            }
            let separator = self.union(stream)?;
            let rest = stream.parse::<Token![,]>().and_then(|_| stream.parse::<TokenStream>());
            let mut rest = Vec::from_iter(rest.map_err(|_| refusal())?);
            rest.pop_if(|last| super::is_punct(Some(last), ','));
            let (least, most) = counts.parse2(rest.into_iter().collect()).map_err(|_| refusal())?;
            Ok((separator, least, most))
        };
        both.parse2(arguments.stream())
    }
}

/// The least and greatest count. An empty range has its greatest below its least.
fn counts(stream: ParseStream) -> syn::Result<(usize, Option<usize>)> {
    let number =
        || stream.parse::<Option<LitInt>>()?.map(|count| count.base10_parse::<usize>()).transpose();
    let first = number()?;
    if let Some(count) = first.filter(|_| stream.is_empty()) {
        return Ok((count, first));
    }
    let least = first.unwrap_or(0);
    if stream.parse::<Option<Token![..=]>>()?.is_some() {
        return Ok((least, Some(stream.parse::<LitInt>()?.base10_parse()?)));
    }
    stream.parse::<Token![..]>()?;
    Ok(match number()? {
        Some(0) => (1, Some(0)),
        end => (least, end.map(|end| end - 1)),
    })
}
