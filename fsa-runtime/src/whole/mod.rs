//! Whole-input matching and streams on automata of bytes with at most 256 states.
//!
//! Only the last state matters, so these loops need no branch for each byte. The plan picks among
//! them by the input's length; on long input, *skimming* picks by what it finds there.

mod classes;
mod fixed;
mod lanes;
mod markers;
mod paired_lanes;
mod pairs;
mod shift;
mod shuffle;
mod stepper;

pub use classes::NibbleClasses;
pub use fixed::FixedLength;
pub use markers::{
    LONGEST_MARKED_INPUT, MOST_MARKER_SETS, Places, decide_by_markers, marker_set, through_run,
};
pub use paired_lanes::PairedLanes;
pub use pairs::PairColumns;
pub use shift::ShiftRows;
pub use shuffle::ShuffleRows;

use crate::cells::{tail, u8_at};
use crate::dfa::{State, Table};
use crate::format::table_format;
use crate::scan::{Arm, Found, Miss, Scan};
use crate::scan::{Progress, Status};
use crate::vector::Run;
use stepper::Stepper;

/// Most inputs that fail do so within this many bytes, which are stepped through before any call.
const HEAD: usize = 8;
/// The bytes stepped through between two runs, at first.
const FIRST_BLOCK: usize = 8;

/// Spares the other paths of a function from saving the registers that `work` needs. It must match all
/// of `input` or nothing, so that its result can come back in two registers.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn out_of_line(
    input: &[u8],
    work: impl FnOnce(&[u8]) -> Result<Found, Miss>,
) -> Result<Found, Miss> {
    #[inline(never)]
    fn call(input: &[u8], work: impl FnOnce(&[u8]) -> Result<Found, Miss>) -> (usize, usize) {
        match work(input) {
            Ok(found) => (Arm::cell(Some(found.arm)), found.end),
            Err(Miss(stop)) => (Arm::cell(None), stop),
        }
    }
    let (cell, stop) = call(input, work);
    Scan::whole(Arm::from_cell(cell), stop).outcome()
}

table_format! {
    /// How long stretches that are no run are stepped through.
    pub enum Blocks<'a> {
        Steps,
        Shuffles(rows: ShuffleRows<'a>),
        Lanes,
        PairedLanes(table: PairedLanes<'a>),
    }
}

impl Blocks<'_> {
    /// Bytes. To skip a run and step to the next takes as long as this kernel takes for so many.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn worthwhile_run(&self) -> usize {
        match self {
            Self::Steps => 32,
            Self::Lanes | Self::PairedLanes(_) => 96,
            Self::Shuffles(_) => 384,
        }
    }
}

table_format! {
    /// A table, with each faster form of it that the automaton's shape allows.
    pub struct WholeTables<'a> {
        pub table: Table<'a>,
        pub shift: Option<ShiftRows<'a>>,
        pub pairs: Option<PairColumns<'a>>,
        pub blocks: Blocks<'a>,
        /// For each state that loops, one more than its index in `runs`.
        pub run_of_state: &'a [u8],
        pub runs: &'a [[u8; Run::SIZE]],
        /// For each run, after how many of its bytes the state comes round again.
        pub periods: &'a [u8],
    }
}

/// Tables that have been checked.
#[derive(Clone, Copy)]
pub struct Whole<'a> {
    tables: WholeTables<'a>,
    stepper: Stepper<'a>,
}

impl<'a> Whole<'a> {
    /// Shorter input does not repay the call that skims it.
    pub const LONG: usize = 96;

