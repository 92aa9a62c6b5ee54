//! The optional ways to go faster. Each has a switch, for this project's tests and benchmarks only.

macro_rules! ways {
    ($($(#[$meta:meta])* $way:ident,)*) => {
        /// Without it, a matcher gives the same answers.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Way {
            $($(#[$meta])* $way,)*
        }

        impl Way {
            pub const ALL: &[Self] = &[$(Self::$way,)*];
        }
    };
}

ways! {
    /// Looking for a required factor before anything else runs.
    Prefilter,
    /// A prefilter for several strings, or for sets of bytes.
    Teddy,
    /// One for hundreds of strings.
    ShiftOr,
    /// One for a long run of a class.
    ClassRun,
    /// One for a factor from each branch of an alternation.
    BranchFactors,
    /// Another from the far side of a gap.
    SecondFactor,
    /// Trying each start by the backtracker.
    Attempts,
    /// Its repeats remember where they have been.
    Memos,
    /// Its long runs are taken by vectors.
    VectorRuns,
    /// Automata and programs as Rust code, and not as tables.
    Code,
    /// Reading backwards, where every match ends with the input.
    FromEnd,
    /// The engines for a whole input, where a search is anchored at both ends.
    AsWhole,
    /// Refusing an input by its length.
    LengthTest,
    /// Stopping a scan whose state can match no more than a failed one.
    Inclusions,
    /// One scan for the literals of a set's rules, and DFAs that its other rules share.
    RuleFilters,
    /// Those for the branches of a search.
    Branches,
    /// A DFA as a string of instructions, for size.
    Sparse,
    // The kernels for a whole input, by their files in the runtime's `whole`.
    FixedLength,
    Markers,
    Shifts,
    Pairs,
    Shuffles,
    Lanes,
    PairedLanes,
    Cycles,
    /// A lexer's marks, names and blanks, by the masks of a block.
    PlainTokens,
    /// Its keywords, by a hash.
    Keywords,
    /// A transducer that copies by vector, also for `replace`.
    Copier,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ways(u32);

impl Ways {
    pub const ALL: Self = Self(u32::MAX);
    pub const NONE: Self = Self(0);

    #[must_use]
    pub fn with(self, way: Way) -> Self {
        Self(self.0 | 1 << way as u32)
    }

    #[must_use]
    pub fn without(self, way: Way) -> Self {
        Self(self.0 & !(1 << way as u32))
    }

    pub(super) fn contains(self, way: Way) -> bool {
        self == self.with(way)
    }
}
