//! Frames against their oracle: a plain loop over the whole-input function of the same arms.

use fsa::{ErrorKind, Step, dfa};
use fsa_compiler::{Form, Input, Mode, Request, Resync, Root, Ties};
use fsa_differential::check::{request, runner};
use fsa_differential::frames::Frame;
use fsa_differential::oracle::Oracle;
use fsa_differential::question::{BY_NFA, Detail, Question, SMALL};
use fsa_differential::random::{Random, seeds};

/// `whole` gives a value, or the offset at which no match was possible any more.
fn oracle<T>(
    wire: &[u8],
    resync: &Resync,
    whole: impl Fn(&[u8]) -> Result<T, usize>,
) -> Vec<Option<T>> {
    let (mut frames, mut start, mut end) = (Vec::new(), 0, 1);
    while let Some(frame) = wire.get(start..end) {
        match whole(frame) {
            Ok(value) => {
                frames.push(Some(value));
                start = end;
            }
            Err(offset) if offset < frame.len() => {
                let from = (start + offset).max(start + usize::from(resync.starts_frame));
                let Some(found) = (from..wire.len()).find(|&at| resync.bytes.contains(&wire[at]))
                else {
                    break;
                };
                frames.extend(resync.is_reported.then_some(None));
                start = found + usize::from(!resync.starts_frame);
                end = start;
            }
            Err(_) => {}
        }
        end += 1;
    }
    frames
}

/// The random arms take these from the plan.
#[test]
fn the_records_of_a_frame_are_no_larger_than_its_groups_need() {
    let cases = [
        ("(a{3})b(c{2});", [0, 0], 5, 1, false),
        ("(?:(a{3})|(c{2}));", [0, 0], 3, 1, false),
        ("(a{3})(?:(c{2}),)+;", [0, 1], 3, 2, false),
        ("(?:(a)b){2}(c{6});", [1, 0], 6, 2, false),
        ("(a{3})(c{4});", [0, 0], 6, 1, true),
    ];
    for (pattern, homes, bytes, fewest_records, can_overflow) in cases {
        let question = Question {
            patterns: vec![pattern.into()],
            input: Input::Bytes,
            mode: Mode::Whole,
            ties: Ties::First,
        };
        let resync = Some(Resync { bytes: vec![b';'], starts_frame: false, is_reported: false });
        let framed = Request {
            form: Form::Frames(Some(6)),
            resync,
            ..request(&question, Detail::Groups).unwrap()
        };
        for setting in [SMALL, BY_NFA] {
            let stream = runner(framed.clone(), setting).unwrap();
            let Root::Frames(plan) = &stream.plan.root else { panic!("these are frames") };
            let found = (&plan.homes[0][..], plan.bytes, plan.can_overflow[0]);
            assert_eq!(found, (&homes[..], bytes, can_overflow), "{pattern}");
            assert!(plan.records >= fewest_records, "{pattern}");
        }
    }
}

