//! Which names an arm's expression uses. Tokens are scanned, so that macro calls count too.

use super::scopes::{Inside, Tokens, is_punct};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Lit;
use syn::ext::IdentExt;

/// Where a variable's type comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Typing {
    Inferred,
    /// A method's receiver, or what is only indexed, formatted or compared with a string, has no type to infer. So it is
    /// a slice of the input.
    Slice,
}

/// The first use of a variable. Binding this very token keeps hygiene right inside `macro_rules!`.
pub(crate) struct Usage {
    pub(crate) variable: Ident,
    pub(crate) typing: Typing,
    /// Whether it is a method's receiver or follows `in`, where a list is an iterator.
    pub(crate) is_iterated: bool,
}

impl Usage {
    pub(crate) fn find(body: &TokenStream, name: &str) -> Option<Self> {
        let place = Place {
            inside: Inside::Other,
            is_in_macro: false,
            is_formatted: false,
            is_inline: false,
        };
        let tests: [Test; 3] = [as_value, as_variable, in_format_string];
        tests.into_iter().find_map(|test| first_use(body, name, place, test))
    }
}

#[derive(Clone, Copy)]
struct Place {
    inside: Inside,
    is_in_macro: bool,
    /// Whether these are the arguments of a macro such as `format!`.
    is_formatted: bool,
    /// Or those of `is_match!` or `switch!`, whose first is text.
    is_inline: bool,
}

/// Tells whether the token at an index uses the name.
type Test = fn(&Tokens<'_>, usize, &str, Place) -> Option<Usage>;

fn first_use(body: &TokenStream, name: &str, place: Place, test: Test) -> Option<Usage> {
    let list = Vec::from_iter(body.clone());
    let tokens = Tokens(&list);
    let shadowed = tokens.shadowed(name, place.inside);
    (0..list.len()).filter(|&at| !shadowed[at]).find_map(|at| match &list[at] {
        TokenTree::Group(group) => {
            let is_in_macro = place.is_in_macro || is_punct(tokens.before(at, 1), '!');
            let called = tokens.before(at, 2).filter(|_| is_punct(tokens.before(at, 1), '!'));
            let called = called.map(ToString::to_string).unwrap_or_default();
            let (is_formatted, is_inline) =
                (FORMATS.contains(&&*called), called == "is_match" || called == "switch");
            first_use(
                &group.stream(),
                name,
                Place { inside: tokens.inside(at), is_in_macro, is_formatted, is_inline },
                test,
            )
        }
        _ => test(&tokens, at, name, place),
    })
}

const FORMATS: [&str; 8] =
    ["format", "format_args", "print", "println", "eprint", "eprintln", "write", "writeln"];

fn is_text_argument(tokens: &Tokens<'_>, at: usize, place: Place) -> bool {
    ((place.is_formatted && is_punct(tokens.before(at, 1), ',')) || (place.is_inline && at == 0))
        && (at + 1 == tokens.0.len() || is_punct(tokens.0.get(at + 1), ','))
}

fn is_compared_with_text(tokens: &Tokens<'_>, at: usize) -> bool {
    let is_text = |token: Option<&TokenTree>| matches!(token, Some(TokenTree::Literal(own)) if matches!(Lit::new(own.clone()), Lit::Str(_) | Lit::ByteStr(_)));
    let is_operator =
        |first, second| (is_punct(first, '=') || is_punct(first, '!')) && is_punct(second, '=');
    let after = |steps: usize| tokens.0.get(at + steps);
    (is_operator(after(1), after(2)) && is_text(after(3)) && !is_punct(after(4), '.'))
        || (is_operator(tokens.before(at, 2), tokens.before(at, 1))
            && is_text(tokens.before(at, 3))
            && !is_punct(after(1), '.'))
}

/// A use that may say something of its type.
fn as_value(tokens: &Tokens<'_>, at: usize, name: &str, place: Place) -> Option<Usage> {
    as_variable(tokens, at, name, place)
        .filter(|_| !is_text_argument(tokens, at, place) && !is_compared_with_text(tokens, at))
}

fn as_variable(tokens: &Tokens<'_>, at: usize, name: &str, place: Place) -> Option<Usage> {
    let word = match &tokens.0[at] {
        TokenTree::Ident(word) if word.unraw() == name => word,
        _ => return None,
    };
    let (previous, earlier) = (tokens.before(at, 1), tokens.before(at, 2));
    let (next, after_next) = (tokens.0.get(at + 1), tokens.0.get(at + 2));
    let is_member = is_punct(previous, '.') && !is_punct(earlier, '.');
    let is_in_path = is_punct(previous, ':') && !tokens.is_alone(at - 1, ':');
    let is_called = (is_punct(next, '!') && !is_punct(after_next, '='))
        || matches!(next, Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis);
    let is_label = is_punct(next, ':') || is_punct(previous, '\'') || tokens.is_alone(at + 1, '=');
    let is_keyword = syn::parse2::<Ident>(word.to_token_stream()).is_err();
    let has_method = is_punct(next, '.') && !is_punct(after_next, '.');
    let is_indexed =
        matches!(next, Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Bracket);
    let is_iterated = has_method || previous.is_some_and(|previous| previous.to_string() == "in");
    let typing = if has_method
        || is_indexed
        || is_text_argument(tokens, at, place)
        || is_compared_with_text(tokens, at)
    {
        Typing::Slice
    } else {
        Typing::Inferred
    };
    (!(is_member || is_in_path || is_called || is_label || is_keyword)).then(|| Usage {
        variable: word.clone(),
        typing,
        is_iterated,
    })
}

fn in_format_string(tokens: &Tokens<'_>, at: usize, name: &str, place: Place) -> Option<Usage> {
    let TokenTree::Literal(literal) = &tokens.0[at] else { return None };
    let Lit::Str(text) = Lit::new(literal.clone()) else { return None };
    let text = text.value().replace("{{", "");
    let is_named = text.contains(&format!("{{{name}}}")) || text.contains(&format!("{{{name}:"));
    let is_argument = |at: usize| tokens.0[at].to_string() == name && tokens.is_alone(at + 1, '=');
    if !place.is_in_macro || !is_named || (at..tokens.0.len()).any(is_argument) {
        return None;
    }
    let mut variable = syn::parse_str::<Ident>(name).ok()?;
    variable.set_span(literal.span());
    Some(Usage { variable, typing: Typing::Slice, is_iterated: false })
}
