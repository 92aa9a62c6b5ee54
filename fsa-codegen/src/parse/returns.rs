//! What the return type asks for. A macro sees only how types are spelt, so aliases are opaque.

use super::{Access, Attribute, Job};
use crate::diagnostic::mistake;
use fsa_compiler::Input;
use fsa_compiler::Mode;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{
    FnArg, GenericArgument, Pat, Path, PathArguments, ReturnType, Signature, Type, TypeParamBound,
    TypeTuple,
};

pub(crate) struct Returns {
    pub(crate) shape: Shape,
    pub(crate) delivery: Delivery,
    pub(crate) spanning: Spanning,
    pub(crate) value: Value,
    /// The whole type, an iterator's item, the value's type and the error's.
    pub(crate) tokens: TokenStream,
    pub(crate) item_tokens: TokenStream,
    pub(crate) value_tokens: TokenStream,
    pub(crate) error_tokens: TokenStream,
}

/// How many values there are.
#[derive(Clone, PartialEq)]
pub(crate) enum Shape {
    Bool,
    Single,
    /// The next from a cursor's lexer, in an `Option` of its own.
    Token,
    Iterator,
    Rewritten(Target),
}

/// What a value comes in.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Delivery {
    Plain,
    Option,
    Result,
}

/// Where rewritten input goes.
#[derive(Clone, PartialEq)]
pub(crate) enum Target {
    Cow,
    Owned,
    Display,
    /// The parameter, and what its filled part is returned as.
    Buffer(Ident, Input),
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
    /// Whether the error may be `fsa::Explained`. It may also be the user's own type of that name.
    pub(crate) fn is_explained(&self) -> bool {
        syn::parse2(self.error_tokens.clone())
            .is_ok_and(|error| arguments_of(&error, "Explained").is_some())
    }

    /// Whether the value is plainly the matched text.
    pub(crate) fn is_text(&self) -> bool {
        let is_named =
            |value: &Type| ["String", "Cow"].iter().any(|name| arguments_of(value, name).is_some());
        syn::parse2(self.value_tokens.clone())
            .is_ok_and(|value| matches!(bare(&value), Type::Reference(_)) || is_named(&value))
    }

    pub(super) fn new(
        signature: &Signature,
        attribute: &Attribute,
        input: Input,
        access: Access,
    ) -> syn::Result<Self> {
        let (options, is_transducer) = (&attribute.options, attribute.transducer().is_some());
        let rewrites = is_transducer || options.job() == Job::Replace;
        let is_token = access == Access::Cursor && options.mode() == Mode::Lex;
        let help = match () {
            () if rewrites => rewriting_help(input),
            () if options.job() == Job::Split => "return `impl Iterator<Item = T>`",
            () if options.job() == Job::Each => {
                "return `impl Iterator<Item = T>` for every arm that matches, or `Option<T>` for the first"
            }
            () if is_token => "return `Option<Result<T, fsa::Error>>`",
            () if access == Access::Cursor => {
                "return `bool`, `Option<T>` or `Result<T, fsa::Error>`"
            }
            () => {
                "return `bool`, `Option<T>`, `Result<T, fsa::Error>` or `impl Iterator<Item = T>`"
            }
        };
        let ReturnType::Type(_, whole) = &signature.output else {
            return Err(mistake(&signature.ident, "the matcher has no return type", help));
        };
        let refusal = |cause: &str| {
            mistake(
                whole,
                cause,
                format!("{help}, written out: a macro cannot see through an alias"),
            )
        };
        let (shape, item) = match (iterator_item(whole), unwrapped(whole)) {
            (Some(item), _) => (Shape::Iterator, Some(item)),
            (_, (Delivery::Option, item, _)) if is_token => (Shape::Token, Some(item)),
            _ if is_token => {
                return Err(refusal("a cursor's lexer gives the next token, or `None` at the end"));
            }
            _ => (Shape::Single, None),
        };
        let (delivery, inner, error) = match (item, unwrapped(item.unwrap_or(whole))) {
            (Some(item), (Delivery::Option, ..)) => (Delivery::Plain, item, None),
            (_, parts) => parts,
        };
        let (shape, inner) = match (shape, delivery) {
            _ if rewrites => {
                let target = target(signature, inner, delivery, input)?.filter(|target| {
                    item.is_none()
                        && (is_transducer
                            || *target != Target::Display
                            || delivery == Delivery::Plain)
                });
                (
                    Shape::Rewritten(target.ok_or_else(|| {
                        refusal(if is_transducer {
                            "a transducer cannot write to this type; to match, use its `.domain()`"
                        } else {
                            "`replace` cannot write to this type"
                        })
                    })?),
                    None,
                )
            }
            (Shape::Single, Delivery::Plain) if attribute.fallback.is_none() => {
                match arguments_of(inner, "bool") {
                    Some(_) => (Shape::Bool, None),
                    None if attribute.has_bodies() && options.job() != Job::Split => {
                        let help = format!(
                            "{help}, written out since a macro cannot see through an alias, or add a last arm `_ => value`"
                        );
                        return Err(mistake(
                            whole,
                            "this type has no way to say that nothing matched",
                            help,
                        ));
                    }
                    None => return Err(refusal("a matcher cannot return this type")),
                }
            }
            (shape, _) => (shape, Some(inner)),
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
            delivery,
            spanning,
            value,
            tokens: tokens(None),
            item_tokens: tokens(item),
            value_tokens: tokens(inner),
            error_tokens: tokens(error),
        })
    }
}

