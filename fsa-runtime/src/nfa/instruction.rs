//! The backtracker's program as words: one with an operation and an operand, and for some, more words.
//!
//! The methods of [`Machine`](super::Machine) say what each does. A *set* is a word that holds a
//! [`Set`](super::Set).

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    /// First, so that a word outside the program fails.
    Fail,
    /// The operand is a length of up to eight bytes, and the next one or two words hold them.
    Text,
    /// The same, with two words of masks and then two of bytes.
    MaskedText,
    /// A set follows.
    Member,
    /// A set and a count follow.
    Count,
    /// The operand is a memo. A set and the greatest count follow.
    Greedy,
    /// The set that can follow the repeat is the next word.
    GiveBack,
    /// The operand is a memo. The greatest count follows.
    Lazy,
    /// The operand is a memo. Three sets follow.
    TakeMore,
    /// Goes to the operand unless the set in the next word can begin here.
    Unless,
    /// Leaves a frame for the operand.
    Push,
    /// The same, if the set in the next word can begin here.
    PushIf,
    /// Goes to the address in the word for the next symbol's class. The operand is a [`Branching`].
    Switch,
    /// The same, with a list of [`Op::case`]s.
    Cases,
    Jump,
    /// Fails unless the condition in the next two words holds.
    Assert,
    /// A look at one symbol, whose set follows. The operand is 2 for the symbol behind, plus 1 if it must be a member.
    Peek,
    /// Any other look. The operand is twice its number, plus 1 if its body must match.
    Ask,
    /// Fails unless the text that may be consumed ends here.
    End,
    /// Stores the offset in a tag that every match sets.
    Set,
    /// The same, for any other tag.
    Mark,
    Offer,
    Accept,
}

impl Op {
    const BITS: u32 = 5;
    /// A case has this many bits for its address, and the rest for its class.
    pub const ADDRESS_BITS: u32 = 21;

    pub fn word(self, operand: usize) -> u32 {
        (operand as u32) << Self::BITS | self as u32
    }

    pub fn case(class: usize, address: usize) -> u32 {
        (class as u32) << Self::ADDRESS_BITS | address as u32
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn decode(word: u32) -> (Self, usize) {
        use Op::*;
        const ALL: [Op; 23] = [
            Fail, Text, MaskedText, Member, Count, Greedy, GiveBack, Lazy, TakeMore, Unless, Push,
            PushIf, Switch, Cases, Jump, Assert, Peek, Ask, End, Set, Mark, Offer, Accept,
        ];
        (
            *ALL.get(word as usize % (1 << Self::BITS)).unwrap_or(&Fail),
            (word >> Self::BITS) as usize,
        )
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
