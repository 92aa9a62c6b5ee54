//! What rust-analyzer gets in the place of a matcher's code.
//!
//! An editor needs each arm once, with the user's own spans and only the user's names in scope, also while the attribute
//! is half written. It needs no tables, which saves planning them at each key.

use crate::parse::{Outline, Sketch, Sketches, Typing};
use fsa_compiler::Input;
use proc_macro2::TokenStream;

/// The arms, as those of a `match` on nothing.
pub(crate) fn arms(sketches: &Sketches, input: Input, library: &TokenStream) -> TokenStream {
    let (any, slice) = (code!(#library::__private::never()), super::slice_type(input));
    let arms = sketches.arms.iter().enumerate().map(|(index, Sketch { variables, body })| {
        let variables = variables.iter().map(|(name, typing)| {
            let annotation = (*typing == Typing::Slice).then(|| code!(: #slice));
            code!(let #name #annotation = #any;)
        });
        code!(#index => { #(#variables)* #body })
    });
    code!(match 0_usize { #(#arms)* _ => #any })
}

/// A statement that holds the arms of a function or a stream.
pub(crate) fn statement(sketches: &Sketches, input: Input, library: &TokenStream) -> TokenStream {
    let returned = sketches.returned.as_ref().map(|returned| code!(-> #returned));
    let one_by_one = |sketch| {
        let arm = Sketches { arms: vec![sketch], returned: None, value: None };
        arms(&arm, input, library)
    };
    let statements = match &sketches.value {
        Some(value) => {
            let arms = arms(sketches, input, library);
            code!(let _: #value = #arms;)
        }
        // The values of `replace` need not agree.
        None => {
            sketches.arms.iter().cloned().map(one_by_one).map(|arm| code!(let _ = #arm;)).collect()
        }
    };
    code!(let _ = || #returned { loop { #statements } };)
}

pub(crate) fn function(
    Outline { attributes, visibility, signature, .. }: &Outline,
    statements: TokenStream,
) -> TokenStream {
    code!(#(#attributes)* #visibility #signature { #statements loop {} })
}
