//! A matcher function.

use super::strategy::{self, Site};
use super::values::{Delivery, Values};
use super::{Constants, docs, number, variable};
use crate::parse::{Function, Shape, mentions};
use crate::plan::Matcher;
use fsa_automata::__private::{Mode, Root, Strategy};
use fsa_automata::Input;
use proc_macro2::{Ident, Span, TokenStream};
use syn::{ReturnType, Type};

pub(super) fn expand(
    matcher: &Matcher,
    function: &Function,
    mut constants: Constants,
) -> TokenStream {
    let Root::Function(strategy) = &matcher.plan.root else {
        unreachable!("a function is planned as one")
    };
    let mut body =
        Body { matcher, function, strategy, input: variable("input"), constants: &mut constants };
    let (input, bytes) = (body.input.clone(), body.site(code!(0)).bytes);
    let body = match function.returns.shape {
        Shape::Bool => body.decide(),
        Shape::Option => body.once(Delivery::Option),
        Shape::Result => body.once(Delivery::Result),
        Shape::Values => body.iterate(Delivery::Plain),
        Shape::Results => body.iterate(Delivery::Result),
    };

    let (attributes, visibility, parameter) =
        (&function.outline.attributes, &function.outline.visibility, &function.parameter);
    let mut signature = function.outline.signature.clone();
    if let ReturnType::Type(_, returned) = &mut signature.output {
        capture_lifetimes(returned);
    }
    let as_bytes = (function.input == Input::Text).then(|| code!(.as_bytes()));
    let (docs, items, notices) = (docs::describe(matcher), constants.items(), &matcher.notices);
    code! {
        #(#attributes)*
        #docs
        #visibility #signature {
            #notices
            #items
            let #input = #parameter;
            let #bytes: &[::core::primitive::u8] = #input #as_bytes;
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

struct Body<'a> {
    matcher: &'a Matcher,
    function: &'a Function,
    strategy: &'a Strategy,
    input: Ident,
    constants: &'a mut Constants,
}

impl Body<'_> {
    fn site(&self, from: TokenStream) -> Site {
        Site { bytes: variable("bytes"), from, memory: variable("memory"), tags: variable("tags") }
    }

    /// Declares the tags, if it is the search for a match that fills them in.
    fn declare_tags(&self, site: &Site) -> Option<TokenStream> {
        let plan = &self.matcher.plan;
        let is_needed = plan.tags() > 0 && plan.extractors.iter().all(Option::is_none);
        is_needed.then(|| strategy::declare_tags(site, plan.tags(), self.constants))
    }

    fn values<'v>(&'v mut self, site: &'v Site, delivery: Delivery) -> Values<'v> {
        let Self { matcher, function, input, constants, .. } = self;
        Values { matcher, function, site, input, delivery, constants }
    }

    fn decide(&mut self) -> TokenStream {
        let find = strategy::find(self.strategy, &self.site(code!(0)), self.constants);
        code!(::core::result::Result::is_ok(&#find))
    }

    fn once(&mut self, delivery: Delivery) -> TokenStream {
        let (site, found, runtime) =
            (self.site(code!(0)), variable("found"), self.constants.runtime.clone());
        let (find, tags) =
            (strategy::find(self.strategy, &site, self.constants), self.declare_tags(&site));
        let mismatch = if self.function.input == Input::Text {
            code!(text_mismatch)
        } else {
            code!(bytes_mismatch)
        };
        let (bytes, mut values) = (&site.bytes, self.values(&site, delivery));
        let (value, miss) = (
            values.of_match(&found),
            values.failure(code!(#runtime::#mismatch(#bytes, __fsa_miss))),
        );
        code! {
            #tags
            let __fsa_outcome = #find;
            match __fsa_outcome {
                ::core::result::Result::Ok(#found) => #value,
                ::core::result::Result::Err(__fsa_miss) => #miss,
            }
        }
    }

    /// The runtime's `items` says why this is an `async` block.
    fn iterate(&mut self, delivery: Delivery) -> TokenStream {
        let (from, found, runtime) =
            (variable("from"), variable("found"), self.constants.runtime.clone());
        let site = self.site(code!(#from));
        let (find, tags) =
            (strategy::find(self.strategy, &site, self.constants), self.declare_tags(&site));
        let (Site { bytes, memory, .. }, words) = (&site, number(self.matcher.plan.memory_words()));
        let unit = if self.function.input == Input::Text { code!(Character) } else { code!(Byte) };
        let arguments =
            code!(#bytes, #runtime::Unit::#unit, #[inline(always)] |#from, #memory| #find);

        let is_lexer = self.matcher.request.mode == Mode::Lex;
        let item = &self.function.returns.item_tokens;
        let mut values = self.values(&site, delivery);
        let (value, failure) = (values.of_match(&found), values.failure(code!(__fsa_error)));
        let (next, matched, unmatched) = match (is_lexer, delivery) {
            (false, _) => (code!(next_match), code!(#found), None),
            (true, Delivery::Result) => (
                code!(next_token),
                code!(::core::result::Result::Ok(#found)),
                Some(code!(return #failure)),
            ),
            // Every symbol is known to start a token.
            (true, _) => (
                code!(next_token),
                code!(::core::result::Result::Ok(#found)),
                Some(code!(continue)),
            ),
        };
        let unmatched = unmatched.map(|then| code!(::core::option::Option::Some(::core::result::Result::Err(__fsa_error)) => #then,));

        // A type with `impl` in it cannot be named here. A plain path may be an alias of `Result`,
        // and is checked so that the error can say so; the others may need their coercions.
        let is_named = !mentions(item, &["impl"]);
        let hint = is_named.then(|| code!(if false { return #runtime::never::<#item>(); }));
        let value = if delivery == Delivery::Plain
            && is_named
            && !mentions(item, &["&", "dyn", "fn"])
        {
            code!({ let __fsa_value = #runtime::Given(#value); __fsa_value.into_item::<#item>() })
        } else {
            value
        };
        code! {
            let mut __fsa_cursor = #runtime::Cursor::<#words>::start();
            #runtime::Items(#[inline(always)] move || #runtime::item_of(#[inline(always)] async {
                #hint
                loop {
                    #tags
                    let #found = match __fsa_cursor.#next(#arguments) {
                        ::core::option::Option::Some(#matched) => #found,
                        #unmatched
                        ::core::option::Option::None => break,
                    };
                    return #value;
                }
                match #runtime::End.await {}
            }))
        }
    }
}
