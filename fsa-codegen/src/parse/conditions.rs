//! `#[cfg(...)]` on the items of the attribute.
//!
//! A macro cannot evaluate a condition. So it gives the item back under two `cfg_attr`s, with the
//! condition replaced by a true one in the first and a false one in the second. The compiler keeps one
//! and calls the macro again, until every condition is settled.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::Meta;

fn settled(holds: bool) -> TokenStream {
    if holds { quote!(all()) } else { quote!(any()) }
}

fn predicate(meta: &Meta) -> Option<&TokenStream> {
    match meta {
        Meta::List(list) if list.path.is_ident("cfg") => Some(&list.tokens),
        _ => None,
    }
}

/// Whether this is a settled condition that holds, or one that does not.
pub(super) fn holds(meta: &Meta) -> Option<bool> {
    let text = predicate(meta)?.to_string();
    [true, false].into_iter().find(|&holds| settled(holds).to_string() == text)
}

/// The first open condition, and the attribute where it holds and where it does not.
pub(crate) fn settled_both_ways(attribute: &TokenStream) -> Option<[TokenStream; 3]> {
    let tokens = Vec::from_iter(attribute.clone());
    let open_condition = |at: usize| match &tokens[at.checked_sub(1)?..=at] {
        [TokenTree::Punct(hash), TokenTree::Group(group)] if hash.as_char() == '#' => {
            let meta: Meta = syn::parse2(group.stream()).ok()?;
            predicate(&meta).filter(|_| holds(&meta).is_none()).cloned()
        }
        _ => None,
    };
    let first = (0..tokens.len()).find_map(open_condition)?;
    let [with, without] = [true, false].map(|holds| {
        let (condition, text) = (settled(holds), first.to_string());
        TokenStream::from_iter((0..tokens.len()).map(|at| match open_condition(at) {
            Some(other) if other.to_string() == text => {
                Group::new(Delimiter::Bracket, quote!(cfg(#condition))).into()
            }
            _ => tokens[at].clone(),
        }))
    });
    Some([first, with, without])
}

/// The item under two attributes, unless no condition is left.
pub(crate) fn settle_condition(attribute: &TokenStream, item: &TokenStream) -> Option<TokenStream> {
    let ([first, with, without], library) =
        (settled_both_ways(attribute)?, super::library(attribute));
    Some(quote! {
        #[cfg_attr(#first, #library::dfa(#with))]
        #[cfg_attr(not(#first), #library::dfa(#without))]
        #item
    })
}
