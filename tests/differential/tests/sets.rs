//! Sets of rules against a loop over the oracle, and searches for many patterns. `FSA_ROUNDS` multiplies the cases.

use fsa_compiler::{Failure, Form, Input, Mode, Need, Request, Ties, Way, Ways};
use fsa_differential::check::{self, off_and_alone, request, runner};
use fsa_differential::kernels::instruction_sets;
use fsa_differential::oracle::Oracle;
use fsa_differential::question::{
    BY_NFA, Detail, FAST, FAST_ON_BARE_METAL, Match, Question, SMALL, Setting, has_looks,
};
use fsa_differential::random::{Random, seeds};
use fsa_differential::run::Runner;
use fsa_runtime::__private::{kernels_run_by, with_instruction_set};

/// Few, so that rules share them.
const WORDS: &[&str] = &[
    "key",
    "token",
    "SK",
    "cannot open ",
    "cannot read ",
    "invalid ",
    "xoxb-",
    "Zq",
    "Chrome/",
    " is not a directory",
    "шифр",
    "_v1_",
    "ghp",
    "named pipe",
];
const JOINTS: &[&str] = &[
    "",
    "",
    "(.*?)",
    " ?",
    "([0-9]+)",
    r"\b",
    "[a-c]{2,5}",
    "(?:a|bc)",
    r"(\w{0,9})",
    "([0-9a-f]{3})?",
    ".{0,30}",
];
const FILLERS: &[&str] = &["", "", " ", "a", "bc", "7", "42f", "\n", "é", "K"];

fn question(patterns: Vec<String>, input: Input, mode: Mode) -> Question {
    Question { patterns, input, mode, ties: Ties::First }
}

/// A pattern, and the words of one way through it.
fn rule(random: &mut Random, input: Input, with_looks: bool) -> (String, Vec<&'static str>) {
    let (mut pattern, mut words) =
        (random.pick(&["", "", "", "", "(?i)", "^"]).to_owned(), Vec::new());
    match random.below(12) {
        0 => {
            let size = 1 + random.below(4);
            return (random.pattern(input, size), words);
        }
        1 if with_looks => pattern += random.pick(&["(?<!a)", "(?<= )", "(?=.*7)"]),
        2 => pattern += random.pick(JOINTS),
        _ => {}
    }
    for _ in 0..1 + random.below(3) {
        let [word, other] = [0; 2].map(|_| random.pick(WORDS));
        let either = if random.below(5) == 0 { format!("(?:{word}|{other})") } else { word.into() };
        pattern +=
            &if word.is_ascii() && other.is_ascii() { either } else { format!("(?u:{either})") };
        pattern += random.pick(JOINTS);
        words.push(word);
    }
    let endings = ["", "", "", "", "$", if with_looks { "(?!a)" } else { "" }];
    (pattern + random.pick(&endings), words)
}

/// Rules, and texts that match some of them or nearly do.
fn rules(
    random: &mut Random,
    count: usize,
    with_looks: bool,
) -> (Vec<String>, Input, Vec<Vec<u8>>) {
    let input = random.pick(&[Input::Text, Input::Bytes]);
    let (patterns, words): (Vec<_>, Vec<_>) =
        (0..count).map(|_| rule(random, input, with_looks)).unzip();
    let text = |_| {
        let mut text = random.pick(&FILLERS[..4]).to_owned();
        for _ in 0..random.pick(&[0, 1, 1, 1, 2, if with_looks { 1 } else { 12 }]) {
            for word in &words[random.below(count)] {
                match random.below(10) {
                    0 => text += &word.to_uppercase(),
                    1 => text.extend(word.chars().skip(1)),
                    _ => text += word,
                }
                text += random.pick(FILLERS);
            }
        }
        text.into_bytes()
    };
    (patterns, input, (0..12).map(text).collect())
}

fn set(question: &Question, detail: Detail, setting: Setting, ways: Ways) -> Option<Runner> {
    runner(Request { form: Form::Set, ways, ..request(question, detail)? }, setting)
}

fn alone(all: &Question) -> impl Iterator<Item = Question> {
    all.patterns.iter().map(|pattern| question(vec![pattern.clone()], all.input, all.mode))
}

