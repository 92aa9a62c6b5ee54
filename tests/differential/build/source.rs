//! A question as the source of a closure that uses the macro.

use crate::naming::with_named_groups;
use crate::question::{Detail, Question, Setting, without_context};
use fsa_compiler::Input;
use fsa_compiler::{Engine, Mode, Optimize, Platform, Polarity, Ties};

fn attribute(question: &Question, arms: &str, (optimize, platform, engine): Setting) -> String {
    let mode = match question.mode {
        Mode::Whole => "",
        Mode::Prefix => "prefix, ",
        Mode::Search => "search, ",
        Mode::Lex => "lex, ",
    };
    let ties = if question.ties == Ties::Longest { "longest, " } else { "" };
    let optimize = if optimize == Optimize::Size { "size" } else { "speed" };
    let engine = if engine == Engine::Nfa { ", engine = nfa" } else { "" };
    let name =
        if platform == Platform::Hosted { "fsa::dfa" } else { "fsa_macros::dfa_on_bare_metal" };
    format!("#[{name}({arms}{mode}{ties}optimize = {optimize}{engine})]")
}

/// `pattern` as an expression, with its groups renamed, and their names.
fn expression(pattern: &str) -> (String, Vec<String>) {
    let (own, context) = without_context(pattern);
    let (own, groups) = with_named_groups(own);
    let method = |(context, polarity)| {
        format!(
            ".{}followed_by({context:?})",
            if polarity == Polarity::Forbidden { "not_" } else { "" }
        )
    };
    (format!("{own:?}{}", context.map(method).unwrap_or_default()), groups)
}

fn numbered_arms(question: &Question) -> String {
    question
        .patterns
        .iter()
        .enumerate()
        .map(|(arm, pattern)| format!("{} => {arm}, ", expression(pattern).0))
        .collect()
}

/// A `fn(&[u8]) -> Vec<Match>`.
pub fn function(question: &Question, detail: Detail, setting: Setting) -> String {
    let with_groups = |(arm, pattern): (usize, &String)| {
        let (pattern, groups) = expression(pattern);
        format!(
            "span @ {pattern} => Match {{ arm: Some({arm}), span, groups: vec![{}] }}, ",
            groups.join(", ")
        )
    };
    let (arms, value) = match detail {
        Detail::Groups => {
            (question.patterns.iter().enumerate().map(with_groups).collect(), "Match")
        }
        Detail::Spans | Detail::AtCursor | Detail::FirstSpan | Detail::ConstFirstSpan => {
            (numbered_arms(question), "fsa::Spanned<usize>")
        }
        Detail::Arms => (numbered_arms(question), "usize"),
        Detail::Exists | Detail::ConstExists => (
            Vec::from_iter(question.patterns.iter().map(|pattern| expression(pattern).0))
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
        (Detail::FirstSpan, _) => (
            format!("Result<{value}, fsa::Error>"),
            ".map_or_else(Match::unmatched, Match::from).listed()",
        ),
        _ => (format!("Option<{value}>"), ".into_iter()"),
    };
    let constness =
        if matches!(detail, Detail::ConstFirstSpan | Detail::ConstExists) { "const" } else { "" };
    let (input, argument) = if question.input == Input::Text {
        ("str", "str::from_utf8(haystack).unwrap()")
    } else {
        ("[u8]", "haystack")
    };
    let attribute = attribute(question, &arms, setting);
    if detail == Detail::AtCursor {
        let (result, mode) = (format!("Result<{value}, fsa::Error>"), question.mode);
        let (returned, call) = if mode == Mode::Lex {
            (format!("Option<{result}>"), "run(cursor)?")
        } else {
            (result, "run(cursor)")
        };
        return format!(
            "|haystack| {{ {attribute} fn run(input: &mut fsa::Cursor<'_, {input}>) -> {returned};
        at_every_cut({argument}, Mode::{mode:?}, |cursor| Some({call}.map(Match::from))) }}"
        );
    }
    let convert =
        if value == "Match" && question.mode != Mode::Lex { "" } else { ".map(Match::from)" };
    format!(
        "|haystack| {{ {attribute} {constness} fn run(input: &{input}) -> {returned}; run({argument}){listed}{convert}.collect() }}"
    )
}

/// A `fn(&[u8], usize) -> Steps`, which feeds chunks of that size, or for one byte, pushes it.
pub fn stream(question: &Question, setting: Setting) -> String {
    let attribute = attribute(question, &(numbered_arms(question) + "output = usize, "), setting);
    format!(
        "|haystack, size| {{
            {attribute} struct Stream;
            let mut stream = Stream::new();
            let steps = feed_all(&mut haystack.chunks(size), |chunk| if size == 1 {{ (1, stream.push(chunk[0])) }} else {{ stream.feed(chunk) }});
            (steps, stream.finish())
        }}"
    )
}

/// A `fn(&[u8]) -> Rewritten`, whose `replace` puts each match between `<` and `>`.
pub fn rewriter(question: &Question, setting: Setting) -> String {
    let (input, owned, argument, value) = match question.input {
        Input::Text => {
            ("str", "String", "str::from_utf8(haystack).unwrap()", r#"format_args!("<{all}>")"#)
        }
        Input::Bytes => ("[u8]", "Vec<u8>", "haystack", r#"[&b"<"[..], all, b">"].concat()"#),
    };
    let patterns = Vec::from_iter(question.patterns.iter().map(|pattern| format!("{pattern:?}")));
    let arms =
        String::from_iter(patterns.iter().map(|pattern| format!("all @ {pattern} => {value}, ")));
    let [replace, split, each] = [
        arms + "replace, ",
        patterns.join(" | ") + ", split, ",
        numbered_arms(question) + "each, ",
    ]
    .map(|arms| attribute(question, &arms, setting));
    format!(
        "|haystack| {{
            {replace} fn replace(input: &{input}) -> {owned};
            {split} fn split(input: &{input}) -> impl Iterator<Item = &[u8]>;
            {each} fn each(input: &{input}) -> impl Iterator<Item = usize>;
            (replace({argument}).into(), split({argument}).collect(), each({argument}).collect())
        }}"
    )
}
