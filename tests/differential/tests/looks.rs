//! Look-around and atomic groups on every engine, against a plain backtracker. `FSA_ROUNDS` multiplies the random cases.

use fsa::Step;
use fsa_compiler::{
    self as compiler, Form, Input, Mode, Pattern, Request, Resync, Ties, Way, Ways,
};
use fsa_differential::backtrack::{Backtracker, OPENINGS};
use fsa_differential::check::{self, request, runner};
use fsa_differential::frames::Frame;
use fsa_differential::oracle::Oracle;
use fsa_differential::question::{BY_NFA, Detail, FAST, Match, Question, SMALL, has_looks};
use fsa_differential::random::{Random, all_strings, seeds};

/// Every pattern with this many atoms and operators.
fn all_patterns(size: usize) -> Vec<String> {
    if size == 1 {
        return ["a", "."].map(String::from).to_vec();
    }
    let mut all = Vec::new();
    for body in all_patterns(size - 1) {
        all.extend(["*", "??"].map(|repeat| format!("(?:{body}){repeat}")));
        all.extend(OPENINGS.map(|(opening, _)| format!("{opening}{body})")));
    }
    for left in 1..size - 1 {
        for one in all_patterns(left) {
            for other in all_patterns(size - 1 - left) {
                all.extend([format!("{one}{other}"), format!("(?:{one}|{other})")]);
            }
        }
    }
    all
}

fn strings(symbols: &[&str], length: usize) -> Vec<Vec<u8>> {
    all_strings(symbols, length).into_iter().map(String::into_bytes).collect()
}

/// The backtracker takes too long on more.
fn short_haystacks(random: &mut Random, input: Input) -> Vec<Vec<u8>> {
    std::iter::repeat_with(|| random.haystack(input))
        .filter(|haystack| haystack.len() < 24)
        .take(12)
        .collect()
}

fn on_bytes(patterns: Vec<String>, mode: Mode) -> Question {
    Question { patterns, input: Input::Bytes, mode, ties: Ties::First }
}

#[test]
fn every_small_pattern_on_every_short_string() {
    let (haystacks, mut compared) = (strings(&["a", "b"], 3), 0);
    for pattern in (2..=4).flat_map(all_patterns).filter(|pattern| has_looks(pattern)) {
        let question = on_bytes(vec![format!("(){pattern}")], Mode::Search);
        compared +=
            check::functions_with(&question, &[Detail::Spans], &[FAST, SMALL, BY_NFA], &haystacks)
                .len();
    }
    assert!(compared > 1_500, "{compared}");
}

#[test]
fn random_patterns_in_every_form() {
    let mut compared = 0;
    for mut random in seeds(60).map(Random) {
        let question = random.looking_question();
        let haystacks = short_haystacks(&mut random, question.input);
        compared += check::functions(&question, &Detail::ALL, &haystacks);
        let ways = [Way::Attempts, Way::Code].map(|way| Ways::ALL.without(way));
        compared +=
            check::functions_by(&question, &[Detail::Groups, Detail::AtCursor], &ways, &haystacks)
                .len();
    }
    assert!(compared > 1_200, "{compared}");
}