/// The value's type inside any `Option` or `Result`, and the error's.
fn unwrapped(ty: &Type) -> (Delivery, &Type, Option<&Type>) {
    match (arguments_of(ty, "Result").as_deref(), arguments_of(ty, "Option").as_deref()) {
        (Some([value, error @ ..]), _) => (Delivery::Result, value, error.first().copied()),
        (_, Some([value])) => (Delivery::Option, value, None),
        _ => (Delivery::Plain, ty, None),
    }
}

/// What an arm's `return` gives and what its value is, as far as the signature alone tells.
pub(super) fn arm_types(signature: &Signature, is_lexer: bool) -> Option<[&Type; 2]> {
    let ReturnType::Type(_, whole) = &signature.output else { return None };
    let item = iterator_item(whole).or(is_lexer.then(|| unwrapped(whole).1));
    let value = match (item, unwrapped(item.unwrap_or(whole))) {
        (Some(item), (Delivery::Option, ..)) => item,
        (_, (_, value, _)) => value,
    };
    let spanned = arguments_of(value, "Spanned").and_then(|arguments| arguments.first().copied());
    Some([item.unwrap_or(whole), spanned.unwrap_or(value)])
}

/// The tuple that a pattern with no arm would fill with its groups.
pub(super) fn tuple(signature: &Signature) -> Option<&TypeTuple> {
    let ReturnType::Type(_, whole) = &signature.output else { return None };
    let value = unwrapped(unwrapped(iterator_item(whole).unwrap_or(whole)).1).1;
    let spanned = arguments_of(value, "Spanned").and_then(|arguments| arguments.first().copied());
    match bare(spanned.unwrap_or(value)) {
        Type::Tuple(tuple) if !tuple.elems.is_empty() => Some(tuple),
        _ => None,
    }
}

fn rewriting_help(input: Input) -> &'static str {
    match input {
        Input::Text => {
            "return `Cow<'_, str>`, `String` or `impl Display`, or take `out: &'o mut [u8]` and return `Result<&'o str, fsa::Error>`"
        }
        Input::Bytes => {
            "return `Cow<'_, [u8]>` or `Vec<u8>`, or take `out: &'o mut [u8]` and return `Result<&'o [u8], fsa::Error>`"
        }
    }
}

fn target(
    signature: &Signature,
    ty: &Type,
    delivery: Delivery,
    input: Input,
) -> syn::Result<Option<Target>> {
    let is_display = |bound: &TypeParamBound| matches!(bound, TypeParamBound::Trait(bound) if generic_arguments(&bound.path, "Display").is_some());
    let owned = if input == Input::Text { "String" } else { "Vec" };
    let written = match (bare(ty), arguments_of(ty, "Cow").as_deref()) {
        (Type::Reference(reference), _) => source_of(&reference.elem)
            .filter(|&written| written == input || written == Input::Bytes),
        (Type::ImplTrait(opaque), _) if input == Input::Text => {
            return Ok(opaque.bounds.iter().any(is_display).then_some(Target::Display));
        }
        (_, Some([borrowed])) => {
            return Ok((source_of(borrowed) == Some(input)).then_some(Target::Cow));
        }
        _ => return Ok(arguments_of(ty, owned).map(|_| Target::Owned)),
    };
    let Some(written) = written else { return Ok(None) };
    let buffer = signature.inputs.iter().find_map(|argument| {
        let FnArg::Typed(typed) = argument else { return None };
        let (Pat::Ident(name), Type::Reference(reference)) = (&*typed.pat, bare(&typed.ty)) else {
            return None;
        };
        (reference.mutability.is_some() && source_of(&reference.elem) == Some(Input::Bytes))
            .then(|| name.ident.clone())
    });
    match buffer {
        None => Err(mistake(
            ty,
            "the rewritten input needs a buffer to stand in",
            rewriting_help(input),
        )),
        Some(_) if delivery == Delivery::Plain => Err(mistake(
            ty,
            "the buffer may be too small, and this type has no way to say so",
            "put it in `Result<_, fsa::Error>`",
        )),
        Some(name) => Ok(Some(Target::Buffer(name, written))),
    }
}

/// For `str` and `[u8]`.
pub(super) fn source_of(ty: &Type) -> Option<Input> {
    match bare(ty) {
        Type::Slice(slice) => arguments_of(&slice.elem, "u8").map(|_| Input::Bytes),
        other => arguments_of(other, "str").map(|_| Input::Text),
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
pub(super) fn arguments_of<'a>(ty: &'a Type, name: &str) -> Option<Vec<&'a Type>> {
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
