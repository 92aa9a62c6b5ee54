//! Runs the plan of a stream that binds, as its expansion would.

use crate::question::Match;
use crate::run::Runner;
use fsa_compiler::{KeepingPlan, Root, Tracker};
use fsa_runtime::__private::*;

/// The offsets in a match count from its start, and one that outgrew the buffer is `None`.
pub type KeptMatches = Vec<Option<Match>>;

/// The NFA engine does not mind spare states.
const STATES: usize = 64;

/// Evaluates `$body` with `$name` as a constant of this small value.
macro_rules! with_constant {
    ($name:ident = $value:expr, $body:expr) => { $crate::keeping::with_constant!($name = $value, $body, 1 2 3 4 5 6) };
    ($name:ident = $value:expr, $body:expr, $($each:literal)*) => {
        match $value {
            $($each => { const $name: usize = $each; $body })*
            _ => None,
        }
    };
}
pub(crate) use with_constant;

impl Runner {
    /// The matches of a searching stream. `None` if it needs larger arrays than there are here.
    pub fn kept_matches(&self, input: &[u8]) -> Option<KeptMatches> {
        let Root::Keeping(plan) = &self.plan.root else { panic!("this keeps no bytes") };
        with_constant!(
            RING = plan.ring,
            match plan.tracker {
                Tracker::Threads(_) =>
                    (plan.ages <= STATES).then(|| self.kept_in::<RING, STATES>(plan, input)),
                _ =>
                    with_constant!(AGES = plan.ages, Some(self.kept_in::<RING, AGES>(plan, input))),
            }
        )
    }

    fn kept_in<const RING: usize, const AGES: usize>(
        &self,
        plan: &KeepingPlan,
        input: &[u8],
    ) -> KeptMatches {
        let (mut kept, mut matches) = (Kept::<u8, RING, AGES>::EMPTY, Vec::new());
        let (mut slots, mut aged) = (Slots::<u64, AGES, 1>::EMPTY, AgedState::EMPTY);
        for byte in input.iter().copied().map(Some).chain([None]) {
            macro_rules! by {
                ($engine:expr, $state:ident) => {
                    match byte {
                        Some(byte) => {
                            $engine.push(&mut $state, &mut kept, byte);
                            $engine.latest(&$state, &kept)
                        }
                        None => $engine.finish(&$state, &kept),
                    }
                };
            }
            let found = match &plan.tracker {
                Tracker::Threads(threads) => by!(threads.tables.view::<AgedThreads>(), aged),
                Tracker::Starts { table, .. } => by!(table.tables.view::<Starts>(), slots),
                Tracker::Whole(_) => panic!("this does not search"),
            };
            kept.settle(found);
            matches.extend(found.map(|found| {
                let KeptMatch { arm, bytes, start, end } =
                    kept.get(found, kept.head(), plan.most).ok()?;
                let tags = &mut vec![UNSET; self.plan.tags()];
                Some(self.complete(bytes, Found::new(start, end, arm), tags).counted_from(start))
            }));
        }
        matches
    }
}