#[test]
fn each_rule_has_its_own_first_match() {
    let (mut plans, mut matched) = (String::new(), 0);
    for mut random in seeds(48).map(Random) {
        let (count, with_looks) = (random.pick(&[3, 6, 12, 12, 30, 70]), random.below(3) == 0);
        let (patterns, input, haystacks) = rules(&mut random, count, with_looks);
        let all = question(
            patterns,
            input,
            random.pick(&[Mode::Search, Mode::Search, Mode::Prefix, Mode::Whole]),
        );
        let oracles = Vec::from_iter(alone(&all).map(|own| Oracle::new(&own).unwrap()));
        let expected = Vec::from_iter(haystacks.iter().map(|haystack| {
            let first = |(arm, oracle): (usize, &Oracle)| {
                Some(Match { arm: Some(arm), ..oracle.matches(haystack).into_iter().next()? })
            };
            Vec::from_iter(oracles.iter().enumerate().filter_map(first))
        }));
        matched += expected.iter().map(Vec::len).sum::<usize>();
        let way = random.pick(&[Way::RuleFilters, Way::Teddy, Way::ShiftOr, Way::Attempts]);
        let others = [
            (SMALL, Ways::ALL),
            (BY_NFA, Ways::ALL),
            (FAST_ON_BARE_METAL, Ways::ALL),
            (FAST, random.pick(&off_and_alone(way))),
        ];
        let knows_groups = oracles.iter().all(Oracle::knows_groups);
        for (setting, ways) in [(FAST, Ways::ALL), random.pick(&others)] {
            for detail in [Detail::Arms, if knows_groups { Detail::Groups } else { Detail::Spans }]
            {
                let set = set(&all, detail, setting, ways).unwrap();
                plans += &set.plan.to_string();
                for (haystack, expected) in haystacks.iter().zip(&expected) {
                    assert_eq!(
                        detail.project(set.rules(haystack).unwrap_or_default()),
                        detail.project(expected.clone()),
                        "{all:?} on \"{}\":\n{}",
                        haystack.escape_ascii(),
                        set.plan
                    );
                    let is_loser = |own: &Match| {
                        set.plan.findings.losers.iter().any(|arm| Some(arm.0) == own.arm)
                    };
                    assert!(!expected.iter().any(is_loser), "{all:?}");
                }
            }
        }
    }
    assert!(matched > 500, "only {matched} rules matched");
    for note in ["arms: many strings", "arms: a few strings", "they are anchored", "as bytecode"] {
        assert!(plans.contains(note), "no plan has {note}");
    }
}

#[test]
fn a_long_text_has_its_rules_tried_around_their_hits() {
    let (mut matched, mut unmatched) = (0, 0);
    let ran = kernels_run_by(|| {
        for mut random in seeds(8).map(Random) {
            let (patterns, input, pieces) = rules(&mut random, 30, false);
            let all = question(patterns, input, Mode::Search);
            let set =
                set(&all, random.pick(&[Detail::Arms, Detail::Spans]), FAST, Ways::ALL).unwrap();
            let build = |pattern: &String| {
                regex::bytes::RegexBuilder::new(pattern)
                    .unicode(input == Input::Text)
                    .build()
                    .unwrap()
            };
            let oracles = Vec::from_iter(all.patterns.iter().map(build));
            for pair in pieces.windows(2) {
                let gap = random.pick(&["é", "a", "7", " ", "-"]).repeat(4100);
                let parts = [&pair[0][..], gap.as_bytes(), &pair[1], gap.as_bytes()];
                let haystack = parts[..3 + random.below(2)].concat();
                let expected =
                    Vec::from_iter((0..30).filter(|&arm| oracles[arm].is_match(&haystack)));
                let found =
                    set.rules(&haystack).unwrap_or_default().into_iter().flat_map(|own| own.arm);
                assert_eq!(
                    Vec::from_iter(found),
                    expected,
                    "{all:?} on {pair:?} and {}",
                    &gap[..2]
                );
                (matched, unmatched) = (matched + expected.len(), unmatched + 30 - expected.len());
            }
        }
    });
    assert!(matched > 100 && unmatched > 100 && ran.iter().any(|run| run.0 == "try around a hit"));
}

