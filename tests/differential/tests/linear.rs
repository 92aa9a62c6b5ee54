//! A whole iteration takes steps in proportion to the input, where restarting would be quadratic.

use fsa_automata::__private::{Mode, Request, Ties};
use fsa_automata::Input;
use fsa_differential::check::{self, SETTINGS, request};
use fsa_differential::question::{Detail, Question};
use fsa_differential::run::Runner;
use fsa_runtime::__private::count_steps;

fn assert_linear(mode: Mode, patterns: &[&str], unit: &str) {
    let question = Question {
        patterns: patterns.iter().map(|&pattern| pattern.to_owned()).collect(),
        input: Input::Bytes,
        mode,
        ties: Ties::First,
    };
    assert_eq!(
        check::functions(&question, &[Detail::Spans], &[unit.repeat(150).into()]),
        SETTINGS.len()
    );
    for (optimize, platform, engine) in SETTINGS {
        let runner = Runner::new(Request {
            optimize,
            platform,
            engine,
            ..request(&question, Detail::Spans).unwrap()
        })
        .unwrap();
        let [short, long] = [500, 5000]
            .map(|count| count_steps(|| drop(runner.matches(unit.repeat(count).as_bytes()))));
        assert!(
            short >= 500 && long <= 12 * short,
            "{patterns:?} with {optimize:?}, {engine:?} took {short} steps, then {long}"
        );
    }
}

#[test]
fn a_preferred_branch_that_fails_at_the_end() {
    assert_linear(Mode::Search, &[".*[^A-Z]|[A-Z]"], "A");
    assert_linear(Mode::Search, &["(?:AAA)*!|A"], "A");
    assert_linear(Mode::Search, &["(?:A*!)?"], "A");
    assert_linear(Mode::Search, &["needle(?:.*!)?"], "a needle in a haystack, ");
}

#[test]
fn a_prefilter_that_looks_back_or_keeps_missing() {
    assert_linear(Mode::Search, &["[A-Z][a-z]+ing"], "ing");
    assert_linear(Mode::Search, &["[a-z]+@[a-z@]*!"], "ab@");
    assert_linear(Mode::Search, &[r"\b[a-z]{8,}!"], "abcdefgh");
}

#[test]
fn unterminated_comments_and_strings() {
    assert_linear(Mode::Lex, &[r"/\*(?s:.*?)\*/", "/", r"\*", " "], "/* ");
    assert_linear(Mode::Lex, &[r#""([^"\\]|\\.)*""#, r"\\"], r#"\""#);
    assert_linear(Mode::Lex, &["x", "y", "[xy]*z"], "xy");
    assert_linear(Mode::Lex, &["a+b"], "a");
}

#[test]
fn through_the_macro() {
    #[fsa::dfa(lex, r"/\*(?s:.*?)\*/" => (), "[/* ]" => ())]
    fn tokens(source: &str) -> impl Iterator<Item = Result<(), fsa::Error>>;

    let [short, long] = [500, 5000].map(|count| {
        count_steps(|| assert_eq!(tokens(&"/* ".repeat(count)).flatten().count(), 3 * count))
    });
    assert!(short >= 500 && long <= 12 * short, "{short} steps, then {long}");
}
