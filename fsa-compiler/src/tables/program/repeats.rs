//! Repeats: one or two instructions for that of a set, and copies or a loop for any other.

use super::sets::{Classes, union};
use super::{Compiler, Entry, Instruction, Place, Work};
use crate::syntax::{Node, Repeat, SymbolSet};
use fsa_runtime::__private::{Memo, UNBOUNDED};

impl<'a> Compiler<'a> {
    /// A repeat of one set. `None` if it could give back a part of a character.
    pub(super) fn run(
        &mut self,
        set: &'a SymbolSet,
        repeat: &Repeat,
        next: Entry,
    ) -> Option<Entry> {
        let members = self.classes_of(set);
        let optional = repeat.most.map(|most| most - repeat.least);
        let is_empty = optional == Some(0) || (next.is_sure && !repeat.greedy);
        let rest =
            if is_empty { next } else { self.optional_run(&members, repeat, optional, next)? };
        let set = self.sets.of_symbols(&members, self.suits_vectors(&members, Some(repeat.least)));
        Some(match repeat.least {
            0 => rest,
            1 => self.test(rest, Instruction::Member(set), members),
            count => Entry {
                work: rest.work.after_steps(count),
                ..self.test(rest, Instruction::Count(set, count as u32), members)
            },
        })
    }

    fn suits_vectors(&self, members: &Classes, most: Option<usize>) -> bool {
        (self.options.suits_vectors)(self.sets.narrow(members), most)
    }

    /// Whether `next` could succeed where a symbol of `members` is left, after `least` of them or more.
    fn can_stop_early(&self, members: &Classes, least: usize, next: &Entry) -> bool {
        let holds_between = |&ahead: &usize| {
            let (behind, ahead) = (
                members.iter().map(|&class| self.alphabet.contexts_behind[class]),
                self.alphabet.contexts[ahead],
            );
            least == 0 || behind.into_iter().any(|behind| next.condition.holds(behind, ahead))
        };
        members.iter().filter(|class| next.first.contains(class)).any(holds_between)
    }

    fn optional_run(
        &mut self,
        members: &Classes,
        repeat: &Repeat,
        count: Option<usize>,
        next: Entry,
    ) -> Option<Entry> {
        let (first, is_sure, follows) =
            (union([members, &next.first]), next.is_sure, next.first.clone());
        let backtracks = !is_sure && self.can_stop_early(members, repeat.least, &next);
        let by_vector = self.suits_vectors(members, count);
        let spelling = self.sets.spelling(members).filter(|_| count.is_none());
        let remembers =
            self.options.has_memos && count.is_none() && self.place != Place::Looped && !is_sure;
        let (most, memo) = (count.map_or(UNBOUNDED, |count| count as u32), Memo(remembers.into()));
        let work =
            if backtracks { next.work.repeated(count.map(|count| count + 1)) } else { next.work };
        let work = match count {
            // The match pays for it.
            _ if is_sure => work,
            Some(count) => work.after_steps(count),
            None => work.after_loop(1),
        };

        self.fall_into(&next);
        let index = if backtracks && !repeat.greedy {
            let passed = spelling
                .unwrap_or(self.sets.narrow(members))
                .without(self.sets.first_bytes(&follows));
            let sets = [
                self.sets.of_symbols(members, false),
                self.sets.of_bytes(passed, by_vector),
                self.sets.guard(&follows, false),
            ];
            self.push(Instruction::TakeMore { sets, memo });
            self.push(Instruction::Lazy { most, memo })
        } else {
            if backtracks {
                if self.sets.has_wide(members)
                    && self.sets.invalid.is_some_and(|class| follows.contains(&class))
                {
                    return None;
                }
                let is_far = by_vector
                    && (self.options.suits_vectors)(
                        self.sets.first_bytes(&follows).complement(),
                        count,
                    );
                let follows = self.sets.guard(&follows, is_far);
                self.push(Instruction::GiveBack(follows));
            }
            let set = match spelling {
                Some(bytes) => self.sets.of_bytes(bytes, by_vector),
                None => self.sets.of_symbols(members, by_vector),
            };
            self.push(Instruction::Greedy { set, most, memo })
        };
        Some(Entry { is_sure, ..Entry::new(index, first, work.after_steps(1)) })
    }

    /// `x{2,4}` is `xx(x(x)?)?`, and `x{2,}` is `xx+`.
    pub(super) fn repeat(&mut self, body: &'a Node, repeat: &Repeat, next: Entry) -> Option<Entry> {
        let ordered = |again: Entry, leave: Entry| {
            if repeat.greedy { [again, leave] } else { [leave, again] }
        };
        let (mut entry, mut owed) = (next.clone(), repeat.least);
        if let Some(most) = repeat.most {
            for _ in repeat.least..most {
                let again = self.piece_at(Place::Optional, body, entry)?;
                entry = self.choice(&ordered(again, next.clone()));
            }
        } else if body.shortest == 0 {
            return None;
        } else {
            let (index, first) = (self.push(Instruction::Fail), self.first(body, &next.first));
            let turn =
                self.choice(&ordered(Entry::new(index, first, Work::default()), next.clone()));
            entry = self.piece_at(Place::Looped, body, turn)?;
            self.code[index] = Instruction::Jump(entry.index);
            let is_unbounded = |own: &Instruction| {
                own.resumption(0).is_some() || matches!(own, Instruction::Ask(..))
            };
            let has_marks =
                self.code[index..].iter().any(|own| matches!(own, Instruction::Mark(_)));
            entry.work = match self.code[index..].iter().any(is_unbounded) {
                true => Work::UNBOUNDED,
                false => Work {
                    frames: if has_marks { usize::MAX } else { entry.work.frames },
                    ..entry.work.after_loop(self.code.len() - index)
                },
            };
            match owed.checked_sub(1) {
                Some(others) => owed = others,
                None => entry = self.choice(&ordered(entry, next)),
            }
        }
        (0..owed).try_fold(entry, |next, _| self.piece(body, next))
    }
}
