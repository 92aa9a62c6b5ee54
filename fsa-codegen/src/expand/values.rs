//! From a match to what the function returns, or the iterator yields.

use super::function::Body;
use super::{number, select, strategy, variable};
use crate::diagnostic::{lint_levels, placed_at};
use crate::parse::{Access, Delivery, Shape, Spanning, Typing, Usage, Value};
use crate::plan::Matcher;
use crate::validate::{Captured, Variable};
use fsa_compiler::{Form, Mode};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::{Attribute, Expr, ExprCast, ExprGroup};

/// The compiler makes no table of fewer values.
const FEWEST_TABLED: usize = 4;

/// By its look. A wrong guess costs only speed.
fn is_constant(value: &Expr) -> bool {
    match value {
        Expr::Lit(_) | Expr::Path(_) => true,
        Expr::Cast(ExprCast { expr, .. }) | Expr::Group(ExprGroup { expr, .. }) => {
            is_constant(expr)
        }
        Expr::Call(call) => is_constant(&call.func) && call.args.iter().all(is_constant),
        _ => false,
    }
}

/// An arm's expression, as the arm of a real `match`, where it gets the lints and takes the attributes
/// that one would. The other arm is never taken: it keeps the code after a `return` from looking
/// unreachable.
pub(super) fn body(body: &Expr, attributes: &[Attribute], runtime: &TokenStream) -> TokenStream {
    let attributes = attributes.iter().filter(|attribute| !attribute.path().is_ident("doc"));
    code!(match true { #(#attributes)* true => #body, false => #runtime::never() })
}

impl Body<'_> {
    /// The result for the `Found` in `found`.
    pub(super) fn of_match(&mut self, found: &Ident) -> TokenStream {
        let (start, end) = (code!(#found.start), code!(#found.end));
        let shared = self.shared_groups(&code!(#found.arm), &start, &end);
        let value = self.of_arms(found, shared.is_some());
        shared.map_or_else(|| value.clone(), |groups| code!({ #groups #value }))
    }

    /// Declares the tags and fills them in, if one extractor serves all the arms.
    pub(super) fn shared_groups(
        &mut self,
        arm: &TokenStream,
        start: &TokenStream,
        end: &TokenStream,
    ) -> Option<TokenStream> {
        let (plan, extractor) = (&self.matcher.plan, self.matcher.plan.shared_extractor()?);
        let tags = strategy::declare_tags(&self.site, extractor.tags, &self.constants);
        let extract = strategy::extract(extractor, &self.site, start, end, &mut self.constants);
        let arms =
            (0..plan.extractors.len()).filter(|&arm| plan.extractors[arm].is_some()).map(number);
        Some(code!(#tags if let #(#arms)|* = #arm.0 { let _ = #extract; }))
    }

    fn of_arms(&mut self, found: &Ident, has_groups: bool) -> TokenStream {
        let (start, end) = (code!(#found.start), code!(#found.end));
        let (span, tabled) = (code!(#start..#end), self.tabled_arms());
        let (mut values, mut constants) = (Vec::new(), Vec::new());
        for (index, extractor) in self.matcher.plan.extractors.iter().enumerate() {
            let (arm, key) =
                (&self.matcher.attribute.arms[index], number(index).into_token_stream());
            if let Some(constant) = arm.body.as_ref().filter(|_| tabled[index]) {
                constants.push((key, body(constant, &arm.attributes, &self.runtime)));
                continue;
            }
            let value = self.of_arm(index, &span);
            values.push((
                key,
                match extractor.as_ref().filter(|_| !has_groups) {
                    Some(extractor) => {
                        let tags =
                            strategy::declare_tags(&self.site, extractor.tags, &self.constants);
                        let extract = strategy::extract(
                            extractor,
                            &self.site,
                            &start,
                            &end,
                            &mut self.constants,
                        );
                        code!({ #tags let _ = #extract; #value })
                    }
                    None => value,
                },
            ));
        }
        let arm = code!(#found.arm.0);
        if constants.is_empty() {
            return select(arm, values);
        }
        // The last is the default. If its key were outside the others', a branch would lead to it, and not the table.
        let middle = constants.len() / 2;
        constants.rotate_left(middle);
        let (runtime, constant) = (&self.runtime, select(arm.clone(), constants));
        let constant = self.success(code!(#runtime::looked_up(#constant)), &span);
        if values.is_empty() {
            return constant;
        }
        let (tabled, other) = (
            Literal::byte_string(&Vec::from_iter(tabled.into_iter().map(u8::from))),
            select(arm.clone(), values),
        );
        code!(match #tabled.get(#arm as ::core::primitive::usize) { ::core::option::Option::Some(1) => #constant, _ => #other })
    }

    /// The arms of a lexer or a set whose values are constants. In a `match` of their own, the compiler makes a table of
    /// them, and not a jump that cannot be predicted. It would merge two of one key, so a lookup chooses between them.
    fn tabled_arms(&self) -> Vec<bool> {
        let Matcher { attribute, bindings, request, .. } = self.matcher;
        let arms = attribute.arms.iter().zip(bindings);
        let tabled = Vec::from_iter(arms.map(|(arm, bindings)| {
            bindings.variables.is_empty()
                && arm
                    .body
                    .as_ref()
                    .is_some_and(|body| is_constant(body) && !self.moves_cursor(body))
        }));
        let is_worth_it = (request.mode == Mode::Lex || request.form == Form::Set)
            && tabled.iter().filter(|&&is_tabled| is_tabled).count() >= FEWEST_TABLED;
        if is_worth_it { tabled } else { vec![false; tabled.len()] }
    }

    /// The result of the arm `_`, for the text at `span`.
    pub(super) fn of_fallback(&mut self, span: &TokenStream) -> Option<TokenStream> {
        let fallback = self.matcher.attribute.fallback.as_ref()?;
        let (failure, own) =
            (self.failed_conversion(), code!(__fsa_unmatched.start..__fsa_unmatched.end));
        let value = self.of_body(&fallback.body, &fallback.attributes, &own);
        let variables = self.matcher.unmatched.as_slice();
        let bound = self.bind(variables, &own, &value, failure.as_ref());
        Some(
            code!({ let __fsa_unmatched: ::core::ops::Range<::core::primitive::usize> = #span; #bound }),
        )
    }

    /// What stands for `error`, an `fsa::Error`.
    pub(super) fn failure(&self, error: TokenStream) -> TokenStream {
        match self.function.returns.delivery {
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

    /// Where a cursor's source starts in all of the input. Offsets count from the source until they reach the user.
    pub(super) fn origin(&self) -> TokenStream {
        if self.function.access == Access::Cursor { code!(__fsa_origin) } else { code!(0) }
    }

    fn moved(&self, span: &TokenStream) -> TokenStream {
        let runtime = &self.runtime;
        if self.function.access == Access::Cursor {
            code!(#runtime::moved(#span, __fsa_origin))
        } else {
            span.clone()
        }
    }

    /// What stands for an `error` of the matching itself.
    pub(super) fn unmatched(&self, error: TokenStream) -> TokenStream {
        let runtime = &self.runtime;
        self.failure(if self.function.access == Access::Cursor {
            code!(#runtime::moved_error(#error, __fsa_origin))
        } else {
            error
        })
    }

    /// The same for a match from `start`, with what was expected if the function asks for that.
    pub(super) fn mismatch(&mut self, error: TokenStream, start: TokenStream) -> TokenStream {
        let Some(tables) = &self.matcher.expectations else { return self.unmatched(error) };
        let table = self.constants.engine("Expectations", tables);
        let (runtime, bytes, origin) = (&self.runtime, &self.site.bytes, self.origin());
        let (module, written) = (super::importable(runtime), &self.function.returns.error_tokens);
        code!({
            use #module::Otherwise as _;
            ::core::result::Result::Err(#runtime::Probe::<#written>::explain(#table, #bytes, #start, #error, #origin))
        })
    }

    /// What stands for a conversion's `__fsa_error`, if the return type has room for one.
    fn failed_conversion(&self) -> Option<TokenStream> {
        let (returns, failure) = (&self.function.returns, self.failure(code!(__fsa_error)));
        let exit = matches!(returns.shape, Shape::Rewritten(_)).then(|| code!(return));
        (returns.delivery != Delivery::Plain).then(|| code!(#exit #failure))
    }

    pub(super) fn of_arm(&mut self, index: usize, span: &TokenStream) -> TokenStream {
        let (arm, returns) = (&self.matcher.attribute.arms[index], &self.function.returns);
        let converted = Ident::new("__fsa_converted", placed_at(&returns.value_tokens));
        let whole = [Variable {
            usage: Usage {
                variable: converted.clone(),
                typing: Typing::Inferred,
                is_iterated: false,
            },
            captured: Captured::Match,
            can_be_empty: false,
            list: self.matcher.lists.whole.clone(),
        }];
        let (variables, mut value) = match (&arm.body, returns.value) {
            (Some(body), _) => (
                &self.matcher.bindings[index].variables[..],
                self.of_body(body, &arm.attributes, span),
            ),
            (None, Value::Unit) => return self.success(code!(()), span),
            (None, Value::Range) => return self.success(self.moved(span), span),
            (None, Value::Converted) => (&whole[..], self.success(code!(#converted), span)),
        };
        // A probe is asked after the function's body, which an inline matcher lacks.
        let is_probed = |own: &&Variable| {
            own.can_be_empty
                && own.usage.typing == Typing::Inferred
                && self.function.access != Access::Inline
        };
        for own in Vec::from_iter(variables.iter().filter(is_probed)) {
            let (name, probe) =
                (&own.usage.variable, variable(&format!("probe_{}", self.probes.len())));
            let (levels, question) =
                (lint_levels(&arm.attributes), Ident::new("empty_group", placed_at(name)));
            value = code!({ #probe.is_type_of(&#name); #value });
            self.probes.push((probe.clone(), code!(#levels let () = #probe.#question();)));
        }

        let failure = self.failed_conversion();
        let needs_fallback = failure.is_none() && !variables.is_empty();
        let failure = needs_fallback.then(|| self.of_fallback(span)).flatten().or(failure);
        self.bind(variables, span, &value, failure.as_ref())
    }

    fn of_body(
        &self,
        expression: &Expr,
        attributes: &[Attribute],
        span: &TokenStream,
    ) -> TokenStream {
        if let Shape::Rewritten(_) = self.function.returns.shape {
            return body(&self.written(expression, span), attributes, &self.runtime);
        }
        let (runtime, cursor) = (&self.runtime, &self.function.parameter);
        let extended =
            self.moves_cursor(expression).then(|| code!(#runtime::up_to(#span, &*#cursor)));
        self.success(body(expression, attributes, runtime), extended.as_ref().unwrap_or(span))
    }

    fn success(&self, value: TokenStream, span: &TokenStream) -> TokenStream {
        let (library, runtime, span) = (&self.constants.library, &self.runtime, self.moved(span));
        self.delivered(match &self.function.returns.spanning {
            Spanning::No => value,
            Spanning::Yes => code!(#library::Spanned { value: #value, span: #span }),
            Spanning::IfOurs(written) => {
                let module = super::importable(runtime);
code!({ use #module::Otherwise as _; #runtime::Probe::<#written>::add_span(#value, #span) })
            }
        })
    }

    pub(super) fn delivered(&self, value: TokenStream) -> TokenStream {
        match self.function.returns.delivery {
            Delivery::Option => code!(::core::option::Option::Some(#value)),
            Delivery::Result => code!(::core::result::Result::Ok(#value)),
            Delivery::Plain => value,
        }
    }
}
