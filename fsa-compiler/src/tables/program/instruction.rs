//! The backtracker's instructions. The methods of the runtime's `Machine` say what each does.

use crate::arm::Arm;
use crate::support::{IntoVec, reachable, vec_of};
use crate::syntax::{LookId, Polarity, Side};
use fsa_runtime::__private::{Memo, Set};

/// An address is an index into the list.
#[derive(Clone, Debug)]
pub enum Instruction {
    Fail,
    Text {
        length: usize,
        mask: u64,
        value: u64,
    },
    Member(Set),
    Count(Set, u32),
    Greedy {
        set: Set,
        most: u32,
        memo: Memo,
    },
    /// With the set that can follow.
    GiveBack(Set),
    Lazy {
        most: u32,
        memo: Memo,
    },
    TakeMore {
        sets: [Set; 3],
        memo: Memo,
    },
    /// Goes to the address unless the set can begin here.
    Unless(Set, usize),
    /// Leaves a frame for the address, if the set can begin here.
    Push(Option<Set>, usize),
    Switch {
        /// The address for each class that has one.
        cases: Vec<(usize, usize)>,
        consumes: bool,
        otherwise: Option<usize>,
    },
    Jump(usize),
    /// With the mask of its pairs of contexts.
    Assert(u64, Sight),
    /// A look at one symbol.
    Peek(Set, Side, Polarity),
    Ask(LookId, Polarity),
    /// At the end that the caller gives.
    End,
    /// Stores the offset in a tag that every match sets, so that backtracking need not restore it.
    Set(usize),
    Mark(usize),
    Offer(Arm),
    Accept(Arm),
}

/// What an assertion must look at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sight {
    Start,
    End,
    Neighbours,
}

impl Instruction {
    /// The addresses that it names.
    pub fn targets(&self) -> Vec<usize> {
        vec_of(self.clone().targets_mut().into_iter().map(|target| *target))
    }

    fn targets_mut(&mut self) -> Vec<&mut usize> {
        match self {
            Self::Unless(_, target) | Self::Push(_, target) | Self::Jump(target) => vec![target],
            Self::Switch { cases, otherwise, .. } => {
                cases.iter_mut().map(|case| &mut case.1).chain(otherwise).into_vec()
            }
            _ => Vec::new(),
        }
    }

    /// Where a path resumes from a frame that this instruction, at `address`, leaves.
    pub fn resumption(&self, address: usize) -> Option<usize> {
        match *self {
            Self::GiveBack(_) | Self::TakeMore { .. } => Some(address),
            Self::Push(_, target) => Some(target),
            Self::Switch { otherwise, .. } => otherwise,
            _ => None,
        }
    }

    fn goes_on(&self) -> bool {
        !matches!(
            self,
            Self::Fail | Self::Switch { .. } | Self::Jump(_) | Self::Offer(_) | Self::Accept(_)
        )
    }
}

/// Turns a list that was written from its end round, and leaves out what nothing reaches.
pub(super) fn in_order(backwards: Vec<Instruction>) -> Vec<Instruction> {
    let is_reached = reachable(backwards.len(), [backwards.len() - 1], |index| {
        let instruction = &backwards[index];
        instruction.targets().into_iter().chain(instruction.goes_on().then(|| index - 1))
    });
    let (mut addresses, mut code) = (vec![0; backwards.len()], Vec::new());
    for (index, instruction) in
        backwards.into_iter().enumerate().rev().filter(|(index, _)| is_reached[*index])
    {
        addresses[index] = code.len();
        code.push(instruction);
    }
    code.iter_mut()
        .flat_map(Instruction::targets_mut)
        .for_each(|target| *target = addresses[*target]);
    code
}

/// Numbers the memos that the compiler has asked for, as far as they go. With one start, a repeat before which
/// nothing backtracks is entered once, and needs none.
pub(super) fn number_memos(code: &mut [Instruction], has_one_start: bool) {
    let (mut count, mut latest, mut is_reentered) = (0, Memo::NONE, !has_one_start);
    for instruction in code {
        match instruction {
            Instruction::Greedy { memo, .. } | Instruction::Lazy { memo, .. } => {
                let gets_one =
                    *memo != Memo::NONE && is_reentered && usize::from(count) < Memo::MOST;
                count += u8::from(gets_one);
                latest = if gets_one { Memo(count) } else { Memo::NONE };
                *memo = latest;
            }
            Instruction::TakeMore { memo, .. } => *memo = latest,
            _ => {}
        }
        is_reentered |= instruction.resumption(0).is_some();
    }
}
