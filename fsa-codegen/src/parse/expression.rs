//! Patterns as expressions, with Rust's precedence.

use super::too_deep;
use crate::diagnostic::{Warning, mistake, mistake_at};
use fsa_automata::__private::{self as automata, NESTING};
use fsa_automata::{Error, Input, Pattern};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::buffer::Cursor;
use syn::parse::{ParseStream, Parser};
use syn::{Lit, LitInt, Token, token};

pub(crate) struct Expression {
    pub(crate) pattern: Pattern,
    pub(crate) tokens: TokenStream,
}

/// What reading leaves besides the patterns.
#[derive(Default)]
pub(crate) struct Notes {
    pub(crate) pieces: Vec<(Ident, Expression)>,
    pub(crate) warnings: Vec<Warning>,
    literals: Vec<(String, Span)>,
}

impl Notes {
    /// Points at the literal that the error quotes, or else at `place`.
    pub(crate) fn locate(&self, error: &Error, place: impl ToTokens) -> syn::Error {
        let quoted = automata::cause(error).1.and_then(|excerpt| {
            self.literals.iter().rfind(|literal| *literal.0 == *excerpt.pattern)
        });
        quoted.map_or_else(
            || syn::Error::new_spanned(place, error),
            |literal| syn::Error::new(literal.1, error),
        )
    }
}

pub(crate) struct Reader {
    pub(super) input: Input,
    pub(super) notes: Notes,
    /// Mistakes inside patterns, after which reading goes on.
    errors: Vec<syn::Error>,
    depth: usize,
    /// Whether the item is under a condition that does not hold, and only its syntax matters.
    pub(super) is_skipping: bool,
}

type Operation = fn(&Pattern, &Pattern) -> Result<Pattern, Error>;

impl Reader {
    pub(crate) fn new(input: Input) -> Self {
        Self { input, notes: Notes::default(), errors: Vec::new(), depth: 0, is_skipping: false }
    }

    /// What was parsed, unless there were any mistakes.
    pub(crate) fn finish<T>(self, parsed: syn::Result<T>) -> syn::Result<(T, Notes)> {
        let mut errors = self.errors.into_iter().chain(parsed.as_ref().err().cloned());
        let Some(mut first) = errors.next() else { return Ok((parsed?, self.notes)) };
        first.extend(errors);
        Err(first)
    }

    pub(super) fn piece(&self, name: &Ident) -> Option<&Pattern> {
        self.notes.pieces.iter().rfind(|piece| piece.0 == *name).map(|piece| &piece.1.pattern)
    }

    /// Any number of `let name = expression,`.
    pub(crate) fn pieces(&mut self, stream: ParseStream) -> syn::Result<()> {
        while stream.peek(Token![let]) {
            self.one_piece(stream)?;
        }
        Ok(())
    }

    pub(super) fn one_piece(&mut self, stream: ParseStream) -> syn::Result<()> {
        stream.parse::<Token![let]>()?;
        let name = stream.parse()?;
        stream.parse::<Token![=]>()?;
        let expression = self.expression(stream)?;
        self.notes.pieces.extend((!self.is_skipping).then_some((name, expression)));
        if stream.parse::<Option<Token![,]>>()?.is_none() && !stream.is_empty() {
            return Err(mistake_at(
                stream.span(),
                "expected `,`",
                "end a `let` with a comma, like every other item",
            ));
        }
        Ok(())
    }

    pub(crate) fn expression(&mut self, stream: ParseStream) -> syn::Result<Expression> {
        let start = stream.cursor();
        Ok(Expression { pattern: self.union(stream)?, tokens: tokens_since(start, stream) })
    }

    /// Runs an operator, unless an earlier mistake may have spoilt its operands.
    pub(super) fn evaluate(
        &mut self,
        start: Cursor,
        stream: ParseStream,
        operator: impl FnOnce(Input) -> Result<Pattern, Error>,
    ) -> syn::Result<Pattern> {
        let result = if self.errors.is_empty() && !self.is_skipping {
            operator(self.input)
        } else {
            automata::union(&[], self.input)
        };
        result.map_err(|error| self.notes.locate(&error, tokens_since(start, stream)))
    }

