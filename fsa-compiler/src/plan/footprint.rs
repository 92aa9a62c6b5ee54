//! The flash and the stack that a plan takes.

use super::{
    Branches, Call, FramesPlan, KeepingPlan, Leaf, Pipeline, Plan, Recognizer, Root, Size, Sizes,
    Tracker,
};
use crate::error::Error;
use crate::limits;
use crate::support::{Interner, IntoVec, vec_of};
use crate::tables::{Blob, Code, CodeState};
use fsa_runtime::__private::{Backtracker, Room};

/// The frames around the NFA engine's arrays in an optimised build, in pointers. The deepest that the
/// firmware's `costs` image finds on a Cortex-M0 takes about 175.
const FRAME_WORDS: usize = 200;
/// What each level of looks adds to them.
const LOOK_WORDS: usize = 64;
/// The copies of a bit-parallel state that can be alive: the caller's, two in a step, and a result.
const BIT_STATES: usize = 4;
/// Likewise for a set of failed states: two in the iterator as it moves, and seven in a scan.
const FAILED_SETS: usize = 9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PointerWidth {
    Bits16 = 16,
    Bits32 = 32,
    Bits64 = 64,
}

impl PointerWidth {
    pub const ALL: [Self; 3] = [Self::Bits16, Self::Bits32, Self::Bits64];

    fn bytes(self) -> usize {
        self as usize / 8
    }
}

impl Sizes {
    /// With the NFA engine's frames.
    pub(super) fn nfa_bytes(self, width: PointerWidth) -> usize {
        // A narrow target spills more.
        self.bytes(width)
            + (FRAME_WORDS
                + self.depth * LOOK_WORDS
                + if self.backtracks { Backtracker::STACK } else { 0 })
                * width.bytes().max(4)
    }

    fn bytes(self, width: PointerWidth) -> usize {
        let cells = (self.room.cells * size_of::<u16>()).next_multiple_of(width.bytes());
        self.room.offsets * width.bytes()
            + cells
            + 2 * self.recall
            + BIT_STATES * self.words * size_of::<u64>()
            + FAILED_SETS * self.scratch * size_of::<u32>()
    }
}

impl Call {
    /// A tagged DFA's room has no cells.
    pub(super) fn runs_nfa(&self) -> bool {
        self.target.spelling().2.contains(&Size::Words) || self.sizes.room.cells > 0
    }
}

impl Code {
    fn strings(&self) -> Vec<&Blob> {
        let reads_classes =
            |state: &CodeState| !state.wide_edges.is_empty() || state.at_end.len() > 1;
        let has_alphabet = self.starts.len() > 1 || self.states.iter().any(reads_classes);
        let own = self.states.iter().flat_map(|state| state.run.iter().chain(&state.lookup));
        self.alphabet.strings.iter().filter(|_| has_alphabet).chain(own).into_vec()
    }
}

impl Plan {
    /// Identical strings count once, as they are stored once.
    pub fn table_bytes(&self) -> usize {
        let mut strings = Interner::new();
        for leaf in self.leaves() {
            let own = match leaf {
                Leaf::Call(call) => call.tables.strings.iter().into_vec(),
                Leaf::Code(coded) => coded.code.strings(),
                Leaf::Pipeline(pipeline) => pipeline.tables.strings.iter().into_vec(),
                Leaf::Markers(markers) => vec![&markers.sets],
                Leaf::Lookup(lookup) => lookup.tables.strings.iter().into_vec(),
            };
            own.into_iter().for_each(|string| _ = strings.intern(string));
        }
        strings.values().iter().map(|string| string.0.len()).sum()
    }

    /// For a stream: the most instructions that a Cortex-M0 takes for a byte, with no value converted. The second figure
    /// is what a byte that completes a match may add, to make the kept bytes one slice.
    pub fn slowest_step(&self) -> Option<(usize, usize)> {
        match &self.root {
            Root::Stream(stream) => Some((stream.slowest_step, 0)),
            Root::Keeping(KeepingPlan { tracker: Tracker::Whole(_), slowest_step, .. }) => {
                Some((*slowest_step, 0))
            }
            Root::Keeping(keeping) => {
                Some((keeping.slowest_step, keeping.ring * super::tuning::MOVED_BYTE))
            }
            Root::Frames(frames) => Some((frames.slowest_step, 0)),
            _ => None,
        }
    }

