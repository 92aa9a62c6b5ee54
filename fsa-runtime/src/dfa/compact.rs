//! The smallest tables: bytes for symbols, a byte for a state, and one loop for all matchers.
//!
//! The packed layout is row displacement (Tarjan and Yao, "Storing a sparse table"): only the
//! transitions that differ from their class's commonest are kept, and the rows slide into each
//! other's gaps.

use crate::cells::{all_below, u8_at};
use crate::format::table_format;
use crate::scan::{Arm, Found, Miss, Scan};
use crate::scan::{Progress, Status};
use core::hint::black_box;

/// The first bytes of a table. The shared loops read them, so a call passes one pointer.
#[derive(Clone, Copy)]
pub struct Header {
    /// The byte that the window of classes starts at.
    pub first: u8,
    /// The index of the window's last entry, which also stands for every byte outside the window.
    pub last: u8,
    /// The states up to this one stop the loop: the dead state, and those that complete a match.
    pub last_stop: u8,
    /// Dense: the number of states. Packed: the number of slots.
    pub size: u8,
}

const FIRST: usize = 0;
const LAST: usize = 1;
const LAST_STOP: usize = 2;
const SIZE: usize = 3;
const WINDOW: usize = 4;

impl Header {
    pub const fn to_bytes(self) -> [u8; WINDOW] {
        [self.first, self.last, self.last_stop, self.size]
    }
}

table_format! {
    pub struct CompactTable<'a> {
        /// A header and a window of classes, then the transitions in one of two layouts.
        ///
        /// Dense: a column of targets for each class. Packed: the class of every slot, then its
        /// target. A state is then the slot at which its row starts, and row zero holds each class's
        /// commonest target. Classes count from the window's length, so that one pointer serves
        /// window and slots.
        pub table: &'a [u8],
        pub start: u8,
        /// The arm that entering each state completes.
        pub arms: &'a [u8],
        /// The arm that wins if the input ends in each state.
        pub end_arms: &'a [u8],
    }
}

pub type Dense<'a> = Compact<'a, false>;
pub type Packed<'a> = Compact<'a, true>;

/// A table that has been checked.
#[derive(Clone, Copy)]
pub struct Compact<'a, const PACKED: bool> {
    table: &'a [u8],
    /// No state is this large, and a step from any smaller number stays inside `table`.
    bound: usize,
    start: u8,
    arms: &'a [u8],
    end_arms: &'a [u8],
}

impl<'a, const PACKED: bool> Compact<'a, PACKED> {
    pub const fn new(numbers: &[u32], strings: &[&'a [u8]]) -> Self {
        let CompactTable { table, start, arms, end_arms } = CompactTable::new(numbers, strings);
        let (window, body) = table.split_at(WINDOW).1.split_at(table[LAST] as usize + 1);
        let size = table[SIZE] as usize;
        let bound = if PACKED {
            let targets = body.split_at(size).1.split_at(size).0;
            let (mut index, mut last_class) = (0, 0);
            while index < window.len() {
                let class = (window[index] as usize).checked_sub(window.len()).unwrap();
                (index, last_class) =
                    (index + 1, if class > last_class { class } else { last_class });
            }
            let bound = size.checked_sub(last_class).unwrap();
            assert!(all_below(targets, bound));
            bound
        } else {
            assert!(all_below(window, body.len() / size) && all_below(body, size));
            size
        };
        assert!((start as usize) < bound);
        Self { table, bound, start, arms, end_arms }
    }

    /// Matches all of `input`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn whole(&self, input: &[u8]) -> Result<Found, Miss> {
        let Progress { state, used } = self.feed(self.start as usize, input);
        Scan::whole(
            self.status(state).at_end,
            if state == 0 { used.saturating_sub(1) } else { used },
        )
        .outcome()
    }

    /// The first state of a stream.
    pub const fn initial(&self) -> usize {
        self.start as usize
    }

    /// Steps through `chunk`, up to and including a byte that kills or completes a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn feed(&self, state: usize, chunk: &[u8]) -> Progress {
        if state == 0 || state >= self.bound {
            return Progress { state: 0, used: !chunk.is_empty() as usize };
        }
        // SAFETY: `new` checked the table, and `state` is below its bound.
        unsafe { run::<PACKED>(self.table.as_ptr(), state, chunk) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn status(&self, state: usize) -> Status {
        Status {
            dead: state == 0,
            completed: Arm::from_cell(u8_at(self.arms, state) as usize),
            at_end: Arm::from_cell(u8_at(self.end_arms, state) as usize),
        }
    }
}

/// # Safety
/// `table` passed the checks of [`Compact::new`], and `state` is below the bound found there.
#[inline(never)]
const unsafe fn run<const PACKED: bool>(
    table: *const u8,
    mut state: usize,
    input: &[u8],
) -> Progress {
    let core::ops::Range { start: mut at, end } = input.as_ptr_range();
    // SAFETY: `at` is inside the input, the window index is at most `LAST`, every class in the window
    // has a column or a slot for every state below the bound, and every target is below it again.
    unsafe {
        let (last, size) = (*table.add(LAST) as usize, *table.add(SIZE) as usize);
        // Knowing where these come from, the compiler would add offsets and keep a count for every
        // byte, which is three more instructions on a Cortex-M0.
        let [end, window, targets] = black_box([
            end,
            table.add(WINDOW),
            table.add(WINDOW + if PACKED { size } else { last + 1 }),
        ]);
        while end.offset_from(at) != 0 {
            let index = (*at as usize).wrapping_sub(*table.add(FIRST) as usize);
            at = at.add(1);
            let class = *window.add(if index < last { index } else { last }) as usize;
            state = *targets.add(if !PACKED {
                class * size + state
            } else if *window.add(state + class) as usize == class {
                state + class
            } else {
                class
            }) as usize;
            if state <= *table.add(LAST_STOP) as usize {
                break;
            }
        }
        Progress { state, used: at.offset_from_unsigned(input.as_ptr()) }
    }
}
