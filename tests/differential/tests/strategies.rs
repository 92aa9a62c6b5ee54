//! Random searches of the kinds that get a strategy of their own, against the oracle, on inputs built
//! to reach it. `FSA_ROUNDS` multiplies the cases.

use fsa_compiler::Input;
use fsa_compiler::{Mode, Ties, Way, Ways};
use fsa_differential::check::{self, request, runner};
use fsa_differential::question::{Detail, FAST, Match, Question, SMALL};
use fsa_differential::random::{Random, seeds};
use fsa_runtime::__private::kernels_run_by;

const DETAILS: [Detail; 4] = [Detail::Groups, Detail::Spans, Detail::FirstSpan, Detail::Exists];

/// Compares the plans for speed, each also with one way off or alone. Among them they must have all of `notes`, and run all of `kernels`.
fn compare(
    usual: u64,
    notes: &[&str],
    kernels: &[&str],
    make: impl Fn(&mut Random, Input) -> (Vec<String>, Vec<Vec<u8>>),
) {
    let mut plans = String::new();
    let ran = kernels_run_by(|| {
        for mut random in seeds(usual).map(Random) {
            let input = random.pick(&[Input::Text, Input::Bytes]);
            let (patterns, haystacks) = make(&mut random, input);
            let ties = if random.below(8) == 0 { Ties::Longest } else { Ties::First };
            let question = Question { patterns, input, mode: Mode::Search, ties };
            let way = random.pick(&Way::ALL[..=Way::Inclusions as usize]);
            let ways = [Ways::ALL, random.pick(&check::off_and_alone(way))];
            plans.extend(check::functions_by(&question, &DETAILS, &ways, &haystacks));
        }
    });
    for note in notes {
        assert!(plans.contains(note), "no plan has {note}");
    }
    for kernel in kernels {
        assert!(ran.iter().any(|run| run.0 == *kernel), "{kernel} never ran");
    }
}

fn text(random: &mut Random, pieces: &[&str], most: usize) -> String {
    (0..random.below(most + 1)).map(|_| random.pick(pieces)).collect()
}

fn small(random: &mut Random, input: Input, most: usize) -> String {
    let size = 1 + random.below(most);
    random.pattern(input, size)
}

#[test]
fn counted_gaps() {
    let notes = ["backtracker as code", "while attempts rest: NFA", "while attempts rest: DFA"];
    let kernels = ["bytecode", "rest"];
    compare(45, &notes, &kernels, |random, input| {
        let arm = |random: &mut Random| {
            let head = random.pick(&["a", "ab", "[ab]", "(a+)", r"\bab", "(?:a|cab)"]);
            let gap = random.pick(&[
                ".{0,40}",
                "(.{1,30})",
                "[a-c ]{14}",
                "(.{2,90}?)",
                "(?:[ab]+ ?){0,12}",
                "[^c]{20,}",
            ]);
            let tail = random.pick(&["b", "(c)", "[ab]{12}c", "(a.{0,25})7", "b[ab]{13}"]);
            format!("{head}{}{gap}{tail}{}", small(random, input, 2), small(random, input, 3))
        };
        let patterns = (0..random.pick(&[1, 1, 2])).map(|_| arm(random)).collect();
        let dense =
            [&["a", "b"][..], &["a", "b", "ab", "c", " ", "7", "é"], &["a", "aaaa", "ab", "b"]];
        let mut haystacks = Vec::from_iter((0..6).map(|_| random.haystack(input)));
        haystacks.extend(dense.map(|pieces| (text(random, pieces, 1500) + "c7").into_bytes()));
        (patterns, haystacks)
    });
}

/// A backtracker would stop at the first arm that matches.
#[test]
fn the_longest_of_lazy_arms_with_counted_gaps() {
    let patterns = ["a.{2,90}?b[ab]{13}", "a.{2,90}?c[ab]{13}"].map(String::from).into();
    let question =
        Question { patterns, input: Input::Bytes, mode: Mode::Search, ties: Ties::Longest };
    let haystacks = [0, 40, 70]
        .map(|gap| format!("axx{}b{1}c{1}", "x".repeat(gap), "a".repeat(13)).into_bytes());
    assert_eq!(
        check::functions_with(&question, &DETAILS, &[FAST], &haystacks).len(),
        DETAILS.len()
    );
}

