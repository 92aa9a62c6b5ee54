//! A pattern as a program for the backtracker.
//!
//! It is Thompson's construction again, with two changes that save steps. A repeat of one set stays one
//! instruction, whatever its counts. And each piece knows the classes that it can begin with, as a
//! predictive parser does, so that a choice tries only the ways that fit the next symbol.
//!
//! Each piece is written after the code that follows it, so the list is backwards until it is finished.

mod assemble;
mod choices;
mod instruction;
mod looks;
mod repeats;
mod sets;
mod work;

pub use assemble::assemble;
pub use instruction::{Instruction, Sight};
pub(crate) use work::Work;

use super::{Footprint, Tables};
use crate::alphabet::Alphabet;
use crate::arm::Arm;
use crate::support::{Interner, IntoVec, vec_of};
use crate::syntax::{ByteSet, Condition, Context, Kind, Node, Repeat, SymbolSet, Unit};
use fsa_runtime::__private::{Backtracker, Memo, Profile, Set};
use sets::{Classes, Sets, union};

/// In a pattern of more NFA states, the sets that guard choices would outweigh the program.
const MOST_GUARDED: usize = 6_000;

pub(crate) struct Program {
    /// The runtime's `Backtracker`.
    pub(crate) tables: Tables,
    pub(crate) code: Vec<Instruction>,
    /// Whether the tables hold the code too.
    pub(crate) is_assembled: bool,
    /// What a match can begin with, as the program's set and as bytes.
    pub(crate) first: (Set, ByteSet),
    /// The memo of a repeat that opens every match.
    pub(crate) leading: Memo,
    pub(crate) work: Work,
}

/// Which match an attempt is for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    First,
    Longest,
    /// The first that ends at an offset that the caller gives.
    GivenEnd,
}

pub(crate) struct Options<'a> {
    pub(crate) goal: Goal,
    pub(crate) has_one_start: bool,
    pub(crate) has_memos: bool,
    pub(crate) footprint: Footprint,
    /// For each look, the most steps that it takes, if it has no loop.
    pub(crate) reaches: &'a [Option<usize>],
    /// A longer program is assembled.
    pub(crate) most_as_code: usize,
    /// Whether vectors are to take a run of up to so many of these bytes.
    pub(crate) suits_vectors: &'a dyn Fn(ByteSet, Option<usize>) -> bool,
}

/// The code from some instruction on.
#[derive(Clone)]
struct Entry {
    index: usize,
    /// It fails on any other class, and where the condition does not hold.
    first: Classes,
    condition: Condition,
    /// Whether it always accepts.
    is_sure: bool,
    work: Work,
}

impl Entry {
    fn new(index: usize, first: Classes, work: Work) -> Self {
        Self { index, first, condition: Condition::ALWAYS, is_sure: false, work }
    }
}

/// How often a match passes through a piece.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Certain,
    Optional,
    Looped,
}

impl Program {
    /// `None` if a loop's body can be empty, where a backtracker's order is not that of `regex`, or if a
    /// part is an automaton. `groups` lists those to tag in each arm, or is empty.
    pub(crate) fn new(
        arms: &[Node],
        groups: &[Vec<String>],
        alphabet: &Alphabet,
        options: &Options<'_>,
    ) -> Option<Self> {
        let mut compiler = Compiler {
            alphabet,
            options,
            groups: &[],
            is_guarded: arms.iter().map(|arm| arm.size).sum::<usize>() <= MOST_GUARDED,
            place: if arms.len() == 1 { Place::Certain } else { Place::Optional },
            code: Vec::new(),
            sets: Sets::new(alphabet),
            known: Interner::new(),
            classes: Vec::new(),
        };
        let mut entries = Vec::new();
        for (arm, node) in arms.iter().enumerate().rev() {
            compiler.groups = groups.get(arm).map_or(&[], Vec::as_slice);
            let accept = compiler.accept(Arm(arm));
            entries.push(compiler.piece(node, accept)?);
        }
        entries.reverse();
        let start = compiler.choice(&entries);
        compiler.fall_into(&start);

        let Compiler { code, mut sets, .. } = compiler;
        let mut code = instruction::in_order(code);
        instruction::number_memos(&mut code, options.has_one_start);
        let first = (sets.guard(&start.first, false), sets.first_bytes(&start.first));
        let is_assembled = code.len() > options.most_as_code;
        let words = if is_assembled { assemble(&code, alphabet.len())? } else { Vec::new() };
        let first_memo = code.iter().find_map(|instruction| match instruction {
            Instruction::Greedy { memo, .. } | Instruction::Lazy { memo, .. } => Some(*memo),
            _ => None,
        });
        let leading = first_memo
            .filter(|_| matches!(arms, [only] if opens_with_run(only)))
            .unwrap_or(Memo::NONE);
        let has_frames = code.iter().any(|instruction| instruction.resumption(0).is_some());
        let work =
            Work { frames: if has_frames { start.work.frames.max(1) } else { 0 }, ..start.work };
        Some(Self {
            tables: sets.tables(alphabet, &words, options.footprint)?,
            code,
            is_assembled,
            first,
            leading,
            work,
        })
    }

