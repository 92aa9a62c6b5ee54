//! Look-around, as questions that an engine asks at an offset.
//!
//! Each look is a small DFA. That of `(?=x)` reads on from the offset, and that of `(?<=x)` reads `x` backwards from
//! it, up to its earliest match. An automaton that needs an answer enters a *test* state, which reads nothing and goes on
//! by one of two further columns. So the priorities among its threads are settled while compiling. A look inside a look
//! is such a state of the outer one.
//!
//! A look with no loop reads a bounded stretch. For the others, `recall` keeps all their questions together linear.

use super::{State, Table};
use crate::alphabet::{Class, Context, Symbol};
use crate::cells::{Cells, u8_at};
use crate::format::table_format;

/// One of a matcher's distinct looks, whether it is positive or negative.
#[derive(Clone, Copy)]
pub struct Look(pub usize);

table_format! {
    pub struct Tests<'a> {
        /// For each state, the look that it asks plus one, or zero.
        pub of_states: Cells<'a>,
        /// The column for a look that does not match. The next is for one that does.
        pub answers: usize,
    }
}

table_format! {
    pub struct Looks<'a> {
        /// The DFAs side by side, each with its own starts. They share the dead state and the one that accepts.
        pub table: Table<'a>,
        pub tests: Tests<'a>,
        /// For each look, not zero if it reads backwards.
        pub behind: &'a [u8],
        /// The first of each look's own states, and then the number of all states.
        pub first_states: Cells<'a>,
        /// For each look with a loop, where its part of a recall starts. Zero for the others.
        pub places: Cells<'a>,
        /// The bytes of a recall.
        pub recall: usize,
    }
}

impl Looks<'_> {
    /// How many looks can stand one inside another.
    pub const MOST_DEPTH: usize = 8;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn is_behind(&self, look: Look) -> bool {
        u8_at(self.behind, look.0) != 0
    }

    /// The symbol beside `at`, and the offset beyond it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn beside(
        &self,
        input: &[u8],
        at: usize,
        backwards: bool,
    ) -> Option<(Class, usize)> {
        let alphabet = &self.table.alphabet;
        if backwards {
            let Some(Symbol { class, width }) = alphabet.symbol_before(input, at) else {
                return None;
            };
            Some((class, at.wrapping_sub(width)))
        } else if at < input.len() {
            let Symbol { class, width } = alphabet.symbol_with_shared_decoder(input, at);
            Some((class, at + width))
        } else {
            None
        }
    }
}

/// Answers the questions of one scan. Its looks nest `DEPTH` deep, and it links no recall unless it has `RECALL` bytes.
pub struct Asker<'a, const DEPTH: usize, const RECALL: usize> {
    pub(super) looks: &'a Looks<'a>,
    pub(super) recall: &'a mut [u8],
    /// Whether more input could change one of its answers.
    pub is_open: bool,
    /// The bytes that it may still read with no recall. Once they are gone, its answers mean nothing.
    pub(crate) fuel: usize,
}

