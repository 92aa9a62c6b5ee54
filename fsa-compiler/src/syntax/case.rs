//! Ignoring the case of ASCII letters alone.
//!
//! `regex-syntax` folds all of Unicode or nothing, and a negated class must be folded before it is negated:
//! `[^a]` loses `A`, where `[a]` gains it. So a pattern is translated both ways. Each literal and class is
//! first put in a group of its own, which keeps it apart and numbers it. Where the plain leaf has just one
//! case of an ASCII letter, the folded leaf says whether it is to have both or neither.

use super::folding::LargeClasses;
use super::parse::class_set;
use super::{Kind, Node, SymbolSet};
use crate::support::PushAll;
use regex_syntax::ast::{Ast, Group, GroupKind};
use regex_syntax::hir::{Hir, HirKind};
use std::collections::BTreeMap;

/// No pattern within the limits has this many groups of its own.
const FIRST_LEAF: u32 = 1 << 30;

/// The character outside ASCII that `(?i)` takes for this lower-case letter, if there is one.
pub(crate) fn wide_fold(letter: u32) -> Option<u32> {
    let (_, wide) =
        fsa_runtime::__private::WIDE_FOLDS.into_iter().find(|fold| u32::from(fold.0) == letter)?;
    wide.chars().next().map(u32::from)
}

pub(super) fn with_leaves_apart(ast: &Ast) -> Ast {
    fn wrap(ast: &mut Ast, next: &mut u32) {
        match ast {
            Ast::Literal(_) | Ast::ClassUnicode(_) | Ast::ClassBracketed(_) => {
                let (span, kind) = (*ast.span(), GroupKind::CaptureIndex(*next));
                *ast = Ast::group(Group { span, kind, ast: Box::new(ast.clone()) });
                *next += 1;
            }
            Ast::Repetition(repetition) => wrap(&mut repetition.ast, next),
            Ast::Group(group) => wrap(&mut group.ast, next),
            Ast::Alternation(choice) => {
                choice.asts.iter_mut().for_each(|branch| wrap(branch, next))
            }
            Ast::Concat(concat) => concat.asts.iter_mut().for_each(|part| wrap(part, next)),
            _ => {}
        }
    }
    let mut wrapped = ast.clone();
    wrap(&mut wrapped, &mut { FIRST_LEAF });
    wrapped
}

/// The leaves that are classes once folded, by their numbers.
#[derive(Default)]
pub(super) struct Folded(BTreeMap<u32, SymbolSet>);

impl Folded {
    pub(super) fn of(hir: &Hir, large: &LargeClasses<'_>) -> Self {
        let (mut leaves, mut pending) = (BTreeMap::new(), vec![hir]);
        while let Some(hir) = pending.pop() {
            if let HirKind::Capture(capture) = hir.kind() {
                let set = match capture.sub.kind() {
                    HirKind::Class(class) => Some(class_set(class)),
                    HirKind::Capture(inner) => large.get(inner.index).cloned(),
                    _ => None,
                };
                leaves.extend(set.map(|set| (capture.index, set)));
            }
            pending.push_all(hir.kind().subs());
        }
        Self(leaves)
    }

    /// The `plain` node in either case, if the group `index` is a leaf's.
    pub(super) fn leaf(&self, index: u32, plain: &Node) -> Option<Node> {
        let (Kind::Set(plain), Some(folded), FIRST_LEAF..) =
            (&*plain.kind, self.0.get(&index), index)
        else {
            return (index >= FIRST_LEAF).then(|| plain.clone());
        };
        let is_member = |&symbol: &u32| {
            let other = if (symbol as u8).is_ascii_alphabetic() { symbol ^ 0x20 } else { symbol };
            if plain.contains(symbol) == plain.contains(other) { plain } else { folded }
                .contains(symbol)
        };
        let ascii = (0..0x80).filter(is_member).map(|symbol| (symbol, symbol));
        let wide = plain
            .ranges
            .iter()
            .filter(|range| range.1 >= 0x80)
            .map(|&(first, last)| (first.max(0x80), last));
        Some(Node::set(SymbolSet::new(plain.unit, ascii.chain(wide))))
    }
}