    /// What attempts at the first `starts` offsets of `text` do, by the runtime's own count.
    pub(crate) fn profile(&self, text: &[u8], starts: usize, looks: Option<&Tables>) -> Profile {
        /// It gives up at 64 cycles a byte.
        const PRICE: u8 = 6;
        let table = self.tables.view::<Backtracker>();
        let words = (!self.is_assembled).then(|| assemble(&self.code, table.end_class)).flatten();
        let table = Backtracker { program: words.as_deref().unwrap_or(table.program), ..table };
        table.profile(
            text,
            starts,
            self.first.0,
            self.leading,
            PRICE,
            looks.map(Tables::view).as_ref(),
        )
    }
}

/// Whether the first thing that `node` consumes is an unbounded repeat of one set.
fn opens_with_run(node: &Node) -> bool {
    match &*node.kind {
        Kind::Repeat(body, repeat) => repeat.most.is_none() && matches!(*body.kind, Kind::Set(_)),
        Kind::Group(body, _) => opens_with_run(body),
        Kind::Concat(parts) => parts
            .iter()
            .find(|part| !matches!(*part.kind, Kind::Assert(_) | Kind::Look(..)))
            .is_some_and(opens_with_run),
        _ => false,
    }
}

struct Compiler<'a> {
    alphabet: &'a Alphabet,
    options: &'a Options<'a>,
    groups: &'a [String],
    is_guarded: bool,
    place: Place,
    code: Vec<Instruction>,
    sets: Sets,
    known: Interner<&'a SymbolSet>,
    /// Of each of the `known` sets.
    classes: Vec<Classes>,
}

