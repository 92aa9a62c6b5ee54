//! Looks: a test of one symbol where that is all they ask, and otherwise a question to their DFA.

use super::sets::Classes;
use super::{Compiler, Entry, Instruction};
use crate::syntax::{Kind, Look, Node, Polarity, Side, SymbolSet};

impl Look {
    /// The set that a program's alphabet needs for this look, to test it or to tell what can come next.
    pub(crate) fn nearest_symbols(&self) -> Option<SymbolSet> {
        self.one_symbol()
            .or_else(|| self.body.first_symbols_before_end().filter(|_| self.side == Side::Ahead))
    }
}

impl Compiler<'_> {
    fn classes_near(&self, look: &Look) -> Option<Classes> {
        let set = look
            .nearest_symbols()
            .filter(|set| set.is_ascii() || set.unit == self.alphabet.unit)?;
        Some(self.alphabet.classes_of(&set).iter().map(|class| class.0).collect())
    }

    pub(super) fn look(&mut self, look: &Look, polarity: Polarity, next: Entry) -> Entry {
        let (near, number) = (self.classes_near(look), self.alphabet.number_of(look));
        let peeked = near.as_ref().filter(|_| look.one_symbol().is_some());
        let tells_next =
            look.side == Side::Ahead && (peeked.is_some() || polarity == Polarity::Required);
        let admits = |class: &usize| {
            near.as_ref().is_none_or(|near| !tells_next || polarity.admits(near.contains(class)))
        };
        let may_end = |class: &usize| peeked.is_none() && *class == self.alphabet.len();
        let first =
            next.first.iter().copied().filter(|class| admits(class) || may_end(class)).collect();
        if let Some(members) = peeked {
            let set = self.sets.of_symbols(members, false);
            return self.test(next, Instruction::Peek(set, look.side, polarity), first);
        }
        let entry = self.test(next, Instruction::Ask(number, polarity), first);
        let work = match self.options.reaches[number.0] {
            Some(steps) => entry.work.after_steps(steps),
            None => entry.work.after_loop(1),
        };
        Entry { work, ..entry }
    }

    /// `x+(?!x)` is `x+`, if what follows cannot fail and so make it give anything back.
    pub(super) fn is_implied(look: &Node, before: &[Node], next: &Entry) -> bool {
        let (Kind::Look(look, Polarity::Forbidden), Some(Kind::Repeat(body, repeat))) =
            (&*look.kind, before.last().map(|part| &*part.kind))
        else {
            return false;
        };
        let is_same =
            matches!(&*body.kind, Kind::Set(set) if look.one_symbol().as_ref() == Some(set));
        next.is_sure
            && look.side == Side::Ahead
            && repeat.greedy
            && repeat.most.is_none()
            && is_same
    }
}
