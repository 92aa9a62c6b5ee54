//! What operators join: literals, pieces, and expressions in parentheses.

use super::expression::is_invisible_group;
use super::{Reader, Sources, macro_call};
use crate::diagnostic::{Warning, mistake, mistake_at};
use fsa_compiler::{self as compiler, Case, Groups};
use fsa_compiler::{Input, Pattern};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Lit, Macro, Token, token};

impl Reader {
    pub(super) fn operand(&mut self, stream: ParseStream) -> syn::Result<Pattern> {
        let start = stream.cursor();
        if let Some(call) = macro_call(stream) {
            return self.called(&call);
        }
        if is_invisible_group(stream) || stream.peek(token::Paren) {
            return match stream.parse()? {
                TokenTree::Group(group) => self.parenthesised(&group),
                other => Err(not_a_pattern(other.span())),
            };
        }
        if stream.peek(Lit) {
            return self.literal(&stream.parse()?);
        }
        if stream.peek(Token![|]) {
            let help = "a field's type converts the match; for code of your own, write a function on `&mut fsa::Cursor` with an arm `pattern => expression`";
            return Err(mistake_at(
                stream.span(),
                "expected a pattern; there are no callbacks",
                help,
            ));
        }
        let name: Ident = stream.parse().map_err(|error| not_a_pattern(error.span()))?;
        if name == "nfa" && stream.parse::<Option<Token![!]>>()?.is_some() {
            return self.written(start, stream);
        }
        if name == "literal" && stream.peek(token::Paren) {
            let arguments: Group = stream.parse()?;
            let (bytes, dialect) = (self.plain_text("literal", &arguments)?, self.dialect);
            return self.evaluate(start, stream, |input| {
                let exact = compiler::literal(&bytes, input)?;
                if dialect.case == Case::AsWritten {
                    Ok(exact)
                } else {
                    compiler::read(&escaped(&bytes, input), dialect)
                }
            });
        }
        match self.find_piece(&name) {
            _ if self.is_skipping => self.stand_in(),
            Some(index) => self.piece(index),
            None => {
                let help = format!(
                    "a macro cannot read constants, so put `let {name} = \"...\",` before this, or write `{name}!()` for a piece from `fsa::pattern!`"
                );
                Err(mistake(&name, format!("no pattern is named `{name}`"), help))
            }
        }
    }

    fn stand_in(&self) -> syn::Result<Pattern> {
        compiler::union(&[], self.dialect.input)
            .map_err(|error| syn::Error::new(Span::call_site(), error))
    }

    /// `(expression)`, or `(name @ expression)`, which is a group.
    pub(super) fn parenthesised(&mut self, group: &Group) -> syn::Result<Pattern> {
        if group.stream().is_empty() {
            return Err(not_a_pattern(group.span()));
        }
        let inside = |stream: ParseStream| {
            if !stream.peek2(Token![@]) {
                return self.union(stream);
            }
            let (start, name, _) =
                (stream.cursor(), stream.parse::<Ident>()?, stream.parse::<Token![@]>()?);
            let (body, groups) = (self.union(stream)?, self.dialect.groups);
            self.evaluate(start, stream, |_| match groups {
                Groups::Named => compiler::group(&body, name.unraw().to_string()),
                Groups::Numbered => {
                    let first = compiler::group(&compiler::after_groups(&body, 1), 0.to_string())?;
                    compiler::group(&first, name.unraw().to_string())
                }
            })
        };
        inside.parse2(group.stream())
    }

    fn called(&mut self, call: &Macro) -> syn::Result<Pattern> {
        let place = call.path.segments.last().map_or_else(|| call.span(), |last| last.ident.span());
        if self.is_skipping {
            return self.stand_in();
        } else if Sources::gives_text(call) {
            let text = self.notes.sources.pattern(call)?;
            return self.text(text, place);
        } else if !call.tokens.is_empty() {
            let help = "a pattern can call `concat!`, `include_str!` and `env!`, and pieces from `fsa::pattern!`, which take no arguments";
            return Err(mistake(call, "a macro cannot expand this one", help));
        }
        let key = |path: &syn::Path| path.to_token_stream().to_string();
        match self.around.piece(&call.path).cloned() {
            Some(piece) if piece.is_empty() => self.met_broken_piece = true,
            Some(piece) => {
                // It keeps the meaning that it had where it was defined.
                let syntax = std::mem::take(&mut self.dialect.syntax);
                let read = (|stream: ParseStream| self.union(stream)).parse2(moved(piece, place));
                self.dialect.syntax = syntax;
                return read;
            }
            None if self.wanted.iter().any(|path| key(path) == key(&call.path)) => {}
            None => self.wanted.push(call.path.clone()),
        }
        self.stand_in()
    }

