//! Every loop and kernel, through the macro, against the plain table loop: at every length and
//! alignment, with each instruction set and with none, on input that touches unreadable memory.

#![cfg(unix)]
#![allow(deprecated, reason = "some shapes take much stack")]
#![allow(clippy::useless_conversion, reason = "one template writes every matcher")]

use fsa_compiler::{Loop, Mode};
use fsa_differential::check::{in_chunks, request, runner, stream_request};
use fsa_differential::kernels::instruction_sets;
use fsa_differential::pages::Guarded;
use fsa_differential::question::{Detail, FAST, Match, SETTINGS, SMALL, Setting};
use fsa_differential::random::Random;
use fsa_differential::run::{Steps, feed_all};
use fsa_differential::shapes::{SHAPES, Shape};
use fsa_runtime::__private::{InstructionSet, as_utf8, kernels_run_by, with_instruction_set};
use std::collections::BTreeSet;

type Functions = &'static [(usize, Detail, fn(&[u8]) -> Vec<Match>)];
type Streams = &'static [(usize, fn(&[u8], usize) -> Steps)];

static MATCHERS: &[(Functions, Streams)] = include!(concat!(env!("OUT_DIR"), "/shapes.rs"));

/// Every length to past the widest unrolled loop, then a few that reach the long-input kernels. Each
/// also comes spoilt at some place, and cut off there.
fn inputs(shape: &Shape, random: &mut Random) -> Vec<Vec<u8>> {
    let lengths = (0..300)
        .chain([1000, 4095, 9000, 40_001, 300_000])
        .filter(|&length| length <= shape.longest);
    let mut inputs = Vec::from_iter(lengths.map(|length| shape.input(length, random)));
    for mut input in inputs.clone().into_iter().filter(|input| !input.is_empty()) {
        let at = random.below(input.len());
        input[at] = random.pick(b"\0\xFF\n!0a;-");
        inputs.extend((shape.mode == Mode::Whole).then(|| input[..at].to_vec()));
        inputs.push(input);
    }
    inputs
}

/// Only the hosted plan for speed is tried with all of them.
fn sets_for(setting: Setting) -> Vec<InstructionSet> {
    if setting == FAST { instruction_sets() } else { vec![InstructionSet::Scalar] }
}

fn compare_functions(
    shape: &Shape,
    functions: Functions,
    inputs: &[Vec<u8>],
    memory: &mut Guarded,
) {
    for &detail in shape.details() {
        let plain = runner(request(&shape.question(), detail).unwrap(), SMALL).unwrap();
        let mut matched = 0;
        for (index, input) in inputs.iter().enumerate() {
            let expected = plain.answer(detail, input);
            matched += usize::from(expected.iter().any(|found| found.arm.is_some()));
            for &(setting, _, function) in functions.iter().filter(|function| function.1 == detail)
            {
                for (turn, set) in sets_for(SETTINGS[setting]).into_iter().enumerate() {
                    // Against the far guard page, or at each alignment by the near one.
                    let start = if (index + turn) % 3 > 0 {
                        Guarded::SIZE - input.len()
                    } else {
                        index % 65
                    };
                    let found = with_instruction_set(set, || function(memory.place(input, start)));
                    let place = || {
                        format!(
                            "{} for {detail:?} with {:?}, {set:?}",
                            shape.pattern, SETTINGS[setting]
                        )
                    };
                    assert_eq!(
                        detail.project(found),
                        expected,
                        "{} on {}",
                        place(),
                        input.escape_ascii()
                    );
                }
            }
        }
        assert!(
            0 < matched && matched < inputs.len(),
            "{} matched {matched} inputs",
            shape.pattern
        );
    }
}

fn compare_streams(shape: &Shape, streams: Streams, inputs: &[Vec<u8>]) {
    for input in inputs.iter().step_by(7).filter(|input| input.len() < 10_000) {
        let Some(pushed) = streams.last().map(|plain| plain.1(input, 1)) else { return };
        for (size, &(setting, stream)) in [97, 10_000]
            .into_iter()
            .flat_map(|size| streams.iter().map(move |stream| (size, stream)))
        {
            for set in sets_for(SETTINGS[setting]) {
                let found = with_instruction_set(set, || stream(input, size));
                assert_eq!(
                    found,
                    in_chunks(&pushed, size, shape.mode),
                    "{} with {set:?} on {}",
                    shape.pattern,
                    input.escape_ascii()
                );
            }
        }
    }
}

fn compare_shapes(mode: Mode) {
    let mut memory = Guarded::new();
    for (seed, (shape, matchers)) in
        (0..).zip(SHAPES.iter().zip(MATCHERS)).filter(|shape| shape.1.0.mode == mode)
    {
        let inputs = inputs(shape, &mut Random(seed));
        let ran = kernels_run_by(|| compare_functions(shape, matchers.0, &inputs, &mut memory));
        for &kernel in shape.kernels {
            // These have one form for all vector units, or for all processors.
            let widest = match kernel {
                "lanes" | "new probes" | "thorough probes" | "rest" | "fallback for groups" => {
                    InstructionSet::Scalar
                }
                "short run" | "fixed length" => InstructionSet::Narrow,
                _ => InstructionSet::Widest,
            };
            for set in instruction_sets().into_iter().filter(|&set| set <= widest) {
                assert!(
                    ran.contains(&(kernel, set)),
                    "{} never ran {kernel} with {set:?}: {ran:?}",
                    shape.pattern
                );
            }
        }
        compare_streams(shape, matchers.1, &inputs);
    }
}

