//! The function or struct under the attribute.

use super::returns::{arguments_of, bare, mentions, source_of};
use super::{Delivery, Returns, Shape, Spanning, Value};
use crate::diagnostic::{mistake, mistake_at};
use fsa_compiler::Input;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{
    Attribute, FnArg, ItemStruct, Pat, Path, Signature, Token, Type, Visibility, parse_quote,
};

pub(crate) enum Item {
    Function(Box<Function>),
    Stream(Stream),
}

pub(crate) struct Function {
    pub(crate) outline: Outline,
    pub(crate) parameter: Ident,
    pub(crate) input: Input,
    pub(crate) access: Access,
    pub(crate) returns: Returns,
}

/// A function, whether or not it can be a matcher.
#[derive(Clone)]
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

/// How a function gets its input.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Access {
    Slice,
    Cursor,
    /// There is no function: the matcher is an expression, and its arms belong to the code around it.
    Inline,
}

impl Stream {
    pub(super) fn parse(tokens: TokenStream) -> syn::Result<Self> {
        let misplaced = |_| {
            mistake_at(
                Span::call_site(),
                "`#[dfa]` goes on a function, a struct or an enum",
                "write `fn name(input: &str) -> bool;` or `struct Name;` under it",
            )
        };
        let item: ItemStruct = syn::parse2(tokens).map_err(misplaced)?;
        let help = format!("write `struct {};`, and keep it in a struct of your own", item.ident);
        if !item.generics.params.is_empty() {
            return Err(mistake(&item.generics, "a stream cannot be generic", help));
        }
        let attributes = item.attrs.into_iter().map(without_own_derives).collect();
        Ok(Self { attributes, visibility: item.vis, name: item.ident })
    }
}

/// People derive these out of habit, and every stream has them already.
fn without_own_derives(attribute: Attribute) -> Attribute {
    const OWN: [&str; 4] = ["Clone", "Copy", "Debug", "Default"];
    let is_own = |path: &Path| {
        path.segments.last().is_some_and(|last| OWN.iter().any(|own| last.ident == own))
    };
    match attribute.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated) {
        Ok(paths) if attribute.path().is_ident("derive") && paths.iter().any(is_own) => {
            let others = paths.iter().filter(|path| !is_own(path));
            parse_quote!(#[derive(#(#others),*)])
        }
        _ => attribute,
    }
}

impl Function {
    /// What makes a stream's `value` from its match.
    pub(crate) fn of_stream(value: TokenStream, error: Option<TokenStream>) -> Self {
        let tokens = error
            .as_ref()
            .map_or_else(|| value.clone(), |error| quote!(::core::result::Result<#value, #error>));
        let returns = Returns {
            shape: Shape::Single,
            delivery: if error.is_some() { Delivery::Result } else { Delivery::Plain },
            spanning: Spanning::No,
            value: Value::Unit,
            item_tokens: tokens.clone(),
            value_tokens: value,
            error_tokens: error.unwrap_or_default(),
            tokens,
        };
        let parameter = Ident::new("__fsa_match", Span::mixed_site());
        Self {
            outline: parse_quote!(fn __fsa_value()),
            parameter,
            input: Input::Bytes,
            access: Access::Slice,
            returns,
        }
    }
}

impl Item {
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

impl Outline {
    /// The first parameter after any `self`, under a name that generated code can use.
    pub(crate) fn input(&mut self) -> syn::Result<(Ident, Input, Access)> {
        if !is_empty_block(self.body.clone()) {
            return Err(mistake(
                &self.body,
                "`#[dfa]` writes the body of this function",
                "replace the body with `;`, and put values in arms: `\"pattern\" => value`",
            ));
        }
        let signature = &mut self.signature;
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
        let Some(typed) = parameters.next() else {
            return Err(mistake_at(
                signature.paren_token.span.join(),
                "a matcher needs a parameter for its input",
                help,
            ));
        };
        let (input, access) = input_of(&typed.ty).ok_or_else(|| {
            if mentions(&typed.ty.to_token_stream(), &["Cursor"]) {
                let help = "write `&mut fsa::Cursor<'_>` for text, or `&mut fsa::Cursor<'_, [u8]>`; to peek, pass a clone";
                mistake(&typed.ty, "a matcher moves its cursor, which is over `str` or `[u8]`", help)
            } else {
                let cause = "a matcher's first parameter is its input: `&str`, `&[u8]` or `&mut fsa::Cursor`";
                mistake(&typed.ty, cause, "write one of those types out, and convert at the call")
            }
        })?;
        let parameter = match &*typed.pat {
            Pat::Ident(name)
                if access == Access::Cursor || !name.ident.to_string().starts_with('_') =>
            {
                name.ident.clone()
            }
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
        Ok((parameter, input, access))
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

fn input_of(parameter: &Type) -> Option<(Input, Access)> {
    let Type::Reference(reference) = bare(parameter) else { return None };
    if reference.mutability.is_none() {
        return Some((source_of(&reference.elem)?, Access::Slice));
    }
    match arguments_of(&reference.elem, "Cursor")?[..] {
        [] => Some((Input::Text, Access::Cursor)),
        [source] => Some((source_of(source)?, Access::Cursor)),
        _ => None,
    }
}
