//! Each optional way off, and alone, gives the oracle's answers: on random questions, on the kernels' shapes,
//! and on real patterns.

use fsa_compiler::Input;
use fsa_compiler::{Mode, Ties, Way, Ways};
use fsa_differential::check::{functions, functions_by, off_and_alone};
use fsa_differential::corpus;
use fsa_differential::question::{Detail, Question};
use fsa_differential::random::{Random, seeds};
use fsa_differential::shapes::SHAPES;

/// Goes round them all as `turn` grows.
fn some_ways(turn: usize) -> [Ways; 2] {
    off_and_alone(Way::ALL[turn % Way::ALL.len()])
}

#[test]
fn on_random_questions() {
    let mut compared = 0;
    for (turn, mut random) in seeds(20 * Way::ALL.len() as u64).map(Random).enumerate() {
        let question = random.expanded_question();
        let haystacks = Vec::from_iter((0..8).map(|_| random.haystack(question.input)));
        let details =
            [Detail::Groups, random.pick(&[Detail::Arms, Detail::FirstSpan, Detail::AtCursor])];
        compared += functions_by(&question, &details, &some_ways(turn), &haystacks).len();
    }
    assert!(compared > 40 * Way::ALL.len(), "only {compared} plans were compared");
}

/// Each shape takes a quarter of the ways, in turn.
#[test]
fn on_the_shapes() {
    for (seed, shape) in (0..).zip(SHAPES.iter().filter(|shape| shape.longest > 1000)) {
        let turns = (seed as usize % 4..Way::ALL.len()).step_by(4);
        let ways = Vec::from_iter(turns.flat_map(some_ways));
        let haystacks = [0, 7, 40, 700].map(|length| shape.input(length, &mut Random(seed)));
        assert_eq!(
            functions_by(&shape.question(), &shape.details()[1..2], &ways, &haystacks).len(),
            ways.len()
        );
    }
}

/// `FSA_ROUNDS` takes more of the corpus.
#[test]
#[cfg_attr(not(has_data), ignore = "needs FSA_DATA")]
fn on_real_patterns() {
    let entries =
        corpus::read(std::env::var_os("FSA_DATA").expect("it was set for the build").as_ref())
            .unwrap();
    let (mut compared, mut matched) = (0, 0);
    for (entry, seed) in entries.iter().rev().zip(seeds(50)) {
        let (mut random, mut haystacks) = (Random(seed), vec![entry.samples.join("\n").repeat(3)]);
        for sample in entry.samples.iter().take(6) {
            let mut spoilt = Vec::from_iter(sample.chars().chain(['\n']));
            let at = random.below(spoilt.len());
            spoilt[at] = random.pick(&['a', '0', ' ', 'é', '.', '名']);
            haystacks.extend([
                sample.clone(),
                format!("{} {sample} é", String::from_iter(&spoilt)),
                spoilt.into_iter().collect(),
            ]);
        }
        let haystacks = Vec::from_iter(haystacks.into_iter().map(String::into_bytes));
        let question = Question {
            patterns: vec![entry.pattern.clone()],
            input: Input::Text,
            mode: Mode::Search,
            ties: Ties::First,
        };
        compared += functions(&question, &[Detail::Groups, Detail::Exists], &haystacks);
        compared +=
            functions_by(&question, &[Detail::Spans], &some_ways(seed as usize), &haystacks).len();
        matched += usize::from(
            regex::bytes::Regex::new(&entry.pattern)
                .is_ok_and(|regex| haystacks.iter().any(|text| regex.is_match(text))),
        );
    }
    assert!(
        compared > 250 && matched > 20,
        "{compared} plans were compared, and {matched} patterns matched"
    );
}
