//! Finding one match, and one after another.

mod cursor;
mod dfa;
mod nfa;

pub use cursor::{Cursor, Items, Unit};
pub use dfa::{DfaFinder, Start};
pub use nfa::NfaFinder;

use crate::nfa::Doomed;
use crate::prefilter::Gauge;

/// What one search of an input learns for the next. `WORDS` is zero unless a scan can run far past
/// the end of its match.
#[derive(Clone, Copy)]
pub struct Memory<const WORDS: usize> {
    gauge: Gauge,
    doomed: Doomed<WORDS>,
    /// Spares a DFA from looking through `doomed` for every match.
    has_doomed: bool,
}

impl<const WORDS: usize> Memory<WORDS> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn fresh() -> Self {
        Self { gauge: Gauge::FRESH, doomed: Doomed::NONE, has_doomed: false }
    }
}
