//! Confirming a match by comparison, when the pattern is a few literals.

use crate::cells::tail;
use crate::scan::{Arm, Found};

const LONGEST: usize = 32;

// In order of priority: a mask for each byte, the masked bytes, the length, and the arm.
crate::format::table_format! { pub struct Literals<'a> { pub records: &'a [[u8; 2 * LONGEST + 2]], } }

impl Literals<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn at(self, input: &[u8], start: usize) -> Option<Found> {
        let rest = tail(input, start);
        let padded;
        let text = match rest.first_chunk::<LONGEST>() {
            Some(text) => text,
            None => {
                padded = pad(rest);
                &padded
            }
        };
        for [pattern @ .., length, arm] in self.records {
            let (masks, bytes) = pattern.split_at(LONGEST);
            let length = *length as usize;
            let words = words(text).zip(words(masks)).zip(words(bytes)).take(length.div_ceil(8));
            if words.fold(0, |wrong, ((text, mask), bytes)| wrong | ((text & mask) ^ bytes)) == 0
                && length <= rest.len()
            {
                return Some(Found { start, end: start + length, arm: Arm((*arm).into()) });
            }
        }
        None
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn words(bytes: &[u8]) -> impl Iterator<Item = u64> {
    bytes.as_chunks().0.iter().map(|word| u64::from_ne_bytes(*word))
}

#[cold]
fn pad(text: &[u8]) -> [u8; LONGEST] {
    core::array::from_fn(|at| text.get(at).copied().unwrap_or(0))
}
