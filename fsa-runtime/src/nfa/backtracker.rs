//! Running the backtracker's program from its words, where it would be too large as code.

use super::machine::{Backtracker, Frame, Machine, Memo, Set, Tried};
use super::{Branching, Op, PikeVm};
use crate::budget::Budget;
use crate::cells::u32_at;
use crate::dfa::{Look, Looks};
use crate::format::table_format;
use crate::instrument::{InstructionSet, ran};
use crate::room::put;
use crate::scan::{Arm, Found, Miss, unset};
use core::mem::MaybeUninit;

table_format! {
    /// Finds the groups of a match.
    pub struct BacktrackedGroups<'a> {
        pub backtracker: Backtracker<'a>,
        /// Absent if the backtracker is linear by itself.
        pub fallback: Option<PikeVm<'a>>,
        /// That takes about `1 << price` cycles a byte.
        pub price: u8,
    }
}

impl Machine<'_> {
    /// An attempt from `start`. `leading` is as for [`Self::fail`].
    #[inline(never)]
    pub fn interpret<const DEPTH: usize>(
        &mut self,
        start: usize,
        leading: Memo,
        tags: &mut [usize],
        looks: Option<&Looks<'_>>,
    ) -> Tried {
        ran("bytecode", InstructionSet::Scalar);
        self.begin();
        unset(tags);
        let mut path = Frame { address: 0, at: start, bound: 0 };
        loop {
            if let Some(arm) = self.follow::<DEPTH>(&mut path, tags, looks) {
                return Tried::Found(Found::new(start, path.at, arm));
            }
            match self.fail(start, path.at, leading, tags) {
                Ok(next) => path = next,
                Err(tried) => return tried,
            }
        }
    }

    /// Follows one path until it accepts or fails.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn follow<const DEPTH: usize>(
        &mut self,
        Frame { address, at, bound }: &mut Frame,
        tags: &mut [usize],
        looks: Option<&Looks<'_>>,
    ) -> Option<Arm> {
        let program = self.code.program;
        loop {
            let here = *address;
            let mut word = || {
                *address += 1;
                u32_at(program, *address - 1)
            };
            let (op, operand) = Op::decode(word());
            let memo = Memo(operand as u8);
            let pair = |low: u32, high: u32| u64::from(low) | u64::from(high) << u32::BITS;
            self.budget.spend(crate::tuning::TURN);
            match op {
                Op::Fail => return None,
                Op::Text => {
                    let value = pair(word(), if operand > 4 { word() } else { 0 });
                    *at = self.text_of(operand, u64::MAX, value, *at)?;
                }
                Op::MaskedText => {
                    *at = self.text_of(operand, pair(word(), word()), pair(word(), word()), *at)?
                }
                Op::Member => *at = self.member(Set(word()), *at)?,
                Op::Count => *at = self.count(Set(word()), word(), *at)?,
                Op::Greedy => (*bound, *at) = (*at, self.greedy(Set(word()), word(), memo, *at)?),
                Op::GiveBack => *at = self.give_back(here, Set(word()), *at, *bound)?,
                Op::Lazy => *bound = self.lazy(word(), memo, *at)?,
                Op::TakeMore => {
                    let (set, passed, follows) = (Set(word()), Set(word()), Set(word()));
                    *at = self.take_more(here, set, passed, follows, memo, (*at, *bound))?;
                }
                Op::Unless if !self.can_begin(Set(word()), *at) => *address = operand,
                Op::Push => self.push(operand, *at, 0),
                Op::PushIf if self.can_begin(Set(word()), *at) => self.push(operand, *at, 0),
                Op::Switch | Op::Cases => {
                    (*address, *at) = self.branch(op, Branching::decode(operand), here, *at)?
                }
                Op::Jump => *address = operand,
                Op::Assert if !self.holds(pair(word(), word()), *at) => return None,
                Op::Peek if self.peek(Set(word()), operand & 2 != 0, *at) != (operand & 1 != 0) => {
                    return None;
                }
                Op::Ask
                    if DEPTH > 0
                        && self.ask::<DEPTH>(looks?, Look(operand / 2), *at)?
                            != (operand & 1 != 0) =>
                {
                    return None;
                }
                Op::End if *at < self.text.len() => return None,
                Op::Set => put(tags, operand, *at),
                Op::Mark => self.mark(tags, operand, *at),
                Op::Offer => {
                    self.offer(Arm(operand as u16), *at);
                    return None;
                }
                Op::Accept => return Some(Arm(operand as u16)),
                Op::Unless | Op::PushIf | Op::Assert | Op::Peek | Op::Ask | Op::End => {}
            }
        }
    }

    /// The address and the offset at which the path goes on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn branch(
        &mut self,
        op: Op,
        branching: Branching,
        address: usize,
        at: usize,
    ) -> Option<(usize, usize)> {
        let (Branching { cases, consumes, otherwise }, (class, width)) =
            (branching, self.symbol(at));
        let word = |offset: usize| u32_at(self.code.program, address + offset);
        let mut target = if op == Op::Switch { word(1 + class) } else { 0 };
        for case in (1..cases + 1).map(word) {
            let is_ours = case >> Op::ADDRESS_BITS == class as u32;
            target |= if is_ours { case % (1 << Op::ADDRESS_BITS) } else { 0 };
        }
        if target == 0 {
            return (otherwise != 0).then_some((otherwise, at));
        }
        if otherwise != 0 {
            self.push(otherwise, at, 0);
        }
        Some((target as usize, if consumes { at + width } else { at }))
    }
}

