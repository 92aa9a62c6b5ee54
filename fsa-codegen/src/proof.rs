//! The macros that compare two languages while compiling.

use crate::diagnostic::mistake_at;
use crate::parse::{Expression, Reader, check_nesting};
use fsa_automata::__private::{Witness, difference, intersection, shortest_matches};
use fsa_automata::{Error, Input, Pattern};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::Token;
use syn::parse::{ParseStream, Parser};

/// How two languages are said to relate.
#[derive(Clone, Copy, Debug)]
pub enum Claim {
    Equivalent,
    Subset,
    Disjoint,
}

/// Expands an assertion to nothing but its warnings, or to an error with a counterexample.
pub fn proof(arguments: TokenStream, claim: Claim) -> TokenStream {
    check(arguments, claim).unwrap_or_else(syn::Error::into_compile_error)
}

fn check(arguments: TokenStream, claim: Claim) -> syn::Result<TokenStream> {
    check_nesting(&arguments)?;
    let (input, arguments) = without_option(arguments);
    let mut reader = Reader::new(input);
    let parsed = (|stream: ParseStream| operands(stream, &mut reader)).parse2(arguments);
    let (operands, notes) = reader.finish(parsed)?;
    let [left, right] = &operands[..] else {
        return Err(mistake_at(
            Span::call_site(),
            "the assertion compares two patterns",
            "write them with a comma between, and `bytes` after them to compare over bytes",
        ));
    };
    let place = TokenStream::from_iter([left.tokens.clone(), right.tokens.clone()]);
    match refutation(&left.pattern, &right.pattern, claim)
        .map_err(|error| notes.locate(&error, &place))?
    {
        Some(message) => Err(syn::Error::new_spanned(place, message)),
        None => {
            let warnings = notes.warnings;
            Ok(quote!(#(#warnings)*))
        }
    }
}

/// `bytes` may come last, but decides how the patterns before it are read.
fn without_option(arguments: TokenStream) -> (Input, TokenStream) {
    let tokens = Vec::from_iter(arguments);
    let items = Vec::from_iter(tokens.split_inclusive(
        |token| matches!(token, TokenTree::Punct(comma) if comma.as_char() == ','),
    ));
    let is_option = |item: &[TokenTree]| {
        item[0].to_string() == "bytes" && item[1..].iter().all(|token| token.to_string() == ",")
    };
    let input = if items.iter().any(|item| is_option(item)) { Input::Bytes } else { Input::Text };
    (input, items.into_iter().filter(|item| !is_option(item)).flatten().cloned().collect())
}

fn operands(stream: ParseStream, reader: &mut Reader) -> syn::Result<Vec<Expression>> {
    let mut operands = Vec::new();
    while reader.pieces(stream).map(|()| !stream.is_empty())? {
        operands.push(reader.expression(stream)?);
        if !stream.is_empty() {
            stream.parse::<Token![,]>()?;
        }
    }
    Ok(operands)
}

fn refutation(left: &Pattern, right: &Pattern, claim: Claim) -> Result<Option<String>, Error> {
    let shortest = |language: Result<Pattern, Error>, remark| {
        Ok::<_, Error>(shortest_matches(&language?, 1)?.pop().map(|witness| (witness, remark)))
    };
    let only_left = || shortest(difference(left, right), "matches the first but not the second");
    let (verdict, found): (_, Vec<Option<(Witness, &str)>>) = match claim {
        Claim::Equivalent => (
            "the patterns are not equivalent",
            vec![
                only_left()?,
                shortest(difference(right, left), "matches the second but not the first")?,
            ],
        ),
        Claim::Subset => ("the first pattern is not a subset of the second", vec![only_left()?]),
        Claim::Disjoint => (
            "the patterns are not disjoint",
            vec![shortest(intersection(left, right), "matches both")?],
        ),
    };
    Ok(found
        .into_iter()
        .flatten()
        .min_by_key(|found| found.0.rank())
        .map(|(witness, remark)| format!("{verdict}: {witness} {remark}")))
}
