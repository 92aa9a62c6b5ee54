//! The part of a DFA's scan that minds the failed states, as `failures` describes.

use super::{Inclusions, State, Table, Testing};
use crate::failures::{Audit, Failures, StateSet};
use crate::scan::Scan;
use crate::target::IS_SMALL;

/// On a small core, looking to the failed states after every step would double the cost of a scan.
const STEPS_BETWEEN_AUDITS: usize = if IS_SMALL { 4 } else { 1 };

pub(crate) struct Minder<'a, const WORDS: usize, const DEPTH: usize, const RECALL: usize> {
    testing: Option<Testing<'a, DEPTH, RECALL>>,
    audit: Audit<'a, WORDS>,
    inclusions: Option<&'a Inclusions<'a>>,
    /// The scan's state after its latest match or its first symbol, and at the audit's checkpoint.
    since_match: State,
    at_checkpoint: State,
    unpaid: usize,
}

impl<'a, const WORDS: usize, const DEPTH: usize, const RECALL: usize>
    Minder<'a, WORDS, DEPTH, RECALL>
{
    #[inline]
    pub(crate) const fn new(
        failures: &'a mut Failures<WORDS>,
        inclusions: Option<&'a Inclusions<'a>>,
        testing: Option<Testing<'a, DEPTH, RECALL>>,
        from: usize,
    ) -> Self {
        let audit = Audit::new(failures, from);
        Self {
            testing,
            audit,
            inclusions,
            since_match: State::DEAD,
            at_checkpoint: State::DEAD,
            unpaid: 0,
        }
    }

    /// Whether a scan that has just reached `state` at `at` is known to find nothing more.
    #[inline(always)]
    pub(super) const fn stops(
        &mut self,
        table: &Table<'_>,
        input: &[u8],
        state: State,
        at: usize,
    ) -> bool {
        let audit = &mut self.audit;
        let restarts = state.0 <= table.last_accepting || self.since_match.is_dead();
        if restarts {
            self.since_match = state;
            audit.restart(at);
        }
        self.unpaid += 1;
        if self.unpaid < STEPS_BETWEEN_AUDITS {
            return false;
        }
        if !restarts && audit.takes_checkpoint(at) {
            self.at_checkpoint = state;
        }
        audit.earn(core::mem::replace(&mut self.unpaid, 0));
        while let Some(at) = audit.next_step() {
            let (failed, width) = step_set(table, &mut self.testing, audit.states(), input, at);
            audit.stepped(failed, width);
        }
        audit.has_arrived()
            && audit.note_meeting(match self.inclusions {
                Some(inclusions) => inclusions.covers(audit.states(), self.at_checkpoint),
                None => audit.states().contains(self.at_checkpoint.0),
            })
    }

    #[inline]
    pub(crate) const fn finish(self, table: &Table<'_>, scan: Scan) -> Scan {
        let mut failed = StateSet::EMPTY;
        failed.insert(self.since_match.0);
        Scan { stop: self.audit.finish(&failed, scan.stop, table.states), ..scan }
    }
}

/// Where `states` lead on the symbol at `at`, and its width.
const fn step_set<const WORDS: usize, const DEPTH: usize, const RECALL: usize>(
    table: &Table<'_>,
    testing: &mut Option<Testing<'_, DEPTH, RECALL>>,
    states: &StateSet<WORDS>,
    input: &[u8],
    at: usize,
) -> (StateSet<WORDS>, usize) {
    let symbol = table.alphabet.symbol_out_of_line(input, at);
    let (mut next, mut from) = (StateSet::EMPTY, 0);
    while let Some(state) = states.first_from(from) {
        let target = table.next(State(state), symbol.class);
        let target = table.settle(testing, target, input, at + symbol.width);
        if !target.is_dead() {
            next.insert(target.0);
        }
        from = state + 1;
    }
    (next, symbol.width)
}
