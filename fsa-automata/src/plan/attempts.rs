//! A search by an attempt at each start, where a searching DFA would be too large.
//!
//! The first of these that fits makes the attempts:
//!
//! 1. The DFA of the matches from one start.
//! 2. That DFA with large counts loosened to `*`, which settles all but long matches, and then:
//! 3. The backtracker. Where there is no loosened DFA either, one for the first symbols of each branch
//!    turns most starts away.
//!
//! Where attempts would be many or long, a *scout* goes first: a searching DFA that stops at the earliest
//! end of a match. Having no priorities to keep, it often fits where the real one does not.
//!
//! The NFA engine stands behind them, unless an attempt's work has a small bound.

use super::encoding::Encoded;
use super::nfa::Part;
use super::prefilter::{Prefilter, first_bytes};
use super::{Call, Engine, Failure, Loop, Mode, Need, Note, Planner, Platform, Sizes};
use crate::dfa::{Anchor, Report, Rules, determinize};
use crate::error::Error;
use crate::limits::Budget;
use crate::nfa::{EpsilonFree, Nfa};
use crate::syntax::{ByteSet, ContextSet, Node, Order, Unit};
use crate::tables::{self, Ending, Program, Tables};
use fsa_runtime::__private::{Attempts, Backtracker, BitParallel, NfaFinder, Room, Trial, Trust};

/// An attempt of at most this many steps needs nothing behind it: at every offset, it would take about
/// as long as the NFA engine.
const BOUNDED_WORK: usize = 48;
/// With this few states the NFA engine says whether there is a match in a few words, with no branches.
const QUICK_NFA: usize = 256;
/// Unless it has more jumps than this, which each cost about as much as a DFA's step. `(?:\d-?){16}` has 15.
const QUICK_JUMPS: usize = 4;
/// Where tables are to be small, a DFA for attempts may have this many transitions.
const LEAN_TRANSITIONS: usize = 3000;
/// Enough for the NFA engine on most patterns.
const SHARED_ROOM: Room = Room { offsets: 1024, cells: 2048 };
/// In NFA states: a usual counted gap, and the text around it.
const ONE_GAP: usize = 160;
/// Under a smaller `max_stack` there is no room for the backtracker's frames.
const LEAST_STACK: usize = 16 * 1024;

/// The NFA states of each branch that a DFA for their heads gets, until it fits.
const HEADS: [usize; 3] = [24, 10, 5];

/// How large a DFA for attempts may be.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Diet {
    Lean,
    Ample,
}

#[derive(Default)]
pub(super) struct Parts {
    pub(super) prefilter: Option<Prefilter>,
    pub(super) scout: Option<(Tables, Note)>,
    pub(super) trial: Option<(Tables, Note)>,
    pub(super) program: Option<Program>,
    pub(super) fallback: Option<Part>,
}

