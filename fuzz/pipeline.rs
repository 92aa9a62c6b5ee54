//! Every plan for any patterns gives the answers of `regex`.

#![no_main]

use fsa_compiler::Input;
use fsa_compiler::{Mode, Ties};
use fsa_differential::check;
use fsa_differential::question::{Detail, Question, has_looks};
use fsa_differential::random::Random;

/// Counts of three digits, and nested ones of two, only make the run slow.
fn has_large_count(pattern: &str) -> bool {
    let has_digits = |digits: usize| {
        let is_count =
            |text: &&[u8]| b"{,".contains(&text[0]) && text[1..].iter().all(u8::is_ascii_digit);
        pattern.as_bytes().windows(1 + digits).any(|text| is_count(&text))
    };
    has_digits(3) || pattern.matches('{').count() > if has_digits(2) { 1 } else { 2 }
}

// Two bytes of choices, then a haystack and the patterns, each ended by a zero.
libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [kind, seed, rest @ ..] = data else { return };
    let (kind, mut random) = (usize::from(*kind), Random(u64::from(*seed)));
    let mut parts = rest.split(|&byte| byte == 0);
    let haystack = parts.next().unwrap_or_default();
    let input = [Input::Text, Input::Bytes][kind % 2];
    let (mode, ties) = [
        (Mode::Whole, Ties::First),
        (Mode::Prefix, Ties::First),
        (Mode::Search, Ties::First),
        (Mode::Search, Ties::Longest),
        (Mode::Lex, Ties::First),
    ][kind / 2 % 5];

    // A byte that is not UTF-8 stands for a count or a small generated pattern, which keeps many inputs valid.
    let spell = |chunk: std::str::Utf8Chunk<'_>| {
        let pieces = chunk.invalid().iter().map(|&byte| match byte {
            0xF8.. => format!("{{{}}}", ["17", "0,24", "40,", "12,70"][usize::from(byte % 4)]),
            _ => Random(u64::from(byte)).pattern(input, usize::from(byte % 4)),
        });
        chunk.valid().to_owned() + &String::from_iter(pieces)
    };
    let patterns =
        Vec::from_iter(parts.take(3).map(|part| String::from_iter(part.utf8_chunks().map(spell))));
    // The oracle for looks reads only the patterns that the tests generate.
    if patterns.is_empty()
        || patterns.iter().any(|pattern| has_large_count(pattern) || has_looks(pattern))
    {
        return;
    }
    let own = if input == Input::Text {
        String::from_utf8_lossy(haystack).as_bytes().to_vec()
    } else {
        haystack.to_vec()
    };
    let haystacks = [
        own.repeat(3),
        own.repeat(200 / (own.len() + 1)),
        own,
        random.haystack(input),
        random.haystack(input),
    ];
    let question = Question { patterns, input, mode, ties };
    check::functions(&question, &[Detail::ALL[kind / 10 % Detail::ALL.len()]], &haystacks);
    if kind >= 200 {
        check::streams(&question, &haystacks, &mut random);
    }
});
