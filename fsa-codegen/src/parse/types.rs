//! Patterns on an enum, or on a struct with fields.
//!
//! They are sugar: the type comes back without them, beside a function whose attribute holds them all.
//! There, each variant's patterns follow an item that says how to build it.

use super::arm::Builder;
use super::options::{find_flag, without_stream};
use super::{library, without_bytes};
use crate::diagnostic::{lint_levels, mistake, mistake_at};
use fsa_compiler::Input;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Fields, GenericParam, Generics, Item, Lifetime, Meta, Token, Visibility, parse_quote,
};

/// `None` for any other item.
pub(crate) fn without_sugar(arguments: &TokenStream, item: &TokenStream) -> Option<TokenStream> {
    let (item, arms, ty) = match syn::parse2(item.clone()).ok()? {
        Item::Enum(mut item) => {
            let mut arms = section(None, &[], &TokenStream::new(), arguments);
            take_patterns(&mut item.attrs, &[], None, &mut arms);
            for variant in &mut item.variants {
                let (ty, name) = (&item.ident, &variant.ident);
                let value = value_of(quote!(#ty::#name), &variant.fields);
                let inherited = Vec::from_iter(
                    variant
                        .attrs
                        .iter()
                        .filter(|attribute| attribute.path().is_ident("cfg"))
                        .cloned(),
                );
                take_patterns(&mut variant.attrs, &inherited, Some(&value), &mut arms);
            }
            (
                item.to_token_stream(),
                arms,
                Type::new(item.attrs, item.vis, item.ident, item.generics),
            )
        }
        Item::Struct(mut item) if !matches!(item.fields, Fields::Unit) => {
            let value = value_of(item.ident.to_token_stream(), &item.fields);
            let mut arms = section(Some(&value), &[], &TokenStream::new(), arguments);
            take_patterns(&mut item.attrs, &[], Some(&value), &mut arms);
            (
                item.to_token_stream(),
                arms,
                Type::new(item.attrs, item.vis, item.ident, item.generics),
            )
        }
        _ => return None,
    };
    let ((input, arms), library) = (without_bytes(&arms), library(arguments));
    if let Some((name, arms)) = without_stream(&arms) {
        let stream = ty.stream(name, arms, &library).unwrap_or_else(syn::Error::into_compile_error);
        return Some(quote!(#item #stream));
    }
    if let Some(flag) = find_flag(&arms, "frames") {
        let error = mistake(flag, "frames need a stream", "name it, as in `stream = Replies`")
            .into_compile_error();
        return Some(quote!(#item #error));
    }
    let items =
        match ["replace", "split", "each"].into_iter().find_map(|flag| find_flag(&arms, flag)) {
            Some(flag) => mistake(
                &flag,
                format!("`{flag}` is for functions"),
                "write one, with an arm for each pattern",
            )
            .into_compile_error(),
            None if find_flag(&arms, "lex").is_some() => ty.lexer(&arms, input, &library),
            None => ty.conversions(&arms, input, &library),
        };
    Some(quote!(#item #items))
}

/// With `name` in place of `Self`.
fn renamed(tokens: TokenStream, name: &Ident) -> TokenStream {
    let rename = |token| match token {
        TokenTree::Ident(word) if word == "Self" => name.clone().into(),
        TokenTree::Group(group) => {
            let mut inner = Group::new(group.delimiter(), renamed(group.stream(), name));
            inner.set_span(group.span());
            inner.into()
        }
        token => token,
    };
    tokens.into_iter().map::<TokenTree, _>(rename).collect()
}

fn value_of(path: TokenStream, fields: &Fields) -> TokenStream {
    let names = fields.iter().map(|field| &field.ident);
    let variables = fields.iter().map(|field| &field.ty).enumerate().map(Builder::variable);
    match fields {
        Fields::Named(_) => quote!(#path { #(#names),* }),
        Fields::Unnamed(_) => quote!(#path(#(#variables),*)),
        Fields::Unit => path,
    }
}

/// The items of one attribute, after the one that says what they build.
fn section(
    value: Option<&TokenStream>,
    conditions: &[Attribute],
    levels: &TokenStream,
    items: &TokenStream,
) -> TokenStream {
    let keyword = Ident::new(Builder::KEYWORD, Span::call_site());
    let has_comma =
        items.clone().into_iter().last().is_none_or(|last| super::is_punct(Some(&last), ','));
    let comma = (!has_comma).then(|| quote!(,));
    quote!(#(#conditions)* #levels #keyword(#value), #items #comma)
}

/// Moves each `dfa(…)` of `attributes` to `arms`, also from under a `cfg_attr`.
fn take_patterns(
    attributes: &mut Vec<Attribute>,
    conditions: &[Attribute],
    value: Option<&TokenStream>,
    arms: &mut TokenStream,
) {
    let levels = lint_levels(attributes);
    let patterns = |meta: &Meta| {
        let list = meta.require_list().ok()?;
        (list.path.segments.last()?.ident == "dfa").then(|| list.tokens.clone())
    };
    attributes.retain(|attribute| {
        let inner = attribute
            .parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)
            .unwrap_or_default();
        let (found, own) = match &Vec::from_iter(inner)[..] {
            [condition, only] if attribute.path().is_ident("cfg_attr") => {
                (patterns(only), Some(parse_quote!(#[cfg(#condition)])))
            }
            _ => (patterns(&attribute.meta), None),
        };
        let conditions = Vec::from_iter(conditions.iter().cloned().chain(own));
        arms.extend(found.as_ref().map(|items| section(value, &conditions, &levels, items)));
        found.is_none()
    });
}

struct Type {
    /// For generated items.
    levels: TokenStream,
    visibility: Visibility,
    name: Ident,
    generics: Generics,
    /// Of the input: the type's first, if it has any.
    lifetime: Lifetime,
}

fn source(input: Input) -> TokenStream {
    if input == Input::Text {
        quote!(::core::primitive::str)
    } else {
        quote!([::core::primitive::u8])
    }
}

impl Type {
    fn new(
        attributes: Vec<Attribute>,
        visibility: Visibility,
        name: Ident,
        generics: Generics,
    ) -> Self {
        let lifetime = generics
            .lifetimes()
            .next()
            .map_or_else(|| parse_quote!('input), |first| first.lifetime.clone());
        Self { levels: lint_levels(&attributes), visibility, name, generics, lifetime }
    }

    /// `impl`, up to its brace. The input's lifetime is declared if `of` names it.
    fn header(&self, of: Option<TokenStream>, input: Input, library: &TokenStream) -> TokenStream {
        let (Self { levels, name, lifetime, .. }, source) = (self, source(input));
        let (mut generics, borrows) =
            (self.generics.clone(), self.generics.lifetimes().next().is_some());
        let bound = if borrows {
            quote!(#library::FromCapture<#lifetime, #source>)
        } else {
            quote!(for<'any> #library::FromCapture<'any, #source>)
        };
        for parameter in self.generics.type_params().map(|parameter| &parameter.ident) {
            generics.make_where_clause().predicates.push(parse_quote!(#parameter: #bound));
        }
        if !borrows && of.as_ref().is_some_and(|of| super::mentions(of, &["input"])) {
            generics.params.insert(0, GenericParam::Lifetime(parse_quote!(#lifetime)));
        }
        let ((parameters, _, bounds), arguments) =
            (generics.split_for_impl(), self.generics.split_for_impl().1);
        let of = of.map(|of| quote!(#of for));
        quote!(#levels impl #parameters #of #name #arguments #bounds)
    }

    /// A stream whose output is the type.
    fn stream(
        &self,
        stream: TokenStream,
        arms: TokenStream,
        library: &TokenStream,
    ) -> syn::Result<TokenStream> {
        let Self { levels, visibility, name, generics, .. } = self;
        let stream: Ident = syn::parse2(stream).map_err(|error| {
            mistake_at(error.span(), "`stream` takes a name", "write it as in `stream = Replies`")
        })?;
        if let Some(parameter) =
            generics.params.iter().find(|parameter| !matches!(parameter, GenericParam::Lifetime(_)))
        {
            return Err(mistake(
                parameter,
                "a stream cannot be generic",
                "write the stream as a unit struct with arms, and name this type after `output =`",
            ));
        }
        let lifetimes = generics.lifetimes().map(|_| quote!('_));
        let (arms, docs) = (
            renamed(arms, name),
            format!(" Takes bytes as they arrive, and gives each `{name}` in them."),
        );
        Ok(quote! {
            #[#library::dfa(output = #name<#(#lifetimes),*>, #arms)]
            #[doc = #docs]
            #levels
            #visibility struct #stream;
        })
    }

    fn lexer(&self, arms: &TokenStream, input: Input, library: &TokenStream) -> TokenStream {
        let (Self { visibility, lifetime, .. }, source) = (self, source(input));
        let (header, own) = (
            self.header(None, input, library),
            self.generics.lifetimes().next().is_none().then(|| quote!(<#lifetime>)),
        );
        let item = quote!(::core::result::Result<Self, #library::Error>);
        let [cursor, text] = ["cursor", "input"].map(|name| Ident::new(name, Span::mixed_site()));
        quote! {
            #header {
                /// The token at the cursor, which moves past it, or `None` at the end.
                #[inline]
                #[#library::dfa(#arms)]
                #visibility fn lex #own(#cursor: &mut #library::Cursor<#lifetime, #source>) -> ::core::option::Option<#item> {}

                /// Every token of `input`.
                #[inline]
                #visibility fn tokens #own(#text: &#lifetime #source) -> impl ::core::iter::FusedIterator<Item = #item> + ::core::clone::Clone {
                    let mut #cursor = #library::Cursor::new(#text);
                    #library::__private::Items(#[inline(always)] move || Self::lex(&mut #cursor))
                }
            }
        }
    }

    fn conversions(&self, arms: &TokenStream, input: Input, library: &TokenStream) -> TokenStream {
        let (lifetime, own, text) =
            (&self.lifetime, source(input), Ident::new("input", Span::mixed_site()));
        let (result, header) = (quote!(::core::result::Result<Self, #library::Error>), |of| {
            self.header(Some(of), input, library)
        });
        let from = |other: Input| {
            let converted = if other == input {
                quote!(#text)
            } else {
                quote!(#library::__private::convert::<_, &#own>(#text, 0..#text.len())?)
            };
            quote!(<Self as ::core::convert::TryFrom<&#own>>::try_from(#converted))
        };
        let from_capture = [Input::Text, Input::Bytes].map(|other| {
            let (source, body) = (source(other), from(other));
            let header = header(quote!(#library::FromCapture<#lifetime, #source>));
            quote!(#header {
                type Error = #library::Error;

                #[inline]
                fn from_capture(#text: &#lifetime #source, _: ::core::ops::Range<::core::primitive::usize>) -> #result { #body }
            })
        });
        let from_str = self.generics.lifetimes().next().is_none().then(|| {
            let (header, body) = (header(quote!(::core::str::FromStr)), from(Input::Text));
            quote!(#header {
                type Err = #library::Error;

                #[inline]
                fn from_str(#text: &::core::primitive::str) -> #result { #body }
            })
        });
        let try_from = header(quote!(::core::convert::TryFrom<&#lifetime #own>));
        quote! {
            #try_from {
                type Error = #library::Error;

                #[#library::dfa(#arms)]
                fn try_from(#text: &#lifetime #own) -> #result {}
            }
            #(#from_capture)*
            #from_str
        }
    }
}
