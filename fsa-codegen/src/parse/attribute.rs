//! The items of the attribute: options, named pieces, and a pattern or arms.

use super::Halt;
use super::arm::{self, Builder, Entry};
use super::{
    Arm, Expression, Fallback, Job, Notes, Options, Reader, check_nesting, conditions, logos,
};
use crate::diagnostic::{Warning, lint_levels, mistake, mistake_at};
use fsa_compiler::{Mode, group_count, group_names, is_one_string, is_transducer};
use proc_macro2::{Span, TokenStream};
use syn::parse::{ParseStream, Parser};
use syn::{Expr, ExprLit, Lit, Token};

#[derive(Default)]
pub(crate) struct Attribute {
    /// At least one, and exactly one if it has no body.
    pub(crate) arms: Vec<Arm>,
    pub(crate) fallback: Option<Fallback>,
    pub(crate) options: Options,
    pub(crate) notes: Notes,
}

impl Attribute {
    /// `builder` makes the value of a pattern that has none.
    pub(super) fn parse(
        tokens: TokenStream,
        reader: Reader,
        builder: Option<Builder>,
    ) -> Result<Self, Halt> {
        check_nesting(&tokens)?;
        let mut reader = reader.with_syntax(super::without_syntax(&tokens).0);
        let parsed =
            (|stream: ParseStream| Self::items(stream, &mut reader, builder)).parse2(tokens);
        let (attribute, notes) = reader.finish(parsed)?;
        let arms = &attribute.arms;
        if arms.is_empty() {
            return Err(mistake_at(
                Span::call_site(),
                "the attribute has no pattern",
                r#"write one, as in `#[dfa("[0-9]+")]`"#,
            )
            .into());
        }
        if let Some(Expression { tokens, .. }) = attribute.transducer()
            && (arms.len() > 1 || attribute.bodies().next().is_some())
        {
            let help = "write it alone, with no `=>`, and join several with `|`; its `.domain()` is a pattern";
            return Err(mistake(
                tokens,
                "a transducer gives its own output, so it cannot be an arm",
                help,
            )
            .into());
        }
        if let Some(bare) = arms.iter().rfind(|arm| arm.body.is_none() && arms.len() > 1) {
            let help = "add `=> value`, or join the patterns with `|`";
            return Err(mistake(
                &bare.pattern.tokens,
                "among several patterns, each needs a value",
                help,
            )
            .into());
        }
        Ok(Self { notes, ..attribute })
    }

    pub(crate) fn has_bodies(&self) -> bool {
        self.arms[0].body.is_some()
    }

    /// The first pattern that is one.
    pub(crate) fn transducer(&self) -> Option<&Expression> {
        self.arms
            .iter()
            .map(|arm| &arm.pattern)
            .find(|expression| is_transducer(&expression.pattern))
    }

    /// With the fallback's.
    pub(crate) fn bodies(&self) -> impl Iterator<Item = &Expr> {
        let of_arms = self.arms.iter().filter_map(|arm| arm.body.as_ref());
        of_arms.chain(self.fallback.iter().map(|fallback| &fallback.body))
    }

