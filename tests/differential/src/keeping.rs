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
        let (mut kept, mut slots, mut behind, mut matches) =
            (Kept::<u8, RING, AGES>::EMPTY, Slots::EMPTY, 0, Vec::new());
        for byte in input.iter().copied().map(Some).chain([None]) {
            let found = match (&plan.tracker, byte) {
                (Tracker::Threads(threads), Some(byte)) => {
                    threads.tables.view::<AgedThreads>().push(&mut behind, &mut kept, byte)
                }
                (Tracker::Threads(threads), None) => {
                    threads.tables.view::<AgedThreads>().finish(behind, &kept)
                }
                (Tracker::Starts(starts), Some(byte)) => {
                    starts.tables.view::<Starts>().push(&mut slots, &mut kept, byte)
                }
                (Tracker::Starts(starts), None) => {
                    starts.tables.view::<Starts>().finish(&slots, &kept)
                }
                (Tracker::Whole(_), _) => panic!("this does not search"),
            };
            kept.settle(found);
            matches.extend(kept.latest().map(|found| {
                let KeptMatch { arm, bytes, start, end } =
                    kept.get(found, kept.head(), plan.most).ok()?;
                let tags = &mut vec![UNSET; self.plan.tags()];
                Some(self.complete(bytes, Found::new(start, end, arm), tags).counted_from(start))
            }));
        }
        matches
    }
}
