//! Patterns as expressions, with Rust's precedence.

use super::{Halt, Sources, Surroundings, too_deep};
use crate::diagnostic::{Warning, mistake_at};
use fsa_compiler::{self as compiler, Case, Dialect, Groups, NESTING, Syntax, Work};
use fsa_compiler::{Error, Input, Pattern};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::buffer::Cursor;
use syn::parse::{ParseStream, Parser};
use syn::{Path, Token};

pub(crate) struct Expression {
    pub(crate) pattern: Pattern,
    /// To point at.
    pub(crate) tokens: TokenStream,
    /// To read again.
    source: TokenStream,
}

pub(crate) struct Piece {
    pub(crate) name: Ident,
    pub(crate) expression: Expression,
    /// Its pattern in each dialect that it has been used in.
    readings: Vec<(Dialect, Pattern)>,
}

/// What reading leaves besides the patterns.
#[derive(Default)]
pub(crate) struct Notes {
    pub(crate) pieces: Vec<Piece>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) sources: Sources,
    pub(super) literals: Vec<(String, Span)>,
}

impl Notes {
    /// Points at the literal that the error quotes, or else at `place`.
    pub(crate) fn locate(&self, error: &Error, place: impl ToTokens) -> syn::Error {
        let quoted = compiler::cause(error).1.and_then(|excerpt| {
            self.literals.iter().rfind(|literal| *literal.0 == *excerpt.pattern)
        });
        quoted.map_or_else(
            || syn::Error::new_spanned(place, error),
            |literal| syn::Error::new(literal.1, error),
        )
    }
}

pub(crate) struct Reader {
    pub(super) dialect: Dialect,
    pub(super) notes: Notes,
    /// Mistakes inside patterns, after which reading goes on.
    pub(super) errors: Vec<syn::Error>,
    pub(super) around: Surroundings,
    /// The shared pieces that have yet to be fetched.
    pub(super) wanted: Vec<Path>,
    pub(super) met_broken_piece: bool,
    /// How many pieces are in scope, while an earlier one is read again.
    visible: usize,
    depth: usize,
    /// What the operators that walk their operands have done so far.
    work: Work,
    /// Whether the item is under a condition that does not hold, and only its syntax matters.
    pub(super) is_skipping: bool,
}

type Operation = fn(&Pattern, &Pattern) -> Result<Pattern, Error>;

/// Positions go on counting from one operand to the next.
fn in_turn(operation: Operation, left: &Pattern, right: &Pattern) -> Result<Pattern, Error> {
    operation(left, &compiler::after_groups(right, compiler::group_count(left)))
}

/// Joins by halves, since each `+` copies both of its sides.
fn concatenated(parts: &[Pattern]) -> Result<Pattern, Error> {
    if let [only] = parts {
        return Ok(only.clone());
    }
    let (left, right) = parts.split_at(parts.len().div_ceil(2));
    in_turn(compiler::concat, &concatenated(left)?, &concatenated(right)?)
}

impl Reader {
    pub(crate) fn new(input: Input, around: &Surroundings) -> Self {
        Self {
            dialect: Dialect {
                input,
                case: Case::AsWritten,
                groups: Groups::Named,
                syntax: Syntax::Regex,
            },
            notes: Notes { sources: Sources::new(around), ..Notes::default() },
            errors: Vec::new(),
            around: around.clone(),
            wanted: Vec::new(),
            met_broken_piece: false,
            visible: usize::MAX,
            depth: 0,
            work: Work::default(),
            is_skipping: false,
        }
    }

    pub(crate) fn with_syntax(mut self, syntax: Syntax) -> Self {
        self.dialect.syntax = syntax;
        self
    }

    /// What was parsed, unless there were any mistakes.
    pub(crate) fn finish<T>(self, parsed: syn::Result<T>) -> Result<(T, Notes), Halt> {
        let mut errors = self.errors.into_iter().chain(parsed.as_ref().err().cloned());
        match errors.next() {
            _ if !self.wanted.is_empty() => Err(Halt::Wants(self.wanted)),
            None if self.met_broken_piece => Err(Halt::Reported),
            None => Ok((parsed?, self.notes)),
            Some(mut first) => {
                first.extend(errors);
                Err(first.into())
            }
        }
    }

    /// Whether the patterns so far are what the user wrote, and not stand-ins.
    pub(super) fn is_sound(&self) -> bool {
        self.errors.is_empty()
            && self.wanted.is_empty()
            && !self.met_broken_piece
            && !self.is_skipping
    }

