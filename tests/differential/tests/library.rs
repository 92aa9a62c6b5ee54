//! The pipeline and the runtime against the oracle. `FSA_ROUNDS` multiplies the random cases.

use fsa_compiler::Input;
use fsa_compiler::{Mode, Ties};
use fsa_differential::check;
use fsa_differential::oracle::Oracle;
use fsa_differential::question::{Detail, FAST, Question, SETTINGS};
use fsa_differential::random::{Random, all_strings, seeds};

/// Every pattern with this many atoms and operators.
fn all_patterns(size: usize) -> Vec<String> {
    if size == 1 {
        return ["a", "b", ".", "", r"\b", "$"].map(String::from).to_vec();
    }
    let unary = all_patterns(size - 1)
        .into_iter()
        .flat_map(|body| ["*", "+", "?", "*?", "{2}"].map(|repeat| format!("({body}){repeat}")));
    let pairs = (1..size - 1).flat_map(|left| {
        all_patterns(left).into_iter().flat_map(move |one| {
            all_patterns(size - 1 - left).into_iter().map(move |other| (one.clone(), other))
        })
    });
    unary
        .chain(
            pairs.flat_map(|(one, other)| [format!("{one}{other}"), format!("(?:{one}|{other})")]),
        )
        .collect()
}

fn every_small_pattern(mode: Mode, details: &[Detail]) {
    let haystacks =
        Vec::from_iter(all_strings(&["a", "b", " "], 3).into_iter().map(String::into_bytes));
    for pattern in (1..=4).flat_map(all_patterns) {
        let question =
            Question { patterns: vec![pattern], input: Input::Bytes, mode, ties: Ties::First };
        assert_eq!(
            check::functions(&question, details, &haystacks),
            details.len() * SETTINGS.len()
        );
    }
}

#[test]
fn every_small_pattern_on_every_short_string_as_a_whole() {
    every_small_pattern(Mode::Whole, &[Detail::Groups, Detail::Exists]);
}

#[test]
fn every_small_pattern_on_every_short_string_as_a_search() {
    every_small_pattern(Mode::Search, &[Detail::Groups, Detail::Exists]);
}

fn over_random_questions(
    usual: u64,
    least_plans: usize,
    check: impl Fn(&Question, &[Vec<u8>], &mut Random) -> usize,
) {
    let mut compared = 0;
    for mut random in seeds(usual).map(Random) {
        let question = random.question();
        let haystacks = Vec::from_iter((0..12).map(|_| random.haystack(question.input)));
        compared += check(&question, &haystacks, &mut random);
    }
    assert!(compared >= least_plans, "only {compared} plans were compared");
}

#[test]
fn random_functions() {
    over_random_questions(100, 2120, |question, haystacks, _| {
        check::functions(question, &Detail::ALL, haystacks)
    });
}

#[test]
fn random_streams_in_any_chunks() {
    over_random_questions(160, 150, check::streams);
}

/// Prefilters work on bytes, so their hits can fall inside a character, or among stray bytes.
#[test]
fn random_searches_outside_ascii() {
    const LETTERS: &[&str] = &["я", "ж", "р", "€", "名", "𝐀", "a", "é"];
    const ATOMS: &[&str] =
        &["[яж]", "[а-я]{3}", "(?i:ж)", ".", "[^a]", "[а-я€]+", "(?:я|名)", "[aé名]{4,6}", "р?"];
    let mut compared = 0;
    for mut random in seeds(30).map(Random) {
        let input = random.pick(&[Input::Text, Input::Bytes]);
        let mut pattern = "(?u)".to_owned();
        for _ in 0..=random.below(4) {
            let kind = random.pick(&[LETTERS, ATOMS]);
            pattern += random.pick(kind);
        }
        let mut haystack = |_| {
            let mut bytes =
                Vec::from_iter((0..random.below(120)).flat_map(|_| random.pick(LETTERS).bytes()));
            bytes.retain(|_| input == Input::Text || random.below(12) > 0);
            bytes
        };
        let haystacks = Vec::from_iter((0..8).map(&mut haystack));
        let question =
            Question { patterns: vec![pattern], input, mode: Mode::Search, ties: Ties::First };
        compared += check::functions(&question, &[Detail::Spans], &haystacks);
    }
    assert!(compared >= 130, "only {compared} plans were compared");
}

#[test]
fn plans_that_give_way_to_a_budget() {
    let mut compared = 0;
    for mut random in seeds(20).map(Random) {
        let question = random.question();
        let Some(oracle) = Oracle::new(&question) else { continue };
        let haystacks = Vec::from_iter((0..6).map(|_| random.haystack(question.input)));
        for detail in [Detail::Exists, Detail::Spans] {
            let Some(mut request) = check::request(&question, detail) else { continue };
            request.max_bytes = Some(0);
            let Some(runner) = check::runner(request, FAST) else { continue };
            for haystack in &haystacks {
                let expected = detail.project(oracle.matches(haystack));
                assert_eq!(
                    runner.answer(detail, haystack),
                    expected,
                    "{question:?} on {haystack:?}"
                );
            }
            compared += 1;
        }
    }
    assert!(compared > 12, "{compared}");
}
