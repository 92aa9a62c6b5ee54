//! Random patterns through the real macro, against the oracle.

#![allow(deprecated, reason = "random arms often shadow each other")]
#![allow(clippy::useless_conversion, reason = "one template writes every matcher")]

use fsa::Step;
use fsa_compiler::Input;
use fsa_compiler::Mode;
use fsa_differential::check::{in_chunks, request};
use fsa_differential::cuts::at_every_cut;
use fsa_differential::oracle::Oracle;
use fsa_differential::question::has_looks;
use fsa_differential::question::{Detail, Match};
use fsa_differential::random::Random;
use fsa_differential::run::{Runner, Steps, feed_all};

type Function = fn(&[u8]) -> Vec<Match>;
type Stream = fn(&[u8], usize) -> Steps;

/// What `replace`, `split` and `each` give.
type Rewritten<'a> = (Vec<u8>, Vec<&'a [u8]>, Vec<usize>);
type Rewriter = fn(&[u8]) -> Rewritten<'_>;

static REWRITERS: &[(u64, Rewriter)] = include!(concat!(env!("OUT_DIR"), "/rewriters.rs"));
static FUNCTIONS: &[(u64, Detail, Function)] = include!(concat!(env!("OUT_DIR"), "/random.rs"));
static STREAMS: &[(u64, Stream)] = include!(concat!(env!("OUT_DIR"), "/streams.rs"));

#[test]
fn functions() {
    assert!(FUNCTIONS.len() > 300);
    for &(seed, detail, function) in FUNCTIONS {
        let mut random = Random(seed);
        let question = random.expanded_question();
        let oracle = Oracle::new(&question);
        // Where the oracle has no answer, the library's run of the same plan stands in.
        let knows = |oracle: &Oracle| detail != Detail::Groups || oracle.knows_groups();
        let library = (!oracle.as_ref().is_some_and(knows)).then(|| {
            Runner::new(request(&question, detail).unwrap())
                .unwrap_or_else(|| panic!("{question:?} has no plan"))
        });
        // The oracle for looks is slow.
        let longest =
            if question.patterns.iter().any(|own| has_looks(own)) { 24 } else { usize::MAX };
        for haystack in
            (0..60).map(|_| random.haystack(question.input)).filter(|own| own.len() <= longest)
        {
            let expected = library.as_ref().map_or_else(
                || oracle.as_ref().unwrap().matches(&haystack),
                |library| library.matches(&haystack).unwrap_or_default(),
            );
            // The library's tests compare the errors of functions.
            let mut found = function(&haystack);
            found.retain(|found| found.arm.is_some() || question.mode == Mode::Lex);
            assert_eq!(
                detail.project(found),
                detail.project(expected),
                "{question:?} for {detail:?} on {}",
                haystack.escape_ascii()
            );
        }
    }
}

#[test]
fn streams() {
    assert!(STREAMS.len() > 12);
    for &(seed, stream) in STREAMS {
        let mut random = Random(seed);
        let question = random.question();
        let oracle = Oracle::new(&question).unwrap();
        for haystack in (0..20).map(|_| random.haystack(question.input)) {
            let pushed = stream(&haystack, 1);
            for size in [2, 5, 1000] {
                let expected = in_chunks(&pushed, size, question.mode);
                assert_eq!(
                    stream(&haystack, size),
                    expected,
                    "{question:?} on {} by {size}",
                    haystack.escape_ascii()
                );
            }
            let (steps, last) = pushed;
            let steps = Vec::from_iter(
                steps
                    .into_iter()
                    .map(|(_, step)| if step == Step::Dead { Step::Pending } else { step }),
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

#[test]
fn replace_split_and_each() {
    assert!(REWRITERS.len() > 20);
    for &(seed, rewriter) in REWRITERS {
        let mut random = Random(seed);
        let question = random.question();
        let flags = if question.input == Input::Text { "" } else { "-u" };
        let patterns =
            Vec::from_iter(question.patterns.iter().map(|pattern| format!("(?{flags}:{pattern})")));
        let (joined, set) = (patterns.join("|"), regex::bytes::RegexSet::new(&patterns).unwrap());
        let (on_bytes, on_text) =
            (regex::bytes::Regex::new(&joined).unwrap(), regex::Regex::new(&joined));
        let text_set = regex::RegexSet::new(&patterns);
        for haystack in (0..60).map(|_| random.haystack(question.input)) {
            let expected: Rewritten<'_> = if question.input == Input::Text {
                let (regex, text) = (on_text.as_ref().unwrap(), str::from_utf8(&haystack).unwrap());
                let set = text_set.as_ref().unwrap().matches(text);
                (
                    regex.replace_all(text, "<$0>").as_bytes().into(),
                    regex.split(text).map(str::as_bytes).collect(),
                    set.into_iter().collect(),
                )
            } else {
                (
                    on_bytes.replace_all(&haystack, b"<$0>").into(),
                    on_bytes.split(&haystack).collect(),
                    set.matches(&haystack).into_iter().collect(),
                )
            };
            assert_eq!(
                rewriter(&haystack),
                expected,
                "{question:?} on {}",
                haystack.escape_ascii()
            );
        }
    }
}
