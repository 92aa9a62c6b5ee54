//! From a checked matcher to tokens.
//!
//! Generated code has no `unsafe`, allows no lint, and names everything by its absolute path. Its
//! variables and labels have a span of their own, so that an arm's expression can neither see nor shadow
//! them. Hygiene does not keep a user's constant or static out of a pattern, so their names also
//! begin with `__fsa`.
//!
//! A fragment is an expression. It gets the names that it reads as arguments, and keeps its own
//! variables inside its own block.

/// As `quote!`, with hygienic variables and labels.
macro_rules! code {
    ($($tokens:tt)*) => {
        quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*)
    };
}

mod constants;
mod cursor;
mod derives;
mod docs;
mod frames;
mod function;
mod iterator;
mod keeping;
mod listing;
mod lists;
mod markers;
mod matches;
mod pipeline;
mod program;
mod rewrite;
mod set;
pub(crate) mod sketch;
mod states;
mod stepper;
mod strategy;
mod stream;
mod stub;
mod transducer;
mod values;
mod variables;

pub(crate) use stub::{inline_stub, silent_stub, stub};

use crate::parse::Item;
use crate::plan::Matcher;
use constants::Constants;
use fsa_compiler::Input;
use proc_macro2::{Ident, Literal, Span, TokenStream};

pub(crate) fn matcher(matcher: &Matcher, library: TokenStream) -> TokenStream {
    let mut constants = Constants::new(library);
    lists::define_cutters(&matcher.lists, &mut constants);
    let recall = number(matcher.plan.recall_bytes());
    constants.recall_bytes = code!(#recall);
    match &matcher.item {
        Item::Function(function) => function::expand(matcher, function, constants),
        Item::Stream(stream) => stream::expand(matcher, stream, constants),
    }
}

fn variable(name: &str) -> Ident {
    Ident::new(&format!("__fsa_{name}"), Span::mixed_site())
}

fn source_type(input: Input) -> TokenStream {
    match input {
        Input::Text => code!(::core::primitive::str),
        Input::Bytes => code!([::core::primitive::u8]),
    }
}

fn slice_type(input: Input) -> TokenStream {
    let source = source_type(input);
    code!(&#source)
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// Picks by `key`. The last choice takes whatever the others leave.
fn select(key: TokenStream, mut choices: Vec<(TokenStream, TokenStream)>) -> TokenStream {
    let last = choices.pop().map(|choice| choice.1);
    let (keys, values): (Vec<_>, Vec<_>) = choices.into_iter().unzip();
    if keys.is_empty() {
        code!(#last)
    } else {
        code!(match #key { #(#keys => #values,)* _ => #last, })
    }
}

/// Picks the value of `arm`, which is a runtime `Arm`.
fn select_arm(arm: TokenStream, values: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let keys = (0..).map(number).map(|key| code!(#key));
    select(code!(#arm.0), keys.zip(values).collect())
}

/// `runtime`, for a `use`. With the span of the user's `crate = path`, one that is not needed would be their warning.
fn importable(runtime: &TokenStream) -> TokenStream {
    let respanned = runtime.clone().into_iter().map(|mut token| {
        if token.to_string() != "$crate" {
            token.set_span(Span::call_site());
        }
        token
    });
    respanned.collect()
}
