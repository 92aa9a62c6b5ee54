//! Searching with DFAs: forwards to the end of the best match, and then back to its start.

use super::{Accelerator, Audit, Failures, Memory, StateSet};
use crate::dfa::{Origin, Reverse, State, Table};
use crate::format::table_format;
use crate::prefilter::Prefilter;
use crate::scan::{Arm, Found, Miss, Scan};

/// A scan that reads this little past its match goes unnoticed: it costs about as much as a call.
const HARMLESS_OVERRUN: usize = 32;
/// Scans restart freely until they have overrun by this many times the input's length. One unclosed
/// quote then does not slow every token after it.
const FREE_OVERRUNS: usize = 2;
/// And by this many bytes more, since on a line restarting is quicker than minding the failed states.
/// Firmware would rather have the tighter bound, and the project's tests the shorter inputs.
const FREE_BYTES: usize =
    if cfg!(any(target_os = "none", feature = "instrument")) { 0 } else { 16_384 };

/// On a small core, looking to the failed states after every step would double the cost of a scan.
const STEPS_BETWEEN_AUDITS: usize = if cfg!(target_os = "none") { 4 } else { 1 };

table_format! {
    /// How the start of a match is found from its end.
    pub enum Start<'a> {
        /// It is where the automaton was last idle, or where it began.
        Origin,
        /// Every match has this many bytes, or nobody asks.
        Length(length: usize),
        Reverse(table: Reverse<'a>),
    }
}

table_format! {
    pub struct DfaFinder<'a> {
        pub forward: Table<'a>,
        pub start: Start<'a>,
    }
}

table_format! {
    /// A DFA that leaves as much as it can to vectors: where no match can start, and long runs.
    pub struct FilteredFinder<'a> {
        pub finder: DfaFinder<'a>,
        pub prefilter: Option<Prefilter<'a>>,
        pub accelerator: Option<Accelerator<'a>>,
    }
}

impl DfaFinder<'_> {
    /// The first match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn first(&self, input: &[u8]) -> Result<Found, Miss> {
        self.locate(input, self.scan(input, 0, usize::MAX))
    }

    /// The first match from `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<const MEMORY: usize>(
        &self,
        input: &[u8],
        from: usize,
        memory: &mut Memory<MEMORY>,
    ) -> Result<Found, Miss> {
        let scan = if memory.is_wary(from) {
            audited_scan(&self.forward, input, from, &mut memory.failures)
        } else {
            self.scan(input, from, usize::MAX)
        };
        memory.note(input, &scan);
        self.locate(input, scan)
    }

    /// The token at `from`, by generated code unless there are failed states to mind.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token<const MEMORY: usize>(
        &self,
        input: &[u8],
        from: usize,
        memory: &mut Memory<MEMORY>,
        code: impl FnOnce() -> Scan,
    ) -> Result<Found, Miss> {
        if !memory.is_wary(from) {
            let scan = code();
            memory.note(input, &scan);
            return scan.outcome();
        }
        let (end, cell) = self.token_by_table(input, from, memory);
        Scan { arm: Arm::from_cell(cell), end, ..Scan::at(from) }.outcome()
    }

    /// The end and the arm's cell come back in registers, which keeps the usual path's result out of memory.
    #[cold]
    #[inline(never)]
    fn token_by_table<const MEMORY: usize>(
        &self,
        input: &[u8],
        from: usize,
        memory: &mut Memory<MEMORY>,
    ) -> (usize, usize) {
        let scan = audited_scan(&self.forward, input, from, &mut memory.failures);
        memory.note(input, &scan);
        (scan.end, Arm::cell(scan.arm))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn scan(&self, input: &[u8], from: usize, pause: usize) -> Scan {
        let origin =
            if matches!(self.start, Start::Origin) { Origin::LastIdle } else { Origin::Rough };
        self.forward.scan_with(input, from, pause, origin)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn locate(&self, input: &[u8], scan: Scan) -> Result<Found, Miss> {
        let origin = match &self.start {
            _ if scan.arm.is_none() => scan.origin,
            Start::Origin => scan.origin,
            Start::Length(length) => scan.end.saturating_sub(*length),
            Start::Reverse(table) => {
                match table.start(&self.forward.alphabet, input, scan.origin, scan.end) {
                    Some((start, _)) => start,
                    None => scan.end,
                }
            }
        };
        Scan { origin, ..scan }.outcome()
    }
}

impl FilteredFinder<'_> {
    /// The first match. Not generic, so a debug build calls the copy that is compiled here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first(&self, input: &[u8]) -> Result<Found, Miss> {
        self.next(input, 0, &mut Memory::<0>::fresh())
    }

    /// The first match from `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<const MEMORY: usize>(
        &self,
        input: &[u8],
        from: usize,
        memory: &mut Memory<MEMORY>,
    ) -> Result<Found, Miss> {
        let forward = &self.finder.forward;
        let scan = if memory.is_wary(from) {
            audited_scan(forward, input, from, &mut memory.failures)
        } else if let Some(prefilter) = &self.prefilter {
            prefilter.search(
                input,
                from,
                &mut memory.gauge,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |at, pause| self.scan(input, at, pause),
            )
        } else {
            self.scan(input, from, usize::MAX)
        };
        memory.note(input, &scan);
        self.finder.locate(input, scan)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan(&self, input: &[u8], from: usize, pause: usize) -> Scan {
        match &self.accelerator {
            Some(accelerator) => accelerator.scan(&self.finder.forward, input, from, pause),
            None => self.finder.scan(input, from, pause),
        }
    }
}

