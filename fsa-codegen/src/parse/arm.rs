//! One arm: the names before its pattern, and its value.

use super::{Expression, Reader};
use crate::diagnostic::{mistake, mistake_at, placed_at};
use fsa_compiler::{Groups, group_count, group_names};
use proc_macro2::{Group, Ident, Span};
use quote::{ToTokens, format_ident};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Member, Pat, Token, Type, TypeTuple, parse_quote, token};

pub(crate) struct Arm {
    /// Docs and lint levels. Conditions have been settled.
    pub(crate) attributes: Vec<Attribute>,
    /// The name before `@`.
    pub(crate) whole: Option<Ident>,
    /// The names that it gives to groups, and their positions.
    pub(crate) positions: Vec<(Ident, usize)>,
    pub(crate) pattern: Expression,
    /// What follows `=>`.
    pub(crate) body: Option<Expr>,
}

/// The arm `_`.
pub(crate) struct Fallback {
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) whole: Option<Ident>,
    pub(crate) underscore: Token![_],
    pub(crate) body: Expr,
}

#[allow(clippy::large_enum_variant, reason = "nearly every entry is an arm")]
pub(super) enum Entry {
    Arm(Arm),
    Fallback(Fallback),
}

impl Entry {
    pub(super) fn body(&self) -> Option<&Expr> {
        match self {
            Self::Arm(arm) => arm.body.as_ref(),
            Self::Fallback(fallback) => Some(&fallback.body),
        }
    }
}

/// The value of the patterns that have no `=>`: a tuple, a struct or a variant, with a variable for each
/// field. An enum has none of its own.
pub(super) struct Builder(Option<Expr>);

impl Builder {
    /// The item by which [`super::types`] sets it.
    pub(super) const KEYWORD: &str = "__fsa_builds";

    /// The variable for an unnamed field. Errors show at its type.
    pub(super) fn variable((position, ty): (usize, &Type)) -> Ident {
        format_ident!("__fsa_field_{position}", span = placed_at(ty))
    }

