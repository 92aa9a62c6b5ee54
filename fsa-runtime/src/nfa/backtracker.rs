//! Trying the paths of a pattern one after another, in order of priority, as Perl does.
//!
//! On most real text the first path is the right one, and following it alone is far quicker than
//! carrying every thread along. A counted repeat of one set is one instruction, and a choice looks at
//! the next symbol before it leaves anything to come back to.
//!
//! On other text it could take exponential time, so it counts its steps, and gives up when its fuel or
//! its fixed stack runs out. The simulation then takes over. That bounds it as RE2's visited set does,
//! with nothing to clear for each attempt.

use super::{Branching, Op, Simulation};
use crate::alphabet::{Alphabet, Symbol};
use crate::cells::{tail, u8_at, u32_at, u64_at};
use crate::format::table_format;
use crate::instrument::{InstructionSet, ran};
use crate::room::put;
use crate::scan::{Arm, Found, Miss, UNSET};
use core::mem::MaybeUninit;

/// The steps that each byte of progress earns, so that a long match needs no more fuel than a short one.
const FUEL_PER_BYTE: usize = 32;

table_format! {
    pub struct Backtracker<'a> {
        pub alphabet: Alphabet<'a>,
        /// The class that stands for the end of the input: one more than the last real one.
        pub end_class: usize,
        /// Words of [`Op`]s. It starts at the first.
        pub program: &'a [[u8; 4]],
        /// A row for each set, which is not zero for its members.
        pub sets: &'a [u8],
        pub conditions: &'a [[u8; 8]],
    }
}

