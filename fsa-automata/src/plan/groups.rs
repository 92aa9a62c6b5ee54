//! Finding the groups of a match.
//!
//! Tags make a DFA larger, so a search finds its match without them. Then an automaton of the one
//! arm that won goes over that span again. A whole-input matcher has no span to find, and does both
//! in one pass.

use super::delimited::delimited;
use super::encoding::Encoded;
use super::finder::SEARCH_CODE_STATES;
use super::nfa::Part;
use super::{
    ArmRequest, Call, Coded, Engine, Extraction, Extractor, Findings, Loop, Mode, Note, Optimize,
    Planner, Request, Sizes,
};
use crate::dfa::{Anchor, Machine, Report, Rules};
use crate::error::Error;
use crate::nfa::EpsilonFree;
use crate::tables::{self, Ending, Program, Tables};
use fsa_runtime::__private::{BacktrackedGroups, Room};

/// Code with registers takes about twice as long to compile as a lexer's of as many states.
const CODE_STATES: usize = 300;
/// As code, this few states take no more bytes than their tables.
const RARE_CODE_STATES: usize = 6;
/// The backtracker takes the place of a larger tagged DFA. A search's bound is lower, since a program
/// may have hundreds of them; the other is where the table leaves the first cache.
const LEAN_BYTES: usize = 4096;
const AMPLE_BYTES: usize = 64 * 1024;

fn backtracked(program: &Program, fallback: Part) -> Extraction {
    Extraction::Call(Call {
        target: Loop::BacktrackedGroups,
        tables: Tables::of(&BacktrackedGroups {
            backtracker: program.tables.view(),
            fallback: fallback.tables.view(),
        }),
        sizes: Sizes { backtracks: true, ..fallback.sizes },
        note: program
            .note("the tagged DFA would be large")
            .with([fallback.note.when("if it runs out of fuel")]),
    })
}

impl Planner<'_> {
    /// One tagged DFA for all the arms, unless none needs one or it would be too large.
    pub(super) fn all_groups_in_one_pass(&mut self) -> Result<Option<Extractor>, Error> {
        if self
            .request
            .arms
            .iter()
            .all(|arm| arm.groups.is_empty() || self.delimited(arm).is_some())
        {
            return Ok(None);
        }
        let encoded = self.encode_with_tags(&self.request.arms)?;
        let Some((engine, machine)) = self.tagged_dfa(&encoded, Anchor::Input)? else {
            return Ok(None);
        };
        self.findings = Findings::new(self.request, &encoded.alphabet, &machine.dfa, |reached| {
            machine.winners(reached)
        });
        Ok(Some(Extractor { tags: encoded.nfa.tags, engine }))
    }

    /// For each arm that binds groups, an automaton to run over its match.
    pub(super) fn extractors(&self) -> Result<Vec<Option<Extractor>>, Error> {
        let extractor =
            |arm: &ArmRequest| (!arm.groups.is_empty()).then(|| self.extractor(arm)).transpose();
        self.request.arms.iter().map(extractor).collect()
    }

    /// Generated code is quicker, but larger.
    fn delimited(&self, arm: &ArmRequest) -> Option<Call> {
        let Request { optimize, form, engine, .. } = *self.request;
        ((optimize == Optimize::Size || form.is_stream()) && engine != Engine::Nfa)
            .then(|| delimited(arm))?
    }

    fn extractor(&self, arm: &ArmRequest) -> Result<Extractor, Error> {
        if let Some(call) = self.delimited(arm) {
            return Ok(Extractor { tags: 2 * arm.groups.len(), engine: Extraction::Call(call) });
        }
        let encoded = self.encode_with_tags(std::slice::from_ref(arm))?;
        let tags = encoded.nfa.tags;
        let tagged = self.tagged_dfa(&encoded, Anchor::Scan)?.map(|(engine, _)| engine);
        let most_bytes = encoded.classes.bytes()
            + if self.request.mode == Mode::Search { LEAN_BYTES } else { AMPLE_BYTES };
        let tagged = match tagged {
            Some(Extraction::Call(call)) if call.tables.bytes() > most_bytes => {
                Some(Extraction::Call(call))
            }
            Some(engine) => return Ok(Extractor { tags, engine }),
            None => None,
        };
        let node = arm.pattern.node.with_groups(&arm.groups);
        let program = if self.may_backtrack() {
            self.program(&[node], &arm.groups, Ending::Given)
        } else {
            None
        };
        let rules = Rules::new(Anchor::Scan, Report::AtEnd);
        let simulation = || {
            self.simulation(&encoded, &EpsilonFree::new(&encoded.nfa)?, &rules, self.why_no_dfa())
        };
        let engine = match (tagged, program) {
            (Some(tagged), None) => tagged,
            (Some(tagged), Some(program)) => {
                simulation().map_or(tagged, |fallback| backtracked(&program, fallback))
            }
            (None, Some(program)) => backtracked(&program, simulation()?),
            (None, None) => Extraction::Call(simulation()?.call(Loop::SimulatedGroups)),
        };
        Ok(Extractor { tags, engine })
    }

    /// Code for a search's groups is not worth its bytes where matches are rare.
    fn most_code_states(&self) -> usize {
        match self.request.mode {
            Mode::Search if self.spares_no_effort() && self.matches_are_rare => RARE_CODE_STATES,
            Mode::Search if self.spares_no_effort() && self.is_anchored() => SEARCH_CODE_STATES,
            _ => CODE_STATES,
        }
    }

    fn encode_with_tags(&self, arms: &[ArmRequest]) -> Result<Encoded, Error> {
        let groups = Vec::from_iter(arms.iter().map(|arm| arm.groups.clone()));
        self.encode(
            arms.iter().map(|arm| arm.pattern.node.with_groups(&arm.groups)).collect(),
            &groups,
        )
    }

    fn tagged_dfa(
        &self,
        encoded: &Encoded,
        anchor: Anchor,
    ) -> Result<Option<(Extraction, Machine)>, Error> {
        let build = |budget| Machine::tagged(&encoded.nfa, &encoded.alphabet, anchor, budget);
        let Some(machine) = self.attempt(&encoded.nfa, build)? else { return Ok(None) };
        let states = machine.dfa.len() - 1;
        if let Some(code) = self.code(encoded, self.most_code_states(), || Some(machine.clone())) {
            let note = Note::sized("tagged DFA as code", states, "its registers become variables");
            return Ok(Some((Extraction::Code(Coded { code, note }), machine)));
        }
        match tables::tagged(&machine, &encoded.alphabet, &encoded.classes, self.footprint()) {
            Some(tables) => {
                let sizes = Sizes {
                    room: Room { offsets: machine.registers, cells: 0 },
                    ..Sizes::default()
                };
                let note = Note::sized("tagged DFA", states, "");
                Ok(Some((
                    Extraction::Call(Call { target: Loop::TaggedGroups, tables, sizes, note }),
                    machine,
                )))
            }
            None if self.request.engine == Engine::Dfa => Err(Error::new(
                format!(
                    "the tagged DFA passes the limit of its tables: it needs {} registers",
                    machine.registers
                ),
                "remove `engine = dfa` to let the NFA engine run it, or bind fewer groups",
            )),
            None => Ok(None),
        }
    }
}
