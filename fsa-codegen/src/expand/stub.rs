//! What stands in for a matcher that has a mistake, so that its callers add no errors.

use crate::parse::Outline;
use proc_macro2::TokenStream;
use syn::{FnArg, ItemStruct, Pat, PatType};

/// The compiler gives a failed macro a type that fits everywhere, so the error itself is the
/// function's body, or a part of the type that the stream's name stands for.
pub(crate) fn stub(item: TokenStream, error: syn::Error) -> TokenStream {
    let mut errors = Vec::from_iter(error.into_iter().map(syn::Error::into_compile_error));
    if let Ok(outline) = syn::parse2(item.clone()) {
        let last = errors.pop();
        function(&outline, code!(#(#errors)* (#last)))
    } else if let Ok(ItemStruct { vis, ident, .. }) = syn::parse2(item.clone()) {
        let last = errors.pop();
        code!(#(#errors)* #vis type #ident = [(); #last];)
    } else {
        code!(#(#errors)* #item)
    }
}

/// For a matcher whose mistake has been reported elsewhere.
pub(crate) fn silent_stub(item: TokenStream, library: &TokenStream) -> TokenStream {
    match syn::parse2(item.clone()) {
        Ok(outline) => function(&outline, code!(#library::__private::never())),
        Err(_) => code!(#[#library::dfa("a", crate = #library)] #item),
    }
}

/// The same for an expression.
pub(crate) fn inline_stub(
    scrutinee: &TokenStream,
    error: Option<syn::Error>,
    library: &TokenStream,
) -> TokenStream {
    let mut errors =
        Vec::from_iter(error.into_iter().flatten().map(syn::Error::into_compile_error));
    let last = errors.pop().unwrap_or_else(|| code!(#library::__private::never()));
    code!({ let _ = &(#scrutinee); #(#errors)* (#last) })
}

fn function(
    Outline { attributes, visibility, signature, .. }: &Outline,
    body: TokenStream,
) -> TokenStream {
    // An allowed lint would be a second error under `forbid`, so the parameters are used instead.
    let names = signature.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(PatType { pat, .. }) => {
            if let Pat::Ident(name) = &**pat {
                Some(&name.ident)
            } else {
                None
            }
        }
        FnArg::Receiver(_) => None,
    });
    code!(#(#attributes)* #visibility #signature { #(let _ = &#names;)* #body })
}
