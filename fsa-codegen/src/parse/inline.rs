//! `is_match!` and `switch!`. Each is the body of a function that is never written.

use super::{
    Access, Attribute, Function, Halt, Item, Job, Reader, Returns, Surroundings, without_bytes,
};
use crate::diagnostic::{mistake, mistake_at, placed_at};
use fsa_compiler::Mode;
use proc_macro2::{Ident, Span, TokenStream};
use syn::parse_quote;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Inline {
    IsMatch,
    Switch,
}

/// `scrutinee` is the expression of the input.
pub(crate) fn in_expression(
    form: Inline,
    arguments: &TokenStream,
    scrutinee: &TokenStream,
    around: &Surroundings,
) -> Result<(Item, Attribute), Halt> {
    let (input, arguments) = without_bytes(arguments);
    if arguments.is_empty() {
        let help =
            r#"write the input and then the pattern, as in `fsa::is_match!(line, "[0-9]+")`"#;
        return Err(mistake_at(Span::call_site(), "the macro has no pattern", help).into());
    }
    let attribute = Attribute::parse(arguments, Reader::new(input, around), None)?;
    check(form, &attribute)?;
    let outline: super::Outline = match form {
        Inline::IsMatch => parse_quote!(fn is_match() -> bool),
        Inline::Switch => parse_quote!(fn switch() -> Value),
    };
    let (access, parameter) = (Access::Inline, Ident::new("__fsa_parameter", placed_at(scrutinee)));
    let returns = Returns::new(&outline.signature, &attribute, input, access)?;
    Ok((
        Item::Function(Box::new(Function { outline, parameter, input, access, returns })),
        attribute,
    ))
}

fn check(form: Inline, attribute: &Attribute) -> syn::Result<()> {
    let (options, first) = (&attribute.options, &attribute.arms[0].pattern.tokens);
    let mode = options.mode.iter().filter(|mode| mode.value == Mode::Lex).map(|mode| &mode.name);
    let is_misplaced = |job: Job| job != Job::Each || form == Inline::IsMatch;
    let job = options.job.iter().filter(|job| is_misplaced(job.value)).map(|job| &job.name);
    if let Some(name) = mode.chain(job).next() {
        return Err(mistake(
            name,
            format!("`{name}` needs a function"),
            "write one with `#[fsa::dfa]`, or remove this",
        ));
    }
    match (form, attribute.has_bodies(), &attribute.fallback) {
        _ if attribute.transducer().is_some() => Err(mistake(
            first,
            "a transducer needs a function",
            "write one with `#[fsa::dfa]`, or match its `.domain()`",
        )),
        (Inline::IsMatch, false, None) | (Inline::Switch, true, Some(_)) => Ok(()),
        (Inline::IsMatch, ..) => Err(mistake(
            first,
            "`is_match!` gives a `bool`, and has no arms",
            "use `fsa::switch!`, or remove the `=>`",
        )),
        (Inline::Switch, false, _) => Err(mistake(
            first,
            "each pattern of `switch!` needs a value",
            "add `=> value`, or use `fsa::is_match!`",
        )),
        (Inline::Switch, true, None) => Err(mistake_at(
            Span::call_site(),
            "`switch!` needs an arm for input that does not match or does not convert",
            "add a last arm `_ => value`",
        )),
    }
}
