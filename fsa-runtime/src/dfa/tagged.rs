//! A tagged DFA as tables: transitions also move offsets between registers, and at the end of a
//! match the first registers hold the ends of its groups (Laurikari, "NFAs with tagged transitions").

use super::Table;
use crate::alphabet::Context;
use crate::cells::{Cells, tail};
use crate::format::table_format;
use crate::room::put;
use crate::scan::{Arm, Miss, UNSET};

table_format! {
    /// Finds the groups of a match in one pass.
    pub struct Tagged<'a> {
        pub table: Table<'a>,
        /// How many contexts the endings have for each state: one without assertions.
        pub contexts: usize,
        /// Where each transition's program starts, in the order of the table's targets.
        pub actions: Cells<'a>,
        /// By state and context ahead: the arm that wins.
        pub end_arms: Cells<'a>,
        /// Likewise: the start of its last program.
        pub end_actions: Cells<'a>,
        /// Lists of (destination, source), to be done in order.
        pub programs: &'a [[u8; 2]],
    }
}

impl Tagged<'_> {
    /// In a program, ends the list of moves; as a move's source, the current offset.
    pub const NO_REGISTER: u8 = u8::MAX;

    /// Matches exactly `input[start..end]`, with `ROOM` registers. Assertions see the text around it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn groups<const ROOM: usize>(
        &self,
        input: &[u8],
        start: usize,
        end: usize,
        tags: &mut [usize],
    ) -> Result<Arm, Miss> {
        let mut registers = [UNSET; ROOM];
        let arm = self.run(input, start, end, &mut registers)?;
        let mut tag = 0;
        while tag < ROOM && tag < tags.len() {
            tags[tag] = registers[tag];
            tag += 1;
        }
        Ok(arm)
    }

    #[inline(never)]
    fn run(
        &self,
        input: &[u8],
        mut at: usize,
        end: usize,
        registers: &mut [usize],
    ) -> Result<Arm, Miss> {
        let table = &self.table;
        let mut state = table.start_at(input, at);
        while at < end
            && let Some(symbol) = table.alphabet.symbol_at(input, at)
        {
            self.execute(self.actions.get(symbol.class.0 * table.states + state.0), at, registers);
            state = table.next(state, symbol.class);
            if state.is_dead() {
                return Err(Miss(at));
            }
            at += symbol.width;
        }
        let ahead =
            if self.contexts == 1 { Context::EDGE } else { table.alphabet.context_at(input, at) };
        let ending = state.0 * self.contexts + ahead.0 as usize;
        self.execute(self.end_actions.get(ending), at, registers);
        Arm::from_cell(self.end_arms.get(ending)).ok_or(Miss(at))
    }

    #[inline]
    fn execute(&self, program: usize, at: usize, registers: &mut [usize]) {
        for &[destination, source] in tail(self.programs, program) {
            if destination == Self::NO_REGISTER {
                break;
            }
            let held = registers.get(source as usize).filter(|_| source != Self::NO_REGISTER);
            let value = held.copied().unwrap_or(at);
            put(registers, destination as usize, value);
        }
    }
}
