//! Searching with DFAs.

use super::Memory;
use crate::dfa::{State, Table};
use crate::instrument::tick;
use crate::nfa::{Doomed, StateSet};
use crate::prefilter::Prefilter;
use crate::scan::{Arm, Found, Miss, Scan};
use core::ops::ControlFlow;

/// Reading this little past a match costs less than remembering it.
const HARMLESS_OVERRUN: usize = 32;

/// How the start of a match is found from its end.
#[derive(Clone, Copy)]
pub enum Start<'a> {
    /// It is where the automaton was last idle, or nobody asks.
    Origin,
    /// Every match has this many bytes.
    Length(usize),
    /// By running the reversed automaton.
    Reverse(&'a Table<'a>),
}

#[derive(Clone, Copy)]
pub struct DfaFinder<'a> {
    pub forward: Table<'a>,
    pub start: Start<'a>,
    pub prefilter: Option<Prefilter<'a>>,
}

impl DfaFinder<'_> {
    /// The first match, without vectors.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn first(&self, input: &[u8]) -> Result<Found, Miss> {
        self.locate(input, self.forward.scan(input, 0, usize::MAX))
    }

    /// The first match. Not generic, so a debug build calls the copy that is compiled here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find_once(&self, input: &[u8]) -> Result<Found, Miss> {
        self.find(input, 0, &mut Memory::<0>::fresh())
    }

    /// The first match from `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find<const WORDS: usize>(
        &self,
        input: &[u8],
        from: usize,
        memory: &mut Memory<WORDS>,
    ) -> Result<Found, Miss> {
        let scan = if WORDS > 0 && memory.has_doomed {
            scan_beside_doomed(&self.forward, input, from, &mut memory.doomed)
        } else if let Some(prefilter) = &self.prefilter {
            match prefilter.search(
                input,
                from,
                &mut memory.gauge,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |at, pause| self.forward.scan(input, at, pause).counted_from(at),
            ) {
                ControlFlow::Continue(scan) => scan,
                ControlFlow::Break(outcome) => return outcome,
            }
        } else {
            self.forward.scan(input, from, usize::MAX).counted_from(from)
        };
        if WORDS > 0 && scan.stop - scan.end > HARMLESS_OVERRUN && scan.origin <= scan.end {
            remember_overrun(&self.forward, input, scan.origin, scan.end, &mut memory.doomed);
            memory.has_doomed = true;
        } else if WORDS > 0 && memory.has_doomed {
            memory.has_doomed = !memory.doomed.is_empty();
        }
        let found = self.locate(input, scan)?;
        tick(found.end - found.start);
        Ok(found)
    }

    /// The token at `from`, by generated code unless there is an overrun to mind.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token<const WORDS: usize>(
        &self,
        input: &[u8],
        from: usize,
        memory: &mut Memory<WORDS>,
        code: impl FnOnce() -> Scan,
    ) -> Result<Found, Miss> {
        if !memory.has_doomed {
            let scan = code().counted_from(from);
            if scan.stop - scan.end <= HARMLESS_OVERRUN {
                return scan.outcome();
            }
        }
        let (end, cell) = self.token_by_table(input, from, memory);
        Scan { arm: Arm::from_cell(cell), end, ..Scan::at(from) }.outcome()
    }

    /// The end and the arm's cell come back in registers, which keeps the usual path's result out of memory.
    #[cold]
    #[inline(never)]
    fn token_by_table<const WORDS: usize>(
        &self,
        input: &[u8],
        from: usize,
        memory: &mut Memory<WORDS>,
    ) -> (usize, usize) {
        self.find(input, from, memory)
            .map_or((from, 0), |found| (found.end, usize::from(found.arm.0) + 1))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn locate(&self, input: &[u8], scan: Scan) -> Result<Found, Miss> {
        let origin = match self.start {
            _ if scan.arm.is_none() => scan.origin,
            Start::Origin => scan.origin,
            Start::Length(length) => scan.end.saturating_sub(length),
            Start::Reverse(table) => table.scan_back(input, scan.origin, scan.end),
        };
        Scan { origin, ..scan }.outcome()
    }
}

/// Advances the doomed states to `to`.
fn catch_up<const WORDS: usize>(
    table: &Table<'_>,
    input: &[u8],
    doomed: &mut Doomed<WORDS>,
    to: usize,
) {
    while let Some(symbol) = doomed.pending(&table.alphabet, input, to) {
        let mut next = StateSet::EMPTY;
        let mut from = 0;
        while let Some(state) = doomed.states.first_from(from) {
            tick(1);
            let target = table.next(State(state), symbol.class);
            if !target.is_dead() {
                next.insert(target.0);
            }
            from = state + 1;
        }
        *doomed = Doomed { states: next, at: doomed.at + symbol.width };
    }
}

/// Records that no match follows from the state that a scan from `origin` has at `end`.
#[cold]
fn remember_overrun<const WORDS: usize>(
    table: &Table<'_>,
    input: &[u8],
    origin: usize,
    end: usize,
    doomed: &mut Doomed<WORDS>,
) {
    let mut failed = Doomed::<WORDS> { states: StateSet::EMPTY, at: origin };
    failed.states.insert(table.start_at(input, origin).0);
    catch_up(table, input, &mut failed, end);
    catch_up(table, input, doomed, end);
    doomed.states.add_all(&failed.states);
}

/// As [`Table::scan`], but stops in any state from which an earlier scan found nothing more.
#[cold]
fn scan_beside_doomed<const WORDS: usize>(
    table: &Table<'_>,
    input: &[u8],
    from: usize,
    doomed: &mut Doomed<WORDS>,
) -> Scan {
    catch_up(table, input, doomed, from);
    let mut beside = *doomed;
    let mut state = table.start_at(input, from);
    let mut scan = Scan::at(from);
    table.record(&mut scan, state, 0);
    while let Some(symbol) = table.alphabet.symbol_at(input, scan.stop) {
        tick(1);
        state = table.next(state, symbol.class);
        if state.is_dead() {
            return scan;
        }
        table.record(&mut scan, state, symbol.width);
        catch_up(table, input, &mut beside, scan.stop);
        if beside.states.contains(state.0) {
            return scan;
        }
    }
    match table.end_arm(state) {
        Some(arm) => Scan { arm: Some(arm), end: scan.stop, ..scan },
        None => scan,
    }
}
