//! From instructions to the words that the runtime interprets.

use super::Instruction;
use crate::support::{IntoVec, vec_of};
use crate::syntax::{Polarity, Side};
use fsa_runtime::__private::{Branching, Op};

/// A table for each of a word list's thousands of choices would not fit in the cache, so one with few cases lists them.
const MOST_CASES: usize = 8;

/// `None` if the addresses are too many to number.
pub fn assemble(code: &[Instruction], end_class: usize) -> Option<Vec<[u8; 4]>> {
    let (mut addresses, mut words) = (vec![0; code.len()], Vec::new());
    // The first pass finds the addresses.
    for _ in 0..2 {
        words.clear();
        for (index, instruction) in code.iter().enumerate() {
            addresses[index] = words.len();
            encode(instruction, &addresses, end_class, &mut words);
        }
    }
    (words.len() >> Op::ADDRESS_BITS == 0)
        .then(|| words.into_iter().map(u32::to_le_bytes).into_vec())
}

fn encode(instruction: &Instruction, addresses: &[usize], end_class: usize, words: &mut Vec<u32>) {
    let halves = |pair: u64| [pair as u32, (pair >> u32::BITS) as u32];
    let must = |polarity| usize::from(polarity == Polarity::Required);
    let mut put = |op: Op, operand: usize, rest: &[u32]| {
        words.push(op.word(operand));
        words.extend_from_slice(rest);
    };
    match *instruction {
        Instruction::Fail => put(Op::Fail, 0, &[]),
        Instruction::Text { length, mask, value } if mask.count_ones() as usize == 8 * length => {
            put(Op::Text, length, &halves(value)[..length.div_ceil(4)]);
        }
        Instruction::Text { length, mask, value } => {
            put(Op::MaskedText, length, [halves(mask), halves(value)].as_flattened())
        }
        Instruction::Member(set) => put(Op::Member, 0, &[set.0]),
        Instruction::Count(set, count) => put(Op::Count, 0, &[set.0, count]),
        Instruction::Greedy { set, most, memo } => put(Op::Greedy, memo.0.into(), &[set.0, most]),
        Instruction::GiveBack(follows) => put(Op::GiveBack, 0, &[follows.0]),
        Instruction::Lazy { most, memo } => put(Op::Lazy, memo.0.into(), &[most]),
        Instruction::TakeMore { sets, memo } => {
            put(Op::TakeMore, memo.0.into(), &sets.map(|set| set.0))
        }
        Instruction::Unless(guard, target) => put(Op::Unless, addresses[target], &[guard.0]),
        Instruction::Push(None, target) => put(Op::Push, addresses[target], &[]),
        Instruction::Push(Some(guard), target) => put(Op::PushIf, addresses[target], &[guard.0]),
        Instruction::Switch { ref cases, consumes, otherwise } => {
            let otherwise = otherwise.map_or(0, |target| addresses[target]);
            let operand = |cases| Branching { cases, consumes, otherwise }.operand();
            if cases.len() <= MOST_CASES {
                let list = cases.iter().map(|&(class, target)| Op::case(class, addresses[target]));
                put(Op::Cases, operand(cases.len()), &vec_of(list));
            } else {
                let mut table = vec![0; end_class + 1];
                cases.iter().for_each(|&(class, target)| table[class] = addresses[target] as u32);
                put(Op::Switch, operand(0), &table);
            }
        }
        Instruction::Jump(target) => put(Op::Jump, addresses[target], &[]),
        Instruction::Assert(condition, _) => put(Op::Assert, 0, &halves(condition)),
        Instruction::Peek(set, side, polarity) => {
            put(Op::Peek, 2 * usize::from(side == Side::Behind) + must(polarity), &[set.0])
        }
        Instruction::Ask(look, polarity) => put(Op::Ask, 2 * look.0 + must(polarity), &[]),
        Instruction::End => put(Op::End, 0, &[]),
        Instruction::Set(tag) => put(Op::Set, tag, &[]),
        Instruction::Mark(tag) => put(Op::Mark, tag, &[]),
        Instruction::Offer(arm) => put(Op::Offer, arm.0, &[]),
        Instruction::Accept(arm) => put(Op::Accept, arm.0, &[]),
    }
}