table_format! {
    /// Finds the groups of a match.
    pub struct BacktrackedGroups<'a> {
        pub backtracker: Backtracker<'a>,
        pub fallback: Simulation<'a>,
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Tried {
    Found(Found),
    /// With the furthest offset that any path reached.
    Failed(Miss),
    Unsure,
}

/// What to do after a failure.
#[derive(Clone, Copy)]
enum Frame {
    Resume {
        address: u32,
        at: usize,
    },
    /// The repeat at `address` gives symbols back, down to `floor`.
    GiveBack {
        address: u32,
        at: usize,
        floor: usize,
    },
    /// It takes up to `left` more.
    TakeMore {
        address: u32,
        at: usize,
        left: usize,
    },
    Restore {
        tag: u32,
        offset: usize,
    },
}

struct Stack {
    frames: [MaybeUninit<Frame>; Backtracker::FRAMES],
    depth: usize,
}

impl Stack {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, frame: Frame) -> Option<()> {
        self.frames.get_mut(self.depth)?.write(frame);
        self.depth += 1;
        Some(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pop(&mut self) -> Option<Frame> {
        self.depth = self.depth.checked_sub(1)?;
        // SAFETY: every frame below the old depth has been written.
        Some(unsafe { self.frames.get(self.depth)?.assume_init() })
    }
}

/// One attempt.
struct Machine<'a> {
    code: &'a Backtracker<'a>,
    /// All that assertions see, and the part of it that may be consumed.
    input: &'a [u8],
    text: &'a [u8],
    steps: usize,
}

impl Machine<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn word(&self, address: usize) -> u32 {
        u32_at(self.code.program, address)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn symbol(&self, at: usize) -> (usize, usize) {
        if at < self.text.len() {
            let Symbol { class, width } =
                self.code.alphabet.symbol_with_shared_decoder(self.input, at);
            (class.0, width)
        } else {
            (self.code.end_class, 0)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn row(&self, set: usize) -> &[u8] {
        tail(self.code.sets, set * (self.code.end_class + 1))
    }

    /// Takes up to `most` members of the set. Returns where that ends, and how many it took.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, set: usize, mut at: usize, most: usize) -> (usize, usize) {
        let (row, mut count) = (self.row(set), 0);
        while count < most
            && let (class, width) = self.symbol(at)
            && u8_at(row, class) != 0
        {
            (at, count) = (at + width, count + 1);
        }
        self.steps += count;
        (at, count)
    }

    /// The last offset from `at` down to `floor` at which the repeat at `address` can be followed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give_back(&mut self, address: usize, mut at: usize, floor: usize) -> Option<usize> {
        let (follows, from) = (self.row(self.word(address + 3) as usize), at);
        let mut class = self.symbol(at).0;
        while u8_at(follows, class) == 0 && at > floor {
            let symbol = self.code.alphabet.symbol_before(self.input, at)?;
            (class, at) = (symbol.class.0, at - symbol.width);
        }
        let is_followed = u8_at(follows, class) != 0;
        self.steps += from - at;
        is_followed.then_some(at)
    }

    /// The first offset from `at`, within `left` symbols, at which it can be, and what is then left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_more(
        &mut self,
        address: usize,
        mut at: usize,
        mut left: usize,
    ) -> Option<(usize, usize)> {
        let members = self.row(Op::decode(self.word(address)).1);
        let (follows, from) = (self.row(self.word(address + 3) as usize), at);
        let is_followed = loop {
            let (class, width) = self.symbol(at);
            if u8_at(follows, class) != 0 || u8_at(members, class) == 0 || left == 0 {
                break u8_at(follows, class) != 0;
            }
            (at, left) = (at + width, left - 1);
        };
        self.steps += at - from;
        is_followed.then_some((at, left))
    }

    /// Goes on after the greedy repeat at `address`, and leaves a frame if it can give more back.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after_greedy(&mut self, stack: &mut Stack, address: usize, at: usize, floor: usize) -> Step {
        let Some(at) = self.give_back(address, at, floor) else { return Step::Fail(at) };
        match self.code.alphabet.symbol_before(self.input, at).filter(|_| at > floor) {
            Some(symbol) => Step::after(
                stack.push(Frame::GiveBack {
                    address: address as u32,
                    at: at - symbol.width,
                    floor,
                }),
                address + 4,
                at,
            ),
            None => Step::To(address + 4, at),
        }
    }

    /// Likewise for a lazy one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after_lazy(&mut self, stack: &mut Stack, address: usize, at: usize, left: usize) -> Step {
        let Some((at, left)) = self.take_more(address, at, left) else { return Step::Fail(at) };
        let (class, width) = self.symbol(at);
        if left > 0 && u8_at(self.row(Op::decode(self.word(address)).1), class) != 0 {
            Step::after(
                stack.push(Frame::TakeMore {
                    address: address as u32,
                    at: at + width,
                    left: left - 1,
                }),
                address + 4,
                at,
            )
        } else {
            Step::To(address + 4, at)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn repeat(
        &mut self,
        stack: &mut Stack,
        (op, set): (Op, usize),
        address: usize,
        at: usize,
    ) -> Step {
        let least = self.word(address + 1) as usize;
        let left = match self.word(address + 2) {
            Op::UNBOUNDED => usize::MAX,
            most => (most as usize).saturating_sub(least),
        };
        match (self.take(set, at, least), op) {
            ((at, count), _) if count < least => Step::Fail(at),
            ((floor, _), Op::Lazy) => self.after_lazy(stack, address, floor, left),
            ((floor, _), Op::Possessive) => Step::To(address + 4, self.take(set, floor, left).0),
            ((floor, _), _) => {
                let (at, _) = self.take(set, floor, left);
                self.after_greedy(stack, address, at, floor)
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn branch(
        &self,
        stack: &mut Stack,
        (op, operand): (Op, usize),
        address: usize,
        at: usize,
    ) -> Step {
        let (Branching { cases, consumes, otherwise }, (class, width)) =
            (Branching::decode(operand), self.symbol(at));
        let mut target = if op == Op::Switch { self.word(address + 1 + class) } else { 0 };
        for case in 1..cases + 1 {
            let case = self.word(address + case);
            let is_ours = case >> Op::ADDRESS_BITS == class as u32;
            target |= if is_ours { case % (1 << Op::ADDRESS_BITS) } else { 0 };
        }
        if consumes {
            ran("trie node", InstructionSet::Scalar);
        }
        let after = if consumes { at + width } else { at };
        match (target as usize, otherwise) {
            (0, 0) => Step::Fail(at),
            (0, _) => Step::To(otherwise, at),
            (target, 0) => Step::To(target, after),
            (target, _) => {
                let resume = Frame::Resume { address: otherwise as u32, at };
                Step::after(stack.push(resume), target, after)
            }
        }
    }

    /// Runs the instruction at `address`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, stack: &mut Stack, tags: &mut [usize], address: usize, at: usize) -> Step {
        let (op, operand) = Op::decode(self.word(address));
        let resume = Frame::Resume { address: operand as u32, at };
        match op {
            Op::Fail => Step::Fail(at),
            Op::Text => {
                let (length, rest) = (operand & 3, tail(self.text, at));
                let bytes = match rest.first_chunk() {
                    Some(bytes) => u32::from_le_bytes(*bytes),
                    None => rest.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte)),
                };
                let equal =
                    ((bytes ^ (operand >> 4) as u32).trailing_zeros() as usize / 8).min(rest.len());
                if equal >= length {
                    Step::To(address + 1, at + length)
                } else {
                    Step::Fail(at + equal)
                }
            }
            Op::Member => match self.symbol(at) {
                (class, width) if u8_at(self.row(operand), class) != 0 => {
                    Step::To(address + 1, at + width)
                }
                _ => Step::Fail(at),
            },
            Op::Greedy | Op::Possessive | Op::Lazy => {
                self.repeat(stack, (op, operand), address, at)
            }
            Op::Split => {
                let (class, sets) = (self.symbol(at).0, self.word(address + 1));
                let can_begin = |set: u16| u8_at(self.row(set.into()), class) != 0;
                match (can_begin(sets as u16), can_begin((sets >> 16) as u16)) {
                    (true, true) => Step::after(stack.push(resume), address + 2, at),
                    (true, false) => Step::To(address + 2, at),
                    (false, true) => Step::To(operand, at),
                    (false, false) => Step::Fail(at),
                }
            }
            Op::Fork => Step::after(stack.push(resume), address + 1, at),
            Op::Switch | Op::Cases => self.branch(stack, (op, operand), address, at),
            Op::Jump => Step::To(operand, at),
            Op::Assert => {
                let (behind, ahead) = self.code.alphabet.contexts_out_of_line(self.input, at);
                if u64_at(self.code.conditions, operand) & behind.before(ahead) != 0 {
                    Step::To(address + 1, at)
                } else {
                    Step::Fail(at)
                }
            }
            Op::Mark => match tags.get_mut(operand).map(|tag| core::mem::replace(tag, at)) {
                Some(offset) if stack.depth > 0 => Step::after(
                    stack.push(Frame::Restore { tag: operand as u32, offset }),
                    address + 1,
                    at,
                ),
                _ => Step::To(address + 1, at),
            },
            Op::Accept => Step::Accept(Arm(operand as u16), at),
        }
    }
}