#[test]
fn rules_with_no_literal_share_dfas() {
    let mut shared = 0;
    for mut random in seeds(60).map(Random) {
        let input = random.pick(&[Input::Text, Input::Bytes]);
        let mode = random.pick(&[Mode::Search, Mode::Search, Mode::Prefix, Mode::Whole]);
        let pattern = |size: usize| random.pattern(input, 1 + size % 5);
        let all = question((0..14).map(pattern).collect(), input, mode);
        let set = set(&all, Detail::Arms, FAST, Ways::ALL).unwrap();
        shared += set.plan.set().unwrap().dfas.len();
        let oracles = Vec::from_iter(alone(&all).map(|own| Oracle::new(&own).unwrap()));
        for haystack in (0..20).map(|_| random.haystack(input)) {
            let expected =
                (0..oracles.len()).filter(|&arm| !oracles[arm].matches(&haystack).is_empty());
            let found =
                set.rules(&haystack).unwrap_or_default().into_iter().flat_map(|own| own.arm);
            assert!(
                found.eq(expected),
                "{all:?} on \"{}\":\n{}",
                haystack.escape_ascii(),
                set.plan
            );
        }
    }
    assert!(shared > 40, "only {shared} DFAs were shared");
}

#[test]
fn a_miss_is_where_the_last_rule_fails() {
    let mut misses = 0;
    for mut random in seeds(12).map(Random) {
        let count = random.pick(&[3, 12, 40]);
        let (mut patterns, input, haystacks) = rules(&mut random, count, false);
        patterns.retain(|pattern| pattern.len() > 16 && !has_looks(pattern));
        patterns.push("key=".into());
        let all =
            question(patterns, input, random.pick(&[Mode::Search, Mode::Prefix, Mode::Whole]));
        let located = |own: &Question, form, need| {
            let asked = request(own, Detail::FirstSpan).unwrap();
            runner(Request { form, need, failure: Failure::Located, ..asked }, FAST).unwrap()
        };
        let set = located(&all, Form::Set, random.pick(&[Need::End, Need::Span]));
        let each = Vec::from_iter(alone(&all).map(|own| located(&own, Form::Function, Need::Span)));
        for haystack in &haystacks {
            let Err(miss) = set.rules(haystack) else { continue };
            let mismatch = match input {
                Input::Text => fsa_runtime::__private::text_mismatch,
                Input::Bytes => fsa_runtime::__private::bytes_mismatch,
            };
            let offsets = each.iter().map(|own| own.matches(haystack).unwrap_err().offset());
            assert_eq!(
                Some(mismatch(haystack, miss).offset()),
                offsets.max(),
                "{all:?} on {haystack:?}"
            );
            misses += 1;
        }
    }
    assert!(misses > 40, "only {misses} inputs missed");
}

/// `first`, and enough rules for one scan.
fn among_others(first: &[&str], mode: Mode) -> Question {
    let others = WORDS.iter().filter(|word| word.is_ascii()).map(|word| format!("{word}[0-9]"));
    question(first.iter().map(|&own| own.to_owned()).chain(others).collect(), Input::Bytes, mode)
}

#[test]
fn a_look_sees_past_the_text_around_a_hit() {
    let all = among_others(&["(?<=#.*)FINISH_", "(?<!#.*)FINISH_"], Mode::Search);
    let (set, gap) = (set(&all, Detail::Arms, FAST, Ways::ALL).unwrap(), " ".repeat(5_000));
    let found = set.rules(format!("#{gap}FINISH_{gap}").as_bytes()).unwrap();
    assert_eq!(Vec::from_iter(found.iter().flat_map(|own| own.arm)), [0]);
}

#[test]
fn a_rule_with_a_look_misses_where_it_would_alone() {
    let all = among_others(&["(?!a)[a-z]{9}"], Mode::Prefix);
    let asked = Request { form: Form::Set, ..request(&all, Detail::FirstSpan).unwrap() };
    let set = runner(Request { failure: Failure::Located, ..asked }, FAST).unwrap();
    let offset = |text: &[u8]| set.rules(text).unwrap_err().0;
    assert_eq!(offset(b"bbbbbb-"), 6);
    assert!(offset(b"abbbbb-") <= 1);
}

#[test]
fn a_rule_that_matches_nothing_is_named() {
    for mode in [Mode::Search, Mode::Prefix] {
        let all = among_others(&["a", "b^c", "token$token"], mode);
        let set = set(&all, Detail::Spans, FAST, Ways::ALL).unwrap();
        let mut losers = Vec::from_iter(set.plan.findings.losers.iter().map(|arm| arm.0));
        losers.sort();
        assert_eq!(losers, [1, 2], "{}", set.plan);
    }
}