    /// The argument of `literal` or `to`.
    pub(super) fn plain_text(&mut self, taker: &str, arguments: &Group) -> syn::Result<Vec<u8>> {
        match (syn::parse2(arguments.stream()), syn::parse2::<Macro>(arguments.stream())) {
            (Ok(Lit::Str(text)), _) => {
                self.notice_suffix(text.suffix(), text.span());
                Ok(text.value().into_bytes())
            }
            (Ok(Lit::ByteStr(bytes)), _) => {
                self.notice_suffix(bytes.suffix(), bytes.span());
                Ok(bytes.value())
            }
            (_, Ok(_)) if self.is_skipping => Ok(Vec::new()),
            (_, Ok(call)) if Sources::gives_text(&call) => {
                Ok(self.notes.sources.text(&call)?.into_bytes())
            }
            _ => Err(mistake(
                arguments,
                format!("`{taker}` takes one string"),
                format!(r#"write it as in `{taker}("1+1")`; it is text, and no pattern"#),
            )),
        }
    }

    fn literal(&mut self, literal: &Lit) -> syn::Result<Pattern> {
        let text = match literal {
            Lit::Str(text) => text.value(),
            Lit::ByteStr(bytes) if self.dialect.input == Input::Bytes => {
                with_escapes(&bytes.value())
            }
            Lit::ByteStr(bytes) => String::from_utf8(bytes.value()).map_err(|_| {
                mistake(
                    bytes,
                    "these bytes are not UTF-8, so a `&str` never holds them",
                    "take `&[u8]`",
                )
            })?,
            _ => return Err(not_a_pattern(literal.span())),
        };
        self.notice_suffix(literal.suffix(), literal.span());
        if self.is_skipping { self.stand_in() } else { self.text(text, literal.span()) }
    }

    /// Other languages put flags after a pattern, and Rust lets a macro's literal have any suffix.
    fn notice_suffix(&mut self, suffix: &str, place: Span) {
        if suffix.is_empty() || self.is_skipping {
            return;
        }
        let flags = if suffix.chars().all(|flag| "imsRUux".contains(flag)) { suffix } else { "i" };
        let message = format!(
            "the suffix `{suffix}` has no effect: remove it; flags go at the start of a pattern, as in `(?{flags})`"
        );
        self.notes.warnings.push(Warning::new(place, "UNUSED_SUFFIX", message));
    }

    fn text(&mut self, text: String, place: Span) -> syn::Result<Pattern> {
        let pattern = compiler::read(&text, self.dialect).or_else(|error| {
            self.errors.push(syn::Error::new(place, error));
            self.stand_in()
        })?;
        if compiler::ends_in_flags(&pattern) {
            let message = r#"these flags apply to nothing, since a flag ends with its piece: put them at the start of each piece that needs them, as in `"(?i)select"`, or use `.ignore_case()`"#;
            self.notes.warnings.push(Warning::new(place, "UNUSED_FLAGS", message));
        }
        if let Some(excerpt) = compiler::seems_possessive(&pattern) {
            let message = format!(
                "this repeats a repeat, and is not possessive as in other engines: for that, write `(?>…)` or add `syntax = pcre`; or else put the inner repeat in `(?:…)`\n{excerpt}"
            );
            self.notes.warnings.push(Warning::new(place, "LOOKS_POSSESSIVE", message));
        }
        self.notes.literals.push((text, place));
        Ok(pattern)
    }
}

/// A piece was sound where it was defined, so any error is about its use.
fn moved(tokens: TokenStream, place: Span) -> TokenStream {
    let one = |mut token| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), moved(group.stream(), place)).into();
        }
        token.set_span(place);
        token
    };
    tokens.into_iter().map(one).collect()
}

/// Pattern text for just these bytes.
fn escaped(bytes: &[u8], input: Input) -> String {
    match input {
        Input::Text => String::from_utf8_lossy(bytes)
            .chars()
            .map(|symbol| format!(r"\x{{{:X}}}", u32::from(symbol)))
            .collect(),
        Input::Bytes => bytes.iter().map(|byte| format!(r"\x{byte:02X}")).collect(),
    }
}

fn not_a_pattern(span: Span) -> syn::Error {
    mistake_at(span, "expected a pattern", r#"write it in double quotes, as in `"[0-9]+"`"#)
}

/// A byte string as pattern text, in which a byte outside ASCII stands for itself.
fn with_escapes(bytes: &[u8]) -> String {
    let (mut text, mut is_escaped) = (String::new(), false);
    for &byte in bytes {
        match byte {
            ..0x80 => text.push(byte.into()),
            _ => text += &format!("{}x{byte:02X}", if is_escaped { "" } else { "\\" }),
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    text
}
