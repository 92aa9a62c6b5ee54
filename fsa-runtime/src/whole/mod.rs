//! Whole-input matching and streams on automata of bytes with at most 256 states.

mod fixed;
mod lanes;
mod markers;
mod pairs;
mod shift;
mod shuffle;
mod stepper;

pub use fixed::FixedLength;
pub use markers::{Places, decide_by_markers, through_run};

use crate::blob::{Reader, tail, u8_at};
use crate::dfa::{State, Table};
use crate::scan::{Arm, Scan};
use crate::stream::{Progress, Status};
use crate::vector::Run;
use pairs::PairColumns;
use shift::ShiftRows;
use shuffle::ShuffleRows;
use stepper::Stepper;

/// Shorter inputs do not repay a call to the long-input kernels.
const LONG: usize = 96;
/// Stepping through this many bytes costs less than a mispredicted branch or two.
const TINY: usize = 16;
const HEAD: usize = 8;
const FIRST_BLOCK: usize = 8;

/// Spares the other paths of a function from saving the registers that `work` needs.
#[inline(never)]
pub fn out_of_line<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// A table, with each faster kernel that the automaton's shape allows.
#[derive(Clone, Copy)]
pub struct Whole<'a> {
    table: Table<'a>,
    stepper: Stepper<'a>,
    shift: Option<ShiftRows<'a>>,
    pairs: Option<PairColumns<'a>>,
    shuffle: Option<ShuffleRows<'a>>,
    /// Whether long blocks are split into lanes.
    interleaves: bool,
    /// For each state that loops, one more than its index in `runs`.
    run_of_state: &'a [u8],
    runs: &'a [[u8; Run::SIZE]],
}

impl<'a> Whole<'a> {
    pub const fn new(table: Table<'a>, blob: &'a [u8]) -> Self {
        let mut reader = Reader(blob);
        Self {
            table,
            stepper: Stepper::new(&table),

            shift: ShiftRows::read(&mut reader),
            pairs: PairColumns::read(&mut reader),
            shuffle: ShuffleRows::read(&mut reader),
            interleaves: reader.flag(),
            run_of_state: reader.section(),
            runs: reader.records(),
        }
    }

    /// Whether generated code is likely to be quicker than [`Self::arm`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn suits_code(&self, input: &[u8]) -> bool {
        input.len() > TINY && !self.is_long(input)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn is_long(&self, input: &[u8]) -> bool {
        input.len() >= LONG
    }

    /// The arm that matches all of `input`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn arm(&self, input: &[u8]) -> Option<Arm> {
        let has_long_kernel = self.interleaves || self.shuffle.is_some() || !self.runs.is_empty();
        if has_long_kernel && self.is_long(input) {
            // Most inputs that fail do so at once.
            let (mut state, (head, rest)) = (State(self.initial()), input.split_at(HEAD));
            for pair in head.as_chunks::<2>().0 {
                state = self.stepper.step_through(state, pair);
                if state.is_dead() {
                    return None;
                }
            }
            return self.table.end_arm(State(self.skim(state, rest).state));
        }
        self.const_arm(input)
    }

    /// As [`Self::arm`], without vectors.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn const_arm(&self, input: &[u8]) -> Option<Arm> {
        let start = State(self.initial());
        self.table.end_arm(match (self.pairs, input) {
            (Some(pairs), [first, ..]) if input.len() <= TINY => {
                // An odd byte goes first, and is stepped over either way, which needs no branch.
                let (odd, even) = input.as_rchunks();
                let after_first = self.stepper.step_through(start, &[*first]).0;
                pairs.step_through(
                    State(start.0 ^ ((start.0 ^ after_first) & odd.len().wrapping_neg())),
                    even,
                )
            }
            _ => self.step_through(start, input),
        })
    }

    /// As [`Self::arm`], and where the input went wrong.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan_whole(&self, input: &[u8]) -> Scan {
        if !self.is_long(input) {
            return self.const_scan_whole(input);
        }
        let Progress { state, used } = self.skim(State(self.initial()), input);
        Scan::whole(self.table.end_arm(State(state)), used - usize::from(State(state).is_dead()))
    }

    /// As [`Self::scan_whole`], without vectors.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn const_scan_whole(&self, input: &[u8]) -> Scan {
        match self.const_arm(input) {
            Some(arm) => Scan::whole(Some(arm), input.len()),
            None => self.table.scan_whole(input),
        }
    }

    /// The first state of a stream.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn initial(&self) -> usize {
        self.table.initial()
    }

    /// Steps a stream through `chunk`, up to and including a byte that kills or completes a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn feed(&self, state: usize, chunk: &[u8]) -> Progress {
        if self.is_long(chunk) {
            self.skim(State(state), chunk)
        } else {
            self.table.feed(state, chunk)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn status(&self, state: usize) -> Status {
        self.table.status(state)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn step_through(&self, state: State, input: &[u8]) -> State {
        match self.shift {
            Some(rows) => rows.step_through(state, input),
            None => self.stepper.step_through(state, input),
        }
    }

    /// As [`Table::feed`]. Skips runs while they are long, and otherwise steps through blocks that
    /// double in size, so that the work stays in proportion to what a plain loop would read.
    #[inline(never)]
    fn skim(&self, mut state: State, input: &[u8]) -> Progress {
        let (mut used, mut size) = (0, FIRST_BLOCK);
        loop {
            if let Some(run) =
                self.runs.get((u8_at(self.run_of_state, state.0) as usize).wrapping_sub(1))
            {
                let end = Run(run).skip_long(input, used);
                if end - used >= 32 {
                    size = FIRST_BLOCK;
                }
                used = end;
            }
            let rest = tail(input, used);
            let progress = self.advance(state, rest.get(..size).unwrap_or(rest));
            (state, used) = (State(progress.state), used + progress.used);
            if state.0 <= self.table.last_accepting || used == input.len() {
                return Progress { state: state.0, used };
            }
            size = (size * 2).min(lanes::LARGEST_BLOCK);
        }
    }

    #[inline]
    fn advance(&self, state: State, block: &[u8]) -> Progress {
        let fast = match self.shuffle {
            Some(rows) if block.len() >= shuffle::BLOCK => rows.advance(state, block),
            None if self.interleaves && block.len() >= lanes::SMALLEST_BLOCK => {
                lanes::advance(&self.stepper, state, block)
            }
            _ => Progress { state: state.0, used: 0 },
        };
        let rest = tail(block, fast.used);
        // Only the dead state holds on to a stop, so a search must look after every byte.
        if self.table.last_accepting == 0 {
            let state = self.step_through(State(fast.state), rest);
            if !state.is_dead() {
                return Progress { state: state.0, used: block.len() };
            }
        }
        let slow = self.table.feed(fast.state, rest);
        Progress { state: slow.state, used: fast.used + slow.used }
    }
}
