//! Every plan for any patterns gives the answers of `regex`.

#![no_main]

use fsa_automata::__private::{Mode, Ties};
use fsa_automata::Input;
use fsa_differential::check;
use fsa_differential::question::{Detail, Question};
use fsa_differential::random::Random;

/// Larger counts only make the run slow.
fn has_large_count(pattern: &str) -> bool {
    pattern.matches('{').count() > 2
        || pattern
            .as_bytes()
            .windows(3)
            .any(|three| b"{,".contains(&three[0]) && three[1..].iter().all(u8::is_ascii_digit))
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

    // A byte that is not UTF-8 stands for a small generated pattern, which keeps many inputs valid.
    let spell = |chunk: std::str::Utf8Chunk<'_>| {
        let pieces = chunk
            .invalid()
            .iter()
            .map(|&byte| Random(u64::from(byte)).pattern(input, usize::from(byte % 4)));
        chunk.valid().to_owned() + &String::from_iter(pieces)
    };
    let patterns =
        Vec::from_iter(parts.take(3).map(|part| String::from_iter(part.utf8_chunks().map(spell))));
    if patterns.is_empty() || patterns.iter().any(|pattern| has_large_count(pattern)) {
        return;
    }
    let own = if input == Input::Text {
        String::from_utf8_lossy(haystack).as_bytes().to_vec()
    } else {
        haystack.to_vec()
    };
    let haystacks = [own.repeat(3), own, random.haystack(input), random.haystack(input)];
    let question = Question { patterns, input, mode, ties };
    check::functions(&question, &[Detail::ALL[kind / 10 % Detail::ALL.len()]], &haystacks);
    if kind >= 200 {
        check::streams(&question, &haystacks, &mut random);
    }
});
