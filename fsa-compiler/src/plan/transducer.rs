//! A function or a stream that rewrites by a sequential transducer.

use super::{ArmRequest, Engine, Lookup, Note, Planner, TransducerPlan, Way};
use crate::error::Error;
use crate::syntax::{Kind, Pattern};
use crate::tables;
use crate::transducer::{Sequential, everywhere, to, union};
use fsa_runtime::__private::{Copier, Transducer};

/// A stream's `match` of this many ranges is no larger than the loop that reads tables.
const MOST_RANGES_AS_CODE: usize = 40;

impl Planner<'_> {
    /// Where each match is one byte and has a fixed text, a transducer replaces them with no call for each.
    pub(super) fn escaper(&mut self) -> Option<TransducerPlan> {
        let (request, texts) = (self.request, self.request.replacements.as_ref()?);
        let is_one_byte = |arm: &ArmRequest| matches!(&*arm.pattern.node.kind, Kind::Set(set) if set.widths() == Some((1, 1)));
        if !self.may(Way::Copier)
            || request.engine == Engine::Nfa
            || !request.arms.iter().all(is_one_byte)
            || texts.iter().any(|text| text.len() >= Copier::ESCAPE)
        {
            return None;
        }
        let escapes = request
            .arms
            .iter()
            .zip(texts)
            .map(|(arm, text)| to(&arm.pattern, text).ok())
            .collect::<Option<Vec<_>>>()?;
        // Arms that overlap make no function, and are left to the search and its warnings.
        self.transducer(&everywhere(&union(&escapes, request.input).ok()?).ok()?).ok()
    }

    pub(super) fn transducer(&mut self, transducer: &Pattern) -> Result<TransducerPlan, Error> {
        let request = self.request;
        let machine = Sequential::new(transducer)?;
        let (edges, states) =
            (machine.states.iter().flat_map(|state| &state.edges), machine.states.len() - 1);
        self.findings.matches_nothing = machine.states.iter().all(|state| state.at_end.is_none());
        if request.form.is_stream()
            && edges.map(|edge| edge.symbols.len()).sum::<usize>() <= MOST_RANGES_AS_CODE
        {
            return Ok(TransducerPlan {
                machine,
                table: None,
                note: Note::sized("sequential transducer as code", states, "it has few edges"),
            });
        }
        let by_vector = !request.form.is_stream() && self.may(Way::Copier);
        let tables = tables::transducer(&machine, self.footprint(), by_vector)?;
        let copies = tables
            .view::<Transducer>()
            .copier
            .map(|_| Note::new("copies runs by vector", "most bytes pass unchanged"));
        let note = Note::sized("sequential transducer as a table", states, "").with(copies);
        Ok(TransducerPlan { machine, table: Some(Lookup { tables, note: note.clone() }), note })
    }
}
