//! Prefixes, searches and tokens.
//!
//! Each is the same steps, of which any but the second may be empty:
//!
//! ```text
//! candidates  →  verify  →  find the start  →  groups
//! ```
//!
//! A prefilter gives the candidates. Attempts do the other three steps in one pass, and a plain engine does them in
//! up to three. This file lists the combinations that the pattern allows, and takes the cheapest.

use super::attempts::Attempts;
use super::cost::Cost;
use super::prefilter::{self, Prefilter, Terms};
use super::{
    Attempt, Call, Engine, Extractor, Failure, Form, Lookup, Loop, Mode, Need, Note, Pipeline,
    Planner, Request, Strategy, Usage, Way, tuning,
};
use crate::dfa::Report;
use crate::error::Error;
use crate::support::{IntoVec, PushAll, vec_of};
use crate::syntax::{Condition, End, Kind, Node};
use crate::tables::{self, Tables};
use fsa_runtime::__private::{self as runtime, FromEnd};

/// An engine that is linear on any text: a DFA, or the NFA engine.
#[derive(Clone)]
pub(super) struct Plain {
    /// It resumes at any offset.
    pub(super) call: Call,
    /// How it runs with no pipeline around it.
    pub(super) alone: Strategy,
    /// The same as `call`, by the loops that all matchers share.
    pub(super) shared: Tables,
    pub(super) reads_characters: bool,
    /// Whether a search can end before the input does. A prefilter could not say where.
    pub(super) can_die: bool,
    pub(super) cost: Cost,
}

/// One way to put the steps together.
#[derive(Clone, Copy)]
struct Steps<'a> {
    prefilter: Option<&'a Prefilter>,
    attempts: Option<&'a Attempts>,
    plain: Option<&'a Plain>,
}

