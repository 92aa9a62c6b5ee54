//! Runs the plan of a stream that binds, as its expansion would.

use crate::question::Match;
use crate::run::Runner;
use fsa_compiler::{KeepingPlan, Loop, Root, StreamPlan, Tracker};
use fsa_runtime::__private::*;

/// The offsets in a match count from its start, and one that outgrew the buffer is `None`.
pub type Frames = Vec<Option<Match>>;

/// The NFA engine does not mind spare states.
const STATES: usize = 64;

/// Evaluates `$body` with `$name` as a constant of this small value.
macro_rules! with_constant {
    ($name:ident = $value:expr, $body:expr) => { with_constant!($name = $value, $body, 1 2 3 4 5 6) };
    ($name:ident = $value:expr, $body:expr, $($each:literal)*) => {
        match $value {
            $($each => { const $name: usize = $each; $body })*
            _ => None,
        }
    };
}

/// The next state, and what it means.
fn step(stream: &StreamPlan, state: Option<usize>, chunk: &[u8]) -> (usize, Status) {
    macro_rules! by {
        ($engine:ident) => {{
            let engine = $engine::new(&stream.call.tables.numbers, &stream.call.tables.slices());
            let state = engine.feed(state.unwrap_or(engine.initial()), chunk).state;
            (state, engine.status(state))
        }};
    }
    match stream.call.target {
        Loop::DenseStream => by!(Dense),
        Loop::PackedStream => by!(Packed),
        _ => by!(Table),
    }
}

impl Runner {
    /// The matches of a searching stream. `None` if it needs larger arrays than there are here.
    pub fn frames(&self, input: &[u8]) -> Option<Frames> {
        let Root::Keeping(plan) = &self.plan.root else { panic!("this keeps no bytes") };
        with_constant!(
            RING = plan.ring,
            match plan.tracker {
                Tracker::Threads(_) =>
                    (plan.ages <= STATES).then(|| self.frames_in::<RING, STATES>(plan, input)),
                _ => with_constant!(
                    AGES = plan.ages,
                    Some(self.frames_in::<RING, AGES>(plan, input))
                ),
            }
        )
    }

    fn frames_in<const RING: usize, const AGES: usize>(
        &self,
        plan: &KeepingPlan,
        input: &[u8],
    ) -> Frames {
        let (mut kept, mut state, mut behind, mut frames) =
            (Kept::<u8, RING, AGES>::EMPTY, None, 0, Vec::new());
        let mut slots = [0; AGES];
        for byte in input.iter().copied().map(Some).chain([None]) {
            let found = match (&plan.tracker, byte) {
                (Tracker::Generations(stream, records), _) => {
                    let ((next, status), records) = (
                        step(stream, state, byte.as_slice()),
                        records.tables.view::<Generations>(),
                    );
                    state = Some(next);
                    match byte {
                        Some(byte) => records.push(&mut kept, byte, status),
                        None => records.finish(&kept, status),
                    }
                }
                (Tracker::Threads(threads), Some(byte)) => {
                    threads.tables.view::<AgedThreads>().push(&mut behind, &mut kept, byte).0
                }
                (Tracker::Threads(threads), None) => {
                    threads.tables.view::<AgedThreads>().finish(behind, &kept)
                }
                (Tracker::Starts(starts), _) => byte.and_then(|byte| {
                    starts.tables.view::<SparseStarts>().push(&mut slots, &mut kept, byte)
                }),
                (Tracker::Whole(_), _) => panic!("this does not search"),
            };
            frames.extend(found.map(|found| {
                let Frame { arm, bytes, start, end } =
                    kept.frame(found, plan.most, byte.is_none()).ok()?;
                Some(
                    self.complete(
                        bytes,
                        Found::new(start, end, arm),
                        &mut vec![UNSET; self.plan.tags()],
                    )
                    .counted_from(start),
                )
            }));
        }
        frames
    }
}
