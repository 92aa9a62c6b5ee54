//! A matcher for bytes that arrive in pieces.

use super::{Constants, docs, engines, number, select_arm, values};
use crate::parse::Stream;
use crate::validate::Matcher;
use fsa_automata::__private::{self as automata, Decider, Mode};
use proc_macro2::TokenStream;
use quote::ToTokens;

pub(super) fn expand(matcher: &Matcher, stream: &Stream, mut constants: Constants) -> TokenStream {
    let automata::Matcher::Decider(decider) = &matcher.plan.matcher else {
        unreachable!("a stream is planned as a decider")
    };
    let engine = engines::decider_tables(decider, &mut constants);
    let Constants { library, runtime, items, .. } = &constants;
    let (state_type, load, store) = match decider {
        Decider::BitParallel(bits) => {
            let words = number(bits.words);
            (code!(#runtime::BitState<#words>), code!(), code!())
        }
        Decider::Table { states, .. } if *states > 0x100 => {
            (code!(u16), code!(as usize), code!(as u16))
        }
        _ => (code!(u8), code!(as usize), code!(as u8)),
    };
    let output = matcher.attribute.options.output.as_ref().map(|output| &output.value);
    let output = output.map_or_else(|| code!(()), |output| code!(#output));
    let value =
        select_arm(code!(arm), matcher.attribute.arms.iter().map(|arm| arm.body.to_token_stream()));
    let (step, meaning) = match matcher.request.mode {
        Mode::Search => (
            code!(search),
            "`Match` comes on the byte that completes a match, and the next search starts after it.",
        ),
        _ => (code!(whole), "The step describes all the input so far."),
    };
    let Stream { attributes, visibility, name } = stream;
    let (docs, warnings) = (docs::describe(matcher), &matcher.attribute.notes.warnings);
    let allow = values::may_diverge(matcher).then(|| code!(#[allow(unreachable_code)]));
    // The warnings and the arms are outside the struct, so they need its lint levels repeated.
    let levels = attributes.iter().filter(|attribute| {
        ["allow", "warn", "deny"].iter().any(|level| attribute.path().is_ident(level))
    });
    code! {
            #(#attributes)*
            #docs
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            #visibility struct #name {
                state: #state_type,
            }

            #(#levels)*
            #allow
            const _: () = {
                #(#warnings)*
                #(#items)*

                impl #name {
                    /// A stream that has seen no input.
                    #[inline]
                    #[must_use]
                    pub const fn new() -> Self {
                        Self { state: #engine.initial() #store }
                    }

                    /// Takes one byte, in constant time.
                    #[doc = #meaning]
                    #[inline]
                    pub fn push(&mut self, byte: u8) -> #library::Step<#output> {
                        let progress = #engine.feed(self.state #load, &[byte]);
                        self.state = progress.state #store;
                        #engine.status(progress.state).#step(1, Self::__fsa_value)
                    }

                    /// Takes bytes until the chunk ends, the stream is dead, or a search matches. Returns
                    /// how many it took, and the step after the last.
                    #[inline]
                    pub fn feed(&mut self, chunk: &[u8]) -> (usize, #library::Step<#output>) {
                        let progress = #engine.feed(self.state #load, chunk);
                        self.state = progress.state #store;
                        (progress.used, #engine.status(progress.state).#step(progress.used, Self::__fsa_value))
                    }

                    /// Ends the input, returns the match that holds there, and starts afresh.
                    #[inline]
                    pub fn finish(&mut self) -> ::core::option::Option<#output> {
                        let arm = #engine.status(self.state #load).at_end;
                        *self = Self::new();
    arm.map(Self::__fsa_value)
                    }

                    #[inline]
                    fn __fsa_value(arm: #runtime::Arm) -> #output {
                        #value
                    }
                }

                impl ::core::default::Default for #name {
                    #[inline]
                    fn default() -> Self {
                        Self::new()
                    }
                }
            };
        }
}