impl<'a, const DEPTH: usize, const RECALL: usize> Asker<'a, DEPTH, RECALL> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(looks: &'a Looks<'a>, recall: &'a mut [u8]) -> Self {
        Self { looks, recall, is_open: false, fuel: usize::MAX }
    }

    /// One for a scan, and one for the failed states, which lag behind it. With one recall they would pull it to and fro.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn pair(looks: &'a Looks<'a>, recalls: &'a mut [u8]) -> (Self, Self) {
        let length = if looks.recall < recalls.len() { looks.recall } else { recalls.len() };
        let Some((first, second)) = recalls.split_at_mut_checked(length) else {
            return (Self::new(looks, &mut []), Self::new(looks, &mut []));
        };
        (Self::new(looks, first), Self::new(looks, second))
    }

    /// Whether the body of `look` matches from `at`, or up to it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn matches(&mut self, look: Look, input: &[u8], at: usize) -> bool {
        self.matches_within::<DEPTH>(look, input, at)
    }

    /// Each level is a function of its own, so nothing recurses, and an image links only the levels that it has.
    #[inline(always)]
    const fn matches_within<const LEVELS: usize>(
        &mut self,
        look: Look,
        input: &[u8],
        at: usize,
    ) -> bool {
        match LEVELS {
            0 => false,
            1 => self.ask::<0>(look, input, at),
            2 => self.ask::<1>(look, input, at),
            3 => self.ask::<2>(look, input, at),
            4 => self.ask::<3>(look, input, at),
            5 => self.ask::<4>(look, input, at),
            6 => self.ask::<5>(look, input, at),
            7 => self.ask::<6>(look, input, at),
            _ => self.ask::<7>(look, input, at),
        }
    }

    #[inline(always)]
    const fn settle_within<const LEVELS: usize>(
        &mut self,
        (tests, targets, states): Columns<'_>,
        mut state: State,
        input: &[u8],
        at: usize,
    ) -> State {
        while LEVELS > 0
            && let Some(look) = tests.of_states.get(state.0).checked_sub(1)
        {
            let matches = self.matches_within::<LEVELS>(Look(look), input, at);
            state = State(targets.get((tests.answers + matches as usize) * states + state.0));
        }
        state
    }

    /// A state of a look, with the `INNER` levels inside it asked.
    #[inline(always)]
    pub(super) const fn settle_own<const INNER: usize>(
        &mut self,
        state: State,
        input: &[u8],
        at: usize,
    ) -> State {
        let Looks { table, tests, .. } = self.looks;
        self.settle_within::<INNER>((tests, &table.targets, table.states), state, input, at)
    }

    #[inline(always)]
    pub(super) const fn start<const INNER: usize>(
        &mut self,
        look: Look,
        input: &[u8],
        at: usize,
    ) -> State {
        let (table, is_behind) = (&self.looks.table, self.looks.is_behind(look));
        let mut context = Context::EDGE;
        if !table.alphabet.contexts.is_empty() {
            let (behind, ahead) = table.alphabet.contexts_out_of_line(input, at);
            context = if is_behind { ahead } else { behind };
            self.is_open |= is_behind && at >= input.len();
        }
        let state = State(table.starts.get(look.0 * Context::COUNT + context.0 as usize));
        self.settle_own::<INNER>(state, input, at)
    }

    #[inline(never)]
    const fn ask<const INNER: usize>(&mut self, look: Look, input: &[u8], at: usize) -> bool {
        if RECALL > 0 && self.looks.places.get(look.0) != 0 {
            self.ask_far::<INNER>(look, input, at)
        } else if self.fuel == 0 {
            false
        } else {
            let (matches, stop) = self.read::<INNER>(look, input, at);
            if self.fuel < usize::MAX {
                self.fuel = self.fuel.saturating_sub(1 + stop.abs_diff(at));
            }
            matches
        }
    }

    /// Runs the DFA of `look` until it has its answer. Also gives the offset at which that was.
    #[inline(always)]
    pub(crate) const fn read<const INNER: usize>(
        &mut self,
        look: Look,
        input: &[u8],
        mut at: usize,
    ) -> (bool, usize) {
        let (looks, mut state) = (self.looks, self.start::<INNER>(look, input, at));
        let is_behind = looks.is_behind(look);
        while state.0 > looks.table.last_accepting {
            let Some((class, beyond)) = looks.beside(input, at, is_behind) else {
                self.is_open |= !is_behind;
                return (looks.table.end_arm(state).is_some(), at);
            };
            (state, at) =
                (self.settle_own::<INNER>(looks.table.next(state, class), input, beyond), beyond);
        }
        (!state.is_dead(), at)
    }
}

/// An automaton's tests, its targets and the number of its states.
type Columns<'a> = (&'a Tests<'a>, &'a Cells<'a>, usize);

/// What a scan of a DFA needs for its test states.
pub(crate) struct Testing<'a, const DEPTH: usize, const RECALL: usize> {
    pub(crate) tests: &'a Tests<'a>,
    pub(crate) asker: Asker<'a, DEPTH, RECALL>,
}

impl<const DEPTH: usize, const RECALL: usize> Testing<'_, DEPTH, RECALL> {
    /// The state that `state` stands for at `at`, in the DFA of these `targets`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn settle(
        testing: &mut Option<Self>,
        (targets, states): (&Cells<'_>, usize),
        state: State,
        input: &[u8],
        at: usize,
    ) -> State {
        match testing {
            Some(Self { tests, asker }) if DEPTH > 0 => {
                asker.settle_within::<DEPTH>((tests, targets, states), state, input, at)
            }
            _ => state,
        }
    }
}

/// For a DFA with no test states.
pub(crate) const NO_TESTS: Option<Testing<'static, 0, 0>> = None;
