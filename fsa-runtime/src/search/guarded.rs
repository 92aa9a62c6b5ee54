//! A DFA whose arms have trailing context.
//!
//! Where a guarded arm could accept, the DFA enters a *test* state. That reads nothing: it asks the guard,
//! and goes on by one of two further columns. So the priorities among arms are settled while compiling.
//!
//! The DFA is for one start. A search tries start after start, and the failed states keep that linear.

use super::audited::{self, Tests};
use super::{Guard, Lookahead, Memory};
use crate::alphabet::Class;
use crate::cells::Cells;
use crate::dfa::{State, Table};
use crate::format::table_format;
use crate::prefilter::{Prefilter, Window};
use crate::scan::{Found, Miss, Scan};

table_format! {
    pub struct Guarded<'a> {
        pub forward: Table<'a>,
        /// For each state, the guard that it tests plus one, or zero.
        pub tests: Cells<'a>,
        /// The column for a guard that fails. The next is for one that holds.
        pub answers: usize,
        pub lookahead: Lookahead<'a>,
        pub searches: bool,
        pub prefilter: Option<Prefilter<'a>>,
    }
}

impl Tests for Guarded<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle(&self, mut state: State, input: &[u8], at: usize, is_open: &mut bool) -> State {
        while let Some(guard) = self.tests.get(state.0).checked_sub(1) {
            let holds = self.lookahead.holds(Guard(guard), input, at, is_open);
            state = self.forward.next(state, Class(self.answers + usize::from(holds)));
        }
        state
    }
}

impl Guarded<'_> {
    /// The first match from `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<const MEMORY: usize>(
        &self,
        input: &[u8],
        mut from: usize,
        memory: &mut Memory<MEMORY>,
    ) -> Result<Found, Miss> {
        if !self.searches {
            return self.attempt(input, from, memory).guarded_outcome(input);
        }
        let (table, none, mut is_open) = (&self.forward, Miss(input.len()), false);
        loop {
            let window = match &self.prefilter {
                Some(prefilter) => prefilter.window(input, from, &mut memory.gauge).ok_or(none)?,
                None => Window { start: from, last: usize::MAX },
            };
            from = window.start;
            loop {
                let (start, symbol) =
                    (table.start_at(input, from), table.alphabet.symbol_at(input, from));
                let is_hopeless = self.tests.get(start.0) == 0
                    && table.arm(start).is_none()
                    && symbol.is_some_and(|symbol| table.next(start, symbol.class).is_dead());
                if !is_hopeless {
                    let scan = self.attempt(input, from, memory);
                    is_open |= scan.is_open;
                    if scan.arm.is_some() {
                        return Scan { is_open, ..scan }.outcome();
                    }
                }
                from += symbol.ok_or(none)?.width;
                if from > window.last {
                    break;
                }
            }
        }
    }

    /// As [`super::DfaFinder::token`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token<const MEMORY: usize>(
        &self,
        input: &[u8],
        from: usize,
        memory: &mut Memory<MEMORY>,
        code: impl FnOnce() -> Scan,
    ) -> Result<Found, Miss> {
        if memory.is_wary(from) {
            return self.attempt(input, from, memory).guarded_outcome(input);
        }
        let scan = code();
        memory.note(input, &scan);
        scan.guarded_outcome(input)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn attempt<const MEMORY: usize>(
        &self,
        input: &[u8],
        from: usize,
        memory: &mut Memory<MEMORY>,
    ) -> Scan {
        memory.minding(input, from, |failures| {
            audited::scan(&self.forward, self, input, from, failures)
        })
    }
}
