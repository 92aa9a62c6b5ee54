//! Finding the groups of a match.
//!
//! Tags make a DFA larger, so a search finds its match without them. Then an automaton of the one
//! arm that won goes over that span again. A whole-input matcher has no span to find, and does both
//! in one pass.

use super::encoding::Encoded;
use super::nfa::Part;
use super::{
    ArmRequest, Call, Coded, Engine, Extraction, Extractor, Findings, Form, Loop, Note, Planner,
    Platform, Request, Sizes, Way, tuning,
};
use crate::dfa::{Anchor, Machine, Report, Rules};
use crate::error::Error;
use crate::nfa::EpsilonFree;
use crate::support::{IntoVec, vec_of};
use crate::tables::{self, Goal, Program, Tables};
use fsa_runtime::__private::{BacktrackedGroups, NfaFinder, PikeVm, Room};

fn backtracked(program: &Program, fallback: Option<Part>) -> Extraction {
    let pike_vm = fallback.as_ref().map(|part| part.tables.view::<PikeVm>());
    let per_byte =
        pike_vm.map(|pike_vm| tuning::NFA_STEP[0] * (pike_vm.states as f64).sqrt().max(2.0));
    let price = per_byte.map_or(0, |cycles| cycles.log2().ceil() as u8);
    Extraction::Call(Call {
        target: Loop::BacktrackedGroups,
        tables: Tables::of(&BacktrackedGroups {
            backtracker: program.tables.view(),
            fallback: pike_vm,
            price,
        }),
        sizes: Sizes {
            backtracks: true,
            ..fallback.as_ref().map(|part| part.sizes).unwrap_or_default()
        },
        note: program
            .note("the tagged DFA would be large")
            .with(fallback.map(|part| part.note.when("if it overspends"))),
    })
}

