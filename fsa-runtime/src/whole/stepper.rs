//! Table steps without bounds checks or a branch for each byte.

use crate::cells::{Cells, all_below, unrolled};
use crate::dfa::{State, Table};

/// A table in which every class has a column and every target is a state.
#[derive(Clone, Copy)]
pub(super) struct Stepper<'a> {
    classes: &'a [u8; 256],
    targets: &'a [u8],
    pub(super) states: usize,
}

impl<'a> Stepper<'a> {
    pub(super) const fn new(table: &Table<'a>) -> Self {
        let (Some(classes), Cells::Narrow(targets)) =
            (table.alphabet.window.first_chunk(), table.targets)
        else {
            panic!("not a table of bytes");
        };
        assert!(
            all_below(classes, targets.len() / table.states) && all_below(targets, table.states)
        );
        Self { classes, targets, states: table.states }
    }

    /// `state` if it is one of this table's, else the dead state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn checked(&self, state: State) -> State {
        if state.0 < self.states { state } else { State::DEAD }
    }

    /// # Safety
    /// `state` came from [`Self::checked`] or from this function.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const unsafe fn next(&self, state: State, byte: u8) -> State {
        // SAFETY: the state is within the column.
        State(unsafe { *self.column(byte).add(state.0) } as usize)
    }

    /// The target of every state on `byte`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn column(&self, byte: u8) -> *const u8 {
        // SAFETY: `new` checked that every class has a column.
        unsafe { self.targets.as_ptr().add(self.classes[byte as usize] as usize * self.states) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn step_through(&self, state: State, input: &[u8]) -> State {
        // Odd bytes first leave the loop nothing to keep for later, which spares a small core's registers.
        let (head, mut blocks, tail): (&[u8], _, &[u8]) = if crate::target::IS_SMALL {
            // `as_rchunks` would bring a panic path at `opt-level = "z"`.
            let Some((head, rest)) = input.split_at_checked(input.len() % 8) else {
                return State::DEAD;
            };
            (head, rest.as_chunks::<8>().0, &[])
        } else {
            let (blocks, tail) = input.as_chunks::<8>();
            (&[], blocks, tail)
        };
        // SAFETY: it is checked here, and then only stepped.
        let mut state = unsafe { self.one_by_one(self.checked(state), head) };
        while let [block, others @ ..] = blocks {
            // SAFETY: as above.
            unrolled!(index in [0 1 2 3 4 5 6 7] { state = unsafe { self.next(state, block[index]) } });
            if state.is_dead() {
                return state;
            }
            blocks = others;
        }
        // SAFETY: as above.
        unsafe { self.one_by_one(state, tail) }
    }

    /// # Safety
    /// As for [`Self::next`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    const unsafe fn one_by_one(&self, mut state: State, mut input: &[u8]) -> State {
        while let [byte, rest @ ..] = input {
            // SAFETY: the caller's promise.
            (state, input) = (unsafe { self.next(state, *byte) }, rest);
        }
        state
    }
}
