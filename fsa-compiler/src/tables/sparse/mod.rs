//! A DFA as the runtime's `sparse` string.
//!
//! `graph` moves the arm into a register and minimises again, so that arms share their ends. `writer` then turns each
//! state into instructions, and `runs` finds the chains of states that a counter can stand for. `listing` turns a
//! stream's instructions into code.

mod graph;
mod listing;
mod runs;
mod steps;
mod writer;

pub use listing::{BlockId, Exit, Listing, Ranges, Statement};
pub(crate) use steps::Pace;

use super::Tables;
use crate::alphabet::Alphabet;
use crate::dfa::{Edit, Machine, Meeting, most_overlapping};
use crate::support::{Arrange, Interner, vec_of};
use crate::syntax::{ByteSet, Unit};
use fsa_runtime::__private::{self as runtime, Code, Thread};
use std::collections::BTreeSet;

/// What runs the string.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reader {
    /// The loop over a slice, whose tags begin unset.
    Slice,
    /// A stream in which the state that would accept a whole input ends a frame.
    Frames,
    /// A stream that runs it from every start.
    Starts,
}

pub(crate) struct SparseDfa {
    pub(crate) code: Vec<u8>,
    /// The records that it marks or copies.
    pub(crate) records: usize,
    pub(crate) copies: bool,
    /// That a stream keeps for a run.
    pub(crate) greatest_count: usize,
    /// Whether a stream's first state only picks the start, by the byte before it.
    pub(crate) looks_behind: bool,
}

impl SparseDfa {
    /// `None` if an address, an arm, a tag, a record or a class is too large for its field. Over a slice, the machine
    /// must have one start. Unless some group `is_optional`, a match sets every tag.
    pub(crate) fn new(
        machine: &Machine<Edit>,
        alphabet: &Alphabet,
        reader: Reader,
        is_optional: bool,
    ) -> Option<Self> {
        let mut members = alphabet.byte_members();
        for class in alphabet.wide_classes() {
            members[class.0] =
                members[class.0].union(ByteSet::of([u8::try_from(0x80 + class.0).ok()?]));
        }
        if alphabet.place_stride > 0 {
            return None;
        }
        let graph = graph::Graph::new(machine, alphabet, reader, is_optional);
        writer::write(&graph, &members, reader)
    }

    /// The runtime's `Sparse`.
    pub(crate) fn over_slice(
        &self,
        alphabet: &Alphabet,
        classes: &Tables,
        searches: bool,
        tags: usize,
    ) -> Tables {
        // ASCII stands for itself.
        let characters = runtime::Alphabet { window: &[], contexts: &[], ..classes.view() };
        Tables::of(&runtime::Sparse {
            code: runtime::Checked::new(&self.code),
            alphabet: (alphabet.unit == Unit::Character).then_some(characters),
            searches,
            copied_tags: if self.copies || self.records > 1 { tags } else { 0 },
        })
    }

    /// The instructions that a stream's step can take from each address at which it rests: the start, and then the others
    /// from the slowest.
    pub(crate) fn steps(&self, alphabet: &Alphabet, pace: Pace) -> Vec<usize> {
        let mut addresses = Interner::new();
        self.places(alphabet)
            .0
            .iter()
            .for_each(|thread| _ = addresses.intern(usize::from(thread.place().0)));
        let mut steps = steps::from_each(&self.code, addresses.values(), pace);
        steps[1..].arrange_by(|one, other| other.cmp(one));
        steps
    }

    /// The most places that the starts of a stream can be in at once.
    pub(crate) fn slots(&self, alphabet: &Alphabet) -> Option<usize> {
        let rows = self.places(alphabet).1;
        let starts: BTreeSet<usize> = if self.looks_behind {
            rows[0].iter().flatten().copied().chain([1]).collect()
        } else {
            [0].into()
        };
        most_overlapping(&rows, &vec_of(starts), Meeting::Merge)
    }

    /// Where a stream can rest, and the place that each class leads to from there.
    fn places(&self, alphabet: &Alphabet) -> (Vec<Thread>, Vec<Vec<Option<usize>>>) {
        let bytes =
            vec_of(alphabet.byte_members().iter().filter_map(|members| members.iter().next()));
        let (mut places, mut rows) = (Interner::starting_with(Thread::START), Vec::new());
        if self.looks_behind {
            places.intern(Thread::START.after(&self.code, Code::NO_BYTE).unwrap_or(Thread::DEAD));
        }
        let waits = alphabet.looks_ahead();
        while let Some(&thread) = places.values().get(rows.len()) {
            let next = |&byte: &u8| {
                thread
                    .after(&self.code, byte.into())
                    .filter(|next| waits || next.op(&self.code) != Code::FINAL)
            };
            rows.push(vec_of(bytes.iter().map(next).map(|next| Some(places.intern(next?)))));
        }
        (places.into_values(), rows)
    }
}
