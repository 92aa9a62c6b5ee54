//! Searching with DFAs: forwards to the end of the best match, and then back to its start.

use super::{NEVER, Resume, Scratch};
use crate::dfa::{Inclusions, Minder, NO_TESTS, Origin, Reverse, Table};
use crate::failures::Failures;
use crate::format::table_format;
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
        pub inclusions: Option<Inclusions<'a>>,
    }
}

impl DfaFinder<'_> {
    /// The first match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn first(&self, input: &[u8]) -> Result<Found, Miss> {
        self.locate(input, self.scan(input, 0, NEVER))
    }

    /// The first match from where it resumes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<const MEMORY: usize, const RECALL: usize>(
        &self,
        input: &[u8],
        Resume { from, pause }: Resume,
        scratch: &mut Scratch<MEMORY, RECALL>,
    ) -> Result<Found, Miss> {
        let scan = if scratch.is_wary(from) {
            self.scan_minding(input, from..pause, &mut scratch.failures)
        } else {
            self.scan(input, from, pause)
        };
        scratch.note(input, &scan);
        self.locate(input, scan)
    }

    /// The token at `from`, by generated code unless there are failed states to mind.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token<const MEMORY: usize, const RECALL: usize>(
        &self,
        input: &[u8],
        from: usize,
        scratch: &mut Scratch<MEMORY, RECALL>,
        code: impl FnOnce() -> Scan,
    ) -> Result<Found, Miss> {
        if !scratch.is_wary(from) {
            let scan = code();
            scratch.note(input, &scan);
            return scan.outcome();
        }
        self.token_by_table(input, from, scratch).outcome(from)
    }

    #[cold]
    #[inline(never)]
    fn token_by_table<const MEMORY: usize, const RECALL: usize>(
        &self,
        input: &[u8],
        from: usize,
        scratch: &mut Scratch<MEMORY, RECALL>,
    ) -> Brief {
        let scan = self.scan_minding(input, from..NEVER, &mut scratch.failures);
        scratch.note(input, &scan);
        Brief::of(scan.outcome())
    }

    #[cold]
    #[inline(never)]
    fn scan_minding<const MEMORY: usize>(
        &self,
        input: &[u8],
        span: core::ops::Range<usize>,
        failures: &mut Failures<MEMORY>,
    ) -> Scan {
        let mut minder = Minder::new(failures, self.inclusions.as_ref(), NO_TESTS, span.start);
        let scan = self.forward.walk::<true, MEMORY, 0, 0>(
            input,
            span,
            Origin::LastIdle,
            &mut { NO_TESTS },
            Some(&mut minder),
        );
        minder.finish(&self.forward, scan)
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
