//! Which names an arm's expression uses. Tokens are scanned, so that macro calls count too.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use syn::Lit;
use syn::ext::IdentExt;

/// Where a variable's type comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Typing {
    Inferred,
    /// A method's receiver or a format argument has no type to infer, so it is a slice of the input.
    Slice,
}

/// The first use of a variable. Binding this very token keeps hygiene right inside `macro_rules!`.
pub(crate) struct Usage {
    pub(crate) variable: Ident,
    pub(crate) typing: Typing,
}

impl Usage {
    pub(crate) fn find(body: &TokenStream, name: &str) -> Option<Self> {
        as_variable(body, name).or_else(|| in_format_string(body, name, false))
    }
}

fn is_punct(token: Option<&TokenTree>, symbol: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == symbol)
}

fn as_variable(body: &TokenStream, name: &str) -> Option<Usage> {
    let tokens = Vec::from_iter(body.clone());
    let before = |at: usize, steps: usize| tokens.get(at.checked_sub(steps)?);
    tokens.iter().enumerate().find_map(|(at, token)| match token {
        TokenTree::Group(group) => as_variable(&group.stream(), name),
        TokenTree::Ident(word) if word.unraw() == name => {
            let (next, after_next) = (tokens.get(at + 1), tokens.get(at + 2));
            let is_member = is_punct(before(at, 1), '.') && !is_punct(before(at, 2), '.');
            let is_in_path = is_punct(before(at, 1), ':') && matches!(before(at, 2), Some(TokenTree::Punct(punct)) if punct.as_char() == ':' && punct.spacing() == Spacing::Joint);
            let is_called = (is_punct(next, '!') && !is_punct(after_next, '=')) || matches!(next, Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis);
            let is_declared = is_punct(next, ':') || is_punct(before(at, 1), '\'') || matches!(before(at, 1), Some(TokenTree::Ident(keyword)) if keyword == "let");
            let is_keyword = syn::parse2::<Ident>(token.clone().into()).is_err();
            let has_method = is_punct(next, '.') && !is_punct(after_next, '.');
            let typing = if has_method { Typing::Slice } else { Typing::Inferred };
            (!(is_member || is_in_path || is_called || is_declared || is_keyword)).then(|| Usage { variable: word.clone(), typing })
        }
        _ => None,
    })
}

fn in_format_string(body: &TokenStream, name: &str, is_in_macro: bool) -> Option<Usage> {
    let tokens = Vec::from_iter(body.clone());
    tokens.iter().enumerate().find_map(|(at, token)| match token {
        TokenTree::Group(group) => in_format_string(
            &group.stream(),
            name,
            is_in_macro || is_punct(tokens[..at].last(), '!'),
        ),
        TokenTree::Literal(literal) if is_in_macro => {
            let Lit::Str(text) = Lit::new(literal.clone()) else { return None };
            let text = text.value().replace("{{", "");
            let mut variable = syn::parse_str::<Ident>(name).ok().filter(|_| {
                text.contains(&format!("{{{name}}}")) || text.contains(&format!("{{{name}:"))
            })?;
            variable.set_span(literal.span());
            Some(Usage { variable, typing: Typing::Slice })
        }
        _ => None,
    })
}

/// Whether the expression has a `?` or a `return`.
pub(crate) fn leaves_early(body: TokenStream) -> bool {
    body.into_iter().any(|token| match token {
        TokenTree::Group(group) => leaves_early(group.stream()),
        TokenTree::Ident(word) => word == "return",
        _ => is_punct(Some(&token), '?'),
    })
}
