//! Runs the plan of a stream that binds, as its expansion would.

use crate::loops;
use crate::question::Match;
use crate::run::Runner;
use fsa::Step;
use fsa_compiler::{Call, Extractor, KeepingPlan, Mode, Root, Tracker};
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
        if let Tracker::Ends { stream, starts } = &plan.tracker {
            return with_constant!(RING = plan.ring, Some(self.by_ends::<RING>(plan.most, &stream.call, starts, input)), 3 4 5 6 7 8 9 10 11 12);
        }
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

    fn by_ends<const RING: usize>(
        &self,
        most: usize,
        ends: &Call,
        starts: &[Extractor],
        input: &[u8],
    ) -> KeptMatches {
        let (steps, last) = loops::stream(self.calling(ends), Mode::Search, &mut input.chunks(1));
        let arms =
            steps.iter().map(|step| if let Step::Match(arm) = step.1 { Some(arm) } else { None });
        let (mut kept, mut matches, mut follows_match) =
            (Kept::<u8, RING, 1>::EMPTY, Vec::new(), false);
        for (index, arm) in arms.chain([last]).enumerate() {
            if let Some(&byte) = input.get(index) {
                kept.append(byte, std::mem::replace(&mut follows_match, arm.is_some()));
            }
            let found = arm.map(|arm| kept.since_match(Arm(arm as u16), most));
            kept.settle_all(found);
            matches.extend(found.map(|found| {
                let (KeptMatch { arm, bytes, start, end }, own) =
                    (kept.with_past(found, kept.head()), &mut [UNSET; 2]);
                self.extract(
                    &starts[usize::from(arm.0)],
                    bytes,
                    start,
                    end,
                    own,
                    &mut Scratch::fresh(),
                )
                .ok()?;
                let tags = &mut vec![UNSET; self.plan.tags()];
                Some(self.complete(bytes, Found::new(own[0], end, arm), tags).counted_from(own[0]))
            }));
        }
        matches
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
                Tracker::Whole(_) | Tracker::Ends { .. } => panic!("this follows no starts"),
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
