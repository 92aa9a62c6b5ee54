//! A match of the whole input.
//!
//! No one loop is quickest at every length. Below about 16 bytes a mispredicted branch costs more
//! than all the steps, so loops without branches win. Up to about 96, generated code wins, since its
//! steps do not wait for loads. Beyond that, a call that detects the vector unit pays.

use super::encoding::Encoded;
use super::tuning::{
    FIXED_PATHS, PAIR_CELLS, ROWS_LOOP, SLOW_TO_DETERMINIZE, SPARSE_LOOP, TINY_INPUT,
    WHOLE_CODE_STATES as CODE_STATES,
};
use super::{
    Call, Coded, Extraction, Failure, Form, Loop, Mode, Note, Optimize, Planner, Platform,
    Strategy, Way,
};
use crate::dfa::{Anchor, Dfa, Machine, Report, Rules};
use crate::error::Error;
use crate::nfa::EpsilonFree;
use crate::syntax::{Input, Unit};
use crate::tables::{self, BlockKernel, ByteDfa, Kernels, Layout, Markers, Tables};
use fsa_runtime::__private::{Blocks, PairedLanes, ShiftRows, ShuffleRows, Whole, WholeTables};

/// The states that a byte can number, with the dead one.
pub(super) const BYTE_STATES: usize = 256;

