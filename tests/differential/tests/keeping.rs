//! Streams that bind: every plan against the oracle, and expansions against the function form.

use fsa::{Error, ErrorKind, Step, dfa};
use fsa_compiler::Input;
use fsa_compiler::{Form, Mode, Request, Ties};
use fsa_differential::check::{self, request, runner};
use fsa_differential::oracle::Oracle;
use fsa_differential::question::{BY_NFA, Detail, FAST, Question, SMALL};
use fsa_differential::random::{Random, seeds};

#[test]
fn random_patterns_with_small_buffers() {
    let (mut kept, mut full, mut plans) = (0, 0, String::new());
    for seed in seeds(240) {
        let mut random = Random(seed);
        let pattern = |_| {
            format!(
                "{}({}){}",
                random.pattern(Input::Bytes, 2),
                random.pattern(Input::Bytes, 3),
                random.pattern(Input::Bytes, 1)
            )
        };
        let patterns = (0..1 + seed % 3).map(pattern).collect();
        let question =
            Question { patterns, input: Input::Bytes, mode: Mode::Search, ties: Ties::First };
        let (Some(oracle), Some(request)) =
            (Oracle::new(&question), request(&question, Detail::Groups))
        else {
            continue;
        };
        let buffer = 1 + random.below(4);
        let request = Request { form: Form::KeepingStream(Some(buffer)), ..request };
        let runners = [SMALL, FAST, BY_NFA].map(|setting| runner(request.clone(), setting));
        plans.extend(runners.iter().flatten().map(|runner| runner.plan.to_string()));
        for _ in 0..8 {
            let mut haystack =
                [random.haystack(Input::Bytes), random.haystack(Input::Bytes)].concat();
            haystack.truncate(40);
            let expected =
                Vec::from_iter(oracle.earliest_matches(&haystack).into_iter().map(|found| {
                    (found.span.len() <= buffer)
                        .then(|| found.clone().counted_from(found.span.start))
                }));
            for runner in runners.iter().flatten() {
                let Some(found) = runner.kept_matches(&haystack) else { continue };
                assert_eq!(
                    found,
                    expected,
                    "{question:?} in {buffer} bytes on {}:\n{}",
                    haystack.escape_ascii(),
                    runner.plan
                );
                kept += found.iter().flatten().count();
                full += found.iter().filter(|frame| frame.is_none()).count();
            }
        }
    }
    assert!(kept > 400 && full > 100, "{kept} and {full}");
    for tracker in ["starts at once", "PikeVM"] {
        assert!(plans.matches(tracker).count() > 20, "{tracker}");
    }
}

#[test]
fn groups_by_a_sparse_dfa() {
    const PARTS: &[&str] =
        &["a", "b", "ab", "c", "a+", "b*", "[ab]+", "[^c]*", "c?", "(?:a|bb)", ".", r"\b", "é+"];
    let mut sparse = 0;
    for seed in seeds(170) {
        let mut random = Random(seed);
        let part = |_| {
            let form = random.pick(&[
                "x",
                "x",
                "(x)",
                "(xy)",
                "(?:x(y))?",
                "(x(y))",
                "(?:(x)(?:c(y))?)??",
            ]);
            form.replace('x', random.pick(PARTS)).replace('y', random.pick(PARTS))
        };
        let patterns = vec![(0..2 + seed % 3).map(part).collect()];
        let input = random.pick(&[Input::Text, Input::Bytes]);
        let question = Question { patterns, input, mode: Mode::Search, ties: Ties::First };
        let text = |_| {
            (0..30).flat_map(|_| random.pick(&["a", "a", "b", "b", "c", "é"]).bytes()).collect()
        };
        let plans = check::functions_with(
            &question,
            &[Detail::Groups],
            &[SMALL],
            &Vec::from_iter((0..6).map(text)),
        );
        sparse += plans.iter().filter(|plan| plan.contains("groups: sparse")).count();
    }
    assert!(sparse > 20, "{sparse}");
}

/// From a wire and the size of its chunks.
type Stream = fn(&[u8], usize) -> Vec<Result<String, ErrorKind>>;

