//! A limit on a whole expression, each of whose operators may be within its own.

use super::{Kind, Node, Pattern};
use crate::error::Error;
use crate::limits::WORK;

// In steps of work, as measured on chains of `.reverse()`, of `&` and of `-` in the unoptimised macro.
const STEPS_PER_OPERATOR: usize = 100;
/// For an operator that gives an automaton.
const STEPS_PER_AUTOMATON: usize = 3_000;
const STEPS_PER_NODE: usize = 5;
/// For each edge of an automaton that an operator gives.
const STEPS_PER_EDGE: usize = 200;
/// For each range of the largest set on those edges.
const STEPS_PER_RANGE: usize = 30;

/// The steps that the operators of one expression have taken.
#[derive(Clone, Copy, Default)]
pub struct Work(usize);

impl Work {
    /// Runs `operator`, unless those before it have used up the limit.
    pub fn count(
        &mut self,
        operator: impl FnOnce() -> Result<Pattern, Error>,
    ) -> Result<Pattern, Error> {
        if self.0 > WORK {
            return Err(Error::new(
                format!("the operators of this expression pass the limit of {WORK} steps of work"),
                "use fewer of them: each `&`, `-`, `!` and method goes over all of its operands",
            ));
        }
        let pattern = operator()?;
        self.0 += STEPS_PER_OPERATOR;
        pattern.node.visit(&mut |_| self.0 += STEPS_PER_NODE);
        if let Kind::Graph(_) = *pattern.node.kind {
            let labels = pattern.node.kind.children();
            let ranges = |label: &&Node| {
                if let Kind::Set(set) = &*label.kind { set.ranges.len() } else { 0 }
            };
            self.0 += STEPS_PER_AUTOMATON
                + STEPS_PER_EDGE * labels.len()
                + STEPS_PER_RANGE * labels.iter().map(ranges).max().unwrap_or(0);
        }
        let steps = pattern.relation.iter().flat_map(|relation| &relation.edges);
        self.0 += STEPS_PER_EDGE / 4 * steps.map(Vec::len).sum::<usize>();
        Ok(pattern)
    }
}
