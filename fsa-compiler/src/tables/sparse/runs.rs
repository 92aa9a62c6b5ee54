//! The chains of states that one counter can stand for.
//!
//! In `\d{2,4};` each digit leads to the next state. The first two states fail on all else, and the next two do on all else
//! what the last one does. So they are one run of two to four digits, and then that last state.

use super::graph::{Accepts, Edge, Entry};
use super::writer::{Choice, EdgeId, Writer};
use crate::support::vec_of;
use fsa_runtime::__private::Code;

pub(super) struct Run {
    /// The edge that takes its first symbol.
    pub(super) first: EdgeId,
    pub(super) least: u8,
    pub(super) most: u8,
    /// What is done with the first symbol that it does not take.
    pub(super) exit: Choice,
}

/// A literal byte takes one byte of code, and a run takes five.
const LONGEST_LITERAL_REPEAT: u8 = 5;

impl Writer<'_> {
    /// The longest run that `choice` opens.
    pub(super) fn run(&mut self, choice: &Choice) -> Option<Run> {
        let runs =
            vec_of(self.distinct(choice).into_iter().filter_map(|edge| self.run_by(choice, edge)));
        runs.into_iter().max_by_key(|run| run.most)
    }

    /// Where `edge` leads, if it does nothing else. A stream must not rest inside a run where it accepts.
    fn plain_target(&mut self, edge: EdgeId) -> Option<Choice> {
        let Edge { ops, to: Some(Entry { state, arm: None }) } = &self.edges[edge.0] else {
            return None;
        };
        let state = Some(*state)
            .filter(|&state| ops.is_empty() && self.graph.accepts(state) == Accepts::Later)?;
        Some(self.choice_of(state))
    }

    fn run_by(&mut self, head: &Choice, first: EdgeId) -> Option<Run> {
        let (inside, outside): (Vec<usize>, Vec<usize>) =
            (0..head.len()).partition(|&symbol| head[symbol] == first);
        let bytes = self.bytes(head, |edge| edge == first);
        if bytes.ranges().len() > Code::LOW.into() || inside.contains(&(head.len() - 1)) {
            return None;
        }
        let (mut member, mut least, mut best) = (head.clone(), 0, None);
        for most in 1..Code::UNBOUNDED {
            let edge = member[inside[0]];
            let next = inside
                .iter()
                .all(|&symbol| member[symbol] == edge)
                .then(|| self.plain_target(edge));
            let Some(next) = next.flatten() else { break };
            if least + 1 == most && outside.iter().all(|&symbol| member[symbol] == EdgeId::FAIL) {
                least = most;
            } else if outside.iter().any(|&symbol| member[symbol] != next[symbol]) {
                break;
            }
            if inside.iter().all(|&symbol| next[symbol] == edge) {
                if outside.iter().any(|&symbol| next[symbol] == edge) {
                    break;
                }
                let exit = self.without(&next, |other| other == edge);
                return Some(Run { first, least, most: Code::UNBOUNDED, exit });
            }
            let is_shorter =
                least < most || most > if bytes.len() == 1 { LONGEST_LITERAL_REPEAT } else { 1 };
            // Runs that can be empty must not lead round to each other.
            if is_shorter && (least > 0 || self.distinct(&next).len() < self.distinct(head).len()) {
                best = Some(Run { first, least, most, exit: next.clone() });
            }
            member = next;
        }
        best
    }
}
