//! A whole iteration reads its input a bounded number of times, where restarting would be quadratic.
//! The reads are counted by page faults, so no loop can hide any. The firmware's `costs` image counts
//! instructions.

#![cfg(unix)]

use fsa_compiler::Input;
use fsa_compiler::{Mode, Ties};
use fsa_differential::check::{self, request, runner};
use fsa_differential::kernels::instruction_sets;
use fsa_differential::pages::{page_size, passes_over};
use fsa_differential::question::{BY_NFA, Detail, FAST, Question, SETTINGS, SMALL};
use fsa_runtime::__private::with_instruction_set;

/// Restarting takes thousands on these inputs. A budget allows dozens by vector, in the time of one by the NFA engine.
const MOST_PASSES: usize = 48;

fn long_input(unit: &[u8], tail: &[u8]) -> Vec<u8> {
    [&unit.repeat(7 * page_size() / unit.len()), tail].concat()
}

fn assert_linear(mode: Mode, patterns: &[&str], unit: &[u8], tail: &[u8]) {
    let question = Question {
        patterns: patterns.iter().map(|&pattern| pattern.to_owned()).collect(),
        input: Input::Bytes,
        mode,
        ties: Ties::First,
    };
    let short = [&unit.repeat(150), tail].concat();
    assert_eq!(check::functions(&question, &[Detail::Spans], &[short]), SETTINGS.len());
    let input = long_input(unit, tail);
    for setting in [FAST, SMALL, BY_NFA] {
        let plan = runner(request(&question, Detail::Spans).unwrap(), setting).unwrap();
        let mut sets = instruction_sets();
        // Only a prefilter differs by instruction set.
        sets.truncate(if setting == FAST && plan.plan.to_string().contains("prefilter") {
            usize::MAX
        } else {
            1
        });
        for set in sets {
            let passes = passes_over(&input, MOST_PASSES, |input| {
                _ = with_instruction_set(set, || plan.matches(input))
            });
            assert!(
                0.0 < passes && passes <= MOST_PASSES as f64,
                "{patterns:?} with {setting:?}, {set:?} took {passes} passes:\n{}",
                plan.plan
            );
        }
    }
}

#[test]
fn the_count_sees_a_quadratic_loop() {
    let input = long_input(b"a", b"");
    let sum = |bytes: &[u8]| {
        _ = std::hint::black_box(
            bytes.iter().step_by(64).map(|&byte| usize::from(byte)).sum::<usize>(),
        )
    };
    assert_eq!(passes_over(&input, MOST_PASSES, sum), 1.0);
    let restarts = |input: &[u8]| (0..input.len()).step_by(64).for_each(|at| sum(&input[at..]));
    assert!(passes_over(&input, MOST_PASSES, restarts) > MOST_PASSES as f64);
}

#[test]
fn a_preferred_branch_that_fails_at_the_end() {
    assert_linear(Mode::Search, &[".*[^A-Z]|[A-Z]"], b"A", b"");
    assert_linear(Mode::Search, &["(?:AAA)*!|A"], b"A", b"");
    assert_linear(Mode::Search, &["(?:A*!)?"], b"A", b"");
    assert_linear(Mode::Search, &["needle(?:.*!)?"], b"a needle in a haystack, ", b"");
}

#[test]
fn a_prefilter_that_looks_back_or_keeps_missing() {
    assert_linear(Mode::Search, &["[A-Z][a-z]+ing"], b"ing", b"");
    assert_linear(Mode::Search, &["[a-z]+@[a-z@]*!"], b"ab@", b"");
    assert_linear(Mode::Search, &[r"\b[a-z]{8,}!"], b"abcdefgh", b"");
}

#[test]
fn attempts_that_all_go_far() {
    assert_linear(Mode::Search, &["a[ab]{12}[ab]*!"], b"ab", b"");
    assert_linear(Mode::Search, &["a.{0,30}b.{12}.*!"], b"ab", b"");
    assert_linear(Mode::Search, &["a.{12}b(?:.*!)?"], b"aab", b"");
    assert_linear(Mode::Search, &[r"a(?:\s*.+\s*){0,10}b.{12}!"], b"ab ", b"");
}

#[test]
fn literals_that_nearly_match_everywhere() {
    assert_linear(Mode::Search, &["aaaaaaaaaaaaaaaaaaaab"], b"a", b"b");
    assert_linear(Mode::Search, &["abababac|babababc|abc"], b"ab", b"c");
    assert_linear(Mode::Search, &["[ -~]*ABC.*XYZ!"], b"ABC XYZ", b"");
    assert_linear(Mode::Search, &["[ab]*c$"], b"ab", b"c");
}

#[test]
fn a_run_of_bytes_that_are_no_characters() {
    assert_linear(Mode::Search, &["(?u)[a-zа-я]{8}"], b"\xB0", b"abcdefgh");
    assert_linear(
        Mode::Search,
        &["(?u)[a-zа-я]{8}"],
        b"\xB0\xB0\xB0\xB0\xB0\xB0\xB0\xB0\xB0a",
        b"abcdefgh",
    );
}

