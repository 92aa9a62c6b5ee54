//! Trailing context, keywords and plain tokens, on random rule sets, against the reference lexer.

use fsa_compiler::{Arm, Input, Mode, Request, Ties};
use fsa_differential::check::{self, request, runner};
use fsa_differential::oracle::Oracle;
use fsa_differential::question::{Detail, FAST, Question, SETTINGS};
use fsa_differential::random::{Random, seeds};

#[test]
fn trailing_context() {
    let mut compared = 0;
    for seed in seeds(50) {
        let mut random = Random(seed);
        let question = random.guarded_question();
        let haystacks = Vec::from_iter((0..10).map(|_| random.haystack(question.input)));
        compared += check::functions(&question, &Detail::ALL, &haystacks);
    }
    assert!(compared > 740, "{compared}");
}

#[test]
fn a_settled_match_is_not_passed_over_at_a_cut() {
    let patterns = vec![r"(?:[^ \n]\b|c*)(?![^a]\b)".to_owned()];
    let question =
        Question { patterns, input: Input::Bytes, mode: Mode::Search, ties: Ties::First };
    assert!(check::functions(&question, &[Detail::AtCursor], &[b"caaaab-".to_vec()]) > 0);
}

const BLANKS: &[&str] = &[r"[ \n]+", r"\s+", "[ _]+", "[ k]+", " +;?", r" +\b"];
const NAMES: &[&str] = &[
    "[a-zA-Z_][a-zA-Z0-9_]*",
    r"\w+",
    "[a-z]+",
    "(?i)[a-z_]+",
    "[a-zA-Z]{1,6}",
    r"\b[a-zA-Z]+",
    "[a-zA-Z_]+(?!;)",
];
const OTHERS: &[&str] =
    &["[0-9]+", ";", "s;", "(?s:.)", "ask+", "a[a-z]*?k", "[a-z]+(?=;)", "K_+", "ſ"];
const LETTERS: &[&str] = &["a", "s", "k", "a", "s", "k", "t", "_", "1"];

/// The rules, and the keywords among them.
fn language(random: &mut Random) -> (Question, Vec<String>) {
    let word = |random: &mut Random| {
        let length = random.pick(&[1, 2, 3, 4, 5, 6, 8, 15, 16, 19]);
        let letters = if random.below(4) == 0 { LETTERS } else { &LETTERS[..7] };
        String::from_iter((0..length).map(|_| random.pick(letters)))
    };
    let forms = ["{}", "(?i){}", "(?i-u){}", r"\b{}\b", r"(?i){}\b", "{}|tt"];
    let (usual, words) = (random.pick(&forms), Vec::from_iter((0..24).map(|_| word(random))));
    let keyword = |word: &String| {
        if random.below(8) == 0 { random.pick(&forms) } else { usual }.replace("{}", word)
    };
    let mut patterns = Vec::from_iter(words.iter().map(keyword));
    patterns.insert(patterns.len() - random.below(3), random.pick(NAMES).to_owned());
    for _ in 0..random.below(4) {
        patterns.insert(random.below(patterns.len() + 1), random.pick(OTHERS).to_owned());
    }
    patterns.insert(random.pick(&[0, patterns.len()]), random.pick(BLANKS).to_owned());
    let input = random.pick(&[Input::Text, Input::Bytes]);
    (Question { patterns, input, mode: Mode::Lex, ties: Ties::First }, words)
}

fn program(words: &[String], random: &mut Random) -> Vec<u8> {
    let piece = |_| {
        let word = &words[random.below(words.len())];
        let spelt = match random.below(9) {
            0 => word.to_uppercase(),
            1 => word.replacen('s', "ſ", 1),
            2 => word.replacen('k', "\u{212A}", 1),
            3 => word[1..].to_owned(),
            4 => word.replace('_', "\x7F").replace('1', "\x11"),
            _ => word.clone(),
        };
        spelt + random.pick(&[" ", " ", " ", "\n  ", ";", "", "é", "7"])
    };
    String::from_iter((0..7).map(piece)).into_bytes()
}

#[test]
fn keywords_and_plain_tokens() {
    let mut plans = Vec::new();
    for seed in seeds(20) {
        let mut random = Random(seed);
        let (question, words) = language(&mut random);
        let oracle = Oracle::new(&question).unwrap();
        let cases = [(); 4].map(|()| {
            let program = program(&words, &mut random);
            let tokens = oracle.matches(&program);
            (program, tokens)
        });
        for (detail, setting) in [Detail::Spans, Detail::AtCursor]
            .into_iter()
            .flat_map(|detail| SETTINGS.map(|setting| (detail, setting)))
        {
            let request = request(&question, detail).unwrap();
            let Some(runner) = runner(request, setting) else { continue };
            for (program, tokens) in &cases {
                let place = format!(
                    "{question:?} on {} with {setting:?}:\n{}",
                    program.escape_ascii(),
                    runner.plan
                );
                let found = std::panic::catch_unwind(|| runner.matches(program)).expect(&place);
                assert_eq!(found.as_ref(), Ok(tokens), "{place}");
                assert!(
                    runner
                        .plan
                        .findings
                        .losers
                        .iter()
                        .all(|loser| tokens.iter().all(|token| token.arm != Some(loser.0))),
                    "{place}"
                );
            }
            plans.push(runner.plan.to_string());
        }
    }
    for (part, least) in [("keywords", 60), ("plain tokens", 12)] {
        let count = plans.iter().filter(|plan| plan.contains(part)).count();
        assert!(count >= least, "{count} plans have {part}");
    }
}