impl Planner<'_> {
    /// Attempts are for servers: their tables and their stack would not suit firmware.
    pub(super) fn may_backtrack(&self) -> bool {
        let request = self.request;
        self.spares_no_effort()
            && request.platform == Platform::Hosted
            && request.engine == Engine::Automatic
            && request.max_stack.is_none_or(|most| most >= LEAST_STACK)
    }

    pub(super) fn has_quick_nfa(&self, encoded: &Encoded) -> bool {
        let Encoded { nfa, alphabet, classes, .. } = encoded;
        let jumps = |free: EpsilonFree| {
            let live = free.live_contexts(nfa, alphabet, ContextSet::of(|_| true));
            let bits = tables::bit_parallel(nfa, &free, &live, alphabet, classes, Anchor::Anywhere);
            bits.view::<BitParallel>().jumps.len()
        };
        (self.request.need == Need::Existence || self.symbols_in_each_match(encoded).is_some())
            && nfa.states.len() <= QUICK_NFA
            && EpsilonFree::new(nfa).is_ok_and(|free| jumps(free) <= QUICK_JUMPS)
    }

    pub(super) fn program(
        &self,
        nodes: &[Node],
        groups: &[String],
        ending: Ending,
    ) -> Option<Program> {
        let (nodes, alphabet) = self.alphabet_for_program(nodes)?;
        Program::new(
            &nodes,
            groups,
            &alphabet,
            &tables::alphabet(&alphabet, self.footprint()),
            ending,
        )
    }

    pub(super) fn backtracker(&self, nodes: &[Node], rules: &Rules) -> Option<Program> {
        let is_first =
            rules.report != Report::Best(Order::Longest) && !rules.orders.contains(&Order::Longest);
        self.program(Some(nodes).filter(|_| is_first)?, &[], Ending::Anywhere)
    }

    /// `None` if no kind of attempt suits the pattern.
    pub(super) fn attempts(
        &mut self,
        encoded: &Encoded,
        nodes: &[Node],
        rules: &Rules,
        diet: Diet,
    ) -> Result<Option<Call>, Error> {
        let request = self.request;
        // An attempt does not know exactly where an anchored match became impossible.
        let must_locate = request.failure == Failure::Located
            && (self.is_anchored() || self.findings.matches_nothing);
        if !self.may_backtrack()
            || request.mode == Mode::Lex
            || must_locate
            || nodes.iter().any(|node| node.shortest == 0)
        {
            return Ok(None);
        }
        if self.has_quick_nfa(encoded) {
            return Ok(None);
        }
        let prefilter = self.prefilter(nodes, encoded.alphabet.unit == Unit::Character);
        // An iterator reads long texts, so it is worth more bytes unless it skips them.
        let reads_far = request.form.resumes() && !self.is_anchored();
        let diet = if reads_far && !self.matches_are_rare { Diet::Ample } else { diet };
        let exact = self.trial(encoded, &encoded.nodes, rules, Trust::Always, diet);
        let program = if exact.is_some() { None } else { self.backtracker(nodes, rules) };
        let is_bounded = match (&exact, &program) {
            (Some(_), _) => {
                nodes.iter().all(|node| node.longest.is_some_and(|longest| longest <= BOUNDED_WORK))
            }
            (None, program) => {
                program.as_ref().is_some_and(|program| program.is_bounded(BOUNDED_WORK))
            }
        };
        let mut within = usize::MAX;
        let loosened = Vec::from_iter(encoded.nodes.iter().map(|node| node.loosened(&mut within)));
        // Where it seldom runs and has little to go back over, the backtracker needs no help.
        let needs_help = diet == Diet::Ample
            || !self.matches_are_rare
            || program.is_none()
            || encoded.nfa.states.len() > ONE_GAP;
        let trial = exact.or_else(|| {
            (within < usize::MAX && !is_bounded && needs_help)
                .then(|| self.trial(encoded, &loosened, rules, Trust::Within(within), diet))?
        });
        let screen = |room| {
            let heads = Vec::from_iter(encoded.nodes.iter().map(|node| node.head(room).0));
            let is_useful = heads.iter().all(|head| head.shortest > 0);
            is_useful.then(|| {
                self.trial(
                    encoded,
                    &heads,
                    &Rules::new(rules.anchor, Report::Earliest),
                    Trust::Never,
                    diet,
                )
            })?
        };
        let wants_screen = program.is_some() && !is_bounded && diet == Diet::Ample;
        let trial = trial.or_else(|| HEADS.into_iter().filter(|_| wants_screen).find_map(screen));
        if trial.is_none() && program.is_none() {
            return Ok(None);
        }
        let fallback =
            (!is_bounded).then(|| self.nfa_finder(encoded, rules, None, None)).transpose()?;
        if request.failure == Failure::Located && self.findings.matches_nothing {
            return Ok(None);
        }
        let wants_scout = !self.is_anchored()
            && (!self.matches_are_rare || !is_bounded && (reads_far || diet == Diet::Ample));
        let versions = [
            wants_scout.then_some(&encoded.nodes),
            (wants_scout && within < usize::MAX && !self.matches_are_rare).then_some(&loosened),
        ];
        let scout = versions.into_iter().flatten().find_map(|nodes| {
            let (table, states) =
                self.helper(encoded, nodes, &Rules::new(Anchor::Anywhere, Report::Earliest), diet)?;
            Some((
                table,
                Note::sized("scouting DFA", states, "it finds where attempts are worth making"),
            ))
        });
        Ok(Some(self.assemble(nodes, Parts { prefilter, scout, trial, program, fallback })))
    }

    /// The table of a DFA that is only worth having if it is small, and its live states.
    fn helper(
        &self,
        encoded: &Encoded,
        nodes: &[Node],
        rules: &Rules,
        diet: Diet,
    ) -> Option<(Tables, usize)> {
        let (alphabet, nfa) = (&encoded.alphabet, Nfa::new(nodes, &encoded.alphabet));
        let mut budget = Budget::modest(nfa.states.len());
        if diet == Diet::Lean {
            // Minimising seldom does more than halve it.
            budget = budget.with_states(2 * LEAN_TRANSITIONS / alphabet.len());
        }
        let dfa = determinize(&nfa, alphabet, rules, budget).ok()?.dfa.minimized().specials_first();
        let table =
            || tables::table(&dfa, &encoded.classes, alphabet.looks_ahead(), self.footprint());
        (diet == Diet::Ample || dfa.targets.len() <= LEAN_TRANSITIONS)
            .then(|| (table(), dfa.len() - 1))
    }

    fn trial(
        &self,
        encoded: &Encoded,
        nodes: &[Node],
        rules: &Rules,
        trust: Trust,
        diet: Diet,
    ) -> Option<(Tables, Note)> {
        let anchor = if rules.anchor == Anchor::Input { Anchor::Input } else { Anchor::Scan };
        let (table, states) =
            self.helper(encoded, nodes, &Rules { anchor, ..rules.clone() }, diet)?;
        let (what, why) = match trust {
            Trust::Always => ("DFA from one start", ""),
            Trust::Within(_) => {
                ("DFA from one start, with large counts loosened", "it is exact for short matches")
            }
            Trust::Never => ("DFA for the head of each branch", "it turns most starts away"),
        };
        Some((Tables::of(&Trial { table: table.view(), trust }), Note::sized(what, states, why)))
    }

    pub(super) fn assemble(
        &self,
        nodes: &[Node],
        Parts { prefilter, scout, trial, program, fallback }: Parts,
    ) -> Call {
        let finder = fallback.as_ref().map(|part| part.tables.view::<NfaFinder>());
        // About the instructions of the detector's step, over those of an attempt's.
        let rate = finder
            .and_then(|finder| finder.detector)
            .map_or(0, |bits| 6 + bits.words + 2 * bits.jumps.len());
        let first = nodes.iter().map(first_bytes).fold(ByteSet::default(), ByteSet::union);
        let tables = Tables::of(&Attempts {
            prefilter: prefilter.as_ref().map(|prefilter| prefilter.tables.view()),
            scout: scout.as_ref().map(|scout| scout.0.view()),
            is_anchored: self.is_anchored(),
            first_bytes: &first.nibble_table(),
            trial: trial.as_ref().map(|trial| trial.0.view()),
            backtracker: program.as_ref().map(|program| program.tables.view()),
            fallback: finder,
            rate,
        });
        let mut sizes = Sizes {
            backtracks: program.is_some(),
            ..fallback.as_ref().map(|part| part.sizes).unwrap_or_default()
        };
        if fallback.is_some() && self.request.max_stack.is_none() {
            // Each size of room takes a copy of the simulation's code.
            let Room { offsets, cells } = sizes.room;
            if offsets <= SHARED_ROOM.offsets && cells <= SHARED_ROOM.cells {
                sizes.room = SHARED_ROOM;
            }
        }
        let parts = [
            prefilter.map(|prefilter| prefilter.note),
            scout.map(|scout| scout.1),
            trial.map(|trial| trial.1),
            program.map(|program| program.note("")),
            fallback.map(|part| part.note.when("while attempts cost more")),
        ];
        let note = Note::new("an attempt at each start", "a searching DFA would be large")
            .with(parts.into_iter().flatten());
        Call {
            target: self.first_or_next(Loop::AttemptsFirst, Loop::AttemptsNext),
            tables,
            sizes,
            note,
        }
    }
}

impl Program {
    pub(super) fn is_bounded(&self, most_work: usize) -> bool {
        self.work <= most_work && self.frames < Backtracker::FRAMES
    }

    pub(super) fn note(&self, why: &'static str) -> Note {
        Note::new(format!("backtracker, {} instructions", self.instructions), why)
    }
}
