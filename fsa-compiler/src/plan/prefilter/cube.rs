//! Sets of bytes that one mask and one comparison can test.

use crate::syntax::ByteSet;
use fsa_runtime::__private::MaskedWord;

/// The bytes that equal `value` under `mask`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Cube {
    pub(super) mask: u8,
    pub(super) value: u8,
}

impl Cube {
    /// The smallest that holds `set`.
    pub(super) fn around(set: ByteSet) -> Self {
        let first = set.iter().next().unwrap_or(0);
        let mask = set.iter().fold(u8::MAX, |mask, byte| mask & !(byte ^ first));
        Self { mask, value: first & mask }
    }

    pub(super) fn is_exact(set: ByteSet) -> bool {
        set.len() == 1 << Self::around(set).mask.count_zeros()
    }

    pub(super) fn members(self) -> ByteSet {
        let subsets =
            std::iter::successors(Some(!self.mask), |bits| Some(bits.checked_sub(1)? & !self.mask));
        ByteSet::of(subsets.map(|bits| self.value | bits))
    }
}

/// The cubes around `sets`, eight to a word.
pub(super) fn words(sets: &[ByteSet]) -> impl Iterator<Item = [u8; MaskedWord::SIZE]> {
    masked_words(sets).map(MaskedWord::to_bytes)
}

pub(super) fn masked_words(sets: &[ByteSet]) -> impl Iterator<Item = MaskedWord> {
    sets.chunks(MaskedWord::BYTES).map(|sets| {
        let append = |word: MaskedWord, cube: Cube| MaskedWord {
            mask: word.mask << 8 | u64::from(cube.mask),
            value: word.value << 8 | u64::from(cube.value),
        };
        sets.iter()
            .rev()
            .map(|&set| Cube::around(set))
            .fold(MaskedWord { mask: 0, value: 0 }, append)
    })
}
