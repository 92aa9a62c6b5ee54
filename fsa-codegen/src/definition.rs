//! `fsa::pattern!`: a piece as a macro, of the form that `invocation.rs` describes.
//!
//! The pieces and files that it names are written into it, so that a use need not find them again.

use crate::diagnostic::{mistake, mistake_at};
use crate::parse::{self, Halt, Reader, Sources, Surroundings, macro_call, marker};
use fsa_compiler::Input;
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use std::hash::{DefaultHasher, Hash, Hasher};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Token, Visibility};

const EXAMPLE: &str = r#"write it as in `fsa::pattern!(pub DIGITS = "[0-9]+");`"#;

struct Definition {
    attributes: Vec<Attribute>,
    visibility: Visibility,
    name: Ident,
    expression: TokenStream,
}

pub(crate) fn define(
    arguments: &TokenStream,
    around: &Surroundings,
    library: &TokenStream,
) -> Result<TokenStream, Halt> {
    let tokens = Vec::from_iter(arguments.clone());
    let all = tokens.split(|token| parse::is_punct(Some(token), ';')).filter(|one| !one.is_empty());
    let all = Vec::from_iter(all.map(|one| TokenStream::from_iter(one.iter().cloned())));
    if all.len() > 1 {
        return Ok(quote!(#(#library::pattern! { #all })*));
    }
    let refusal =
        |error: syn::Error| mistake_at(error.span(), "expected a name, `=` and a pattern", EXAMPLE);
    let definition = Definition::parse.parse2(all.into_iter().collect()).map_err(refusal)?;
    let mut sources = Sources::new(around);
    let checked = check(&definition.expression, around).and_then(|()| {
        let inline = |stream: ParseStream| inlined(stream, around, &mut sources, Place::Pattern);
        Ok(inline.parse2(definition.expression.clone())?)
    });
    let (piece, error) = match checked {
        Ok(piece) => (piece, None),
        Err(Halt::Mistake(error)) => (TokenStream::new(), Some(error.into_compile_error())),
        Err(Halt::Reported) => Default::default(),
        Err(wants) => return Err(wants),
    };
    let items = definition.items(&piece);
    Ok(quote!(#error #sources #items))
}

/// A piece may be for text, for bytes or for both.
fn check(expression: &TokenStream, around: &Surroundings) -> Result<(), Halt> {
    parse::check_nesting(expression)?;
    let read = |input| {
        let mut reader = Reader::new(input, around);
        let whole = |stream: ParseStream| {
            reader.expression(stream)?;
            match stream.parse::<TokenStream>()? {
                rest if rest.is_empty() => Ok(()),
                rest => Err(mistake(
                    rest,
                    "a piece is one expression",
                    "join its parts with `+` or `|`, and put `;` between pieces",
                )),
            }
        };
        let parsed = whole.parse2(expression.clone());
        reader.finish(parsed).map(drop)
    };
    read(Input::Text).or_else(|halt| read(Input::Bytes).map_err(|_| halt))
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Pattern,
    /// The argument of `literal` or `to`.
    Text,
}

fn inlined(
    stream: ParseStream,
    around: &Surroundings,
    sources: &mut Sources,
    place: Place,
) -> syn::Result<TokenStream> {
    let (mut tokens, mut inner_place) = (TokenStream::new(), place);
    while !stream.is_empty() {
        let token: TokenTree = match macro_call(stream) {
            Some(call) => match around.piece(&call.path) {
                Some(piece) => Group::new(Delimiter::Parenthesis, piece.clone()).into(),
                None if place == Place::Pattern => Literal::string(&sources.pattern(&call)?).into(),
                None => Literal::string(&sources.text(&call)?).into(),
            },
            None => match stream.parse()? {
                TokenTree::Group(group) => {
                    let inline =
                        |stream: ParseStream| inlined(stream, around, sources, inner_place);
                    let inner = inline.parse2(group.stream())?;
                    // A macro's body keeps no invisible group, and a lone token needs none.
                    match (group.delimiter(), &Vec::from_iter(inner.clone())[..]) {
                        (Delimiter::None, [only]) => only.clone(),
                        (Delimiter::None, _) => Group::new(Delimiter::Parenthesis, inner).into(),
                        (delimiter, _) => Group::new(delimiter, inner).into(),
                    }
                }
                token => token,
            },
        };
        inner_place = if matches!(&token, TokenTree::Ident(word) if word == "literal" || word == "to")
        {
            Place::Text
        } else {
            place
        };
        tokens.extend([token]);
    }
    Ok(tokens)
}

impl Definition {
    fn parse(stream: ParseStream) -> syn::Result<Self> {
        let (attributes, visibility, name) =
            (stream.call(Attribute::parse_outer)?, stream.parse()?, stream.parse()?);
        stream.parse::<Token![=]>()?;
        let mut expression = Vec::from_iter(stream.parse::<TokenStream>()?);
        expression.pop_if(|last| parse::is_punct(Some(last), ','));
        Ok(Self { attributes, visibility, name, expression: expression.into_iter().collect() })
    }

    /// Only a `use` gives a macro a path, and only an exported one can be `pub`. All of those share the
    /// crate's root, so the macro's own name tells where it was defined.
    fn items(&self, piece: &TokenStream) -> TokenStream {
        let Self { attributes, visibility, name, .. } = self;
        let mut hasher = DefaultHasher::new();
        (format!("{:?}{:?}", Span::call_site(), name.span()), piece.to_string()).hash(&mut hasher);
        let unique =
            format_ident!("__fsa_{}_{:x}", name, hasher.finish(), span = Span::call_site());
        let is_public = matches!(visibility, Visibility::Public(_));
        let (export, inline) =
            is_public.then(|| (quote!(#[macro_export]), quote!(#[doc(inline)]))).unzip();
        let conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
        let misuse = format!(
            "`{name}!()` is a piece of a pattern, and has no value\nhelp: use it in `#[dfa(…)]`, an assertion or another `fsa::pattern!`"
        );
        let marker = marker(Span::call_site());
        quote! {
            #(#conditions)*
            #[doc(hidden)]
            #export
            macro_rules! #unique {
                () => { ::core::compile_error!(#misuse) };
                (#marker [$($next:tt)*] $($state:tt)*) => { $($next)*! { #marker $($state)* { #piece } } };
            }
            #(#attributes)*
            #inline
            #visibility use #unique as #name;
        }
    }
}
