//! Bytes that arrive in pieces. Where nothing is kept, a stream is one state of one automaton.

use super::whole::BYTE_STATES;
use super::{Call, Loop, Mode, Optimize, Planner, StreamPlan, StreamState, tuning};
use crate::dfa::{Anchor, Dfa, Report, Rules};
use crate::error::Error;
use crate::nfa::EpsilonFree;
use crate::support::IntoVec;
use crate::syntax::Node;
use fsa_runtime::__private::BitParallel;

impl Planner<'_> {
    pub(super) fn stream(&mut self) -> Result<StreamPlan, Error> {
        Ok(self.stream_of_ends()?.0)
    }

    /// Also tells whether it may report a match on the byte after it.
    pub(super) fn stream_of_ends(&mut self) -> Result<(StreamPlan, bool), Error> {
        let nodes = self.request.arms.iter().map(|arm| arm.pattern.node.with_groups(&[]));
        let (nodes, rules): (Vec<Node>, _) = if self.request.mode == Mode::Search {
            let opened = nodes.map(|node| node.with_open_head().with_open_tail());
            (opened.into_vec(), Rules::new(Anchor::Anywhere, Report::EachEarliest))
        } else {
            (nodes.into_vec(), Rules::new(Anchor::Input, Report::AtEnd))
        };
        let encoded = self.encode(nodes, &[])?;
        let Some(built) = self.main_dfa(&encoded, &rules)? else {
            let (bits, _) =
                self.bit_parallel(&encoded, &EpsilonFree::new(&encoded.nfa)?, rules.anchor)?;
            let slowest_step = tuning::STEP
                + bits.sizes.words
                    * tuning::BIT_WORD
                    * (1 + bits.tables.view::<BitParallel>().jumps.len());
            let call = bits.call(Loop::BitsStream);
            return Ok((
                StreamPlan { call, state: StreamState::Bits, slowest_step },
                encoded.alphabet.looks_ahead(),
            ));
        };
        let tuned =
            self.byte_dfa(&encoded, &built.dfa).and_then(|bytes| match self.request.optimize {
                Optimize::Size => self.compact(&bytes, Loop::DenseStream, Loop::PackedStream),
                Optimize::Speed => {
                    let kernels = self.kernels(&encoded, &bytes);
                    let tables = kernels.tables(&bytes);
                    let note = self.skimming_note(&tables);
                    Some(Call::new(Loop::SkimmingStream, tables, note))
                }
            });
        let call =
            tuned.unwrap_or_else(|| self.plain_table(&encoded, &built.dfa, Loop::TableStream));
        Ok((
            StreamPlan { call, state: StreamState::of(&built.dfa), slowest_step: tuning::STEP },
            built.reveals_late,
        ))
    }
}

impl StreamState {
    pub(super) fn of(dfa: &Dfa) -> Self {
        if dfa.len() <= BYTE_STATES { Self::OneByte } else { Self::TwoBytes }
    }
}