    pub(super) fn union(&mut self, stream: ParseStream) -> syn::Result<Pattern> {
        let start = stream.cursor();
        let mut branches = vec![self.intersection(stream)?];
        while stream.parse::<Option<Token![|]>>()?.is_some() {
            branches.push(self.intersection(stream)?);
        }
        if branches.len() == 1 {
            Ok(branches.remove(0))
        } else {
            self.evaluate(start, stream, |input| automata::union(&branches, input))
        }
    }

    fn intersection(&mut self, stream: ParseStream) -> syn::Result<Pattern> {
        let start = stream.cursor();
        let mut left = self.sum(stream)?;
        while stream.parse::<Option<Token![&]>>()?.is_some() {
            let right = self.sum(stream)?;
            left = self.evaluate(start, stream, |_| automata::intersection(&left, &right))?;
        }
        Ok(left)
    }

    fn sum(&mut self, stream: ParseStream) -> syn::Result<Pattern> {
        let start = stream.cursor();
        let mut left = self.negation(stream)?;
        loop {
            let (operation, right): (Operation, _) =
                if stream.parse::<Option<Token![-]>>()?.is_some() {
                    (automata::difference, self.negation(stream)?)
                } else if stream.parse::<Option<Token![+]>>()?.is_some() {
                    (automata::concat, self.negation(stream)?)
                } else {
                    return Ok(left);
                };
            left = self.evaluate(start, stream, |_| operation(&left, &right))?;
        }
    }

    fn negation(&mut self, stream: ParseStream) -> syn::Result<Pattern> {
        let start = stream.cursor();
        if self.depth >= NESTING {
            return Err(too_deep(stream.span()));
        }
        self.depth += 1;
        let pattern =
            if !is_invisible_group(stream) && stream.parse::<Option<Token![!]>>()?.is_some() {
                let operand = self.negation(stream)?;
                self.evaluate(start, stream, |_| automata::complement(&operand))
            } else {
                self.methods(stream)
            };
        self.depth -= 1;
        pattern
    }

    fn methods(&mut self, stream: ParseStream) -> syn::Result<Pattern> {
        let start = stream.cursor();
        let mut pattern = self.operand(stream)?;
        while stream.parse::<Option<Token![.]>>()?.is_some() {
            let name: Ident = stream.parse()?;
            let arguments =
                if stream.peek(token::Paren) { Some(stream.parse::<Group>()?) } else { None };
            pattern = match (name.to_string().as_str(), arguments) {
                ("repeat", Some(arguments)) => {
                    let refusal = |_| {
                        mistake(
                            &arguments,
                            "`repeat` takes a count or a range of counts",
                            "write the numbers out, as in `3`, `1..=4` or `0..`",
                        )
                    };
                    let (least, most) = counts.parse2(arguments.stream()).map_err(refusal)?;
                    self.evaluate(start, stream, |_| automata::repeat(&pattern, least, most))?
                }
                ("reverse", Some(none)) if none.stream().is_empty() => {
                    self.evaluate(start, stream, |_| automata::reverse(&pattern))?
                }
                ("first_half", Some(none)) if none.stream().is_empty() => {
                    self.evaluate(start, stream, |_| automata::first_half(&pattern))?
                }
                _ => {
                    return Err(mistake(
                        &name,
                        "patterns have no such method",
                        "the methods are `.repeat(counts)`, `.reverse()` and `.first_half()`",
                    ));
                }
            };
        }
        Ok(pattern)
    }

