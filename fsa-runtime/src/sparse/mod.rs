//! A DFA written as a string of small instructions, in the shape that a person gives a parser.
//!
//! A table has a row for each state, and most of a protocol's states have one way on. Here such a state is one
//! byte, a choice is a short list, a counted repeat is a counter, and an end of a group is a mark on the way.
//! Arms that end alike share that end, since a register holds the arm. For `T=(?<n>\d{1,7});` as a frame:
//!
//! ```text
//! T  =  copy 0 ← blank  mark 0  run 1..=7 of 0-9  mark 1  ;  final  accept
//! ```
//!
//! `slice` runs it over an input, and `thread` a byte at a time. An address has two bytes, with the low one first.

mod checked;
mod slice;
mod thread;

pub use checked::Checked;
pub use slice::Sparse;
pub use thread::{Editor, Thread};
pub(crate) use thread::{NoRecords, Stepped};

/// The first byte of each instruction. An ASCII byte stands for itself: it takes that byte, or fails.
///
/// A set is a list of ranges, each as its first byte and its extent. The low four bits count them.
pub struct Code;

impl Code {
    /// Then a byte and an address, so many times. Takes a byte that is listed, and goes to its address.
    pub const CASES: u8 = 0x80;
    /// Then an address and a set. Goes there if the byte is in the set; with no ranges, at the end of the input.
    pub const IF: u8 = 0x90;
    /// Then a set. Takes a byte of it, or fails. With no ranges, it takes any.
    pub const TAKE: u8 = 0xA0;
    /// Then a least count, a greatest, and a set. Takes as many as it can, and fails on too few.
    pub const RUN: u8 = 0xB0;
    /// Then a tag, which is set in the record that the low bits name.
    pub const MARK: u8 = 0xC0;
    /// Then a record or [`Self::BLANK`], which is copied to the record that the low bits name.
    pub const COPY: u8 = 0xD0;
    /// Then the low byte of an arm, whose high bits are the low bits here. Puts it into the register.
    pub const ARM: u8 = 0xE0;
    /// Then an address.
    pub const JUMP: u8 = 0xF0;
    pub const FAIL: u8 = 0xF1;
    /// The register's arm matches up to here. After an offer, a longer match may still come.
    pub const ACCEPT: u8 = 0xF2;
    pub const OFFER: u8 = 0xF3;
    /// Fails unless the input ends here.
    pub const END: u8 = 0xF4;
    /// These open a stream's state, and tell whoever enters it that it accepts: whatever comes next, or before some bytes.
    pub const FINAL: u8 = 0xF5;
    pub const MAYBE: u8 = 0xF6;

    /// The most that the low four bits hold.
    pub const LOW: u8 = 0x0F;
    /// The greatest count of a run that has none.
    pub const UNBOUNDED: u8 = u8::MAX;
    pub const BLANK: u8 = u8::MAX;
    /// The symbol that stands for the end of the input.
    pub const NO_BYTE: usize = 0x100;

    /// The bytes of the instruction that starts with `op`.
    pub const fn length(op: u8) -> usize {
        let low = (op & Self::LOW) as usize;
        match op & !Self::LOW {
            Self::CASES => 1 + 3 * low,
            Self::IF | Self::RUN => 3 + 2 * low,
            Self::TAKE => 1 + 2 * low,
            Self::MARK | Self::COPY | Self::ARM => 2,
            _ if op == Self::JUMP => 3,
            _ => 1,
        }
    }
}

/// Whether `symbol` is in the first `count` ranges of `code`, and the code after them.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn test_set(mut code: &[u8], mut count: u8, symbol: usize) -> (bool, &[u8]) {
    let mut is_member = false;
    while count > 0
        && let [first, extent, rest @ ..] = code
    {
        is_member |= symbol.wrapping_sub(*first as usize) <= *extent as usize;
        (code, count) = (rest, count - 1);
    }
    (is_member, code)
}

#[cfg_attr(not(debug_assertions), inline(always))]
const fn address(low: u8, high: u8) -> usize {
    u16::from_le_bytes([low, high]) as usize
}