/// On these, plain runs soon have had their share, and the recall answers.
#[test]
fn looks_with_loops_on_longer_inputs() {
    const BODIES: &[&str] = &[
        "[^c]*c",
        "(?:[ab]{2})*c",
        "[^c]*$",
        "(?:b*ab*a)*b*c",
        ".*?ca",
        "[^c]*(?<=ba)c",
        "a*(?![ab]*cc)b",
        "(?u:[^c]*)c",
    ];
    const BEHIND: &[&str] = &[
        "c[^c]*",
        "c(?:[ab]{2})*",
        "^[^c]*",
        "^(?:b*ab*a)*b*",
        "c(?=ab).*",
        "(?<!cb*)a[^c]*",
        "c(?u:[^c]*)",
    ];
    let mut compared = 0;
    for mut random in seeds(24).map(Random) {
        let mut look = || match (random.pick(&["=", "!"]), random.below(2)) {
            (sign, 0) => format!("(?{sign}{})", random.pick(BODIES)),
            (sign, _) => format!("(?<{sign}{})", random.pick(BEHIND)),
        };
        let patterns = [
            format!("(a){}(b?)|(?:b{})+c", look(), look()),
            format!("{}[ab]{{1,2}}(){}", look(), look()),
        ];
        let (input, mode) =
            (random.pick(&[Input::Text, Input::Bytes]), random.pick(&[Mode::Search, Mode::Lex]));
        let question =
            Question { input, ..on_bytes(vec![patterns[random.below(2)].clone()], mode) };
        let symbol = |random: &mut Random| {
            if random.below(25) == 0 {
                random.pick(&["c", "c", "é"])
            } else {
                random.pick(&["a", "b"])
            }
        };
        let haystack = String::from_iter((0..70).map(|_| symbol(&mut random))).into_bytes();
        compared += check::functions_with(
            &question,
            &[Detail::Groups, Detail::AtCursor],
            &[FAST, SMALL, BY_NFA],
            &[haystack],
        )
        .len();
    }
    assert!(compared > 100, "{compared}");
}

#[test]
fn a_prefilter_finds_the_text_of_a_look() {
    const PASTS: &[&str] =
        &["c=", "[c=](?!=)", "c=?", "(?:c|=é)=", "c.{0,3}=", "a*=c", r"\bc=", "c(?=.a)="];
    const OWN: &[&str] = &["", "[ab]*", "a+?(?=c=)", "(?:a|=)c?", ".*=", r"\b"];
    let mut plans = String::new();
    for mut random in seeds(40).map(Random) {
        let pattern = format!("(?<={})({})", random.pick(PASTS), random.pick(OWN));
        let input = random.pick(&[Input::Text, Input::Bytes]);
        let haystack = |_| {
            String::from_iter(
                (0..random.below(50)).map(|_| random.pick(&["a", "b", " ", "c", "=", "c=", "é"])),
            )
        };
        let haystacks = Vec::from_iter((0..4).map(haystack).map(String::into_bytes));
        let (question, ways) = (
            Question { input, ..on_bytes(vec![pattern], Mode::Search) },
            [Ways::ALL, Ways::ALL.without(Way::Attempts)],
        );
        plans.extend(check::functions_by(
            &question,
            &[Detail::Groups, Detail::Exists, Detail::AtCursor],
            &ways,
            &haystacks,
        ));
    }
    assert!(plans.matches("in a look behind too").count() > 60);
}

#[test]
fn a_prefilter_finds_the_break_before_a_line() {
    let (haystacks, mut plans) = (strings(&["a", " ", "\n", "\r"], 4), String::new());
    let lines = ["a\n", "\r\n", " a a ", "é\r", "\n \n"];
    let mut random = Random(1);
    let long = (0..6).map(|_| String::from_iter((0..60).map(|_| random.pick(&lines))).into_bytes());
    let haystacks = Vec::from_iter(haystacks.into_iter().chain(long));
    for flags in ["m", "mR"] {
        for rest in [r"\s+$", r"(\w*)", r"\b[a-z ]+(?!\r)", r"\s*(a)", "$"] {
            let pattern = format!("(?{flags})^{rest}");
            let question = Question { input: Input::Text, ..on_bytes(vec![pattern], Mode::Search) };
            let details = [Detail::Groups, Detail::Exists, Detail::AtCursor];
            let ways = [Ways::ALL, Ways::ALL.without(Way::Attempts)];
            plans.extend(check::functions_by(&question, &details, &ways, &haystacks));
        }
    }
    assert!(plans.matches("from the line break").count() > 30, "{plans}");
}

/// What is left of a count decides each round's choice.
#[test]
fn counts_inside_an_atomic_group() {
    let (haystacks, mut compared) = (strings(&["a", "b"], 5), 0);
    for body in ["a", "(?:a|ab)", "(?:ab|a|b)", "(?:ab?)", "(?:a?)", "(?:b|a?)"] {
        for count in ["{2}", "{0,2}", "{1,3}", "{2,3}?", "{2,}"] {
            for rest in ["", "b", "a(?:b|a?)", "b?a"] {
                let pattern = format!("((?>{body}{count}{rest}))(a?)");
                let question = on_bytes(vec![pattern], Mode::Prefix);
                compared +=
                    check::functions_with(&question, &[Detail::Groups], &[SMALL], &haystacks).len();
            }
        }
    }
    assert!(compared > 100, "{compared}");
}

