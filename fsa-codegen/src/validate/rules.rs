//! The combinations of options, arms and signature that mean nothing.

use super::Variable;
use crate::diagnostic::mistake;
use crate::parse::{Access, Attribute, Delivery, Function, Item, Job, Shape, Value, mentions};
use fsa_compiler::{Mode, symbol_without_token};
use syn::Expr;

pub(super) fn check(
    item: &Item,
    attribute: &Attribute,
    variable: Option<&Variable>,
) -> syn::Result<()> {
    let can_skip = match item {
        Item::Function(function) => check_function(function, attribute, variable).map(|()| {
            function.access != Access::Slice
                || !matches!(function.returns.shape, Shape::Bool | Shape::Single)
        })?,
        Item::Stream(stream) => super::stream::check(stream, attribute, variable).map(|()| true)?,
    };
    if let (Some(ties), Mode::Whole) = (&attribute.options.ties, attribute.options.mode()) {
        return Err(mistake(
            &ties.name,
            "a match of the whole input has only one length",
            "add `prefix` or `search`, or remove `longest`",
        ));
    }
    check_fallback(item, attribute)?;
    match attribute.bodies().find(|body| matches!(body, Expr::Continue(_)) && !can_skip) {
        Some(body) => Err(mistake(
            body,
            "only an iterator, a cursor's function, a stream or `replace` can skip a match",
            "return `impl Iterator<Item = ...>` with `lex` or `search`, or give this arm a value",
        )),
        None => Ok(()),
    }
}

fn check_fallback(item: &Item, attribute: &Attribute) -> syn::Result<()> {
    let Some(fallback) = &attribute.fallback else { return Ok(()) };
    let returns = match item {
        Item::Function(function) if function.access == Access::Inline => return Ok(()),
        Item::Function(function)
            if function.returns.shape == Shape::Single || attribute.options.mode() == Mode::Lex =>
        {
            &function.returns
        }
        Item::Stream(_) if attribute.options.frames.is_some() => return Ok(()),
        _ => {
            return Err(mistake(
                fallback.underscore,
                "`_` is for a call or a token that has no match, and here there is no such thing",
                "remove this arm",
            ));
        }
    };
    let is_named =
        |callee: &Expr, name: &str| matches!(callee, Expr::Path(path) if path.path.is_ident(name));
    let is_unwrapped = !mentions(&returns.value_tokens, &["Option", "Result"]);
    match (&fallback.body, returns.delivery) {
        (Expr::Continue(_), _) if attribute.options.mode() != Mode::Lex => Err(mistake(
            &fallback.body,
            "there is no match to skip",
            "give this arm a value, or use `lex`",
        )),
        (body, Delivery::Option) if is_unwrapped && is_named(body, "None") => Err(mistake(
            body,
            "an arm's value goes inside the `Some`",
            "remove this arm, since no match gives `None` anyway",
        )),
        (body @ Expr::Call(call), Delivery::Result)
            if is_unwrapped && is_named(&call.func, "Err") =>
        {
            Err(mistake(body, "an arm's value goes inside the `Ok`", "write `_ => return Err(…)`"))
        }
        _ => Ok(()),
    }
}

fn check_function(
    function: &Function,
    attribute: &Attribute,
    variable: Option<&Variable>,
) -> syn::Result<()> {
    let (returns, mode) = (&function.returns, attribute.options.mode());
    let refuse = |cause: &str, help: &str| Err(mistake(&returns.tokens, cause, help));
    if returns.shape == Shape::Bool && attribute.has_bodies() {
        return refuse(
            "`bool` has no room for the arms' values",
            "return `Option<T>`, or join the patterns with `|` and remove the `=>`",
        );
    }
    match (mode, &returns.shape) {
        (Mode::Whole, _) if function.access == Access::Cursor => {
            return Err(mistake(
                &function.parameter,
                "a cursor is for a part of the input, and with no mode a matcher takes all of it",
                "add `prefix`, `search` or `lex`",
            ));
        }
        (_, Shape::Iterator) if function.access == Access::Cursor => {
            return refuse(
                "a cursor's function gives one match a call",
                "return `Option<Result<T, fsa::Error>>` under `lex` and `Option<T>` otherwise, or take a slice in place of the cursor",
            );
        }
        (Mode::Whole | Mode::Prefix, Shape::Iterator) if attribute.options.job() != Job::Each => {
            return refuse(
                "this mode has at most one match",
                "use `search` or `lex`, or return `Option<T>`",
            );
        }
        (Mode::Lex, Shape::Bool | Shape::Single) => {
            return refuse(
                "`lex` gives token after token",
                "return `impl Iterator<Item = Result<T, fsa::Error>>`, or take `&mut fsa::Cursor` and return one token as `Option<Result<T, fsa::Error>>`",
            );
        }
        (Mode::Lex, _) if returns.delivery == Delivery::Plain && attribute.fallback.is_none() => {
            let patterns =
                Vec::from_iter(attribute.arms.iter().map(|arm| arm.pattern.pattern.clone()));
            if let Some(symbol) = symbol_without_token(&patterns, function.input)
                .map_err(|error| attribute.notes.locate(&error, &returns.tokens))?
            {
                let cause =
                    format!("{symbol} may start no token, and the lexer has no way to say so");
                return refuse(
                    &cause,
                    "yield `Result<T, fsa::Error>`, with `Result` written out since a macro cannot see through an alias, or add a last arm `_ => value`",
                );
            }
        }
        _ => {}
    }
    if function.outline.signature.constness.is_none() {
        return Ok(());
    }
    match variable {
        _ if function.access == Access::Cursor => {
            refuse("a `const fn` cannot move a cursor", "remove `const`")
        }
        _ if returns.shape == Shape::Iterator => {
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
