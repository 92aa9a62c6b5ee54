//! Turning optional ways off, so that the project's benchmarks can tell what each is worth.

use fsa_compiler::{Way, Ways};
use proc_macro2::TokenStream;
use quote::quote;

/// All but those that `FSA_WITHOUT` lists, under the feature `switches`.
pub(super) fn ways() -> Ways {
    let listed = cfg!(feature = "switches")
        .then(|| std::env::var("FSA_WITHOUT").ok())
        .flatten()
        .unwrap_or_default();
    let is_listed = |way: &&Way| listed.split(',').any(|name| name == format!("{way:?}"));
    Way::ALL.iter().filter(is_listed).fold(Ways::ALL, |ways, &way| ways.without(way))
}

/// Makes a change in that variable rebuild the crate.
pub(super) fn tracking() -> Option<TokenStream> {
    cfg!(feature = "switches").then(|| {
        quote!(
            const _: ::core::option::Option<&str> = ::core::option_env!("FSA_WITHOUT");
        )
    })
}