    pub fn runs_nfa(&self) -> bool {
        self.aged_threads().is_some() || self.calls().any(Call::runs_nfa)
    }

    /// The NFA engine of a stream that keeps its match has two copies of the ages on the stack, and that of frames one of its threads.
    fn aged_threads(&self) -> Option<Sizes> {
        if let Root::Frames(
            frames @ FramesPlan { recognizer: Recognizer::Nfa { threads, .. }, .. },
        ) = &self.root
        {
            // Each record has an offset and two places for a group, its bytes and two counts; and may be padded.
            let (offsets, cells) =
                (frames.groups + 2, 2 * frames.groups + frames.bytes.div_ceil(2) + 2);
            let records = (threads + 2) * frames.records;
            return Some(Sizes {
                room: Room { offsets: records * offsets, cells: records * cells },
                ..Sizes::default()
            });
        }
        let Root::Keeping(keeping @ KeepingPlan { tracker: Tracker::Threads(_), .. }) = &self.root
        else {
            return None;
        };
        let cells = if keeping.counts_in_a_byte() { keeping.ages } else { 2 * keeping.ages };
        Some(Sizes { room: Room { offsets: 0, cells }, ..Sizes::default() })
    }

    /// The engines' working memory. With the NFA engine, an upper bound on all that a call takes of
    /// the stack in an optimised build.
    pub fn stack_bytes(&self, width: PointerWidth) -> usize {
        let own = |leaf: Leaf<'_>| match leaf {
            Leaf::Call(call) if call.runs_nfa() || call.sizes.backtracks => {
                call.sizes.nfa_bytes(width)
            }
            Leaf::Call(call) => call.sizes.bytes(width),
            Leaf::Code(coded) => coded.code.registers * width.bytes(),
            Leaf::Markers(_) | Leaf::Lookup(_) | Leaf::Pipeline(_) => 0,
        };
        // The match is found and then its groups, but what is inlined may not share its place.
        let inlined = |call: &Call| {
            let room = if call.runs_nfa() { Default::default() } else { call.sizes.room };
            Sizes { room, ..call.sizes }.bytes(width)
        };
        let beside = |leaf: Leaf<'_>| {
            own(leaf) - if let Leaf::Call(call) = leaf { inlined(call) } else { 0 }
        };
        let deepest = self
            .leaves()
            .into_iter()
            .map(beside)
            .chain(self.aged_threads().map(|sizes| sizes.nfa_bytes(width)))
            .max()
            .unwrap_or(0);
        let has_frames = |leaf: &Leaf<'_>| matches!(leaf, Leaf::Pipeline(Pipeline { attempt: Some(attempt), .. }) if attempt.has_frames);
        let frames = if self.leaves().iter().any(has_frames) { Backtracker::STACK } else { 0 };
        // The rules of a set run one at a time, each in a function of its own.
        let all_inlined = |leaves: Vec<Leaf<'_>>| {
            leaves.into_iter().map(|leaf| own(leaf) - beside(leaf)).sum::<usize>()
        };
        let members = self.set().into_iter().flat_map(|set| set.members.iter().flatten());
        let members = vec_of(members.map(|member| all_inlined(member.leaves())));
        let spared = members.iter().sum::<usize>() - members.iter().max().unwrap_or(&0);
        // An iterator may be copied as it is returned, and a rule has tags of its own.
        let of_set = self.set().map_or(0, |set| {
            let spans = 2 * self.branches().map_or(0, Branches::kept);
            2 * (set.words() * size_of::<u64>() + spans * width.bytes())
                + self.tags() * width.bytes()
        });
        (self.tags() + frames) * width.bytes() + all_inlined(self.leaves()) - spared
            + of_set
            + deepest
    }

    pub(super) fn within_stack_limit(self) -> Result<Self, Error> {
        // The limit is on one engine's arrays.
        let rooms = self
            .calls()
            .map(|call| Sizes { room: call.sizes.room, ..Sizes::default() })
            .chain(self.aged_threads());
        match rooms.map(|sizes| sizes.bytes(PointerWidth::Bits64)).max() {
            Some(bytes) if bytes > limits::STACK_BYTES => Err(Error::new(
                format!(
                    "the NFA engine passes the limit of {} bytes of stack: it needs {bytes}",
                    limits::STACK_BYTES
                ),
                "lower the counts of repeats, or return `bool`",
            )),
            _ => Ok(self),
        }
    }
}
