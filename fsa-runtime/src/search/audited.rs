//! A DFA's scan that minds the failed states, as [`super::failures`] describes.

use super::{Audit, Failures, StateSet};
use crate::dfa::{State, Table};
use crate::scan::Scan;

/// On a small core, looking to the failed states after every step would double the cost of a scan.
const STEPS_BETWEEN_AUDITS: usize = if cfg!(target_os = "none") { 4 } else { 1 };

/// What a DFA does on arriving at an offset, before it reads on.
pub(super) trait Tests {
    /// The state that `state` stands for at `at`. Sets `is_open` if more input could change that.
    fn settle(&self, state: State, input: &[u8], at: usize, is_open: &mut bool) -> State;
}

pub(super) struct Unguarded;

impl Tests for Unguarded {
    #[inline(always)]
    fn settle(&self, state: State, _: &[u8], _: usize, _: &mut bool) -> State {
        state
    }
}

/// As [`Table::scan`], but stops soon after a state from which an earlier scan found nothing more.
#[cold]
#[inline(never)]
pub(super) fn scan<const MEMORY: usize>(
    table: &Table<'_>,
    tests: &impl Tests,
    input: &[u8],
    from: usize,
    failures: &mut Failures<MEMORY>,
) -> Scan {
    let (mut scan, mut audit) = (Scan::at(from), Audit::new(failures, from));
    let mut state =
        tests.settle(table.start_out_of_line(input, from), input, from, &mut scan.is_open);
    scan.arm = table.arm(state);
    let (mut since_match, mut at_checkpoint, mut unpaid) = (State::DEAD, State::DEAD, 0);
    loop {
        let at = scan.stop;
        if at >= input.len() {
            scan.is_open |= table.is_open(state);
            if let Some(arm) = table.end_arm(state) {
                return Scan { arm: Some(arm), end: at, ..scan };
            }
            break;
        }
        let symbol = table.alphabet.symbol_with_shared_decoder(input, at);
        state = table.next(state, symbol.class);
        if state.is_dead() {
            break;
        }
        scan.stop += symbol.width;
        state = tests.settle(state, input, scan.stop, &mut scan.is_open);
        if state.is_dead() {
            break;
        }
        let accepts = state.0 <= table.last_accepting;
        if accepts {
            (scan.arm, scan.end) = (table.arm(state), if table.delayed { at } else { scan.stop });
        } else if state.0 <= table.last_idle {
            scan.origin = scan.stop;
        }
        let restarts = accepts || at == from;
        if restarts {
            since_match = state;
            audit.restart(scan.stop);
        }
        unpaid += 1;
        if unpaid < STEPS_BETWEEN_AUDITS {
            continue;
        }
        if !restarts && audit.takes_checkpoint(scan.stop) {
            at_checkpoint = state;
        }
        audit.earn(core::mem::take(&mut unpaid));
        while let Some(at) = audit.next_step() {
            let (failed, width) = step_set(table, tests, audit.states(), input, at);
            audit.stepped(failed, width);
        }
        if audit.has_arrived() && audit.states().contains(at_checkpoint.0) {
            scan.stop = audit.reach().max(scan.stop);
            break;
        }
    }
    let mut failed = StateSet::EMPTY;
    failed.insert(since_match.0);
    audit.finish(&failed, scan.stop);
    scan
}

/// Where `states` lead on the symbol at `at`, and its width.
fn step_set<const MEMORY: usize>(
    table: &Table<'_>,
    tests: &impl Tests,
    states: &StateSet<MEMORY>,
    input: &[u8],
    at: usize,
) -> (StateSet<MEMORY>, usize) {
    let symbol = table.alphabet.symbol_out_of_line(input, at);
    let (mut next, mut from) = (StateSet::EMPTY, 0);
    while let Some(state) = states.first_from(from) {
        let target = table.next(State(state), symbol.class);
        let target = tests.settle(target, input, at + symbol.width, &mut false);
        if !target.is_dead() {
            next.insert(target.0);
        }
        from = state + 1;
    }
    (next, symbol.width)
}
