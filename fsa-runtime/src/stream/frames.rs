//! Frames, one after another, and the way back to them after bad input.
//!
//! A recogniser runs from the first byte of a frame. When it accepts, the next frame starts. When it fails, it stays
//! dead, and so fails on every byte until one that resynchronises.

use crate::format::table_format;
use crate::scan::Arm;

table_format! {
    pub struct Framing<'a> {
        /// The bytes that resynchronise, as ranges of a first byte and an extent.
        pub resync: &'a [[u8; 2]],
        /// Whether such a byte begins the next frame, and does not end the abandoned one.
        pub starts_frame: bool,
        /// The cell of the arm that an abandoned frame gives.
        pub skipped: usize,
        /// Whether a byte that gives that arm can also be a frame by itself. It then waits for the next call.
        pub can_lag: bool,
    }
}

pub enum Taken {
    Pending,
    Complete(Arm),
    Failed,
}

/// Tells where a frame ends, and keeps its groups.
pub trait Recognizer: Copy {
    type Record;
    const START: Self;

    /// Leaves the records of the last frame.
    fn restart(&mut self);
    /// Those of a complete frame.
    fn records(&self) -> &[Self::Record];
}

/// The table or the code that runs the recogniser `R`.
pub trait Runs<R> {
    /// Takes the byte at `offset` of the frame. Once it has failed, it fails until it is restarted.
    fn take(&self, recognizer: &mut R, byte: u8, offset: usize) -> Taken;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// The fields that every byte needs come first, where a small core reaches them in one instruction.
#[repr(C)]
pub struct Frames<R> {
    /// Of the next byte in its frame. Where a byte starts a frame, zero only for the first.
    offset: usize,
    /// The cell of the arm that the last byte gave.
    latest: u16,
    waiting: Option<u8>,
    recognizer: R,
}

impl<R: Recognizer> Frames<R> {
    pub const START: Self = Self { offset: 0, latest: 0, waiting: None, recognizer: R::START };

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, framing: &Framing<'_>, table: &impl Runs<R>, byte: u8) {
        if framing.can_lag
            && let Some(earlier) = self.waiting.take()
        {
            self.take(framing, table, earlier);
            if self.latest != 0 {
                self.waiting = Some(byte);
                return;
            }
        }
        self.take(framing, table, byte);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, framing: &Framing<'_>, table: &impl Runs<R>, byte: u8) {
        self.latest = 0;
        loop {
            let offset = self.offset;
            self.offset = offset.wrapping_add(1).max(framing.starts_frame.into());
            match table.take(&mut self.recognizer, byte, offset) {
                Taken::Pending => return,
                Taken::Complete(arm) => return self.end_frame(arm.0 + 1),
                Taken::Failed => {
                    let is_in = |&[first, extent]: &[u8; 2]| byte.wrapping_sub(first) <= extent;
                    if !framing.resync.iter().any(is_in) || (framing.starts_frame && offset == 0) {
                        return;
                    }
                    self.end_frame(framing.skipped as u16);
                    if framing.can_lag {
                        self.waiting = Some(byte);
                    }
                    if !framing.starts_frame || framing.can_lag {
                        return;
                    }
                }
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_frame(&mut self, cell: u16) {
        self.recognizer.restart();
        (self.offset, self.latest) = (0, cell);
    }

    /// The arm that the last byte gave.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn latest(&self) -> Option<Arm> {
        Arm::from_cell(self.latest.into())
    }

    /// Starts afresh, and gives the frame of a byte that was still waiting.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(&mut self, framing: &Framing<'_>, table: &impl Runs<R>) -> Option<Arm> {
        self.latest = 0;
        if framing.can_lag
            && let Some(byte) = self.waiting.take()
        {
            self.take(framing, table, byte);
        }
        let last = self.latest();
        self.end_frame(0);
        last
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn record(&self, index: usize) -> &R::Record {
        let Some(record) = self.recognizer.records().get(index) else {
            crate::api::binding::diverge()
        };
        record
    }
}
