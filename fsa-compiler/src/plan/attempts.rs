//! Verifying by the backtracker, with an attempt at each start.
//!
//! A DFA takes a load's latency for every byte, and then needs further passes for the start and the groups. The
//! backtracker, as code, compares eight bytes of a literal at once, takes runs by vector, and has the start and the
//! groups as it goes. A plain engine stands behind it, unless its work has a small bound on any text.

use super::cost::Cost;
use super::looks::Looks;
use super::prefilter::{Prefilter, frequency};
use super::{Engine, Failure, Form, Mode, Need, Note, Planner, Platform, Way, tuning};
use crate::dfa::Report;
use crate::support::{IntoVec, vec_of};
use crate::syntax::{ByteSet, Node, Order};
use crate::tables::{Goal, Instruction, Options, Program};
use fsa_runtime::__private::Backtracker;
use std::rc::Rc;

pub(super) struct Attempts {
    pub(super) program: Program,
    /// If the program asks any.
    pub(super) looks: Option<Rc<Looks>>,
    /// The most that an arm has. With none, the groups are left to a later pass.
    pub(super) tags: usize,
    /// Whether they need no plain engine behind them.
    pub(super) is_linear: bool,
    has_one_start: bool,
    /// For each byte of usual text, with no prefilter.
    cycles: f64,
    /// For each byte of it, in a search.
    pub(super) matches: f64,
}

impl Attempts {
    /// The cycles for each byte of text.
    pub(super) fn per_byte(&self, prefilter: Option<&Prefilter>) -> f64 {
        let unfiltered = self.cycles + if self.has_one_start { 0.0 } else { tuning::PASSED_BYTE };
        prefilter.map_or(unfiltered, |prefilter| {
            if self.has_one_start {
                return unfiltered * (prefilter.rate * tuning::LINE).min(1.0);
            }
            (unfiltered * prefilter.coverage).min(unfiltered)
                + prefilter.rate * tuning::ATTEMPT[usize::from(self.program.is_assembled)]
        })
    }

    pub(super) fn cost(&self, prefilter: Option<&Prefilter>) -> Cost {
        let Program { tables, code, is_assembled, .. } = &self.program;
        let bytes =
            tables.bytes() + if *is_assembled { 0 } else { code.len() * tuning::INSTRUCTION_BYTES };
        Cost { per_byte: self.per_byte(prefilter), per_call: 0.0, bytes }
    }

    pub(super) fn note(&self) -> Note {
        let why = match (self.is_linear, self.tags) {
            (true, 0) => "it is linear on any text",
            (true, _) => "it is linear on any text, and finds the groups too",
            (false, 0) => "",
            (false, _) => "it finds the groups too",
        };
        self.program.note(why).with(self.looks.as_ref().map(|looks| looks.note()))
    }
}

impl Program {
    /// Whether attempts take at most `most` steps for each byte of any text.
    pub(super) fn is_linear(&self, has_one_start: bool, most: usize) -> bool {
        let steps_fit = if has_one_start {
            self.work.per_byte <= most && self.work.steps <= most * most
        } else {
            self.work.per_byte == 0 && self.work.steps <= most
        };
        steps_fit && self.work.frames < Backtracker::FRAMES
    }

    pub(super) fn note(&self, why: &'static str) -> Note {
        let (form, count) = (if self.is_assembled { "bytecode" } else { "code" }, self.code.len());
        Note::new(
            format!(
                "backtracker as {form}, {count} instruction{}",
                if count == 1 { "" } else { "s" }
            ),
            why,
        )
    }
}

