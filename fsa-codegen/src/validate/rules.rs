//! The combinations of options, arms and signature that mean nothing.

use super::Variable;
use crate::diagnostic::mistake;
use crate::parse::{Attribute, Function, Item, Setting, Shape, Stream, Value};
use fsa_automata::__private::{Mode, symbol_without_token};
use syn::Expr;

pub(super) fn check(
    item: &Item,
    attribute: &Attribute,
    variable: Option<&Variable>,
) -> syn::Result<()> {
    let is_iterator = match item {
        Item::Function(function) => check_function(function, attribute, variable)
            .map(|()| function.returns.shape.is_iterator())?,
        Item::Stream(stream) => check_stream(stream, attribute, variable).map(|()| false)?,
    };
    if let (Some(ties), Mode::Whole) = (&attribute.options.ties, attribute.options.mode()) {
        return Err(mistake(
            &ties.name,
            "a match of the whole input has only one length",
            "add `prefix` or `search`, or remove `longest`",
        ));
    }
    match attribute
        .arms
        .iter()
        .find(|arm| matches!(arm.body, Some(Expr::Continue(_))) && !is_iterator)
    {
        Some(arm) => Err(mistake(
            &arm.body,
            "only an iterator can skip a match",
            "return `impl Iterator<Item = ...>` with `lex` or `search`, or give this arm a value",
        )),
        None => Ok(()),
    }
}

fn check_function(
    function: &Function,
    attribute: &Attribute,
    variable: Option<&Variable>,
) -> syn::Result<()> {
    let (returns, mode) = (&function.returns, attribute.options.mode());
    let refuse = |cause: &str, help: &str| Err(mistake(&returns.tokens, cause, help));
    if let Some(output) = &attribute.options.output {
        return Err(mistake(
            &output.name,
            "`output` is for streams",
            "remove it; the return type says what a function gives",
        ));
    }
    if returns.shape == Shape::Bool && attribute.has_bodies() {
        return refuse(
            "`bool` has no room for the arms' values",
            "return `Option<T>`, or join the patterns with `|` and remove the `=>`",
        );
    }
    match (mode, returns.shape.is_iterator()) {
        (Mode::Whole | Mode::Prefix, true) => {
            return refuse(
                "this mode has at most one match",
                "use `search` or `lex`, or return `Option<T>`",
            );
        }
        (Mode::Lex, false) => {
            return refuse(
                "`lex` gives token after token",
                "return `impl Iterator<Item = Result<T, fsa::Error>>`, or use `prefix, longest` for one token",
            );
        }
        (Mode::Lex, true) if returns.shape == Shape::Values => {
            let patterns =
                Vec::from_iter(attribute.arms.iter().map(|arm| arm.pattern.pattern.clone()));
            if let Some(symbol) = symbol_without_token(&patterns, function.input)
                .map_err(|error| attribute.notes.locate(&error, &returns.tokens))?
            {
                let cause =
                    format!("{symbol} may start no token, and the iterator has no way to say so");
                return refuse(
                    &cause,
                    r#"yield `Result<T, fsa::Error>`, with `Result` written out since a macro cannot see through an alias, or add a last arm for `"(?s)."`"#,
                );
            }
        }
        _ => {}
    }
    if function.outline.signature.constness.is_none() {
        return Ok(());
    }
    match variable {
        _ if returns.shape.is_iterator() => {
            refuse("a `const fn` cannot make an iterator", "remove `const`")
        }
        Some(variable) => Err(mistake(
            &variable.usage.variable,
            "a `const fn` cannot convert matched text",
            "remove `const`, or return the span with `fsa::Spanned<T>`",
        )),
        None if returns.value == Value::Converted && !attribute.has_bodies() => refuse(
            "a `const fn` cannot convert matched text",
            "remove `const`, or return `Option<Range<usize>>`",
        ),
        None => Ok(()),
    }
}

fn check_stream(
    stream: &Stream,
    attribute: &Attribute,
    variable: Option<&Variable>,
) -> syn::Result<()> {
    let options = &attribute.options;
    if let Some(Setting { name, value: Mode::Prefix | Mode::Lex }) = &options.mode {
        return Err(mistake(
            name,
            format!("a stream has no `{name}` mode, since it cannot go back to an earlier match"),
            "use no mode and stop at the first `Step::Match`, or use `search`",
        ));
    }
    if let Some(ties) = &options.ties {
        return Err(mistake(
            &ties.name,
            "a stream reports the earliest match, since it cannot go back to one",
            "remove `longest`, and end the pattern with its terminator",
        ));
    }
    if let Some(variable) = variable {
        return Err(mistake(
            &variable.usage.variable,
            "a stream keeps no input, so it cannot bind a part of it",
            "buffer the bytes yourself, and pass them to a `#[dfa]` function",
        ));
    }
    match (&options.output, attribute.has_bodies()) {
        (None, true) => Err(mistake(
            &stream.name,
            "a stream with arms needs the type of their values",
            "add `output = Type` to the attribute",
        )),
        (Some(output), false) => Err(mistake(
            &output.name,
            "a stream with no arms gives `()`",
            "add `=> value` after the pattern, or remove `output`",
        )),
        _ => Ok(()),
    }
}
