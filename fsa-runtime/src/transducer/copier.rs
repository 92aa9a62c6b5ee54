//! The state in which a transducer copies most bytes, a vector at a time.
//!
//! A window of text is stored as soon as it is loaded, and the output moves on only as far as the first byte that is not
//! copied. If that byte has a short text and stays in the state, the text is one more store. A window with no such byte
//! takes its last for one, so nothing here has a branch to predict. Those bytes are marked for a batch of windows
//! beforehand, so that the next window's place does not wait for a vector.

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
/// For a window, and a vector or an escape that starts in it.
const ROOM: usize = 2 * WINDOW;
/// Windows. A batch doubles up to this while the tables are not needed.
const LONGEST_BATCH: usize = 16;
/// The marks that one word holds from any offset.
const STRIDE: usize = u64::BITS as usize - 7;

impl<const ASCII: bool> Copying<'_, ASCII> {
    /// Writes the escape of `byte`, which has been copied to `room[place]`. Gives its length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn escape(copier: &Copier<'_>, byte: u8, room: &mut [u8; ROOM], place: usize) -> Option<usize> {
        let number = copier.numbers[usize::from(byte)];
        let escape @ [.., length] = *copier.escapes.get(usize::from(number))?;
        let place = core::hint::select_unpredictable(number == Copier::COPY, WINDOW, place);
        *room.get_mut(place..)?.first_chunk_mut()? = escape;
        usize::from(length).checked_sub(1)
    }
}

impl<const ASCII: bool> Kernel for Copying<'_, ASCII> {
    type Output = usize;
    const NAME: &'static str = "copier";

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> usize {
        let Self { copier: &copier, input, mut at, staging } = self;
        let (others, mut used) = (*copier.others, staging.used);
        let others = ByteSet::new(&others);
        let mut marks = [[0; WINDOW / 8]; LONGEST_BATCH + 1];
        while used + ROOM <= staging.bytes.len() && at + WINDOW <= input.len() {
            let rest = tail(input, at);
            let most = staging.batch.min(LONGEST_BATCH).min((staging.bytes.len() - used) / WINDOW);
            let (windows, start) = (rest.as_chunks::<WINDOW>().0.iter().take(most), at);
            let marked = windows.len() * WINDOW;
            for (window, word) in windows.zip(&mut marks) {
                let (mut stops, mut part) = (0, 0);
                while part < WINDOW {
                    // SAFETY: the caller vouches for `V`, and a window is a whole number of vectors.
                    let bytes = unsafe { V::load(window.as_ptr().add(part)) };
                    stops |=
                        if ASCII { others.ascii_members(bytes) } else { others.members(bytes) }
                            .nonzeros()
                            << part;
                    part += V::BYTES;
                }
                *word = stops.to_le_bytes();
            }
            while at - start + STRIDE <= marked
                && let Some(word) = tail(marks.as_flattened(), (at - start) / 8).first_chunk()
                && let Some(text) =
                    input.get(at..at + WINDOW).and_then(<[u8]>::first_chunk::<WINDOW>)
                && let Some(room) = staging
                    .bytes
                    .get_mut(used..used + ROOM)
                    .and_then(<[u8]>::first_chunk_mut::<ROOM>)
            {
                room[..WINDOW].copy_from_slice(text);
                let stops = u64::from_le_bytes(*word) >> ((at - start) % 8) | 1 << (STRIDE - 1);
                let copied = stops.trailing_zeros() as usize;
                let Some(length) = Self::escape(&copier, text[copied], room, copied) else {
                    (staging.used, staging.batch) = (used + copied, 1);
                    return at + copied;
                };
                (at, used) = (at + copied + 1, used + copied + length);
            }
            staging.batch = LONGEST_BATCH.min(2 * staging.batch);
        }
        staging.used = used;
        Copying::<ASCII> { copier: &copier, input, at, staging }.scalar()
    }

    #[inline]
    fn scalar(self) -> usize {
        let Self { copier, input, mut at, staging } = self;
        let mut used = staging.used;
        while let Some(&byte) = input.get(at)
            && let Some(room) =
                staging.bytes.get_mut(used..).and_then(<[u8]>::first_chunk_mut::<ROOM>)
        {
            room[0] = byte;
            let Some(length) = Self::escape(copier, byte, room, 0) else { break };
            (at, used) = (at + 1, used + length);
        }
        staging.used = used;
        at
    }
}
