//! The cases of the `regex` crate's own test suite, as source.

use crate::question::{Detail, Question, Setting};
use crate::source;
use fsa_compiler::Input;
use fsa_compiler::{Mode, Ties};
use std::io;
use std::path::{Path, PathBuf};
use toml::{Table, Value};

/// A `&[Case]`, which is empty when there is no data folder.
pub fn cases(data: Option<PathBuf>, settings: &[Setting]) -> io::Result<String> {
    let Some(folder) = data.map(|data| data.join("regex-suite")) else {
        return Ok("&[]".to_owned());
    };
    println!("cargo::rustc-cfg=has_data");
    println!("cargo::rerun-if-changed={}", folder.display());
    let mut rows = String::new();
    for path in files(&folder)? {
        let file: Table = std::fs::read_to_string(&path)?.parse().map_err(io::Error::other)?;
        for case in file["test"].as_array().into_iter().flatten() {
            let name = format!(
                "{}/{}",
                path.file_stem().unwrap_or_default().display(),
                text(&case["name"])
            );
            let check = check(case, settings)
                .unwrap_or_else(|reason| format!("Check::Skipped({reason:?})"));
            rows += &format!("|| ({name:?}, {check}),\n");
        }
    }
    Ok(format!("&[{rows}]"))
}

fn files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in folder.read_dir()? {
        let path = entry?.path();
        if path.is_dir() {
            found.extend(files(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "toml") {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

fn text(value: &Value) -> &str {
    value.as_str().expect("a string")
}

/// What to check, or why nothing can be.
fn check(case: &Value, settings: &[Setting]) -> Result<String, &'static str> {
    let flag = |name: &str, usual: bool| case.get(name).and_then(Value::as_bool).unwrap_or(usual);
    let is_unusual =
        |name: &str, usual: &str| case.get(name).is_some_and(|value| value.as_str() != Some(usual));
    let input = if flag("utf8", true) { Input::Text } else { Input::Bytes };
    let flags = format!(
        "(?{}{}u)",
        if flag("case-insensitive", false) { "i" } else { "" },
        if flag("unicode", true) { "" } else { "-" }
    );
    let patterns =
        case["regex"].as_array().map_or(std::slice::from_ref(&case["regex"]), Vec::as_slice);
    let patterns =
        Vec::from_iter(patterns.iter().map(|pattern| format!("{flags}{}", text(pattern))));
    let haystack = if flag("unescape", false) {
        unescape(text(&case["haystack"]))
    } else {
        text(&case["haystack"]).into()
    };
    if !flag("compiles", true) {
        return Ok(format!("Check::Refused(&{patterns:?}, Input::{input:?})"));
    }
    let obstacles = [
        (case.get("bounds").is_some(), "bounds inside the haystack"),
        (is_unusual("line-terminator", "\n"), "another line terminator"),
        (
            is_unusual("match-kind", "leftmost-first") || is_unusual("search-kind", "leftmost"),
            "overlapping or earliest matches",
        ),
        (patterns.is_empty(), "no pattern"),
        (input == Input::Text && str::from_utf8(&haystack).is_err(), "a `&str` that is not UTF-8"),
    ];
    if let Some((_, reason)) = obstacles.into_iter().find(|obstacle| obstacle.0) {
        return Err(reason);
    }

    let expected =
        Vec::from_iter(case["matches"].as_array().into_iter().flatten().map(expected_match));
    let mut limit = case
        .get("match-limit")
        .and_then(Value::as_integer)
        .map_or(usize::MAX, |limit| limit as usize);
    let mut mode = Mode::Search;
    // Anchored matches are a search's, up to the first gap. `prefix` gives the first of them.
    if flag("anchored", false) {
        (mode, limit) =
            if expected.len() <= 1 { (Mode::Prefix, 1) } else { (Mode::Search, expected.len()) };
    }
    let question = Question { patterns, input, mode, ties: Ties::First };
    let matchers = Vec::from_iter(settings.iter().map(|&setting| {
        format!("(\"{setting:?}\", {})", source::function(&question, Detail::Groups, setting))
    }));
    Ok(format!(
        "Check::Finds {{ haystack: b\"{}\", limit: {limit}, expected: vec![{}], matchers: &[{}] }}",
        haystack.escape_ascii(),
        expected.join(", "),
        matchers.join(", ")
    ))
}

fn expected_match(value: &Value) -> String {
    let arm = value.get("id").and_then(Value::as_integer).unwrap_or(0);
    let spans = value.get("span").or(value.get("spans")).unwrap_or(value);
    let spans = if spans[0].is_integer() {
        std::slice::from_ref(spans)
    } else {
        spans.as_array().expect("a list of spans")
    };
    let group = |span: &Value| {
        span.get(0).map_or("None".to_owned(), |start| format!("Some({start}..{})", span[1]))
    };
    format!(
        "Match {{ arm: Some({arm}), span: {}..{}, groups: vec![{}] }}",
        spans[0][0],
        spans[0][1],
        Vec::from_iter(spans[1..].iter().map(group)).join(", ")
    )
}

fn unescape(text: &str) -> Vec<u8> {
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    let hex = |digits: &[u8]| u8::from_str_radix(str::from_utf8(digits.get(..2)?).ok()?, 16).ok();
    while let [first, others @ ..] = rest {
        let (byte, length) = match (first, others) {
            (b'\\', [b'x', digits @ ..]) => hex(digits).map_or((b'\\', 1), |byte| (byte, 4)),
            (b'\\', [b'n', ..]) => (b'\n', 2),
            (b'\\', [b'r', ..]) => (b'\r', 2),
            (b'\\', [b't', ..]) => (b'\t', 2),
            (b'\\', [b'0', ..]) => (0, 2),
            (b'\\', [b'\\', ..]) => (b'\\', 2),
            _ => (*first, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
    bytes
}