#[test]
fn matches_of_one_length() {
    compare(40, &["linear on any text"], &[], |random, _| {
        let ends = ["a", "[ab]", r"\bb", "(a|c)", "(?u:é)", r"[a-c]\b", "(?:ab|b )", "b?"];
        let gap = random.pick(&[".{14}", "(?u:.){13}", "([^c]{7}a.{7})", r"(?u:\w){15}"]);
        let pattern = format!("{}{gap}{}", random.pick(&ends), random.pick(&ends));
        let pieces = ["a", "b", "ab", "a", "b", "c", " ", "é", "𝐀"];
        (vec![pattern], [20, 40, 400].map(|most| text(random, &pieces, most).into_bytes()).into())
    });
}

#[test]
fn a_string_whose_rarest_byte_comes_and_goes() {
    compare(12, &["one string"], &["new probes"], |random, _| {
        let pattern = random.pick(&["#ab", "ab#", "(?i-u)a#b", "#ab(c+)"]);
        let haystack = |random: &mut Random| {
            let stretch = |_| {
                "ab c".repeat(random.pick(&[0, 0, 1, 20, 130, 1100]))
                    + random.pick(&["#", "#", "#a", "#abc", "ab#", "A#B"])
            };
            String::from_iter((0..24).map(stretch)).into_bytes()
        };
        (vec![pattern.to_owned()], (0..4).map(|_| haystack(random)).collect())
    });
}

#[test]
fn anchors() {
    compare(100, &["reverse DFA from the end", "DFA as code"], &[], |random, input| {
        let (before, after) = random.pick(&[("", "$"), ("", "$"), ("^", "$"), ("^", "")]);
        let patterns = (0..=random.below(2))
            .map(|_| format!("{before}(?:{}){after}", small(random, input, 7)))
            .collect();
        (patterns, (0..16).map(|_| random.haystack(input)).collect())
    });
}

const SYLLABLES: &[&str] = &["ka", "zu", "Q", "x", "ше", "名", "e", "th", "7", "-"];

fn words(random: &mut Random, count: usize, shortest: usize) -> Vec<String> {
    let word = |_| (0..shortest + random.below(4)).map(|_| random.pick(SYLLABLES)).collect();
    (0..count).map(word).collect()
}

/// Whole words and broken ones, between syllables.
fn prose(random: &mut Random, words: &[String], fillers: &[&str]) -> Vec<u8> {
    let piece = |random: &mut Random| {
        let word = &words[random.below(words.len())];
        let kept = random.pick(&[1, 2, 4, usize::MAX]);
        String::from_iter(word.chars().take(kept)) + &text(random, fillers, 5)
    };
    (0..random.pick(&[1, 3, 8, 200])).map(|_| piece(random)).collect::<String>().into_bytes()
}

#[test]
fn lists_of_words() {
    compare(
        40,
        &["linear on any text", "by Shift-Or"],
        &["string", "Teddy", "Shift-Or", "new probes"],
        |random, _| {
            let (count, shortest) =
                (random.pick(&[1, 1, 2, 5, 9, 20, 70, 300, 900]), 1 + random.below(5));
            let words = words(random, count, shortest);
            let (before, after) =
                random.pick(&[("", ""), ("", ""), ("(?i)", ""), (r"\b", r"\b"), ("", "([0-9]*)")]);
            let patterns = match count {
                2..10 if random.below(2) == 0 => {
                    words.iter().map(|word| format!("(?u){word}")).collect()
                }
                _ => vec![format!("(?u){before}(?:{}){after}", words.join("|"))],
            };
            let mut haystacks =
                Vec::from_iter((0..8).map(|_| prose(random, &words, &[" ", "ka", "e", "é"])));
            // Each byte of the word is common here, and the word is not.
            let nearly = String::from_iter(words[0].chars().skip(1));
            haystacks.push((nearly.repeat(600) + &words[0]).into_bytes());
            (patterns, haystacks)
        },
    );
}

