//! From a list of instructions, last first, to the backtracker's words.

use super::Classes;
use crate::arm::Arm;
use crate::support::Interner;
use crate::syntax::Condition;
use crate::tables::Tables;
use crate::tables::stored::u64s;
use fsa_runtime::__private::{Backtracker, Branching, Op};

/// Looking through more cases takes longer than a table's one load.
const MOST_CASES: usize = 4;
/// A large program has thousands of choices, and a table for each would not fit in the cache.
const MOST_CASES_IF_LARGE: usize = 8;
const LARGE: usize = 10_000;

/// A target is an index into the list.
pub(super) enum Instruction {
    Fail,
    /// As its word.
    Text(u32),
    Member(Classes),
    Run {
        op: Op,
        members: Classes,
        least: usize,
        most: Option<usize>,
        follows: Classes,
    },
    Fork {
        other: usize,
        guards: Option<[Classes; 2]>,
    },
    Switch {
        /// The target of each class that has one.
        cases: Vec<(usize, usize)>,
        consumes: bool,
        otherwise: Option<usize>,
    },
    Jump(usize),
    Assert(Condition),
    Mark(usize),
    Accept(Arm),
}

/// `None` if the addresses or the sets are too many to number.
pub(super) fn assemble(code: &[Instruction], classes: &Tables, end_class: usize) -> Option<Tables> {
    let most_cases = if code.len() > LARGE { MOST_CASES_IF_LARGE } else { MOST_CASES };
    let (mut addresses, mut length) = (vec![0; code.len()], 0);
    for (address, instruction) in addresses.iter_mut().zip(code).rev() {
        *address = length;
        length += match instruction {
            Instruction::Run { .. } => 4,
            Instruction::Fork { guards: Some(_), .. } => 2,
            Instruction::Switch { cases, .. } => {
                1 + if cases.len() <= most_cases { cases.len() } else { end_class + 1 }
            }
            _ => 1,
        };
    }

    let (mut words, mut sets, mut conditions) = (Vec::new(), Interner::new(), Interner::new());
    for instruction in code.iter().rev() {
        match instruction {
            Instruction::Fail => words.push(Op::Fail.word(0)),
            Instruction::Text(word) => words.push(*word),
            Instruction::Member(members) => words.push(Op::Member.word(sets.intern(members))),
            Instruction::Run { op, members, least, most, follows } => {
                let follows = sets.intern(if *op == Op::Possessive { members } else { follows });
                let most = most.map_or(Op::UNBOUNDED, |most| most as u32);
                words.extend([op.word(sets.intern(members)), *least as u32, most, follows as u32]);
            }
            Instruction::Fork { other, guards: None } => {
                words.push(Op::Fork.word(addresses[*other]))
            }
            Instruction::Fork { other, guards: Some([first, second]) } => {
                words.extend([
                    Op::Split.word(addresses[*other]),
                    (sets.intern(first) | sets.intern(second) << u16::BITS) as u32,
                ]);
            }
            Instruction::Switch { cases, consumes, otherwise } => {
                let otherwise = otherwise.map_or(0, |target| addresses[target]);
                let operand = |cases| Branching { cases, consumes: *consumes, otherwise }.operand();
                let cases = cases.iter().map(|&(class, target)| (class, addresses[target]));
                if cases.len() <= most_cases {
                    words.push(Op::Cases.word(operand(cases.len())));
                    words.extend(cases.map(|(class, address)| Op::case(class, address)));
                } else {
                    words.push(Op::Switch.word(operand(0)));
                    let table = words.len();
                    words.resize(table + end_class + 1, 0);
                    cases.for_each(|(class, address)| words[table + class] = address as u32);
                }
            }
            Instruction::Jump(target) => words.push(Op::Jump.word(addresses[*target])),
            Instruction::Assert(condition) => {
                words.push(Op::Assert.word(conditions.intern(condition.0)))
            }
            Instruction::Mark(tag) => words.push(Op::Mark.word(*tag)),
            Instruction::Accept(arm) => words.push(Op::Accept.word(arm.0)),
        }
    }

    let mut rows = vec![0; sets.len() * (end_class + 1)];
    for (row, members) in rows.chunks_mut(end_class + 1).zip(sets.values()) {
        members.iter().for_each(|&class| row[class] = 1);
    }
    (length >> Op::ADDRESS_BITS == 0 && sets.len() <= u16::MAX.into()).then(|| {
        Tables::of(&Backtracker {
            alphabet: classes.view(),
            end_class,
            program: &Vec::from_iter(words.into_iter().map(u32::to_le_bytes)),
            sets: &rows,
            conditions: &u64s(conditions.into_values()),
        })
    })
}
