//! What a front end gets: a tree of strategies, whose leaves are the runtime's loops and generated code.

use super::{Findings, Loop, Note};
use crate::arm::Arm;
use crate::tables::{Blob, Code, Instruction, Listing, Markers, Tables};
use crate::transducer::Sequential;
use fsa_runtime::__private::{Memo, Room};
use std::ops::RangeInclusive;

#[derive(Clone, Debug)]
pub struct Plan {
    pub root: Root,
    /// For each arm, what finds its groups within its match, unless the root has found them.
    pub extractors: Vec<Option<Extractor>>,
    /// For a search at a cursor: a search for the first match that more input could still complete. Without one, as
    /// after `\G` or where `max_bytes` has no room for it, the cursor stays.
    pub unfinished: Option<Strategy>,
    pub findings: Findings,
}

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "a plan has one")]
pub enum Root {
    Function(Strategy),
    Set(SetPlan),
    Stream(StreamPlan),
    Keeping(KeepingPlan),
    Frames(FramesPlan),
    Transducer(TransducerPlan),
}

/// Filters that mark the arms which may match, and what then verifies each.
#[derive(Clone, Debug)]
pub struct SetPlan {
    /// The runtime's `LiteralScan`, and each `SharedDfa`.
    pub literals: Option<Lookup>,
    pub dfas: Vec<Lookup>,
    /// The arms that no filter stands before.
    pub unfiltered: Vec<Arm>,
    /// For each arm, a matcher of it alone, with its groups. It has none if its mark is the whole answer.
    pub members: Vec<Option<Strategy>>,
}

impl SetPlan {
    pub fn filters(&self) -> impl Iterator<Item = &Lookup> {
        self.literals.iter().chain(&self.dfas)
    }

    /// The words of the runtime's `Possible`. With no filter, a counter serves.
    pub fn words(&self) -> usize {
        self.filters().next().map_or(0, |_| self.members.len().div_ceil(u64::BITS as usize))
    }

    /// What that starts from.
    pub fn unfiltered_bits(&self) -> Blob {
        let mut bits = vec![0; self.words() * size_of::<u64>()];
        self.unfiltered.iter().for_each(|arm| bits[arm.0 / 8] |= 1 << (arm.0 % 8));
        Blob(bits)
    }
}

/// A way to find the first match from an offset. Only an iterator starts anywhere but at zero.
#[derive(Clone, Debug)]
pub enum Strategy {
    Call(Call),
    Pipeline(Box<Pipeline>),
    Branches(Box<Branches>),
    /// Generated code that reads to the end of the input.
    WholeCode(Coded),
    /// Generated code that reads to the end of the best match.
    PrefixCode(Coded),
    /// The same, and the table that takes over while there are failed states to mind.
    Token {
        code: Coded,
        table: Call,
    },
    /// A lexer without its keywords. A miss, and a token of one of the `hosts`, are looked up among them.
    Keywords {
        rest: Box<Self>,
        hosts: Vec<Arm>,
        table: Lookup,
    },
    /// The tokens that the masks of a block give, and a call of `rest` for the others.
    PlainTokens {
        table: Lookup,
        rest: Box<Self>,
    },
    /// By whether a cursor has all of its input. What skips text cannot tell whether more would matter.
    ByCursor {
        complete: Box<Self>,
        partial: Box<Self>,
    },
    /// All of the input, with its groups from the same pass.
    Groups(Extractor),
    /// `find`, and at once the groups of its match, while the scratch is at hand.
    ThenGroups {
        find: Box<Self>,
        extractors: Vec<Option<Extractor>>,
    },
    /// By the length of the input.
    ByLength {
        lengths: RangeInclusive<usize>,
        within: Box<Self>,
        otherwise: Box<Self>,
    },
    /// Markers decide short ASCII input. Where a miss must be located, they decide only matches.
    Markers {
        markers: Markers,
        decides_misses: bool,
        otherwise: Box<Self>,
    },
    /// After a miss of `quick`, `exact` runs too: to say where the input went wrong, or to try another shape.
    Locate {
        quick: Box<Self>,
        exact: Box<Self>,
    },
    /// There is no match.
    Fail,
    /// For an iterator whose only match can be at the start: from any other offset, there is none.
    AtStart(Box<Self>),
    /// A match of the whole input in a function of its own, which spares the other paths from saving its registers.
    OutOfLine(Box<Self>),
}

