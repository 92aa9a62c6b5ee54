//! Output on its way to a sink, which takes it in slices of whole characters.

use crate::api::rewrite::Sink;
use crate::api::source::Source;
use crate::cells::u8_at;
use crate::room::put;

/// Large enough that handing it over costs little, and small enough to clear for a short input.
const BYTES: usize = if crate::target::IS_SMALL { 16 } else { 1024 };

pub(super) struct Staging {
    bytes: [u8; BYTES],
    pub(super) used: usize,
}

impl Staging {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new() -> Self {
        Self { bytes: [0; BYTES], used: 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn room<const ROOM: usize>(&mut self, at: usize) -> Option<&mut [u8; ROOM]> {
        self.bytes.get_mut(at..)?.first_chunk_mut()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push<I: Source + ?Sized>(&mut self, byte: u8, sink: &mut impl Sink<I>) {
        if self.used >= BYTES {
            self.flush(sink);
        }
        put(&mut self.bytes, self.used, byte);
        self.used += 1;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn make_room<I: Source + ?Sized>(&mut self, sink: &mut impl Sink<I>) {
        if self.used > BYTES / 2 {
            self.flush(sink);
        }
    }

    /// Keeps a last character that is not yet whole.
    #[inline(never)]
    pub(super) fn flush<I: Source + ?Sized>(&mut self, sink: &mut impl Sink<I>) {
        let whole = I::valid_head(self.bytes.get(..self.used).unwrap_or(&[]));
        let (done, mut kept) = (whole.as_ref().len(), 0);
        sink.write(whole);
        while done + kept < self.used {
            let byte = u8_at(&self.bytes, done + kept);
            put(&mut self.bytes, kept, byte);
            kept += 1;
        }
        self.used = kept;
    }
}
