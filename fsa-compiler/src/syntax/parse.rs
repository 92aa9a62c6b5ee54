//! Reading a pattern with `regex-syntax`.

use super::case::{self, Folded};
use super::folding::{Flags, LargeClasses};
use super::mistakes::{meaning_error, syntax_error};
use super::openings::{self, Opening, Openings};
use super::pcre::{self, Translation};
use super::{Case, Condition, Dialect, Groups, Input, Kind, Node, Repeat, SymbolSet, Syntax, Unit};
use crate::error::{Cause, Error, Excerpt, cause};
use regex_syntax::ast::{self, Ast, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{Class, Hir, HirKind, translate::TranslatorBuilder};
use std::collections::HashSet;
use std::sync::Arc;

pub(super) struct Parsed {
    pub(super) node: Node,
    /// The names of all groups, including any that can never take part.
    pub(super) groups: Vec<String>,
    /// Those inside a look.
    pub(super) sealed: Vec<String>,
    /// Each `\G`.
    pub(super) resumptions: Vec<Excerpt>,
    pub(super) ends_in_flags: bool,
    /// As [`super::seems_to_capture`] and [`super::seems_possessive`].
    pub(super) seems_to_capture: bool,
    pub(super) seems_possessive: Option<Excerpt>,
}

/// The user's text, and what `regex-syntax` is given for it.
struct Source {
    pattern: Arc<str>,
    translation: Option<Translation>,
}

impl Source {
    fn text(&self) -> &str {
        self.translation.as_ref().map_or(&self.pattern, |translation| &translation.text)
    }

    fn excerpt(&self, span: &ast::Span) -> Excerpt {
        let range = span.start.offset..span.end.offset;
        let range = self.translation.as_ref().map_or(range.clone(), |own| own.origin(range));
        Excerpt { pattern: self.pattern.clone(), range }
    }

    fn name(&self, name: &str) -> String {
        self.translation.as_ref().map_or(name, |translation| translation.name(name)).to_owned()
    }
}

pub(super) fn parse(text: &str, dialect: Dialect) -> Result<Parsed, Error> {
    let pattern: Arc<str> = text.into();
    let as_pcre = || {
        let translation = Some(pcre::translate(&pattern, dialect.input)?);
        parse_source(&Source { pattern: pattern.clone(), translation }, dialect)
    };
    if dialect.syntax == Syntax::Pcre {
        return as_pcre();
    }
    parse_source(&Source { pattern: pattern.clone(), translation: None }, dialect).map_err(
        |error| {
            if cause(&error).0 != Cause::Spelling {
                return error;
            }
            match as_pcre() {
                Ok(_) => {
                    error.or_else_try("if it was written for another engine, add `syntax = pcre`")
                }
                Err(other) if cause(&other).0 == Cause::Irregular => other,
                Err(_) => error,
            }
        },
    )
}

fn parse_source(
    source: &Source,
    Dialect { input, case, groups, .. }: Dialect,
) -> Result<Parsed, Error> {
    let text = source.text();
    let (ast, openings) = openings::parse(text).map_err(|error| {
        syntax_error(error.kind(), text.get(error.span().start.offset..).unwrap_or(""))
            .at(Some(source.excerpt(error.span())))
    })?;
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
        hir.map_err(|error| meaning_error(error.kind()).at(Some(source.excerpt(error.span()))))
    };
    let (hir, folded) = if case == Case::IgnoreAscii {
        let ast = case::with_leaves_apart(&ast);
        let (plain, folded) = (translate(&ast, false)?, translate(&ast, true)?);
        (plain, Folded::of(&folded, &large))
    } else {
        (translate(&ast, case == Case::Ignore)?, Folded::default())
    };

    let seems_to_capture = seems_to_capture(&ast, &openings, true);
    let mut survey = Survey {
        source,
        openings,
        names: Vec::new(),
        sealed: Vec::new(),
        resumptions: Vec::new(),
        counted: Vec::new(),
        seems_possessive: None,
        input,
        groups,
        folded,
        large,
    };
    survey.walk(&ast);
    let node = survey.lower(&hir)?.within_limits()?;
    let mut seen = HashSet::new();
    survey.names.retain(|name| seen.insert(name.clone()));
    Ok(Parsed {
        node,
        groups: survey.names,
        sealed: survey.sealed,
        resumptions: survey.resumptions,
        ends_in_flags: ends_in_flags(&ast),
        seems_to_capture,
        seems_possessive: survey.seems_possessive,
    })
}

