//! The two lists of threads that a simulation steps between.

use crate::room::{Room, carve, put, split};

/// Threads in order of priority: a state each, and `width` offsets.
pub(super) struct List<'r> {
    pub(super) len: usize,
    states: &'r mut [u16],
    offsets: &'r mut [usize],
}

impl List<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn state(&self, thread: usize) -> Option<usize> {
        if thread < self.len && thread < self.states.len() {
            Some(self.states[thread] as usize)
        } else {
            None
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn offset(&self, index: usize) -> usize {
        if index < self.offsets.len() { self.offsets[index] } else { 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn set_offset(&mut self, index: usize, offset: usize) {
        put(self.offsets, index, offset);
    }
}

pub(super) struct Threads<'r> {
    pub(super) current: List<'r>,
    pub(super) next: List<'r>,
    /// A bit for each state that `next` holds.
    occupied: &'r mut [u16],
}

const CELL_BITS: usize = u16::BITS as usize;

impl<'r> Threads<'r> {
    pub(super) const fn room(states: usize, width: usize) -> Room {
        Room { offsets: 2 * states * width, cells: 2 * states + states.div_ceil(CELL_BITS) }
    }

    /// `room` is all zeros, or as [`Self::clear`] left it.
    #[inline]
    pub(super) const fn new(room: &'r mut [usize], states: usize, width: usize) -> Self {
        let (offsets, cells) = carve(room, Self::room(states, width).offsets);
        let (offsets, (first, cells)) = (split(offsets, states * width), split(cells, states));
        let (second, occupied) = split(cells, states);
        Self {
            current: List { len: 0, states: first, offsets: offsets.0 },
            next: List { len: 0, states: second, offsets: offsets.1 },
            occupied,
        }
    }

    /// Adds a thread to `next` and gives its place, unless one of higher priority is in `state`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn push(&mut self, state: usize) -> Option<usize> {
        let (cell, bit) = (state / CELL_BITS, 1 << (state % CELL_BITS));
        if cell >= self.occupied.len() || self.occupied[cell] & bit != 0 {
            return None;
        }
        self.occupied[cell] |= bit;
        put(self.next.states, self.next.len, state as u16);
        self.next.len += 1;
        Some(self.next.len - 1)
    }

    /// Empties `next`.
    #[inline]
    pub(super) const fn clear(&mut self) {
        let mut thread = 0;
        while let Some(state) = self.next.state(thread) {
            put(self.occupied, state / CELL_BITS, 0);
            thread += 1;
        }
        self.next.len = 0;
    }

    /// Makes `next` the current list.
    #[inline]
    pub(super) const fn advance(&mut self) {
        let len = self.next.len;
        self.clear();
        core::mem::swap(&mut self.current, &mut self.next);
        (self.current.len, self.next.len) = (len, 0);
    }
}
