//! Skipping text in which no match can start.

mod literals;
mod probes;
mod streak;

use crate::alphabet::boundary_from;
use crate::cells::u8_at;
use crate::format::table_format;
use crate::scan::{Found, Miss, Scan};
use crate::vector::ByteSet;
use core::ops::ControlFlow::{self, Break, Continue};
pub use literals::Literals;
use probes::{ByteProbe, NibbleProbe};
pub use streak::Streak;

table_format! {
    /// Finds something that every match contains.
    pub enum Landmark<'a> {
        Bytes(probes: &'a [ByteProbe]),
        Nibbles(probes: &'a [NibbleProbe]),
        Streak(streak: Streak<'a>),
    }
}

table_format! {
    /// A landmark, and what can stand between it and the start of its match.
    pub struct Prefilter<'a> {
        pub landmark: Landmark<'a>,
        pub lead_bytes: &'a [u8; ByteSet::SIZE],
        pub is_bounded: bool,
        pub longest_lead: usize,
        /// Whether a match can start only on a character boundary.
        pub on_boundaries: bool,
        /// The whole pattern, when it is a few literals that start at the landmark.
        pub literals: Literals<'a>,
    }
}

/// Keeps the account of whether a prefilter is saving work.
#[derive(Clone, Copy)]
pub(crate) struct Gauge {
    /// Bytes skipped, less the cost of each call.
    credit: usize,
    resting_until: usize,
}

impl Gauge {
    pub(crate) const FRESH: Self = Self { credit: 256, resting_until: 0 };
    /// A call costs about as much as this many table steps.
    const COST: usize = 8;
    const MOST_CREDIT: usize = 2048;
    const REST: usize = 4096;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record(&mut self, skipped: usize, at: usize) {
        *self = match (self.credit + skipped.min(Self::MOST_CREDIT)).checked_sub(Self::COST) {
            Some(credit) => Self { credit: credit.min(Self::MOST_CREDIT), ..*self },
            None => Self { resting_until: at.saturating_add(Self::REST), ..Self::FRESH },
        };
    }
}

impl Prefilter<'_> {
    /// Looks for the first match from `from`, and breaks if that settles it or continues with the
    /// scan that matched. `scan(at, pause)` runs the automaton from `at` until idle past `pause`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn search(
        &self,
        input: &[u8],
        mut from: usize,
        gauge: &mut Gauge,
        mut scan: impl FnMut(usize, usize) -> Scan,
    ) -> ControlFlow<Result<Found, Miss>, Scan> {
        loop {
            let (mut start, mut pause) = (from, gauge.resting_until);
            if from >= gauge.resting_until {
                let Some((hit, read)) = self.find_landmark(input, from) else {
                    return Break(Err(Miss(input.len())));
                };
                start = self.earliest_start(input, from, hit);
                // A hit inside a character puts the start after it, and the scan must not pause at once.
                pause = read.max(start);
                gauge.record(start - from, hit);
                if !self.literals.records.is_empty() {
                    if let Some(found) = self.literals.at(input, hit) {
                        return Break(Ok(found));
                    }
                    from = self.boundary(input, hit + 1);
                    continue;
                }
            }
            let scan = scan(start, pause);
            if scan.arm.is_some() {
                return Continue(scan);
            }
            if scan.stop >= input.len() || scan.origin <= pause {
                return Break(Err(Miss(scan.stop)));
            }
            from = scan.stop;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_landmark(&self, input: &[u8], from: usize) -> Option<(usize, usize)> {
        match self.landmark {
            Landmark::Bytes(probes) => {
                probes::find_bytes(probes, input, from).map(|hit| (hit, hit))
            }
            Landmark::Nibbles(probes) => {
                probes::find_nibbles(probes, input, from).map(|hit| (hit, hit))
            }
            Landmark::Streak(streak) => streak.find(input, from),
        }
    }

    /// No landmark comes before `hit`, so the lead of the next match covers all from its start to `hit`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn earliest_start(&self, input: &[u8], from: usize, hit: usize) -> usize {
        let floor =
            if self.is_bounded { hit.saturating_sub(self.longest_lead).max(from) } else { from };
        let mut start = hit;
        while start > floor && ByteSet::new(self.lead_bytes).contains(u8_at(input, start - 1)) {
            start -= 1;
        }
        self.boundary(input, start)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn boundary(&self, input: &[u8], at: usize) -> usize {
        if self.on_boundaries { boundary_from(input, at) } else { at }
    }
}
