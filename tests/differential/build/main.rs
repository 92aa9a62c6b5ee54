//! Writes matchers for the tests that go through the real macro.

#[allow(dead_code, reason = "shared with the library")]
#[path = "../src/question.rs"]
mod question;
#[allow(dead_code, reason = "shared with the library")]
#[path = "../src/random.rs"]
mod random;
mod source;
mod suite;

use fsa_automata::__private::{Mode, Ties};
use fsa_automata::Input;
use question::{Detail, Question};
use random::Random;
use std::path::PathBuf;

const RANDOM_QUESTIONS: u64 = 260;
const OPTIONS: [&str; 3] = ["optimize = speed", "optimize = size", "engine = nfa"];

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-env-changed=FSA_DATA");
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets it"));
    std::fs::write(out.join("random.rs"), random_matchers())?;
    std::fs::write(out.join("streams.rs"), random_streams())?;
    std::fs::write(
        out.join("suite.rs"),
        suite::cases(std::env::var_os("FSA_DATA").map(PathBuf::from), &OPTIONS)?,
    )
}

/// Rows of `(seed, detail, matcher)`. The test makes the same question from the seed.
fn random_matchers() -> String {
    let rows = |seed: u64| {
        let mut random = Random(seed);
        let question = random.question();
        let details = Vec::from_iter(
            Detail::ALL
                .into_iter()
                .filter(|detail| detail.wants_every_match() || question.mode != Mode::Lex),
        );
        // Generated code is what the library's tests cannot reach, so every question gets some.
        let variants = [
            (Detail::Groups, OPTIONS[0]),
            (random.pick(&details), OPTIONS[0]),
            (random.pick(&details), random.pick(&OPTIONS[1..])),
        ];
        variants.map(|(detail, options)| {
            format!(
                "({seed}, Detail::{detail:?}, {}),\n",
                source::function(&question, detail, options)
            )
        })
    };
    format!("&[{}]", String::from_iter((0..RANDOM_QUESTIONS).flat_map(rows)))
}

fn random_streams() -> String {
    let is_stream = |question: &Question| {
        let is_nullable = |pattern: &String| {
            regex_syntax::ParserBuilder::new()
                .unicode(false)
                .utf8(false)
                .build()
                .parse(pattern)
                .is_ok_and(|hir| hir.properties().minimum_len() == Some(0))
        };
        let searches = question.mode == Mode::Search
            && question.ties == Ties::First
            && !question.patterns.iter().any(is_nullable);
        question.input == Input::Bytes && (question.mode == Mode::Whole || searches)
    };
    let questions = (0..RANDOM_QUESTIONS)
        .map(|seed| (seed, Random(seed).question()))
        .filter(|(_, question)| is_stream(question));
    format!(
        "&[{}]",
        String::from_iter(questions.zip(OPTIONS.iter().cycle()).map(
            |((seed, question), options)| format!(
                "({seed}, {}),\n",
                source::stream(&question, options)
            )
        ))
    )
}
