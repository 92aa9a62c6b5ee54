//! `(?i)` on large classes.
//!
//! `regex-syntax` folds a class by visiting every member, which for `[\s\S]` is a million. Under three
//! thousand characters have another case, so large classes are folded here, by visiting only those. Each
//! then stands in the syntax tree as a group whose number finds its set. A long pattern's large classes go
//! the same way with no `(?i)`, so that each is worked out once and its work is counted.

use super::SymbolSet;
use super::parse::class_set;
use crate::error::Error;
use crate::limits::WORK;
use regex_syntax::ast::{self, Ast, ClassSet, ClassSetBinaryOpKind, ClassSetItem, Flag, GroupKind};
use regex_syntax::hir::translate::Translator;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// No pattern has as many groups of its own.
const FIRST_CLASS: u32 = 1 << 29;
/// Characters. A smaller range is folded as quickly member by member.
const LARGE_RANGE: u32 = 256;
/// Bytes. No shorter pattern has enough classes to take a tenth of a second.
const LONG_PATTERN: usize = 2_000;
/// Steps of work. Unoptimised, folding took about half a microsecond for each character that has a case.
const STEPS_PER_CHARACTER: usize = 5;

/// Holds every character that folds to another.
static CASED: LazyLock<ClassUnicode> = LazyLock::new(|| {
    let cased = regex_syntax::parse(r"[\p{Cased}\p{Changes_When_Casemapped}]");
    cased.ok().and_then(members).expect("regex-syntax is built with its Unicode tables")
});

#[derive(Clone, Copy)]
pub(super) struct Flags {
    pub(super) folds: bool,
    pub(super) is_unicode: bool,
}

impl Flags {
    fn apply(&mut self, flags: &ast::Flags) {
        self.folds = flags.flag_state(Flag::CaseInsensitive).unwrap_or(self.folds);
        self.is_unicode = flags.flag_state(Flag::Unicode).unwrap_or(self.is_unicode);
    }
}

pub(super) struct LargeClasses<'a> {
    pattern: &'a str,
    /// Whether the class in hand ignores case.
    folds: bool,
    /// By that, and the text of the class.
    numbers: BTreeMap<(bool, String), u32>,
    sets: Vec<SymbolSet>,
    work: usize,
}

impl<'a> LargeClasses<'a> {
    pub(super) fn new(pattern: &'a str) -> Self {
        Self { pattern, folds: false, numbers: BTreeMap::new(), sets: Vec::new(), work: 0 }
    }

    /// The set for which the group of this number stands, if it is one of ours.
    pub(super) fn get(&self, group: u32) -> Option<&SymbolSet> {
        self.sets.get(group.checked_sub(FIRST_CLASS)? as usize)
    }

    /// Folds the large classes of `ast`, and puts a group in the place of each.
    pub(super) fn take_from(&mut self, ast: &mut Ast, flags: &mut Flags) -> Result<(), Error> {
        let class = match ast {
            Ast::Flags(set) => {
                flags.apply(&set.flags);
                return Ok(());
            }
            Ast::Group(group) => {
                let mut inner = *flags;
                group.flags().inspect(|own| inner.apply(own));
                return self.take_from(&mut group.ast, &mut inner);
            }
            Ast::Repetition(repetition) => return self.take_from(&mut repetition.ast, flags),
            Ast::Alternation(choice) => {
                return choice.asts.iter_mut().try_for_each(|branch| self.take_from(branch, flags));
            }
            Ast::Concat(concat) => {
                return concat.asts.iter_mut().try_for_each(|part| self.take_from(part, flags));
            }
            _ if !flags.is_unicode || !(flags.folds || self.pattern.len() > LONG_PATTERN) => {
                return Ok(());
            }
            Ast::ClassUnicode(class) => ClassSetItem::Unicode((**class).clone()),
            Ast::ClassBracketed(class) => ClassSetItem::Bracketed(class.clone()),
            _ => return Ok(()),
        };
        self.folds = flags.folds;
        // A class with a mistake stays, for `regex-syntax` to report.
        if let Some(number) = is_large(&class).then(|| self.number(ast, &class)).flatten() {
            let (span, kind) = (*ast.span(), ast::LiteralKind::Verbatim);
            let filler = Box::new(Ast::literal(ast::Literal { span, kind, c: '0' }));
            *ast =
                Ast::group(ast::Group { span, kind: GroupKind::CaptureIndex(number), ast: filler });
        }
        if self.work > WORK {
            return Err(Error::new(
                format!(
                    "working out the large classes of this pattern passes the limit of {WORK} steps of work"
                ),
                "use fewer different ones, or put those that need no `(?i)` in `(?-i:...)`",
            ));
        }
        Ok(())
    }

    fn number(&mut self, ast: &Ast, class: &ClassSetItem) -> Option<u32> {
        let key = (self.folds, ast.to_string());
        if !self.numbers.contains_key(&key) {
            let set = class_set(&Class::Unicode(self.item(class)?));
            self.numbers.insert(key.clone(), FIRST_CLASS + self.sets.len() as u32);
            self.sets.push(set);
        }
        Some(self.numbers[&key])
    }

