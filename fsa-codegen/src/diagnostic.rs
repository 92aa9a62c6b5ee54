//! Errors and warnings, and the tokens that they point at.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use std::fmt::Display;

/// The cause and the way out, in the form that pattern errors have.
pub(crate) fn mistake(place: impl ToTokens, cause: impl Display, help: impl Display) -> syn::Error {
    syn::Error::new_spanned(place, format!("{cause}\nhelp: {help}"))
}

/// As [`mistake`], for one token or the end of a group.
pub(crate) fn mistake_at(span: Span, cause: impl Display, help: impl Display) -> syn::Error {
    mistake(Ident::new("here", span), cause, help)
}

/// Generated code's own span, with errors shown at the user's tokens.
pub(crate) fn placed_at(tokens: &impl ToTokens) -> Span {
    let last = tokens.to_token_stream().into_iter().last();
    last.map_or_else(Span::mixed_site, |last| Span::mixed_site().located_at(last.span()))
}

pub(crate) struct Warning {
    span: Span,
    /// The compiler shows it before the message.
    name: &'static str,
    pub(crate) message: String,
    /// Lint levels or a condition, for this warning alone.
    pub(crate) attributes: TokenStream,
}

impl Warning {
    pub(crate) fn new(span: Span, name: &'static str, message: impl Into<String>) -> Self {
        Self { span, name, message: message.into(), attributes: TokenStream::new() }
    }
}

/// Those of `attributes` that set a lint's level, to be repeated on generated items.
pub(crate) fn lint_levels(attributes: &[syn::Attribute]) -> TokenStream {
    let sets_level = |attribute: &&syn::Attribute| {
        ["allow", "warn", "deny"].iter().any(|level| attribute.path().is_ident(level))
    };
    attributes.iter().filter(sets_level).map(ToTokens::to_token_stream).collect()
}

impl ToTokens for Warning {
    /// A stable macro cannot warn, but it can use a deprecated name at the user's tokens.
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (definition, usage) =
            (Ident::new(self.name, Span::call_site()), Ident::new(self.name, self.span));
        let Self { message, attributes, .. } = self;
        tokens.extend(quote! {
            #attributes
            const _: () = {
                #[deprecated(note = #message)]
                const #definition: () = ();
                #usage
            };
        });
    }
}
