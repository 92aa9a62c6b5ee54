//! From tokens to plain descriptions. Pattern expressions are evaluated as they are read.

mod arguments;
mod arm;
mod attribute;
mod conditions;
mod expression;
mod implementations;
mod inline;
mod item;
mod logos;
mod methods;
mod operands;
mod options;
mod returns;
mod scopes;
mod sketch;
mod sources;
mod surroundings;
mod tails;
mod types;
mod usage;
mod written;

pub(crate) use arguments::{library, without_bytes, without_syntax};
pub(crate) use arm::{Arm, Fallback};
pub(crate) use attribute::Attribute;
pub(crate) use conditions::{settle_condition, settled_both_ways};
pub(crate) use expression::{Expression, Notes, Reader};
pub(crate) use inline::{Inline, in_expression};
pub(crate) use item::{Access, Function, Item, Outline, Stream};
pub(crate) use options::{Job, Options, Setting};
pub(crate) use returns::{Delivery, Returns, Shape, Spanning, Target, Value, mentions};
pub(crate) use scopes::is_punct;
pub(crate) use sketch::{Sketch, Sketches};
pub(crate) use sources::{Sources, macro_call};
pub(crate) use surroundings::{Halt, Surroundings, marker};
pub(crate) use tails::map_tails;
pub(crate) use types::without_sugar;
pub(crate) use usage::{Typing, Usage};

use crate::diagnostic::mistake_at;
use fsa_compiler::Input;
use fsa_compiler::NESTING;
use proc_macro2::{Span, TokenStream, TokenTree};

/// The item says how to read the patterns, and the options how to read the return type.
pub(crate) fn matcher(
    attribute: TokenStream,
    item: TokenStream,
    around: &Surroundings,
) -> Result<(Item, Attribute), Halt> {
    let Ok(mut outline) = syn::parse2::<Outline>(item.clone()) else {
        let stream = Stream::parse(item)?;
        return Ok((
            Item::Stream(stream),
            Attribute::parse(attribute, Reader::new(Input::Bytes, around), None)?,
        ));
    };
    let (parameter, input, access) = outline.input()?;
    let builder = returns::tuple(&outline.signature).map(arm::Builder::tuple);
    let attribute = Attribute::parse(attribute, Reader::new(input, around), builder)?;
    let returns = Returns::new(&outline.signature, &attribute, input, access)?;
    Ok((
        Item::Function(Box::new(Function { outline, parameter, input, access, returns })),
        attribute,
    ))
}

/// The parsers recurse on brackets.
pub(crate) fn check_nesting(tokens: &TokenStream) -> syn::Result<()> {
    let mut open = vec![tokens.clone().into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if open.len() > NESTING => {
                return Err(too_deep(group.span_open()));
            }
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => _ = open.pop(),
        }
    }
    Ok(())
}

fn too_deep(span: Span) -> syn::Error {
    mistake_at(
        span,
        format!("the expression passes the nesting limit of {NESTING} levels"),
        "name its parts with `let`",
    )
}