/// Each is just outside one of the compiler's shortcuts, or just inside.
#[test]
fn patterns_at_the_edge_of_a_shortcut() {
    let patterns = [
        // What is left of an atomic group cannot fail.
        "((?>a*(?:b?a|c)))",
        "((?>a*(?:b?a?|c)))",
        // A look has one symbol, or a set of first ones.
        "(.)(?=a|bb).",
        "(?<=a|bb)(.)",
        "(.)(?!b?a)",
        r"(bb)(?=\Ba+c)",
        r"(.)(?=\Ba|$)",
        r"(.)(?=\b|b)",
        // The last look of a look joins it.
        "(?<=a(?<=b.))(.)",
        "(?<=a(?=b))(.)",
        "(?=a(?=b))(.)",
        // The outer looks hold once the span is known.
        "(.*(?=b))(.*)",
        "(.*?)((?<=a).*)",
        "(.*(?=b)).*",
        ".*?((?<=a).*)",
        "((?<=a)(.*)(?=b))",
        // A last look ahead is text only where the end of the match is not asked for.
        "(a)(?=b)",
        // Only a bounded past is looked for.
        "(?<=a.{0,300}bc)(.)",
    ];
    let haystacks = strings(&["a", "b", "c"], 4);
    let details = [Detail::Groups, Detail::FirstSpan];
    for pattern in patterns {
        for mode in [Mode::Search, Mode::Prefix] {
            let question = on_bytes(vec![pattern.to_owned()], mode);
            let plans = check::functions_with(&question, &details, &[FAST, SMALL], &haystacks);
            assert_eq!(plans.len(), 4, "{pattern}");
        }
    }
}

#[test]
fn a_look_inside_a_look_counts_towards_the_bound_on_an_attempt() {
    let is_bounded = |pattern: &str| {
        let question = on_bytes(vec![pattern.to_owned()], Mode::Search);
        let plan = runner(request(&question, Detail::Spans).unwrap(), FAST).unwrap().plan;
        plan.to_string().contains("linear on any text")
    };
    assert!(is_bounded("key(?=.{4}(?<!a.{2})b)c"));
    assert!(!is_bounded("key(?=.{4}(?<!a.{90})b)c"));
}

/// Only a body that can be empty holds there.
#[test]
fn a_look_ahead_at_the_end_of_a_whole_input() {
    let (haystacks, mut compared) = (strings(&["a", " "], 2), 0);
    for body in ["$", r"\b", r"\B", "^", "a|$", "a|b", "a*", "a+", "(?:a|$){2}", r"a*\b"] {
        let question = on_bytes(vec![format!(".*(?={body})")], Mode::Whole);
        compared += check::functions_with(&question, &[Detail::Exists], &[FAST], &haystacks).len();
    }
    assert_eq!(compared, 10);
}

/// A stream's look ahead must be settled within its match, so these end in text.
fn stream_question(random: &mut Random, mode: Mode) -> Question {
    let count = random.pick(&[1, 1, 2]);
    let pattern = |_| {
        let size = 2 + random.below(4);
        format!(
            "({})(?<![ ]b){}",
            random.looking_pattern(Input::Bytes, size, true),
            random.pick(&["[a-c]", "c", "[ab]."])
        )
    };
    on_bytes((0..count).map(pattern).collect(), mode)
}

#[test]
fn streams_of_a_whole_input() {
    let mut compared = 0;
    for mut random in seeds(60).map(Random) {
        let question = stream_question(&mut random, Mode::Whole);
        compared += check::streams(&question, &strings(&["a", "b", "c"], 3), &mut random);
    }
    assert!(compared > 150, "{compared}");
}

