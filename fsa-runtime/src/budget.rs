//! The time that prefilters and attempts may take.
//!
//! A budget is a clock that counts in bytes: the offset which the plain engine would have reached in the time
//! spent so far. While the search itself is ahead of that clock, it is the quicker of the two.

use crate::tuning;

#[derive(Clone, Copy)]
pub struct Budget {
    /// In cycles from the start of the input.
    pub(crate) spent: u64,
    /// The plain engine takes `1 << price` cycles a byte. With zero, nothing is counted.
    price: u8,
}

impl Budget {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(price: u8, clock: usize) -> Self {
        Self { spent: (clock as u64).wrapping_shl(price.into()), price }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn spend(&mut self, cycles: usize) {
        self.spent = self.spent.wrapping_add(cycles as u64);
    }

    /// For bytes that the plain engine has read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn spend_bytes(&mut self, bytes: usize) {
        self.spent = self.spent.wrapping_add((bytes as u64).wrapping_shl(self.price.into()));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn clock(&self) -> usize {
        self.spent.wrapping_shr(self.price.into()).try_into().unwrap_or(usize::MAX)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_counted(&self) -> bool {
        self.price > 0
    }

    /// Whether the plain engine would be well past `reached` by now.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_overspent(&self, reached: usize) -> bool {
        self.price > 0
            && self.spent.wrapping_shr(self.price.into())
                > reached as u64 + tuning::ALLOWANCE as u64
    }
}