#[test]
fn a_literal_is_found_at_every_offset_and_edge() {
    let literals = ["SK7", "xoxb", "token", "Chrome/", "named pip", "is not a directory at all"];
    let (mut kernels, mut strides) = (Vec::new(), Vec::new());
    // The scan reads every gram for short literals, and every other for long ones.
    for (others, length) in [(0, 0), (400, 3), (80, 12)] {
        let random = &mut Random(1);
        let mut other = |_| {
            String::from_iter((0..length).map(|_| random.pick(b"bdfghjlquvwy".as_slice()) as char))
        };
        let own = if length > 3 { &literals[3..] } else { &literals[..] };
        let patterns = own.iter().map(|&own| own.to_owned()).chain((0..others).map(&mut other));
        let all = question(patterns.collect(), Input::Bytes, Mode::Search);
        let set = set(&all, Detail::Arms, FAST, Ways::ALL).unwrap();
        let plan = set.plan.set().unwrap();
        assert!(plan.members.iter().all(Option::is_none), "{}", set.plan);
        let scan = plan
            .literals
            .as_ref()
            .unwrap()
            .tables
            .view::<fsa_runtime::__private::LiteralScan>()
            .literals;
        if let fsa_runtime::__private::Finder::Many(many) = scan.finder {
            strides.push(many.scan.skips_grams);
        }
        for vectors in instruction_sets() {
            let found = |text: &[u8]| {
                Vec::from_iter(set.rules(text).unwrap_or_default().iter().flat_map(|own| own.arm))
            };
            kernels.extend(kernels_run_by(|| {
                with_instruction_set(vectors, || {
                    for (before, (arm, literal)) in (0..140).zip(own.iter().enumerate().cycle()) {
                        for after in [0, 1, 2, 7, 8, 17, 70] {
                            let text = ".".repeat(before) + literal + &".".repeat(after);
                            assert_eq!(found(text.as_bytes()), [arm], "{text} by {vectors:?}");
                        }
                        let text = ".".repeat(before) + literal;
                        assert_eq!(
                            found(&text.as_bytes()[..text.len() - 1]),
                            [0; 0],
                            "{text} cut short"
                        );
                        assert_eq!(
                            found(&text.as_bytes()[before + 1..]),
                            [0; 0],
                            "the rest of {text}"
                        );
                    }
                })
            }));
        }
    }
    assert!(strides.contains(&true) && strides.contains(&false), "{strides:?}");
    for name in ["Teddy", "Shift-Or"] {
        assert!(
            instruction_sets().iter().all(|&set| kernels.contains(&(name, set))),
            "{kernels:?}"
        );
    }
}

#[test]
fn a_search_for_many_patterns() {
    let mut plans = String::new();
    for mut random in seeds(10).map(Random) {
        let (count, with_looks) = (random.pick(&[14, 30]), random.below(4) == 0);
        let (mut patterns, input, haystacks) = rules(&mut random, count, with_looks);
        // No DFA fits.
        patterns.push("(?:[a-z ]{0,20}?key.{0,20}[0-9a-f]{9})".into());
        if random.below(2) == 0 {
            patterns = vec![format!("(?:{})", patterns.join(")|(?:"))];
        }
        let details =
            [Detail::Groups, random.pick(&[Detail::Arms, Detail::FirstSpan, Detail::Exists])];
        let all = question(patterns, input, Mode::Search);
        plans.extend(check::functions_by(&all, &details, &[Ways::ALL], &haystacks));
    }
    assert!(plans.matches("as a set of rules").count() > 5, "{plans}");
}

#[test]
fn a_search_for_many_patterns_with_groups_among_looks() {
    let all = among_others(&[r"(\w+(?=.*;))(.) ", r"(?<=#.*)(\w+)="], Mode::Search);
    let haystacks = ["ab cd; key3", "# a=b token1", "key", "x= ghp7 y ;"].map(Vec::from);
    let details = [Detail::Groups, Detail::Spans, Detail::AtCursor];
    let plans = check::functions_by(&all, &details, &[Ways::ALL], &haystacks);
    let as_sets = Vec::from_iter(plans.iter().map(|plan| plan.contains("as a set of rules")));
    assert_eq!(as_sets, [false, true, false], "{plans:?}");
}

