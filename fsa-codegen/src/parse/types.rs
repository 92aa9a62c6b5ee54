//! Patterns on an enum, or on a struct with fields.
//!
//! They are sugar: the type comes back without them, beside a function whose attribute holds them all.
//! There, each variant's patterns follow an item that says how to build it.

use super::arguments::{find_flag, without_stream};
use super::arm::Builder;
use super::implementations::Type;
use super::{library, logos, without_bytes};
use crate::diagnostic::{lint_levels, mistake};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{Attribute, Field, Fields, Item, ItemEnum, Meta, Token, Variant, parse_quote};

/// `None` for any other item.
pub(crate) fn without_sugar(arguments: &TokenStream, item: &TokenStream) -> Option<TokenStream> {
    let (item, library) = (syn::parse2(item.clone()).ok()?, library(arguments));
    if let Some(both) = settle_field(&item, arguments, &library) {
        return Some(both);
    }
    let (item, arms, ty) = match item {
        Item::Enum(mut item) => {
            let mut arms = section(None, &[], &TokenStream::new(), arguments);
            take_leftovers(&mut item, &mut arms);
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
    let (input, arms) = without_bytes(&arms);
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
            None => ty.implementations(&arms, input, &library),
        };
    Some(quote!(#item #items))
}

/// A macro cannot evaluate a field's condition. So the type comes back twice, with the field and without it, and the
/// compiler keeps one.
fn settle_field(
    item: &Item,
    arguments: &TokenStream,
    library: &TokenStream,
) -> Option<TokenStream> {
    fn all_fields(item: &mut Item) -> Vec<&mut Punctuated<Field, Token![,]>> {
        let all: Vec<&mut Fields> = match item {
            Item::Enum(item) => {
                item.variants.iter_mut().map(|variant| &mut variant.fields).collect()
            }
            Item::Struct(item) => vec![&mut item.fields],
            _ => Vec::new(),
        };
        let lists = all.into_iter().filter_map(|fields| match fields {
            Fields::Named(own) => Some(&mut own.named),
            Fields::Unnamed(own) => Some(&mut own.unnamed),
            Fields::Unit => None,
        });
        lists.collect()
    }
    let condition = |attribute: &Attribute| {
        attribute
            .meta
            .require_list()
            .ok()
            .filter(|list| list.path.is_ident("cfg"))
            .map(|list| list.tokens.clone())
    };
    let (mut with, mut without) = (item.clone(), item.clone());
    let first = all_fields(&mut with)
        .into_iter()
        .flatten()
        .flat_map(|field| &field.attrs)
        .find_map(condition)?;
    let is_first = |attribute: &Attribute| {
        condition(attribute).is_some_and(|own| own.to_string() == first.to_string())
    };
    all_fields(&mut with)
        .into_iter()
        .flatten()
        .for_each(|field| field.attrs.retain(|own| !is_first(own)));
    for fields in all_fields(&mut without) {
        *fields =
            fields.iter().filter(|field| !field.attrs.iter().any(is_first)).cloned().collect();
    }
    Some(quote! {
        #[cfg(#first)] #[#library::dfa(#arguments)] #with
        #[cfg(not(#first))] #[#library::dfa(#arguments)] #without
    })
}

/// Moves the attributes of logos to `arms`, where the first is reported.
fn take_leftovers(item: &mut ItemEnum, arms: &mut TokenStream) {
    let has_pattern =
        |attribute: &Attribute| super::mentions(&attribute.meta.to_token_stream(), &["dfa"]);
    // A derive above this macro cannot be seen, and may share a type whose variants all have patterns.
    let is_left = |variant: &Variant| {
        variant.attrs.iter().any(logos::is_one) && !variant.attrs.iter().any(has_pattern)
    };
    let has_unclaimed = item.variants.iter().any(is_left)
        || (item.attrs.iter().any(logos::is_one)
            && !item.variants.iter().flat_map(|own| &own.attrs).any(logos::is_one));
    if !has_unclaimed || !logos::are_unclaimed(&item.attrs) {
        return;
    }
    for attributes in
        item.variants.iter_mut().map(|variant| &mut variant.attrs).chain([&mut item.attrs])
    {
        let metas = attributes.extract_if(.., |own| logos::is_one(own)).map(|own| own.meta);
        arms.extend(quote!(#(#metas,)*));
    }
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