#[test]
fn searching_streams() {
    let (mut plain, mut binding) = (0, 0);
    for mut random in seeds(200).map(Random) {
        let question = stream_question(&mut random, Mode::Search);
        // An assertion may delay a report, which the other tests of streams see to.
        let has_assertion = question.patterns.iter().any(|pattern| pattern.contains(['$', '\\']));
        let Some(oracle) = Oracle::new(&question).filter(|_| !has_assertion) else { continue };
        let planned = |detail, form| runner(Request { form, ..request(&question, detail)? }, SMALL);
        let (ends, groups) = (
            planned(Detail::Arms, Form::Stream),
            planned(Detail::Groups, Form::KeepingStream(None)),
        );
        for haystack in short_haystacks(&mut random, Input::Bytes) {
            let (expected, place) = (
                oracle.earliest_matches(&haystack),
                format!("{question:?} on {}", haystack.escape_ascii()),
            );
            if let Some(stream) = &ends {
                let steps = stream.stream(haystack.chunks(1)).0.into_iter();
                let ends = steps.filter(|step| matches!(step.1, Step::Match(_))).map(|step| step.0);
                assert_eq!(
                    Vec::from_iter(ends),
                    Vec::from_iter(expected.iter().map(|found| found.span.end)),
                    "{place}"
                );
                plain += expected.len();
            }
            if let Some(found) = groups
                .as_ref()
                .filter(|_| question.patterns.len() == 1)
                .and_then(|stream| stream.kept_matches(&haystack))
            {
                let from_start = |found: Match| Some(found.clone().counted_from(found.span.start));
                assert_eq!(found, Vec::from_iter(expected.into_iter().map(from_start)), "{place}");
                binding += found.len();
            }
        }
    }
    assert!(plain > 300 && binding > 30, "{plain} {binding}");
}

#[test]
fn searching_streams_that_bind() {
    let arms: [&[&str]; 6] = [
        &["^(a)", "(b)c"],
        &["(?<=a)(b{1,2})c"],
        &["(?<!b)(a|ab)c", "(b)b"],
        &["(a+)(?!b)[bc]"],
        &["(?<!b)(a{0,2}[ac])"],
        &["(?<=aab)(c)"],
    ];
    for patterns in arms {
        let question = on_bytes(patterns.iter().map(|&own| own.to_owned()).collect(), Mode::Search);
        let (oracle, request) =
            (Oracle::new(&question).unwrap(), request(&question, Detail::Groups).unwrap());
        let stream =
            runner(Request { form: Form::KeepingStream(Some(4)), ..request }, SMALL).unwrap();
        for haystack in strings(&["a", "b", "c"], 4) {
            let from_start = |found: Match| Some(found.clone().counted_from(found.span.start));
            let expected = oracle.earliest_matches(&haystack).into_iter().map(from_start);
            let place = format!("{patterns:?} on {}", haystack.escape_ascii());
            assert_eq!(stream.kept_matches(&haystack), Some(expected.collect()), "{place}");
        }
    }
}

#[test]
fn a_reversed_look_faces_the_other_way() {
    let pattern = Pattern::new(".(?=ab).*(?<!bb)", Input::Bytes).unwrap();
    let request = Request::new([compiler::reverse(&pattern).unwrap()], Input::Bytes, Mode::Whole);
    let matcher = runner(request, SMALL).unwrap();
    for mut haystack in strings(&["a", "b"], 5) {
        let expected = haystack.get(1..3) == Some(b"ab") && !haystack.ends_with(b"bb");
        haystack.reverse();
        assert_eq!(matcher.matches(&haystack).is_ok(), expected, "{}", haystack.escape_ascii());
    }
}

