//! Reading a pattern with `regex-syntax`.

use super::case::{self, Folded};
use super::folding::{Flags, LargeClasses};
use super::{Case, Condition, Dialect, Groups, Input, Kind, Node, Repeat, SymbolSet, Unit};
use crate::error::{Error, Excerpt};
use crate::limits;
use regex_syntax::ast::{self, Ast, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{self, Class, Hir, HirKind, translate::TranslatorBuilder};
use std::sync::Arc;

pub(super) struct Parsed {
    pub(super) node: Node,
    /// The names of all groups, including any that can never take part.
    pub(super) groups: Vec<String>,
    pub(super) ends_in_flags: bool,
    /// As [`super::seems_to_capture`].
    pub(super) seems_to_capture: bool,
}

pub(super) fn parse(text: &str, Dialect { input, case, groups }: Dialect) -> Result<Parsed, Error> {
    let pattern: Arc<str> = text.into();
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(limits::NESTING as u32).build();
    let ast = parser
        .parse(text)
        .map_err(|error| syntax_error(error.kind()).at(Some(excerpt(&pattern, error.span()))))?;
    let is_text = input == Input::Text;
    let mut large = LargeClasses::new(text);
    let mut translate = |ast: &Ast, folds: bool| {
        let mut ast = ast.clone();
        large.take_from(&mut ast, &mut Flags { folds, is_unicode: is_text })?;
        let mut translator = TranslatorBuilder::new();
        let hir = translator
            .unicode(is_text)
            .utf8(is_text)
            .case_insensitive(folds)
            .build()
            .translate(text, &ast);
        hir.map_err(|error| meaning_error(error.kind()).at(Some(excerpt(&pattern, error.span()))))
    };
    let (hir, folded) = if case == Case::IgnoreAscii {
        let ast = case::with_leaves_apart(&ast);
        let (plain, folded) = (translate(&ast, false)?, translate(&ast, true)?);
        (plain, Folded::of(&folded, &large))
    } else {
        (translate(&ast, case == Case::Ignore)?, Folded::default())
    };

    let mut survey =
        Survey { pattern, names: Vec::new(), counted: Vec::new(), input, groups, folded, large };
    survey.walk(&ast);
    let node = survey.lower(&hir).within_limits()?;
    Ok(Parsed {
        node,
        groups: survey.names,
        ends_in_flags: ends_in_flags(&ast),
        seems_to_capture: seems_to_capture(&ast, true),
    })
}

/// Parentheses plainly only group if they are repeated, or hold a choice or flags. Around all of the
/// pattern they capture the match itself.
fn seems_to_capture(ast: &Ast, is_needed: bool) -> bool {
    match ast {
        Ast::Group(group) => {
            let has_other_use = is_needed
                || match &*group.ast {
                    Ast::Concat(concat) => {
                        concat.asts.iter().any(|part| matches!(part, Ast::Flags(_)))
                    }
                    inner => matches!(inner, Ast::Alternation(_)),
                };
            let captures = match group.kind {
                ast::GroupKind::CaptureIndex(_) => !has_other_use,
                ast::GroupKind::CaptureName { .. } => !is_needed,
                ast::GroupKind::NonCapturing(_) => false,
            };
            captures || seems_to_capture(&group.ast, is_needed)
        }
        Ast::Repetition(repetition) => seems_to_capture(&repetition.ast, true),
        Ast::Concat(concat) => {
            let is_filler = |part: &&Ast| matches!(part, Ast::Flags(_) | Ast::Assertion(_));
            let is_alone = concat.asts.iter().filter(|part| !is_filler(part)).count() == 1;
            concat.asts.iter().any(|part| seems_to_capture(part, is_needed && is_alone))
        }
        Ast::Alternation(choice) => {
            choice.asts.iter().any(|branch| seems_to_capture(branch, is_needed))
        }
        _ => false,
    }
}

fn ends_in_flags(ast: &Ast) -> bool {
    match ast {
        Ast::Flags(_) => true,
        Ast::Concat(concat) => concat.asts.last().is_some_and(ends_in_flags),
        Ast::Alternation(alternation) => alternation.asts.last().is_some_and(ends_in_flags),
        _ => false,
    }
}

fn excerpt(pattern: &Arc<str>, span: &ast::Span) -> Excerpt {
    Excerpt { pattern: pattern.clone(), range: span.start.offset..span.end.offset }
}

fn syntax_error(kind: &ast::ErrorKind) -> Error {
    use ast::ErrorKind::*;
    let help = match kind {
        UnsupportedLookAround => {
            r#"end the pattern with `.followed_by(…)` or `.not_followed_by(…)`, use `\b`, `^` or `$`, or combine whole patterns: `"a.*" & !".*b"`"#
        }
        UnsupportedBackreference => {
            "no finite automaton can match one: bind both parts as named groups and compare them"
        }
        NestLimitExceeded(limit) => {
            return Error::new(
                format!("the pattern passes the nesting limit of {limit} levels"),
                "flatten it",
            );
        }
        GroupUnclosed => r"add the `)`, or write `\(` for a parenthesis",
        GroupUnopened => r"remove it, or write `\)` for a parenthesis",
        ClassUnclosed => r"add the `]`, or write `\[` for a bracket",
        ClassRangeInvalid | RepetitionCountInvalid => "put the smaller end first",
        RepetitionMissing => "put what it repeats before it, or escape it with a backslash",
        RepetitionCountUnclosed | RepetitionCountDecimalEmpty | DecimalEmpty | DecimalInvalid => {
            r"write the counts in digits, as in `{3}`, `{3,}` or `{3,5}`, or `\{` for a brace; for a length that the input gives, match up to it with `prefix` and slice the rest"
        }
        EscapeUnrecognized | EscapeUnexpectedEof => {
            r"remove the backslash, or write `\\` for a backslash"
        }
        GroupNameDuplicate { .. } => {
            r#"give each group a name of its own, or to bind either of two, join the patterns outside the quotes: `"(?<n>a)" | "(?<n>b)"`"#
        }
        FlagUnrecognized => "the flags are `i`, `m`, `s`, `R`, `U`, `u` and `x`",
        _ => "patterns have the syntax of the `regex` crate",
    };
    Error::new(kind.to_string(), help)
}

fn meaning_error(kind: &hir::ErrorKind) -> Error {
    match kind {
        hir::ErrorKind::UnicodeNotAllowed => Error::new(
            "a class of bytes cannot hold characters outside ASCII",
            r"take `&str`, or put the class in `(?u:...)` to match UTF-8, or write bytes as `\xFF`",
        ),
        hir::ErrorKind::InvalidUtf8 => Error::new(
            "this can match bytes that are not UTF-8, which a `&str` never holds",
            "take `&[u8]`, or remove `(?-u)`",
        ),
        _ => Error::new(
            kind.to_string(),
            r"use a general category, script or property, such as `\p{Lu}`, `\p{Greek}` or `\p{XID_Start}`",
        ),
    }
}

/// What the high-level tree no longer knows.
struct Survey<'a> {
    pattern: Arc<str>,
    names: Vec<String>,
    /// The bounds and place of each counted repeat not yet lowered, innermost and leftmost first.
    counted: Vec<((u32, Option<u32>), Excerpt)>,
    input: Input,
    groups: Groups,
    folded: Folded,
    large: LargeClasses<'a>,
}

