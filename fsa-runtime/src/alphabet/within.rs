//! A Unicode `\b` on bytes: where a byte stands within a character.
//!
//! The automaton reads bytes, but the assertion asks about the characters on either side. So a byte's
//! class also says what is decoded from just before it and from just after it. That follows `regex`:
//! an offset that splits a character, or touches bytes that are not UTF-8, has no word on that side.

use super::{UnicodeMap, decode, is_continuation};
use crate::cells::u8_at;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    /// No character starts or ends with it.
    Inside,
    StartsOther,
    StartsWord,
    EndsOther,
    EndsWord,
}

impl Place {
    pub const ALL: [Self; 5] =
        [Self::Inside, Self::StartsOther, Self::StartsWord, Self::EndsOther, Self::EndsWord];

    /// `words` is not zero for word characters, and the byte at `at` is outside ASCII.
    #[inline(never)]
    pub(super) const fn of(words: &UnicodeMap<'_>, input: &[u8], at: usize) -> Self {
        let mut start = at;
        while start > 0 && at - start < 3 && is_continuation(u8_at(input, start)) {
            start -= 1;
        }
        let lead = u8_at(input, start);
        let (code, width, is_valid) = if lead < 0x80 { (0, 1, true) } else { decode(input, start) };
        let is_word = if lead < 0x80 {
            lead.is_ascii_alphanumeric() || lead == b'_'
        } else {
            is_valid && words.get(code) != 0
        };
        // Looking back, `regex` takes a character with stray continuation bytes after it for that character.
        match (is_valid, start == at, start + width <= at + 1, is_word) {
            (true, true, _, false) => Self::StartsOther,
            (true, true, _, true) => Self::StartsWord,
            (true, false, true, false) => Self::EndsOther,
            (true, false, true, true) => Self::EndsWord,
            _ => Self::Inside,
        }
    }
}
