//! A matcher function.

use super::{Constants, docs, engines, number, values};
use crate::parse::{Function, Wrapper};
use crate::validate::Matcher;
use fsa_automata::__private::{self as automata, Mode};
use fsa_automata::Input;
use proc_macro2::{Span, TokenStream};
use syn::{ReturnType, Type};

pub(super) fn expand(
    matcher: &Matcher,
    function: &Function,
    mut constants: Constants,
) -> TokenStream {
    let find = engines::find(&matcher.plan, &matcher.request, &mut constants);
    let value = values::of_match(matcher, function, &mut constants);
    let body = if function.returns.is_iterator {
        iterator(matcher, function, &find, &value, &constants)
    } else {
        single(matcher, function, &find, &value, &constants)
    };

    let (attributes, visibility, parameter) =
        (&function.outline.attributes, &function.outline.visibility, &function.parameter);
    let mut signature = function.outline.signature.clone();
    if let ReturnType::Type(_, returned) = &mut signature.output {
        capture_lifetimes(returned);
    }
    let as_bytes = (function.input == Input::Text).then(|| code!(.as_bytes()));
    let (docs, items, warnings) =
        (docs::describe(matcher), &constants.items, &matcher.attribute.notes.warnings);
    // An arm may panic or return, which leaves the code that wraps its value unreachable.
    let allow = values::may_diverge(matcher).then(|| code!(#[allow(unreachable_code)]));
    code! {
        #(#attributes)*
        #docs
        #allow
        #visibility #signature {
            #(#warnings)*
            #(#items)*
            let input = #parameter;
            let bytes: &[u8] = input #as_bytes;
            #body
        }
    }
}

/// Gives `impl` this crate's edition, in which the iterator may borrow the input without `+ '_`.
fn capture_lifetimes(returned: &mut Type) {
    match returned {
        Type::ImplTrait(opaque) => {
            opaque.impl_token.span = Span::call_site().located_at(opaque.impl_token.span)
        }
        Type::Group(group) => capture_lifetimes(&mut group.elem),
        _ => {}
    }
}

fn single(
    matcher: &Matcher,
    function: &Function,
    find: &TokenStream,
    value: &TokenStream,
    constants: &Constants,
) -> TokenStream {
    let runtime = &constants.runtime;
    let miss = match (function.returns.wrapper, function.input) {
        (Wrapper::Bool, _) => code!(false),
        (_, Input::Text) => values::failure(function, code!(#runtime::text_mismatch(bytes, miss))),
        (_, Input::Bytes) => {
            values::failure(function, code!(#runtime::bytes_mismatch(bytes, miss)))
        }
    };
    let (setup, outcome) = match &matcher.plan.matcher {
        automata::Matcher::Groups(_) => {
            (code!(let (start, end) = (0, bytes.len());), code!(groups))
        }
        automata::Matcher::Scanner(_) => (code!(let start = 0;), code!(found)),
        _ => (code!(), code!(found)),
    };
    code! {
        #setup
        let outcome = #find;
        match outcome {
            ::core::result::Result::Ok(#outcome) => #value,
            ::core::result::Result::Err(miss) => #miss,
        }
    }
}

fn iterator(
    matcher: &Matcher,
    function: &Function,
    find: &TokenStream,
    value: &TokenStream,
    constants: &Constants,
) -> TokenStream {
    let runtime = &constants.runtime;
    let words = number(engines::memory_words(&matcher.plan.matcher));
    let unit = if function.input == Input::Text { code!(Character) } else { code!(Byte) };
    let arguments = code!(bytes, #runtime::Unit::#unit, #[inline(always)] |start, memory| #find);
    let next = if matcher.request.mode == Mode::Lex {
        let failure = values::failure(function, code!(error));
        // Without `Result`, every symbol is known to start a token.
        let unmatched = if function.returns.wrapper == Wrapper::Result {
            code!(return ::core::option::Option::Some(#failure))
        } else {
            code!(continue)
        };
        code! {
            match cursor.next_token(#arguments)? {
                ::core::result::Result::Ok(found) => found,
                ::core::result::Result::Err(error) => #unmatched,
            }
        }
    } else {
        code!(cursor.next_match(#arguments)?)
    };
    code! {
        let mut cursor = #runtime::Cursor::<#words>::start();
        #runtime::Items(#[inline(always)] move || loop {
            let found = #next;
            return ::core::option::Option::Some(#value);
        })
    }
}