impl Survey<'_> {
    fn walk(&mut self, ast: &Ast) {
        match ast {
            Ast::Repetition(repetition) => {
                self.walk(&repetition.ast);
                let bounds = match repetition.op.kind {
                    RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
                    RepetitionKind::Range(RepetitionRange::AtLeast(least)) => (least, None),
                    RepetitionKind::Range(RepetitionRange::Bounded(least, most)) => {
                        (least, Some(most))
                    }
                    _ => return,
                };
                self.counted.push((bounds, excerpt(&self.pattern, &repetition.span)));
            }
            Ast::Group(group) => {
                if let ast::GroupKind::CaptureName { name, .. } = &group.kind {
                    self.names.push(name.name.clone());
                }
                if let (Some(index), Groups::Numbered) = (group.capture_index(), self.groups) {
                    self.names.push((index - 1).to_string());
                }
                self.walk(&group.ast);
            }
            Ast::Alternation(alternation) => alternation.asts.iter().for_each(|ast| self.walk(ast)),
            Ast::Concat(concat) => concat.asts.iter().for_each(|ast| self.walk(ast)),
            _ => {}
        }
    }

    fn lower(&mut self, hir: &Hir) -> Node {
        match hir.kind() {
            HirKind::Empty => Node::empty(),
            HirKind::Literal(literal) => literal_node(&literal.0),
            HirKind::Class(class) => Node::set(class_set(class)),
            HirKind::Look(look) => Node::assert(Condition::of_look(*look, self.input)),
            HirKind::Repetition(repetition) => {
                let body = self.lower(&repetition.sub);
                let source = self
                    .counted
                    .iter()
                    .position(|(bounds, _)| *bounds == (repetition.min, repetition.max));
                let source = source.map(|index| self.counted.remove(index).1);
                let (least, most) =
                    (repetition.min as usize, repetition.max.map(|most| most as usize));
                Kind::Repeat(body, Repeat { least, most, greedy: repetition.greedy, source }).into()
            }
            HirKind::Capture(capture) => {
                if let Some(set) = self.large.get(capture.index) {
                    return Node::set(set.clone());
                }
                let mut node = self.lower(&capture.sub);
                if let Some(folded) = self.folded.leaf(capture.index, &node) {
                    return folded;
                }
                let position =
                    (self.groups == Groups::Numbered).then(|| (capture.index - 1).to_string());
                for name in capture.name.iter().map(ToString::to_string).chain(position) {
                    node = Kind::Group(node, name).into();
                }
                node
            }
            HirKind::Concat(parts) => Node::concat(parts.iter().map(|part| self.lower(part))),
            HirKind::Alternation(branches) => {
                Node::alternate(branches.iter().map(|branch| self.lower(branch)))
            }
        }
    }
}

pub(super) fn literal_node(bytes: &[u8]) -> Node {
    let sets = bytes.utf8_chunks().flat_map(|chunk| {
        let characters = chunk
            .valid()
            .chars()
            .map(|character| SymbolSet::single(Unit::Character, character.into()));
        characters
            .chain(chunk.invalid().iter().map(|&byte| SymbolSet::single(Unit::Byte, byte.into())))
    });
    Node::concat(sets.map(Node::set))
}

pub(super) fn class_set(class: &Class) -> SymbolSet {
    match class {
        Class::Unicode(class) => SymbolSet::new(
            Unit::Character,
            class.iter().map(|range| (range.start().into(), range.end().into())),
        ),
        Class::Bytes(class) => SymbolSet::new(
            Unit::Byte,
            class.iter().map(|range| (range.start().into(), range.end().into())),
        ),
    }
}

impl SymbolSet {
    /// One of Unicode's classes, such as `\w`.
    pub fn named(class: &str) -> Self {
        match regex_syntax::parse(class).map(Hir::into_kind) {
            Ok(HirKind::Class(class)) => class_set(&class),
            _ => unreachable!("regex-syntax is built with its Unicode tables"),
        }
    }
}
