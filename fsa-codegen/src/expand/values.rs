//! From a match to what the function returns, or the iterator yields.

use super::strategy::{self, Site};
use super::{Constants, number, select_arm};
use crate::parse::{Arm, Function, Spanning, Typing, Usage, Value};
use crate::plan::Matcher;
use crate::validate::{Captured, Variable};
use fsa_automata::Input;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote_spanned};

/// What a value comes in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Delivery {
    Option,
    Result,
    /// Nothing, so no conversion may fail.
    Plain,
}

/// An arm's expression, as the arm of a real `match`, where it gets the lints and takes the attributes
/// that one would. The other arm is never taken: it keeps the code after a `return` from looking
/// unreachable.
pub(super) fn body(arm: &Arm, runtime: &TokenStream) -> Option<TokenStream> {
    let (body, attributes) = (
        arm.body.as_ref()?,
        arm.attributes.iter().filter(|attribute| !attribute.path().is_ident("doc")),
    );
    Some(code!(match true { #(#attributes)* true => #body, false => #runtime::never() }))
}

/// Generated code's own span, with errors shown at the user's tokens.
fn placed_at(tokens: &impl ToTokens) -> Span {
    let last = tokens.to_token_stream().into_iter().last();
    last.map_or_else(Span::mixed_site, |last| Span::mixed_site().located_at(last.span()))
}

pub(super) struct Values<'a> {
    pub(super) matcher: &'a Matcher,
    pub(super) function: &'a Function,
    pub(super) site: &'a Site,
    /// The input, as the user's type.
    pub(super) input: &'a Ident,
    pub(super) delivery: Delivery,
    pub(super) constants: &'a mut Constants,
}

impl Values<'_> {
    /// The result for the `Found` in `found`.
    pub(super) fn of_match(&mut self, found: &Ident) -> TokenStream {
        let Matcher { attribute, bindings, plan, .. } = self.matcher;
        let (start, end) = (code!(#found.start), code!(#found.end));
        let mut values = Vec::new();
        for ((arm, bindings), extractor) in
            attribute.arms.iter().zip(bindings).zip(&plan.extractors)
        {
            let value = self.of_arm(arm, &bindings.variables, &code!(#start..#end));
            values.push(match extractor {
                Some(extractor) => {
                    let tags = strategy::declare_tags(self.site, extractor.tags, self.constants);
                    let extract =
                        strategy::extract(extractor, self.site, &start, &end, self.constants);
                    code!({ #tags let _ = #extract; #value })
                }
                None => value,
            });
        }
        select_arm(code!(#found.arm), values)
    }

    /// What stands for `error`, an `fsa::Error`.
    pub(super) fn failure(&self, error: TokenStream) -> TokenStream {
        match self.delivery {
            Delivery::Result if self.function.outline.signature.constness.is_some() => {
                code!(::core::result::Result::Err(#error))
            }
            Delivery::Result => {
                let place = placed_at(&self.function.returns.error_tokens);
                let converted = quote_spanned!(place=> ::core::convert::From::from(#error));
                code!(::core::result::Result::Err(#converted))
            }
            Delivery::Option | Delivery::Plain => code!(::core::option::Option::None),
        }
    }

    fn of_arm(&self, arm: &Arm, variables: &[Variable], span: &TokenStream) -> TokenStream {
        let returns = &self.function.returns;
        match (body(arm, &self.constants.runtime), returns.value) {
            (Some(body), _) => variables
                .iter()
                .rfold(self.success(body, span), |rest, variable| self.bind(variable, span, &rest)),
            (None, Value::Unit) => self.success(code!(()), span),
            (None, Value::Range) => self.success(span.clone(), span),
            (None, Value::Converted) => {
                let variable = Ident::new("__fsa_converted", placed_at(&returns.value_tokens));
                let success = self.success(code!(#variable), span);
                let usage = Usage { variable, typing: Typing::Inferred };
                self.bind(&Variable { usage, captured: Captured::Match }, span, &success)
            }
        }
    }

    fn success(&self, value: TokenStream, span: &TokenStream) -> TokenStream {
        let Constants { library, runtime, .. } = &*self.constants;
        let value = match &self.function.returns.spanning {
            Spanning::No => value,
            Spanning::Yes => code!(#library::Spanned { value: #value, span: #span }),
            Spanning::IfOurs(written) => {
                code!({ use #runtime::Otherwise as _; #runtime::Probe::<#written>::add_span(#value, #span) })
            }
        };
        match self.delivery {
            Delivery::Option => code!(::core::option::Option::Some(#value)),
            Delivery::Result => code!(::core::result::Result::Ok(#value)),
            Delivery::Plain => value,
        }
    }

    /// Evaluates `rest` with the variable in scope. `whole` is the span of the match.
    fn bind(&self, variable: &Variable, whole: &TokenStream, rest: &TokenStream) -> TokenStream {
        let (name, input, tags) = (&variable.usage.variable, self.input, &self.site.tags);
        let slice = match self.function.input {
            Input::Text => code!(&::core::primitive::str),
            Input::Bytes => code!(&[::core::primitive::u8]),
        };
        let (span, kind, slice) = match variable.captured {
            Captured::Match => (whole.clone(), "convert", slice),
            Captured::Group(group) => {
                let group = number(group);
                (code!(#tags.certain_span(#group)), "convert", slice)
            }
            Captured::OptionalGroup(group) => {
                let group = number(group);
                (
                    code!(#tags.span(#group)),
                    "convert_optional",
                    code!(::core::option::Option<#slice>),
                )
            }
        };
        let is_slice = variable.usage.typing == Typing::Slice;
        let is_sure = is_slice || self.delivery == Delivery::Plain;
        let place = placed_at(name);
        let function =
            Ident::new(&format!("{kind}{}", if is_sure { "_surely" } else { "" }), place);
        let runtime =
            TokenStream::from_iter(self.constants.runtime.clone().into_iter().map(|mut token| {
                token.set_span(token.span().located_at(place));
                token
            }));
        let converted = quote_spanned!(place=> #runtime::#function(#input, #span));
        if is_sure {
            let ty = is_slice.then(|| code!(: #slice));
            return code!({ let #name #ty = #converted; #rest });
        }
        let failure = self.failure(code!(__fsa_error));
        code! {
            match #converted {
                ::core::result::Result::Ok(#name) => #rest,
                ::core::result::Result::Err(__fsa_error) => #failure,
            }
        }
    }
}
