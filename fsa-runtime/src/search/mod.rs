//! Finding one match, and one after another.

mod accelerator;
mod attempts;
mod cursor;
mod dfa;
mod failures;
mod from_end;
mod nfa;
mod state_set;

pub use accelerator::Accelerator;
pub use attempts::{Attempts, Trial, Trust};
pub use cursor::{Cursor, Unit};
pub use dfa::{DfaFinder, FilteredFinder, Start};
pub(crate) use failures::{Audit, Failures};
pub use from_end::FromEnd;
pub use nfa::NfaFinder;
pub use state_set::StateSet;

use crate::prefilter::Gauge;

/// What one search of an input learns for the next. `WORDS` is zero unless a scan can run far past
/// the end of its match.
#[derive(Clone, Copy)]
pub struct Memory<const WORDS: usize> {
    gauge: Gauge,
    failures: Failures<WORDS>,
    /// How far a DFA's scans have run past their matches, in all.
    overrun: usize,
    /// A DFA's scans that start before this offset mind the failed states.
    wary_until: usize,
    /// The steps that attempts have taken.
    spent: usize,
}

impl<const WORDS: usize> Memory<WORDS> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn fresh() -> Self {
        Self { gauge: Gauge::FRESH, failures: Failures::NONE, overrun: 0, wary_until: 0, spent: 0 }
    }
}
