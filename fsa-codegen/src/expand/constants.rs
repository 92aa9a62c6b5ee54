//! The tables, as constants that the runtime's constructors read and check while compiling.

use super::number;
use fsa_compiler::{Blob, Call, Room, Size, Tables};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::ToTokens;

#[derive(Clone)]
pub(super) struct Constants {
    /// The path of `fsa`.
    pub(super) library: TokenStream,
    /// The path of its hidden module.
    pub(super) runtime: TokenStream,
    /// The sizes of the `Scratch` that the loops are given.
    pub(super) scratch_words: TokenStream,
    pub(super) recall_bytes: TokenStream,
    /// Items that stand beside the constants.
    pub(super) code: TokenStream,
    defined: Vec<(&'static str, Tables)>,
}

/// One token, however long the table.
pub(super) fn bytes(blob: &Blob) -> Literal {
    Literal::byte_string(&blob.0)
}

fn name(index: usize) -> Ident {
    Ident::new(&format!("__FSA_{index}"), Span::call_site())
}

impl Constants {
    pub(super) fn new(library: TokenStream) -> Self {
        Self {
            runtime: code!(#library::__private),
            library,
            scratch_words: code!(0),
            recall_bytes: code!(0),
            code: TokenStream::new(),
            defined: Vec::new(),
        }
    }

    /// The constant of the runtime's type `engine` over these tables.
    pub(super) fn engine(&mut self, engine: &'static str, tables: &Tables) -> Ident {
        let known = self.defined.iter().position(|known| known.0 == engine && known.1 == *tables);
        name(known.unwrap_or_else(|| {
            self.defined.push((engine, tables.clone()));
            self.defined.len() - 1
        }))
    }

    /// The loop of `call`, up to its arguments.
    pub(super) fn method(&mut self, call: &Call) -> TokenStream {
        let (engine, method, sizes) = call.target.spelling();
        let (engine, method) =
            (self.engine(engine, &call.tables), Ident::new(method, Span::call_site()));
        let runtime = &self.runtime;
        let size = |size: &Size| match (size, call.sizes.room) {
            (Size::Words, _) => number(call.sizes.words).into_token_stream(),
            (Size::Scratch, _) => self.scratch_words.clone(),
            (Size::Recall, _) => self.recall_bytes.clone(),
            (Size::Depth, _) => number(call.sizes.depth).into_token_stream(),
            (Size::Room, Room { offsets, cells }) => {
                code!({ #runtime::Room { offsets: #offsets, cells: #cells }.words() })
            }
        };
        let sizes = Vec::from_iter(sizes.iter().map(size));
        if sizes.is_empty() {
            code!(#engine.#method)
        } else {
            code!(#engine.#method::<#(#sizes),*>)
        }
    }

    /// Each is a reference, which keeps its uses from copying it.
    pub(super) fn items(&self) -> TokenStream {
        let runtime = &self.runtime;
        let item = |(index, (engine, tables)): (usize, &(&str, Tables))| {
            let (name, engine) = (name(index), Ident::new(engine, Span::call_site()));
            let numbers = tables.numbers.iter().map(|&number| Literal::u32_unsuffixed(number));
            let strings = tables.strings.iter().map(bytes);
            code!(const #name: &#runtime::#engine<'static> = &#runtime::#engine::new(&[#(#numbers),*], &[#(#strings),*]);)
        };
        self.defined.iter().enumerate().map(item).chain([self.code.clone()]).collect()
    }
}
