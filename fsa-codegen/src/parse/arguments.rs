//! Taking single options out of an attribute's tokens, where they are needed before it can be parsed.

use super::{Setting, is_punct};
use fsa_compiler::{Input, Syntax};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::{Path, Token, Type};

/// The attribute's tokens, cut after each comma.
fn items(arguments: &TokenStream) -> Vec<Vec<TokenTree>> {
    let tokens = Vec::from_iter(arguments.clone());
    tokens.split_inclusive(|token| is_punct(Some(token), ',')).map(<[_]>::to_vec).collect()
}

fn is_flag(item: &[TokenTree], flag: &str) -> bool {
    item[0].to_string() == flag && item[1..].iter().all(|token| is_punct(Some(token), ','))
}

pub(super) fn find_flag(arguments: &TokenStream, flag: &str) -> Option<TokenTree> {
    items(arguments).into_iter().find(|item| is_flag(item, flag))?.into_iter().next()
}

/// `bytes` may come last, but decides how the patterns before it are read.
pub(crate) fn without_bytes(arguments: &TokenStream) -> (Input, TokenStream) {
    let input = if find_flag(arguments, "bytes").is_some() { Input::Bytes } else { Input::Text };
    (input, items(arguments).into_iter().filter(|item| !is_flag(item, "bytes")).flatten().collect())
}

/// Likewise for `syntax = pcre`.
pub(crate) fn without_syntax(arguments: &TokenStream) -> (Syntax, TokenStream) {
    let (mut syntax, mut rest) = (Syntax::Regex, TokenStream::new());
    for item in items(arguments) {
        // After an arm with a block, there need be no comma.
        let is_option =
            |words: &[TokenTree]| words.iter().map(ToString::to_string).eq(["syntax", "=", "pcre"]);
        match item.windows(3).position(is_option) {
            Some(place) => {
                syntax = Syntax::Pcre;
                rest.extend(item.into_iter().take(place));
            }
            None => rest.extend(item),
        }
    }
    (syntax, rest)
}

/// The tokens after `stream =`, and the attribute without that option.
pub(super) fn without_stream(arguments: &TokenStream) -> Option<(TokenStream, TokenStream)> {
    let mut items = items(arguments);
    let is_stream = |item: &Vec<TokenTree>| {
        item[0].to_string() == "stream" && is_punct(item.get(1), '=') && !is_punct(item.get(2), '>')
    };
    let option = items.remove(items.iter().position(is_stream)?);
    let name = option.into_iter().skip(2).filter(|token| !is_punct(Some(token), ','));
    Some((name.collect(), items.into_iter().flatten().collect()))
}

/// The option `name = Type`, and the attribute without it. A type may have commas of its own.
pub(super) fn without_type(
    arguments: &TokenStream,
    name: &str,
) -> (Option<Setting<Type>>, TokenStream) {
    let tokens = Vec::from_iter(arguments.clone());
    let starts_item = |at: usize| {
        at == 0
            || is_punct(tokens.get(at - 1), ',')
            || matches!(&tokens[at - 1], TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
    };
    let option = |stream: ParseStream| {
        let (name, _, value) = (stream.parse()?, stream.parse::<Token![=]>()?, stream.parse()?);
        stream.parse::<Option<Token![,]>>()?;
        Ok((Setting { name, value }, stream.parse::<TokenStream>()?))
    };
    let mut places = (0..tokens.len()).filter(|&at| {
        matches!(&tokens[at], TokenTree::Ident(word) if word == name) && starts_item(at)
    });
    let found = places.find_map(|at| {
        let (setting, rest) = option.parse2(tokens[at..].iter().cloned().collect()).ok()?;
        Some((Some(setting), tokens[..at].iter().cloned().chain(rest).collect()))
    });
    found.unwrap_or_else(|| (None, arguments.clone()))
}

/// The path of `fsa`, from the option `crate`.
pub(crate) fn library(arguments: &TokenStream) -> TokenStream {
    let given = items(arguments).into_iter().find_map(|item| {
        let is_option =
            |pair: &[TokenTree]| pair[0].to_string() == "crate" && is_punct(pair.get(1), '=');
        let path = &item[item.windows(2).position(is_option)? + 2..];
        let path = path.iter().take_while(|token| !is_punct(Some(token), ',')).cloned().collect();
        Path::parse_mod_style.parse2(path).ok()
    });
    given.map_or_else(|| quote_spanned!(Span::mixed_site()=> ::fsa), |path| path.to_token_stream())
}
