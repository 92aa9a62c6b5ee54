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

pub(crate) struct Warning {
    pub(crate) span: Span,
    /// The compiler shows it before the message.
    pub(crate) name: &'static str,
    pub(crate) message: String,
}

impl ToTokens for Warning {
    /// A stable macro cannot warn, but it can use a deprecated name at the user's tokens.
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (definition, usage) =
            (Ident::new(self.name, Span::call_site()), Ident::new(self.name, self.span));
        let message = &self.message;
        tokens.extend(quote! {
            const _: () = {
                #[deprecated(note = #message)]
                const #definition: () = ();
                #usage
            };
        });
    }
}