#[cfg(unix)]
mod linear {
    use super::*;
    use fsa_differential::pages::{page_size, passes_over};

    /// A look from each hit takes over 3,000. A budget allows about 1,000 by vector, in the time of one by the NFA engine.
    const MOST_PASSES: usize = 1_500;

    fn assert_linear(unit: &str, work: impl FnOnce(&[u8])) {
        let passes =
            passes_over(unit.repeat(7 * page_size() / unit.len()).as_bytes(), MOST_PASSES, work);
        assert!(0.0 < passes && passes <= MOST_PASSES as f64, "{passes} passes");
    }

    fn many(first: &[&str]) -> Question {
        let others = (0..9).map(|digit| format!("[a-z ]{{0,20}}?key{digit}.{{0,20}}[0-9a-f]{{9}}"));
        let patterns = first.iter().map(|&own| own.to_owned()).chain(others);
        question(patterns.collect(), Input::Bytes, Mode::Search)
    }

    #[test]
    fn a_text_full_of_the_literals() {
        let all = many(&["token.*secret!", r"\w*token\w*;", "(?<=token.*)secret(?=.*!)"]);
        for setting in [FAST, SMALL, BY_NFA] {
            let set = set(&all, Detail::Spans, setting, Ways::ALL).unwrap();
            assert_linear("tokensecretkey1", |input| assert!(set.rules(input).is_err()));
        }
    }

    #[test]
    fn branches_do_not_read_far_past_an_early_match() {
        let text = |head: &str, bytes: usize| [head, &" and so on".repeat(bytes / 10)].concat();
        // The head alone has another first match than all of the text has.
        let all = many(&["token(?:.*so on)?", "to(?!.*on$)", r"\w+\z"]);
        for detail in [Detail::Exists, Detail::FirstSpan, Detail::Spans] {
            let search = runner(request(&all, detail).unwrap(), FAST).unwrap();
            let bytes = 24 * search.plan.branches().unwrap().parts;
            let haystacks =
                ["key3 0123456789", "token", "to", ""].map(|own| text(own, bytes).into());
            let ran = kernels_run_by(|| {
                _ = check::functions_by(&all, &[detail], &[Ways::ALL], &haystacks)
            });
            assert!(ran.iter().any(|run| run.0 == "a match in the head"), "{ran:?}");
        }
        for detail in [Detail::Exists, Detail::FirstSpan] {
            let search =
                runner(request(&many(&[r"\w+ .{0,30}token"]), detail).unwrap(), FAST).unwrap();
            assert!(search.plan.branches().is_some(), "{}", search.plan);
            let early = text("key3 0123456789", 50 * page_size());
            let passes =
                passes_over(early.as_bytes(), 1, |input| assert!(search.matches(input).is_ok()));
            assert!(passes < 0.1, "{passes} passes");
        }
    }

    #[test]
    fn branches_whose_matches_are_passed_or_overrun() {
        for first in [&["token", "oken.*$"][..], &["token(?:.*!)?"]] {
            let search = runner(request(&many(first), Detail::Spans).unwrap(), FAST).unwrap();
            assert!(search.plan.branches().is_some(), "{}", search.plan);
            let ran = kernels_run_by(|| {
                let unit = "token".repeat(4);
                assert_linear(&unit, |input| {
                    assert_eq!(search.matches(input).unwrap().len(), input.len() / 5)
                });
            });
            assert!(ran.iter().any(|run| run.0 == "one engine for all branches"), "{ran:?}");
        }
    }
}

#[test]
fn a_search_whose_matches_cover_the_text_keeps_one_engine() {
    let kinds = [
        r"'(?i:[sdmt]|ll|ve|re)",
        r"[^\r\n\p{L}\p{N}]?\p{L}+",
        r"\p{N}{1,3}",
        r" ?[^\s\p{L}\p{N}]+[\r\n]*",
        r"\s+$",
        r"\s*[\r\n]",
        r"\s+(?!\S)",
        r"\s",
    ];
    let pieces = question(vec![kinds.join("|")], Input::Text, Mode::Search);
    for detail in [Detail::FirstSpan, Detail::Spans] {
        let search = runner(request(&pieces, detail).unwrap(), FAST).unwrap();
        assert!(search.plan.branches().is_none(), "{}", search.plan);
    }
}
