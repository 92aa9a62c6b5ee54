//! A stream whose arms bind. The runtime's `stream/kept` has the idea.

use super::encoding::Encoded;
use super::whole::BYTE_STATES;
use super::{
    Findings, KeepingPlan, Lookup, Loop, Mode, Note, Optimize, Planner, StreamPlan, StreamState,
    Tracker,
};
use crate::algebra::longest_match;
use crate::arm::Arm;
use crate::dfa::{Anchor, Generational, Report, Rules, determinize};
use crate::error::{Cause, Error};
use crate::limits::{self, Budget};
use crate::nfa::EpsilonFree;
use crate::syntax::{End, Kind};
use crate::tables::{self, Tables};
use fsa_runtime::__private::AgedThreads;

fn sparse(Encoded { nfa, alphabet, .. }: &Encoded) -> Option<(Lookup, usize)> {
    let budget = Budget::modest(0).with_states(4 * BYTE_STATES);
    let dfa = determinize(nfa, alphabet, &Rules::new(Anchor::Scan, Report::Earliest), budget)
        .ok()?
        .dfa
        .minimized();
    let (tables, slots) = tables::sparse_starts(&dfa, alphabet)?;
    let note = Note::sized(
        "DFA as a string, run from every start",
        dfa.len() - 1,
        "few starts are alive at once",
    );
    Some((Lookup { tables, note }, slots))
}

impl Planner<'_> {
    pub(super) fn keeping(&mut self, buffer: Option<usize>) -> Result<KeepingPlan, Error> {
        let most = self.longest_kept(buffer)?;
        if self.request.mode == Mode::Whole {
            return Ok(KeepingPlan {
                tracker: Tracker::Whole(self.stream()?),
                most,
                ring: most,
                ages: 0,
            });
        }
        let nodes =
            Vec::from_iter(self.request.arms.iter().map(|arm| arm.pattern.node.with_groups(&[])));
        let has_assertions =
            nodes.iter().any(|node| node.any(|kind| matches!(kind, Kind::Assert(_))));
        let is_anchored = nodes.iter().all(|node| node.is_anchored(End::Start));
        let (encoded, ring) = (self.encode(nodes, &[])?, most + if has_assertions { 2 } else { 0 });
        let free = EpsilonFree::new(&encoded.nfa)?;

        let built = self.determinized(&encoded.nfa, |budget| {
            Generational::new(&encoded.nfa, &free, &encoded.alphabet, budget)
        })?;
        if let Some(built) = built
            && let Some(records) = tables::generations(&built)
        {
            self.findings = Findings::new(self.request, &encoded.alphabet, &built.dfa, |reached| {
                let completed = built
                    .dfa
                    .winners(reached)
                    .into_iter()
                    .filter_map(|record| built.records[record.0].completes);
                completed.map(|(arm, _)| arm).collect()
            });
            if self.request.optimize == Optimize::Size
                && !has_assertions
                && let Some((starts, ages)) = sparse(&encoded)
            {
                return Ok(KeepingPlan { tracker: Tracker::Starts(starts), most, ring, ages });
            }
            let compact = self
                .byte_dfa(&encoded, &built.dfa)
                .filter(|_| built.records.len() < u8::MAX.into())
                .and_then(|bytes| self.compact(&bytes, Loop::DenseStream, Loop::PackedStream));
            let call = compact
                .unwrap_or_else(|| self.plain_table(&encoded, &built.dfa, Loop::TableStream));
            let note = Note::new(
                format!("counts the bytes since up to {} starts", built.slots),
                "the leftmost gives the groups",
            );
            let tracker = Tracker::Generations(
                StreamPlan { call, state: StreamState::of(&built.dfa) },
                Lookup { tables: records, note },
            );
            return Ok(KeepingPlan { tracker, most, ring, ages: built.slots });
        }

        let nfa = self.pike_vm(
            &encoded,
            &free,
            &Rules::new(Anchor::Anywhere, Report::EachEarliest),
            self.why_no_dfa(),
        )?;
        let contexts = encoded.alphabet.context_count() as u8;
        let tables = Tables::of(&AgedThreads { nfa: nfa.tables.view(), contexts, is_anchored });
        Ok(KeepingPlan {
            tracker: Tracker::Threads(Lookup { tables, note: nfa.note }),
            most,
            ring,
            ages: free.moves.len(),
        })
    }

    fn longest_kept(&self, buffer: Option<usize>) -> Result<usize, Error> {
        let mut longest = 0;
        for (index, arm) in self.request.arms.iter().enumerate() {
            let bounded = longest_match(&arm.pattern)?.into_iter().chain(buffer).min();
            longest = longest.max(bounded.ok_or_else(|| {
                let cause = "a stream that binds keeps its match, and this one has no greatest length";
                let help = "add `buffer = N`, and a longer match gives `ErrorKind::Full`; or bound the repeats, as in `{1,8}`";
                Error::new(cause, help).because(Cause::Arm(Arm(index)))
            })?);
        }
        if longest > limits::KEPT_BYTES {
            let cause = format!(
                "the stream passes the limit of {} kept bytes: it needs {longest}",
                limits::KEPT_BYTES
            );
            return Err(Error::new(
                cause,
                "lower `buffer`, or match at `fsa::Cursor::partial` on a buffer of your own",
            ));
        }
        Ok(longest)
    }
}
