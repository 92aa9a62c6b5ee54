//! The procedural macros of the `fsa` crate, which documents them. Depend on `fsa` instead.

use fsa_codegen::{Claim, Platform};
use proc_macro::TokenStream;

#[allow(missing_docs, reason = "documented where `fsa` re-exports it")]
#[proc_macro_attribute]
pub fn dfa(attribute: TokenStream, item: TokenStream) -> TokenStream {
    fsa_codegen::matcher(attribute.into(), item.into(), Platform::Hosted).into()
}

// A macro cannot see the target, so `fsa` picks the entry by `cfg`.
#[allow(missing_docs, reason = "documented where `fsa` re-exports it")]
#[proc_macro_attribute]
pub fn dfa_on_bare_metal(attribute: TokenStream, item: TokenStream) -> TokenStream {
    fsa_codegen::matcher(attribute.into(), item.into(), Platform::BareMetal).into()
}

/// Fails the build unless two patterns match the same strings.
#[proc_macro]
pub fn assert_equivalent(arguments: TokenStream) -> TokenStream {
    fsa_codegen::proof(arguments.into(), Claim::Equivalent).into()
}

/// Fails the build unless the second pattern matches every string that the first does.
#[proc_macro]
pub fn assert_subset(arguments: TokenStream) -> TokenStream {
    fsa_codegen::proof(arguments.into(), Claim::Subset).into()
}

/// Fails the build if some string matches both patterns.
#[proc_macro]
pub fn assert_disjoint(arguments: TokenStream) -> TokenStream {
    fsa_codegen::proof(arguments.into(), Claim::Disjoint).into()
}