/// A search whose many branches run as the rules of a set.
#[derive(Clone, Debug)]
pub struct Branches {
    pub set: SetPlan,
    /// The arm of each branch.
    pub arms: Vec<Arm>,
    pub wanted: Wanted,
    /// One engine for them all, with no groups.
    pub engine: Strategy,
    /// That engine goes first if the first of so many parts of the input has a match.
    pub parts: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wanted {
    /// Whether any matches.
    Any,
    Leftmost,
    /// One match after another. The one engine goes on once the branches have read the input too often.
    All,
}

impl Branches {
    /// How many have their next match kept.
    pub fn kept(&self) -> usize {
        if self.wanted == Wanted::All { self.arms.len() } else { 0 }
    }
}

/// The runtime's driver, around a prefilter, attempts or both.
#[derive(Clone, Debug)]
pub struct Pipeline {
    pub tables: Tables,
    pub attempt: Option<Attempt>,
    /// Absent if the attempts are linear by themselves.
    pub plain: Option<Call>,
    /// How many the attempts fill in. For a match of the plain engine, the extractor of its arm does.
    pub tags: usize,
    pub extractors: Vec<Option<Extractor>>,
    /// Whether it runs on the one copy of the driver that the rules of a set share.
    pub is_shared: bool,
    pub notes: Vec<Note>,
}

#[derive(Clone, Debug)]
pub struct Attempt {
    /// Absent if the tables hold it as bytecode.
    pub code: Option<Vec<Instruction>>,
    pub leading: Memo,
    pub has_frames: bool,
    /// The runtime's `Looks` and how deeply they nest, if it asks any.
    pub looks: Option<(Lookup, usize)>,
}

/// One of the runtime's loops, on its tables.
#[derive(Clone, Debug)]
pub struct Call {
    pub target: Loop,
    pub tables: Tables,
    pub sizes: Sizes,
    pub note: Note,
}

/// A table that is no loop's alone.
#[derive(Clone, Debug)]
pub struct Lookup {
    pub tables: Tables,
    pub note: Note,
}

/// The arrays that a loop keeps on the stack.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sizes {
    /// Of a bit-parallel state.
    pub words: usize,
    pub room: Room,
    /// The words of an iterator's set of failed states.
    pub scratch: usize,
    /// Whether it has the backtracker's stack.
    pub backtracks: bool,
    /// The bytes that its looks need to stay linear, and how deeply they nest.
    pub recall: usize,
    pub depth: usize,
}

#[derive(Clone, Debug)]
pub struct Coded {
    pub code: Code,
    pub note: Note,
}

/// Finds the groups of a span that is known to match, or with [`Strategy::Groups`], decides it too.
#[derive(Clone, Debug)]
pub struct Extractor {
    pub tags: usize,
    pub engine: Extraction,
}

#[derive(Clone, Debug)]
pub enum Extraction {
    Call(Call),
    Code(Coded),
}

#[derive(Clone, Debug)]
pub struct StreamPlan {
    pub call: Call,
    pub state: StreamState,
    pub slowest_step: usize,
}

#[derive(Clone, Debug)]
pub struct TransducerPlan {
    pub machine: Sequential,
    /// The runtime's `Transducer`, unless the machine is to be code.
    pub table: Option<Lookup>,
    pub note: Note,
}

/// A stream that keeps the bytes of its match.
#[derive(Clone, Debug)]
pub struct KeepingPlan {
    pub tracker: Tracker,
    /// The longest match that is kept.
    pub most: usize,
    /// The size of the ring, and how many starts have an age.
    pub ring: usize,
    pub ages: usize,
    /// As [`Plan::slowest_step`].
    pub slowest_step: usize,
}

/// What finds a stream's matches, and where they began.
#[derive(Clone, Debug)]
pub enum Tracker {
    /// They begin with the input.
    Whole(StreamPlan),
    /// With a look behind, one DFA tells where they end. An arm's extractor then has the start as its first tag, when it
    /// is given all the bytes since the match before.
    Ends { stream: StreamPlan, starts: Vec<Extractor> },
    /// The runtime's `Starts`.
    Starts { table: Lookup, slot_bits: u32, looks_behind: bool },
    /// The runtime's `AgedThreads`.
    Threads(Lookup),
}

impl KeepingPlan {
    /// Whether a byte can count past the size of the ring.
    pub fn counts_in_a_byte(&self) -> bool {
        self.ring + 2 < u8::MAX.into()
    }
}

#[derive(Clone, Debug)]
pub struct FramesPlan {
    pub recognizer: Recognizer,
    /// The runtime's `Framing`.
    pub framing: Lookup,
    /// The bytes and the groups that a record has room for, and the records of one thread.
    pub bytes: usize,
    pub groups: usize,
    pub records: usize,
    /// For each arm: the record of each of its groups, and whether they can have more bytes than fit.
    pub homes: Vec<Vec<usize>>,
    pub can_overflow: Vec<bool>,
    pub slowest_step: usize,
}

#[derive(Clone, Debug)]
pub enum Recognizer {
    /// The runtime's `SparseFrames`.
    Dfa(Lookup),
    /// Its `Listed`, and the code beside that.
    Code { table: Lookup, listing: Listing },
    /// Its `NfaFrames`.
    Nfa { table: Lookup, threads: usize },
}

impl Recognizer {
    pub fn table(&self) -> &Lookup {
        let (Self::Dfa(table) | Self::Code { table, .. } | Self::Nfa { table, .. }) = self;
        table
    }
}

impl FramesPlan {
    /// Whether a byte can count past a record's bytes, and its groups.
    pub fn counts_in_a_byte(&self) -> bool {
        self.bytes.max(self.groups) + 2 < u8::MAX.into()
    }
}

/// What a stream stores between calls.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StreamState {
    OneByte,
    TwoBytes,
    Bits,
}

impl Call {
    pub(super) fn new(target: Loop, tables: Tables, note: Note) -> Self {
        Self { target, tables, sizes: Sizes::default(), note }
    }
}

impl Strategy {
    pub(super) fn by_length(lengths: RangeInclusive<usize>, within: Self, otherwise: Self) -> Self {
        Self::ByLength { lengths, within: within.into(), otherwise: otherwise.into() }
    }
}
