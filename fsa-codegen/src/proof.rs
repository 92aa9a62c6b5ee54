//! The macros that compare two languages while compiling.

use crate::diagnostic::mistake_at;
use crate::parse::{
    Expression, Halt, Reader, Surroundings, check_nesting, without_bytes, without_syntax,
};
use fsa_compiler::{Error, Pattern};
use fsa_compiler::{
    Witness, difference, disagreement, intersection, is_transducer, shortest_matches,
};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Token;
use syn::parse::{ParseStream, Parser};

/// How two languages are said to relate.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Claim {
    Equivalent,
    Subset,
    Disjoint,
}

/// Expands an assertion to nothing but its warnings, or fails with a counterexample.
pub(crate) fn check(
    arguments: &TokenStream,
    around: &Surroundings,
    claim: Claim,
) -> Result<TokenStream, Halt> {
    check_nesting(arguments)?;
    let (input, arguments) = without_bytes(arguments);
    let (syntax, arguments) = without_syntax(&arguments);
    let mut reader = Reader::new(input, around).with_syntax(syntax);
    let parsed = (|stream: ParseStream| operands(stream, &mut reader)).parse2(arguments);
    let (operands, notes) = reader.finish(parsed)?;
    let [left, right] = &operands[..] else {
        return Err(mistake_at(
            Span::call_site(),
            "the assertion compares two patterns",
            "write them with a comma between, and `bytes` after them to compare over bytes",
        )
        .into());
    };
    let place = TokenStream::from_iter([left.tokens.clone(), right.tokens.clone()]);
    match refutation(&left.pattern, &right.pattern, claim)
        .map_err(|error| notes.locate(&error, &place))?
    {
        Some(message) => Err(syn::Error::new_spanned(place, message).into()),
        None => {
            let (warnings, sources) = (notes.warnings, notes.sources);
            Ok(quote!(#(#warnings)* #sources))
        }
    }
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
    if claim == Claim::Equivalent && (is_transducer(left) || is_transducer(right)) {
        let shown = |output: Option<Witness>| {
            output.map_or("nothing".to_owned(), |output| output.to_string())
        };
        let Some(found) = disagreement(left, right)? else { return Ok(None) };
        let (input, [first, second]) = (found.input, found.outputs.map(shown));
        return Ok(Some(format!(
            "the functions are not equivalent: on {input} the first gives {first}, and the second {second}"
        )));
    }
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
