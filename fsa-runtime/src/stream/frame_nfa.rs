//! Frames by the PikeVM, where a DFA would be too large. Each thread has records of its own.

use super::{Count, Recognizer, Record, Runs, Taken};
use crate::alphabet::{Context, Symbol};
use crate::cells::{u8_at, u16_at};
use crate::format::table_format;
use crate::nfa::{Label, PikeVm};

table_format! {
    pub struct NfaFrames<'a> {
        /// A move leaves out the tags that every path on from it sets again.
        pub nfa: PikeVm<'a>,
        /// For each state, a bit for each context behind it with which it can still match.
        pub live: &'a [u8],
        /// The most groups that an arm has.
        pub groups: usize,
        /// For each arm, that many times: the record of a group. All but the first are for a group in a repeat.
        pub homes: &'a [[u8; 2]],
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct FrameNfa<
    C,
    const BYTES: usize,
    const GROUPS: usize,
    const RECORDS: usize,
    const THREADS: usize,
> {
    /// In order of priority, as a state and its records. The first has those of a complete frame.
    threads: [(u16, [Record<C, BYTES, GROUPS>; RECORDS]); THREADS],
    alive: u16,
    /// The context that the last byte made.
    behind: u8,
}

impl NfaFrames<'_> {
    fn edit<C: Count, const BYTES: usize, const GROUPS: usize>(
        &self,
        records: &mut [Record<C, BYTES, GROUPS>],
        label: Label,
        offset: usize,
    ) {
        for tag in (0..2 * self.groups).filter(|&tag| self.nfa.sets(label, tag)) {
            let home =
                u16_at(self.homes, usize::from(self.nfa.arm(label).0) * self.groups + tag / 2);
            if let Some(record) = records.get_mut(home) {
                if home > 0 && tag % 2 == 0 {
                    record.clear(true);
                }
                record.mark(tag, offset);
            }
        }
    }
}

impl<C: Count, const BYTES: usize, const GROUPS: usize, const RECORDS: usize, const THREADS: usize>
    Recognizer for FrameNfa<C, BYTES, GROUPS, RECORDS, THREADS>
{
    type Record = Record<C, BYTES, GROUPS>;
    const START: Self = Self {
        threads: [(0, [Record::BLANK; RECORDS]); THREADS],
        alive: 1,
        behind: Context::EDGE.0,
    };

    #[inline]
    fn restart(&mut self) {
        (self.alive, self.behind) = (1, Context::EDGE.0);
    }

    #[inline]
    fn records(&self) -> &[Self::Record] {
        self.threads.first().map_or(&[], |thread| &thread.1)
    }
}

impl<C: Count, const BYTES: usize, const GROUPS: usize, const RECORDS: usize, const THREADS: usize>
    Runs<FrameNfa<C, BYTES, GROUPS, RECORDS, THREADS>> for NfaFrames<'_>
{
    #[inline(never)]
    fn take(
        &self,
        frames: &mut FrameNfa<C, BYTES, GROUPS, RECORDS, THREADS>,
        byte: u8,
        offset: usize,
    ) -> Taken {
        let (nfa, mut old, mut is_held) = (&self.nfa, frames.threads, [false; THREADS]);
        if offset == 0
            && let Some((state, records)) = old.first_mut()
        {
            *state = 0;
            records.iter_mut().for_each(|record| record.clear(true));
        }
        let symbol = Some(Symbol { class: nfa.alphabet.byte_class(byte), width: 1 });
        let own = nfa.alphabet.context(symbol);
        let contexts = Context(core::mem::replace(&mut frames.behind, own.0)).before(own);
        for (state, records) in old.iter().take(core::mem::take(&mut frames.alive).into()) {
            let mut moves = nfa.moves((*state).into(), contexts);
            while let Some((target, label)) = moves.next() {
                if nfa.consumes(label, symbol)
                    && u8_at(self.live, target).wrapping_shr(own.0.into()) & 1 != 0
                    && let Some(is_held @ false) = is_held.get_mut(target)
                    && let Some(thread) = frames.threads.get_mut(usize::from(frames.alive))
                {
                    (*thread, *is_held, frames.alive) =
                        ((target as u16, *records), true, frames.alive + 1);
                    self.edit(&mut thread.1, label, offset);
                    thread.1.iter_mut().for_each(|record| record.keep(byte));
                }
            }
        }
        for index in 0..THREADS.min(frames.alive.into()) {
            let mut moves = nfa.moves(frames.threads[index].0.into(), own.before(Context::EDGE));
            while let Some((target, label)) = moves.next() {
                if target == PikeVm::ACCEPT {
                    frames.threads[0] = frames.threads[index];
                    self.edit(&mut frames.threads[0].1, label, offset.wrapping_add(1));
                    return Taken::Complete(nfa.arm(label));
                }
            }
        }
        if frames.alive == 0 { Taken::Failed } else { Taken::Pending }
    }
}