    pub const fn new(numbers: &[u32], strings: &[&'a [u8]]) -> Self {
        let tables = WholeTables::new(numbers, strings);
        if let Blocks::PairedLanes(lanes) = tables.blocks {
            lanes.check(tables.table.states);
        }
        Self { tables, stepper: Stepper::new(&tables.table) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn verdict(&self, last: State, input: &[u8]) -> Result<Found, Miss> {
        Scan::whole(self.tables.table.end_arm(last), input.len()).outcome()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn by_steps(&self, input: &[u8]) -> Result<Found, Miss> {
        self.verdict(self.stepper.step_through(State(self.initial()), input), input)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn by_shifts(&self, input: &[u8]) -> Result<Found, Miss> {
        self.verdict(self.step_through(State(self.initial()), input), input)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn by_pairs(&self, input: &[u8]) -> Result<Found, Miss> {
        let (Some(pairs), [first, ..]) = (self.tables.pairs, input) else {
            return self.by_steps(input);
        };
        // An odd byte goes first, and is stepped over either way, which needs no branch.
        let (start, (odd, even)) = (self.initial(), input.as_rchunks());
        let after_first = self.stepper.step_through(State(start), &[*first]).0;
        let state = State(start ^ ((start ^ after_first) & odd.len().wrapping_neg()));
        self.verdict(pairs.step_through(state, even), input)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn by_skimming(&self, input: &[u8]) -> Result<Found, Miss> {
        // Flash is dearer than a call.
        if crate::target::IS_SMALL {
            return self.verdict(State(self.skim(State(self.initial()), input).state), input);
        }
        let Some((head, rest)) = input.split_first_chunk::<HEAD>() else {
            return self.by_steps(input);
        };
        let mut state = State(self.initial());
        // Shifts are so quick that a few of them cost less than a branch.
        let (first, others) = head.split_at(if self.tables.shift.is_some() { HEAD / 2 } else { 1 });
        for part in [first, others] {
            state = self.step_through(state, part);
            if state.is_dead() {
                return Err(Miss(input.len()));
            }
        }
        self.verdict(State(self.skim(state, rest).state), input)
    }

    /// As [`Self::by_skimming`], and a miss says where the input went wrong.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skim_to_fault(&self, input: &[u8]) -> Result<Found, Miss> {
        let Progress { state, used } = self.skim(State(self.initial()), input);
        let stop = used.saturating_sub(usize::from(State(state).is_dead()));
        Scan::whole(self.tables.table.end_arm(State(state)), stop).outcome()
    }

    /// Likewise, with a branch for each byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn step_to_fault(&self, input: &[u8]) -> Result<Found, Miss> {
        self.tables.table.whole(input)
    }

    /// The first state of a stream.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn initial(&self) -> usize {
        self.tables.table.initial()
    }

    /// Steps a stream through `chunk`, up to and including a byte that kills or completes a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn feed(&self, state: usize, chunk: &[u8]) -> Progress {
        if chunk.len() >= Self::LONG {
            self.skim(State(state), chunk)
        } else {
            self.tables.table.feed(state, chunk)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn status(&self, state: usize) -> Status {
        self.tables.table.status(state)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn step_through(&self, state: State, input: &[u8]) -> State {
        match self.tables.shift {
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
            let run = (u8_at(self.tables.run_of_state, state.0) as usize).wrapping_sub(1);
            if let Some(set) = self.tables.runs.get(run) {
                let mut end = Run(set).skip_long(input, used);
                if let period @ 2.. = usize::from(u8_at(self.tables.periods, run)) {
                    end -= (end - used) % period;
                }
                if end - used >= self.tables.blocks.worthwhile_run() {
                    size = FIRST_BLOCK;
                }
                used = end;
            }
            let rest = tail(input, used);
            let progress = self.advance(state, rest.get(..size).unwrap_or(rest));
            (state, used) = (State(progress.state), used + progress.used);
            if state.0 <= self.tables.table.last_accepting || used == input.len() {
                return Progress { state: state.0, used };
            }
            size = (size * 2).min(lanes::LARGEST_BLOCK);
        }
    }

    #[inline]
    fn advance(&self, state: State, block: &[u8]) -> Progress {
        let fits_lanes = block.len() >= lanes::SMALLEST_BLOCK;
        let fast = match &self.tables.blocks {
            Blocks::Shuffles(rows) if block.len() >= shuffle::BLOCK => rows.advance(state, block),
            Blocks::Lanes if fits_lanes => lanes::advance(&self.stepper, state, block),
            // SAFETY: `new` checked it.
            Blocks::PairedLanes(lanes) if fits_lanes => unsafe {
                lanes.advance(&self.stepper, state, block)
            },
            _ => Progress { state: state.0, used: 0 },
        };
        let rest = tail(block, fast.used);
        // Only the dead state holds on to a stop, so a search must look after every byte.
        if self.tables.table.last_accepting == 0 {
            let state = self.step_through(State(fast.state), rest);
            if !state.is_dead() {
                return Progress { state: state.0, used: block.len() };
            }
        }
        let slow = self.tables.table.feed(fast.state, rest);
        Progress { state: slow.state, used: fast.used + slow.used }
    }
}
