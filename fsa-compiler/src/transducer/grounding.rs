//! A relation on a whole input, whose edges only read and write.

use super::graph::{Edges, by_class};
use crate::algebra::Auditor;
use crate::alphabet::Alphabet;
use crate::error::Error;
use crate::support::{PushAll, group_by_key, vec_of};
use crate::syntax::{Context, ContextSet, Polarity, Relation, Step, Unit};
use std::sync::Arc;

impl Relation {
    /// The same relation on a whole input, with no assertions. A state knows what the last symbol was, and what the next may be.
    pub fn grounded(self: Arc<Self>, unit: Unit) -> Result<Arc<Self>, Error> {
        if !self.has_assertions() {
            return Ok(self);
        }
        let alphabet = self.alphabet(unit)?;
        let this =
            if alphabet.looks.is_empty() { self } else { Arc::new(self.without_looks(&alphabet)?) };
        let canonical = alphabet.canonical_behind();
        let grounded = Self::explore(
            (Self::START, Context::Edge, ContextSet::ALL),
            |&(state, behind, allowed), budget| {
                let mut edges = vec_of(
                    (state == Self::END && allowed.contains(Context::Edge))
                        .then_some((Step::Silent, None)),
                );
                for &(ref step, target) in &this.edges[state] {
                    match (step, step.input()) {
                        (Step::Assert(condition), _) => {
                            let allowed = ContextSet::of(|ahead| {
                                allowed.contains(ahead) && condition.holds(behind, ahead)
                            });
                            edges.push((Step::Silent, Some((target, behind, allowed))));
                        }
                        (_, Some(set)) => edges.push_all(by_class(
                            step,
                            &alphabet,
                            alphabet.classes_of(set),
                            budget,
                            |class| {
                                let context = alphabet.contexts[class.0];
                                allowed.contains(context).then_some((
                                    target,
                                    canonical[context as usize],
                                    ContextSet::ALL,
                                ))
                            },
                        )),
                        _ => edges.push((step.clone(), Some((target, behind, allowed)))),
                    }
                }
                edges
            },
        );
        grounded.map(Arc::new)
    }

    /// A state also has what its path knows and owes, as `algebra/obligations` describes.
    fn without_looks(&self, alphabet: &Alphabet) -> Result<Self, Error> {
        let mut auditor = Auditor::new(alphabet)?;
        Self::explore(
            (Self::START, auditor.open(Context::Edge, true)),
            |&(state, ledger), budget| {
                let ends = state == Self::END && !auditor.after(ledger, None).is_empty();
                let mut edges = Edges::from_iter(ends.then_some((Step::Silent, None)));
                for &(ref step, target) in &self.edges[state] {
                    match (step, step.input()) {
                        (Step::Look(look, polarity), _) => {
                            let claimed = auditor.claim(
                                ledger,
                                alphabet.number_of(look),
                                *polarity == Polarity::Required,
                            );
                            edges.push_all(
                                claimed.map(|ledger| (Step::Silent, Some((target, ledger)))),
                            );
                        }
                        (_, Some(set)) => {
                            let steps = alphabet.classes_of(set).into_iter().flat_map(|class| {
                                auditor
                                    .after(ledger, Some(class))
                                    .into_iter()
                                    .map(move |ledger| (ledger, class))
                            });
                            for (ledger, classes) in group_by_key(steps) {
                                edges.push_all(by_class(step, alphabet, classes, budget, |_| {
                                    Some((target, ledger))
                                }));
                            }
                        }
                        _ => edges.push((step.clone(), Some((target, ledger)))),
                    }
                }
                budget.spend(std::mem::take(&mut auditor.work));
                edges
            },
        )
    }
}
