//! A matcher for bytes that arrive in pieces.

use super::{Constants, derives, docs, matches, transducer};
use crate::diagnostic::lint_levels;
use crate::parse::Stream;
use crate::plan::Matcher;
use fsa_compiler::Root;
use proc_macro2::TokenStream;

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
    /// The type of a value, and the bodies of `advance` and `value`.
    pub(super) halves: Option<[TokenStream; 3]>,
    /// What the rustdoc says of `push`, and of `finish`.
    pub(super) docs: [&'static str; 2],
}

/// A stream with none of the later options may be older than these methods, and have its own by their names. So it
/// gets them through `Deref`, where they come second.
fn halves(
    matcher: &Matcher,
    stream: &Stream,
    [output, advance, value]: [TokenStream; 3],
) -> TokenStream {
    let (Stream { visibility, name, .. }, options) = (stream, &matcher.attribute.options);
    let of_advance = code! {
        /// The first half of `push`: takes one byte, converts nothing, and tells whether there is a match.
    };
    let of_value = code! {
        /// The second half of `push`: the value of the match that the last byte gave.
    };
    let to_advance =
        code!(fn advance(&mut self, byte: ::core::primitive::u8) -> ::core::primitive::bool);
    let to_value = code!(fn value(&self) -> ::core::option::Option<#output>);
    if options.frames.is_some() || options.error.is_some() {
        return code!(impl #name {
            #of_advance #[inline] pub #to_advance { #advance }
            #of_value #[inline] #[must_use] pub #to_value { #value }
        });
    }
    code! {
        /// `push` in two halves.
        #visibility trait __FsaHalves {
            #of_advance #to_advance;
            #of_value #to_value;
        }

        impl __FsaHalves for #name {
            #[inline] #to_advance { #advance }
            #[inline] #to_value { #value }
        }

        /// Gives the stream `advance(&mut self, u8) -> bool` and `value(&self) -> Option<T>`, the halves of `push`.
        impl ::core::ops::Deref for #name {
            type Target = dyn __FsaHalves;

            #[inline]
            fn deref(&self) -> &Self::Target { self }
        }

        impl ::core::ops::DerefMut for #name {
            #[inline]
            fn deref_mut(&mut self) -> &mut Self::Target { self }
        }
    }
}

pub(super) fn expand(matcher: &Matcher, stream: &Stream, mut constants: Constants) -> TokenStream {
    let parts = match &matcher.plan.root {
        Root::Transducer(plan) => transducer::parts(plan, &mut constants),
        _ => matches::parts(matcher, &mut constants),
    };
    let Parts {
        fields,
        helpers,
        returns: [step, last],
        push,
        feed,
        finish,
        halves,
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
        /// Takes bytes until the chunk ends, the stream is dead, or a search or a frame matches. Returns
        /// how many it took, and the step after the last.
        #[inline]
        pub fn feed(&mut self, chunk: &[::core::primitive::u8]) -> (::core::primitive::usize, #step) {
            #feed
        }
    });
    let halves = halves.map(|halves| self::halves(matcher, stream, halves));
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

                #halves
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
