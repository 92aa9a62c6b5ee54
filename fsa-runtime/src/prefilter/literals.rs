//! Finding which of many literals a text holds, in one scan.
//!
//! The scan looks for one word of each literal, its *window*, which the planner takes from where the literal is
//! least like the others. At a hit all of the literal is compared.

use super::{Candidates, Directory, Finder, MaskedWord};
use crate::format::table_format;
use crate::scan::Arm;
use crate::vector::word_at;

table_format! {
    pub struct Literals<'a> {
        /// For the windows.
        pub finder: Finder<'a>,
        pub directory: Directory<'a>,
        /// In the order of the directory.
        pub records: &'a [[u8; Literal::SIZE]],
        pub words: &'a [[u8; MaskedWord::SIZE]],
    }
}

#[derive(Clone, Copy)]
pub struct Literal {
    pub owner: Arm,
    /// Its bytes before the window, and in all.
    pub before: u8,
    pub length: u8,
    pub first_word: u32,
}

impl Literal {
    pub const SIZE: usize = 8;

    pub fn to_bytes(self) -> [u8; Self::SIZE] {
        let ([a, b], [c, d, e, f]) = (self.owner.0.to_le_bytes(), self.first_word.to_le_bytes());
        [a, b, self.before, self.length, c, d, e, f]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_bytes([a, b, before, length, word @ ..]: [u8; Self::SIZE]) -> Self {
        let (owner, first_word) = (Arm(u16::from_le_bytes([a, b])), u32::from_le_bytes(word));
        Self { owner, before, length, first_word }
    }
}

impl Literals<'_> {
    /// Calls `note` with the owner of each occurrence, and the offset of its window.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn each(&self, input: &[u8], mut note: impl FnMut(Arm, usize)) {
        let mut visit = |at: usize, bucket: usize| {
            for place in self.directory.strings(bucket, word_at(input, at)) {
                self.owner(place, input, at).inspect(|&owner| note(owner, at));
            }
        };
        if let Finder::Many(many) = &self.finder {
            let mut progress = many.scan.start(input, 0);
            while let Some(passed) = many.scan.next(input, &mut progress) {
                passed.for_each(|(at, bucket)| visit(at, bucket));
            }
        } else {
            let (mut known, mut from) = (Candidates::NONE, 0);
            while let Some(hit) = self.finder.find(input, from, &mut known) {
                (0..self.directory.masks.len()).for_each(|bucket| visit(hit.start, bucket));
                from = hit.start + 1;
            }
        }
    }

    /// If the literal at this place of the directory has its window at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn owner(&self, place: usize, input: &[u8], at: usize) -> Option<Arm> {
        let literal = Literal::from_bytes(*self.records.get(place)?);
        let (start, length) = (at.checked_sub(literal.before.into())?, literal.length.into());
        input.get(start..)?.get(..length)?;
        let (mut words, mut done) = (self.words.get(literal.first_word as usize..)?, 0);
        while done < length {
            let (word, rest) = words.split_first()?;
            if MaskedWord::from_bytes(word).faults(word_at(input, start + done)) != 0 {
                return None;
            }
            (words, done) = (rest, done + MaskedWord::BYTES);
        }
        Some(literal.owner)
    }
}
