//! The items of the attribute: options, named pieces, and a pattern or arms.

use super::{Expression, Notes, Options, Reader, check_nesting, conditions};
use crate::diagnostic::{mistake, mistake_at};
use fsa_automata::Input;
use proc_macro2::{Ident, Span, TokenStream};
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Token};

pub(crate) struct Attribute {
    /// At least one, and exactly one if it has no body.
    pub(crate) arms: Vec<Arm>,
    pub(crate) options: Options,
    pub(crate) notes: Notes,
}

pub(crate) struct Arm {
    /// Docs and lint levels. Conditions have been settled.
    pub(crate) attributes: Vec<syn::Attribute>,
    /// The name before `@`.
    pub(crate) whole: Option<Ident>,
    pub(crate) pattern: Expression,
    /// What follows `=>`.
    pub(crate) body: Option<Expr>,
}

impl Attribute {
    pub(crate) fn parse(tokens: TokenStream, input: Input) -> syn::Result<Self> {
        check_nesting(&tokens)?;
        let mut reader = Reader::new(input);
        let parsed = (|stream: ParseStream| items(stream, &mut reader)).parse2(tokens);
        let ((arms, options), notes) = reader.finish(parsed)?;
        if arms.is_empty() {
            return Err(mistake_at(
                Span::call_site(),
                "the attribute has no pattern",
                r#"write one, as in `#[dfa("[0-9]+")]`"#,
            ));
        }
        if let Some(bare) = arms.iter().rfind(|arm| arm.body.is_none() && arms.len() > 1) {
            return Err(mistake(
                &bare.pattern.tokens,
                "among several patterns, each needs a value",
                "add `=> value`, or join the patterns with `|`",
            ));
        }
        Ok(Self { arms, options, notes })
    }

    pub(crate) fn has_bodies(&self) -> bool {
        self.arms[0].body.is_some()
    }
}

fn items(stream: ParseStream, reader: &mut Reader) -> syn::Result<(Vec<Arm>, Options)> {
    let (mut arms, mut options) = (Vec::new(), Options::default());
    while !stream.is_empty() {
        let mut attributes = stream.call(syn::Attribute::parse_outer)?;
        let is_off =
            attributes.iter().any(|attribute| conditions::holds(&attribute.meta) == Some(false));
        attributes.retain(|attribute| conditions::holds(&attribute.meta).is_none());
        reader.is_skipping = is_off;
        let mut needs_comma = true;
        if stream.peek(Token![let]) {
            reader.one_piece(stream)?;
            continue;
        } else if Options::comes_next(stream, reader) {
            let mut unused = Options::default();
            if is_off { &mut unused } else { &mut options }.parse_one(stream)?;
        } else {
            let arm = arm(stream, reader, attributes)?;
            needs_comma = !matches!(
                arm.body,
                Some(Expr::Block(_) | Expr::If(_) | Expr::Match(_) | Expr::Unsafe(_))
            );
            arms.extend((!is_off).then_some(arm));
        }
        if stream.parse::<Option<Token![,]>>()?.is_none() && needs_comma && !stream.is_empty() {
            return Err(mistake_at(
                stream.span(),
                "expected `,`",
                "put commas between items, and join patterns with `+` or `|`",
            ));
        }
    }
    Ok((arms, options))
}

fn arm(
    stream: ParseStream,
    reader: &mut Reader,
    attributes: Vec<syn::Attribute>,
) -> syn::Result<Arm> {
    let whole: Option<Ident> = if stream.peek2(Token![@]) { Some(stream.parse()?) } else { None };
    stream.parse::<Option<Token![@]>>()?;
    let pattern = reader.expression(stream)?;
    if stream.peek(Token![if]) {
        return Err(mistake_at(
            stream.span(),
            "an arm cannot have a guard",
            "put the condition in the pattern, with `&` or `-`, or after the `=>`",
        ));
    }
    let body = stream
        .parse::<Option<Token![=>]>>()?
        .map(|_| Expr::parse_with_earlier_boundary_rule(stream))
        .transpose()?;
    match (&whole, &body) {
        (Some(name), None) => Err(mistake(
            name,
            "nothing can use this name",
            format!("add `=> {name}` after the pattern, or remove `{name} @`"),
        )),
        _ => Ok(Arm { attributes, whole, pattern, body }),
    }
}
