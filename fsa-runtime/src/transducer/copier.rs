//! The state in which a transducer copies most bytes, a vector at a time.
//!
//! A window of text is stored as soon as it is loaded. Then, for each byte in it that is not copied but has a short text
//! and stays in the state, that text is stored in its place, and the rest of the window is stored again behind it.

use super::staging::Staging;
use crate::cells::tail;
use crate::format::table_format;
use crate::vector::{ByteSet, Kernel, Run, Shuffle};

table_format! {
    pub struct Copier<'a> {
        pub state: usize,
        /// The bytes that it just copies, and the others.
        pub copied: &'a [u8; Run::SIZE],
        pub others: &'a [u8; ByteSet::SIZE],
        /// For each byte, its escape.
        pub numbers: &'a [u8; 0x100],
        /// A text, and in the last byte one more than its length. Zero there leaves the byte to the tables.
        pub escapes: &'a [[u8; Copier::ESCAPE]],
    }
}

impl Copier<'_> {
    pub const ESCAPE: usize = 16;
    /// The escape of a byte that is copied. Its text is one byte, and is not used.
    pub const COPY: u8 = 1;

    /// The offset at which it stops: at a byte for the tables, at the end of the input, or with little room left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn copy(&self, input: &[u8], at: usize, staging: &mut Staging) -> usize {
        if ByteSet::new(self.others).is_ascii() {
            Copying::<true> { copier: self, input, at, staging }.run()
        } else {
            Copying::<false> { copier: self, input, at, staging }.run()
        }
    }

    /// With its length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn escape(&self, byte: u8) -> Option<(&[u8; Copier::ESCAPE], usize)> {
        let escape @ [.., length] =
            self.escapes.get(usize::from(self.numbers[usize::from(byte)]))?;
        Some((escape, usize::from(*length).checked_sub(1).filter(|&own| own < Self::ESCAPE)?))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn copies_all(&self, input: &[u8]) -> bool {
        Run(self.copied).skip_long(input, 0) == input.len()
    }
}

struct Copying<'a, const ASCII: bool> {
    copier: &'a Copier<'a>,
    input: &'a [u8],
    at: usize,
    staging: &'a mut Staging,
}

const WINDOW: usize = 64;
/// For an escape, and a window behind it.
const ROOM: usize = Copier::ESCAPE + WINDOW;

impl<const ASCII: bool> Kernel for Copying<'_, ASCII> {
    type Output = usize;
    const NAME: &'static str = "copier";

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> usize {
        let Self { copier: &copier, input, mut at, staging } = self;
        let (others, mut used) = (*copier.others, staging.used);
        let others = ByteSet::new(&others);
        while let Some(text) = tail(input, at).first_chunk::<{ 2 * WINDOW }>()
            && let Some(room) = staging.room::<ROOM>(used)
        {
            let (mut stops, mut part) = (0, 0);
            while part < WINDOW {
                // SAFETY: the caller vouches for `V`, and a window is a whole number of vectors.
                let bytes = unsafe { V::load(text.as_ptr().add(part)) };
                stops |= if ASCII { others.ascii_members(bytes) } else { others.members(bytes) }
                    .nonzeros()
                    << part;
                part += V::BYTES;
            }
            room[..WINDOW].copy_from_slice(&text[..WINDOW]);
            while stops != 0 {
                let stop = stops.trailing_zeros() as usize;
                // After an empty escape, the window as a whole may lie before the start of the staging.
                let place = used.wrapping_add(stop);
                let (Some((escape, length)), Some(room)) =
                    (copier.escape(text[stop]), staging.room::<ROOM>(place))
                else {
                    staging.used = place;
                    return at + stop;
                };
                room[..Copier::ESCAPE].copy_from_slice(escape);
                room[length..][..WINDOW].copy_from_slice(&text[stop + 1..][..WINDOW]);
                (used, stops) = (used.wrapping_add(length).wrapping_sub(1), stops & (stops - 1));
            }
            (at, used) = (at + WINDOW, used.wrapping_add(WINDOW));
        }
        staging.used = used;
        Copying::<ASCII> { copier: &copier, input, at, staging }.scalar()
    }

    #[inline]
    fn scalar(self) -> usize {
        let Self { copier, input, mut at, staging } = self;
        let mut used = staging.used;
        while let Some(&byte) = input.get(at)
            && let Some(room) = staging.room::<ROOM>(used)
            && let Some((escape, length)) = copier.escape(byte)
        {
            // A copied byte goes over its escape, so that there is no branch to predict.
            let is_copied = copier.numbers[usize::from(byte)] == Copier::COPY;
            room[..Copier::ESCAPE].copy_from_slice(escape);
            room[core::hint::select_unpredictable(is_copied, 0, WINDOW)] = byte;
            (at, used) = (at + 1, used + length);
        }
        staging.used = used;
        at
    }
}
