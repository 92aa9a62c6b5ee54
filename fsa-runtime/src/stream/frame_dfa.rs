//! Frames by a sparse DFA, which is a string of instructions or generated code.

use super::record::Editing;
use super::{Count, Recognizer, Record, Runs, Taken};
use crate::cells::u8_at;
use crate::format::table_format;
use crate::sparse::{Code, Editor, Stepped, Thread};

table_format! {
    pub struct SparseFrames<'a> {
        pub code: &'a [u8],
        pub has_optional_groups: bool,
    }
}

table_format! {
    /// The table beside generated code.
    pub struct Listed<'a> {
        /// For each place, the ASCII byte that leads to the next; or from `0x80` on, an entry into the code.
        pub text: &'a [u8],
        /// The places with this byte, or a greater, end a frame.
        pub first_final: usize,
    }
}

/// The generated code.
pub trait Statements: Copy {
    fn has_optional_groups(self) -> bool;
    /// Gives the place at which the thread is to rest. An entry that ends a frame has none.
    fn run(self, entry: u8, thread: &mut Thread, byte: u8, records: &mut impl Editor) -> usize;
}

impl Listed<'_> {
    pub const NOWHERE: usize = Thread::DEAD.address as usize;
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
    type Record = Record<C, BYTES, GROUPS>;
    const START: Self = Self { thread: Thread::START, records: [Record::BLANK; RECORDS] };

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn restart(&mut self) {
        // A copy of the whole would link `memcpy` on a small core.
        let Thread { address, arm, count } = &mut self.thread;
        (*address, *arm, *count) = (Thread::START.address, 0, 0);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn records(&self) -> &[Self::Record] {
        &self.records
    }
}

impl<C: Count, const BYTES: usize, const GROUPS: usize, const RECORDS: usize>
    FrameDfa<C, BYTES, GROUPS, RECORDS>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn keep(&mut self, byte: u8) {
        self.records.iter_mut().for_each(|record| record.keep(byte));
    }

    /// Inside a loop, the optimiser would make every test of the byte beforehand, and run out of registers.
    #[inline(never)]
    fn enter(&mut self, entry: u8, byte: u8, offset: usize, code: impl Statements) -> usize {
        let (records, has_optional_groups) = (&mut self.records, code.has_optional_groups());
        let records = &mut Editing { records, offset, has_optional_groups };
        code.run(entry, &mut self.thread, byte, records)
    }
}

impl<C: Count, const BYTES: usize, const GROUPS: usize, const RECORDS: usize>
    Runs<FrameDfa<C, BYTES, GROUPS, RECORDS>> for SparseFrames<'_>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(
        &self,
        dfa: &mut FrameDfa<C, BYTES, GROUPS, RECORDS>,
        byte: u8,
        mut offset: usize,
    ) -> Taken {
        loop {
            let has_optional_groups = self.has_optional_groups;
            let records = &mut Editing { records: &mut dfa.records, offset, has_optional_groups };
            match dfa.thread.step(self.code, byte.into(), records) {
                Stepped::Took => dfa.keep(byte),
                Stepped::Accepted => return Taken::Complete(dfa.thread.arm()),
                Stepped::Failed => {
                    dfa.thread.address = Thread::DEAD.address;
                    return Taken::Failed;
                }
            }
            if dfa.thread.op(self.code) != Code::FINAL {
                return Taken::Pending;
            }
            offset = offset.wrapping_add(1);
        }
    }
}

impl<S: Statements, C: Count, const BYTES: usize, const GROUPS: usize, const RECORDS: usize>
    Runs<FrameDfa<C, BYTES, GROUPS, RECORDS>> for (&Listed<'_>, S)
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(
        &self,
        dfa: &mut FrameDfa<C, BYTES, GROUPS, RECORDS>,
        byte: u8,
        offset: usize,
    ) -> Taken {
        let (&(Listed { text, first_final }, code), place) =
            (self, usize::from(dfa.thread.address));
        if place == Listed::NOWHERE {
            return Taken::Failed;
        }
        let next = match u8_at(text, place) {
            entry @ Code::CASES.. => dfa.enter(entry, byte, offset, code),
            expected if byte == expected => place + 1,
            _ => Listed::NOWHERE,
        };
        dfa.thread.address = next as u16;
        if next == Listed::NOWHERE {
            return Taken::Failed;
        }
        dfa.keep(byte);
        match u8_at(text, next) {
            entry if usize::from(entry) >= *first_final => {
                dfa.enter(entry, byte, offset.wrapping_add(1), code);
                Taken::Complete(dfa.thread.arm())
            }
            _ => Taken::Pending,
        }
    }
}
