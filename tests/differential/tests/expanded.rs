//! Random patterns through the real macro, against the oracle.

#![allow(deprecated, reason = "random arms often shadow each other")]

use fsa::Step;
use fsa_automata::__private::Mode;
use fsa_differential::check::request;
use fsa_differential::oracle::Oracle;
use fsa_differential::question::{Detail, Match};
use fsa_differential::random::Random;
use fsa_differential::run::Runner;

type Function = fn(&[u8]) -> Vec<Match>;
type Stream = fn(&[u8]) -> (Vec<Step<usize>>, Option<usize>);

static FUNCTIONS: &[(u64, Detail, Function)] = include!(concat!(env!("OUT_DIR"), "/random.rs"));
static STREAMS: &[(u64, Stream)] = include!(concat!(env!("OUT_DIR"), "/streams.rs"));

#[test]
fn functions() {
    assert!(FUNCTIONS.len() > 500);
    for &(seed, detail, function) in FUNCTIONS {
        let mut random = Random(seed);
        let question = random.question();
        let oracle = Oracle::new(&question).unwrap();
        // Where `regex` has no answer for the groups, the library's run of the same plan stands in.
        let library = (detail == Detail::Groups && !oracle.knows_groups())
            .then(|| Runner::new(request(&question, detail).unwrap()).unwrap());
        for haystack in (0..60).map(|_| random.haystack(question.input)) {
            let expected = library.as_ref().map_or_else(
                || oracle.matches(&haystack),
                |library| library.matches(&haystack).unwrap_or_default(),
            );
            assert_eq!(
                detail.project(function(&haystack)),
                detail.project(expected),
                "{question:?} for {detail:?} on {}",
                haystack.escape_ascii()
            );
        }
    }
}

#[test]
fn streams() {
    assert!(STREAMS.len() > 30);
    for &(seed, stream) in STREAMS {
        let mut random = Random(seed);
        let question = random.question();
        let oracle = Oracle::new(&question).unwrap();
        for haystack in (0..20).map(|_| random.haystack(question.input)) {
            let (steps, last) = stream(&haystack);
            let steps = Vec::from_iter(
                steps.into_iter().map(|step| if step == Step::Dead { Step::Pending } else { step }),
            );
            let expected = if question.mode == Mode::Search {
                oracle.search_steps(&haystack)
            } else {
                oracle.whole_steps(&haystack)
            };
            assert_eq!((steps, last), expected, "{question:?} on {}", haystack.escape_ascii());
        }
    }
}
