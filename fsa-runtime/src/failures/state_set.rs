//! Sets of states, on the stack.

/// Words of 32 bits, which the smallest cores shift in one instruction.
#[derive(Clone, Copy, Debug)]
pub struct StateSet<const WORDS: usize>([u32; WORDS]);

const BITS: usize = u32::BITS as usize;

impl StateSet<0> {
    /// The `WORDS` that this many states need.
    pub const fn words(states: usize) -> usize {
        states.div_ceil(BITS)
    }
}

impl<const WORDS: usize> StateSet<WORDS> {
    pub(crate) const EMPTY: Self = Self([0; WORDS]);

    #[inline]
    pub(crate) const fn insert(&mut self, state: usize) {
        if state / BITS < WORDS {
            self.0[state / BITS] |= 1 << (state % BITS);
        }
    }

    #[inline]
    pub(crate) const fn contains(&self, state: usize) -> bool {
        state / BITS < WORDS && self.0[state / BITS] >> (state % BITS) & 1 != 0
    }

    /// The least member that is not below `state`.
    #[inline]
    pub(crate) const fn first_from(&self, state: usize) -> Option<usize> {
        let (mut word, mut mask) = (state / BITS, u32::MAX << (state % BITS));
        while word < WORDS {
            if self.0[word] & mask != 0 {
                return Some(word * BITS + (self.0[word] & mask).trailing_zeros() as usize);
            }
            (word, mask) = (word + 1, u32::MAX);
        }
        None
    }

    #[inline]
    pub(crate) const fn len(&self) -> usize {
        let (mut count, mut word) = (0, 0);
        while word < WORDS {
            count += self.0[word].count_ones() as usize;
            word += 1;
        }
        count
    }

    #[inline]
    pub(crate) const fn contains_all(&self, other: &Self) -> bool {
        let mut word = 0;
        while word < WORDS && other.0[word] & !self.0[word] == 0 {
            word += 1;
        }
        word == WORDS
    }

    #[inline]
    pub(crate) const fn add_all(&mut self, other: &Self) {
        let mut word = 0;
        while word < WORDS {
            self.0[word] |= other.0[word];
            word += 1;
        }
    }
}