    fn items(
        stream: ParseStream,
        reader: &mut Reader,
        mut builder: Option<Builder>,
    ) -> syn::Result<Self> {
        let (mut attribute, mut inherited) = (Self::default(), Vec::new());
        while !stream.is_empty() {
            let own = stream.call(syn::Attribute::parse_outer)?;
            if let Some(next) = Builder::parse(stream)? {
                (builder, inherited) = (Some(next), own);
                continue;
            }
            let mut attributes = [inherited.clone(), own].concat();
            let is_off = attributes
                .iter()
                .any(|attribute| conditions::holds(&attribute.meta) == Some(false));
            attributes.retain(|attribute| conditions::holds(&attribute.meta).is_none());
            reader.is_skipping = is_off;
            let mut needs_comma = true;
            logos::check(stream)?;
            if stream.peek(Token![let]) {
                reader.one_piece(stream)?;
                continue;
            } else if !stream.peek(Token![_]) && Options::comes_next(stream, reader) {
                if builder.as_ref().is_some_and(Builder::is_variant) {
                    let help = "put options in the attribute on the enum; of two tokens as long, one that is a single string wins, and then the earlier";
                    return Err(mistake_at(
                        stream.span(),
                        "a variant's attribute holds only patterns",
                        help,
                    ));
                }
                let mut unused = Options::default();
                if is_off { &mut unused } else { &mut attribute.options }
                    .parse_one(stream, reader)?;
            } else {
                let entry = arm::parse(stream, reader, attributes, builder.as_ref())?;
                needs_comma = !matches!(
                    entry.body(),
                    Some(Expr::Block(_) | Expr::If(_) | Expr::Match(_) | Expr::Unsafe(_))
                );
                if !is_off {
                    attribute.add(entry, builder.as_ref().is_some_and(Builder::is_variant))?;
                }
            }
            if stream.parse::<Option<Token![,]>>()?.is_none() && needs_comma && !stream.is_empty() {
                return Err(mistake_at(
                    stream.span(),
                    "expected `,`",
                    "put commas between items, and join patterns with `+` or `|`",
                ));
            }
        }
        if builder.as_ref().is_some_and(Builder::is_variant)
            && attribute.options.mode() == Mode::Lex
        {
            attribute.arms.sort_by_cached_key(|arm| !is_one_string(&arm.pattern.pattern));
        }
        if attribute.options.job() == Job::Replace {
            attribute.arms.iter().try_for_each(|arm| notice_dollars(arm, reader))?;
        }
        Ok(attribute)
    }

    /// An enum's own attribute comes before those of its variants.
    fn add(&mut self, entry: Entry, is_variant: bool) -> syn::Result<()> {
        match (entry, &self.fallback) {
            (Entry::Arm(arm), None) => self.arms.push(arm),
            (Entry::Arm(arm), Some(_)) if is_variant => self.arms.push(arm),
            (Entry::Fallback(fallback), None) => self.fallback = Some(fallback),
            (_, Some(earlier)) => {
                return Err(mistake(
                    earlier.underscore,
                    "`_` is for when no other arm matches",
                    "make it the last arm",
                ));
            }
        }
        Ok(())
    }
}

/// In `regex`, `$1` and `$name` in a replacement stand for groups.
fn notice_dollars(arm: &Arm, reader: &mut Reader) -> syn::Result<()> {
    let mut body = arm.body.as_ref();
    while let Some(Expr::Group(group)) = body {
        body = Some(&group.expr);
    }
    let (text, place) = match body {
        Some(Expr::Lit(ExprLit { lit: Lit::Str(text), .. })) => (text.value(), text.span()),
        Some(Expr::Lit(ExprLit { lit: Lit::ByteStr(bytes), .. })) => {
            (String::from_utf8_lossy(&bytes.value()).into(), bytes.span())
        }
        _ => return Ok(()),
    };
    if !text.contains('$') || !reader.is_sound() {
        return Ok(());
    }
    let pattern = reader.numbered(&arm.pattern)?;
    let is_group = |name: &&str| match name.parse::<usize>() {
        Ok(number) => number <= group_count(&pattern),
        Err(_) => group_names(&pattern).any(|group| group == name),
    };
    let names = text.split('$').skip(1).filter_map(|rest| {
        rest.trim_start_matches('{')
            .split(|symbol: char| !symbol.is_alphanumeric() && symbol != '_')
            .next()
    });
    if let Some(name) = { names }.find(is_group) {
        let message = format!(
            "a replacement is plain text, so `${name}` stands for itself: to put a group in, name it and write `format_args!(\"{{name}}\")`"
        );
        let mut warning = Warning::new(place, "LITERAL_DOLLAR", message);
        warning.attributes = lint_levels(&arm.attributes);
        reader.notes.warnings.push(warning);
    }
    Ok(())
}
