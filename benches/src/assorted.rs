//! Searches of kinds that no other section has, as users write them, on `&str`.
//!
//! The text is equal parts of prose, a log, SQL and user agents. Each pattern finds every match in all of it, and
//! says of each line whether it has one.

use crate::data;
use crate::row::{Row, Work};
use crate::search::of_spans;
use regex::Regex;
use std::hint::black_box;
use std::ops::Range;

const FILES: [&str; 4] =
    ["en-sampled.txt", "unstructured-to-json.log", "postgres-catalog.sql", "user-agents.txt"];
/// The log has little more.
const BYTES_OF_EACH: usize = 20_000;

macro_rules! searches {
    ($text:ident; $($name:literal $pattern:literal,)*) => {
        [$({
            #[fsa::dfa($pattern, search)]
            fn spans(text: &str) -> impl Iterator<Item = Range<usize>>;
            #[fsa::dfa($pattern, search)]
            fn is_match(line: &str) -> bool;
            let (regex, text) = (&*Box::leak(Box::new(Regex::new($pattern).unwrap())), $text);
            [
                Row::new(
                    $name,
                    Work::Bytes(text.len()),
                    move || of_spans(spans(black_box(text))),
                    ("regex", move || of_spans(regex.find_iter(text).map(|found| found.range()))),
                ),
                by_line(concat!($name, ", by line"), text, is_match, regex),
            ]
        }),*]
    };
}

fn by_line(
    name: &'static str,
    text: &'static str,
    ours: impl Fn(&str) -> bool + 'static,
    regex: &'static Regex,
) -> Row {
    fn sum(lines: &[&str], is_match: impl Fn(&str) -> bool) -> Option<u64> {
        Some((1..).zip(black_box(lines)).filter(|line| is_match(line.1)).map(|line| line.0).sum())
    }
    let lines = &*Vec::from_iter(text.lines()).leak();
    let by_regex = move || sum(lines, |line| regex.is_match(line));
    Row::new(name, Work::Inputs(lines.len()), move || sum(lines, &ours), ("regex", by_regex))
}

pub fn rows() -> Vec<Row> {
    let head = |file| {
        let text = data::haystack(file)?;
        Some(&text[..=text.as_bytes()[..BYTES_OF_EACH].iter().rposition(|&byte| byte == b'\n')?])
    };
    let Some(text) = FILES.into_iter().map(head).collect::<Option<String>>() else {
        return Vec::new();
    };
    let text = &*text.leak();
    let rows = searches! { text;
        "syslog line" r"(?m)^[A-Z][a-z]{2} +\d{1,2} \d\d:\d\d:\d\d \S+ [\w./-]+(?:\[\d+\])?: .*$",
        "log level" r"\b(?:ERROR|WARN(?:ING)?|FATAL)\b",
        "timestamp" r"\d{4}[-/]\d\d[-/]\d\d[T ]\d\d:\d\d:\d\d(?:\.\d+)?",
        "logfmt pair" r#"\w+=(?:"[^"]*"|\S+)"#,
        "URL" r#"(?i)\bhttps?://[^\s<>"']+"#,
        "domain" r"(?i)\b(?:[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?\.)+(?:com|org|net|io)\b",
        "CSV field" r#""(?:[^"]|"")*"|[^,;\n]+"#,
        "name in any script" r"\b\p{Lu}\p{Ll}+ \p{Lu}\p{Ll}+\b",
        "Japanese" r"[\p{Han}\p{Hiragana}\p{Katakana}]+",
        "JWT" r"\bey[A-Za-z0-9_-]{10,}\.ey[A-Za-z0-9_-]{10,}\.[A-Za-z0-9_-]+",
        "password" r#"(?i)(?:pass(?:word|wd)?|token|api[_-]?key)\s*[:=]\s*['"]?[^\s'"]{8,64}"#,
        "card number" r"\b(?:\d[ -]?){13,16}\b",
        "IPv6" r"(?i)(?:[0-9a-f]{1,4}:){2,7}(?::|[0-9a-f]{1,4})",
        "trailing blanks" r"(?m)[ \t]+$",
        "HTML tag" r"</?[a-zA-Z][^>]*>",
        "script element" r"(?is)<script[^>]*>.*?</script>",
        "Markdown link" r"\[[^\]]+\]\([^)]+\)",
        "INI section" r"(?m)^\[[^\]]+\]",
        "two words near" r"(?i)\bthe\W+(?:\w+\W+){0,5}end\b",
        "spaced digits" r"\d.{8}\d.{8}\d.{8}\d",
    };
    rows.into_iter().flatten().collect()
}
