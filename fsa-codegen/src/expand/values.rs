//! From a match to what the function returns, or the iterator yields.

use super::{Constants, engines, number, select_arm};
use crate::parse::{Arm, Function, Typing, Usage, Value, Wrapper, leaves_early};
use crate::validate::{Captured, Matcher, Variable};
use fsa_automata::__private as automata;
use fsa_automata::Input;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::Expr;

/// The result for the match in `found`, or with a plan of one pass, in `groups`.
pub(super) fn of_match(
    matcher: &Matcher,
    function: &Function,
    constants: &mut Constants,
) -> TokenStream {
    if function.returns.wrapper == Wrapper::Bool {
        return code!(true);
    }
    let mut values = Vec::new();
    for (index, (arm, variables)) in
        matcher.attribute.arms.iter().zip(&matcher.variables).enumerate()
    {
        let value = Shaper { function, constants }.arm(arm, variables);
        values.push(match matcher.plan.extractors.get(index) {
            Some(Some(extractor)) => {
                let (extract, runtime) =
                    (engines::extract(extractor, constants), &constants.runtime);
                code!({ let groups = #runtime::Groups::of_match(#extract); #value })
            }
            _ => value,
        });
    }
    if matches!(matcher.plan.matcher, automata::Matcher::Groups(_)) {
        return select_arm(code!(groups.arm), values);
    }
    let value = select_arm(code!(found.arm), values);
    code!({ let (start, end) = (found.start, found.end); #value })
}

/// What stands for `error`, an `fsa::Error`.
pub(super) fn failure(function: &Function, error: TokenStream) -> TokenStream {
    match function.returns.wrapper {
        Wrapper::Result if function.outline.signature.constness.is_some() => {
            code!(::core::result::Result::Err(#error))
        }
        Wrapper::Result => {
            let converted = quote_spanned!(placed_at(&function.returns.error_tokens)=> ::core::convert::From::from(#error));
            code!(::core::result::Result::Err(#converted))
        }
        _ => code!(::core::option::Option::None),
    }
}

pub(super) fn may_diverge(matcher: &Matcher) -> bool {
    let is_plain = |arm: &Arm| {
        matches!(
            arm.body,
            None | Some(Expr::Path(_) | Expr::Lit(_) | Expr::Struct(_) | Expr::Tuple(_))
        )
    };
    !matcher.attribute.arms.iter().all(is_plain)
}

/// Generated code's own span, with errors shown at the user's tokens.
fn placed_at(tokens: &impl ToTokens) -> Span {
    tokens
        .to_token_stream()
        .into_iter()
        .last()
        .map_or_else(Span::mixed_site, |last| Span::mixed_site().located_at(last.span()))
}

struct Shaper<'a> {
    function: &'a Function,
    constants: &'a Constants,
}

impl Shaper<'_> {
    fn arm(&self, arm: &Arm, variables: &[Variable]) -> TokenStream {
        let returns = &self.function.returns;
        let value = match (&arm.body, returns.value) {
            (Some(skip @ Expr::Continue(_)), _) => return code!(#skip),
            (Some(body), _) => variables
                .iter()
                .rfold(self.success(code!(#body)), |rest, variable| self.bind(variable, &rest)),
            (None, Value::Unit) => self.success(code!(())),
            (None, Value::Range) => self.success(code!(start..end)),
            (None, Value::Converted) => {
                let variable = Ident::new("value", placed_at(&returns.value_tokens));
                let success = self.success(code!(#variable));
                self.bind(
                    &Variable {
                        usage: Usage { variable, typing: Typing::Inferred },
                        captured: Captured::Match,
                    },
                    &success,
                )
            }
        };
        // So that `?` and `return` give this item, and do not end the iteration.
        if returns.is_iterator && leaves_early(arm.body.to_token_stream()) {
            code!((|| #value)())
        } else {
            value
        }
    }

    fn success(&self, value: TokenStream) -> TokenStream {
        let (returns, library) = (&self.function.returns, &self.constants.library);
        let value = if returns.is_spanned {
            code!(#library::Spanned { value: #value, span: start..end })
        } else {
            value
        };
        match returns.wrapper {
            Wrapper::Option => code!(::core::option::Option::Some(#value)),
            Wrapper::Result => code!(::core::result::Result::Ok(#value)),
            Wrapper::Bool | Wrapper::None => value,
        }
    }

    /// Evaluates `rest` with the variable in scope.
    fn bind(&self, variable: &Variable, rest: &TokenStream) -> TokenStream {
        let (name, runtime) = (&variable.usage.variable, &self.constants.runtime);
        let slice = if self.function.input == Input::Text { code!(&str) } else { code!(&[u8]) };
        let (span, kind, slice) = match variable.captured {
            Captured::Match => (code!(start..end), "convert", slice),
            Captured::Group(group) => (number(group).into_token_stream(), "convert", slice),
            Captured::OptionalGroup(group) => (
                number(group).into_token_stream(),
                "convert_optional",
                code!(::core::option::Option<#slice>),
            ),
        };
        let span = match variable.captured {
            Captured::Match => span,
            Captured::Group(_) => code!(groups.certain_span(#span)),
            Captured::OptionalGroup(_) => code!(groups.span(#span)),
        };
        let is_sure = variable.usage.typing == Typing::Slice
            || self.function.returns.wrapper == Wrapper::None;
        let place = placed_at(name);
        let function =
            Ident::new(&format!("{kind}{}", if is_sure { "_surely" } else { "" }), place);
        let runtime = TokenStream::from_iter(runtime.clone().into_iter().map(|mut token| {
            token.set_span(token.span().located_at(place));
            token
        }));
        let input = code!(input);
        let converted = quote_spanned!(place=> #runtime::#function(#input, #span));
        if is_sure {
            let ty = (variable.usage.typing == Typing::Slice).then(|| code!(: #slice));
            return code!({ let #name #ty = #converted; #rest });
        }
        let failure = failure(self.function, code!(error));
        code! {
            match #converted {
                ::core::result::Result::Ok(#name) => #rest,
                ::core::result::Result::Err(error) => #failure,
            }
        }
    }
}