    /// As in `regex-syntax`, a class is folded before it is negated, and before an operator takes it.
    fn set(&mut self, set: &ClassSet) -> Option<ClassUnicode> {
        let operation = match set {
            ClassSet::Item(item) => return self.item(item).map(|class| self.folded(class)),
            ClassSet::BinaryOp(operation) => operation,
        };
        let (mut left, right) = (self.set(&operation.lhs)?, self.set(&operation.rhs)?);
        match operation.kind {
            ClassSetBinaryOpKind::Intersection => left.intersect(&right),
            ClassSetBinaryOpKind::Difference => left.difference(&right),
            ClassSetBinaryOpKind::SymmetricDifference => left.symmetric_difference(&right),
        }
        Some(left)
    }

    fn item(&mut self, item: &ClassSetItem) -> Option<ClassUnicode> {
        let range = |first, last| Some(ClassUnicode::new([ClassUnicodeRange::new(first, last)]));
        let is_negated = match item {
            ClassSetItem::Empty(_) => return Some(ClassUnicode::empty()),
            ClassSetItem::Literal(literal) => return range(literal.c, literal.c),
            ClassSetItem::Range(ends) => return range(ends.start.c, ends.end.c),
            ClassSetItem::Union(union) => {
                let parts = union.items.iter().map(|item| self.item(item));
                let parts = parts.collect::<Option<Vec<_>>>()?;
                return Some(ClassUnicode::new(parts.iter().flat_map(ClassUnicode::iter).copied()));
            }
            ClassSetItem::Bracketed(class) => {
                return self.set(&class.kind).map(|set| negated_if(class.negated, set));
            }
            ClassSetItem::Perl(_) => return self.as_written(item),
            ClassSetItem::Ascii(class) => class.negated,
            ClassSetItem::Unicode(class) => class.is_negated(),
        };
        let positive = negated_if(is_negated, self.as_written(item)?);
        Some(negated_if(is_negated, self.folded(positive)))
    }

    fn as_written(&self, item: &ClassSetItem) -> Option<ClassUnicode> {
        let (span, kind) = (*item.span(), ClassSet::Item(item.clone()));
        let class = Ast::class_bracketed(ast::ClassBracketed { span, negated: false, kind });
        members(Translator::new().translate(self.pattern, &class).ok()?)
    }

    fn folded(&mut self, mut class: ClassUnicode) -> ClassUnicode {
        self.work += 3 * STEPS_PER_CHARACTER * class.ranges().len();
        if !self.folds {
            return class;
        }
        let mut cased = class.clone();
        cased.intersect(&CASED);
        if cased != *CASED {
            self.work +=
                STEPS_PER_CHARACTER * cased.iter().map(ClassUnicodeRange::len).sum::<usize>();
            // A new class does not claim to be folded already.
            let mut others = ClassUnicode::new(cased.iter().copied());
            others.case_fold_simple();
            class.union(&others);
        }
        class
    }
}

fn negated_if(is_negated: bool, mut class: ClassUnicode) -> ClassUnicode {
    if is_negated {
        class.negate();
    }
    class
}

fn members(hir: Hir) -> Option<ClassUnicode> {
    match hir.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Class(Class::Bytes(class)) => class.to_unicode_class(),
        HirKind::Literal(literal) => {
            let only = str::from_utf8(&literal.0).ok()?.chars().next()?;
            Some(ClassUnicode::new([ClassUnicodeRange::new(only, only)]))
        }
        _ => None,
    }
}

/// Whether folding it could mean visiting many characters.
fn is_large(item: &ClassSetItem) -> bool {
    fn has_large(set: &ClassSet) -> bool {
        match set {
            ClassSet::Item(ClassSetItem::Bracketed(_)) | ClassSet::BinaryOp(_) => true,
            ClassSet::Item(ClassSetItem::Union(union)) => union
                .items
                .iter()
                .any(|item| matches!(item, ClassSetItem::Bracketed(_)) || is_large(item)),
            ClassSet::Item(item) => is_large(item),
        }
    }
    match item {
        ClassSetItem::Range(ends) => u32::from(ends.end.c) - u32::from(ends.start.c) > LARGE_RANGE,
        ClassSetItem::Ascii(class) => class.negated,
        ClassSetItem::Unicode(_) | ClassSetItem::Perl(_) => true,
        ClassSetItem::Bracketed(class) => has_large(&class.kind),
        ClassSetItem::Empty(_) | ClassSetItem::Literal(_) | ClassSetItem::Union(_) => false,
    }
}

#[cfg(test)]
mod tests {
    use crate::syntax::{Input, Kind, Pattern, SymbolSet};

    #[test]
    fn large_classes_fold_as_in_regex_syntax() {
        let classes = r"[\s\S] [^\W_] \p{Lu} \P{Lu} \p{gc!=Ll} [^\p{Ll}k] [\w--k] [\p{Greek}&&\p{Lu}]
            [\pL~~[a-k]] [[^a]b] [[:^upper:]] [\x{100}-\x{1FFFF}] [\x00-\x{1E00}] [\dK] \p{Mn} \p{So}";
        for class in classes.split_whitespace().map(|class| format!("(?i){class}")) {
            let ours = Pattern::new(&class, Input::Text).unwrap();
            let expected = SymbolSet::named(&class);
            assert!(matches!(&*ours.node.kind, Kind::Set(set) if *set == expected), "{class}");
        }
    }

    #[test]
    fn only_cased_characters_fold() {
        let mut uncased = super::negated_if(true, super::CASED.clone());
        uncased = super::ClassUnicode::new(uncased.iter().copied());
        let mut folded = uncased.clone();
        folded.case_fold_simple();
        assert_eq!(folded, uncased);
        uncased.union(&super::CASED);
        assert_eq!(uncased.ranges().len(), 1);
    }
}