impl Planner<'_> {
    pub(super) fn whole(&mut self) -> Result<Strategy, Error> {
        if self.request.has_looks() {
            return self.pipeline();
        }
        let (request, nodes) = (self.request, self.nodes());
        let may_attempt = request.failure == Failure::Silent && self.attempts().is_some();
        let is_long_list = nodes.iter().map(|node| node.size).sum::<usize>() > SLOW_TO_DETERMINIZE;
        if may_attempt && is_long_list && request.arms.iter().any(|arm| !arm.groups.is_empty()) {
            return self.pipeline();
        }
        match self.whole_by_automaton(may_attempt) {
            Ok(Some(strategy)) => Ok(strategy),
            Ok(None) => self.pipeline(),
            Err(error) => self.last_resort(None, &nodes).ok_or(error),
        }
    }

    /// `None` if attempts would be quicker, and it `may_attempt`.
    fn whole_by_automaton(&mut self, may_attempt: bool) -> Result<Option<Strategy>, Error> {
        match self.all_groups_in_one_pass()? {
            Some(extractor) if !may_attempt || matches!(extractor.engine, Extraction::Code(_)) => {
                return Ok(Some(Strategy::Groups(extractor)));
            }
            _ if may_attempt && self.request.arms.iter().any(|arm| !arm.groups.is_empty()) => {
                return Ok(None);
            }
            _ => {}
        }
        let encoded = self.encode(self.nodes(), &[])?;
        let Some(built) = self.main_dfa(&encoded, &Rules::new(Anchor::Input, Report::AtEnd))?
        else {
            if may_attempt {
                return Ok(None);
            }
            let (bits, _) =
                self.bit_parallel(&encoded, &EpsilonFree::new(&encoded.nfa)?, Anchor::Input)?;
            return Ok(Some(Strategy::Call(bits.call(Loop::BitsWhole))));
        };
        let dfa = &built.dfa;
        let tuned = match (self.byte_dfa(&encoded, dfa), self.request.optimize) {
            (Some(bytes), Optimize::Speed) => Some(self.for_speed(&encoded, dfa, &bytes)),
            (Some(bytes), Optimize::Size) => {
                self.compact(&bytes, Loop::DenseWhole, Loop::PackedWhole).map(Strategy::Call)
            }
            (None, _) => self
                .whole_code(&encoded, dfa, "it reads characters")
                .map(|code| self.behind_markers(Strategy::WholeCode(code))),
        };
        let in_rows = tuned
            .unwrap_or_else(|| Strategy::Call(self.plain_table(&encoded, dfa, Loop::TableWhole)));
        let is_smaller = |sparse: &Call| match &in_rows {
            Strategy::Call(rows) if rows.target != Loop::TableWhole => {
                sparse.tables.bytes() + SPARSE_LOOP < rows.tables.bytes() + ROWS_LOOP
            }
            _ => true,
        };
        Ok(Some(
            self.sparse_whole(&encoded, dfa).filter(is_smaller).map_or(in_rows, Strategy::Call),
        ))
    }

    /// The automaton over bytes, if its states fit in one.
    pub(super) fn byte_dfa(&self, encoded: &Encoded, dfa: &Dfa) -> Option<ByteDfa> {
        let reads_bytes = encoded.alphabet.unit == Unit::Byte || self.request.input == Input::Text;
        if reads_bytes && dfa.len() <= BYTE_STATES {
            ByteDfa::new(dfa, &encoded.alphabet)
        } else {
            None
        }
    }

    pub(super) fn compact(&self, bytes: &ByteDfa, dense: Loop, packed: Loop) -> Option<Call> {
        let (layout, tables) =
            tables::compact(bytes).filter(|_| self.request.arms.len() < u8::MAX.into())?;
        let (target, what) = match layout {
            Layout::Dense => (dense, "DFA in dense rows"),
            Layout::Packed => (packed, "DFA in packed rows"),
        };
        Some(Call::new(
            target,
            tables,
            Note::sized(what, bytes.dfa.len() - 1, "the smaller layout"),
        ))
    }

    pub(super) fn plain_table(&self, encoded: &Encoded, dfa: &Dfa, target: Loop) -> Call {
        let tables =
            tables::table(&dfa.specials_first(), &encoded.classes, false, self.footprint());
        Call::new(
            target,
            tables,
            Note::sized(
                "DFA as a table",
                dfa.len() - 1,
                "its states or symbols do not fit in a byte",
            ),
        )
    }

    fn whole_code(&self, encoded: &Encoded, dfa: &Dfa, why: &'static str) -> Option<Coded> {
        let machine =
            || (dfa.len() <= CODE_STATES).then(|| Machine::from_verdicts(dfa, &encoded.alphabet));
        let code = self.code(encoded, CODE_STATES, machine)?;
        Some(Coded { code, note: Note::sized("DFA as code", dfa.len() - 1, why) })
    }

    fn has_vectors(&self) -> bool {
        self.request.platform == Platform::Hosted && self.request.form != Form::ConstFunction
    }

    pub(super) fn kernels(&self, encoded: &Encoded, bytes: &ByteDfa) -> Kernels {
        let (request, states, classes) = (self.request, bytes.dfa.len(), bytes.dfa.classes);
        let (is_whole, reads_far) = (request.mode == Mode::Whole, bytes.dfa.lengths().is_none());
        let pairs_fit = classes * classes * states <= PAIR_CELLS;
        let blocks = [
            (Way::Shuffles, BlockKernel::Shuffles, states.max(classes) <= ShuffleRows::WIDTH),
            (
                Way::PairedLanes,
                BlockKernel::PairedLanes,
                is_whole && pairs_fit && classes <= PairedLanes::MOST_CLASSES,
            ),
            (Way::Lanes, BlockKernel::Lanes, is_whole),
        ];
        let blocks = blocks.into_iter().find(|&(way, _, fits)| reads_far && fits && self.may(way));
        Kernels {
            shift: self.may(Way::Shifts) && is_whole && states <= ShiftRows::MOST_STATES,
            pairs: self.may(Way::Pairs)
                && !request.form.is_stream()
                && states > ShiftRows::MOST_STATES
                && pairs_fit
                && encoded.nodes.iter().any(|node| node.shortest <= TINY_INPUT),
            blocks: blocks.map_or(BlockKernel::Steps, |kernel| kernel.1),
            cycles: reads_far && self.may(Way::Cycles),
        }
    }

    pub(super) fn skimming_note(&self, tables: &Tables) -> Note {
        let WholeTables { table, blocks, runs, .. } = tables.view();
        let runs = (!runs.is_empty()).then_some(("skips runs", "some states loop"));
        let blocks = match blocks {
            Blocks::Steps => None,
            Blocks::Shuffles(_) => Some(("shuffles", "at most 16 states and classes")),
            Blocks::Lanes => Some(("lanes", "too many states or classes for shuffles")),
            Blocks::PairedLanes(_) => {
                Some(("lanes, by pairs of bytes", "too many states for shuffles, and few classes"))
            }
        };
        let parts = runs.into_iter().chain(blocks).map(|(what, why)| Note::new(what, why));
        Note::sized("DFA", table.states - 1, "").with(parts)
    }

    fn for_speed(&self, encoded: &Encoded, dfa: &Dfa, bytes: &ByteDfa) -> Strategy {
        let fixed = self.fixed_length(bytes);
        let kernels = self.kernels(encoded, bytes);
        let with_long = |long: Option<Strategy>, short| match long {
            Some(long) => Strategy::by_length(Whole::LONG..=usize::MAX, long, short),
            None => short,
        };
        let by_tables = || {
            let (long, short) = self.by_tables(kernels, bytes);
            with_long(long, short)
        };
        match (fixed, self.request.failure, self.request.platform) {
            (Some(fixed), Failure::Silent, _) => fixed,
            (Some(fixed), Failure::Located, _) => {
                Strategy::Locate { quick: fixed.into(), exact: by_tables().into() }
            }
            // Without vectors, code beats the table only where it can skip words.
            (None, _, Platform::BareMetal) => self
                .whole_code(encoded, dfa, "it ends in a run that words can skip")
                .filter(|coded| coded.code.states.iter().any(|state| state.run.is_some()))
                .map_or_else(by_tables, Strategy::WholeCode),
            (None, _, Platform::Hosted) => {
                let is_tiny = bytes.dfa.lengths().is_some_and(|(_, most)| most <= TINY_INPUT);
                let code = if kernels.shift || is_tiny {
                    None
                } else {
                    self.whole_code(encoded, dfa, "its steps wait for no loads")
                };
                let (long, short) = self.by_tables(kernels, bytes);
                let short = match code {
                    Some(code) => Strategy::by_length(
                        TINY_INPUT + 1..=Whole::LONG - 1,
                        Strategy::OutOfLine(Strategy::WholeCode(code).into()),
                        short,
                    ),
                    None => short,
                };
                // Long input is asked for first, since one that fails at once takes little more than these tests.
                with_long(long, self.behind_markers(short))
            }
        }
    }

    fn fixed_length(&self, bytes: &ByteDfa) -> Option<Strategy> {
        if self.request.arms.len() > 1 || !self.may(Way::FixedLength) {
            return None;
        }
        let paths = tables::paths(bytes, FIXED_PATHS)?;
        let why = if paths.len() == 1 {
            "every match has one length"
        } else {
            "a match has one of a few shapes"
        };
        let call = |path: &Vec<_>| {
            let (target, tables, what) = match tables::fixed_length(path) {
                (_, Some(ranges)) if self.has_vectors() => {
                    (Loop::FixedByVectors, ranges, "a vector comparison for each position")
                }
                (lookups, _) => (Loop::FixedByLookups, lookups, "a lookup for each position"),
            };
            (paths.len() == 1 || target == Loop::FixedByVectors)
                .then(|| Strategy::Call(Call::new(target, tables, Note::new(what, why))))
        };
        let calls = paths.iter().map(call).collect::<Option<Vec<_>>>()?;
        calls
            .into_iter()
            .reduce(|one, other| Strategy::Locate { quick: one.into(), exact: other.into() })
    }

    /// For long input, if that has a way of its own, and for all other.
    fn by_tables(&self, kernels: Kernels, bytes: &ByteDfa) -> (Option<Strategy>, Strategy) {
        let (tables, states) = (kernels.tables(bytes), bytes.dfa.len() - 1);
        let call = |target, note| Strategy::Call(Call::new(target, tables.clone(), note));
        let mut short = if kernels.shift {
            call(
                Loop::Shifts,
                Note::sized("DFA by shifts", states, "a byte's transitions fit in a word"),
            )
        } else {
            call(Loop::Steps, Note::sized("DFA by table steps", states, ""))
        };
        if kernels.pairs {
            let pairs = call(
                Loop::Pairs,
                Note::sized("DFA by pairs of bytes", states, "it has few classes"),
            );
            short = Strategy::by_length(0..=TINY_INPUT, pairs, short);
        }
        let long = if self.request.failure == Failure::Located {
            let exact = call(Loop::StepToFault, Note::new("a step at a time", ""));
            short = Strategy::Locate { quick: short.into(), exact: exact.into() };
            Some(Loop::SkimToFault)
        } else {
            let has_runs = !tables.view::<WholeTables>().runs.is_empty();
            (kernels.blocks != BlockKernel::Steps || has_runs).then_some(Loop::Skim)
        };
        let Some(long) = long.filter(|_| self.request.form != Form::ConstFunction) else {
            return (None, short);
        };
        let long = call(long, self.skimming_note(&tables));
        // With few registers, a call in the same function costs the loop for short input some of them.
        let is_apart = self.request.platform == Platform::BareMetal;
        (Some(if is_apart { Strategy::OutOfLine(long.into()) } else { long }), short)
    }

    fn behind_markers(&self, otherwise: Strategy) -> Strategy {
        let markers = match &self.request.arms[..] {
            [arm] if self.may(Way::Markers) => Markers::new(&arm.pattern.node.with_groups(&[])),
            _ => None,
        };
        let decides_misses = self.request.failure == Failure::Silent;
        match markers {
            Some(markers) => {
                Strategy::Markers { markers, decides_misses, otherwise: otherwise.into() }
            }
            None => otherwise,
        }
    }
}
