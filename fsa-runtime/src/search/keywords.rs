//! Telling a lexer's keywords from its names after the match, by a perfect hash.
//!
//! Where every keyword is also a name, the DFA need only match names, and a token is then looked up. The
//! hash is "hash and displace" (Belazzougui, Botelho and Dietzfelbinger): one part of it picks a bucket,
//! whose displacement moves the other part to a slot that no other keyword has. For speed, the first 16
//! bytes are hashed and compared as two words, and nothing branches on the outcome.

use crate::alphabet::{Alphabet, Context};
use crate::cells::{tail, u8_at, u16_at};
use crate::format::{field, table_format};
use crate::instrument::{InstructionSet, ran};
use crate::scan::{Arm, Brief, Found, Miss};

/// Which spellings of a keyword match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Folding {
    None,
    Ascii,
    /// Also `ſ` for `s`, and the Kelvin sign for `k`.
    Unicode,
}

field!([] Folding,
|reader| [Folding::None, Folding::Ascii, Folding::Unicode][reader.number()],
|folding, writer| writer.number(folding as usize));

table_format! {
    pub struct Keywords<'a> {
        pub folding: Folding,
        /// Whether to hash words, and not byte by byte.
        pub by_words: bool,
        pub seed: usize,
        /// By bucket. Their number is a power of two.
        pub displacements: &'a [[u8; 2]],
        /// Likewise. Each has an offset into `text` and an arm in two bytes each, then a length.
        pub slots: &'a [[u8; 5]],
        /// The keywords, in lower case if they fold. With `by_words`, [`Self::HEAD`] bytes follow.
        pub text: &'a [u8],
        /// For the assertions around every keyword, if there are any.
        pub alphabet: Option<Alphabet<'a>>,
        /// The contexts between which a keyword may start, and end.
        pub conditions: &'a [[u8; 8]; 2],
    }
}

const HEAD: usize = Keywords::HEAD;
const ONES: u128 = u128::MAX / 0xFF;
/// The bit in which the cases of a letter differ.
const CASE: u8 = 0x20;
/// Each letter that a character outside ASCII folds to, and that character.
pub const WIDE_FOLDS: [(u8, &str); 2] = [(b's', "ſ"), (b'k', "\u{212A}")];

struct Slot<'a> {
    /// From the keyword on.
    text: &'a [u8],
    length: usize,
    arm: Arm,
}

