//! What spares a search from reading all of its input: the lengths of its matches, its anchors, and
//! being a few literals. What is left goes to `finder`.

use super::{
    Call, Effort, Failure, Form, Leaf, Loop, Mode, Need, Note, Optimize, Planner, Request,
    Strategy, prefilter,
};
use crate::dfa::Report;
use crate::error::Error;
use crate::syntax::{End, Kind, Node};
use crate::tables::{self, Tables};
use fsa_runtime::__private::FromEnd;

/// An input shorter than this is refused by an automaton as quickly as by a test of its length.
const SHORTEST_TESTED: usize = 4;

impl Planner<'_> {
    pub(super) fn search(&mut self) -> Result<Strategy, Error> {
        if !self.spares_no_effort() || self.request.has_guards() {
            return self.finder();
        }
        let all = Node::from(Kind::Alternate(
            self.request.arms.iter().map(|arm| arm.pattern.node.clone()).collect(),
        ));
        let anchors = [End::Start, End::Finish].map(|end| all.is_anchored(end));
        let special = match anchors {
            [true, true] if self.request.form == Form::Cursor => None,
            [true, true] => self.as_whole()?,
            [false, true] => self.by_the_end()?,
            [false, false] => self.as_literals()?,
            [true, false] => None,
        };
        // A search for literals tests the length anyway.
        let is_tested = special.is_some() && anchors == [false, false];
        let strategy = special.map_or_else(|| self.finder(), Ok)?;
        let longest = all.longest.filter(|_| anchors == [true, true]).unwrap_or(usize::MAX);
        let is_worth_testing =
            all.shortest <= longest && (all.shortest >= SHORTEST_TESTED || longest < usize::MAX);
        // Small enough for any target's `usize`.
        let lengths =
            all.shortest.min(0x7FFF)..=if longest < 0x7FFF { longest } else { usize::MAX };
        Ok(if is_worth_testing && !is_tested && self.request.failure == Failure::Silent {
            Strategy::by_length(lengths, strategy, Strategy::Fail)
        } else {
            strategy
        })
    }

    pub(super) fn search_at_cursor(&mut self) -> Result<Strategy, Error> {
        let complete = self.search()?;
        let is_plain = matches!(&complete, Strategy::Call(call) if call.target == Loop::DfaNext);
        if is_plain || self.request.optimize == Optimize::Size {
            return Ok(complete);
        }
        let partial = Planner::new(self.request, Effort::Least).finder()?;
        Ok(Strategy::ByCursor { complete: complete.into(), partial: partial.into() })
    }

    /// One of the two loops of an engine that serves functions and iterators.
    pub(super) fn first_or_next(&self, first: Loop, next: Loop) -> Loop {
        if self.request.form.resumes() { next } else { first }
    }

    /// Unless that takes the NFA engine, where attempts do better.
    fn as_whole(&mut self) -> Result<Option<Strategy>, Error> {
        let request = Request { mode: Mode::Whole, ..self.request.clone() };
        let mut planner = Planner::new(&request, self.effort);
        let Ok(whole) = planner.whole() else { return Ok(None) };
        if whole
            .leaves()
            .iter()
            .any(|leaf| matches!(leaf, Leaf::Call(call) if call.target == Loop::BitsWhole))
        {
            return Ok(None);
        }
        self.findings = planner.findings;
        Ok(Some(if request.form == Form::Iterator {
            Strategy::AtStart(whole.into())
        } else {
            whole
        }))
    }

    fn by_the_end(&mut self) -> Result<Option<Strategy>, Error> {
        let Ok(encoded) = self.encode(self.nodes(), &[]) else { return Ok(None) };
        let report =
            if self.request.need == Need::Existence { Some(Report::Earliest) } else { None };
        let Ok(Some((table, states))) = self.reverse_dfa(&encoded, &encoded.nodes, report) else {
            return Ok(None);
        };
        // Only a search that can never die has its miss at the end.
        if states == 0 {
            return Ok(None);
        }
        self.look_for_warnings(&encoded)?;
        let tables = Tables::of(&FromEnd {
            alphabet: encoded.classes.view(),
            reverse: tables::reverse(&table),
        });
        let note = Note::sized("reverse DFA from the end", states, "every match ends there");
        Ok(Some(Strategy::Call(Call::new(
            self.first_or_next(Loop::EndFirst, Loop::EndNext),
            tables,
            note,
        ))))
    }

    fn as_literals(&mut self) -> Result<Option<Strategy>, Error> {
        let nodes = self.nodes();
        let Some((tables, note)) = prefilter::literals(&nodes, &self.rules()) else {
            return Ok(None);
        };
        if nodes.len() > 1 {
            self.look_for_warnings(&self.encode(nodes, &[])?)?;
        }
        self.matches_are_rare = true;
        Ok(Some(Strategy::Call(Call::new(
            self.first_or_next(Loop::LiteralFirst, Loop::LiteralNext),
            tables,
            note,
        ))))
    }

    /// Only the forward DFA shows which arms can win.
    fn look_for_warnings(&mut self, encoded: &super::Encoded) -> Result<(), Error> {
        if self.request.arms.len() > 1 {
            self.main_dfa(encoded, &self.rules())?;
        }
        Ok(())
    }
}