/// What attempts do on a sample of text, which the planner asks.
#[derive(Clone, Copy)]
pub struct Profile {
    /// As a budget counts them.
    pub cycles: u64,
    pub matches: usize,
}

impl Backtracker<'_> {
    /// Finds every match that begins in the first `starts` bytes of `text`, within about `1 << price` cycles a byte.
    pub fn profile(
        &self,
        text: &[u8],
        starts: usize,
        first_bytes: Set,
        leading: Memo,
        price: u8,
        looks: Option<&Looks<'_>>,
    ) -> Profile {
        let mut matches = 0;
        let mut frames = [const { MaybeUninit::uninit() }; Self::FRAMES];
        let (mut machine, mut start) =
            (Machine::new(self, text, text, &mut frames, Budget::new(price, 0)), 0);
        while start < text.len().min(starts) {
            if !machine.can_begin(first_bytes, start) {
                start += 1;
                continue;
            }
            start = match machine.interpret::<{ Looks::MOST_DEPTH }>(start, leading, &mut [], looks)
            {
                Tried::Found(found) => {
                    machine.forget(machine.budget);
                    matches += 1;
                    found.end.max(start + 1)
                }
                Tried::Failed { next } => next,
                Tried::Overspent => break,
            };
        }
        Profile { cycles: machine.budget.spent, matches }
    }
}

impl BacktrackedGroups<'_> {
    /// Matches exactly `input[start..end]`. Assertions see the text around it.
    #[inline(never)]
    pub fn groups<const ROOM: usize>(
        &self,
        input: &[u8],
        start: usize,
        end: usize,
        tags: &mut [usize],
    ) -> Result<Arm, Miss> {
        let (text, budget) = (input.get(..end).unwrap_or(input), Budget::new(self.price, start));
        let mut frames = [const { MaybeUninit::uninit() }; Backtracker::FRAMES];
        let mut machine = Machine::new(&self.backtracker, input, text, &mut frames, budget);
        match (machine.interpret::<0>(start, Memo::NONE, tags, None), &self.fallback) {
            (Tried::Found(found), _) => Ok(found.arm),
            (Tried::Overspent, Some(fallback)) => {
                ran("fallback for groups", InstructionSet::Scalar);
                fallback.groups::<ROOM, 0>(input, start, end, tags)
            }
            _ => Err(Miss(machine.furthest())),
        }
    }
}
