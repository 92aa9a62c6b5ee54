//! Writes matchers for the tests that go through the real macro.

#[path = "../src/naming.rs"]
mod naming;
#[allow(dead_code, reason = "shared with the library")]
#[path = "../src/question.rs"]
mod question;
#[allow(dead_code, reason = "shared with the library")]
#[path = "../src/random.rs"]
mod random;
#[allow(dead_code, reason = "shared with the library")]
#[path = "../src/shapes.rs"]
mod shapes;
mod source;
mod suite;

use fsa_compiler::Input;
use fsa_compiler::{Mode, Pattern, Ties};
use question::{BY_NFA, Detail, FAST, FAST_ON_BARE_METAL, Question, SETTINGS, SMALL, has_looks};
use random::Random;
use std::path::PathBuf;

const RANDOM_QUESTIONS: u64 = 130;

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-env-changed=FSA_DATA");
    println!("cargo::rustc-check-cfg=cfg(has_data)");
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets it"));
    std::fs::write(out.join("random.rs"), random_matchers())?;
    std::fs::write(out.join("shapes.rs"), shape_matchers())?;
    std::fs::write(out.join("streams.rs"), random_streams())?;
    std::fs::write(out.join("rewriters.rs"), random_rewriters())?;
    std::fs::write(
        out.join("suite.rs"),
        suite::cases(std::env::var_os("FSA_DATA").map(PathBuf::from), &[FAST, SMALL, BY_NFA])?,
    )
}

/// Rows of `(seed, detail, matcher)`. The test makes the same question from the seed.
fn random_matchers() -> String {
    let rows = |seed: u64| {
        let mut random = Random(seed);
        let question = random.expanded_question();
        // An atomic group may be refused.
        if question.patterns.iter().any(|own| Pattern::new(own, question.input).is_err()) {
            return Vec::new();
        }
        let has_signature = |detail: &Detail| match detail {
            Detail::AtCursor => question.mode != Mode::Whole,
            _ => detail.wants_every_match() || question.mode != Mode::Lex,
        };
        let details =
            Vec::from_iter(Detail::ALL.into_iter().chain([Detail::AtCursor]).filter(has_signature));
        // Generated code is what the library's tests cannot reach, so every question gets some.
        let variants = [
            (Detail::Groups, FAST),
            (random.pick(&details), FAST),
            (random.pick(&details), random.pick(&SETTINGS[1..])),
        ];
        Vec::from(variants.map(|(detail, setting)| {
            format!(
                "({seed}, Detail::{detail:?}, {}),\n",
                source::function(&question, detail, setting)
            )
        }))
    };
    format!("&[{}]", String::from_iter((0..RANDOM_QUESTIONS).flat_map(rows)))
}

/// For each shape, its functions and then its streams, each with the index of its setting.
fn shape_matchers() -> String {
    let rows = |shape: &shapes::Shape| {
        let (question, mut functions, mut streams) =
            (shape.question(), String::new(), String::new());
        for (index, setting) in SETTINGS.into_iter().enumerate() {
            // The other settings differ only where there are groups, or in what the plain loop does.
            let is_needed = [FAST, FAST_ON_BARE_METAL].contains(&setting)
                || shape.details().contains(&Detail::Groups);
            let details = &shape.details()
                [..if is_needed { shape.details().len() } else { usize::from(setting == SMALL) }];
            for &detail in details {
                functions += &format!(
                    "({index}, Detail::{detail:?}, {}),\n",
                    source::function(&question, detail, setting)
                );
            }
            if [FAST, SMALL].contains(&setting)
                && shape.mode != Mode::Lex
                && !shape.pattern.contains("(?u)")
                && !has_looks(shape.pattern)
            {
                streams += &format!("({index}, {}),\n", source::stream(&question, setting));
            }
        }
        format!("(&[{functions}], &[{streams}]),\n")
    };
    format!("&[{}]", String::from_iter(shapes::SHAPES.iter().map(rows)))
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
        String::from_iter(questions.zip(SETTINGS.into_iter().cycle()).map(
            |((seed, question), setting)| format!(
                "({seed}, {}),\n",
                source::stream(&question, setting)
            )
        ))
    )
}

fn random_rewriters() -> String {
    let row = |(seed, setting)| {
        let question =
            Question { mode: Mode::Search, ties: Ties::First, ..Random(seed).question() };
        format!("({seed}, {}),\n", source::rewriter(&question, setting))
    };
    format!(
        "&[{}]",
        String::from_iter((0..RANDOM_QUESTIONS / 5).zip(SETTINGS.into_iter().cycle()).map(row))
    )
}