/// The function form of some arms, and streams of them with buffers that just fit a reply and just do not.
macro_rules! forms {
    ($($arms:tt)*) => {
        #[dfa(search, $($arms)*)]
        fn replies(wire: &[u8]) -> impl Iterator<Item = Result<fsa::Spanned<String>, Error>>;

        const STREAMS: [(usize, Stream); 4] = [
            stream!(16, optimize = size, $($arms)*),
            stream!(15, optimize = speed, $($arms)*),
            stream!(16, engine = nfa, $($arms)*),
            stream!(300, $($arms)*),
        ];
    };
}

macro_rules! stream {
    ($buffer:tt, $($items:tt)*) => {{
        #[dfa(search, output = String, buffer = $buffer, $($items)*)]
        struct Replies;

        ($buffer, |wire, size| {
            let (mut stream, mut replies) = (Replies::new(), Vec::new());
            for mut chunk in wire.chunks(size) {
                while let [first, ..] = *chunk {
                    let (used, step) = if size == 1 { (1, stream.push(first)) } else { stream.feed(chunk) };
                    replies.extend(if let Step::Match(reply) = step { Some(reply) } else { None });
                    chunk = &chunk[used..];
                }
            }
            replies.extend(stream.finish());
            replies.into_iter().map(|reply| reply.map_err(|error| error.kind())).collect()
        })
    }};
}

forms! {
    "OK\r\n" => "ok".to_owned(),
    r"\+CSQ: (?<rssi>\d+)(?:,(?<ber>\d+))?\r\n" => format!("{:?}", (u8::min(rssi, 99), Option::<u8>::and(ber, Some(0)))),
    r#"\+COPS: "(?<name>[^"\r\n+]*)"\r\n"# => name.escape_ascii().to_string(),
    r"\b#(?<id>[a-z]*)(?<last>[a-z])\b" => format!("{id:?}{last:?}"),
}

#[test]
fn a_stream_agrees_with_the_function_under_every_cut() {
    const PIECES: &[&str] = &[
        "OK\r\n",
        "+CSQ: 21,0\r\n",
        "+CSQ: 7\r\n",
        "+CSQ: 300,0\r\n",
        "+COPS: \"eight\"\r\n",
        "+COPS: \"sixsix\"\r\n",
        "+COPS: \"",
        "+CSQ: 1",
        "+",
        "O",
        "\r\n",
        "x#abc ",
        "x#z",
        " noise that is longer than a buffer ",
    ];
    let mut outcomes = Vec::new();
    for seed in seeds(20) {
        let mut random = Random(seed);
        let wire = Vec::from_iter((0..25).flat_map(|_| random.pick(PIECES).bytes()));
        for (buffer, stream) in STREAMS {
            let fitted = |found: fsa::Spanned<String>| {
                if found.span.len() <= buffer { Ok(found.value) } else { Err(ErrorKind::Full) }
            };
            let expected = Vec::from_iter(
                replies(&wire).map(|found| found.map_or_else(|error| Err(error.kind()), fitted)),
            );
            for size in (1..20).chain([wire.len()]) {
                assert_eq!(
                    stream(&wire, size),
                    expected,
                    "{buffer} bytes, chunks of {size}: {}",
                    wire.escape_ascii()
                );
            }
            outcomes.extend(expected);
        }
    }
    for outcome in [Ok("eight".to_owned()), Err(ErrorKind::Full), Err(ErrorKind::Conversion)] {
        assert!(outcomes.contains(&outcome), "{outcome:?}");
    }
}

#[test]
fn a_stream_is_dead_only_if_every_arm_is_anchored() {
    #[dfa(search, output = u8, "^a(?<n>[0-9])" => n, "b(?<n>[0-9])" => n)]
    struct OneAnchored;
    #[dfa(search, output = u8, "^a(?<n>[0-9])" => n, "^b(?<n>[0-9])" => n)]
    struct BothAnchored;

    assert_eq!(OneAnchored::new().feed(b"--b7"), (4, Step::Match(Ok(7))));
    assert_eq!(BothAnchored::new().feed(b"--b7").1, Step::Dead);
}