    pub(super) fn with_groups<T>(
        &mut self,
        groups: Groups,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.dialect.groups, groups);
        let result = read(self);
        self.dialect.groups = outer;
        result
    }

    /// Case and positions are settled as a literal is read, so to change them is to read it again.
    pub(super) fn read_again(
        &mut self,
        source: TokenStream,
        dialect: Dialect,
    ) -> syn::Result<Pattern> {
        let (outer, warnings) =
            (std::mem::replace(&mut self.dialect, dialect), self.notes.warnings.len());
        let pattern = (|stream: ParseStream| self.union(stream)).parse2(source);
        self.notes.warnings.truncate(warnings);
        self.dialect = outer;
        pattern
    }

    pub(super) fn numbered(&mut self, expression: &Expression) -> syn::Result<Pattern> {
        self.read_again(
            expression.source.clone(),
            Dialect { groups: Groups::Numbered, ..self.dialect },
        )
    }

    pub(super) fn find_piece(&self, name: &Ident) -> Option<usize> {
        self.notes.pieces.iter().take(self.visible).rposition(|piece| piece.name == *name)
    }

    pub(super) fn piece(&mut self, index: usize) -> syn::Result<Pattern> {
        let (Piece { expression, readings, .. }, dialect) =
            (&self.notes.pieces[index], self.dialect);
        if let Some((_, pattern)) =
            readings.iter().find(|reading| reading.0 == dialect || !self.is_sound())
        {
            return Ok(pattern.clone());
        }
        let (source, outer) =
            (expression.source.clone(), std::mem::replace(&mut self.visible, index));
        let pattern = self.read_again(source, dialect)?;
        self.visible = outer;
        self.notes.pieces[index].readings.push((dialect, pattern.clone()));
        Ok(pattern)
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
        let readings = vec![(self.dialect, expression.pattern.clone())];
        self.notes.pieces.extend((!self.is_skipping).then_some(Piece {
            name,
            expression,
            readings,
        }));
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
        let (pattern, source) = (self.union(stream)?, tokens_since(start, stream));
        Ok(Expression { pattern, tokens: as_written(source.clone()), source })
    }

    /// Runs an operator, unless an earlier mistake may have spoilt its operands.
    pub(super) fn evaluate(
        &mut self,
        start: Cursor,
        stream: ParseStream,
        operator: impl FnOnce(Input) -> Result<Pattern, Error>,
    ) -> syn::Result<Pattern> {
        let input = self.dialect.input;
        let result = if self.is_sound() { operator(input) } else { compiler::union(&[], input) };
        result.map_err(|error| self.notes.locate(&error, as_written(tokens_since(start, stream))))
    }

    /// As [`Self::evaluate`], for an operator whose time grows with its operands.
    pub(super) fn construct(
        &mut self,
        start: Cursor,
        stream: ParseStream,
        operator: impl FnOnce() -> Result<Pattern, Error>,
    ) -> syn::Result<Pattern> {
        let mut work = self.work;
        let pattern = self.evaluate(start, stream, |_| work.count(operator));
        self.work = work;
        pattern
    }

    pub(super) fn union(&mut self, stream: ParseStream) -> syn::Result<Pattern> {
        let start = stream.cursor();
        let mut branches = vec![self.intersection(stream)?];
        let mut groups = compiler::group_count(&branches[0]);
        while stream.parse::<Option<Token![|]>>()?.is_some() {
            let branch = self.intersection(stream)?;
            branches.push(compiler::after_groups(&branch, groups));
            groups += compiler::group_count(&branch);
        }
        if branches.len() == 1 {
            Ok(branches.remove(0))
        } else {
            self.evaluate(start, stream, |input| compiler::union(&branches, input))
        }
    }

    fn intersection(&mut self, stream: ParseStream) -> syn::Result<Pattern> {
        let start = stream.cursor();
        let mut left = self.sum(stream)?;
        while stream.parse::<Option<Token![&]>>()?.is_some() {
            let right = self.sum(stream)?;
            left =
                self.construct(start, stream, || in_turn(compiler::intersection, &left, &right))?;
        }
        Ok(left)
    }

    fn sum(&mut self, stream: ParseStream) -> syn::Result<Pattern> {
        let start = stream.cursor();
        let mut parts = vec![self.negation(stream)?];
        loop {
            while stream.parse::<Option<Token![+]>>()?.is_some() {
                parts.push(self.negation(stream)?);
            }
            let left = match &parts[..] {
                [only] => only.clone(),
                parts => self.evaluate(start, stream, |_| concatenated(parts))?,
            };
            if stream.parse::<Option<Token![-]>>()?.is_none() {
                return Ok(left);
            }
            let right = self.negation(stream)?;
            parts = vec![
                self.construct(start, stream, || in_turn(compiler::difference, &left, &right))?,
            ];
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
                self.construct(start, stream, || compiler::complement(&operand))
            } else {
                self.methods(stream)
            };
        self.depth -= 1;
        pattern
    }
}

/// What `macro_rules!` puts around a fragment. It binds like parentheses.
pub(super) fn is_invisible_group(stream: ParseStream) -> bool {
    stream.cursor().group(Delimiter::None).is_some()
}

fn tokens_since(start: Cursor, stream: ParseStream) -> TokenStream {
    tokens_between(start, stream.cursor())
}

pub(super) fn tokens_between<'a>(mut cursor: Cursor<'a>, end: Cursor<'a>) -> TokenStream {
    let mut tokens = TokenStream::new();
    while let Some((token, next)) = cursor.token_tree().filter(|_| cursor < end) {
        tokens.extend([token]);
        cursor = next;
    }
    tokens
}

/// The span of an invisible group is that of the macro's variable, not the user's text.
fn as_written(tokens: TokenStream) -> TokenStream {
    let open = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => group.stream(),
        token => TokenStream::from(token),
    };
    tokens.into_iter().map(open).collect()
}
