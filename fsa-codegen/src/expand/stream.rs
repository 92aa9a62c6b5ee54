//! A matcher for bytes that arrive in pieces.

use super::{Constants, derives, docs, number, select_arm, values};
use crate::diagnostic::lint_levels;
use crate::parse::{Arm, Stream};
use crate::plan::Matcher;
use fsa_automata::__private::{Mode, Root, StreamPlan, StreamState};
use proc_macro2::TokenStream;

pub(super) fn expand(matcher: &Matcher, stream: &Stream, mut constants: Constants) -> TokenStream {
    let Root::Stream(StreamPlan { call, state }) = &matcher.plan.root else {
        unreachable!("a stream is planned as one")
    };
    let (initial, engine) =
        (constants.method(call), constants.engine(call.target.spelling().0, &call.tables));
    let (Constants { library, runtime, .. }, items) = (&constants, constants.items());
    let [u8, u16, usize] =
        [code!(u8), code!(u16), code!(usize)].map(|name| code!(::core::primitive::#name));
    let (state_type, load, store) = match state {
        StreamState::OneByte => (u8.clone(), code!(as #usize), code!(as #u8)),
        StreamState::TwoBytes => (u16.clone(), code!(as #usize), code!(as #u16)),
        StreamState::Bits => {
            let words = number(call.sizes.words);
            (code!(#runtime::BitState<#words>), code!(), code!())
        }
    };
    let output = matcher.attribute.options.output.as_ref().map(|output| &output.value);
    let output = output.map_or_else(|| code!(()), |output| code!(#output));
    let body = |arm: &Arm| {
        arm.body
            .as_ref()
            .map(|body| values::body(body, &arm.attributes, runtime))
            .unwrap_or_default()
    };
    let value = select_arm(code!(__fsa_arm), matcher.attribute.arms.iter().map(body));
    let (step, meaning) = match matcher.request.mode {
        Mode::Search => (
            code!(search),
            "`Match` comes on the byte that completes a match, and the next search starts after it.",
        ),
        _ => (code!(whole), "The step describes all the input so far."),
    };
    let Stream { attributes, visibility, name } = stream;
    let (docs, notices, guard) =
        (docs::describe(matcher), &matcher.notices, derives::guard(stream, runtime));
    // The warnings and the arms are outside the struct, so they need its lint levels repeated.
    let levels = lint_levels(attributes);
    code! {
        #(#attributes)*
        #docs
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #visibility struct #name {
            state: #state_type,
        }

        #levels
        const _: () = {
            #notices
            #guard
            #items

            impl #name {
                #[inline]
                fn __fsa_value(__fsa_arm: #runtime::Arm) -> #output {
                    #value
                }
            }

            const _: () = {
                // The rustdoc shows these parameters, and a user's constant of such a name would
                // turn one into a pattern. A function's name does not.
                use #runtime::{never as byte, never as chunk};

                impl #name {
                    /// A stream that has seen no input.
                    #[inline]
                    #[must_use]
                    pub const fn new() -> Self {
                        Self { state: #initial() #store }
                    }

                    /// Takes one byte, in constant time.
                    #[doc = #meaning]
                    #[inline]
                    pub fn push(&mut self, byte: #u8) -> #library::Step<#output> {
                        let __fsa_progress = #engine.feed(self.state #load, &[byte]);
                        self.state = __fsa_progress.state #store;
                        #engine.status(__fsa_progress.state).#step(1, Self::__fsa_value)
                    }

                    /// Takes bytes until the chunk ends, the stream is dead, or a search matches. Returns
                    /// how many it took, and the step after the last.
                    #[inline]
                    pub fn feed(&mut self, chunk: &[#u8]) -> (#usize, #library::Step<#output>) {
                        let __fsa_progress = #engine.feed(self.state #load, chunk);
                        self.state = __fsa_progress.state #store;
                        let __fsa_status = #engine.status(__fsa_progress.state);
                        (__fsa_progress.used, __fsa_status.#step(__fsa_progress.used, Self::__fsa_value))
                    }

                    /// Ends the input, returns the match that holds there, and starts afresh.
                    #[inline]
                    pub fn finish(&mut self) -> ::core::option::Option<#output> {
                        let __fsa_arm = #engine.status(self.state #load).at_end;
                        *self = Self::new();
                        __fsa_arm.map(Self::__fsa_value)
                    }
                }
            };

            impl ::core::default::Default for #name {
                #[inline]
                fn default() -> Self {
                    Self::new()
                }
            }
        };
    }
}
