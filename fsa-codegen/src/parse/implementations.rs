//! What a type with patterns gains: conversions, a lexer or a stream. Each is a matcher that holds all its patterns.

use super::arguments::{find_flag, without_type};
use super::options::Setting;
use crate::diagnostic::{lint_levels, mistake, mistake_at};
use fsa_compiler::Input;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Attribute, GenericParam, Generics, Lifetime, Visibility, WherePredicate, parse_quote};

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

pub(super) struct Type {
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

fn as_the_macros_own(tokens: TokenStream) -> TokenStream {
    let respanned = tokens.into_iter().map(|mut token| {
        token.set_span(Span::call_site());
        token
    });
    respanned.collect()
}

impl Type {
    pub(super) fn new(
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

    fn borrows(&self) -> bool {
        self.generics.lifetimes().next().is_some()
    }

    /// That each type parameter converts from the input, of the type's lifetime or of any.
    fn bounds(
        &self,
        has_lifetime: bool,
        input: Input,
        library: &TokenStream,
    ) -> Vec<WherePredicate> {
        let (lifetime, source) = (&self.lifetime, source(input));
        let bound = match has_lifetime {
            true => quote!(#library::FromCapture<#lifetime, #source>),
            false => quote!(for<'any> #library::FromCapture<'any, #source>),
        };
        let names = self.generics.type_params().map(|parameter| &parameter.ident);
        names.map(|name| parse_quote!(#name: #bound)).collect()
    }

    /// `impl`, up to its brace. The input's lifetime is declared if `of` names it.
    fn header(&self, of: TokenStream, input: Input, library: &TokenStream) -> TokenStream {
        let (Self { levels, name, lifetime, .. }, mut generics) = (self, self.generics.clone());
        let declares = !self.borrows() && super::mentions(&of, &["input"]);
        generics.make_where_clause().predicates.extend(self.bounds(
            self.borrows() || declares,
            input,
            library,
        ));
        if declares {
            generics.params.insert(0, GenericParam::Lifetime(parse_quote!(#lifetime)));
        }
        let ((parameters, _, bounds), arguments) =
            (generics.split_for_impl(), self.generics.split_for_impl().1);
        quote!(#levels impl #parameters #of for #name #arguments #bounds)
    }

    pub(super) fn implementations(
        &self,
        arms: &TokenStream,
        input: Input,
        library: &TokenStream,
    ) -> TokenStream {
        let (error, arms) = without_type(arms, "error");
        let error_place = error.as_ref().map(|error| error.name.span());
        let error =
            error.map_or_else(|| quote!(#library::Error), |error| error.value.into_token_stream());
        if find_flag(&arms, "lex").is_none() {
            return self.conversions(&arms, &error, input, library);
        }
        let (state, arms) = without_type(&arms, "state");
        // Only with one of these options, since the name would hide an `input` of the user's own.
        let cursor = state.as_ref().map(|state| state.name.span()).or(error_place);
        let cursor = cursor.map(|place| Ident::new("input", place));
        self.lexer(&arms, (&error, state, cursor), input, library)
    }

    /// A stream whose output is the type.
    pub(super) fn stream(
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

    fn lexer(
        &self,
        arms: &TokenStream,
        (error, state, cursor): (&TokenStream, Option<Setting<syn::Type>>, Option<Ident>),
        input: Input,
        library: &TokenStream,
    ) -> TokenStream {
        let (Self { levels, visibility, name, lifetime, .. }, source) = (self, source(input));
        let (parameters, arguments, own_bounds) = self.generics.split_for_impl();
        let (own, bounds) =
            ((!self.borrows()).then(|| quote!(<#lifetime>)), self.bounds(true, input, library));
        let (item, runtime) =
            (quote!(::core::result::Result<Self, #error>), quote!(#library::__private));
        let [hidden, text, held] =
            ["cursor", "input", "__fsa_state"].map(|name| Ident::new(name, Span::mixed_site()));
        let cursor = cursor.unwrap_or_else(|| hidden.clone());
        let parameter = state.as_ref().map(|Setting { name, value }| quote!(#name: &mut #value));
        let (state, passed, tokens) = match &state {
            Some(Setting { value, .. }) => (
                quote!(#value),
                Some(&held),
                // For any lifetime, the bound is not checked until the function is called.
                quote! {
                    -> #library::Lexer<#lifetime, Self> where for<'any> #value: ::core::default::Default, #(#bounds,)* {
                        #library::Lexer::with_state(#text, ::core::default::Default::default())
                    }
                },
            ),
            None => (
                quote!(()),
                None,
                quote! {
                    -> impl ::core::iter::FusedIterator<Item = #item> + ::core::clone::Clone where #(#bounds,)* {
                        let mut #hidden = #library::Cursor::new(#text);
                        #runtime::Yielding(#[inline(always)] move || Self::lex(&mut #hidden))
                    }
                },
            ),
        };
        // A function that is all the macro's own is no dead code for a user of `Lexer`.
        let optional = as_the_macros_own(visibility.to_token_stream());
        let header = self.header(quote!(#runtime::Lex<#lifetime>), input, library);
        quote! {
            #levels
            impl #parameters #name #arguments #own_bounds {
                /// The token at the cursor, which moves past it, or `None` at the end.
                #[inline]
                #[#library::dfa(#arms)]
                #visibility fn lex #own(#cursor: &mut #library::Cursor<#lifetime, #source>, #parameter) -> ::core::option::Option<#item> where #(#bounds,)* {}

                /// Every token of `input`.
                #[inline]
                #optional fn tokens #own(#text: &#lifetime #source) #tokens
            }

            #[doc(hidden)]
            #header {
                type FsaInput = #source;
                type FsaState = #state;
                type FsaError = #error;

                #[inline(always)]
                fn __fsa_lex(#hidden: &mut #library::Cursor<#lifetime, #source>, #held: &mut #state) -> ::core::option::Option<#item> {
                    Self::lex(#hidden, #passed)
                }
            }
        }
    }

    fn conversions(
        &self,
        arms: &TokenStream,
        error: &TokenStream,
        input: Input,
        library: &TokenStream,
    ) -> TokenStream {
        let (lifetime, own, text) =
            (&self.lifetime, source(input), Ident::new("input", Span::mixed_site()));
        let (result, header) =
            (quote!(::core::result::Result<Self, #error>), |of| self.header(of, input, library));
        let from = |other: Input| {
            let converted = if other == input {
                quote!(#text)
            } else {
                quote!(#library::__private::convert::<_, &#own>(#text, 0..#text.len(), 0)?)
            };
            quote!(<Self as ::core::convert::TryFrom<&#own>>::try_from(#converted))
        };
        let from_capture = [Input::Text, Input::Bytes].map(|other| {
            let (source, body) = (source(other), from(other));
            let header = header(quote!(#library::FromCapture<#lifetime, #source>));
            quote!(#header {
                type Error = #error;

                #[inline]
                fn from_capture(#text: &#lifetime #source, _: ::core::ops::Range<::core::primitive::usize>) -> #result { #body }
            })
        });
        let from_str = (!self.borrows()).then(|| {
            let (header, body) = (header(quote!(::core::str::FromStr)), from(Input::Text));
            quote!(#header {
                type Err = #error;

                #[inline]
                fn from_str(#text: &::core::primitive::str) -> #result { #body }
            })
        });
        let try_from = header(quote!(::core::convert::TryFrom<&#lifetime #own>));
        quote! {
            #try_from {
                type Error = #error;

                #[#library::dfa(#arms)]
                fn try_from(#text: &#lifetime #own) -> #result {}
            }
            #(#from_capture)*
            #from_str
        }
    }
}
