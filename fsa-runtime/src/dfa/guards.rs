//! Trailing context: what must, or must not, follow an arm's match.
//!
//! Each context is a *guard*: a small DFA with no cycle, which runs from the end of a match. It reads a
//! bounded number of symbols, so testing one at every offset still takes linear time.

use super::{State, Table};
use crate::alphabet::{Class, Context};
use crate::cells::{Cells, u8_at};
use crate::format::table_format;

/// One of a matcher's distinct trailing contexts.
#[derive(Clone, Copy)]
pub struct Guard(pub usize);

table_format! {
    pub struct Guards<'a> {
        /// The guards' DFAs side by side. Each has its own starts, and stops at its earliest match.
        pub table: Table<'a>,
        /// For each guard, not zero if it holds where its DFA does not match.
        pub negated: &'a [u8],
        /// For each arm, its guard plus one, or zero.
        pub of_arms: Cells<'a>,
    }
}

impl Guards<'_> {
    /// Sets `is_open` if more input could change the answer.
    #[inline(never)]
    pub const fn holds(
        &self,
        guard: Guard,
        input: &[u8],
        mut at: usize,
        is_open: &mut bool,
    ) -> bool {
        let table = &self.table;
        let behind = table.alphabet.context_before(input, at).0 as usize;
        let mut state = State(table.starts.get(guard.0 * Context::COUNT + behind));
        let matches = loop {
            if state.0 <= table.last_accepting {
                break !state.is_dead();
            }
            let Some(symbol) = table.alphabet.symbol_at(input, at) else {
                *is_open |= table.is_open(state);
                break table.end_arm(state).is_some();
            };
            (state, at) = (table.next(state, symbol.class), at + symbol.width);
        };
        matches != (u8_at(self.negated, guard.0) != 0)
    }

    /// Whether a match of `arm` may end at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn admits(
        &self,
        arm: usize,
        input: &[u8],
        at: usize,
        is_open: &mut bool,
    ) -> bool {
        match self.of_arms.get(arm) {
            0 => true,
            cell => self.holds(Guard(cell - 1), input, at, is_open),
        }
    }
}

table_format! {
    /// Where a guarded arm could accept, a DFA enters a *test* state. That reads nothing: it asks the guard, and
    /// goes on by one of two further columns. So the priorities among arms are settled while compiling.
    pub struct Tests<'a> {
        /// For each state, the guard that it tests plus one, or zero.
        pub of_states: Cells<'a>,
        /// The column for a guard that fails. The next is for one that holds.
        pub answers: usize,
        pub guards: Guards<'a>,
    }
}

impl Tests<'_> {
    /// The state that `state` stands for at `at`. Sets `is_open` if more input could change that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn settle(
        tests: Option<&Self>,
        table: &Table<'_>,
        mut state: State,
        input: &[u8],
        at: usize,
        is_open: &mut bool,
    ) -> State {
        while let Some(tests) = tests
            && let Some(guard) = tests.of_states.get(state.0).checked_sub(1)
        {
            let holds = tests.guards.holds(Guard(guard), input, at, is_open);
            state = table.next(state, Class(tests.answers + holds as usize));
        }
        state
    }
}
