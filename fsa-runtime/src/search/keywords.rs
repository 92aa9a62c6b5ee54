//! Telling a lexer's keywords from its names after the match, by a perfect hash.
//!
//! Where every keyword is also a name, the DFA need only match names, and a token is then looked up. The
//! hash is "hash and displace" (Belazzougui, Botelho and Dietzfelbinger): one part of it picks a bucket,
//! whose displacement moves the other part to a slot that no other keyword has. For speed, the first 16
//! bytes are folded, hashed and compared as one vector, and nothing branches on the outcome.

use crate::alphabet::Alphabet;
use crate::cells::{tail, u8_at, u16_at};
use crate::format::{field, table_format};
use crate::instrument::{InstructionSet, ran};
use crate::scan::{Arm, Brief, Found, Miss};
use crate::vector::{InlineKernel, Vector, word_at};
use core::hint::select_unpredictable;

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
        /// With those and `by_words`, for each byte: whether every keyword may start after it, and end before it.
        pub neighbours: &'a [[u8; 2]],
    }
}

const HEAD: usize = Keywords::HEAD;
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

/// The arm of a token that the other arms have found, if one vector can tell.
struct Lookup<'a> {
    keywords: &'a Keywords<'a>,
    input: &'a [u8],
    found: Found,
}

impl InlineKernel for Lookup<'_> {
    const NAME: &'static str = "keyword by vector";
    type Output = Option<Arm>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Vector>(self) -> Option<Arm> {
        const WINDOW: [[u8; HEAD]; 2] = [[0xFF; HEAD], [0; HEAD]];
        let Self { keywords, input, found } = self;
        // SAFETY: the caller vouches for `V`, which has `HEAD` bytes.
        let load = |bytes: &[u8], at: usize| unsafe {
            Some(V::load(bytes.get(at..at.wrapping_add(HEAD))?.as_ptr()))
        };
        let length = found.end.wrapping_sub(found.start);
        let inside = load(WINDOW.as_flattened(), HEAD - length.min(HEAD))?;
        let text = match load(input, found.start) {
            Some(text) => text,
            None => load(last_head(input, found.start).as_flattened(), 0)?,
        };
        if keywords.folding == Folding::Unicode {
            // A wide letter may stand in the token, or just after it.
            let end = load(input, found.start + length.saturating_sub(HEAD - 1)).unwrap_or(text);
            if length >= 2 * HEAD || text.or(end).and(text.filled(0x80)).nonzeros() != 0 {
                return None;
            }
        }
        let letter = text.wrapping_sub(text.filled(b'A'));
        let is_capital = letter.min(text.filled(b'Z' - b'A')).equals(letter);
        let head = text.or(is_capital.and(text.filled(keywords.case()))).and(inside);
        // SAFETY: `V` is `HEAD` plain bytes.
        let bytes = unsafe { core::mem::transmute_copy(&head) };
        let [low, high, arm_low, arm_high, own] = keywords.entry(keywords.hash_head(bytes, length));
        let word = load(keywords.text, u16::from_le_bytes([low, high]).into())?;
        let differences =
            (word.and(inside).equals(head).mask() ^ V::ALL) as usize | (length ^ usize::from(own));
        let arm = select_unpredictable(
            differences == 0,
            u16::from_le_bytes([arm_low, arm_high]),
            u16::MAX,
        );
        // Of a longer keyword, only the head has been compared.
        (differences | usize::from(own as usize <= HEAD) != 0).then_some(Arm(arm.min(found.arm.0)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(self) -> Option<Arm> {
        None
    }
}

/// The bytes from `at`, with zeros past the end.
#[cfg_attr(not(debug_assertions), inline(always))]
fn last_head(input: &[u8], at: usize) -> [[u8; HEAD / 2]; 2] {
    [word_at(input, at).to_le_bytes(), word_at(input, at + HEAD / 2).to_le_bytes()]
}

impl<'a> Keywords<'a> {
    pub const HEAD: usize = size_of::<u128>();

    /// The bucket of `word`, and its slot before the displacement. Neither is reduced yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hash(&self, word: &[u8]) -> (usize, usize) {
        if self.by_words {
            let mut head = [0; HEAD];
            head.iter_mut().zip(word).for_each(|(place, byte)| {
                *place = byte | (self.case() * u8::from(byte.is_ascii_uppercase()))
            });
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
    fn hash_head(&self, head: [u8; HEAD], length: usize) -> (usize, usize) {
        let folded = u128::from_le_bytes(head);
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
    fn entry(&self, (bucket, slot): (usize, usize)) -> [u8; 5] {
        let shift = u16_at(self.displacements, bucket & self.displacements.len().wrapping_sub(1));
        let slot = slot.wrapping_add(shift) & self.slots.len().wrapping_sub(1);
        self.slots.get(slot).copied().unwrap_or([0; 5])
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
        let from = outcome.map_or(from, |found| found.start);
        if self.by_words
            && let Ok(found) = outcome
            && found.end < input.len()
            && (self.alphabet.is_none() || self.has_usual_neighbours(input, from, found.end))
            && let Some(arm) = (Lookup { keywords: self, input, found }).run()
        {
            return Ok(Found { arm, ..found });
        }
        self.refine_by_bytes(input, from, Brief::of(outcome)).outcome(from)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_usual_neighbours(&self, input: &[u8], start: usize, end: usize) -> bool {
        let allows = |at: usize, side: usize| {
            let entry = input.get(at).and_then(|&byte| self.neighbours.get(usize::from(byte)));
            entry.is_some_and(|sides| sides[side] != 0)
        };
        allows(start.wrapping_sub(1), 0) && allows(end, 1)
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
        let slot = self.slot(&self.entry(self.hash(input.get(from..end).unwrap_or(&[]))));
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
        let is_match =
            rest.is_empty() && at > from && self.holds(0, input, from) && self.holds(1, input, at);
        let is_open = at >= input.len() && (!rest.is_empty() || self.alphabet.is_some());
        let is_open =
            is_open || best.map_or_else(|Miss(stop)| stop >= input.len(), |best| best.is_open);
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

    /// Whether the assertion on that `side` of a keyword holds at `at`.
    #[inline]
    pub fn holds(&self, side: usize, input: &[u8], at: usize) -> bool {
        let (Some(alphabet), Some(&condition)) = (&self.alphabet, self.conditions.get(side)) else {
            return true;
        };
        let (before, after) = alphabet.contexts_out_of_line(input, at);
        u64::from_le_bytes(condition) & before.before(after) != 0
    }
}