    pub(super) fn tuple(tuple: &TypeTuple) -> Self {
        let variables = tuple.elems.iter().enumerate().map(Self::variable);
        Self(Some(parse_quote!((#(#variables,)*))))
    }

    pub(super) fn parse(stream: ParseStream) -> syn::Result<Option<Self>> {
        if stream.cursor().ident().is_none_or(|(word, _)| word != Self::KEYWORD) {
            return Ok(None);
        }
        let (_, value): (Ident, Group) = (stream.parse()?, stream.parse()?);
        stream.parse::<Token![,]>()?;
        Ok(Some(Self(syn::parse2(value.stream()).ok())))
    }

    pub(super) fn is_variant(&self) -> bool {
        match &self.0 {
            Some(Expr::Path(unit)) => unit.path.segments.len() > 1,
            Some(Expr::Struct(named)) => named.path.segments.len() > 1,
            Some(Expr::Call(call)) => Self(Some((*call.func).clone())).is_variant(),
            _ => false,
        }
    }

    /// What takes the text that had no match.
    fn only_field(&self, underscore: Token![_]) -> syn::Result<Option<Ident>> {
        let fields: Vec<&Expr> = match &self.0 {
            Some(Expr::Tuple(tuple)) => tuple.elems.iter().collect(),
            Some(Expr::Call(call)) => call.args.iter().collect(),
            Some(Expr::Struct(named)) => named.fields.iter().map(|field| &field.expr).collect(),
            _ => Vec::new(),
        };
        match fields[..] {
            [] => Ok(None),
            [only] if !matches!(self.0, Some(Expr::Tuple(_))) => {
                syn::parse2(only.to_token_stream()).map(Some)
            }
            _ => Err(mistake(
                underscore,
                "`_` has only the text that had no match, which fills one field",
                "add `=> value`, or write `rest @ _ => value`",
            )),
        }
    }

    fn complete(&self, mut arm: Arm, reader: &mut Reader) -> syn::Result<Arm> {
        let pattern = &arm.pattern;
        let variables = |fields: &Punctuated<Expr, Token![,]>| {
            fields
                .iter()
                .map(|field| syn::parse2(field.to_token_stream()))
                .collect::<syn::Result<_>>()
        };
        let unnamed: Vec<Ident> = match &self.0 {
            None => {
                return Err(mistake(
                    &pattern.tokens,
                    "no variant is given for this pattern",
                    "put it in `#[dfa(…)]` on a variant, or add `=> continue` to skip it",
                ));
            }
            Some(Expr::Tuple(tuple)) => variables(&tuple.elems)?,
            Some(Expr::Call(call)) => variables(&call.args)?,
            Some(Expr::Struct(named)) => {
                for field in named.fields.iter().filter(|_| reader.is_sound()) {
                    if let Member::Named(name) = &field.member
                        && !group_names(&pattern.pattern).any(|group| name.unraw() == group)
                    {
                        let (cause, group) = (
                            format!("the pattern has no group for the field `{name}`"),
                            name.unraw(),
                        );
                        return Err(mistake(
                            &pattern.tokens,
                            cause,
                            format!("name one for it, as in `(?<{group}>…)`"),
                        ));
                    }
                }
                Vec::new()
            }
            Some(_) => Vec::new(),
        };
        arm.body.clone_from(&self.0);
        if unnamed.is_empty() || !reader.is_sound() {
            return Ok(arm);
        }
        let numbered = reader.numbered(&arm.pattern)?;
        match (group_count(&numbered), &unnamed[..]) {
            (0, [only]) if matches!(self.0, Some(Expr::Call(_))) => arm.whole = Some(only.clone()),
            (groups, _) if groups == unnamed.len() => {
                (arm.pattern.pattern, arm.positions) =
                    (numbered, unnamed.into_iter().zip(0..).collect())
            }
            (groups, _) => {
                return Err(miscount(&arm.pattern.tokens, groups, unnamed.len(), "field"));
            }
        }
        Ok(arm)
    }
}

fn miscount(place: impl ToTokens, groups: usize, takers: usize, taker: &str) -> syn::Error {
    let counted =
        |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let cause =
        format!("the pattern has {}, for {}", counted(groups, "group"), counted(takers, taker));
    mistake(
        place,
        cause,
        format!("give each {taker} one group, and write `(?:…)` where parentheses only group"),
    )
}

pub(super) fn parse(
    stream: ParseStream,
    reader: &mut Reader,
    attributes: Vec<Attribute>,
    builder: Option<&Builder>,
) -> syn::Result<Entry> {
    let is_named = stream.peek2(Token![@]) && !stream.peek(token::Paren);
    let whole: Option<Ident> = is_named.then(|| stream.parse()).transpose()?;
    stream.parse::<Option<Token![@]>>()?;
    if let Some(underscore) = stream.parse::<Option<Token![_]>>()? {
        let (whole, body) = match (body(stream)?, builder) {
            (Some(body), _) => (whole, body),
            (None, Some(builder @ Builder(Some(value)))) => {
                (builder.only_field(underscore)?, value.clone())
            }
            (None, _) => return Err(mistake(underscore, "`_` needs a value", "add `=> value`")),
        };
        return Ok(Entry::Fallback(Fallback { attributes, whole, underscore, body }));
    }
    let names: Option<Group> = stream.peek2(Token![@]).then(|| stream.parse()).transpose()?;
    stream.parse::<Option<Token![@]>>()?;
    let groups = if names.is_some() { Groups::Numbered } else { Groups::Named };
    let pattern = reader.with_groups(groups, |reader| reader.expression(stream))?;
    let positions = match &names {
        Some(names) if reader.is_sound() => positions(names, group_count(&pattern.pattern))?,
        _ => Vec::new(),
    };
    let arm = Arm { attributes, whole, positions, pattern, body: body(stream)? };
    match (&arm.whole, names, &arm.body, builder) {
        (Some(name), _, None, _) => Err(mistake(
            name,
            "nothing can use this name",
            format!("add `=> {name}` after the pattern, or remove `{name} @`"),
        )),
        (_, Some(names), None, _) => Err(mistake(
            names,
            "nothing can use these names",
            "add `=> value` after the pattern, or remove them and return a tuple",
        )),
        (.., None, Some(builder)) => builder.complete(arm, reader).map(Entry::Arm),
        _ => Ok(Entry::Arm(arm)),
    }
}

fn body(stream: ParseStream) -> syn::Result<Option<Expr>> {
    if stream.peek(Token![if]) {
        let help = "put the condition in the pattern, with `&` or `-`, or after the `=>`";
        return Err(mistake_at(stream.span(), "an arm cannot have a guard", help));
    }
    stream
        .parse::<Option<Token![=>]>>()?
        .map(|_| Expr::parse_with_earlier_boundary_rule(stream))
        .transpose()
}

/// `(first, _, third)` or `(first, .., last)`, for a pattern with `count` groups.
fn positions(list: &Group, count: usize) -> syn::Result<Vec<(Ident, usize)>> {
    let refusal = |span: Span| {
        mistake_at(
            span,
            "expected a name, `_` or `..`",
            "write it as in `(first, _, third) @ pattern`",
        )
    };
    let parser = |stream: ParseStream| {
        Punctuated::<Pat, Token![,]>::parse_terminated_with(stream, Pat::parse_single)
    };
    let names = parser.parse2(list.stream()).map_err(|error| refusal(error.span()))?;
    let rest = names.iter().position(|name| matches!(name, Pat::Rest(_)));
    let listed = names.len() - usize::from(rest.is_some());
    if listed > count || (listed < count && rest.is_none()) {
        return Err(miscount(list, count, listed, "name"));
    }
    let mut positions = Vec::<(Ident, usize)>::new();
    for (index, name) in names.iter().enumerate().filter(|&(index, _)| Some(index) != rest) {
        let position = if rest.is_some_and(|rest| rest < index) {
            count - (names.len() - index)
        } else {
            index
        };
        match syn::parse2::<Ident>(name.to_token_stream()) {
            _ if matches!(name, Pat::Wild(_)) => {}
            Ok(name) if positions.iter().any(|earlier| earlier.0 == name) => {
                return Err(mistake(
                    &name,
                    format!("`{name}` names two groups"),
                    "rename one of them",
                ));
            }
            Ok(name) => positions.push((name, position)),
            Err(error) => return Err(refusal(error.span())),
        }
    }
    Ok(positions)
}