/// All ones in the first `length` bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
fn mask(length: usize) -> u128 {
    const WINDOW: [[u8; HEAD]; 2] = [[0xFF; HEAD], [0; HEAD]];
    head(tail(WINDOW.as_flattened(), HEAD - length.min(HEAD))).unwrap_or(0)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn head(bytes: &[u8]) -> Option<u128> {
    bytes.first_chunk().map(|&head| u128::from_le_bytes(head))
}

impl<'a> Keywords<'a> {
    pub const HEAD: usize = size_of::<u128>();

    /// The bucket of `word`, and its slot before the displacement. Neither is reduced yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hash(&self, word: &[u8]) -> (usize, usize) {
        if self.by_words {
            let head = word.iter().take(HEAD).rfold(0, |head, &byte| head << 8 | u128::from(byte));
            return self.hash_head(head, word.len());
        }
        let (mut hash, mut rest) = (self.seed as u32, word);
        while let [byte, others @ ..] = rest {
            (hash, rest) =
                ((hash ^ u32::from(byte | self.case())).wrapping_mul(0x0100_0193), others);
            hash ^= hash >> 15;
        }
        ((hash >> 16) as usize, hash as usize)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hash_head(&self, head: u128, length: usize) -> (usize, usize) {
        let folded = (head | ONES.wrapping_mul(self.case().into())) & mask(length);
        let low = folded as u64 ^ (self.seed as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let high = ((folded >> 64) as u64 ^ 0xD6E8_FEB8_6659_FD93).wrapping_add(length as u64);
        let product = u128::from(low).wrapping_mul(high.into());
        let hash = (product >> 64) as u64 ^ product as u64;
        ((hash >> 48) as usize, (hash >> 24) as usize)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn case(&self) -> u8 {
        if self.folding == Folding::None { 0 } else { CASE }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn slot(&self, &[offset_low, offset_high, arm_low, arm_high, length]: &[u8; 5]) -> Slot<'a> {
        Slot {
            text: tail(self.text, u16::from_le_bytes([offset_low, offset_high]).into()),
            length: length.into(),
            arm: Arm(u16::from_le_bytes([arm_low, arm_high])),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn candidate(&self, (bucket, slot): (usize, usize)) -> Slot<'a> {
        let shift = u16_at(self.displacements, bucket & self.displacements.len().wrapping_sub(1));
        let slot = slot.wrapping_add(shift) & self.slots.len().wrapping_sub(1);
        self.slot(self.slots.get(slot).unwrap_or(&[0; 5]))
    }

    /// The token at `from`, where `outcome` is what the other arms make of it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn refine(
        &self,
        input: &[u8],
        from: usize,
        outcome: Result<Found, Miss>,
    ) -> Result<Found, Miss> {
        ran("keywords", InstructionSet::Scalar);
        if self.by_words
            && let Ok(found) = outcome
            && let length @ ..HEAD = found.end.wrapping_sub(from)
            && let Some(text) = head(tail(input, from))
            && (self.folding != Folding::Unicode || text & ONES << 7 == 0)
        {
            let slot = self.candidate(self.hash_head(text, length));
            let word = head(slot.text).unwrap_or(0);
            // Of the bytes that a folding keyword may hold, only letters have both of these bits.
            let letters = word & word >> 1 & ONES.wrapping_mul(self.case().into());
            let is_equal =
                (((text | letters) ^ word) & mask(length) == 0) & (slot.length == length);
            let wins = is_equal & (slot.arm < found.arm)
                && self.fits(
                    from,
                    found.end,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |alphabet, at| {
                        (alphabet.context_before(input, at), alphabet.context_at(input, at))
                    },
                );
            return Ok(Found {
                arm: core::hint::select_unpredictable(wins, slot.arm, found.arm),
                ..found
            });
        }
        self.refine_by_bytes(input, from, Brief::of(outcome)).outcome(from)
    }

    #[inline(never)]
    fn refine_by_bytes(&self, input: &[u8], from: usize, rest: Brief) -> Brief {
        let outcome = rest.outcome(from);
        let end = outcome.map_or(from, |found| found.end);
        // The other arms match what comes before a keyword's first wide letter.
        let near = input.get(from..input.len().min(end.saturating_add(1))).unwrap_or(&[]);
        let leads = WIDE_FOLDS.map(|(_, wide)| u8_at(wide.as_bytes(), 0));
        if self.folding == Folding::Unicode
            && near.iter().any(|&byte| byte == leads[0] || byte == leads[1])
        {
            let slots = self.slots.iter().map(|slot| self.slot(slot));
            return Brief::of(
                slots.fold(outcome, |best, slot| self.better(&slot, input, from, best)),
            );
        }
        let slot = self.candidate(self.hash(input.get(from..end).unwrap_or(&[])));
        Brief::of(outcome.and_then(|_| self.better(&slot, input, from, outcome)))
    }

    /// The keyword in `slot`, if it stands at `from` and beats `best`.
    #[inline]
    fn better(
        &self,
        slot: &Slot<'_>,
        input: &[u8],
        from: usize,
        best: Result<Found, Miss>,
    ) -> Result<Found, Miss> {
        let (mut at, mut rest) = (from, slot.text.get(..slot.length).unwrap_or(&[]));
        while let [letter, others @ ..] = rest
            && let Some(width) = self.width(*letter, tail(input, at))
        {
            (at, rest) = (at + width, others);
        }
        let is_match = rest.is_empty()
            && at > from
            && self.fits(from, at, |alphabet, at| alphabet.contexts_out_of_line(input, at));
        let is_open = at >= input.len() && (!rest.is_empty() || self.alphabet.is_some());
        let is_open = is_open || best.is_ok_and(|best| best.is_open);
        let keyword = Found { start: from, end: at, arm: slot.arm, is_open };
        match best {
            Ok(best) if is_match && (at, best.arm) > (best.end, slot.arm) => Ok(keyword),
            Ok(best) => Ok(Found { is_open, ..best }),
            Err(_) if is_match => Ok(keyword),
            Err(Miss(stop)) => Err(Miss(stop.max(at))),
        }
    }

    /// The bytes at the start of `text` that spell `letter`.
    #[inline]
    fn width(&self, letter: u8, text: &[u8]) -> Option<usize> {
        if *text.first()? | (letter & letter >> 1 & self.case()) == letter {
            return Some(1);
        }
        let (_, wide) = WIDE_FOLDS.into_iter().find(|fold| fold.0 == letter)?;
        let is_there =
            text.len() >= wide.len() && wide.bytes().zip(text).all(|(one, &other)| one == other);
        (self.folding == Folding::Unicode && is_there).then_some(wide.len())
    }

    /// Whether the assertions around a keyword hold.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fits(
        &self,
        start: usize,
        end: usize,
        around: impl Fn(&Alphabet<'_>, usize) -> (Context, Context),
    ) -> bool {
        let Some(alphabet) = &self.alphabet else { return true };
        let ([at_start, at_end], before, after) =
            (*self.conditions, around(alphabet, start), around(alphabet, end));
        (u64::from_le_bytes(at_start) & before.0.before(before.1) != 0)
            & (u64::from_le_bytes(at_end) & after.0.before(after.1) != 0)
    }
}
