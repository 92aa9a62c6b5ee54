//! Composition: a product in which the second relation reads what the first writes.
//!
//! Between two such symbols each may take steps of its own, in any order. So that one pair of paths is one path here, the
//! first takes all of its own before the second does (Mohri, Pereira and Riley's filter).

use crate::error::Error;
use crate::support::{PushAll, vec_of};
use crate::syntax::{Relation, Step, Unit};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Turn {
    Either,
    Second,
}

impl Relation {
    /// `second` has no assertions.
    pub(super) fn then(&self, second: &Self, unit: Unit) -> Result<Self, Error> {
        Self::explore((Self::START, Self::START, Turn::Either), |&(own, other, turn), budget| {
            let mut edges =
                vec_of(((own, other) == (Self::END, Self::END)).then_some((Step::Silent, None)));
            for &(ref step, target) in &self.edges[own] {
                let Some(written) = step.output() else {
                    edges.push_all(
                        (turn == Turn::Either).then(|| (step.clone(), Some((target, other, turn)))),
                    );
                    continue;
                };
                for (reading, next) in &second.edges[other] {
                    let Some(read) = reading.input() else { continue };
                    let common = written.intersection(read, unit);
                    budget.spend(10 + 5 * (written.ranges.len() + common.ranges.len()));
                    let both = match (step, reading) {
                        _ if common.ranges.is_empty() => continue,
                        (Step::Write(_), Step::Read(_)) => Step::Silent,
                        (Step::Write(_), _) => step.on(common),
                        _ => reading.on(common),
                    };
                    edges.push((both, Some((target, *next, Turn::Either))));
                }
            }
            let alone = second.edges[other].iter().filter(|(step, _)| step.input().is_none());
            edges.push_all(
                alone.map(|(step, next)| (step.clone(), Some((own, *next, Turn::Second)))),
            );
            edges
        })
    }
}