impl Planner<'_> {
    /// One tagged DFA for all the arms, unless none needs one or it would be too large.
    pub(super) fn all_groups_in_one_pass(&mut self) -> Result<Option<Extractor>, Error> {
        if self.request.arms.iter().all(|arm| arm.groups.is_empty()) {
            return Ok(None);
        }
        if let Some(sparse) = self.sparse_whole_with_groups() {
            return Ok(Some(sparse));
        }
        let encoded = self.encode_with_tags(&self.request.arms)?;
        let Some((engine, machine)) =
            self.tagged_dfa(&encoded, Anchor::Input, tuning::GROUP_CODE_STATES)?
        else {
            return Ok(None);
        };
        self.findings = Findings::new(self.request, &encoded.alphabet, &machine.dfa, |reached| {
            machine.winners(reached)
        });
        Ok(Some(Extractor { tags: encoded.nfa.tags, engine }))
    }

    /// For each arm that binds groups, an automaton to run over its match. One of up to `code_states` may be code.
    pub(super) fn extractors(&self, code_states: usize) -> Result<Vec<Option<Extractor>>, Error> {
        if let Some(shared) = self.extractor_of_all() {
            return Ok(self
                .request
                .arms
                .iter()
                .map(|arm| (!arm.groups.is_empty()).then(|| shared.clone()))
                .into_vec());
        }
        // They all stand in one function, whose build takes time and memory in the square of its size.
        let mut left = tuning::GROUP_CODE_ARMS * code_states;
        let extractor = |arm: &ArmRequest| {
            let own = (!arm.groups.is_empty()).then(|| self.extractor(arm, code_states.min(left)));
            if let Some(Ok(Extractor { engine: Extraction::Code(coded), .. })) = &own {
                left = left.saturating_sub(coded.code.states.len());
            }
            own.transpose()
        };
        self.request.arms.iter().map(extractor).collect()
    }

    /// No earlier arm matches the winner's span, unless it is lazy. So one automaton can serve all, with their ends shared.
    fn extractor_of_all(&self) -> Option<Extractor> {
        let arms = vec_of(self.request.arms.iter().filter(|arm| !arm.groups.is_empty()).cloned());
        if arms.len() < 2 || arms.iter().any(|arm| arm.pattern.node.is_lazy()) {
            return None;
        }
        Some(self.sparse_groups(&arms)?.0)
    }

    pub(super) fn extractor(
        &self,
        arm: &ArmRequest,
        code_states: usize,
    ) -> Result<Extractor, Error> {
        let node = arm.pattern.node.with_groups(&arm.groups).without_outer_looks();
        let arm = &ArmRequest { pattern: arm.pattern.with_node(node), groups: arm.groups.clone() };
        let (request, tags) = (self.request, 2 * arm.groups.len());
        if arm.pattern.node.has_looks {
            return Ok(Extractor { tags, engine: Extraction::Call(self.groups_among_looks(arm)?) });
        }
        if let Some((sparse, ..)) = self.sparse_groups(std::slice::from_ref(arm)) {
            return Ok(sparse);
        }
        let node = arm.pattern.node.with_groups(&arm.groups);
        let program = || {
            let (nodes, groups) = (std::slice::from_ref(&node), std::slice::from_ref(&arm.groups));
            (request.engine == Engine::Automatic)
                .then(|| self.program(nodes, groups, Goal::GivenEnd, 0))?
        };
        if node.size > tuning::SLOW_TO_DETERMINIZE
            && node.is_list()
            && let Some(program) =
                program().filter(|program| program.is_linear(true, tuning::BOUNDED_LIST_ATTEMPT))
        {
            return Ok(Extractor { tags, engine: backtracked(&program, None) });
        }
        let encoded = self.encode_with_tags(std::slice::from_ref(arm))?;
        let tagged =
            self.tagged_dfa(&encoded, Anchor::Scan, code_states)?.map(|(engine, _)| engine);
        let most_bytes = encoded.classes.bytes() + tuning::LARGEST_TAGGED_DFA;
        let is_large = |engine: &Extraction| matches!(engine, Extraction::Call(call) if call.tables.bytes() > most_bytes);
        let may_backtrack = self.may(Way::Attempts) && request.platform == Platform::Hosted;
        let program =
            (may_backtrack && tagged.as_ref().is_none_or(is_large)).then(program).flatten();
        let rules = Rules::new(Anchor::Scan, Report::AtEnd);
        let pike_vm =
            || self.pike_vm(&encoded, &EpsilonFree::new(&encoded.nfa)?, &rules, self.why_no_dfa());
        let engine = match (tagged, program) {
            (_, Some(program)) if program.is_linear(true, tuning::BOUNDED_ATTEMPT) => {
                backtracked(&program, None)
            }
            (Some(tagged), None) => tagged,
            (Some(tagged), Some(program)) => {
                pike_vm().map_or(tagged, |fallback| backtracked(&program, Some(fallback)))
            }
            (None, Some(program)) => backtracked(&program, Some(pike_vm()?)),
            (None, None) => Extraction::Call(pike_vm()?.call(Loop::PikeVmGroups)),
        };
        Ok(Extractor { tags, engine })
    }

    /// Only the PikeVM both asks looks and finds groups.
    fn groups_among_looks(&self, arm: &ArmRequest) -> Result<Call, Error> {
        if self.request.form.is_stream() {
            // All that the looks see is among the kept bytes.
            let on_slice = Request { form: Form::Function, ..self.request.clone() };
            return self.for_request(&on_slice).groups_among_looks(arm);
        }
        let encoded = self.encode_with_tags(std::slice::from_ref(arm))?;
        let (free, rules) =
            (EpsilonFree::new(&encoded.nfa)?, Rules::new(Anchor::Scan, Report::AtEnd));
        let part = self.pike_vm(&encoded, &free, &rules, "a look stands among the groups")?;
        if part.sizes.recall == 0 {
            return Ok(part.call(Loop::PikeVmGroups));
        }
        let tables = Tables::of(&NfaFinder {
            detector: None,
            pike_vm: Some(part.tables.view()),
            shared: false,
        });
        Ok(Part { tables, ..part }.call(Loop::RecallingGroups))
    }

    pub(super) fn encode_with_tags(&self, arms: &[ArmRequest]) -> Result<Encoded, Error> {
        let groups = vec_of(arms.iter().map(|arm| arm.groups.clone()));
        self.encode(
            arms.iter().map(|arm| arm.pattern.node.with_groups(&arm.groups)).into_vec(),
            &groups,
        )
    }

    fn tagged_dfa(
        &self,
        encoded: &Encoded,
        anchor: Anchor,
        code_states: usize,
    ) -> Result<Option<(Extraction, Machine)>, Error> {
        let build = |budget| Machine::tagged(&encoded.nfa, &encoded.alphabet, anchor, budget);
        let Some(machine) = self.determinized(&encoded.nfa, build)? else { return Ok(None) };
        let states = machine.dfa.len() - 1;
        if let Some(code) = self.code(encoded, code_states, || Some(machine.clone())) {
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