impl Planner<'_> {
    /// Anchors and lengths may spare a search from reading all of its input.
    pub(super) fn search(&mut self) -> Result<Strategy, Error> {
        let request = self.request;
        if request.has_looks() || request.engine == Engine::Nfa {
            return self.pipeline_or_branches();
        }
        let all = Node::from(Kind::Alternate(
            request.arms.iter().map(|arm| arm.pattern.node.clone()).into_vec(),
        ));
        let anchors = [End::Start, End::Finish].map(|end| all.is_anchored(end));
        let special = match anchors {
            [true, true] if self.may(Way::AsWhole) && request.form != Form::Cursor => {
                self.as_whole()
            }
            [false, true] if self.may(Way::FromEnd) => self.by_the_end()?,
            _ => None,
        };
        let strategy = special.map_or_else(|| self.pipeline_or_branches(), Ok)?;
        let longest = all.longest.filter(|_| anchors == [true, true]).unwrap_or(usize::MAX);
        // A pipeline tests for the shortest match itself.
        let tests_shortest = all.shortest >= tuning::SHORTEST_TESTED
            && !matches!(strategy, Strategy::Pipeline(_) | Strategy::Branches(_));
        let is_worth_testing = all.shortest <= longest && (tests_shortest || longest < usize::MAX);
        // Small enough for any target's `usize`.
        let lengths =
            all.shortest.min(0x7FFF)..=if longest < 0x7FFF { longest } else { usize::MAX };
        Ok(if is_worth_testing && self.may(Way::LengthTest) && request.failure == Failure::Silent {
            Strategy::by_length(lengths, strategy, Strategy::Fail)
        } else {
            strategy
        })
    }

    pub(super) fn search_at_cursor(&mut self) -> Result<Strategy, Error> {
        let complete = self.search()?;
        if matches!(&complete, Strategy::Call(call) if call.target != Loop::EndNext) {
            return Ok(complete);
        }
        let partial = self.for_request(self.request).on_partial_input()?;
        Ok(Strategy::ByCursor { complete: complete.into(), partial: partial.into() })
    }

    /// Only a plain engine can tell whether more input would matter.
    pub(super) fn on_partial_input(&mut self) -> Result<Strategy, Error> {
        if let Some(sparse) = self.sparse_finder() {
            return Ok(sparse);
        }
        Ok(self.plain_engines(&self.nodes())?.swap_remove(0).alone)
    }

    pub(super) fn pipeline(&mut self) -> Result<Strategy, Error> {
        self.priced_pipeline(self.attempts()).map(|(strategy, _)| strategy)
    }

    /// With its cost, unless there was no choice.
    pub(super) fn priced_pipeline(
        &mut self,
        attempts: Option<Attempts>,
    ) -> Result<(Strategy, Option<Cost>), Error> {
        if let Some(sparse) = self.sparse_finder() {
            return Ok((sparse, None));
        }
        let nodes = self.nodes();
        // A miss that is located needs its attempt.
        let searches = self.request.mode == Mode::Search
            && (!self.is_anchored()
                || self.request.failure == Failure::Silent && self.request.form == Form::Function);
        let matches = tuning::MATCHES[usize::from(self.request.form.resumes())];
        let prefilter = (searches && self.may(Way::Prefilter))
            .then(|| prefilter::choose(&nodes, &Terms { may: &|way| self.may(way), matches }))
            .flatten();
        let prefilters = || prefilter.iter().map(Some).chain([None]);
        let unaided = attempts.iter().filter(|attempts| attempts.is_linear);
        let mut options = vec_of(unaided.flat_map(|attempts| {
            prefilters().map(move |prefilter| Steps {
                prefilter,
                attempts: Some(attempts),
                plain: None,
            })
        }));
        if let Some(steps) = self.beats_any_dfa(&options, &nodes) {
            return Ok((self.assemble(steps, &nodes)?, Some(self.cost(steps))));
        }

        let engines = match self.plain_engines(&nodes) {
            Ok(engines) => engines,
            Err(error) => {
                return Ok((self.last_resort(prefilter.as_ref(), &nodes).ok_or(error)?, None));
            }
        };
        for plain in &engines {
            for prefilter in prefilters()
                .filter(|prefilter| prefilter.is_none() || !plain.can_die || self.is_anchored())
            {
                let plain = Some(plain);
                options.push_all(attempts.iter().map(|attempts| Steps {
                    prefilter,
                    attempts: Some(attempts),
                    plain,
                }));
                options.push(Steps { prefilter, attempts: None, plain });
            }
        }
        // Only a plain engine knows just where a match became impossible.
        let must_locate =
            self.request.failure == Failure::Located && engines.iter().any(|plain| plain.can_die);
        options.retain(|steps| {
            steps.attempts.is_none() || !(must_locate || self.findings.matches_nothing)
        });
        let (steps, cost) = self
            .cheapest(options.into_iter().map(|steps| (steps, self.cost(steps))))
            .expect("a plain engine can run alone");
        Ok((self.assemble(steps, &nodes)?, Some(cost)))
    }

    /// The DFA if it fits, and the NFA engine if it does not or may be the cheaper.
    fn plain_engines(&mut self, nodes: &[Node]) -> Result<Vec<Plain>, Error> {
        let (encoded, rules) = (
            self.encode(nodes.iter().map(|node| self.to_its_end(node)).into_vec(), &[])?,
            self.rules(),
        );
        let Some(dfa) = self.dfa_finder(&encoded, &rules)? else {
            return Ok(vec![self.nfa_finder(&encoded, &rules)?]);
        };
        let is_large = self.price(Cost { bytes: dfa.cost.bytes, ..Cost::default() })
            > tuning::RESTING_SHARE * self.price(tuning::DFA);
        let has_choice = self.request.engine == Engine::Automatic
            && self.request.mode == Mode::Search
            && self.may(Way::Attempts);
        let nfa = (is_large && has_choice)
            .then(|| self.for_request(self.request).nfa_finder(&encoded, &rules).ok());
        Ok([dfa].into_iter().chain(nfa.flatten()).into_vec())
    }

    fn cost(&self, Steps { prefilter, attempts, plain }: Steps<'_>) -> Cost {
        let candidates = prefilter.map(|prefilter| prefilter.cost).unwrap_or_default();
        let groups = if self.request.arms.iter().any(|arm| !arm.groups.is_empty()) {
            tuning::SECOND_PASS
        } else {
            Cost::default()
        };
        let plain = plain.map(|plain| plain.cost + groups).unwrap_or_default();
        match (attempts, prefilter) {
            (Some(attempts), _) => {
                // The longer they take, the more often they rest.
                let rests = tuning::RESTING_SHARE
                    * (attempts.per_byte(prefilter) / tuning::DFA.per_byte).min(1.0);
                candidates
                    + attempts.cost(prefilter)
                    + Cost { per_call: 0.0, ..plain.on_share(rests) }
            }
            (None, Some(_)) if self.is_anchored() => candidates + plain,
            (None, Some(prefilter)) => candidates + plain.on_share(prefilter.share()),
            (None, None) => plain,
        }
    }

    /// Thousands of words are a trie, whose DFA would take seconds to build. Only a DFA shows which arms can win.
    fn beats_any_dfa<'a>(&self, options: &[Steps<'a>], nodes: &[Node]) -> Option<Steps<'a>> {
        let [only] = nodes else { return None };
        let dfa = Cost { bytes: only.size * tuning::DFA_BYTES_PER_STATE, ..tuning::DFA };
        let (steps, cost) =
            self.cheapest(options.iter().map(|&steps| (steps, self.cost(steps))))?;
        let is_exact = self.request.failure == Failure::Silent || !self.is_anchored();
        (only.size > tuning::SLOW_TO_DETERMINIZE && is_exact && self.price(cost) < self.price(dfa))
            .then_some(steps)
    }

    /// For a list of words that passes the limits of every plain engine.
    pub(super) fn last_resort(
        &self,
        prefilter: Option<&Prefilter>,
        nodes: &[Node],
    ) -> Option<Strategy> {
        let attempts = self.attempts_on_a_list()?;
        self.assemble(Steps { prefilter, attempts: Some(&attempts), plain: None }, nodes).ok()
    }

    fn assemble(&self, steps: Steps<'_>, nodes: &[Node]) -> Result<Strategy, Error> {
        let (prefilter, attempts, plain) = match steps {
            Steps { prefilter: None, attempts: None, plain: Some(plain) } => {
                return Ok(plain.alone.clone());
            }
            Steps { prefilter, attempts, plain } => (prefilter, attempts, plain),
        };
        let (program, tags) = (
            attempts.map(|attempts| &attempts.program),
            attempts.map_or(0, |attempts| attempts.tags),
        );
        let extractors: Vec<Option<Extractor>> =
            if tags > 0 && plain.is_some() { self.extractors(0)? } else { Vec::new() };
        let per_byte = plain.map(|plain| {
            plain.cost.per_byte.max(tuning::DFA.per_byte)
                + if tags > 0 { tuning::DFA.per_byte } else { 0.0 }
        });
        let no_program = tables::no_program();
        let tables = Tables::of(&runtime::Pipeline {
            prefilter: prefilter.map(|prefilter| prefilter.tables.view()),
            program: program.map_or(&no_program, |program| &program.tables).view(),
            least_past: prefilter.map_or(0, |prefilter| prefilter.past[0]),
            most_past: prefilter.map_or(0, |prefilter| prefilter.past[1]),
            tries_start: prefilter.is_some_and(|prefilter| prefilter.tries_start),
            attempts: program.is_some(),
            first_bytes: program.map_or(0, |program| program.first.0.0),
            // Small enough for any target's `usize`. A miss that is located needs its attempt.
            shortest: nodes
                .iter()
                .map(|node| node.shortest)
                .min()
                .filter(|_| self.request.failure == Failure::Silent)
                .unwrap_or(0)
                .min(0x3FFF),
            is_anchored: self.is_anchored(),
            looks_once: !self.request.form.resumes(),
            on_boundaries: plain.is_some_and(|plain| plain.reads_characters),
            price: per_byte.map_or(0, |cycles| cycles.log2().ceil() as u8),
        });
        let plain = plain.map(|plain| match attempts {
            Some(attempts) => {
                let is_dense = attempts.per_byte(prefilter) > tuning::DENSE_ATTEMPTS;
                let tables = if is_dense { &plain.call.tables } else { &plain.shared }.clone();
                Call {
                    tables,
                    note: plain.call.note.clone().when("while attempts rest"),
                    ..plain.call.clone()
                }
            }
            None => plain.call.clone(),
        });
        let attempt = program.map(|program| Attempt {
            code: (!program.is_assembled).then(|| program.code.clone()),
            leading: program.leading,
            has_frames: program.work.frames > 0,
            looks: attempts.and_then(|attempts| attempts.looks.as_ref()).map(|looks| {
                (Lookup { tables: looks.tables.clone(), note: looks.note() }, looks.depth)
            }),
        });
        let notes = prefilter
            .map(|prefilter| prefilter.note.clone())
            .into_iter()
            .chain(attempts.map(Attempts::note))
            .into_vec();
        let is_shared = self.usage == Usage::Seldom;
        let pipeline = Pipeline { tables, attempt, plain, tags, extractors, is_shared, notes };
        Ok(Strategy::Pipeline(pipeline.into()))
    }

    /// A match of the whole input is a prefix that ends with it.
    pub(super) fn to_its_end(&self, node: &Node) -> Node {
        let end = Node::assert(Condition::at_end());
        if self.request.mode == Mode::Whole {
            Node::concat([node.clone(), end])
        } else {
            node.clone()
        }
    }

    /// One of the two loops of an engine that serves functions and iterators.
    pub(super) fn first_or_next(&self, first: Loop, next: Loop) -> Loop {
        if self.request.form.resumes() { next } else { first }
    }

    fn as_whole(&mut self) -> Option<Strategy> {
        let request = Request { mode: Mode::Whole, ..self.request.clone() };
        let whole = self.with(&request, Planner::whole).ok()?;
        Some(if request.form == Form::Iterator { Strategy::AtStart(whole.into()) } else { whole })
    }

    pub(super) fn by_the_end(&mut self) -> Result<Option<Strategy>, Error> {
        let Ok(encoded) = self.encode(self.nodes(), &[]) else { return Ok(None) };
        let report = (self.request.need == Need::Existence).then_some(Report::Earliest);
        // Only a search that can never die has its miss at the end.
        let reverse = self.reverse_dfa(&encoded, &encoded.nodes, report).ok().flatten();
        let Some((table, dfa)) = reverse.filter(|reverse| reverse.1.len() > 1) else {
            return Ok(None);
        };
        // Only the forward DFA shows which arms can win.
        if self.request.arms.len() > 1 {
            self.main_dfa(&encoded, &self.rules())?;
        }
        let tables = Tables::of(&FromEnd {
            alphabet: encoded.classes.view(),
            reverse: tables::reverse(&table),
        });
        let note = Note::sized("reverse DFA from the end", dfa.len() - 1, "every match ends there");
        Ok(Some(Strategy::Call(Call::new(
            self.first_or_next(Loop::EndFirst, Loop::EndNext),
            tables,
            note,
        ))))
    }
}
