//! From tokens to plain descriptions. Pattern expressions are evaluated as they are read.

mod attribute;
mod conditions;
mod expression;
mod item;
mod options;
mod returns;
mod scopes;
mod usage;
mod written;

pub(crate) use attribute::{Arm, Attribute};
pub(crate) use conditions::settle_condition;
pub(crate) use expression::{Expression, Notes, Reader};
pub(crate) use item::{Function, Item, Outline, Stream};
pub(crate) use options::{Options, Setting};
pub(crate) use returns::{Returns, Shape, Spanning, Value, mentions};
pub(crate) use usage::{Typing, Usage};

use crate::diagnostic::mistake_at;
use fsa_automata::__private::NESTING;
use proc_macro2::{Span, TokenStream, TokenTree};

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