impl Planner<'_> {
    /// `None` if they are not wanted, or the backtracker cannot run the pattern.
    pub(super) fn attempts(&self) -> Option<Attempts> {
        let request = self.request;
        let size = request.arms.iter().map(|arm| arm.pattern.node.size).sum::<usize>();
        let most = if size > tuning::SLOW_TO_DETERMINIZE {
            tuning::BOUNDED_LIST_ATTEMPT
        } else {
            tuning::BOUNDED_ATTEMPT
        };
        let as_code = if self.may(Way::Code) { tuning::MOST_INSTRUCTIONS_AS_CODE } else { 0 };
        let attempts = self.may(Way::Attempts).then(|| self.attempts_within(most, as_code))??;
        // Firmware has neither the stack for frames, nor the flash for two engines.
        (request.platform == Platform::Hosted
            || (attempts.is_linear && attempts.program.work.frames == 0))
            .then_some(attempts)
    }

    /// Whatever `optimize` says, if a pattern without loops bounds them by its size.
    pub(super) fn attempts_on_a_list(&self) -> Option<Attempts> {
        let request = self.request;
        let size = request.arms.iter().map(|arm| arm.pattern.node.size).sum::<usize>();
        let can_run = !matches!(request.form, Form::ConstFunction | Form::Cursor)
            && request.arms.iter().all(|arm| arm.pattern.node.is_list());
        can_run.then(|| self.attempts_within(size, 0))?.filter(|attempts| attempts.is_linear)
    }

    fn attempts_within(&self, most_steps: usize, most_as_code: usize) -> Option<Attempts> {
        let (request, rules) = (self.request, self.rules());
        if request.engine != Engine::Automatic || request.mode == Mode::Lex {
            return None;
        }
        let goal = match rules.report {
            _ if request.mode == Mode::Whole || request.need == Need::Existence => Goal::First,
            Report::Best(Order::Longest) if !rules.orders.contains(&Order::First) => Goal::Longest,
            Report::Best(Order::First) if !rules.orders.contains(&Order::Longest) => Goal::First,
            _ => return None,
        };
        // On partial input, a cursor's groups come from a later pass anyway.
        let has_tags = goal == Goal::First
            && request.form != Form::Cursor
            && request.arms.iter().any(|arm| !arm.groups.is_empty());
        let groups = vec_of(request.arms.iter().filter(|_| has_tags).map(|arm| arm.groups.clone()));
        let mut nodes = if has_tags {
            request.arms.iter().map(|arm| arm.pattern.node.with_groups(&arm.groups)).into_vec()
        } else {
            self.nodes()
        };
        nodes.iter_mut().for_each(|node| *node = self.to_its_end(node));
        let has_one_start = self.is_anchored();
        // Only bytecode notes how far into a literal a miss got.
        let most_as_code =
            if request.failure == Failure::Located && has_one_start { 0 } else { most_as_code };
        let looks = request.has_looks().then(|| self.looks()).transpose().ok()?;
        let program = self.program(&nodes, &groups, goal, most_as_code)?;
        let looks =
            looks.filter(|_| program.code.iter().any(|step| matches!(step, Instruction::Ask(..))));
        let tables = looks.as_ref().map(|looks| &looks.tables);
        let tags = groups.iter().map(|groups| 2 * groups.len()).max().unwrap_or(0);
        let (cycles, matches) = if has_one_start {
            let lines = tuning::USUAL_TEXT.split_inclusive(|&byte| byte == b'\n');
            (lines.map(|line| program.profile(line, 1, tables).cycles).sum(), 0)
        } else {
            let profile = program.profile(tuning::USUAL_TEXT, usize::MAX, tables);
            (profile.cycles, profile.matches)
        };
        let cycles = cycles as f64 / tuning::USUAL_TEXT.len() as f64
            * tuning::COUNTED_CYCLE[usize::from(program.is_assembled)];
        Some(Attempts {
            cycles,
            matches: matches as f64 / tuning::USUAL_TEXT.len() as f64,
            is_linear: program.is_linear(has_one_start, most_steps)
                && !looks.as_ref().is_some_and(|looks| looks.has_inner_loop),
            program,
            looks,
            tags,
            has_one_start,
        })
    }

    pub(super) fn program(
        &self,
        nodes: &[Node],
        groups: &[Vec<String>],
        goal: Goal,
        most_as_code: usize,
    ) -> Option<Program> {
        let ((nodes, alphabet), has_vectors) =
            (self.alphabet_for_program(nodes)?, self.may(Way::VectorRuns));
        let suits_vectors = |bytes: ByteSet, most: Option<usize>| {
            has_vectors
                && frequency::run_length(bytes) >= tuning::VECTOR_RUN
                && most.is_none_or(|most| most >= tuning::VECTOR_COUNT)
        };
        let has_one_start = goal == Goal::GivenEnd || self.is_anchored();
        let looks = (!alphabet.looks.is_empty()).then(|| self.looks()).transpose().ok()?;
        let options = Options {
            goal,
            reaches: looks.as_ref().map_or(&[], |looks| &looks.reaches),
            has_one_start,
            has_memos: self.may(Way::Memos),
            footprint: self.footprint(),
            most_as_code,
            suits_vectors: &suits_vectors,
        };
        Program::new(&nodes, groups, &alphabet, &options)
    }
}
