//! A matcher for bytes that arrive in pieces.

use super::{Constants, derives, docs, keeping, number, select_arm, transducer, values};
use crate::diagnostic::lint_levels;
use crate::parse::{Arm, Stream};
use crate::plan::Matcher;
use fsa_compiler::{Mode, Root, StreamPlan, StreamState};
use proc_macro2::{Ident, TokenStream};

/// What differs among streams. The bodies of the methods see `self`, and `byte` or `chunk`.
pub(super) struct Parts {
    /// Each field's name, type and first value.
    pub(super) fields: Vec<[TokenStream; 3]>,
    /// Private methods.
    pub(super) helpers: TokenStream,
    /// The types that `push` and `finish` return.
    pub(super) returns: [TokenStream; 2],
    pub(super) push: TokenStream,
    pub(super) feed: Option<TokenStream>,
    pub(super) finish: TokenStream,
    /// What the rustdoc says of `push`, and of `finish`.
    pub(super) docs: [&'static str; 2],
}

/// An automaton whose state is the field `state`.
pub(super) struct Stepper {
    pub(super) field: [TokenStream; 3],
    engine: Ident,
    load: TokenStream,
    store: TokenStream,
}

impl Stepper {
    pub(super) fn new(StreamPlan { call, state }: &StreamPlan, constants: &mut Constants) -> Self {
        let (initial, engine) =
            (constants.method(call), constants.engine(call.target.spelling().0, &call.tables));
        let [u8, u16, usize] =
            [code!(u8), code!(u16), code!(usize)].map(|name| code!(::core::primitive::#name));
        let (runtime, words) = (&constants.runtime, number(call.sizes.words));
        let (ty, load, store) = match state {
            StreamState::OneByte => (u8.clone(), code!(as #usize), code!(as #u8)),
            StreamState::TwoBytes => (u16.clone(), code!(as #usize), code!(as #u16)),
            StreamState::Bits => (code!(#runtime::BitState<#words>), code!(), code!()),
        };
        Self { field: [code!(state), ty, code!(#initial() #store)], engine, load, store }
    }

    /// Steps through `chunk`, and declares `__fsa_progress` and `__fsa_status`.
    pub(super) fn feed(&self, chunk: TokenStream) -> TokenStream {
        let Self { engine, load, store, .. } = self;
        code! {
            let __fsa_progress = #engine.feed(self.state #load, #chunk);
            self.state = __fsa_progress.state #store;
            let __fsa_status = #engine.status(__fsa_progress.state);
        }
    }

    pub(super) fn status(&self) -> TokenStream {
        let Self { engine, load, .. } = self;
        code!(#engine.status(self.state #load))
    }
}

/// The documentation of a stream that gives matches.
pub(super) fn meanings(mode: Mode) -> [&'static str; 2] {
    let push = match mode {
        Mode::Search => {
            "`Match` comes on the byte that completes a match, and the next search starts after it."
        }
        _ => "The step describes all the input so far.",
    };
    [push, "Ends the input, returns the match that holds there, and starts afresh."]
}

fn plain(
    matcher: &Matcher,
    plan: &StreamPlan,
    output: &TokenStream,
    constants: &mut Constants,
) -> Parts {
    let (stepper, Constants { library, runtime, .. }) =
        (Stepper::new(plan, constants), &*constants);
    let body = |arm: &Arm| {
        arm.body
            .as_ref()
            .map(|body| values::body(body, &arm.attributes, runtime))
            .unwrap_or_default()
    };
    let value = select_arm(code!(__fsa_arm), matcher.attribute.arms.iter().map(body));
    let step = if matcher.request.mode == Mode::Search { code!(search) } else { code!(whole) };
    let (one, all, status) =
        (stepper.feed(code!(&[byte])), stepper.feed(code!(chunk)), stepper.status());
    Parts {
        fields: vec![stepper.field],
        helpers: code!(#[inline] fn __fsa_value(__fsa_arm: #runtime::Arm) -> #output { #value }),
        returns: [code!(#library::Step<#output>), code!(::core::option::Option<#output>)],
        push: code!(#one __fsa_status.#step(1, Self::__fsa_value)),
        feed: Some(
            code!(#all (__fsa_progress.used, __fsa_status.#step(__fsa_progress.used, Self::__fsa_value))),
        ),
        finish: code!(let __fsa_arm = #status.at_end; *self = Self::new(); __fsa_arm.map(Self::__fsa_value)),
        docs: meanings(matcher.request.mode),
    }
}

pub(super) fn expand(matcher: &Matcher, stream: &Stream, mut constants: Constants) -> TokenStream {
    let output = matcher.attribute.options.output.as_ref().map(|output| &output.value);
    let output = output.map_or_else(|| code!(()), |output| code!(#output));
    let parts = match &matcher.plan.root {
        Root::Stream(plan) => plain(matcher, plan, &output, &mut constants),
        Root::Transducer(plan) => transducer::parts(plan, &mut constants),
        Root::Keeping(plan) => keeping::parts(matcher, plan, output, &mut constants),
        _ => unreachable!("a stream is planned as one"),
    };
    let Parts {
        fields,
        helpers,
        returns: [step, last],
        push,
        feed,
        finish,
        docs: [meaning, ending],
    } = parts;
    let [names, types, firsts] =
        [0, 1, 2].map(|part| Vec::from_iter(fields.iter().map(|field| &field[part])));
    let (Stream { attributes, visibility, name }, runtime, items) =
        (stream, &constants.runtime, constants.items());
    let (docs, notices, guard) =
        (docs::describe(matcher), &matcher.notices, derives::guard(stream, runtime));
    let names_chunk = feed.is_some().then(|| code!(never as chunk));
    let feed = feed.map(|feed| code! {
        /// Takes bytes until the chunk ends, the stream is dead, or a search matches. Returns
        /// how many it took, and the step after the last.
        #[inline]
        pub fn feed(&mut self, chunk: &[::core::primitive::u8]) -> (::core::primitive::usize, #step) {
            #feed
        }
    });
    // The warnings and the arms are outside the struct, so they need its lint levels repeated.
    let levels = lint_levels(attributes);
    code! {
        #(#attributes)*
        #docs
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #visibility struct #name {
            #(#names: #types,)*
        }

        #levels
        const _: () = {
            #notices
            #guard
            #items

            impl #name {
                #helpers
            }

            const _: () = {
                // The rustdoc shows these parameters, and a user's constant of such a name would
                // turn one into a pattern. A function's name does not.
                use #runtime::{never as byte, #names_chunk};

                impl #name {
                    /// A stream that has seen no input.
                    #[inline]
                    #[must_use]
                    pub const fn new() -> Self {
                        Self { #(#names: #firsts),* }
                    }

                    /// Takes one byte, in constant time.
                    #[doc = #meaning]
                    #[inline]
                    pub fn push(&mut self, byte: ::core::primitive::u8) -> #step {
                        #push
                    }

                    #feed

                    #[doc = #ending]
                    #[inline]
                    pub fn finish(&mut self) -> #last {
                        #finish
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
