//! Finding where a match starts, by running the automaton of the reversed pattern backwards from
//! its end (Cox, "Regular expression matching in the wild"). The longest such run is the leftmost
//! start.

use super::{NO_TESTS, State, Testing};
use crate::alphabet::Alphabet;
use crate::cells::Cells;
use crate::format::table_format;
use crate::scan::Arm;

table_format! {
    /// The fields are those of a [`Table`](super::Table), whose alphabet it borrows.
    pub struct Reverse<'a> {
        pub states: usize,
        pub last_accepting: usize,
        pub delayed: bool,
        pub shared: bool,
        pub starts: Cells<'a>,
        pub arms: Cells<'a>,
        pub end_arms: Cells<'a>,
        pub targets: Cells<'a>,
    }
}

impl Reverse<'_> {
    /// The earliest start, not before `floor`, of a match that ends at `end`, and its arm.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn start(
        &self,
        alphabet: &Alphabet<'_>,
        input: &[u8],
        floor: usize,
        end: usize,
    ) -> Option<(usize, Arm)> {
        if self.shared {
            self.start_shared(alphabet, input, floor, end)
        } else {
            self.start_inline(alphabet, input, floor, end, &mut { NO_TESTS })
        }
    }

    #[inline(never)]
    const fn start_shared(
        &self,
        alphabet: &Alphabet<'_>,
        input: &[u8],
        floor: usize,
        end: usize,
    ) -> Option<(usize, Arm)> {
        self.start_inline(alphabet, input, floor, end, &mut { NO_TESTS })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn start_inline<const DEPTH: usize, const RECALL: usize>(
        &self,
        alphabet: &Alphabet<'_>,
        input: &[u8],
        floor: usize,
        end: usize,
        testing: &mut Option<Testing<'_, DEPTH, RECALL>>,
    ) -> Option<(usize, Arm)> {
        let columns = (&self.targets, self.states);
        let first = State(self.starts.get(alphabet.context_at(input, end).0 as usize));
        let mut state = Testing::settle(testing, columns, first, input, end);
        let (mut at, mut start, mut accepted) = (end, end, state);
        let mut at_edge = 0;
        // A delayed automaton needs the symbol before `floor` to accept at `floor`.
        while at > floor || (self.delayed && at == floor) {
            let Some(symbol) = alphabet.symbol_before(input, at) else {
                at_edge = self.end_arms.get(state.0);
                break;
            };
            state = State(self.targets.get(symbol.class.0 * self.states + state.0));
            if DEPTH > 0 {
                state = Testing::settle(testing, columns, state, input, at - symbol.width);
            }
            if state.0 <= self.last_accepting {
                if state.is_dead() {
                    break;
                }
                (start, accepted) = (if self.delayed { at } else { at - symbol.width }, state);
            }
            at -= symbol.width;
        }
        match (Arm::from_cell(at_edge), Arm::from_cell(self.arms.get(accepted.0))) {
            (Some(arm), _) => Some((at, arm)),
            (None, Some(arm)) => Some((start, arm)),
            (None, None) => None,
        }
    }
}
