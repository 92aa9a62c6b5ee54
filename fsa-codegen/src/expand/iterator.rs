//! The body of a function that returns an iterator. The runtime's `items` says why it has an `async` block.

use super::function::Body;
use super::{set, strategy, variable};
use crate::parse::{Delivery, Item, Job, Shape, mentions};
use fsa_compiler::Input;
use fsa_compiler::{Failure, Mode, Root};
use proc_macro2::TokenStream;

impl Body<'_> {
    pub(super) fn iterate(&mut self) -> TokenStream {
        let (state, step) = match &self.matcher.plan.root {
            Root::Set(own) => {
                let rules =
                    set::declare_rules(own, Failure::Silent, &self.site, &mut self.constants);
                (rules, self.next_item())
            }
            _ => (self.declare_position(), self.next_item()),
        };
        let (runtime, block) = (&self.runtime, self.item_of(step));
        code!(#state #runtime::Yielding(#[inline(always)] move || #block))
    }

    /// Repeats `step` until it returns an item, or breaks with none.
    pub(super) fn item_of(&self, step: TokenStream) -> TokenStream {
        let (runtime, returns) = (&self.runtime, &self.function.returns);
        // A type with `impl` in it cannot be named here.
        let item = &returns.item_tokens;
        let hint = (!mentions(item, &["impl"]))
            .then(|| code!(if false { return #runtime::never::<#item>(); }));
        let end = (returns.shape != Shape::Single || matches!(self.matcher.item, Item::Stream(_)))
            .then(|| code!(loop { #runtime::End.await }));
        code!(#runtime::item_of(#[inline(always)] async { #hint loop { #step } #end }))
    }

    /// A plain path may be an alias of `Result`, and is checked so that the error can say so. Other
    /// types may need their coercions.
    fn checked(&self, value: TokenStream) -> TokenStream {
        let (runtime, item) = (&self.runtime, &self.function.returns.item_tokens);
        if self.function.returns.delivery == Delivery::Plain
            && !mentions(item, &["impl", "&", "dyn", "fn"])
        {
            code!({ let __fsa_value = #runtime::Given(#value); __fsa_value.into_item::<#item>() })
        } else {
            value
        }
    }

    pub(super) fn declare_position(&self) -> TokenStream {
        let (runtime, fresh) = (&self.runtime, self.fresh_scratch());
        let upcoming = self.matcher.plan.branches().map(|own| set::upcoming(own, runtime));
        code!(let mut __fsa_position = #runtime::Position::at(0); let mut __fsa_kept = #fresh; #upcoming)
    }

    /// A call of the `Position`'s method, with `caller` among its arguments.
    fn step(&mut self, method: TokenStream, matcher: Option<TokenStream>) -> TokenStream {
        let (find, runtime, strategy::Site { bytes, from, scratch, .. }) =
            (self.find(), &self.runtime, &self.site);
        let unit = if self.function.input == Input::Text { code!(Character) } else { code!(Byte) };
        code!(__fsa_position.#method(#bytes, #runtime::Unit::#unit, #matcher #[inline(always)] |#from| { let #scratch = &mut __fsa_kept; #find }))
    }

    /// Declares `__fsa_found`, or breaks.
    pub(super) fn next_match(&mut self) -> TokenStream {
        let runtime = &self.runtime;
        let step = self.step(code!(next_match), Some(code!(#runtime::MatcherId::SOLE,)));
        let tags = self.declare_tags();
        code!(#tags let ::core::result::Result::Ok(__fsa_found) = #step else { break };)
    }

    /// What a lexer does with `__fsa_error`, a symbol that starts no token.
    pub(super) fn unmatched_symbol(&mut self) -> TokenStream {
        match self.of_fallback(&code!(__fsa_error.span())) {
            Some(value) => code!(return #value),
            None if self.gives_results() => {
                let failure = self.unmatched(code!(__fsa_error));
                code!(return #failure)
            }
            // Every symbol is known to start a token.
            None => code!(continue),
        }
    }

    fn next_item(&mut self) -> TokenStream {
        let next = if let Root::Set(own) = &self.matcher.plan.root {
            let rule = set::next_rule(own, Failure::Silent, &self.site, &mut self.constants);
            let tags = self.declare_tags();
            code!(#tags let __fsa_next = #rule; let ::core::option::Option::Some(__fsa_found) = __fsa_next else { break };)
        } else if self.matcher.request.mode == Mode::Lex {
            let step = self.step(code!(next_token), None);
            let (tags, unmatched) = (self.declare_tags(), self.unmatched_symbol());
            code! {
                #tags
                let __fsa_found = match #step {
                    ::core::option::Option::Some(::core::result::Result::Ok(__fsa_found)) => __fsa_found,
                    ::core::option::Option::Some(::core::result::Result::Err(__fsa_error)) => #unmatched,
                    ::core::option::Option::None => break,
                };
            }
        } else if self.matcher.attribute.options.job() == Job::Split {
            let step = self.step(code!(next_piece), None);
            code!(let ::core::option::Option::Some(__fsa_found) = #step else { break };)
        } else {
            self.next_match()
        };
        let value = self.of_match(&variable("found"));
        let value = self.checked(value);
        code!(#next return #value;)
    }
}
