//! Functions that take turns on one cursor learn nothing from each other.

use fsa::{Cursor, dfa};
use regex::Regex;

#[test]
fn a_search_after_another_that_failed() {
    #[dfa("BEGIN.*END", search)]
    fn block(input: &mut Cursor<'_>) -> bool;
    #[dfa("ERROR.*TIMEOUT", search)]
    fn timeout(input: &mut Cursor<'_>) -> bool;

    let mut input = Cursor::new("ERROR: TIMEOUT\nBEGIN\nthe END\n");
    assert!(!block(&mut input));
    assert!(timeout(&mut input));
    assert_eq!(input.span(), 0..14);
}

type Step = fn(&mut Cursor<'_>) -> bool;

/// Each function with its oracle, and whether it searches.
macro_rules! functions {
    ($($mode:ident $pattern:literal $($option:ident = $value:ident)?;)*) => {
        [$({
            #[dfa($pattern, $mode $(, $option = $value)?)]
            fn step(input: &mut Cursor<'_>) -> bool;
            (step as Step, Regex::new($pattern).unwrap(), stringify!($mode) == "search")
        }),*]
    };
}

#[test]
fn random_turns_of_many_functions() {
    const PIECES: [&str; 12] = [
        "BEGIN",
        "END",
        "ERROR",
        "TIMEOUT",
        "\n",
        " ",
        "a",
        "aaaaaaaaaaaaaaaa",
        "=",
        "7",
        "!",
        "é",
    ];
    let functions = functions! {
        search "BEGIN.*END";
        search "ERROR.*TIMEOUT";
        search "END[^!]*BEGIN";
        search r"\w+=\d+";
        search "a.{0,30}=.{12}7";
        search "a.*!|a";
        search "a[^=]*7|a";
        search "a.*!|a" optimize = size;
        search "TIMEOUT.*7|E" engine = nfa;
        prefix "(?s).*!!!|(?s).";
        prefix "(?s).*===|(?s)." optimize = size;
    };
    let mut seed = 1_u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % bound
    };
    let mut matches = 0;
    for round in 0..300 {
        let pieces = if round % 30 == 0 { 3000 } else { 60 };
        let text = String::from_iter((0..pieces).map(|_| PIECES[below(PIECES.len())]));
        let (mut input, mut earlier) = (Cursor::new(&*text), Cursor::new(&*text));
        for _ in 0..pieces {
            let ((step, oracle, searches), at) =
                (&functions[below(functions.len())], input.offset());
            let expected =
                oracle.find_at(&text, at).filter(|found| *searches || found.start() == at);
            let found = step(&mut input).then(|| input.span());
            assert_eq!(found, expected.map(|found| found.range()), "{oracle} at {at} of {text:?}");
            matches += usize::from(found.is_some());
            match below(20) {
                0 => earlier = input.clone(),
                1 => input = earlier.clone(),
                _ => {}
            }
        }
    }
    assert!(matches > 5000, "only {matches} matches");
}
