//! Searching with the NFA engine: a cheap pass that says whether there is a match, then a costly one
//! that says where.

use super::{Failures, Memory};
use crate::format::table_format;
use crate::nfa::{BitParallel, Simulation};
use crate::prefilter::Prefilter;
use crate::scan::{Found, Miss, Scan};

table_format! {
    pub struct NfaFinder<'a> {
        /// A lexer has none: failing far ahead for every token would take quadratic time.
        pub detector: Option<BitParallel<'a>>,
        /// Absent when nobody asks where the match is, or `symbols` says.
        pub simulation: Option<Simulation<'a>>,
        /// If every match has the same number of symbols, the earliest is the leftmost. Otherwise zero.
        pub symbols: usize,
        pub prefilter: Option<Prefilter<'a>>,
    }
}

impl NfaFinder<'_> {
    /// The first match, without vectors.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn const_first<const WORDS: usize, const ROOM: usize>(
        &self,
        input: &[u8],
    ) -> Result<Found, Miss> {
        let detected = match &self.detector {
            Some(detector) => detector.scan::<WORDS>(input, 0, usize::MAX),
            None => Scan::at(0),
        };
        match self.locator(&detected) {
            Some(simulation) => simulation
                .scan::<ROOM, 0>(input, detected.origin, &mut { Failures::NONE })
                .guarded_outcome(input),
            None => detected.outcome(),
        }
    }

    /// The first match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first<const WORDS: usize, const ROOM: usize>(
        &self,
        input: &[u8],
    ) -> Result<Found, Miss> {
        self.next::<WORDS, ROOM, 0>(input, 0, &mut Memory::fresh())
    }

    /// The first match from `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<const WORDS: usize, const ROOM: usize, const MEMORY: usize>(
        &self,
        input: &[u8],
        from: usize,
        memory: &mut Memory<MEMORY>,
    ) -> Result<Found, Miss> {
        let detected = match (&self.detector, &self.prefilter) {
            (None, _) => Scan::at(from),
            (Some(detector), None) => detector.scan::<WORDS>(input, from, usize::MAX),
            (Some(detector), Some(prefilter)) => prefilter.search(
                input,
                from,
                &mut memory.gauge,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |at, pause| detector.scan::<WORDS>(input, at, pause),
            ),
        };
        self.locate::<ROOM, MEMORY>(input, detected, memory)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn locator(&self, detected: &Scan) -> Option<&Simulation<'_>> {
        if detected.arm.is_some() || self.detector.is_none() {
            self.simulation.as_ref()
        } else {
            None
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn counted_back(&self, input: &[u8], detected: Scan) -> Scan {
        let (Some(detector), Some(_), 1..) = (&self.detector, detected.arm, self.symbols) else {
            return detected;
        };
        let (mut origin, mut left) = (detected.end, self.symbols);
        while left > 0
            && let Some(symbol) = detector.alphabet.symbol_before(input, origin)
        {
            (origin, left) = (origin - symbol.width, left - 1);
        }
        Scan { origin, ..detected }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn locate<const ROOM: usize, const MEMORY: usize>(
        &self,
        input: &[u8],
        detected: Scan,
        memory: &mut Memory<MEMORY>,
    ) -> Result<Found, Miss> {
        let Some(simulation) = self.locator(&detected) else {
            return self.counted_back(input, detected).outcome();
        };
        let from = detected.origin;
        memory
            .minding(
                input,
                from,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |failures| simulation.scan::<ROOM, MEMORY>(input, from, failures),
            )
            .guarded_outcome(input)
    }
}
