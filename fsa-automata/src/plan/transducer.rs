//! A function or a stream that rewrites by a sequential transducer.

use super::{Effort, Lookup, Note, Optimize, Planner, Platform, TransducerPlan};
use crate::error::Error;
use crate::tables;
use crate::transducer::Sequential;

/// A stream's `match` of this many ranges is no larger than the loop that reads tables.
const MOST_RANGES_AS_CODE: usize = 40;

impl Planner<'_> {
    pub(super) fn transducer(&mut self) -> Result<TransducerPlan, Error> {
        let request = self.request;
        let machine = Sequential::new(&request.arms[0].pattern)?;
        let (edges, states) =
            (machine.states.iter().flat_map(|state| &state.edges), machine.states.len() - 1);
        self.findings.matches_nothing = machine.states.iter().all(|state| state.at_end.is_none());
        if request.form.is_stream()
            && edges.map(|edge| edge.bytes.len()).sum::<usize>() <= MOST_RANGES_AS_CODE
        {
            return Ok(TransducerPlan {
                machine,
                table: None,
                note: Note::sized("sequential transducer as code", states, "it has few edges"),
            });
        }
        let by_vector = !request.form.is_stream()
            && (request.optimize, request.platform, self.effort)
                == (Optimize::Speed, Platform::Hosted, Effort::Full);
        let tables =
            tables::transducer(&machine, self.footprint(), by_vector).ok_or_else(|| {
                Error::new(
                    "the transducer passes the limit of 64 KiB of distinct outputs",
                    "use `replace`, with an arm for each text",
                )
            })?;
        let copies = tables
            .view::<fsa_runtime::__private::Transducer>()
            .copier
            .map(|_| Note::new("copies runs by vector", "most bytes pass unchanged"));
        let note = Note::sized("sequential transducer as a table", states, "").with(copies);
        Ok(TransducerPlan { machine, table: Some(Lookup { tables, note: note.clone() }), note })
    }
}