/// Many of the words begin others, in any order.
#[test]
fn a_trie_of_thousands_of_words() {
    compare(3, &["backtracker as bytecode"], &["bytecode"], |random, _| {
        let mut words = [words(random, 2500, 6), words(random, 500, 1)].concat();
        (0..words.len()).for_each(|at| words.swap(at, random.below(at + 1)));
        let after = random.pick(&["", r"(?-u:\b)", "([0-9]{0,2})e"]);
        let pattern = format!("(?u)#!(?:{}){after}", words.join("|"));
        let mut haystacks =
            Vec::from_iter((0..8).map(|_| prose(random, &words, &["#!", "e", " "])));
        haystacks.push(format!("#!{}", words.join("e#!")).into_bytes());
        (vec![pattern], haystacks)
    });
}

#[test]
fn literals_behind_a_lead() {
    compare(75, &["prefilter", "and then"], &["string", "Teddy", "long run"], |random, input| {
        let words = words(random, 4, 2);
        let branch = |random: &mut Random, index: usize| {
            let lead = random.pick(&[
                "",
                "[a-z]+",
                r"\w*",
                "(.*)",
                ".{0,9}",
                "[ -~]*?",
                "(?:ab)+",
                r"\b[a-c]{2,}",
            ]);
            let between = random.pick(&["", "", " ?", ".*", "[a-z]{1,3}"]);
            let (one, other) = (&words[index], &words[index + 1]);
            format!(
                "{}{lead}(?u:{one}){between}(?u:{other})?{}",
                small(random, input, 1),
                small(random, input, 2)
            )
        };
        let branches = Vec::from_iter((0..=random.below(3)).map(|index| branch(random, index)));
        let fillers = [" ", "a", "b", "ab", "\n", "é"];
        (vec![branches.join("|")], (0..8).map(|_| prose(random, &words, &fillers)).collect())
    });
}

#[test]
fn a_unicode_word_boundary_among_stray_bytes() {
    const PIECES: &[&[u8]] = &[
        b"a",
        b" ",
        b"\xC3\xA9",
        b"\xE2\x82\xAC",
        b"\xF0\x9D\x90\x80",
        b"\xFF",
        b"\xC3",
        b"\xA9",
        b"\xE2\x82",
    ];
    const BOUNDARIES: &[&str] = &[
        r"(?u:\b)",
        r"(?u:\B)",
        r"(?u:\<)",
        r"(?u:\>)",
        r"(?u:\b{start-half})",
        r"(?u:\b{end-half})",
        "",
    ];
    let mut compared = 0;
    for mut random in seeds(40).map(Random) {
        let body = random.pick(&[
            "",
            r"(?u:\w+)",
            ".",
            "(?u:.)",
            r"\xFF",
            r"[\x80-\xFF]+",
            "(?u:é)",
            "(a| )*",
        ]);
        let pattern = format!("{}{body}{}", random.pick(BOUNDARIES), random.pick(BOUNDARIES));
        let mode = random.pick(&[Mode::Search, Mode::Search, Mode::Whole, Mode::Prefix]);
        let question =
            Question { patterns: vec![pattern], input: Input::Bytes, mode, ties: Ties::First };
        let mut haystack =
            |_| (0..random.below(7)).flat_map(|_| random.pick(PIECES)).copied().collect();
        compared += check::functions(
            &question,
            &[Detail::Groups, Detail::ConstExists],
            &Vec::from_iter((0..30).map(&mut haystack)),
        );
    }
    assert!(compared >= 250, "only {compared} plans were compared");
}

#[test]
fn hundreds_of_groups() {
    let names = Vec::from_iter((0..200).map(|number| format!("(k{number};)")));
    let haystack = b"k7; k199;k0;k20 k200; k64;k65;".to_vec();
    for pattern in
        [names.join("|"), format!("(?:{})+", names.join("|")), "([a-z0-9])?".repeat(100) + ";"]
    {
        let question = Question {
            patterns: vec![pattern],
            input: Input::Bytes,
            mode: Mode::Search,
            ties: Ties::First,
        };
        assert_eq!(
            check::functions_with(
                &question,
                &[Detail::Groups],
                &[FAST],
                std::slice::from_ref(&haystack)
            )
            .len(),
            1
        );
    }
}

