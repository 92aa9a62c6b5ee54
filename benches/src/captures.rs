//! Every group of every line.

use crate::data;
use crate::peers::{self, Alphabet};
use crate::row::{Answer, Row, Work, digest};
use std::hint::black_box;
use std::ops::Range;

macro_rules! captures {
    ($name:literal, $file:literal, $pattern:literal => $groups:expr, $count:literal) => {{
        #[fsa::dfa($pattern => $groups)]
        fn groups(line: &[u8]) -> Option<[Range<usize>; $count]>;
        data::haystack($file).map(|text| row($name, $pattern, text, groups))
    }};
}

fn over(
    lines: &'static [&[u8]],
    mut groups: impl FnMut(&[u8]) -> Answer,
) -> impl FnMut() -> Answer {
    move || digest(black_box(lines).iter().map(|line| groups(line).unwrap_or(0) as usize))
}

fn of_groups(spans: impl Iterator<Item = (usize, usize)>) -> Answer {
    digest(spans.map(|(start, end)| start ^ end << 16))
}

fn row<const COUNT: usize>(
    name: &'static str,
    pattern: &str,
    text: &'static str,
    ours: impl Fn(&[u8]) -> Option<[Range<usize>; COUNT]> + 'static,
) -> Row {
    let lines = Vec::from_iter(text.lines().map(str::as_bytes)).leak();
    let anchored = format!(r"\A(?:{pattern})\z");
    let regex = peers::regex(&anchored, Alphabet::Bytes);
    let pcre = peers::pcre(&anchored, Alphabet::Bytes).unwrap();
    assert!(lines.iter().all(|line| regex.is_match(line)));
    let (mut regex_slots, mut pcre_slots) = (regex.capture_locations(), pcre.capture_locations());

    let by_fsa =
        over(lines, move |line| of_groups(ours(line)?.iter().map(|span| (span.start, span.end))));
    let by_regex = over(lines, move |line| {
        regex.captures_read(&mut regex_slots, line)?;
        of_groups((1..=COUNT).filter_map(|group| regex_slots.get(group)))
    });
    let by_pcre = over(lines, move |line| {
        pcre.captures_read(&mut pcre_slots, line).ok()??;
        of_groups((1..=COUNT).filter_map(|group| pcre_slots.get(group)))
    });
    Row::new(name, Work::Bytes(text.len()), by_fsa, ("regex", by_regex))
        .peer("PCRE2", Some(by_pcre))
        .target(2.0)
}

pub fn rows() -> Vec<Row> {
    let fields = captures!("fields", "UnicodeData-15.0.0.txt",
        "(?<a>[A-Z0-9]+);(?<b>[^;]+);(?<c>[^;]+);(?<d>[0-9]+);(?<e>[^;]+);(?<f>[^;]*);(?<g>[0-9]*);(?<h>[0-9]*);\
         (?<i>[-0-9/]*);(?<j>[YN]);(?<k>[^;]*);(?<l>[^;]*);(?<m>[^;]*);(?<n>[^;]*);(?<o>[^;]*)"
        => [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o], 15);
    let log = captures!("log", "unstructured-to-json.log",
        r"(?<time>[^ ]+ [^ ]+) (?<level>[DIWEF])[1234]: (?<tags>(?:(?:\[[^\]]*?\]|\([^\)]*?\)): )*)(?<text>.*?) \{(?<place>[^\}]*)\}"
        => [time, level, tags, text, place], 5);
    [fields, log].into_iter().flatten().collect()
}
