//! Skipping text in which no match can start.
//!
//! Every match of `\w+@example\.com` holds `@example.com`, a *required factor*, which a vector finds
//! tens of times faster than an automaton reads. What stands before the factor is the *lead*. Walking
//! back over it from a hit gives a [`Window`] of offsets at which the match may start, and only there
//! does an automaton run. This is the idea of GNU grep, and of Hyperscan's decomposition (Wang and
//! others, NSDI 2019).
//!
//! A second factor, from the far side of a gap, rules out much of what the first lets through.

mod class_run;
mod confirm;
mod lead;
mod literals;
mod probes;
mod shift_or;
mod string;
mod teddy;

pub use class_run::ClassRun;
pub use confirm::{Confirmations, Directory, MaskedWord};
pub use lead::{LeadPart, Leads};
pub use literals::{Literal, Literals};
pub use shift_or::ShiftOr;
pub use string::{ByteProbe, MaskedString};
pub use teddy::{NibbleProbe, Teddy};

use crate::format::table_format;
use crate::target::IS_SMALL;
use crate::tuning::SECOND_SHARE;
use probes::Hits;
use string::Lessons;

table_format! {
    /// Finds a required factor.
    pub enum Finder<'a> {
        String(string: MaskedString<'a>),
        Teddy(teddy: Teddy<'a>),
        Many(many: ManyStrings<'a>),
        ClassRun(run: ClassRun<'a>),
    }
}

table_format! {
    pub struct ManyStrings<'a> {
        pub scan: ShiftOr<'a>,
        pub directory: Directory<'a>,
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
        /// Whether the second is asked at once. Otherwise it waits until a window has held no match.
        pub is_eager: bool,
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
    fn widened(self, from: usize) -> Self {
        let read = self.last.saturating_sub(from);
        let rest = if self.start - from < read / SECOND_SHARE {
            read.saturating_mul(SECOND_SHARE)
        } else {
            0
        };
        Self { last: self.last.saturating_add(rest), ..self }
    }
}

/// What one finder has found in one input. The offsets that it is asked about only grow.
#[derive(Clone, Copy)]
pub(crate) struct Candidates {
    hits: Hits,
    lessons: Lessons,
}

impl Candidates {
    pub(crate) const NONE: Self = Self { hits: Hits::NONE, lessons: Lessons::NONE };
}

/// The second factor's part in one search.
pub(crate) struct Sieve {
    is_wanted: bool,
    /// Its latest window, so that it reads nothing twice.
    window: Option<Window>,
}

impl Sieve {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(prefilter: Option<&Prefilter<'_>>) -> Self {
        Self { is_wanted: prefilter.is_some_and(|prefilter| prefilter.is_eager), window: None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn note_failure(&mut self) {
        self.is_wanted = true;
    }
}

impl Finder<'_> {
    /// The first hits from `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&self, input: &[u8], from: usize, known: &mut Candidates) -> Option<Window> {
        Some(match self {
            Self::String(string) => Window::at(string.find(input, from, known)?),
            Self::Teddy(teddy) => Window::at(teddy.find(input, from, known)?),
            Self::Many(many) => Window::at(many.scan.find(&many.directory, input, from)?),
            Self::ClassRun(run) => run.find(input, from)?,
        })
    }
}

impl Factor<'_> {
    /// The window is empty if too little that fits the lead stands before the factor. A finder reads no more than
    /// a constant past the window's end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn window(&self, input: &[u8], from: usize, known: &mut Candidates) -> Option<Window> {
        let shortest = self.leads.shortest;
        let earliest = from.checked_add(shortest)?;
        let hit = self.finder.find(input, earliest, known)?;
        Some(Window {
            start: self.leads.earliest_start(input, from, hit.start),
            last: hit.last - shortest,
        })
    }
}

impl Prefilter<'_> {
    /// Whether the first factor's probes rule out all of a new input. Most lines end here, before a search has set
    /// anything else up.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rules_out(&self, input: &[u8], known: &mut Candidates) -> bool {
        let from = self.first.leads.shortest;
        known.hits = match &self.first.finder {
            Finder::String(string) if !IS_SMALL => string.look(input, from),
            Finder::Teddy(teddy) => teddy.look(input, from),
            _ => return false,
        };
        known.hits.is_empty()
    }

    /// The next offsets from `from` at which a match may start, unless there are none. It may be empty.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn window(
        &self,
        input: &[u8],
        from: usize,
        known: &mut Candidates,
        sieve: &mut Sieve,
    ) -> Option<Window> {
        let mut window = self.first.window(input, from, known)?;
        if let Some(second) = &self.second
            && sieve.is_wanted
        {
            let other = match sieve.window {
                Some(known) if known.last >= window.start => known,
                _ => second
                    .window(input, window.start, &mut { Candidates::NONE })?
                    .widened(window.start),
            };
            (sieve.window, window.start) = (Some(other), window.start.max(other.start));
        }
        Some(window)
    }
}