#[test]
fn frames() {
    let mut compared = 0;
    for mut random in seeds(100).map(Random) {
        let question = stream_question(&mut random, Mode::Whole);
        let resync = Some(Resync { bytes: vec![b'\n'], starts_frame: false, is_reported: false });
        let request = request(&question, Detail::Groups).map(|request| Request {
            form: Form::Frames(Some(4)),
            resync,
            ..request
        });
        let setting = random.pick(&[SMALL, BY_NFA]);
        let (Some(oracle), Some(stream)) =
            (Oracle::new(&question), request.and_then(|request| runner(request, setting)))
        else {
            continue;
        };
        for haystack in strings(&["a", "b", "c"], 4) {
            let Some(frames) = stream.frames(&haystack) else { break };
            let first = (1..=haystack.len())
                .find_map(|end| oracle.matches(&haystack[..end]).pop())
                .map(|found| {
                    let bytes =
                        |span: std::ops::Range<usize>| (span.start, haystack[span].to_vec());
                    Frame::Complete(
                        found.arm.unwrap(),
                        found.groups.into_iter().map(|group| group.map(bytes)).collect(),
                    )
                });
            if frames.first() != Some(&Frame::Full) {
                assert_eq!(
                    frames.first(),
                    first.as_ref(),
                    "{question:?} on {}",
                    haystack.escape_ascii()
                );
                compared += usize::from(first.is_some());
            }
        }
    }
    assert!(compared > 500, "{compared}");
}

/// The ends of the matches of `text` from `start`.
fn ends(text: &str, haystack: &[u8], start: usize) -> Vec<usize> {
    Backtracker::new(text, Input::Bytes)
        .unwrap()
        .paths(haystack, start)
        .iter()
        .map(|path| path.end)
        .collect()
}

fn readable(random: &mut Random) -> (String, Pattern) {
    loop {
        let size = 2 + random.below(3);
        let text = random.looking_pattern(Input::Bytes, size, false);
        if let (Some(_), Ok(pattern)) =
            (Backtracker::new(&text, Input::Bytes), Pattern::new(&text, Input::Bytes))
        {
            return (text, pattern);
        }
    }
}

#[test]
fn operands_see_the_text_around_their_match() {
    let mut matches = 0;
    for mut random in seeds(40).map(Random) {
        let [(one, left), (other, right)] = [(); 2].map(|()| readable(&mut random));
        let is_wanted = random.below(2) == 0;
        let Ok(both) =
            (if is_wanted { compiler::intersection } else { compiler::difference })(&left, &right)
        else {
            continue;
        };
        let after_one = compiler::concat(&Pattern::new(".", Input::Bytes).unwrap(), &both).unwrap();
        let request = Request {
            need: compiler::Need::Span,
            ..Request::new([after_one], Input::Bytes, Mode::Prefix)
        };
        let matcher = runner(request, random.pick(&[FAST, SMALL, BY_NFA])).unwrap();
        for haystack in strings(&["a", "b", "c"], 4).into_iter().skip(1) {
            let others = ends(&other, &haystack, 1);
            let longest = ends(&one, &haystack, 1)
                .into_iter()
                .filter(|end| others.contains(end) == is_wanted)
                .max();
            let found = matcher.matches(&haystack).ok().map(|found| found[0].span.end);
            assert_eq!(
                found,
                longest,
                "{one} and {other}, {is_wanted}, on {}",
                haystack.escape_ascii()
            );
            matches += usize::from(found.is_some());
        }
    }
    assert!(matches > 300, "{matches}");
}

#[test]
fn a_transducer_rewrites_each_longest_match() {
    let mut rewritten = 0;
    for mut random in seeds(40).map(Random) {
        let (text, pattern) = readable(&mut random);
        let token =
            compiler::concat(&pattern, &Pattern::new("[ab]", Input::Bytes).unwrap()).unwrap();
        let Ok(transducer) = compiler::to(&token, b"_").and_then(|one| compiler::everywhere(&one))
        else {
            continue;
        };
        for haystack in strings(&["a", "b", "c"], 3) {
            let (mut expected, mut at) = (Vec::new(), 0);
            while at < haystack.len() {
                let end = ends(&format!("{text}[ab]"), &haystack, at).into_iter().max();
                expected.push(end.map_or(haystack[at], |_| b'_'));
                at = end.unwrap_or(at + 1);
            }
            let outputs = compiler::outputs(&transducer, &haystack, 2).unwrap();
            assert_eq!(
                Vec::from_iter(outputs.shortest.iter().map(|output| output.bytes())),
                [&expected[..]],
                "{text} on {}",
                haystack.escape_ascii()
            );
            rewritten += usize::from(expected != haystack);
        }
    }
    assert!(rewritten > 200, "{rewritten}");
}