#[test]
fn random_arms_with_noise() {
    let (mut seen, mut plans) = ([0; 3], String::new());
    for mut random in seeds(300).map(Random) {
        let pattern = |_| {
            let form = random.pick(&[
                "x(y)z",
                "(x)y(z)",
                "x(y(z))",
                "(?:x(y))?z",
                "(?:(x)|(y))+z",
                "(x(y)|z)+",
                "xyz",
            ]);
            let parts = [2, 3, 1].map(|size| format!("(?:{})", random.pattern(Input::Bytes, size)));
            let part = |symbol: char| {
                "xyz".find(symbol).map_or(symbol.to_string(), |at| parts[at].clone())
            };
            String::from_iter(form.chars().map(part)) + random.pick(&["", "c", " ", r"\n"])
        };
        let patterns = Vec::from_iter([(); 3].map(pattern).into_iter().take(1 + random.below(3)));
        let question =
            Question { patterns, input: Input::Bytes, mode: Mode::Whole, ties: Ties::First };
        let (Some(by_regex), Some(whole)) =
            (Oracle::new(&question), request(&question, Detail::Groups))
        else {
            continue;
        };
        let Some(located) = runner(request(&question, Detail::FirstSpan).unwrap(), SMALL) else {
            continue;
        };
        let resync = Resync {
            bytes: random.pick(&[&b"\n"[..], b"a", b" c", b"ab"]).to_vec(),
            starts_frame: random.below(2) == 0,
            is_reported: random.below(3) > 0,
        };
        let buffer = 1 + random.below(4);
        let framed =
            Request { form: Form::Frames(Some(buffer)), resync: Some(resync.clone()), ..whole };
        for runner in
            [SMALL, BY_NFA].into_iter().filter_map(|setting| runner(framed.clone(), setting))
        {
            let Root::Frames(plan) = &runner.plan.root else { panic!("these are frames") };
            plans += &runner.plan.to_string();
            let frame = |bytes: &[u8]| {
                let Some(found) = by_regex.matches(bytes).pop() else {
                    return Err(located.matches(bytes).unwrap_err().offset());
                };
                let (arm, groups) = (found.arm.unwrap(), &found.groups);
                let is_kept = |at: &usize, home| {
                    groups.iter().zip(&plan.homes[arm]).any(|(group, own)| {
                        own == home && group.as_ref().is_some_and(|span| span.contains(at))
                    })
                };
                let is_full = plan.homes[arm]
                    .iter()
                    .any(|home| (0..bytes.len()).filter(|at| is_kept(at, home)).count() > buffer);
                let groups = groups
                    .iter()
                    .map(|span| span.clone().map(|span| (span.start, bytes[span].to_vec())));
                Ok(if is_full { Frame::Full } else { Frame::Complete(arm, groups.collect()) })
            };
            for _ in 0..6 {
                let wire = Vec::from_iter(
                    (0..4).flat_map(|_| random.haystack(Input::Bytes).into_iter().take(12)),
                );
                let Some(found) = runner.frames(&wire) else { continue };
                let expected = Vec::from_iter(
                    oracle(&wire, &resync, frame)
                        .into_iter()
                        .map(|frame| frame.unwrap_or(Frame::Skipped)),
                );
                found.iter().for_each(|frame| {
                    seen[match frame {
                        Frame::Complete(..) => 0,
                        Frame::Full => 1,
                        Frame::Skipped => 2,
                    }] += 1
                });
                assert_eq!(
                    found,
                    expected,
                    "{question:?}, {resync:?} in {buffer} bytes on {}:\n{}",
                    wire.escape_ascii(),
                    runner.plan
                );
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 40), "{seen:?}");
    for part in ["sparse DFA", "records of its groups", "PikeVM"] {
        assert!(plans.matches(part).count() > 10, "{part}");
    }
}

type Value = Result<String, fsa::Error>;

/// From a wire and the size of its chunks. Size zero takes the two halves of `push`.
type Stream = fn(&[u8], usize) -> Vec<Value>;

macro_rules! stream {
    ($($items:tt)*) => {{
        #[dfa(frames, output = String, buffer = 12, $($items)* _ => "skipped".to_owned())]
        struct Replies;

        |wire, size| {
            let (mut stream, mut values) = (Replies::new(), Vec::new());
            for mut chunk in wire.chunks(size.max(1)) {
                while let [first, ..] = *chunk {
                    let (used, step) = match size {
                        0 => (1, stream.advance(first).then(|| stream.value()).flatten().map_or(Step::Pending, Step::Match)),
                        1 => (1, stream.push(first)),
                        _ => stream.feed(chunk),
                    };
                    assert!(step != Step::Dead && (used == chunk.len() || step != Step::Pending));
                    values.extend(if let Step::Match(value) = step { Some(value) } else { None });
                    chunk = &chunk[used..];
                }
            }
            values.extend(stream.finish());
            values
        }
    }};
}

macro_rules! forms {
    ($($arms:tt)*) => {
        #[dfa($($arms)*)]
        #[allow(deprecated, reason = "one group is in a repeat on purpose")]
        fn whole(frame: &[u8]) -> Result<String, fsa::Error>;

        /// With whether `+` starts a frame.
        #[allow(deprecated, reason = "as above")]
        const STREAMS: [(bool, Stream); 5] = [
            (false, stream!(resync_after = "\n", optimize = size, $($arms)*)),
            (false, stream!(resync_after = "\n", engine = nfa, $($arms)*)),
            (true, stream!(resync_at = "[+!]", $($arms)*)),
            (true, stream!(resync_at = "[+!]", engine = dfa, $($arms)*)),
            (true, stream!(resync_at = "[+!]", engine = nfa, $($arms)*)),
        ];
    };
}

forms! {
    "!" => "alone".to_owned(),
    "OK\r\n" => "ok".to_owned(),
    r"\+CSQ: (?<rssi>\d{1,3})(?:,(?<ber>\d{1,2}))?\r\n" => format!("{:?}", (u8::min(rssi, 99), Option::<u8>::and(ber, Some(0)))),
    r#"\+COPS: [^"\n]*"(?<name>[^"\n]*)"[^\n]*\n"# => if name.len() > 12 { "full".to_owned() } else { name.escape_ascii().to_string() },
    r"\+T[^\n]*=(?<last>\d{1,3})\r\n" => { let last: fsa::Spanned<u8> = last; format!("{last:?}") },
    r"\+L(?:(?<item>[a-z]{1,3}),)+\n" => item.escape_ascii().to_string(),
    all @ r"\+(?<a>[0-9]{1,3})(?<b>[0-9]{1,2});" => format!("{all:?}{a:?}{b:?}"),
}

#[test]
fn an_expansion_agrees_with_its_function_in_every_chunking() {
    const PIECES: &[&str] = &[
        "!",
        "OK\r\n",
        "+CSQ: 21,0\r\n",
        "+CSQ: 7\r\n",
        "+CSQ: 300,0\r\n",
        "+COPS: 0,0,\"twelve bytes\",2\r\n",
        "+COPS: \"thirteen bytes\"\r\n",
        "+T a=1 b=22 c=255\r\n",
        "+T=1=999\r\n",
        "+Lab,c,def,\n",
        "+1234;",
        "\r\n",
        " noise that is longer than a buffer ",
    ];
    let mut outcomes = Vec::new();
    for mut random in seeds(20).map(Random) {
        let piece = |_| {
            let piece = random.pick(PIECES).as_bytes();
            if random.below(5) == 0 { &piece[..random.below(piece.len())] } else { piece }
        };
        let wire = Vec::from_iter((0..25).flat_map(piece).copied());
        for (starts_frame, stream) in STREAMS {
            let resync = Resync {
                bytes: if starts_frame { b"+!".to_vec() } else { b"\n".to_vec() },
                starts_frame,
                is_reported: true,
            };
            let frame = |bytes: &[u8]| match whole(bytes) {
                Err(error) if error.kind() != ErrorKind::Conversion => Err(error.offset()),
                value => Ok(value),
            };
            let expected = Vec::from_iter(
                oracle(&wire, &resync, frame)
                    .into_iter()
                    .map(|value| value.unwrap_or(Ok("skipped".to_owned()))),
            );
            for size in (0..20).chain([wire.len()]) {
                let named = |value: Value| {
                    value.or_else(|error| {
                        if error.kind() == ErrorKind::Full {
                            Ok("full".to_owned())
                        } else {
                            Err(error)
                        }
                    })
                };
                let found = Vec::from_iter(stream(&wire, size).into_iter().map(named));
                assert_eq!(found, expected, "chunks of {size}: {}", wire.escape_ascii());
            }
            outcomes.extend(
                expected.into_iter().map(|value| value.unwrap_or_else(|_| "unfit".to_owned())),
            );
        }
    }
    for outcome in ["twelve bytes", "full", "unfit", "skipped", "alone", "def"] {
        assert!(outcomes.iter().any(|own| own == outcome), "{outcome}");
    }
}
