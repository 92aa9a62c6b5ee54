//! The general transition table, for any alphabet and any number of states.
//!
//! A search's automaton keeps running after a match while a better one may come, and dies when none
//! can. So the last accepting state that a scan enters gives the match.

use super::{Minder, NO_TESTS, Testing};
use crate::alphabet::{Alphabet, Class, Context};
use crate::cells::{Cells, u8_at};
use crate::format::table_format;
use crate::scan::{Arm, Found, Miss, Scan};
use crate::scan::{Progress, Status};
use core::ops::Range;

/// States are numbered dead first, then accepting, then idle, so one comparison finds each kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct State(pub(crate) usize);

impl State {
    pub(crate) const DEAD: Self = Self(0);

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn is_dead(self) -> bool {
        self.0 == Self::DEAD.0
    }
}

/// What a scan is to give as its origin, unless it pauses.
#[derive(Clone, Copy)]
pub(crate) enum Origin {
    /// The optimiser makes a branch of this, which text of short words keeps mispredicting.
    LastIdle,
    /// Any offset up to that.
    Rough,
}

table_format! {
    /// A DFA with a column of targets for each class. Finding the column does not depend on the
    /// state, so a step waits for one load only.
    pub struct Table<'a> {
        pub alphabet: Alphabet<'a>,
        pub states: usize,
        pub last_accepting: usize,
        /// In an idle state of a search, no match is under way.
        pub last_idle: usize,
        /// Whether an accepting state means that a match ended before the last symbol, not after it.
        pub delayed: bool,
        /// Whether to call the one shared copy of each loop instead of inlining it.
        pub shared: bool,
        /// By the context behind the first symbol.
        pub starts: Cells<'a>,
        /// The arm of each accepting state.
        pub arms: Cells<'a>,
        /// The arm that wins if the input ends in each state. For a cursor, a second column follows:
        /// not zero if no further input could change that.
        pub end_arms: Cells<'a>,
        pub targets: Cells<'a>,
    }
}

impl Table<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn start(&self, behind: Context) -> State {
        State(self.starts.get(behind.0 as usize))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn start_at(&self, input: &[u8], at: usize) -> State {
        self.start(self.alphabet.context_before(input, at))
    }

    /// The same, in a loop that matchers share.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn start_out_of_line(&self, input: &[u8], at: usize) -> State {
        self.start(self.alphabet.contexts_out_of_line(input, at).0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn next(&self, state: State, class: Class) -> State {
        State(self.targets.get(class.0 * self.states + state.0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn arm(&self, state: State) -> Option<Arm> {
        Arm::from_cell(self.arms.get(state.0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn end_arm(&self, state: State) -> Option<Arm> {
        Arm::from_cell(self.end_arms.get(state.0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn is_open(&self, state: State) -> bool {
        self.end_arms.get(self.states + state.0) == 0
    }

    /// Matches all of `input`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn whole(&self, input: &[u8]) -> Result<Found, Miss> {
        self.scan(input, 0, usize::MAX).outcome()
    }

    /// Runs from `from` until no better match is possible, or until idle at an offset past `pause`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn scan(&self, input: &[u8], from: usize, pause: usize) -> Scan {
        self.scan_with(input, from, pause, Origin::LastIdle)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn scan_with(
        &self,
        input: &[u8],
        from: usize,
        pause: usize,
        origin: Origin,
    ) -> Scan {
        if self.shared {
            self.scan_shared(input, from, pause)
        } else {
            self.walk::<false, 0, 0, 0>(input, from..pause, origin, &mut { NO_TESTS }, None)
        }
    }

    #[inline(never)]
    const fn scan_shared(&self, input: &[u8], from: usize, pause: usize) -> Scan {
        self.walk::<true, 0, 0, 0>(input, from..pause, Origin::LastIdle, &mut { NO_TESTS }, None)
    }

    /// The one loop over this layout. It asks the looks of its test states, and stops early where the
    /// `minder` says. With `SHARED` the table is no constant, so characters are decoded out of line.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn walk<
        const SHARED: bool,
        const WORDS: usize,
        const DEPTH: usize,
        const RECALL: usize,
    >(
        &self,
        input: &[u8],
        Range { start: from, end: pause }: Range<usize>,
        origin: Origin,
        testing: &mut Option<Testing<'_, DEPTH, RECALL>>,
        mut minder: Option<&mut Minder<'_, WORDS, DEPTH, RECALL>>,
    ) -> Scan {
        let mut scan = Scan::at(from);
        let start =
            if SHARED { self.start_out_of_line(input, from) } else { self.start_at(input, from) };
        let mut state = self.settle(testing, start, input, from);
        if state.is_dead() {
            return scan;
        }
        let mut accepted = state;
        loop {
            if scan.stop >= input.len() {
                scan.is_open |= self.is_open(state);
                if let Some(arm) = self.end_arm(state) {
                    return Scan { arm: Some(arm), end: scan.stop, ..scan };
                }
                break;
            }
            let symbol = if SHARED {
                self.alphabet.symbol_with_shared_decoder(input, scan.stop)
            } else {
                self.alphabet.symbol_inside(input, scan.stop)
            };
            let (target, after) = (self.next(state, symbol.class), scan.stop + symbol.width);
            state = if DEPTH == 0 { target } else { self.settle(testing, target, input, after) };
            if state.0 <= self.last_accepting {
                if state.is_dead() {
                    scan.stop = if target.is_dead() { scan.stop } else { after };
                    break;
                }
                accepted = state;
                scan.end = if self.delayed { scan.stop } else { after };
                scan.stop = after;
            } else {
                scan.stop = after;
                let is_noted = matches!(origin, Origin::LastIdle) || after > pause;
                scan.origin =
                    if is_noted && state.0 <= self.last_idle { after } else { scan.origin };
                if scan.origin > pause {
                    break;
                }
            }
            if let Some(minder) = &mut minder
                && minder.stops(self, input, state, after)
            {
                break;
            }
        }
        Scan { arm: self.arm(accepted), ..scan }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn settle<const DEPTH: usize, const RECALL: usize>(
        &self,
        testing: &mut Option<Testing<'_, DEPTH, RECALL>>,
        state: State,
        input: &[u8],
        at: usize,
    ) -> State {
        Testing::settle(testing, (&self.targets, self.states), state, input, at)
    }

    /// The first state of a stream.
    pub const fn initial(&self) -> usize {
        self.start(Context::EDGE).0
    }

    /// Steps a stream through `chunk`, up to and including a byte that kills or completes a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn feed(&self, mut state: usize, chunk: &[u8]) -> Progress {
        let mut used = 0;
        while used < chunk.len() {
            state = self.next(State(state), self.alphabet.byte_class(u8_at(chunk, used))).0;
            used += 1;
            if state <= self.last_accepting {
                break;
            }
        }
        Progress { state, used }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn status(&self, state: usize) -> Status {
        Status {
            dead: State(state).is_dead(),
            completed: self.arm(State(state)),
            at_end: self.end_arm(State(state)),
        }
    }
}
