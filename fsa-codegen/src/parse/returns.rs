//! What the return type asks for. A macro sees only how types are spelt, so aliases are opaque.

use crate::diagnostic::mistake;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{GenericArgument, Path, PathArguments, ReturnType, Signature, Type, TypeParamBound};

pub(crate) struct Returns {
    pub(crate) shape: Shape,
    pub(crate) spanning: Spanning,
    pub(crate) value: Value,
    /// The whole type, an iterator's item, the value's type and the error's.
    pub(crate) tokens: TokenStream,
    pub(crate) item_tokens: TokenStream,
    pub(crate) value_tokens: TokenStream,
    pub(crate) error_tokens: TokenStream,
}

/// How many values there are, and what says that there is none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Bool,
    Option,
    Result,
    /// An iterator of values.
    Values,
    /// An iterator of `Result`.
    Results,
}

impl Shape {
    pub(crate) fn is_iterator(self) -> bool {
        matches!(self, Self::Values | Self::Results)
    }
}

/// Whether the value comes with its span.
pub(crate) enum Spanning {
    No,
    Yes,
    /// This path ends in `Spanned`, and may be a re-export or a type of the user's own.
    IfOurs(TokenStream),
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
        let (shape, inner, error) = match (
            arguments_of(outer, "Result").as_deref(),
            arguments_of(outer, "Option").as_deref(),
        ) {
            (Some([value, error @ ..]), _) => (
                if item.is_some() { Shape::Results } else { Shape::Result },
                Some(*value),
                error.first().copied(),
            ),
            _ if item.is_some() => (Shape::Values, item, None),
            (_, Some([value])) => (Shape::Option, Some(*value), None),
            _ if arguments_of(outer, "bool").is_some() => (Shape::Bool, None, None),
            _ => {
                let help = format!("{help}, written out: a macro cannot see through an alias");
                return Err(mistake(whole, "a matcher cannot return this type", help));
            }
        };
        let (spanning, inner) = match inner.map(|inner| (inner, arguments_of(inner, "Spanned"))) {
            Some((outer, Some(arguments))) if arguments.len() == 1 => {
                (spanning(outer), Some(arguments[0]))
            }
            _ => (Spanning::No, inner),
        };
        let value = match inner.map(bare) {
            None => Value::Unit,
            Some(Type::Tuple(tuple)) if tuple.elems.is_empty() => Value::Unit,
            Some(inner) if is_range(inner) => Value::Range,
            Some(_) => Value::Converted,
        };
        let tokens = |part: Option<&Type>| part.unwrap_or(whole).to_token_stream();
        Ok(Self {
            shape,
            spanning,
            value,
            tokens: tokens(None),
            item_tokens: tokens(item),
            value_tokens: tokens(inner),
            error_tokens: tokens(error),
        })
    }
}

fn is_range(ty: &Type) -> bool {
    matches!(arguments_of(ty, "Range").as_deref(), Some([bound]) if arguments_of(bound, "usize").is_some())
}

fn spanning(ty: &Type) -> Spanning {
    let tokens = ty.to_token_stream();
    let is_elsewhere = matches!(bare(ty), Type::Path(path)
        if path.path.segments.len() > 1 && path.path.segments[0].ident != "fsa");
    // A type with `impl` in it cannot be named in an expression.
    if is_elsewhere && !mentions(&tokens, &["impl"]) {
        Spanning::IfOurs(tokens)
    } else {
        Spanning::Yes
    }
}

/// Whether any of `words` is among the tokens, at any depth.
pub(crate) fn mentions(tokens: &TokenStream, words: &[&str]) -> bool {
    tokens.clone().into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions(&group.stream(), words),
        _ => words.contains(&token.to_string().as_str()),
    })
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
