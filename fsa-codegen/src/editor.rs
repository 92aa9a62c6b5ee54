//! Telling rust-analyzer from a build, and keeping copies of the user's tokens out of its sight.

use proc_macro2::{Group, Span, TokenStream, TokenTree};

/// rust-analyzer sets this for the process that runs macros, and for no build.
pub(crate) fn is_in_editor() -> bool {
    std::env::var_os("RUST_ANALYZER_INTERNALS_DO_NOT_USE").is_some()
}

/// With no span of the user's, so that an editor does not take these for the user's own tokens.
pub(crate) fn unplaced(tokens: TokenStream) -> TokenStream {
    let one = |mut token| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), unplaced(group.stream())).into();
        }
        if token.to_string() != "$crate" {
            token.set_span(Span::call_site());
        }
        token
    };
    tokens.into_iter().map(one).collect()
}
