//! The attribute parser and code generator of the `fsa` crate. Depend on `fsa` instead.
//!
//! This is an ordinary library so that the command, the tests and the fuzzer can call it. Nothing
//! in it is stable. The stages are `parse`, `validate`, `plan` and `expand`.

#![allow(missing_docs, reason = "not for users")]

extern crate proc_macro;

mod diagnostic;
mod expand;
mod parse;
mod plan;
mod proof;
mod validate;

pub use fsa_automata::__private::Platform;
pub use proof::{Claim, proof};

use fsa_automata::{Input, Pattern};
use parse::{Attribute, Item, Reader};
use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};

/// Expands `#[dfa(attribute)] item`.
pub fn matcher(attribute: TokenStream, item: TokenStream, platform: Platform) -> TokenStream {
    let expansion = || {
        let parsed = Item::parse(item.clone())?;
        if let Some(choice) = parse::settle_condition(&attribute, &item) {
            return Ok(choice);
        }
        let attribute = Attribute::parse(attribute, parsed.input())?;
        let checked = validate::Checked::new(parsed, attribute)?;
        Ok(expand::matcher(&plan::Matcher::new(checked, platform)?))
    };
    expansion().unwrap_or_else(|error| expand::stub(item, error))
}

/// Reads a pattern expression, after any `let` items, and gives its warnings with it.
///
/// # Errors
/// The message for the first mistake.
pub fn expression(text: &str, input: Input) -> Result<(Pattern, Vec<String>), String> {
    let tokens: TokenStream = text.parse().map_err(|_| "the expression has an unclosed quote or bracket, or a stray backslash\nhelp: write patterns as Rust literals, such as r\"\\d+\"")?;
    let mut reader = Reader::new(input);
    let parser = |stream: ParseStream| {
        reader.pieces(stream)?;
        reader.expression(stream)
    };
    let parsed = parse::check_nesting(&tokens).and_then(|()| parser.parse2(tokens));
    let (expression, warnings) = reader
        .finish(parsed)
        .map(|(expression, notes)| (expression, notes.warnings))
        .map_err(|error| error.to_string())?;
    Ok((expression.pattern, warnings.into_iter().map(|warning| warning.message).collect()))
}
