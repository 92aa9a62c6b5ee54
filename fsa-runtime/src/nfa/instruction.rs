//! The backtracker's instructions: a word with an operation and an operand, and for some, more words.

/// A *set* is the number of a row with an entry for each class, and a last one for the end of the input.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    /// First, so that a word outside the program fails.
    Fail,
    /// Takes one to three given bytes: see [`Op::text`].
    Text,
    /// Takes a symbol of a set.
    Member,
    /// Takes as many symbols of a set as it can, and gives them back one by one. The next words are
    /// the least count, the greatest, and the set that can follow.
    Greedy,
    /// The same, where nothing that it gave back could follow.
    Possessive,
    /// The same, taking as few as it can.
    Lazy,
    /// Goes on, and after a failure goes to the operand. The next word has the sets that can begin each
    /// way, the first in its low half.
    Split,
    /// The same, with no sets.
    Fork,
    /// Goes to the address in the word for the next symbol's class. The operand is a [`Branching`].
    Switch,
    /// The same, with a list of [`Op::case`]s.
    Cases,
    Jump,
    /// Fails unless the condition of this number holds.
    Assert,
    /// Stores the offset in a tag.
    Mark,
    Accept,
}

impl Op {
    const BITS: u32 = 4;
    /// A case has this many bits for its address, and the rest for its class.
    pub const ADDRESS_BITS: u32 = 21;
    pub const LONGEST_TEXT: usize = 3;
    /// The greatest count of a repeat that has none.
    pub const UNBOUNDED: u32 = u32::MAX;

    pub fn word(self, operand: usize) -> u32 {
        (operand as u32) << Self::BITS | self as u32
    }

    /// The operand is the length in four bits, and then the bytes.
    pub fn text(bytes: &[u8]) -> u32 {
        Self::Text.word(
            bytes.iter().rfold(0, |word, &byte| word << 8 | usize::from(byte)) << 4 | bytes.len(),
        )
    }

    pub fn case(class: usize, address: usize) -> u32 {
        (class as u32) << Self::ADDRESS_BITS | address as u32
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn decode(word: u32) -> (Self, usize) {
        use Op::*;
        const ALL: [Op; 1 << Op::BITS] = [
            Fail, Text, Member, Greedy, Possessive, Lazy, Split, Fork, Switch, Cases, Jump, Assert,
            Mark, Accept, Fail, Fail,
        ];
        (ALL[word as usize % ALL.len()], (word >> Self::BITS) as usize)
    }
}

/// The operand of [`Op::Switch`] and [`Op::Cases`]. With all of it, a node of a trie is one instruction.
#[derive(Clone, Copy)]
pub struct Branching {
    /// The length of the list, below 16.
    pub cases: usize,
    /// Whether it takes the symbol too.
    pub consumes: bool,
    /// Where to go if there is no case, or after that has failed. Zero for nowhere.
    pub otherwise: usize,
}

impl Branching {
    pub fn operand(self) -> usize {
        self.otherwise << 5 | usize::from(self.consumes) << 4 | self.cases
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn decode(operand: usize) -> Self {
        Self { cases: operand & 15, consumes: operand >> 4 & 1 != 0, otherwise: operand >> 5 }
    }
}
