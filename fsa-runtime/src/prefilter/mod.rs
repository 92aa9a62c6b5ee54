//! Skipping text in which no match can start.
//!
//! Every match of `\w+@example\.com` holds `@example.com`, a *required factor*, which a vector finds
//! tens of times faster than an automaton reads. What stands before the factor is the *lead*. Walking
//! back over it from a hit gives a [`Window`] of offsets at which the match may start, and only there
//! does an automaton run. This is the idea of GNU grep, and of Hyperscan's decomposition (Wang and
//! others, NSDI 2019).
//!
//! Two things bound the harm of a bad guess. A second factor rules out what the first lets through.
//! And a [`Gauge`] rests a prefilter that skips too little.

mod buckets;
mod class_run;
mod glance;
mod hashed;
mod lead;
mod literals;
mod member;
mod probes;
mod string;
mod words;

pub use buckets::{Buckets, NibbleProbe};
pub use class_run::ClassRun;
pub use hashed::Hashed;
pub use lead::{LeadPart, Leads};
pub use literals::{Literal, LiteralFinder};
pub(crate) use member::find_member;
pub use string::{ByteProbe, MaskedString};
pub use words::{Confirmations, MaskedWord};

use crate::alphabet::boundary_from;
use crate::format::table_format;
use crate::scan::Scan;
use crate::vector::ByteSet;

table_format! {
    /// Finds a required factor.
    pub enum Finder<'a> {
        /// One byte of a set.
        Member(set: &'a [u8; ByteSet::SIZE]),
        String(string: MaskedString<'a>),
        Buckets(buckets: Buckets<'a>),
        Hashed(hashed: Hashed<'a>),
        ClassRun(run: ClassRun<'a>),
    }
}

table_format! {
    pub struct Factor<'a> {
        pub finder: Finder<'a>,
        pub leads: Leads<'a>,
    }
}

table_format! {
    pub struct Prefilter<'a> {
        pub first: Factor<'a>,
        pub second: Option<Factor<'a>>,
        /// Whether a match can start only on a character boundary.
        pub on_boundaries: bool,
    }
}

/// Nothing starts before `start`. Whatever looks from there must look up to `last`, and then asks again.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub(crate) start: usize,
    pub(crate) last: usize,
}

impl Window {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at(offset: usize) -> Self {
        Self { start: offset, last: offset }
    }

    /// A second factor's window, wider if it rules out little of what was read from `from`. Otherwise `<[^>]*>`
    /// would read all its text forwards and backwards for the `>`, to spare a few steps after each `<`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resting(self, from: usize) -> Self {
        /// Such a factor then reads this part of the text.
        const SHARE: usize = 8;
        let read = self.last.saturating_sub(from);
        let rest = if self.start - from < read / SHARE { read.saturating_mul(SHARE) } else { 0 };
        Self { last: self.last.saturating_add(rest), ..self }
    }
}

/// What a prefilter remembers of one input.
#[derive(Clone, Copy)]
pub(crate) struct Gauge {
    /// Bytes skipped, less the cost of each hit.
    credit: usize,
    resting_until: usize,
    /// The second factor's latest window, so that it reads nothing twice.
    second: Option<Window>,
    /// Whether the latest window held a match. The second factor would then only repeat the first.
    pub(crate) is_lucky: bool,
}

impl Gauge {
    pub(crate) const FRESH: Self =
        Self { credit: Self::FIRST_CREDIT, resting_until: 0, second: None, is_lucky: false };
    /// A hit costs about as much as this many table steps.
    const COST: usize = 8;
    /// So a prefilter rests after 32 useless hits at first, and after 256 once it has done well.
    const FIRST_CREDIT: usize = 256;
    const MOST_CREDIT: usize = 2048;
    /// In bytes. Trying again then costs about 6%.
    const REST: usize = 4096;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record(&mut self, skipped: usize, at: usize) {
        match (self.credit + skipped.min(Self::MOST_CREDIT)).checked_sub(Self::COST) {
            Some(credit) => self.credit = credit.min(Self::MOST_CREDIT),
            None => {
                (self.credit, self.resting_until) =
                    (Self::FIRST_CREDIT, at.saturating_add(Self::REST))
            }
        }
    }
}

impl Finder<'_> {
    /// Where the factor may next start. A finder reads no more than a constant past the window's end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&self, input: &[u8], from: usize) -> Option<Window> {
        match self {
            Self::Member(set) => find_member(set, input, from).map(Window::at),
            Self::String(string) => string.find(input, from).map(Window::at),
            Self::Buckets(buckets) => buckets.find(input, from).map(Window::at),
            Self::Hashed(hashed) => hashed.find(input, from).map(Window::at),
            Self::ClassRun(run) => run.find(input, from),
        }
    }
}

impl Factor<'_> {
    /// The window is empty if too little that fits the lead stands before the factor.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn window(&self, input: &[u8], from: usize) -> Option<Window> {
        let shortest = self.leads.shortest;
        let hit = self.finder.find(input, from.checked_add(shortest)?)?;
        Some(Window {
            start: self.leads.earliest_start(input, from, hit.start),
            last: hit.last - shortest,
        })
    }
}

impl Prefilter<'_> {
    /// The next offsets from `from` at which a match may start, if there are any.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn window(
        &self,
        input: &[u8],
        mut from: usize,
        gauge: &mut Gauge,
    ) -> Option<Window> {
        let window = loop {
            if from < gauge.resting_until {
                break Window { start: from, last: gauge.resting_until };
            }
            let mut window = self.first.window(input, from)?;
            if let Some(second) = &self.second
                && !gauge.is_lucky
            {
                let other = match gauge.second {
                    Some(known) if known.last >= window.start => known,
                    _ => second.window(input, window.start)?.resting(window.start),
                };
                (gauge.second, window.start) = (Some(other), window.start.max(other.start));
            }
            gauge.record(window.start - from, window.last);
            if window.start <= window.last {
                break window;
            }
            from = window.start;
        };
        let start =
            if self.on_boundaries { boundary_from(input, window.start) } else { window.start };
        Some(Window { start, last: window.last.max(start) })
    }

    /// The scan that finds the first match from `from`, or that finds there is none. `scan(at, pause)`
    /// runs the automaton from `at` until it is idle past `pause`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn search(
        &self,
        input: &[u8],
        mut from: usize,
        gauge: &mut Gauge,
        mut scan: impl FnMut(usize, usize) -> Scan,
    ) -> Scan {
        while let Some(window) = self.window(input, from, gauge) {
            let scan = scan(window.start, window.last);
            gauge.is_lucky = scan.arm.is_some();
            if scan.arm.is_some() || scan.stop >= input.len() || scan.origin <= window.last {
                return scan;
            }
            from = scan.stop;
        }
        Scan::at(input.len())
    }
}