/// A mask and a value for each byte, if the set is one symbol or an ASCII letter in both its cases.
fn literal(node: &Node) -> Option<Vec<(u8, u8)>> {
    const CASE: u32 = 0x20;
    let Kind::Set(set) = &*node.kind else { return None };
    match set.ranges[..] {
        [(only, last)] if only == last && (set.unit == Unit::Byte || only < 0x80) => {
            Some(vec![(u8::MAX, only as u8)])
        }
        [(only, last)] if only == last => {
            Some(char::from_u32(only)?.to_string().bytes().map(|byte| (u8::MAX, byte)).into_vec())
        }
        [(upper @ 0x41..=0x5A, _), _]
            if set.ranges == [(upper, upper), (upper | CASE, upper | CASE)] =>
        {
            Some(vec![(!CASE as u8, upper as u8)])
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

    /// An instruction that can fail, before `next`.
    fn test(&mut self, next: Entry, instruction: Instruction, first: Classes) -> Entry {
        self.fall_into(&next);
        Entry::new(self.push(instruction), first, next.work.after_steps(1))
    }

    fn accept(&mut self, arm: Arm) -> Entry {
        let (goal, end) = (self.options.goal, self.alphabet.len());
        let index = self.push(if goal == Goal::Longest {
            Instruction::Offer(arm)
        } else {
            Instruction::Accept(arm)
        });
        let accept = Entry {
            is_sure: goal == Goal::First,
            ..Entry::new(index, (0..=end).collect(), Work::default())
        };
        if goal == Goal::GivenEnd {
            self.test(accept, Instruction::End, [end].into())
        } else {
            accept
        }
    }

    fn classes_of(&mut self, set: &'a SymbolSet) -> Classes {
        let number = self.known.intern(set);
        if number == self.classes.len() {
            self.classes.push(self.alphabet.classes_of(set).iter().map(|class| class.0).collect());
        }
        self.classes[number].clone()
    }

    /// The classes with which `node`, and then something that begins with `follows`, can begin.
    fn first(&mut self, node: &'a Node, follows: &Classes) -> Classes {
        match &*node.kind {
            Kind::Set(set) => self.classes_of(set),
            Kind::Assert(_) | Kind::Look(..) | Kind::Graph(_) => follows.clone(),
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
                union(&vec_of(branches.iter().map(|branch| self.first(branch, follows))))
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

    fn piece_at(&mut self, place: Place, node: &'a Node, next: Entry) -> Option<Entry> {
        let outer = self.place;
        self.place = outer.max(place);
        let entry = self.piece(node, next);
        self.place = outer;
        entry
    }

    fn piece(&mut self, node: &'a Node, next: Entry) -> Option<Entry> {
        Some(match &*node.kind {
            Kind::Set(set) if literal(node).is_none() => {
                let members = self.classes_of(set);
                let set = self.sets.of_symbols(&members, false);
                self.test(next, Instruction::Member(set), members)
            }
            Kind::Set(_) | Kind::Concat(_) => self.sequence(node.parts(), next)?,
            Kind::Assert(condition) => self.assertion(*condition, next),
            Kind::Look(look, polarity) => self.look(look, *polarity, next),
            Kind::Alternate(branches) => self.alternation(branches, next)?,
            Kind::Repeat(body, repeat) => match &*body.kind {
                Kind::Set(set) => self.run(set, repeat, next)?,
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
        self.fall_into(&next);
        match self.place {
            Place::Certain => Entry { index: self.push(Instruction::Set(tag)), ..next },
            _ => Entry {
                index: self.push(Instruction::Mark(tag)),
                work: next.work.under_frame(),
                ..next
            },
        }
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
        let sight = match condition {
            _ if condition == Condition::of(|behind, _| behind == Context::Edge) => Sight::Start,
            _ if condition == Condition::at_end() => Sight::End,
            _ => Sight::Neighbours,
        };
        Entry { condition, ..self.test(next, Instruction::Assert(condition.0, sight), first) }
    }

    fn sequence(&mut self, mut parts: &'a [Node], mut next: Entry) -> Option<Entry> {
        while let Some((last, front)) = parts.split_last() {
            if Self::is_implied(last, front, &next) {
                parts = front;
                continue;
            }
            let texts = vec_of(parts.iter().rev().map_while(literal));
            if texts.is_empty() {
                (next, parts) = (self.piece(last, next)?, front);
                continue;
            }
            let (rest, literals) = parts.split_at(parts.len() - texts.len());
            let (first, bytes) =
                (self.first(&literals[0], &next.first), vec_of(texts.into_iter().rev().flatten()));
            for text in bytes.chunks(size_of::<u64>()).rev() {
                let word = |part: fn(&(u8, u8)) -> u8| {
                    text.iter().rfold(0, |word, byte| word << 8 | u64::from(part(byte)))
                };
                let (length, mask, value) = (text.len(), word(|byte| byte.0), word(|byte| byte.1));
                next = self.test(next, Instruction::Text { length, mask, value }, first.clone());
            }
            parts = rest;
        }
        Some(next)
    }
}

/// The runtime's `Backtracker`, for a pipeline that makes no attempts.
pub(crate) fn no_program() -> Tables {
    let alphabet = Alphabet::of_bytes(&[crate::alphabet::Class(0); 0x100]);
    Sets::new(&alphabet).tables(&alphabet, &[], Footprint::Tight).expect("there are no sets")
}