#[test]
fn whole_input_kernels() {
    compare_shapes(Mode::Whole);
}

#[test]
fn search_kernels() {
    compare_shapes(Mode::Search);
}

/// A `const fn` cannot report that it ran, so the same plans are walked on some of the same inputs.
#[test]
fn the_matchers_above_call_every_loop() {
    let mut called = BTreeSet::new();
    for (seed, (shape, (functions, streams))) in (0..).zip(SHAPES.iter().zip(MATCHERS)) {
        let (question, inputs) = (shape.question(), inputs(shape, &mut Random(seed)));
        for &(setting, detail, _) in *functions {
            let plan = runner(request(&question, detail).unwrap(), SETTINGS[setting]).unwrap();
            inputs.iter().take(300).step_by(13).for_each(|input| _ = plan.matches(input));
            called.append(&mut plan.called.into_inner().unwrap());
        }
        for &(setting, _) in *streams {
            let plan = runner(stream_request(&question).unwrap(), SETTINGS[setting]).unwrap();
            called.extend(plan.plan.calls().map(|call| call.target));
        }
    }
    assert_eq!(Vec::from_iter(called), Loop::ALL);
}

#[test]
fn the_copier_at_every_length() {
    #[fsa::dfa(("&".to("&amp;") | "<".to("a text that is too long for one store") | "ab".to("")).everywhere())]
    fn text(s: &str) -> String;
    #[fsa::dfa((b"\xC3".to("&") | "&".to("")).everywhere())]
    fn bytes(s: &[u8]) -> std::borrow::Cow<'_, [u8]>;

    let (mut random, mut memory) = (Random(1), Guarded::new());
    for length in (0..200).chain([1000, 5000]) {
        let pieces = if length % 2 == 0 {
            &["x", "y", "é", "€", "&", "<", "a", "b"][..]
        } else {
            &["twenty letters or so", "&", "é", "&&&"]
        };
        let input = String::from_iter((0..length).map(|_| random.pick(pieces)));
        let expected = input
            .replace('&', "&amp;")
            .replace("ab", "")
            .replace('<', "a text that is too long for one store");
        let in_bytes = Vec::from_iter(
            input
                .bytes()
                .filter(|&byte| byte != b'&')
                .map(|byte| if byte == 0xC3 { b'&' } else { byte }),
        );
        let placed = memory.place(input.as_bytes(), Guarded::SIZE - input.len());
        for set in instruction_sets() {
            let ran = kernels_run_by(|| {
                with_instruction_set(set, || {
                    assert_eq!(
                        (&text(str::from_utf8(placed).unwrap()), &*bytes(placed)),
                        (&expected, &in_bytes[..]),
                        "{set:?}"
                    );
                })
            });
            assert!(ran.contains(&("copier", set)), "{ran:?}");
        }
    }
}

#[test]
fn utf8_is_checked_as_core_checks_it() {
    let edges = *b"\0\x7F\x80\x8F\x90\x9F\xA0\xBF\xC0\xC1\xC2\xDF\xE0\xE1\xEC\xED\xEE\xEF\xF0\xF1\xF3\xF4\xF5\xFF";
    let (mut random, mut memory, mut valid) = (Random(2), Guarded::new(), 0);
    let mut check = |bytes: &[u8]| {
        let placed = memory.place(bytes, Guarded::SIZE - bytes.len());
        valid += usize::from(str::from_utf8(bytes).is_ok());
        for set in instruction_sets() {
            let found = with_instruction_set(set, || as_utf8(placed));
            assert_eq!(found, str::from_utf8(bytes).ok(), "{set:?} on {}", bytes.escape_ascii());
        }
    };
    for pair in edges.iter().flat_map(|&lead| edges.map(|next| [lead, next])) {
        for rest in [&b""[..], b"\x80", b"\xBF\x80", b"\x80\xBF\x80"] {
            for before in [0, 1, 2, 3, 4, 5, 6, 64, 65, 66, 70] {
                check(&[&[b'a'; 70][..before], &pair, rest, &[b'z'; 70][before..]].concat());
            }
        }
    }
    for length in 0..100 {
        let text = String::from_iter((0..length).map(|_| random.pick(&['a', 'é', '€', '𝄞'])));
        check(text.as_bytes());
        for at in 0..text.len() {
            let mut spoilt = text.clone().into_bytes();
            spoilt[at] = random.pick(&edges);
            check(if at % 4 == 0 { &text.as_bytes()[..at] } else { &spoilt });
        }
    }
    assert!(valid > 2_000, "{valid}");
}

/// The other tests leave out what the processor lacks. This says so, past the harness's capture.
#[test]
fn every_instruction_set_is_tested_or_named() {
    use std::io::Write;

    let sets = instruction_sets();
    assert_eq!(sets[0], InstructionSet::Scalar);
    let names = [(InstructionSet::Wide, "AVX2"), (InstructionSet::Widest, "AVX-512")];
    for (_, name) in
        names.iter().filter(|set| cfg!(target_arch = "x86_64") && !sets.contains(&set.0))
    {
        writeln!(std::io::stderr(), "skipped the kernels for {name}, which this processor lacks")
            .unwrap();
    }
}