#[test]
fn lists_past_the_limits_of_the_plain_engines() {
    let mut random = Random(1);
    let mut word = |_| {
        String::from_iter(
            (0..5 + random.below(8)).map(|_| char::from(b'a' + random.below(26) as u8)),
        )
    };
    let words = Vec::from_iter((0..40_000).map(&mut word));
    for (count, mode, ties, detail, setting) in [
        (40_000, Mode::Search, Ties::First, Detail::Spans, FAST),
        (40_000, Mode::Whole, Ties::First, Detail::Groups, FAST),
        (20_000, Mode::Whole, Ties::First, Detail::FirstSpan, SMALL),
        (20_000, Mode::Search, Ties::Longest, Detail::Groups, FAST),
    ] {
        let (first, last) = (&words[0], &words[count - 1]);
        let patterns = vec![format!("({}|{})", &last[..4], words[..count].join("|"))];
        let question = Question { patterns, input: Input::Bytes, mode, ties };
        let plan = runner(request(&question, detail).unwrap(), setting).unwrap();
        let found = |input: &str| {
            let text = |found: Match| {
                input[found.groups.first().cloned().flatten().unwrap_or(found.span)].to_owned()
            };
            Vec::from_iter(plan.matches(input.as_bytes()).unwrap_or_default().into_iter().map(text))
        };
        if mode == Mode::Whole {
            assert_eq!([found(last), found(&format!("{last}-"))], [vec![last.clone()], vec![]]);
        } else {
            let kept = if ties == Ties::First { 4 } else { last.len() };
            assert_eq!(found(&format!("- {last}, {first}")), [&last[..kept], first]);
        }
    }
}

/// Deeper than the backtracker's ring of frames, with a failure that goes all the way back and with none.
#[test]
fn more_choices_than_frames() {
    compare(12, &["while attempts rest"], &["rest"], |random, _| {
        let pattern =
            random.pick(&["x((?:a|ab)*)(ab)*c", "x(?:(a)|(a?b))+?$", "x(?:(a+)b?)*a{300}"]);
        let haystack = |random: &mut Random| {
            format!("x{}{}", text(random, &["a", "a", "ab"], 600), random.pick(&["", "c", "bc"]))
        };
        (vec![pattern.to_owned()], (0..6).map(|_| haystack(random).into_bytes()).collect())
    });
}

#[test]
fn a_run_of_runs() {
    compare(40, &["backtracker as code"], &[], |random, _| {
        let [inner, outer] = [(); 2].map(|()| random.pick(&["+", "*", "{2,}", "+?", "{1,2}"]));
        let (body, rest) = (random.pick(&["a", "[ab]"]), random.pick(&["", "a", "(ab|b)", " "]));
        let haystacks = (0..12).map(|_| text(random, &["a", "a", "b", " "], 9).into_bytes());
        (vec![format!("((?:{body}{inner}){outer}){rest}")], haystacks.collect())
    });
}

#[test]
fn a_factor_inside_a_last_repeat() {
    let quotation = Question {
        patterns: vec![r"(?m)(?:^ *>.+\n)+".to_owned()],
        input: Input::Text,
        mode: Mode::Search,
        ties: Ties::First,
    };
    let plan = fsa_compiler::plan(&request(&quotation, Detail::Spans).unwrap()).unwrap();
    assert!(plan.to_string().contains("every match holds it"), "{plan}");

    compare(40, &["every match holds it"], &[], |random, _| {
        let (lead, rest) =
            (random.pick(&["(?m)^ *", "a+", ""]), random.pick(&[".+", r".*\n", "a?"]));
        let count = random.pick(&["+", "+?", "{1,3}", "{2,}", "+ *"]);
        let haystacks =
            (0..12).map(|_| text(random, &["a", " ", ">", "\n", "\n >a"], 20).into_bytes());
        (vec![format!("(?:{lead}>({rest})){count}")], haystacks.collect())
    });
}