#[test]
fn unterminated_comments_and_strings() {
    assert_linear(Mode::Lex, &[r"/\*(?s:.*?)\*/", "/", r"\*", " "], b"/* ", b"");
    assert_linear(Mode::Lex, &[r#""([^"\\]|\\.)*""#, r"\\"], br#"\""#, b"");
    assert_linear(Mode::Lex, &["x", "y", "[xy]*z"], b"xy", b"");
    assert_linear(Mode::Lex, &["a+b"], b"a", b"");
    assert_linear(Mode::Lex, &[r"a\b", "-[a-]*!"], b"a-", b"");
}

#[test]
fn through_the_macro() {
    #[fsa::dfa(lex, r"/\*(?s:.*?)\*/" => (), "[/* ]" => ())]
    fn tokens(source: &[u8]) -> impl Iterator<Item = Result<(), fsa::Error>>;

    let lex = |input: &[u8]| assert_eq!(tokens(input).flatten().count(), input.len());
    assert!(passes_over(&long_input(b"/* ", b""), MOST_PASSES, lex) <= MOST_PASSES as f64);
}

#[test]
fn trailing_context_that_keeps_failing() {
    assert_linear(Mode::Search, &["a+(?=b)"], b"a", b"");
    assert_linear(Mode::Search, &["[ab]+c|a(?!a{9})"], b"ab", b"");
    assert_linear(Mode::Lex, &["a+(?=b)", "a"], b"a", b"");
}

#[test]
fn looks_that_read_far() {
    assert_linear(Mode::Search, &["a(?=[^;]*;)"], b"a", b";");
    assert_linear(Mode::Search, &["a(?=[^;]*;)"], b"a", b"");
    assert_linear(Mode::Search, &["(?<=^[^;]*)a"], b"a", b"");
    assert_linear(Mode::Search, &["a|aa(?=(?:aa)*;)b"], b"a", b";");
    assert_linear(Mode::Search, &["(?:a(?=[^;]*;))*b|a"], b"a", b";");
    assert_linear(Mode::Search, &["a(?=[^;]*(?<!;a*);)"], b"a", b";");
    assert_linear(Mode::Lex, &["a(?=a*;)", "[a;]"], b"a", b";");
    assert_linear(Mode::Prefix, &["(?:a(?![^;]*b))*"], b"a", b";");
}

#[test]
fn groups_among_looks_that_read_far() {
    let patterns = vec!["(a(?=[^;]*;))|(a)".to_owned()];
    let question =
        Question { patterns, input: Input::Bytes, mode: Mode::Search, ties: Ties::First };
    for setting in [FAST, SMALL, BY_NFA] {
        let plan = runner(request(&question, Detail::Groups).unwrap(), setting).unwrap();
        let passes =
            passes_over(&long_input(b"a", b";"), MOST_PASSES, |input| _ = plan.matches(input));
        assert!(passes <= MOST_PASSES as f64, "{passes} passes by {}", plan.plan);
    }
}

#[test]
fn a_loop_over_a_cursor() {
    use fsa::Cursor;

    macro_rules! with {
        ($($options:tt)*) => {{
            #[fsa::dfa(lex, r"/\*(?s:.*?)\*/" => (), "[/* ]" => (), $($options)*)]
            fn token(input: &mut Cursor<'_, [u8]>) -> Option<Result<(), fsa::Error>>;
            #[fsa::dfa(prefix, ".*!|.", $($options)*)]
            fn prefix(input: &mut Cursor<'_, [u8]>) -> bool;
            #[fsa::dfa(search, ".*!|.", $($options)*)]
            fn search(input: &mut Cursor<'_, [u8]>) -> bool;
            #[fsa::dfa(prefix, " ", $($options)*)]
            fn blank(input: &mut Cursor<'_, [u8]>) -> bool;

            #[fsa::dfa(search, "(?<![!].*).(?!.*!)", $($options)*)]
            fn looking(input: &mut Cursor<'_, [u8]>) -> bool;

            [|input| token(input).is_some(), prefix, search, looking, |input| blank(input) || token(input).is_some()]
        }};
    }
    type Advance = fn(&mut Cursor<'_, [u8]>) -> bool;
    let steps: [[Advance; 5]; 3] = [with!(), with!(optimize = size), with!(engine = nfa)];
    for (index, step) in steps.as_flattened().iter().enumerate() {
        let run = |input: &[u8]| {
            let mut cursor = Cursor::new(input);
            assert_eq!(std::iter::from_fn(|| step(&mut cursor).then_some(())).count(), input.len());
        };
        assert!(
            passes_over(&long_input(b"/* ", b""), MOST_PASSES, run) <= MOST_PASSES as f64,
            "{index}"
        );
    }
}
