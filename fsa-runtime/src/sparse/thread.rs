//! A sparse DFA, a byte at a time.

use super::{Code, address, test_set};
use crate::cells::{tail, u8_at};
use crate::scan::Arm;

/// Where one match under way stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Thread {
    pub(crate) address: u16,
    pub(crate) arm: u16,
    /// The bytes that the run at that address has taken.
    pub(crate) count: u8,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stepped {
    Took,
    /// The match ended before this byte.
    Accepted,
    Failed,
}

/// What the instructions for groups act on.
pub trait Editor {
    fn mark(&mut self, record: usize, tag: usize);
    fn copy(&mut self, to: usize, from: usize);
}

pub(crate) struct NoRecords;

impl Editor for NoRecords {
    #[inline(always)]
    fn mark(&mut self, _: usize, _: usize) {}

    #[inline(always)]
    fn copy(&mut self, _: usize, _: usize) {}
}

impl Thread {
    /// A stream's code opens with [`Code::FAIL`], and starts after it.
    pub const DEAD: Self = Self::at(0);
    pub const START: Self = Self::at(1);

    const fn at(address: u16) -> Self {
        Self { address, arm: 0, count: 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn arm(self) -> Arm {
        Arm(self.arm)
    }

    /// Threads in one place take the same bytes from here on, whatever their arms.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn place(self) -> (u16, u8) {
        (self.address, self.count)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_dead(self) -> bool {
        self.address == 0
    }

    /// The instruction that it stands at.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn op(self, code: &[u8]) -> u8 {
        u8_at(code, self.address.into())
    }

    /// For the planner: where it stands after `symbol`, if it takes that.
    pub fn after(mut self, code: &[u8], symbol: usize) -> Option<Self> {
        (self.step(code, symbol, &mut NoRecords) == Stepped::Took)
            .then_some(Self { arm: 0, ..self })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set_arm(&mut self, arm: u16) {
        self.arm = arm;
    }

    /// Counts a member of the run that it is in, unless that has its `most`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn extends_run(&mut self, least: u8, most: u8) -> bool {
        // With no greatest count, all counts from the least on are one place.
        let counts = self.count < if most == Code::UNBOUNDED { least } else { most };
        if counts {
            self.count += 1;
        }
        counts || most == Code::UNBOUNDED
    }

    /// Leaves the run, and tells whether it was too short.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn ends_run_early(&mut self, least: u8) -> bool {
        core::mem::take(&mut self.count) < least
    }

    /// Runs up to the instruction that takes `symbol`, or that ends the match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn step(&mut self, all: &[u8], symbol: usize, records: &mut impl Editor) -> Stepped {
        let mut code = tail(all, self.address.into());
        let after = |code: &[u8]| all.len().wrapping_sub(code.len());
        let next = 'taking: loop {
            let [op, ref rest @ ..] = *code else { return Stepped::Failed };
            if op < Code::CASES {
                if symbol != op.into() {
                    return Stepped::Failed;
                }
                break after(rest);
            }
            let low = op & Code::LOW;
            code = match (op & !Code::LOW, rest) {
                (Code::CASES, mut rest) => {
                    for _ in 0..low {
                        let [byte, first, second, ref others @ ..] = *rest else { break };
                        if symbol == byte.into() {
                            break 'taking address(first, second);
                        }
                        rest = others;
                    }
                    rest
                }
                (Code::IF, &[first, second, ref set @ ..]) => match test_set(set, low, symbol) {
                    (false, rest) if low > 0 || symbol != Code::NO_BYTE => rest,
                    _ => tail(all, address(first, second)),
                },
                (Code::TAKE, set) => match test_set(set, low, symbol) {
                    (false, _) if low > 0 => return Stepped::Failed,
                    (_, rest) => break after(rest),
                },
                (Code::RUN, &[least, most, ref set @ ..]) => {
                    let (is_member, rest) = test_set(set, low, symbol);
                    if is_member && self.extends_run(least, most) {
                        break after(code);
                    }
                    if self.ends_run_early(least) {
                        return Stepped::Failed;
                    }
                    rest
                }
                (Code::MARK, &[tag, ref rest @ ..]) => {
                    records.mark(low.into(), tag.into());
                    rest
                }
                (Code::COPY, &[from, ref rest @ ..]) => {
                    records.copy(low.into(), from.into());
                    rest
                }
                (Code::ARM, &[arm, ref rest @ ..]) => {
                    self.arm = u16::from_le_bytes([arm, low]);
                    rest
                }
                (_, &[first, second, ..]) if op == Code::JUMP => tail(all, address(first, second)),
                _ if op == Code::ACCEPT => return Stepped::Accepted,
                _ if op < Code::FINAL => return Stepped::Failed,
                _ => rest,
            };
        };
        self.address = next as u16;
        Stepped::Took
    }
}
