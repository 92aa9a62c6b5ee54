//! Checking UTF-8 a vector at a time, after Keiser and Lemire, "Validating UTF-8 in less than one instruction per byte".
//!
//! Every fault shows in a byte and the three before it. A byte must be a continuation just where a lead before it calls
//! for one. The few pairs that are forbidden besides are told by three of their nibbles, each of which looks up a bit for
//! every pair that it fits. `core` checks the two ends, and takes a branch for each character outside ASCII.

use super::{Kernel, Shuffle};
use crate::alphabet::boundary_before;
use crate::cells::tail;
use crate::target::IS_SMALL;
use core::ops::RangeInclusive;

/// The bytes before one that can call for it.
const BEHIND: usize = 3;

/// Leads, and the bytes that may not follow them.
const FORBIDDEN: [[RangeInclusive<u8>; 2]; 6] = [
    // Longer than they need be.
    [0xC0..=0xC1, 0x00..=0xFF],
    [0xE0..=0xE0, 0x80..=0x9F],
    [0xF0..=0xF0, 0x80..=0x8F],
    // Surrogates.
    [0xED..=0xED, 0xA0..=0xBF],
    // Past the last character.
    [0xF4..=0xF4, 0x90..=0xBF],
    [0xF5..=0xFF, 0x00..=0xFF],
];

/// For each value of the nibble at `shift` in one `place` of a pair, a bit for each forbidden pair that it fits.
const fn by_nibble(place: usize, shift: u32) -> [u8; 16] {
    let (mut table, mut pair) = ([0; 16], 0);
    while pair < FORBIDDEN.len() {
        let bytes = &FORBIDDEN[pair][place];
        let mut byte = *bytes.start() as usize;
        while byte <= *bytes.end() as usize {
            table[byte >> shift & 0xF] |= 1 << pair;
            byte += 1;
        }
        pair += 1;
    }
    table
}

const TABLES: [[u8; 16]; 3] = [by_nibble(0, 4), by_nibble(0, 0), by_nibble(1, 4)];

#[inline]
pub fn as_utf8(bytes: &[u8]) -> Option<&str> {
    if IS_SMALL {
        return str::from_utf8(bytes).ok();
    }
    // With no early exit, the compiler makes vectors of this.
    let is_ascii = bytes.iter().fold(0, |all, byte| all | byte).is_ascii();
    // SAFETY: one of the two has checked them.
    (is_ascii || IsUtf8(bytes).run()).then(|| unsafe { str::from_utf8_unchecked(bytes) })
}

struct IsUtf8<'a>(&'a [u8]);

impl Kernel for IsUtf8<'_> {
    const NAME: &'static str = "UTF-8";
    type Output = bool;

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> bool {
        let bytes = self.0;
        let Some(last) = bytes.len().checked_sub(BEHIND + V::BYTES) else { return self.scalar() };
        // SAFETY: the caller vouches for `V`.
        let ([lead_high, lead_low, next_high], zero) = unsafe {
            ([V::table(&TABLES[0]), V::table(&TABLES[1]), V::table(&TABLES[2])], V::splat(0))
        };
        let (mut faults, mut at) = (zero, 0);
        while at < last + V::BYTES {
            // SAFETY: likewise, and a whole vector lies at each offset up to `last + BEHIND`.
            let [third, second, lead, own] = unsafe {
                let first = bytes.as_ptr().add(at.min(last));
                [
                    V::load(first),
                    V::load(first.add(1)),
                    V::load(first.add(2)),
                    V::load(first.add(3)),
                ]
            };
            let called_for = lead
                .saturating_sub(zero.filled(0xBF))
                .or(second.saturating_sub(zero.filled(0xDF)))
                .or(third.saturating_sub(zero.filled(0xEF)));
            let continues = own.and(zero.filled(0xC0)).equals(zero.filled(0x80));
            let forbidden = lead_high
                .lookup(lead.high_nibbles())
                .and(lead_low.lookup(lead.low_nibbles()))
                .and(next_high.lookup(own.high_nibbles()));
            faults = faults.or(forbidden).or(called_for.equals(zero).equals(continues));
            at += V::BYTES;
        }
        let head = bytes.get(..boundary_before(bytes, 2 * BEHIND)).unwrap_or(&[]);
        faults.nonzeros() == 0
            && head.len() >= BEHIND
            && IsUtf8(head).scalar()
            && IsUtf8(tail(bytes, boundary_before(bytes, bytes.len() - 1))).scalar()
    }

    #[inline]
    fn scalar(self) -> bool {
        str::from_utf8(self.0).is_ok()
    }
}
