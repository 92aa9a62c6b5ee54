//! The function or struct under the attribute.

use super::Returns;
use super::returns::bare;
use crate::diagnostic::{mistake, mistake_at};
use fsa_automata::Input;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{
    Attribute, Fields, FnArg, ItemStruct, Pat, Signature, Token, Type, Visibility, parse_quote,
};

pub(crate) enum Item {
    Function(Box<Function>),
    Stream(Stream),
}

pub(crate) struct Function {
    pub(crate) outline: Outline,
    pub(crate) parameter: Ident,
    pub(crate) input: Input,
    pub(crate) returns: Returns,
}

/// A function, whether or not it can be a matcher.
pub(crate) struct Outline {
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) visibility: Visibility,
    pub(crate) signature: Signature,
    body: TokenStream,
}

pub(crate) struct Stream {
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) visibility: Visibility,
    pub(crate) name: Ident,
}

impl Item {
    pub(crate) fn parse(tokens: TokenStream) -> syn::Result<Self> {
        if let Ok(outline) = syn::parse2(tokens.clone()) {
            return Ok(Self::Function(Box::new(Function::new(outline)?)));
        }
        let misplaced = |_| {
            mistake_at(
                Span::call_site(),
                "`#[dfa]` goes on a function or a unit struct",
                "write `fn name(input: &str) -> bool;` or `struct Name;` under it",
            )
        };
        let item: ItemStruct = syn::parse2(tokens).map_err(misplaced)?;
        let help = format!("write `struct {};`, and keep it in a struct of your own", item.ident);
        if !matches!(item.fields, Fields::Unit) {
            return Err(mistake(&item.fields, "a stream holds only its own state", help));
        }
        if !item.generics.params.is_empty() {
            return Err(mistake(&item.generics, "a stream cannot be generic", help));
        }
        Ok(Self::Stream(Stream { attributes: item.attrs, visibility: item.vis, name: item.ident }))
    }

    pub(crate) fn input(&self) -> Input {
        match self {
            Self::Function(function) => function.input,
            Self::Stream(_) => Input::Bytes,
        }
    }
}

impl Parse for Outline {
    fn parse(stream: ParseStream) -> syn::Result<Self> {
        let (attributes, visibility, signature) =
            (stream.call(Attribute::parse_outer)?, stream.parse()?, stream.parse()?);
        stream.parse::<Option<Token![;]>>()?;
        Ok(Self { attributes, visibility, signature, body: stream.parse()? })
    }
}

impl Function {
    fn new(mut outline: Outline) -> syn::Result<Self> {
        if !is_empty_block(outline.body.clone()) {
            return Err(mistake(
                &outline.body,
                "`#[dfa]` writes the body of this function",
                "replace the body with `;`, and put values in arms: `\"pattern\" => value`",
            ));
        }
        let signature = &mut outline.signature;
        if let Some(keyword) = signature.asyncness {
            return Err(mistake(
                keyword,
                "a matcher never waits",
                "remove `async`; for bytes that arrive in pieces, put `#[dfa]` on a unit struct",
            ));
        }
        let help = "write `(input: &str)` or `(input: &[u8])`";
        let mut parameters = signature.inputs.iter_mut().filter_map(|argument| {
            if let FnArg::Typed(typed) = argument { Some(typed) } else { None }
        });
        let typed = match (parameters.next(), parameters.next()) {
            (Some(only), None) => only,
            (_, Some(extra)) => return Err(mistake(extra, "a matcher takes only its input", help)),
            (None, _) => {
                return Err(mistake_at(
                    signature.paren_token.span.join(),
                    "a matcher needs a parameter for its input",
                    help,
                ));
            }
        };
        let input = input_of(&typed.ty).ok_or_else(|| {
            mistake(
                &typed.ty,
                "a matcher reads `&str` or `&[u8]`",
                "write one of those two types, and convert at the call",
            )
        })?;
        let parameter = match &*typed.pat {
            Pat::Ident(name) if !name.ident.to_string().starts_with('_') => name.ident.clone(),
            // Clippy warns of any use of a name such as `_s`.
            pattern => {
                let name = Ident::new("__fsa_parameter", Span::mixed_site());
                *typed.pat = match pattern {
                    Pat::Ident(own) => parse_quote!(#own @ #name),
                    _ => parse_quote!(#name),
                };
                name
            }
        };
        Ok(Self { returns: Returns::new(signature)?, outline, parameter, input })
    }
}

fn is_empty_block(body: TokenStream) -> bool {
    body.into_iter().all(|token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            is_empty_block(group.stream())
        }
        TokenTree::Group(group) => group.stream().is_empty(),
        _ => false,
    })
}

fn input_of(parameter: &Type) -> Option<Input> {
    let Type::Reference(reference) = bare(parameter) else { return None };
    let is_named = |ty: &Type, name: &str| matches!(bare(ty), Type::Path(path) if path.path.segments.last().is_some_and(|last| last.ident == name));
    match bare(&reference.elem) {
        _ if reference.mutability.is_some() => None,
        Type::Slice(slice) if is_named(&slice.elem, "u8") => Some(Input::Bytes),
        other => is_named(other, "str").then_some(Input::Text),
    }
}
