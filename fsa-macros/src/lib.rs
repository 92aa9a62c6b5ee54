//! The procedural macros of the `fsa` crate, which documents them. Depend on `fsa` instead.

use fsa_codegen::Platform;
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

/// The assertions and `pattern!`, and any macro again once it has its shared pieces.
#[proc_macro]
pub fn resume(state: TokenStream) -> TokenStream {
    fsa_codegen::resume(state.into()).into()
}

/// `is_match!` and `switch!`, where `fsa` picks the entry by `cfg`.
#[proc_macro]
pub fn resume_on_bare_metal(state: TokenStream) -> TokenStream {
    fsa_codegen::resume_on_bare_metal(state.into()).into()
}