enum Step {
    /// An address, and the offset there.
    To(usize, usize),
    Fail(usize),
    Accept(Arm, usize),
    Overflow,
}

impl Step {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after(pushed: Option<()>, address: usize, at: usize) -> Self {
        pushed.map_or(Self::Overflow, |()| Self::To(address, at))
    }
}

impl Backtracker<'_> {
    /// A loop whose body is more than one set leaves a frame or two for each turn, so this many see a
    /// path or a host name through.
    pub const FRAMES: usize = 256;
    /// In words.
    pub const STACK: usize = Self::FRAMES * 3;

    /// The best match from `start`, or with `end`, the best that ends there. Also gives the steps that
    /// it took.
    #[inline(never)]
    pub(crate) fn attempt(
        &self,
        input: &[u8],
        start: usize,
        end: Option<usize>,
        tags: &mut [usize],
        fuel: usize,
    ) -> (Tried, usize) {
        ran("backtracker", InstructionSet::Scalar);
        let text = end.and_then(|end| input.get(..end)).unwrap_or(input);
        let mut machine = Machine { code: self, input, text, steps: 0 };
        let mut stack = Stack { frames: [const { MaybeUninit::uninit() }; Self::FRAMES], depth: 0 };
        let (mut step, mut furthest) = (Step::To(0, start), start);
        let tried = loop {
            while let Step::To(address, at) = step {
                machine.steps += 2;
                step = machine.step(&mut stack, tags, address, at);
            }
            // Every loop of a program consumes, so only coming back here can take more than linear time.
            match step {
                Step::Accept(arm, at) if end.is_none_or(|end| end == at) => {
                    break Tried::Found(Found::new(start, at, arm));
                }
                Step::Accept(_, at) | Step::Fail(at) => furthest = furthest.max(at),
                Step::To(..) | Step::Overflow => break Tried::Unsure,
            }
            if machine.steps > fuel.saturating_add((furthest - start).saturating_mul(FUEL_PER_BYTE))
            {
                break Tried::Unsure;
            }
            step = match stack.pop() {
                None => break Tried::Failed(Miss(furthest)),
                Some(Frame::Resume { address, at }) => Step::To(address as usize, at),
                Some(Frame::GiveBack { address, at, floor }) => {
                    machine.after_greedy(&mut stack, address as usize, at, floor)
                }
                Some(Frame::TakeMore { address, at, left }) => {
                    machine.after_lazy(&mut stack, address as usize, at, left)
                }
                Some(Frame::Restore { tag, offset }) => {
                    put(tags, tag as usize, offset);
                    Step::Fail(start)
                }
            };
        };
        (tried, machine.steps)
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
        // The simulation would spend a few steps on each live state for each byte.
        let fuel = (end - start + 1).saturating_mul(self.fallback.states.min(4 * FUEL_PER_BYTE));
        tags.fill(UNSET);
        match self.backtracker.attempt(input, start, Some(end), tags, fuel).0 {
            Tried::Found(found) => Ok(found.arm),
            Tried::Failed(miss) => Err(miss),
            Tried::Unsure => {
                ran("fallback for groups", InstructionSet::Scalar);
                self.fallback.groups::<ROOM>(input, start, end, tags)
            }
        }
    }
}
