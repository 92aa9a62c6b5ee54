//! A bound list: a function that finds its cuts, and a conversion of each item.

use super::strategy::{self, Site};
use super::{Constants, number};
use crate::plan::Lists;
use fsa_compiler::{List, ListPlan, Root, whole_list};
use proc_macro2::{Ident, Span, TokenStream};
use std::sync::Arc;

fn name(number: usize) -> Ident {
    Ident::new(&format!("__fsa_cut_{number}"), Span::call_site())
}

pub(super) fn define_cutters(lists: &Lists, constants: &mut Constants) {
    let (runtime, site) = (constants.runtime.clone(), Site::new(code!(__fsa_from)));
    let sizes = (code!({ #runtime::CURSOR_ROOM }), code!({ #runtime::CURSOR_RECALL }));
    (constants.scratch_words, constants.recall_bytes) = sizes;
    let Site { bytes, scratch, tags, .. } = &site;
    for (index, (_, ListPlan { step, separator_length })) in lists.all.iter().enumerate() {
        let Root::Function(strategy) = &step.root else {
            unreachable!("a step is planned as a function")
        };
        let (find, name) = (strategy::find(strategy, &site, constants), name(index));
        let extract = step.extractors[0].as_ref().map(|own| {
            strategy::extract(own, &site, &code!(__fsa_from), &code!(__fsa_found.end), constants)
        });
        let end = match separator_length.map(number) {
            Some(length) => code!(__fsa_found.end.wrapping_sub(#length)),
            None => code!(#tags.certain_span(0).end),
        };
        let (declaration, extract) =
            (strategy::declare_tags(&site, step.tags(), constants), extract.iter());
        constants.code.extend(code! {
            fn #name(
                #bytes: &[::core::primitive::u8],
                __fsa_from: ::core::primitive::usize,
                #scratch: &mut #runtime::CursorScratch,
            ) -> ::core::option::Option<[::core::primitive::usize; 2]> {
                #declaration
                let __fsa_found = ::core::result::Result::ok(#find)?;
                #(let _ = #extract;)*
                ::core::option::Option::Some([#end, __fsa_found.end])
            }
        });
    }
    constants.scratch_words = code!(0);
}

/// The arguments of the runtime's `list` that follow the text.
pub(super) fn cutter_and_item(
    lists: &Lists,
    list: &Arc<List>,
    library: &TokenStream,
) -> TokenStream {
    let (module, cut, may_have_none) =
        (code!(#library::__private::lists), name(lists.number(list)), list.least == 0);
    let item = whole_list(&list.item).map_or_else(
        || code!(#module::item),
        |inner| {
            let rest = cutter_and_item(lists, &inner, library);
            code!(|__fsa_text, __fsa_span| #module::list(#library::Spanned { value: __fsa_text, span: __fsa_span }, #rest))
        },
    );
    code!(#module::Cutter { cut: #cut, may_have_none: #may_have_none }, #item)
}
