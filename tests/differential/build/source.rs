//! A question as the source of a closure that uses the macro.

use crate::question::{Detail, Question, with_named_groups};
use fsa_automata::__private::{Mode, Ties};
use fsa_automata::Input;

fn mode_options(question: &Question) -> String {
    let mode = match question.mode {
        Mode::Whole => "",
        Mode::Prefix => "prefix, ",
        Mode::Search => "search, ",
        Mode::Lex => "lex, ",
    };
    format!("{mode}{}", if question.ties == Ties::Longest { "longest, " } else { "" })
}

fn numbered_arms(question: &Question) -> String {
    question
        .patterns
        .iter()
        .enumerate()
        .map(|(arm, pattern)| format!("{pattern:?} => {arm}, "))
        .collect()
}

/// A `fn(&[u8]) -> Vec<Match>`.
pub fn function(question: &Question, detail: Detail, options: &str) -> String {
    let with_groups = |(arm, pattern): (usize, &String)| {
        let (pattern, groups) = with_named_groups(pattern);
        format!(
            "span @ {pattern:?} => Match {{ arm: Some({arm}), span, groups: vec![{}] }}, ",
            groups.join(", ")
        )
    };
    let (arms, value) = match detail {
        Detail::Groups => {
            (question.patterns.iter().enumerate().map(with_groups).collect(), "Match")
        }
        Detail::Spans | Detail::FirstSpan | Detail::ConstFirstSpan => {
            (numbered_arms(question), "fsa::Spanned<usize>")
        }
        Detail::Arms => (numbered_arms(question), "usize"),
        Detail::Exists | Detail::ConstExists => (
            Vec::from_iter(question.patterns.iter().map(|pattern| format!("{pattern:?}")))
                .join(" | ")
                + ", ",
            "",
        ),
    };
    let (returned, listed) = match (detail, question.mode) {
        (Detail::Exists | Detail::ConstExists, _) => {
            ("bool".to_owned(), ".then_some(0).into_iter()")
        }
        (_, Mode::Lex) => (format!("impl Iterator<Item = Result<{value}, fsa::Error>>"), ""),
        (_, Mode::Search) if detail.wants_every_match() => {
            (format!("impl Iterator<Item = {value}>"), "")
        }
        (Detail::FirstSpan, _) => (format!("Result<{value}, fsa::Error>"), ".into_iter()"),
        _ => (format!("Option<{value}>"), ".into_iter()"),
    };
    let constness =
        if matches!(detail, Detail::ConstFirstSpan | Detail::ConstExists) { "const" } else { "" };
    let (input, argument) = if question.input == Input::Text {
        ("str", "str::from_utf8(haystack).unwrap()")
    } else {
        ("[u8]", "haystack")
    };
    let mode = mode_options(question);
    let convert =
        if value == "Match" && question.mode != Mode::Lex { "" } else { ".map(Match::from)" };
    format!(
        "|haystack| {{ #[fsa::dfa({arms}{mode}{options})] {constness} fn run(input: &{input}) -> {returned}; run({argument}){listed}{convert}.collect() }}"
    )
}

/// A `fn(&[u8]) -> (Vec<Step<usize>>, Option<usize>)`.
pub fn stream(question: &Question, options: &str) -> String {
    let attribute = format!(
        "#[fsa::dfa({}{}{options}, output = usize)]",
        numbered_arms(question),
        mode_options(question)
    );
    format!(
        "|haystack| {{ {attribute} struct Stream; let mut stream = Stream::new(); (haystack.iter().map(|&byte| stream.push(byte)).collect(), stream.finish()) }}"
    )
}
