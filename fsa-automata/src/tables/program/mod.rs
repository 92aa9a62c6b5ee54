//! A pattern as a program for the backtracker.
//!
//! It is Thompson's construction again, with two changes that save steps. A repeat of one set stays one
//! instruction, whatever its counts. And each piece knows the classes that it can begin with, as a
//! predictive parser does, so that a choice tries only the ways that fit the next symbol.
//!
//! Each piece is written after the code that follows it, so the list is backwards until it is assembled.

mod assemble;
mod choices;

use super::Tables;
use crate::alphabet::Alphabet;
use crate::arm::Arm;
use crate::support::Interner;
use crate::syntax::{Condition, Context, Kind, Node, Repeat, SymbolSet, Unit};
use assemble::Instruction;
use fsa_runtime::__private::Op;
use std::rc::Rc;

/// In a pattern of more NFA states, the sets that guard choices would outweigh the program.
const MOST_GUARDED: usize = 20_000;

pub(crate) struct Program {
    pub(crate) tables: Tables,
    pub(crate) instructions: usize,
    /// The most instructions and the most frames that one attempt can take; `usize::MAX` if unbounded.
    pub(crate) work: usize,
    pub(crate) frames: usize,
}

/// Where a match may end.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    Anywhere,
    /// At an offset that the caller gives.
    Given,
}

/// Sorted classes. The one past the last stands for the end of the input.
type Classes = Rc<[usize]>;

/// The code from some instruction on.
#[derive(Clone)]
struct Entry {
    index: usize,
    /// It fails on any other class.
    first: Classes,
    work: usize,
    frames: usize,
}

impl Program {
    /// `None` if a loop's body can be empty, where a backtracker's order is not that of `regex`, or if a
    /// part is an automaton. `groups` are those to tag.
    pub(crate) fn new(
        arms: &[Node],
        groups: &[String],
        alphabet: &Alphabet,
        classes: &Tables,
        ending: Ending,
    ) -> Option<Self> {
        let is_guarded = arms.iter().map(|arm| arm.size).sum::<usize>() <= MOST_GUARDED;
        let mut compiler = Compiler {
            alphabet,
            groups,
            is_guarded,
            code: Vec::new(),
            sets: Interner::new(),
            classes: Vec::new(),
        };
        let end = alphabet.len();
        let last: Classes = (if ending == Ending::Anywhere { 0 } else { end }..=end).collect();
        let mut entries = Vec::new();
        for (arm, node) in arms.iter().enumerate().rev() {
            let accept = Entry {
                index: compiler.push(Instruction::Accept(Arm(arm))),
                first: last.clone(),
                work: 1,
                frames: 0,
            };
            entries.push(compiler.piece(node, accept)?);
        }
        entries.reverse();
        let start = compiler.choice(&entries);
        compiler.fall_into(&start);
        let tables = assemble::assemble(&compiler.code, classes, end)?;
        Some(Self {
            tables,
            instructions: compiler.code.len(),
            work: start.work,
            frames: start.frames,
        })
    }
}

struct Compiler<'a> {
    alphabet: &'a Alphabet,
    groups: &'a [String],
    is_guarded: bool,
    code: Vec<Instruction>,
    sets: Interner<&'a SymbolSet>,
    /// Of each of `sets`.
    classes: Vec<Classes>,
}

fn union<'a>(sets: impl IntoIterator<Item = &'a Classes>) -> Classes {
    let mut all = Vec::new();
    sets.into_iter().for_each(|set| all.extend_from_slice(set));
    all.sort_unstable();
    all.dedup();
    all.into()
}

/// The bytes of a set's only member.
fn literal(node: &Node) -> Option<Vec<u8>> {
    let Kind::Set(set) = &*node.kind else { return None };
    match (&set.ranges[..], set.unit) {
        (&[(only, last)], Unit::Byte) if only == last => Some(vec![only as u8]),
        (&[(only, last)], Unit::Character) if only == last => {
            Some(char::from_u32(only)?.to_string().into_bytes())
        }
        _ => None,
    }
}

impl<'a> Compiler<'a> {
    fn push(&mut self, instruction: Instruction) -> usize {
        self.code.push(instruction);
        self.code.len() - 1
    }

    /// Makes `next` what follows the instruction that is pushed next.
    fn fall_into(&mut self, next: &Entry) {
        if next.index + 1 != self.code.len() {
            let accepts =
                if let Instruction::Accept(arm) = self.code[next.index] { Some(arm) } else { None };
            self.push(accepts.map_or(Instruction::Jump(next.index), Instruction::Accept));
        }
    }

    fn before(&mut self, next: Entry, instruction: Instruction, first: Classes) -> Entry {
        self.fall_into(&next);
        Entry {
            index: self.push(instruction),
            first,
            work: next.work.saturating_add(1),
            frames: next.frames,
        }
    }

    fn classes_of(&mut self, set: &'a SymbolSet) -> Classes {
        let number = self.sets.intern(set);
        if number == self.classes.len() {
            self.classes.push(self.alphabet.classes_of(set).iter().map(|class| class.0).collect());
        }
        self.classes[number].clone()
    }

