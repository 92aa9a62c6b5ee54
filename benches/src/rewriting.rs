//! Copying English text to a new string, with the matches replaced.

use crate::data;
use crate::row::{Answer, Row, Work};
use regex::Regex;
use std::borrow::Cow;
use std::hint::black_box;

#[fsa::dfa(replace, "[0-9]+" => "<number>")]
fn numbers(text: &str) -> Cow<'_, str>;

#[fsa::dfa(replace, (first, last) @ "([A-Z][a-z]+) ([A-Z][a-z]+)" => format_args!("{last}, {first}"))]
fn names(text: &str) -> Cow<'_, str>;

#[fsa::dfa(replace, (first, last) @ r"(\w+) (\w+)" => format_args!("{last} {first}"))]
fn words(text: &str) -> Cow<'_, str>;

#[fsa::dfa(replace, "&" => "&amp;", "<" => "&lt;", ">" => "&gt;", "\"" => "&quot;", "'" => "&#x27;", "/" => "&#x2f;")]
fn html(text: &str) -> Cow<'_, str>;

#[fsa::dfa(("&".to("&amp;") | "<".to("&lt;") | ">".to("&gt;") | "\"".to("&quot;") | "'".to("&#x27;") | "/".to("&#x2f;")).everywhere())]
fn html_by_transducer(text: &str) -> Cow<'_, str>;

/// The callers compare all of the text once.
fn length(text: Cow<'_, str>) -> Answer {
    Some(black_box(text).len() as u64)
}

type Rewrite = fn(&str) -> Cow<'_, str>;

fn beside_regex(
    name: &'static str,
    ours: Rewrite,
    pattern: &str,
    template: &'static str,
    text: &'static str,
) -> Row {
    let regex = Regex::new(pattern).unwrap();
    assert!(ours(text) == regex.replace_all(text, template), "fsa and regex disagree on {name}");
    let by_regex = move || length(regex.replace_all(black_box(text), template));
    Row::new(
        name,
        Work::Bytes(text.len()),
        move || length(ours(black_box(text))),
        ("regex", by_regex),
    )
    .target(3.0)
}

fn by_v_htmlescape(text: &str) -> Cow<'_, str> {
    let mut escaped = String::with_capacity(text.len() + text.len() / 8);
    v_htmlescape::escape_string(text, &mut escaped);
    Cow::Owned(escaped)
}

fn escaping(name: &'static str, html: Rewrite, text: &'static str) -> Row {
    // `html-escape` spells one entity in capitals.
    let by_html_escape: Rewrite = |text| html_escape::encode_safe(text);
    assert!(
        html(text) == by_v_htmlescape(text)
            && html(text) == by_html_escape(text).replace("&#x2F;", "&#x2f;")
    );
    let timed = |rewrite: Rewrite| move || length(rewrite(black_box(text)));
    Row::new(name, Work::Bytes(text.len()), timed(html), ("v_htmlescape", timed(by_v_htmlescape)))
        .peer("html-escape", Some(timed(by_html_escape)))
        .target(1.2)
}

pub fn rows() -> Vec<Row> {
    let Some(text) = data::haystack("en-sampled.txt") else { return Vec::new() };
    vec![
        beside_regex("replace numbers", numbers, "[0-9]+", "<number>", text),
        beside_regex("swap two names", names, "([A-Z][a-z]+) ([A-Z][a-z]+)", "$2, $1", text),
        beside_regex("swap two words", words, r"(\w+) (\w+)", "$2 $1", text),
        escaping("escape HTML", html, text),
        escaping("escape HTML, by a transducer", html_by_transducer, text),
    ]
}
