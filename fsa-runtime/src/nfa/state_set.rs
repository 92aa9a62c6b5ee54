//! Sets of states, on the stack.

use crate::alphabet::{Alphabet, Symbol};

#[derive(Clone, Copy, Debug)]
pub(crate) struct StateSet<const WORDS: usize>(pub(crate) [u64; WORDS]);

impl<const WORDS: usize> StateSet<WORDS> {
    pub(crate) const EMPTY: Self = Self([0; WORDS]);

    #[inline]
    pub(crate) const fn insert(&mut self, state: usize) {
        if state / 64 < WORDS {
            self.0[state / 64] |= 1 << (state % 64);
        }
    }

    #[inline]
    pub(crate) const fn contains(&self, state: usize) -> bool {
        state / 64 < WORDS && self.0[state / 64] >> (state % 64) & 1 != 0
    }

    /// The least member that is not below `state`.
    #[inline]
    pub(crate) const fn first_from(&self, mut state: usize) -> Option<usize> {
        while state / 64 < WORDS {
            let rest = self.0[state / 64] >> (state % 64);
            if rest != 0 {
                return Some(state + rest.trailing_zeros() as usize);
            }
            state = (state / 64 + 1) * 64;
        }
        None
    }

    pub(crate) fn add_all(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(word, more)| *word |= more);
    }
}

/// States from which, at offset `at`, no further match is reached.
///
/// Restarting after each match is quadratic if scans keep running far past their matches. But a
/// scan that meets a doomed state can stop, and one that does not dooms a new state at every offset
/// it overruns. So no offset is overrun more often than there are states.
#[derive(Clone, Copy)]
pub(crate) struct Doomed<const WORDS: usize> {
    pub(crate) states: StateSet<WORDS>,
    pub(crate) at: usize,
}

impl<const WORDS: usize> Doomed<WORDS> {
    pub(crate) const NONE: Self = Self { states: StateSet::EMPTY, at: 0 };

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn is_empty(&self) -> bool {
        let (mut any, mut word) = (0, 0);
        while word < WORDS {
            any |= self.states.0[word];
            word += 1;
        }
        any == 0
    }

    /// The next symbol to step over on the way to `to`. Without one, the set has arrived.
    #[inline]
    pub(crate) const fn pending(
        &mut self,
        alphabet: &Alphabet<'_>,
        input: &[u8],
        to: usize,
    ) -> Option<Symbol> {
        if self.at < to && self.is_empty() {
            self.at = to;
        }
        if self.at < to { alphabet.symbol_at(input, self.at) } else { None }
    }
}
