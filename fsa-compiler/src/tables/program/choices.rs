//! Choosing among the ways through a pattern by the next symbol.

use super::sets::{Classes, union};
use super::{Compiler, Entry, Instruction, Place, Work};
use crate::support::{Arrange, PushAll, group_by_key, vec_of};
use crate::syntax::{Kind, Node};
use std::rc::Rc;

impl<'a> Compiler<'a> {
    pub(super) fn alternation(&mut self, branches: &'a [Node], next: Entry) -> Option<Entry> {
        let heads = if self.is_guarded { Vec::new() } else { self.distinct_heads(branches) };
        if heads.is_empty() {
            self.plain_alternation(branches, next)
        } else {
            self.trie_node(&heads, branches, next)
        }
    }

    fn plain_alternation(&mut self, branches: &'a [Node], next: Entry) -> Option<Entry> {
        let entries = branches
            .iter()
            .rev()
            .map(|branch| self.piece_at(Place::Optional, branch, next.clone()));
        let mut entries = entries.collect::<Option<Vec<_>>>()?;
        entries.reverse();
        Some(self.choice(&entries))
    }

    /// The class that begins each of the first branches, for as long as it is one, and is no other's.
    fn distinct_heads(&mut self, branches: &'a [Node]) -> Vec<usize> {
        let mut heads = Vec::new();
        for branch in branches {
            let Some(Kind::Set(set)) = branch.parts().first().map(|head| &*head.kind) else {
                break;
            };
            match *self.classes_of(set) {
                [class] if !heads.contains(&class) => heads.push(class),
                _ => break,
            }
        }
        heads
    }

    /// One instruction takes the head of a branch, and leaves the branches with no such head for later.
    fn trie_node(&mut self, heads: &[usize], branches: &'a [Node], next: Entry) -> Option<Entry> {
        let (headed, others) = branches.split_at(heads.len());
        // No branches are a failure, which needs no instruction here.
        let otherwise = match others {
            [] => None,
            _ => Some(self.plain_alternation(others, next.clone())?),
        };
        let (mut cases, mut work, outer) = (Vec::new(), Work::default(), self.place);
        self.place = outer.max(Place::Optional);
        for (&class, branch) in heads.iter().zip(headed) {
            let tail = self.sequence(&branch.parts()[1..], next.clone())?;
            cases.push((class, tail.index));
            work = work.or(tail.work);
        }
        self.place = outer;
        let mut first = union([&heads.into()]);
        if let Some(other) = &otherwise {
            (first, work) = (self.either_first(&first, &other.first), work.and_then(other.work));
        }
        let otherwise = otherwise.map(|other| other.index);
        let index = self.push(Instruction::Switch { cases, consumes: true, otherwise });
        Some(Entry::new(index, first, work.after_steps(1)))
    }

    fn either_first(&self, one: &Classes, other: &Classes) -> Classes {
        if other.len() > self.alphabet.len() { other.clone() } else { union([one, other]) }
    }

    /// Tries `entries` in order, leaving out those that cannot begin with the next symbol.
    pub(super) fn choice(&mut self, entries: &[Entry]) -> Entry {
        let takes_all = |entry: &Entry| entry.first.len() > self.alphabet.len();
        match (entries, entries.iter().position(takes_all)) {
            ([], _) => Entry::new(self.push(Instruction::Fail), Rc::new([]), Work::default()),
            ([first, rest @ ..], _) if first.is_sure || rest.is_empty() => first.clone(),
            ([one, other], _) if self.is_guarded => self.fork(one, other, true),
            // It would be in the list of every class.
            (_, Some(open)) => {
                let (front, back) = entries.split_at(open.max(1));
                let (back, front) = (self.choice(back), self.choice(front));
                self.fork(&front, &back, self.is_guarded)
            }
            (_, None) => self.switch(entries),
        }
    }

    fn fork(&mut self, one: &Entry, other: &Entry, is_guarded: bool) -> Entry {
        if one.is_sure {
            return one.clone();
        }
        let ([own, others], end) =
            ([one, other].map(|entry| self.sets.first_bytes(&entry.first)), self.alphabet.len());
        let are_disjoint = is_guarded
            && own.without(others) == own
            && !(self.sets.has_end(&one.first) && self.sets.has_end(&other.first));
        self.fall_into(one);
        if !are_disjoint {
            let guard = (is_guarded && other.first.len() <= end)
                .then(|| self.sets.guard(&other.first, false));
            self.push(Instruction::Push(guard, other.index));
        }
        if is_guarded && (are_disjoint || one.first.len() <= end) {
            let guard = self.sets.guard(&one.first, false);
            self.push(Instruction::Unless(guard, other.index));
        }
        let work =
            if are_disjoint { one.work.or(other.work) } else { one.work.and_then(other.work) };
        let first = self.either_first(&one.first, &other.first);
        Entry {
            is_sure: other.is_sure,
            ..Entry::new(self.code.len() - 1, first, work.after_steps(1))
        }
    }

    fn switch(&mut self, entries: &[Entry]) -> Entry {
        let mut pairs = Vec::new();
        for (number, entry) in entries.iter().enumerate() {
            pairs.push_all(entry.first.iter().map(|&class| (class, number)));
        }
        pairs.arrange();
        let by_class = vec_of(pairs.chunk_by(|one, other| one.0 == other.0));
        let first = by_class.iter().map(|pairs| pairs[0].0).collect();
        let (mut cases, mut work) = (Vec::new(), Work::default());
        let mut add = |class: usize, chain: &Entry| {
            cases.push((class, chain.index));
            work = work.or(chain.work);
        };
        let (alone, shared): (Vec<&[_]>, Vec<&[_]>) =
            by_class.into_iter().partition(|pairs| pairs.len() == 1);
        alone.iter().for_each(|pairs| add(pairs[0].0, &entries[pairs[0].1]));
        let lists =
            shared.iter().map(|pairs| (vec_of(pairs.iter().map(|pair| pair.1)), pairs[0].0));
        for (list, classes) in if shared.is_empty() { Vec::new() } else { group_by_key(lists) } {
            let (&last, others) = list.split_last().expect("several entries share the class");
            let chain = others.iter().rfold(entries[last].clone(), |rest, &number| {
                self.fork(&entries[number], &rest, false)
            });
            classes.into_iter().for_each(|class| add(class, &chain));
        }
        let index = self.push(Instruction::Switch { cases, consumes: false, otherwise: None });
        Entry::new(index, first, work.after_steps(1))
    }
}
