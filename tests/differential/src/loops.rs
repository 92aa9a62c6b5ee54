//! Calling the runtime's loops as an expansion would, by the runtime's own list of them.

use fsa::Step;
use fsa_compiler::{Call, Loop, Mode};
use fsa_runtime::__private::*;

/// The macro sizes a loop's arrays exactly. Here they only have to be large enough.
pub(crate) const MEMORY: usize = CURSOR_ROOM;
pub(crate) const RECALL: usize = CURSOR_RECALL;
pub(crate) const DEPTH: usize = Looks::MOST_DEPTH;
const SMALL: (usize, usize) = (2, 512);
const LARGE: (usize, usize) = (32, 16_384);

pub(crate) fn fits(call: &Call) -> bool {
    call.sizes.scratch <= MEMORY && call.sizes.recall <= RECALL && is_within(call, LARGE)
}

fn is_within(call: &Call, (words, room): (usize, usize)) -> bool {
    call.sizes.words <= words && call.sizes.room.words() <= room
}

/// Evaluates `$body` with `WORDS` and `ROOM` as constants.
macro_rules! sized {
    ($call:expr, $body:expr) => {
        if is_within($call, SMALL) { sized!(@ SMALL, $body) } else { sized!(@ LARGE, $body) }
    };
    (@ $sizes:ident, $body:expr) => {{
        #[allow(dead_code, reason = "not every loop has both")]
        const WORDS: usize = $sizes.0;
        #[allow(dead_code, reason = "as above")]
        const ROOM: usize = $sizes.1;
        $body
    }};
}

/// The step at each place where `feed` returns, by offset, and the result at the end.
pub type Steps = (Vec<(usize, Step<usize>)>, Option<usize>);

macro_rules! callers {
    (
        once { $($once:ident = $once_engine:ident.$once_method:ident($($once_size:ident),*),)* }
        next { $($next:ident = $next_engine:ident.$next_method:ident($($next_size:ident),*),)* }
        groups { $($groups:ident = $groups_engine:ident.$groups_method:ident($($groups_size:ident),*),)* }
        recalling { $($recalling:ident = $recalling_engine:ident.$recalling_method:ident($($recalling_size:ident),*),)* }
        stream { $($stream:ident = $stream_engine:ident.$stream_method:ident($($stream_size:ident),*),)* }
    ) => {
        pub(crate) fn find(call: &Call, input: &[u8], resume: Resume, scratch: &mut Scratch<MEMORY, RECALL>) -> Result<Found, Miss> {
            let (numbers, strings) = (&call.tables.numbers, &call.tables.slices());
            match call.target {
                $(Loop::$once => sized!(call, $once_engine::new(numbers, strings).$once_method::<$($once_size),*>(input)),)*
                $(Loop::$next => sized!(call, $next_engine::new(numbers, strings).$next_method::<$($next_size),*>(input, resume, scratch)),)*
                other => panic!("{other:?} finds no match"),
            }
        }

        pub(crate) fn groups(call: &Call, input: &[u8], start: usize, end: usize, tags: &mut [usize], scratch: &mut Scratch<MEMORY, RECALL>) -> Result<Arm, Miss> {
            let (numbers, strings) = (&call.tables.numbers, &call.tables.slices());
            match call.target {
                $(Loop::$groups => sized!(call, $groups_engine::new(numbers, strings).$groups_method::<$($groups_size),*>(input, start, end, tags)),)*
                $(Loop::$recalling => sized!(call, $recalling_engine::new(numbers, strings).$recalling_method::<$($recalling_size),*>(input, start, end, tags, scratch)),)*
                other => panic!("{other:?} finds no groups"),
            }
        }

        pub(crate) fn stream(call: &Call, mode: Mode, chunks: &mut dyn Iterator<Item = &[u8]>) -> Steps {
            let (numbers, strings) = (&call.tables.numbers, &call.tables.slices());
            let number = |arm: Arm| usize::from(arm.0);
            match call.target {
                $(Loop::$stream => sized!(call, {
                    let engine = $stream_engine::new(numbers, strings);
                    let mut state = engine.$stream_method::<$($stream_size),*>();
                    let steps = feed_all(chunks, |chunk| {
                        let Progress { state: next, used } = engine.feed(state, chunk);
                        state = next;
                        let status = engine.status(state);
                        let arm = if mode == Mode::Search { status.completed } else { status.at_end };
                        (used, step_of(arm.map(number), status.dead))
                    });
                    (steps, engine.status(state).at_end.map(number))
                }),)*
                other => panic!("{other:?} is no stream"),
            }
        }
    };
}

loops!(callers);

/// Calls `feed` until each chunk is used up, and notes the offset and the step after every call.
pub fn feed_all(
    chunks: &mut dyn Iterator<Item = &[u8]>,
    mut feed: impl FnMut(&[u8]) -> (usize, Step<usize>),
) -> Vec<(usize, Step<usize>)> {
    let (mut steps, mut offset) = (Vec::new(), 0);
    for mut chunk in chunks {
        while !chunk.is_empty() {
            let (used, step) = feed(chunk);
            assert!(used > 0, "a stream must move on");
            (chunk, offset) = (&chunk[used..], offset + used);
            steps.push((offset, step));
        }
    }
    steps
}
