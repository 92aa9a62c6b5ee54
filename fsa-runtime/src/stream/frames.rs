//! Frames, one after another, and the way back to them after bad input.
//!
//! A recogniser runs from the first byte of a frame. When it accepts, the next frame starts. When it fails, it stays
//! dead, and so fails on every byte until one that resynchronises.

use super::record::Editing;
use super::{Count, Record};
use crate::format::table_format;
use crate::scan::Arm;
use crate::sparse::{Code, Stepped, Thread};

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
    type Table<'a>;
    type Record;
    const START: Self;

    /// Leaves the records of the last frame.
    fn restart(&mut self);
    /// Takes the byte at `offset` of the frame. Once it has failed, it fails until it is restarted.
    fn take(&mut self, table: &Self::Table<'_>, byte: u8, offset: usize) -> Taken;
    /// Those of a complete frame.
    fn records(&self) -> &[Self::Record];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// The fields that every byte needs come first, where a small core reaches them in one instruction.
#[repr(C)]
pub struct Frames<R> {
    /// Of the next byte in its frame. Zero only for the first.
    offset: usize,
    /// The cell of the arm that the last byte gave.
    latest: u16,
    waiting: Option<u8>,
    recognizer: R,
}

impl<R: Recognizer> Frames<R> {
    pub const START: Self = Self { offset: 0, latest: 0, waiting: None, recognizer: R::START };

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, framing: &Framing<'_>, table: &R::Table<'_>, byte: u8) {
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
    fn take(&mut self, framing: &Framing<'_>, table: &R::Table<'_>, byte: u8) {
        self.latest = 0;
        loop {
            let offset = self.offset;
            self.offset = offset.wrapping_add(1).max(1);
            match self.recognizer.take(table, byte, offset) {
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
    pub fn finish(&mut self, framing: &Framing<'_>, table: &R::Table<'_>) -> Option<Arm> {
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

table_format! {
    pub struct SparseFrames<'a> {
        pub code: &'a [u8],
        pub has_optional_groups: bool,
    }
}

/// A sparse DFA. It has several records only while it cannot yet tell which bytes belong to which group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
pub struct FrameDfa<C, const BYTES: usize, const GROUPS: usize, const RECORDS: usize> {
    thread: Thread,
    records: [Record<C, BYTES, GROUPS>; RECORDS],
}

impl<C: Count, const BYTES: usize, const GROUPS: usize, const RECORDS: usize> Recognizer
    for FrameDfa<C, BYTES, GROUPS, RECORDS>
{
    type Table<'a> = SparseFrames<'a>;
    type Record = Record<C, BYTES, GROUPS>;
    const START: Self = Self { thread: Thread::START, records: [Record::BLANK; RECORDS] };

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn restart(&mut self) {
        self.thread = Thread::START;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, table: &SparseFrames<'_>, byte: u8, mut offset: usize) -> Taken {
        loop {
            let has_optional_groups = table.has_optional_groups;
            let records = &mut Editing { records: &mut self.records, offset, has_optional_groups };
            match self.thread.step(table.code, byte.into(), records) {
                Stepped::Took => self.records.iter_mut().for_each(|record| record.keep(byte)),
                Stepped::Accepted => return Taken::Complete(self.thread.arm()),
                Stepped::Failed => {
                    self.thread = Thread::DEAD;
                    return Taken::Failed;
                }
            }
            if self.thread.op(table.code) != Code::FINAL {
                return Taken::Pending;
            }
            offset = offset.wrapping_add(1);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn records(&self) -> &[Self::Record] {
        &self.records
    }
}
