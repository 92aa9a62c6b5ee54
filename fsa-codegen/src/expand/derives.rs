//! Refusing a comparison that was derived above a stream's attribute.
//!
//! Such a derive sees the unit struct, so all streams would be equal. The macro never sees that derive,
//! only its result: the stream has the trait, and nothing else accounts for it.

use crate::parse::{Stream, mentions};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote_spanned};

/// Each trait, and the runtime's probe for it.
const TRAITS: [(&str, &str); 4] = [
    ("PartialEq", "IS_PARTIAL_EQ"),
    ("PartialOrd", "IS_PARTIAL_ORD"),
    ("Ord", "IS_ORD"),
    ("Hash", "IS_HASH"),
];

pub(super) fn guard(stream: &Stream, runtime: &TokenStream) -> TokenStream {
    let name = &stream.name;
    let below = TokenStream::from_iter(stream.attributes.iter().map(ToTokens::to_token_stream));
    let source = source_of(name).unwrap_or_default();
    // Only the stream's own module can write one out, since only there is its state visible.
    let is_written = |word: &str| {
        [&name.to_string(), "$"]
            .iter()
            .any(|target| source.contains(&format!("{word} for {target}")))
    };
    let probes = TRAITS.iter().filter(|(word, _)| !mentions(&below, &[word]) && !is_written(word));
    let probes = probes.map(|(_, probe)| Ident::new(probe, Span::call_site()));
    let message = "a `derive` above `#[dfa]` cannot see the stream's state, so all streams would be equal\nhelp: put the `derive` below `#[dfa]`";
    let refusal = quote_spanned!(name.span()=> ::core::panic!(#message));
    code! {
        const _: () = {
            use #runtime::Otherwise as _;
            if false #(|| #runtime::Probe::<#name>::#probes)* { #refusal }
        };
    }
}

fn source_of(name: &Ident) -> Option<String> {
    let file = proc_macro::is_available().then(|| name.span().unwrap().local_file())??;
    std::fs::read_to_string(file).ok()
}
