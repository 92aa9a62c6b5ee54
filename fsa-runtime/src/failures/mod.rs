//! Keeping an iteration linear, by remembering the states from which a scan has failed.
//!
//! On `AAAA…`, each scan for `A*!|A` runs to the end of the input and then settles for one `A`, so
//! restarting after every match is quadratic. Reps ("'Maximal-munch' tokenization in linear time")
//! marks every pair of a state and an offset that led to nothing, and stops a scan that meets one.
//! With no heap we keep one column of his table: the failed states at one offset. Stepping them
//! forward gives any later column. A scan that meets no failed state adds one at every offset that
//! it overruns, so no offset is overrun more often than there are states.
//!
//! A scan that meets one within as many steps as there are states adds nothing, since it was cheap to
//! repeat. That keeps the set small, and a small set follows the scan step for step.
//!
//! Stepping hundreds of failed states beside one scan can cost far more than restarting would. So
//! then the scan runs ahead and *earns* credit, and the failed states follow only as far as that pays
//! for. When they arrive at a *checkpoint*, they are compared with what the scan held there.

mod state_set;

use crate::target::IS_SMALL;
use crate::tuning::{FAILED_STATE, FEW_FAILED_STATES};
pub use state_set::StateSet;

/// A larger processor goes over this many words of the set in the time of one step.
const WORDS_AT_ONCE: usize = if IS_SMALL { 1 } else { 8 };

/// States from which, at offset `at`, no further match is reached.
#[derive(Clone, Copy)]
pub(crate) struct Failures<const WORDS: usize> {
    states: StateSet<WORDS>,
    at: usize,
    credit: usize,
    /// The furthest that the scans which left them read.
    reach: usize,
}

impl<const WORDS: usize> Failures<WORDS> {
    pub(crate) const NONE: Self = Self { states: StateSet::EMPTY, at: 0, credit: 0, reach: 0 };
}

/// The failed states as they follow one scan.
pub(crate) struct Audit<'m, const WORDS: usize> {
    /// Never moves past `anchor`, since the next scan starts about there.
    kept: &'m mut Failures<WORDS>,
    states: StateSet<WORDS>,
    at: usize,
    /// Of the next step, or [`Self::NOTHING_FAILED`].
    price: usize,
    /// Just after the scan's latest match, or its first symbol.
    anchor: usize,
    /// Nothing while the scan is to take a new one.
    checkpoint: Option<usize>,
    /// Whether the scan has met the failed states.
    has_met: bool,
}

impl<'m, const WORDS: usize> Audit<'m, WORDS> {
    const NOTHING_FAILED: usize = usize::MAX;

    #[inline]
    pub(crate) const fn new(kept: &'m mut Failures<WORDS>, from: usize) -> Self {
        let (states, at) = (kept.states, kept.at);
        Self {
            kept,
            price: Self::price(&states),
            states,
            at,
            anchor: from,
            checkpoint: None,
            has_met: false,
        }
    }

    #[inline]
    const fn price(states: &StateSet<WORDS>) -> usize {
        match states.len() {
            0 => Self::NOTHING_FAILED,
            count if count <= FEW_FAILED_STATES && !IS_SMALL => 0,
            count => (count + WORDS.div_ceil(WORDS_AT_ONCE)).saturating_mul(FAILED_STATE),
        }
    }

    #[inline]
    pub(crate) const fn states(&self) -> &StateSet<WORDS> {
        &self.states
    }

    /// Takes what the comparison at the checkpoint showed, and gives it back.
    #[inline]
    pub(crate) const fn note_meeting(&mut self, has_met: bool) -> bool {
        self.has_met = has_met;
        has_met
    }

    #[inline]
    pub(crate) const fn earn(&mut self, steps: usize) {
        // Half the range, so that it never reaches `NOTHING_FAILED`.
        if self.kept.credit < usize::MAX / 2 {
            self.kept.credit += steps;
        }
    }

    /// The scan has found a match, or read its first symbol, and is now at `at`.
    #[inline]
    pub(crate) const fn restart(&mut self, at: usize) {
        (self.anchor, self.checkpoint) = (at, None);
        self.keep();
    }

    #[inline]
    const fn keep(&mut self) {
        if self.kept.at < self.at && self.at <= self.anchor {
            (self.kept.states, self.kept.at) = (self.states, self.at);
        }
    }

    /// Whether the scan, at `at`, is to note its states for a comparison.
    #[inline]
    pub(crate) const fn takes_checkpoint(&mut self, at: usize) -> bool {
        let takes =
            self.checkpoint.is_none() && self.price != Self::NOTHING_FAILED && at >= self.at;
        if takes {
            self.checkpoint = Some(at);
        }
        takes
    }

    /// The offset of the symbol that the failed states are to step over now, if any.
    #[inline]
    pub(crate) const fn next_step(&self) -> Option<usize> {
        let goal = if let Some(checkpoint) = self.checkpoint { checkpoint } else { self.anchor };
        if self.kept.credit >= self.price && self.at < goal { Some(self.at) } else { None }
    }

    #[inline]
    pub(crate) const fn stepped(&mut self, states: StateSet<WORDS>, width: usize) {
        self.kept.credit -= self.price;
        (self.states, self.at, self.price) = (states, self.at + width, Self::price(&states));
        self.keep();
    }

    /// Whether the failed states have just reached the checkpoint, which is then used up.
    #[inline]
    pub(crate) const fn has_arrived(&mut self) -> bool {
        let has_arrived = matches!(self.checkpoint, Some(checkpoint) if checkpoint == self.at);
        if has_arrived {
            self.checkpoint = None;
        }
        has_arrived
    }

    /// The scan stopped at `stop`, so the states that it held at the anchor have failed. If the kept
    /// states are not there yet, all its credit went to moving them, which happens once an offset.
    /// Gives an offset by which the scan would have stopped by itself.
    #[inline]
    pub(crate) const fn finish(
        self,
        at_anchor: &StateSet<WORDS>,
        stop: usize,
        states: usize,
    ) -> usize {
        let count = self.kept.states.len();
        if count == 0 {
            (self.kept.at, self.kept.reach) = (self.anchor, 0);
        }
        let stop_alone =
            if self.has_met && self.kept.reach > stop { self.kept.reach } else { stop };
        let cheap_overrun = if self.has_met || count >= FEW_FAILED_STATES { states } else { 0 };
        if self.kept.at == self.anchor && stop.saturating_sub(self.anchor) > cheap_overrun {
            self.kept.states.add_all(at_anchor);
            if stop > self.kept.reach {
                self.kept.reach = stop;
            }
        }
        stop_alone
    }
}