    fn operand(&mut self, stream: ParseStream) -> syn::Result<Pattern> {
        let start = stream.cursor();
        if is_invisible_group(stream) || stream.peek(token::Paren) {
            let group: proc_macro2::TokenTree = stream.parse()?;
            let proc_macro2::TokenTree::Group(group) = group else {
                return Err(not_a_pattern(group.span()));
            };
            return if group.stream().is_empty() {
                Err(not_a_pattern(group.span()))
            } else {
                (|inner: ParseStream| self.union(inner)).parse2(group.stream())
            };
        }
        if stream.peek(Lit) {
            return self.literal(&stream.parse()?);
        }
        let name: Ident = stream.parse().map_err(|error| not_a_pattern(error.span()))?;
        if name == "nfa" && stream.parse::<Option<Token![!]>>()?.is_some() {
            return self.written(start, stream);
        }
        if name == "literal" && stream.peek(token::Paren) {
            let arguments: Group = stream.parse()?;
            let bytes = match syn::parse2(arguments.stream()) {
                Ok(Lit::Str(text)) => text.value().into_bytes(),
                Ok(Lit::ByteStr(bytes)) => bytes.value(),
                _ => {
                    return Err(mistake(
                        &arguments,
                        "`literal` takes one string",
                        r#"write it as in `literal("1+1")`"#,
                    ));
                }
            };
            return self.evaluate(start, stream, |input| automata::literal(&bytes, input));
        }
        if self.is_skipping {
            return self.evaluate(start, stream, |input| automata::union(&[], input));
        }
        let help = format!(
            "a macro cannot read constants or call other macros, so write a literal, or put `let {name} = \"...\",` before this"
        );
        self.piece(&name)
            .cloned()
            .ok_or_else(|| mistake(&name, format!("no pattern is named `{name}`"), help))
    }

    fn literal(&mut self, literal: &Lit) -> syn::Result<Pattern> {
        let text = match literal {
            Lit::Str(text) => text.value(),
            Lit::ByteStr(bytes) if self.input == Input::Bytes => with_escapes(&bytes.value()),
            Lit::ByteStr(bytes) => String::from_utf8(bytes.value()).map_err(|_| {
                mistake(
                    bytes,
                    "these bytes are not UTF-8, so a `&str` never holds them",
                    "take `&[u8]`",
                )
            })?,
            _ => return Err(not_a_pattern(literal.span())),
        };
        let text = if self.is_skipping { String::new() } else { text };
        let pattern = Pattern::new(&text, self.input).or_else(|error| {
            self.errors.push(syn::Error::new(literal.span(), error));
            automata::union(&[], self.input)
        });
        if pattern.as_ref().is_ok_and(automata::ends_in_flags) {
            let message = r#"these flags apply to nothing, since a flag ends with its piece: put them at the start of each piece that needs them, as in `"(?i)select"`"#;
            self.notes.warnings.push(Warning::new(literal.span(), "UNUSED_FLAGS", message));
        }
        self.notes.literals.push((text, literal.span()));
        pattern.map_err(|error| self.notes.locate(&error, quote!(#literal)))
    }
}

fn not_a_pattern(span: Span) -> syn::Error {
    mistake_at(span, "expected a pattern", r#"write it in double quotes, as in `"[0-9]+"`"#)
}

/// What `macro_rules!` puts around a fragment. It binds like parentheses.
fn is_invisible_group(stream: ParseStream) -> bool {
    stream.cursor().group(Delimiter::None).is_some()
}

fn tokens_since(mut cursor: Cursor, stream: ParseStream) -> TokenStream {
    let mut tokens = TokenStream::new();
    while let Some((token, next)) = cursor.token_tree().filter(|_| cursor < stream.cursor()) {
        match token {
            // The span of an invisible group is that of the macro's variable, not the user's text.
            proc_macro2::TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                tokens.extend(group.stream())
            }
            _ => tokens.extend([token]),
        }
        cursor = next;
    }
    tokens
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

/// The least and greatest count. An empty range has its greatest below its least.
fn counts(stream: ParseStream) -> syn::Result<(usize, Option<usize>)> {
    let number =
        || stream.parse::<Option<LitInt>>()?.map(|count| count.base10_parse::<usize>()).transpose();
    let first = number()?;
    if let Some(count) = first.filter(|_| stream.is_empty()) {
        return Ok((count, first));
    }
    let least = first.unwrap_or(0);
    if stream.parse::<Option<Token![..=]>>()?.is_some() {
        return Ok((least, Some(stream.parse::<LitInt>()?.base10_parse()?)));
    }
    stream.parse::<Token![..]>()?;
    Ok(match number()? {
        Some(0) => (1, Some(0)),
        end => (least, end.map(|end| end - 1)),
    })
}
