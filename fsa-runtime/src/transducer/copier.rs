//! The state in which a transducer copies most bytes, a vector at a time.
//!
//! Each vector is stored as soon as it is loaded, and the output moves on only as far as the first byte that is not copied.
//! If that byte has a short text and stays in the state, the text is one more store. So no copy has a length to predict.

use super::staging::Staging;
use crate::format::table_format;
use crate::prefilter::find_member;
use crate::vector::{ByteSet, Kernel, Shuffle};

table_format! {
    pub struct Copier<'a> {
        pub state: usize,
        /// The bytes that it does not just copy.
        pub others: &'a [u8; ByteSet::SIZE],
        /// For each of those, its escape.
        pub numbers: &'a [u8; 0x100],
        /// A text, and in the last byte one more than its length. Zero there leaves the byte to the tables.
        pub escapes: &'a [[u8; Copier::ESCAPE]],
    }
}

impl Copier<'_> {
    pub const ESCAPE: usize = 16;

    /// The offset at which it stops: at a byte for the tables, near the end of the input, or with little room left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn copy(&self, input: &[u8], at: usize, staging: &mut Staging) -> usize {
        if ByteSet::new(self.others).is_ascii() {
            Copying::<true> { copier: self, input, at, staging }.run()
        } else {
            Copying::<false> { copier: self, input, at, staging }.run()
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn copies_all(&self, input: &[u8]) -> bool {
        find_member(self.others, input, 0).is_none()
    }
}

struct Copying<'a, const ASCII: bool> {
    copier: &'a Copier<'a>,
    input: &'a [u8],
    at: usize,
    staging: &'a mut Staging,
}

impl<const ASCII: bool> Kernel for Copying<'_, ASCII> {
    type Output = usize;
    const NAME: &'static str = "copier";

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> usize {
        let Self { copier: &Copier { others, numbers, escapes, .. }, input, mut at, staging } =
            self;
        let (others, mut used) = (*others, staging.used);
        let others = ByteSet::new(&others);
        while let Some(text) = input.get(at..).and_then(|rest| rest.get(..V::BYTES))
            && let Some(room) = staging
                .bytes
                .get_mut(used..)
                .and_then(<[u8]>::first_chunk_mut::<{ 64 + Copier::ESCAPE }>)
            && let Some(head) = room.first_chunk_mut()
        {
            // SAFETY: the caller vouches for `V`, and `text` is one vector.
            let bytes = unsafe { V::load(text.as_ptr()) };
            bytes.store(head);
            let stops =
                if ASCII { others.ascii_members(bytes) } else { others.members(bytes) }.nonzeros();
            if stops == 0 {
                (at, used) = (at + V::BYTES, used + V::BYTES);
                continue;
            }
            let copied = stops.trailing_zeros() as usize % V::BYTES;
            (at, used) = (at + copied, used + copied);
            let escape = text
                .get(copied)
                .and_then(|&byte| escapes.get(usize::from(numbers[usize::from(byte)])));
            let (Some(&escape @ [.., length @ 1..=u8::MAX]), Some(place)) =
                (escape, room.get_mut(copied..).and_then(<[u8]>::first_chunk_mut))
            else {
                break;
            };
            *place = escape;
            (at, used) = (at + 1, used + usize::from(length - 1));
        }
        staging.used = used;
        at
    }

    #[inline]
    fn scalar(self) -> usize {
        self.at
    }
}