impl<const WORDS: usize> Memory<WORDS> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_wary(&self, from: usize) -> bool {
        WORDS > 0 && from < self.wary_until
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn note(&mut self, input: &[u8], scan: &Scan) {
        if WORDS > 0 && scan.stop - scan.end > HARMLESS_OVERRUN {
            self.note_overrun(input, scan.end, scan.stop);
        }
    }

    #[cold]
    #[inline(never)]
    fn note_overrun(&mut self, input: &[u8], end: usize, stop: usize) {
        self.overrun = self.overrun.saturating_add(stop - end);
        if self.overrun.saturating_sub(FREE_BYTES) / FREE_OVERRUNS >= input.len() {
            self.wary_until = self.wary_until.max(stop);
        }
    }
}

/// As [`Table::scan`], but stops soon after a state from which an earlier scan found nothing more.
#[cold]
#[inline(never)]
fn audited_scan<const MEMORY: usize>(
    table: &Table<'_>,
    input: &[u8],
    from: usize,
    failures: &mut Failures<MEMORY>,
) -> Scan {
    let (mut state, mut audit) = (table.start_at(input, from), Audit::new(failures, from));
    let mut scan = Scan { arm: table.arm(state), ..Scan::at(from) };
    let (mut since_match, mut at_checkpoint, mut unpaid) = (State::DEAD, State::DEAD, 0);
    loop {
        let at = scan.stop;
        let Some(symbol) = table.alphabet.symbol_at(input, at) else {
            if let Some(arm) = table.end_arm(state) {
                return Scan { arm: Some(arm), end: at, ..scan };
            }
            break;
        };
        state = table.next(state, symbol.class);
        if state.is_dead() {
            break;
        }
        scan.stop += symbol.width;
        let accepts = state.0 <= table.last_accepting;
        if accepts {
            (scan.arm, scan.end) = (table.arm(state), if table.delayed { at } else { scan.stop });
        } else if state.0 <= table.last_idle {
            scan.origin = scan.stop;
        }
        if accepts || at == from {
            since_match = state;
            audit.restart(scan.stop);
        } else if audit.takes_checkpoint(scan.stop) {
            at_checkpoint = state;
        }
        unpaid += 1;
        if unpaid < STEPS_BETWEEN_AUDITS {
            continue;
        }
        audit.earn(core::mem::take(&mut unpaid));
        while let Some(at) = audit.next_step() {
            let (failed, width) = step_set(table, audit.states(), input, at);
            audit.stepped(failed, width);
        }
        if audit.has_arrived() && audit.states().contains(at_checkpoint.0) {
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
    states: &StateSet<MEMORY>,
    input: &[u8],
    at: usize,
) -> (StateSet<MEMORY>, usize) {
    let symbol = table.alphabet.symbol_out_of_line(input, at);
    let (mut next, mut from) = (StateSet::EMPTY, 0);
    while let Some(state) = states.first_from(from) {
        let target = table.next(State(state), symbol.class);
        if !target.is_dead() {
            next.insert(target.0);
        }
        from = state + 1;
    }
    (next, symbol.width)
}