/// The first choice of each is the usual one, and the others come close to it.
const KINDS: &[&[&str]] = &[
    &[r"[ \t\r\n]+", r"\s+", r"[ \n]", " +;?", r"[ \r]|\r\n", " +(?=a)", r"[ \t]+|\n\n"],
    &[r"\n", r"\r\n", " a", "#[^\n]*", "\u{A0}+;"],
    &["[a-z_][a-z0-9_]*", r"\w+", "[a-z]+(?:-[a-z]+)*", r#"[^\s;]+"#, r"\b[a-z]+", "[a-z0-9\"]+"],
    &["[0-9]+", "0|[1-9][0-9]*", r"[0-9]+(?:\.[0-9]+)?(?:e[0-9])?", "[0-9]", "[0-7]+a?"],
    &[
        r#""(?:[^"\\\n]|\\.)*""#,
        r#""(?:[^"]|"")*""#,
        r#""[ -!#-~]*""#,
        r#""[^"]+"a?"#,
        r#""[^"]*"?"#,
    ],
    &["'[^']*'", r#"'"'|'a'"#, r#""""(?s:.*?)""""#, r#"/\*.*?\*/"#],
    &[r"[-;.<=]|<=|\.\.", ";", "(?s:.)", "<+=?", "if|a1", r";\b"],
];
const SCRAPS: &str = "a|if|a1|b_2|x-y|0|17|08|1.5|2e3|\"|\"a b\"|\"\"|\"é\"|\"\\\"\"|'|'\"'|#|/*|*/|;|<|<=|.|é|\u{A0}| | | |   |\t|\n|\r\n|\0";

#[test]
fn segments_with_strings_and_skipped_blanks() {
    let (scraps, mut masked) = (Vec::from_iter(SCRAPS.split('|')), 0);
    for seed in seeds(120) {
        let mut random = Random(seed);
        let choose = |kind: &&[&str]| {
            if random.below(2) == 0 { kind[0] } else { random.pick(kind) }.to_owned()
        };
        let patterns = Vec::from_iter(KINDS.iter().map(choose));
        let input = random.pick(&[Input::Text, Input::Bytes]);
        let question = Question { patterns, input, mode: Mode::Lex, ties: Ties::First };
        let skipped =
            Vec::from_iter([0, 1, 6].into_iter().take(random.pick(&[0, 1, 1, 2, 3])).map(Arm));
        let oracle = Oracle::new(&question).unwrap();
        let cases = [1, 5, 25, 70].map(|length| {
            let scrap = |_| random.pick(&scraps).repeat(if random.below(40) == 0 { 64 } else { 1 });
            let program = String::from_iter((0..length).map(scrap)).into_bytes();
            let mut tokens = oracle.matches(&program);
            tokens.retain(|token| token.arm.is_none_or(|arm| !skipped.contains(&Arm(arm))));
            (program, tokens)
        });
        for detail in [Detail::Spans, Detail::AtCursor] {
            let request =
                Request { skipped: skipped.clone(), ..request(&question, detail).unwrap() };
            let runner = runner(request, FAST).unwrap();
            masked += usize::from(runner.plan.to_string().contains("plain tokens"));
            for (program, tokens) in &cases {
                let place =
                    format!("{question:?} without {skipped:?} on {}", program.escape_ascii());
                let found = std::panic::catch_unwind(|| runner.matches(program)).expect(&place);
                assert_eq!(found.as_ref(), Ok(tokens), "{place}");
            }
        }
    }
    assert!(masked > 200, "{masked}");
}

/// Random rule sets seldom have these.
#[test]
fn keywords_that_a_lookup_could_mistake() {
    let check = |form: &str, others: &[&str], program: &str| {
        let words = "task work list skip mask desk risk tusk husk disk kiss asks seek silk";
        let keywords = words.split(' ').map(|word| form.replace("{}", word));
        let patterns = keywords.chain(others.iter().map(|&other| other.to_owned())).collect();
        let question =
            Question { patterns, input: Input::Text, mode: Mode::Lex, ties: Ties::First };
        let details = [Detail::Spans, Detail::AtCursor];
        let plans = check::functions_with(&question, &details, &SETTINGS, &[program.into()]);
        assert!(plans.iter().any(|plan| plan.contains("keywords")), "{question:?}");
    };
    // The hash sees one length and one head.
    let twins = ["aaaaaaaaaaaaaaaab", "aaaaaaaaaaaaaaaac", "[a-z]+"];
    check("{}", &twins, "aaaaaaaaaaaaaaaac aaaaaaaaaaaaaaaab");
    // At a cut the name is over, but an assertion or a wide letter can still decide for the keyword.
    check(r"{}\b", &["[a-z]{4}"], "task taskwork");
    check("(?i){}", &["[a-zA-Z]+"], "taſk wor\u{212A} kiſſ");
    // At a cut, another arm has no match yet, and a keyword has one.
    check("(?i){}", &["(?i)k", "[a-zA-Z]+", "(?i)kaka"], "\u{212A}aka");
    // No name matches what comes before the wide letter.
    check("(?i){}", &["(?i)abs", "[a-zA-Z]{3,}|[b-zB-Z][a-zA-Z]?|[aA][sS]?"], "abſ taſk");
}