/// Parentheses plainly only group if they are repeated, or hold a choice or flags. Around all of the
/// pattern they capture the match itself.
fn seems_to_capture(ast: &Ast, openings: &Openings, is_needed: bool) -> bool {
    let seems_to_capture = |ast, is_needed| seems_to_capture(ast, openings, is_needed);
    match ast {
        Ast::Group(group) if openings.of(group).is_some() => {
            matches!(openings.of(group), Some(Opening::Atomic))
                && seems_to_capture(&group.ast, is_needed)
        }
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
            let is_filler = |part: &&Ast| match part {
                Ast::Group(group) => matches!(openings.of(group), Some(Opening::Look(..))),
                _ => matches!(part, Ast::Flags(_) | Ast::Assertion(_)),
            };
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

/// What the high-level tree no longer knows.
struct Survey<'a> {
    source: &'a Source,
    openings: Openings,
    names: Vec<String>,
    sealed: Vec<String>,
    resumptions: Vec<Excerpt>,
    seems_possessive: Option<Excerpt>,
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
                let is_plus = repetition.op.kind == RepetitionKind::OneOrMore && repetition.greedy;
                if is_plus && matches!(&*repetition.ast, Ast::Repetition(inner) if inner.greedy) {
                    self.seems_possessive
                        .get_or_insert_with(|| self.source.excerpt(&repetition.span));
                }
                let bounds = match repetition.op.kind {
                    RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
                    RepetitionKind::Range(RepetitionRange::AtLeast(least)) => (least, None),
                    RepetitionKind::Range(RepetitionRange::Bounded(least, most)) => {
                        (least, Some(most))
                    }
                    _ => return,
                };
                self.counted.push((bounds, self.source.excerpt(&repetition.span)));
            }
            Ast::Group(group) if self.openings.of(group).is_some() => {
                let before = self.names.len();
                self.walk(&group.ast);
                if let Some(Opening::Look(..)) = self.openings.of(group) {
                    self.sealed.extend_from_slice(&self.names[before..]);
                }
            }
            Ast::Group(group) => {
                if let ast::GroupKind::CaptureName { name, .. } = &group.kind {
                    self.names.push(self.source.name(&name.name));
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

    fn lower_all(&mut self, hirs: &[Hir]) -> Result<Vec<Node>, Error> {
        hirs.iter().map(|hir| self.lower(hir)).collect()
    }

    fn lower(&mut self, hir: &Hir) -> Result<Node, Error> {
        Ok(match hir.kind() {
            HirKind::Empty => Node::empty(),
            HirKind::Literal(literal) => literal_node(&literal.0),
            HirKind::Class(class) => Node::set(class_set(class)),
            HirKind::Look(look) => Node::assert(Condition::of_look(*look, self.input)),
            HirKind::Repetition(repetition) => {
                let body = self.lower(&repetition.sub)?;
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
                    return Ok(Node::set(set.clone()));
                }
                let mut node = self.lower(&capture.sub)?;
                if let Some((opening, span)) = self.openings.get(capture.index) {
                    let (body, source) = (node.within_limits()?, self.source.excerpt(&span));
                    return match opening {
                        Opening::Look(side, polarity) => {
                            Ok(Node::look(side, polarity, &body, Some(source)))
                        }
                        Opening::Atomic if source.pattern[source.range.clone()] == *r"\G" => {
                            self.resumptions.push(source);
                            Ok(Node::assert(Condition::at_resumption()))
                        }
                        Opening::Atomic => body.atomic(&source),
                    };
                }
                if let Some(folded) = self.folded.leaf(capture.index, &node) {
                    return Ok(folded);
                }
                let position =
                    (self.groups == Groups::Numbered).then(|| (capture.index - 1).to_string());
                for name in capture.name.iter().map(|name| self.source.name(name)).chain(position) {
                    node = Kind::Group(node, name).into();
                }
                node
            }
            HirKind::Concat(parts) => Node::concat(self.lower_all(parts)?),
            HirKind::Alternation(branches) => {
                let branches = self.lower_all(branches)?;
                let condition =
                    self.source.translation.as_ref().and_then(|_| one_condition(&branches));
                condition.map_or_else(|| Node::alternate(branches), Node::assert)
            }
        })
    }
}

/// If the `branches` are only assertions, as those that stand for PCRE2's `^` are.
fn one_condition(branches: &[Node]) -> Option<Condition> {
    let of_branch = |branch: &Node| {
        branch.parts().iter().try_fold(Condition::ALWAYS, |all, part| match *part.kind {
            Kind::Assert(condition) => Some(Condition(all.0 & condition.0)),
            _ => None,
        })
    };
    branches.iter().try_fold(Condition::NEVER, |any, branch| Some(any.or(of_branch(branch)?)))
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
