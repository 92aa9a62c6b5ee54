//! Keeping an iteration linear, by remembering the states from which a scan has failed.
//!
//! On `AAAA…`, each scan for `A*!|A` runs to the end of the input and then settles for one `A`, so
//! restarting after every match is quadratic. Reps ("'Maximal-munch' tokenization in linear time")
//! marks every pair of a state and an offset that led to nothing, and stops a scan that meets one.
//! With no heap we keep one column of his table: the failed states at one offset. Stepping them
//! forward gives any later column. A scan that meets no failed state adds one at every offset that
//! it overruns, so no offset is overrun more often than there are states.
//!
//! Stepping hundreds of failed states beside one scan can cost far more than restarting would. So
//! the scan runs ahead and *earns* credit, and the failed states follow only as far as that pays
//! for. When they arrive at a *checkpoint*, they are compared with what the scan held there.

use super::StateSet;

/// The steps of a scan that pay for stepping one failed state, or for going over one word of the
/// set. Either takes two to three times a scan's instructions on a Cortex-M0, so this keeps the whole
/// below twice the cost of restarting.
const PRICE: usize = 4;
/// A larger processor goes over this many words of the set in the time of one step.
const WORDS_AT_ONCE: usize = if cfg!(target_os = "none") { 1 } else { 8 };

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
}

impl<'m, const WORDS: usize> Audit<'m, WORDS> {
    const NOTHING_FAILED: usize = usize::MAX;

    #[inline]
    pub(crate) const fn new(kept: &'m mut Failures<WORDS>, from: usize) -> Self {
        let (states, at) = (kept.states, kept.at);
        Self { kept, price: Self::price(&states), states, at, anchor: from, checkpoint: None }
    }

    #[inline]
    const fn price(states: &StateSet<WORDS>) -> usize {
        match states.len() {
            0 => Self::NOTHING_FAILED,
            count => (count + WORDS.div_ceil(WORDS_AT_ONCE)).saturating_mul(PRICE),
        }
    }

    #[inline]
    pub(crate) const fn states(&self) -> &StateSet<WORDS> {
        &self.states
    }

    /// A scan that meets a failed state would have stopped here or before.
    #[inline]
    pub(crate) const fn reach(&self) -> usize {
        self.kept.reach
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
    #[inline]
    pub(crate) const fn finish(self, at_anchor: &StateSet<WORDS>, stop: usize) {
        if self.kept.states.len() == 0 {
            (self.kept.at, self.kept.reach) = (self.anchor, 0);
        }
        if self.kept.at == self.anchor && stop > self.anchor {
            self.kept.states.add_all(at_anchor);
            if stop > self.kept.reach {
                self.kept.reach = stop;
            }
        }
    }
}
