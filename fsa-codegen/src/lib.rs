//! The attribute parser and code generator of the `fsa` crate. Depend on `fsa` instead.
//!
//! This is an ordinary library so that the command, the tests and the fuzzer can call it. Nothing
//! in it is stable. The stages are `parse`, `validate`, `plan` and `expand`.

#![allow(missing_docs, reason = "not for users")]

extern crate proc_macro;

mod definition;
mod diagnostic;
mod editor;
mod expand;
mod invocation;
mod parse;
mod plan;
mod proof;
mod validate;

pub use fsa_compiler::Platform;
pub use invocation::{resume, resume_on_bare_metal};

use fsa_compiler::Syntax;
use fsa_compiler::{Input, Pattern};
use invocation::Invocation;
use parse::{Halt, Reader, Surroundings};
use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};

/// Expands `#[dfa(attribute)] item`.
pub fn matcher(attribute: TokenStream, item: TokenStream, platform: Platform) -> TokenStream {
    parse::without_sugar(&attribute, &item)
        .or_else(|| parse::settle_condition(&attribute, &item))
        .unwrap_or_else(|| Invocation::of_matcher(attribute, item, platform).expand())
}

/// Reads a pattern expression, after any `let` items, and gives its warnings with it.
///
/// # Errors
/// The message for the first mistake.
pub fn expression(
    text: &str,
    input: Input,
    syntax: Syntax,
) -> Result<(Pattern, Vec<String>), String> {
    let tokens: TokenStream = text.parse().map_err(|_| "the expression has an unclosed quote or bracket, or a stray backslash\nhelp: write patterns as Rust literals, such as r\"\\d+\"")?;
    let mut reader = Reader::new(input, &Surroundings::default()).with_syntax(syntax);
    let parser = |stream: ParseStream| {
        reader.pieces(stream)?;
        reader.expression(stream)
    };
    let parsed = parse::check_nesting(&tokens).and_then(|()| parser.parse2(tokens));
    let (expression, notes) = reader.finish(parsed).map_err(|halt| match halt {
        Halt::Mistake(error) => error.to_string(),
        _ => "only a crate can use a piece from `fsa::pattern!`\nhelp: define it first, as in `let name = \"...\",`".to_owned(),
    })?;
    Ok((expression.pattern, notes.warnings.into_iter().map(|warning| warning.message).collect()))
}
