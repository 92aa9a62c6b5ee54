//! Finding where a match starts, by running the automaton of the reversed pattern backwards from
//! its end (Cox, "Regular expression matching in the wild"). The longest such run is the leftmost
//! start.

use super::State;
use crate::alphabet::Alphabet;
use crate::cells::Cells;
use crate::format::table_format;

table_format! {
    /// The fields are those of a [`Table`](super::Table), whose alphabet it borrows.
    pub struct Reverse<'a> {
        pub states: usize,
        pub last_accepting: usize,
        pub delayed: bool,
        pub shared: bool,
        pub starts: Cells<'a>,
        pub end_arms: Cells<'a>,
        pub targets: Cells<'a>,
    }
}

impl Reverse<'_> {
    /// The earliest start, not before `floor`, of a match that ends at `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn start(
        &self,
        alphabet: &Alphabet<'_>,
        input: &[u8],
        floor: usize,
        end: usize,
    ) -> Option<usize> {
        if self.shared {
            self.start_shared(alphabet, input, floor, end)
        } else {
            self.start_inline(alphabet, input, floor, end)
        }
    }

    #[inline(never)]
    const fn start_shared(
        &self,
        alphabet: &Alphabet<'_>,
        input: &[u8],
        floor: usize,
        end: usize,
    ) -> Option<usize> {
        self.start_inline(alphabet, input, floor, end)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn start_inline(
        &self,
        alphabet: &Alphabet<'_>,
        input: &[u8],
        floor: usize,
        end: usize,
    ) -> Option<usize> {
        let mut state = State(self.starts.get(alphabet.context_at(input, end).0 as usize));
        let is_empty_match = !state.is_dead() && state.0 <= self.last_accepting;
        let (mut at, mut start) = (end, if is_empty_match { Some(end) } else { None });
        // A delayed automaton needs the symbol before `floor` to accept at `floor`.
        while at > floor || (self.delayed && at == floor) {
            let Some(symbol) = alphabet.symbol_before(input, at) else {
                return if self.end_arms.get(state.0) != 0 { Some(at) } else { start };
            };
            state = State(self.targets.get(symbol.class.0 * self.states + state.0));
            if state.0 <= self.last_accepting {
                if state.is_dead() {
                    break;
                }
                start = Some(if self.delayed { at } else { at - symbol.width });
            }
            at -= symbol.width;
        }
        start
    }
}