    /// The classes with which `node`, and then something that begins with `follows`, can begin.
    fn first(&mut self, node: &'a Node, follows: &Classes) -> Classes {
        match &*node.kind {
            Kind::Set(set) => self.classes_of(set),
            Kind::Assert(_) | Kind::Graph(_) => follows.clone(),
            Kind::Concat(parts) => {
                let read = parts
                    .iter()
                    .position(|part| part.shortest > 0)
                    .map_or(parts.len(), |solid| solid + 1);
                parts[..read]
                    .iter()
                    .rfold(follows.clone(), |follows, part| self.first(part, &follows))
            }
            Kind::Alternate(branches) => {
                union(&Vec::from_iter(branches.iter().map(|branch| self.first(branch, follows))))
            }
            Kind::Group(body, _) | Kind::Repeat(body, Repeat { least: 1.., .. })
                if body.shortest > 0 =>
            {
                self.first(body, follows)
            }
            Kind::Group(body, _) | Kind::Repeat(body, _) => {
                union([&self.first(body, follows), follows])
            }
        }
    }

    fn piece(&mut self, node: &'a Node, next: Entry) -> Option<Entry> {
        Some(match &*node.kind {
            Kind::Set(set) if literal(node).is_none() => {
                let members = self.classes_of(set);
                self.before(next, Instruction::Member(members.clone()), members)
            }
            Kind::Set(_) | Kind::Concat(_) => self.sequence(node.parts(), next)?,
            Kind::Assert(condition) => self.assertion(*condition, next),
            Kind::Alternate(branches) => self.alternation(branches, next)?,
            Kind::Repeat(body, repeat) => match &*body.kind {
                Kind::Set(set) => self.run(set, repeat, next),
                _ => self.repeat(body, repeat, next)?,
            },
            Kind::Group(body, name) => match self.groups.iter().position(|group| group == name) {
                Some(group) => {
                    let end = self.mark(2 * group + 1, next);
                    let body = self.piece(body, end)?;
                    self.mark(2 * group, body)
                }
                None => self.piece(body, next)?,
            },
            Kind::Graph(_) => return None,
        })
    }

    fn mark(&mut self, tag: usize, next: Entry) -> Entry {
        let (first, frames) = (next.first.clone(), next.frames.saturating_add(1));
        Entry { frames, ..self.before(next, Instruction::Mark(tag), first) }
    }

    fn assertion(&mut self, condition: Condition, next: Entry) -> Entry {
        // Where a match is given its end, anything may really lie beyond that.
        let may_hold = |class: &usize| {
            let ahead = self.alphabet.contexts.get(*class);
            ahead.is_none_or(|&ahead| {
                Context::ALL.iter().any(|&behind| condition.holds(behind, ahead))
            })
        };
        let first = next.first.iter().copied().filter(may_hold).collect();
        self.before(next, Instruction::Assert(condition), first)
    }

    fn sequence(&mut self, mut parts: &'a [Node], mut next: Entry) -> Option<Entry> {
        while let Some((last, front)) = parts.split_last() {
            let texts = Vec::from_iter(parts.iter().rev().map_while(literal));
            if texts.is_empty() {
                (next, parts) = (self.piece(last, next)?, front);
                continue;
            }
            let (rest, literals) = parts.split_at(parts.len() - texts.len());
            let (first, bytes) = (
                self.first(&literals[0], &next.first),
                Vec::from_iter(texts.into_iter().rev().flatten()),
            );
            for text in bytes.chunks(Op::LONGEST_TEXT).rev() {
                next = self.before(next, Instruction::Text(Op::text(text)), first.clone());
            }
            parts = rest;
        }
        Some(next)
    }

    /// A repeat of one set.
    fn run(&mut self, set: &'a SymbolSet, repeat: &Repeat, next: Entry) -> Entry {
        let (members, follows) = (self.classes_of(set), next.first.clone());
        let can_give_back = repeat.most != Some(repeat.least)
            && members.iter().any(|class| follows.contains(class));
        let op = match (can_give_back, repeat.greedy) {
            (false, _) => Op::Possessive,
            (true, true) => Op::Greedy,
            (true, false) => Op::Lazy,
        };
        let most = repeat.most.unwrap_or(usize::MAX);
        let tries = if can_give_back { (most - repeat.least).saturating_add(1) } else { 1 };
        let (work, frames) =
            (next.work.saturating_mul(tries).saturating_add(most), next.frames.saturating_add(1));
        let first = if repeat.least > 0 { members.clone() } else { union([&members, &follows]) };
        let instruction =
            Instruction::Run { op, members, least: repeat.least, most: repeat.most, follows };
        Entry { work, frames, ..self.before(next, instruction, first) }
    }

    /// `x{2,4}` is `xx(x(x)?)?`, and `x{2,}` is `xx+`.
    fn repeat(&mut self, body: &'a Node, repeat: &Repeat, next: Entry) -> Option<Entry> {
        let ordered = |again: Entry, leave: Entry| {
            if repeat.greedy { [again, leave] } else { [leave, again] }
        };
        let (mut entry, mut owed) = (next.clone(), repeat.least);
        if let Some(most) = repeat.most {
            for _ in repeat.least..most {
                let again = self.piece(body, entry)?;
                entry = self.choice(&ordered(again, next.clone()));
            }
        } else if body.shortest == 0 {
            return None;
        } else {
            let (index, first) = (self.push(Instruction::Fail), self.first(body, &next.first));
            let turn = self.choice(&ordered(
                Entry { index, first, work: usize::MAX, frames: usize::MAX },
                next.clone(),
            ));
            entry = self.piece(body, turn)?;
            self.code[index] = Instruction::Jump(entry.index);
            match owed.checked_sub(1) {
                Some(others) => owed = others,
                None => entry = self.choice(&ordered(entry, next)),
            }
        }
        (0..owed).try_fold(entry, |next, _| self.piece(body, next))
    }
}
