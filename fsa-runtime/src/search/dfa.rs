//! Searching with DFAs: forwards to the end of the best match, and then back to its start.

use super::audited::{self, Unguarded};
use super::{Accelerator, Memory};
use crate::dfa::{Origin, Reverse, Table};
use crate::format::table_format;
use crate::prefilter::Prefilter;
use crate::scan::{Brief, Found, Miss, Scan};

table_format! {
    /// How the start of a match is found from its end.
    pub enum Start<'a> {
        /// It is where the automaton was last idle, or where it began.
        Origin,
        /// Every match has this many bytes, or nobody asks.
        Length(length: usize),
        Reverse(table: Reverse<'a>),
    }
}

table_format! {
    pub struct DfaFinder<'a> {
        pub forward: Table<'a>,
        pub start: Start<'a>,
    }
}

table_format! {
    /// A DFA that leaves as much as it can to vectors: where no match can start, and long runs.
    pub struct FilteredFinder<'a> {
        pub finder: DfaFinder<'a>,
        pub prefilter: Option<Prefilter<'a>>,
        pub accelerator: Option<Accelerator<'a>>,
    }
}

impl DfaFinder<'_> {
    /// The first match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn first(&self, input: &[u8]) -> Result<Found, Miss> {
        self.locate(input, self.scan(input, 0, usize::MAX))
    }

    /// The first match from `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<const MEMORY: usize>(
        &self,
        input: &[u8],
        from: usize,
        memory: &mut Memory<MEMORY>,
    ) -> Result<Found, Miss> {
        let scan = if memory.is_wary(from) {
            audited::scan(&self.forward, &Unguarded, input, from, &mut memory.failures)
        } else {
            self.scan(input, from, usize::MAX)
        };
        memory.note(input, &scan);
        self.locate(input, scan)
    }

    /// The token at `from`, by generated code unless there are failed states to mind.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token<const MEMORY: usize>(
        &self,
        input: &[u8],
        from: usize,
        memory: &mut Memory<MEMORY>,
        code: impl FnOnce() -> Scan,
    ) -> Result<Found, Miss> {
        if !memory.is_wary(from) {
            let scan = code();
            memory.note(input, &scan);
            return scan.outcome();
        }
        self.token_by_table(input, from, memory).outcome(from)
    }

    #[cold]
    #[inline(never)]
    fn token_by_table<const MEMORY: usize>(
        &self,
        input: &[u8],
        from: usize,
        memory: &mut Memory<MEMORY>,
    ) -> Brief {
        let scan = audited::scan(&self.forward, &Unguarded, input, from, &mut memory.failures);
        memory.note(input, &scan);
        Brief::of(scan.outcome())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn scan(&self, input: &[u8], from: usize, pause: usize) -> Scan {
        let origin =
            if matches!(self.start, Start::Origin) { Origin::LastIdle } else { Origin::Rough };
        self.forward.scan_with(input, from, pause, origin)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn locate(&self, input: &[u8], scan: Scan) -> Result<Found, Miss> {
        let origin = match &self.start {
            _ if scan.arm.is_none() => scan.origin,
            Start::Origin => scan.origin,
            Start::Length(length) => scan.end.saturating_sub(*length),
            Start::Reverse(table) => {
                match table.start(&self.forward.alphabet, input, scan.origin, scan.end) {
                    Some((start, _)) => start,
                    None => scan.end,
                }
            }
        };
        Scan { origin, ..scan }.outcome()
    }
}

impl FilteredFinder<'_> {
    /// The first match. Not generic, so a debug build calls the copy that is compiled here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first(&self, input: &[u8]) -> Result<Found, Miss> {
        self.next(input, 0, &mut Memory::<0>::fresh())
    }

    /// The first match from `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<const MEMORY: usize>(
        &self,
        input: &[u8],
        from: usize,
        memory: &mut Memory<MEMORY>,
    ) -> Result<Found, Miss> {
        let forward = &self.finder.forward;
        let scan = if memory.is_wary(from) {
            audited::scan(forward, &Unguarded, input, from, &mut memory.failures)
        } else if let Some(prefilter) = &self.prefilter {
            prefilter.search(
                input,
                from,
                &mut memory.gauge,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |at, pause| self.scan(input, at, pause),
            )
        } else {
            self.scan(input, from, usize::MAX)
        };
        memory.note(input, &scan);
        self.finder.locate(input, scan)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan(&self, input: &[u8], from: usize, pause: usize) -> Scan {
        match &self.accelerator {
            Some(accelerator) => accelerator.scan(&self.finder.forward, input, from, pause),
            None => self.finder.scan(input, from, pause),
        }
    }
}
