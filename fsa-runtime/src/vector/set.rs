//! Any set of bytes, laid out for nibble shuffles (Muła, "SIMDized check which bytes are in a set").
//!
//! A byte's low nibble picks an entry, and its high nibble picks a bit of it. Both are one shuffle.

use super::Shuffle;

/// Byte `b` is bit `b >> 4 & 7` of entry `b & 15`, in the second half if `b` is above ASCII.
#[derive(Clone, Copy)]
pub struct ByteSet<'a>(pub(crate) &'a [[u8; 16]; 2]);

impl<'a> ByteSet<'a> {
    pub const SIZE: usize = 32;

    pub fn to_bytes(members: impl Iterator<Item = u8>) -> [u8; ByteSet::SIZE] {
        let mut table = [0; ByteSet::SIZE];
        members.for_each(|byte| {
            table[usize::from(byte >> 7 << 4 | byte & 15)] |= 1 << (byte >> 4 & 7)
        });
        table
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn new(bytes: &'a [u8]) -> Self {
        match bytes.as_chunks().0.first_chunk() {
            Some(halves) => Self(halves),
            None => Self(&[[0; 16]; 2]),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn contains(self, byte: u8) -> bool {
        self.0[byte as usize >> 7][byte as usize & 15] >> (byte >> 4 & 7) & 1 != 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_ascii(self) -> bool {
        self.0[1] == [0; 16]
    }

    /// Not zero in each ASCII byte that is a member.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn ascii_members<V: Shuffle>(self, bytes: V) -> V {
        // SAFETY: `bytes` exists.
        unsafe { V::table(&self.0[0]) }.lookup(bytes.low_nibbles()).and(bytes.ascii_bits())
    }

    /// Whether the first half decides: all bytes above ASCII are members, or none is and every entry lacks a bit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_decided_by_ascii(self) -> bool {
        self.0[1] == [0xFF; 16] || self.is_ascii() && self.0[0].into_iter().fold(0, u8::max) < 0xFF
    }

    /// Not zero in each byte that is no member, if [`Self::is_decided_by_ascii`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn outsiders<V: Shuffle>(self, bytes: V) -> V {
        // A byte above ASCII picks every bit of its entry, or none.
        let bits = if self.is_ascii() {
            &[1, 2, 4, 8, 16, 32, 64, 128, !0, !0, !0, !0, !0, !0, !0, !0]
        } else {
            &[1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0]
        };
        // SAFETY: `bytes` exists.
        let (entries, bits) = unsafe { (V::table(&self.0[0]), V::table(bits)) };
        let lacking = bytes.filled(0xFF).wrapping_sub(entries);
        lacking.lookup(bytes.low_nibbles()).and(bits.lookup(bytes.high_nibbles()))
    }

    /// Not zero in each byte that is a member.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn members<V: Shuffle>(self, bytes: V) -> V {
        const UPPER_BITS: [u8; 16] = [0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 8, 16, 32, 64, 128];
        let (low, high) = (bytes.low_nibbles(), bytes.high_nibbles());
        // SAFETY: `bytes` exists.
        unsafe {
            self.ascii_members(bytes)
                .or(V::table(&self.0[1]).lookup(low).and(V::table(&UPPER_BITS).lookup(high)))
        }
    }
}
