//! What reading a pattern needs from outside its own tokens, and how it asks for more.

use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::Path;

/// Opens the input of a piece's macro. The compiler shows it where that turns out to be some other kind.
pub(crate) fn marker(span: Span) -> Ident {
    Ident::new("a_piece_from_fsa_pattern", span)
}

/// Why there is no expansion yet.
pub(crate) enum Halt {
    Mistake(syn::Error),
    Wants(Vec<Path>),
    /// A piece has a mistake, which its definition has reported.
    Reported,
}

impl From<syn::Error> for Halt {
    fn from(error: syn::Error) -> Self {
        Self::Mistake(error)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Surroundings {
    /// The path and tokens of each piece from `fsa::pattern!` that has been fetched. One with a mistake
    /// has no tokens.
    pub(crate) pieces: Vec<(TokenStream, TokenStream)>,
    /// All of the macro's input, whose spans tell which files it came from.
    pub(crate) input: TokenStream,
}

impl Surroundings {
    pub(crate) fn piece(&self, path: &Path) -> Option<&TokenStream> {
        let key = path.to_token_stream().to_string();
        self.pieces.iter().find(|piece| piece.0.to_string() == key).map(|piece| &piece.1)
    }
}
