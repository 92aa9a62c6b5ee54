//! A tagged DFA as tables: transitions also move offsets between registers.

use super::Table;
use crate::alphabet::Context;
use crate::blob::{Cells, Reader, tail};
use crate::scan::{Arm, Groups, Miss, UNSET};

/// In a program, ends the list of moves; as a move's source, the current offset.
const NO_REGISTER: u8 = u8::MAX;

/// Finds the groups of a match in one pass.
#[derive(Clone, Copy)]
pub struct Tagged<'a> {
    table: Table<'a>,
    /// How many contexts `endings` has for each state: one without assertions.
    contexts: usize,
    /// Where each transition's program starts, in the order of the table's targets.
    actions: Cells<'a>,
    /// By state and context ahead: the arm that wins, then the start of its last program.
    endings: Cells<'a>,
    /// Lists of (destination, source), to be done in order.
    programs: &'a [[u8; 2]],
}

impl<'a> Tagged<'a> {
    pub const fn new(table: Table<'a>, blob: &'a [u8]) -> Self {
        let mut reader = Reader(blob);
        Self {
            table,
            contexts: reader.number(),
            actions: Cells::read(&mut reader),
            endings: Cells::read(&mut reader),
            programs: reader.records(),
        }
    }

    /// Matches exactly `input[start..end]`. Assertions see the text around it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn groups<const REGISTERS: usize, const TAGS: usize>(
        &self,
        input: &[u8],
        start: usize,
        end: usize,
    ) -> Result<Groups<TAGS>, Miss> {
        let mut registers = [UNSET; REGISTERS];
        let arm = self.run(input, start, end, &mut registers)?;
        Ok(Groups { arm, tags: registers.first_chunk().copied().unwrap_or([UNSET; TAGS]) })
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
        let ending = 2 * (state.0 * self.contexts + ahead.0 as usize);
        self.execute(self.endings.get(ending + 1), at, registers);
        Arm::from_cell(self.endings.get(ending)).ok_or(Miss(at))
    }

    #[inline]
    fn execute(&self, program: usize, at: usize, registers: &mut [usize]) {
        for &[destination, source] in tail(self.programs, program) {
            if destination == NO_REGISTER {
                break;
            }
            let value = registers.get(source as usize).copied().unwrap_or(at);
            if let Some(register) = registers.get_mut(destination as usize) {
                *register = value;
            }
        }
    }
}
