//! The groups of the first match of each user-agent pattern, on each user agent. Both are from
//! ua-parser/uap-core. Most lines have no match.

use crate::data;
use crate::peers::{self, Alphabet, Vectorscan};
use crate::row::{self, Answer, Row, Rows, Work};
use fsa_public_workloads::{USER_AGENTS, UserAgent, digest};
use std::hint::black_box;

type Lines = &'static [&'static str];

fn over(lines: Lines, mut groups: impl FnMut(&str) -> Option<usize>) -> impl FnMut() -> Answer {
    move || row::digest(black_box(lines).iter().map(|line| groups(line).unwrap_or(0)))
}

fn span((start, end): (usize, usize)) -> std::ops::Range<usize> {
    start..end
}

fn row(agent: &UserAgent, lines: Lines) -> Row {
    let regex = regex::Regex::new(agent.pattern).unwrap();
    let mut slots = regex.capture_locations();
    let mut captures = {
        let regex = regex.clone();
        move |line: &str| {
            regex.captures_read(&mut slots, line)?;
            Some(digest((1..slots.len()).map(|group| slots.get(group).map(span))))
        }
    };
    let mut after_vectorscan = captures.clone();
    let by_regex = over(lines, move |line| regex.is_match(line).then(|| captures(line))?);
    let by_pcre = || {
        let pcre = peers::pcre(agent.pattern, Alphabet::Characters)?;
        let mut slots = pcre.capture_locations();
        Some(over(lines, move |line| {
            pcre.captures_read(&mut slots, line.as_bytes()).ok()??;
            Some(digest((1..slots.len()).map(|group| slots.get(group).map(span))))
        }))
    };
    // It has no groups, so `regex` finds them on the lines that match.
    let by_vectorscan = || {
        let engine = Vectorscan::new(agent.pattern, Alphabet::Characters)?;
        Some(over(lines, move |line| {
            engine.is_match(line.as_bytes())?.then(|| after_vectorscan(line))?
        }))
    };
    Row::new(
        agent.pattern,
        Work::Inputs(lines.len()),
        over(lines, agent.groups),
        ("regex", by_regex),
    )
    .slow_peer("PCRE2", by_pcre)
    .slow_peer("Vectorscan", by_vectorscan)
}

pub fn rows(is_wanted: &dyn Fn(&str) -> bool) -> Rows<'_> {
    data::expect_compiled("user-agent", USER_AGENTS.len());
    let lines =
        &*Vec::from_iter(data::haystack("user-agents.txt").unwrap_or_default().lines()).leak();
    Box::new(
        USER_AGENTS.iter().filter(|agent| is_wanted(agent.pattern)).map(|agent| row(agent, lines)),
    )
}
