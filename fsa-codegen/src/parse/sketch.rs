//! The arms of an attribute as an editor needs them: found from the tokens alone, however broken those are.

use super::arguments::{find_flag, without_type};
use super::returns::arm_types;
use super::{Outline, Surroundings, Typing, Usage, is_punct, mentions};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Lit, Token};

#[derive(Clone)]
pub(crate) struct Sketch {
    /// Each has the span of the pattern that names it.
    pub(crate) variables: Vec<(Ident, Typing)>,
    pub(crate) body: TokenStream,
}

pub(crate) struct Sketches {
    pub(crate) arms: Vec<Sketch>,
    /// The types of an arm's `return` and of its value, where they can be named.
    pub(crate) returned: Option<TokenStream>,
    pub(crate) value: Option<TokenStream>,
}

/// The names before an `@`, and those of the groups in any literal.
fn names(tokens: &[TokenTree]) -> Vec<Ident> {
    let of_token = |(at, token): (usize, &TokenTree)| match token {
        TokenTree::Ident(name) if is_punct(tokens.get(at + 1), '@') => vec![name.clone()],
        TokenTree::Group(group) if is_punct(tokens.get(at + 1), '@') => {
            let inner = group.stream().into_iter();
            inner.filter_map(|token| syn::parse2(token.into()).ok()).collect()
        }
        TokenTree::Group(group) => names(&Vec::from_iter(group.stream())),
        TokenTree::Literal(literal) => {
            let text = match Lit::new(literal.clone()) {
                Lit::Str(text) => text.value(),
                _ => literal.to_string(),
            };
            let openings = text.split("(?").skip(1).map(|rest| rest.trim_start_matches('P'));
            let groups = openings
                .filter_map(|rest| rest.strip_prefix(['<', '\''])?.split(['>', '\'']).next());
            let names = groups
                .filter_map(|name| syn::parse_str::<Ident>(name).ok().filter(|own| own == name));
            names
                .map(|mut name| {
                    name.set_span(literal.span());
                    name
                })
                .collect()
        }
        _ => Vec::new(),
    };
    tokens.iter().enumerate().flat_map(of_token).collect()
}

/// An expression, or else whatever stands before the next comma.
fn body(stream: ParseStream) -> syn::Result<TokenStream> {
    let (ahead, mut tokens) = (stream.fork(), TokenStream::new());
    let is_whole = Expr::parse_with_earlier_boundary_rule(&ahead).is_ok();
    while !stream.is_empty()
        && if is_whole { stream.cursor() < ahead.cursor() } else { !stream.peek(Token![,]) }
    {
        let token: TokenTree = stream.parse()?;
        let is_block = tokens.is_empty()
            && matches!(&token, TokenTree::Group(own) if own.delimiter() == Delimiter::Brace);
        tokens.extend([token]);
        if is_block && !is_whole {
            break;
        }
    }
    Ok(tokens)
}

impl Sketches {
    /// `outline` is that of a function.
    pub(crate) fn new(
        arguments: &TokenStream,
        outline: Option<&Outline>,
        around: &Surroundings,
    ) -> Self {
        let (mut pairs, mut head) = (Vec::new(), Vec::new());
        let cut = |stream: ParseStream| {
            while !stream.is_empty() {
                match stream.parse::<Option<Token![=>]>>()? {
                    Some(_) => pairs.push((std::mem::take(&mut head), body(stream)?)),
                    None => head.push(stream.parse()?),
                }
            }
            Ok(())
        };
        let _ = cut.parse2(arguments.clone());
        // Any arm may use a piece, and so have its groups.
        let has_pieces =
            |head: &&Vec<TokenTree>| head.iter().any(|token| token.to_string() == "let");
        let pieces = around.pieces.iter().flat_map(|piece| piece.1.clone());
        let heads = pairs.iter().map(|pair| &pair.0).filter(has_pieces).flatten().cloned();
        let shared = names(&Vec::from_iter(heads.chain(pieces)));
        let arm = |(head, body): &(Vec<TokenTree>, TokenStream)| {
            let usage = |name: &Ident| Usage::find(body, &name.to_string());
            let all =
                shared.iter().filter(|name| usage(name).is_some()).cloned().chain(names(head));
            let typed = all.map(|name| {
                // An editor compares this expansion with one in which the word at the caret is changed.
                let typing = usage(&name).map_or(Typing::Inferred, |usage| usage.typing);
                (name, typing)
            });
            Sketch { variables: typed.collect(), body: body.clone() }
        };
        let has_flag = |flag| find_flag(arguments, flag).is_some();
        let types = outline.and_then(|outline| arm_types(&outline.signature, has_flag("lex")));
        let [returned, value] = [0, 1].map(|index| {
            let tokens = types.filter(|_| !has_flag("replace"))?[index].to_token_stream();
            (!mentions(&tokens, &["impl"])).then_some(tokens)
        });
        let output =
            without_type(arguments, "output").0.map(|output| output.value.into_token_stream());
        Self { arms: pairs.iter().map(arm).collect(), returned, value: value.or(output) }
    }
}
