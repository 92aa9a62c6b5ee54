//! What the return type asks for. A macro sees only how types are spelt, so aliases are opaque.

use crate::diagnostic::mistake;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{GenericArgument, Path, PathArguments, ReturnType, Signature, Type, TypeParamBound};

pub(crate) struct Returns {
    pub(crate) is_iterator: bool,
    pub(crate) wrapper: Wrapper,
    /// Whether the value comes in a `Spanned`.
    pub(crate) is_spanned: bool,
    pub(crate) value: Value,
    /// The whole type, the value's, and the error's, for pointing at.
    pub(crate) tokens: TokenStream,
    pub(crate) value_tokens: TokenStream,
    pub(crate) error_tokens: TokenStream,
}

/// What says whether there is a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Wrapper {
    Bool,
    Option,
    Result,
    /// An iterator's item, as it is.
    None,
}

/// What the matched text becomes when there are no arms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value {
    Unit,
    Range,
    Converted,
}

impl Returns {
    pub(super) fn new(signature: &Signature) -> syn::Result<Self> {
        let help =
            "return `bool`, `Option<T>`, `Result<T, fsa::Error>` or `impl Iterator<Item = T>`";
        let ReturnType::Type(_, whole) = &signature.output else {
            return Err(mistake(&signature.ident, "the matcher has no return type", help));
        };
        let item = iterator_item(whole);
        let outer = item.unwrap_or(whole);
        let (wrapper, inner, error) = match (
            arguments_of(outer, "Result").as_deref(),
            arguments_of(outer, "Option").as_deref(),
        ) {
            (Some([value, error @ ..]), _) => {
                (Wrapper::Result, Some(*value), error.first().copied())
            }
            _ if item.is_some() => (Wrapper::None, item, None),
            (_, Some([value])) => (Wrapper::Option, Some(*value), None),
            _ if arguments_of(outer, "bool").is_some() => (Wrapper::Bool, None, None),
            _ => return Err(mistake(whole, "a matcher cannot return this type", help)),
        };
        let spanned = inner.and_then(|inner| arguments_of(inner, "Spanned")?.first().copied());
        let inner = spanned.or(inner);
        let value = match inner.map(bare) {
            None => Value::Unit,
            Some(Type::Tuple(tuple)) if tuple.elems.is_empty() => Value::Unit,
            Some(inner) if arguments_of(inner, "Range").is_some_and(|bounds| matches!(bounds[..], [bound] if arguments_of(bound, "usize").is_some())) => Value::Range,
            Some(_) => Value::Converted,
        };
        let tokens = |part: Option<&Type>| part.unwrap_or(whole).to_token_stream();
        Ok(Self {
            is_iterator: item.is_some(),
            wrapper,
            is_spanned: spanned.is_some(),
            value,
            tokens: tokens(None),
            value_tokens: tokens(inner),
            error_tokens: tokens(error),
        })
    }
}

/// The type inside any parentheses, visible or not.
pub(super) fn bare(mut ty: &Type) -> &Type {
    loop {
        ty = match ty {
            Type::Group(group) => &group.elem,
            Type::Paren(parenthesised) => &parenthesised.elem,
            _ => return ty,
        };
    }
}

fn generic_arguments<'a>(path: &'a Path, name: &str) -> Option<Vec<&'a GenericArgument>> {
    match &path.segments.last().filter(|last| last.ident == name)?.arguments {
        PathArguments::AngleBracketed(arguments) => Some(arguments.args.iter().collect()),
        _ => Some(Vec::new()),
    }
}

/// The type arguments, if `ty` is a path that ends in `name`.
fn arguments_of<'a>(ty: &'a Type, name: &str) -> Option<Vec<&'a Type>> {
    let Type::Path(path) = bare(ty) else { return None };
    Some(
        generic_arguments(&path.path, name)?
            .into_iter()
            .filter_map(
                |argument| if let GenericArgument::Type(ty) = argument { Some(ty) } else { None },
            )
            .collect(),
    )
}

fn iterator_item(ty: &Type) -> Option<&Type> {
    let Type::ImplTrait(opaque) = bare(ty) else { return None };
    let traits = opaque.bounds.iter().filter_map(|bound| {
        if let TypeParamBound::Trait(bound) = bound { Some(&bound.path) } else { None }
    });
    let mut arguments = traits
        .filter_map(|path| {
            generic_arguments(path, "Iterator").or_else(|| generic_arguments(path, "FusedIterator"))
        })
        .flatten();
    arguments.find_map(|argument| {
        if let GenericArgument::AssocType(item) = argument { Some(&item.ty) } else { None }
    })
}
