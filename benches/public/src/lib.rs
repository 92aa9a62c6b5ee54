//! Matchers for the public patterns in the folder that `FSA_DATA` names. Without it there are none.
//!
//! The rows of `rebar` are Andrew Gallant's (github.com/BurntSushi/rebar, Unlicense). The user-agent
//! patterns and strings are from ua-parser/uap-core (Apache-2.0).

use std::ops::Range;

/// What a row of rebar counts.
#[derive(Clone, Copy, PartialEq)]
pub enum Model {
    Count,
    CountSpans,
    CountCaptures,
    Grep,
    GrepCaptures,
}

/// A matcher that gives a row's count, for a text or for one line of it.
#[derive(Clone, Copy)]
pub enum Counter {
    Text(fn(&str) -> usize),
    Bytes(fn(&[u8]) -> usize),
}

pub struct Benchmark {
    pub name: &'static str,
    pub model: Model,
    pub is_unicode: bool,
    pub pattern: &'static str,
    pub haystack: &'static str,
    /// `None` where `regex` is to give the answer.
    pub count: Option<usize>,
    pub counter: Counter,
}

pub struct UserAgent {
    pub pattern: &'static str,
    /// The [`digest`] of the groups of the first match.
    pub groups: fn(&str) -> Option<usize>,
}

#[inline]
pub fn digest(groups: impl IntoIterator<Item = Option<Range<usize>>>) -> usize {
    groups.into_iter().fold(1, |digest: usize, group| {
        digest.rotate_left(5) ^ group.map_or(0, |span| (span.start + 1) ^ span.end << 16)
    })
}

/// The matchers of [`USER_AGENTS`], as source.
pub const USER_AGENT_SOURCE: &str = include_str!(concat!(env!("OUT_DIR"), "/agent_matchers.rs"));

include!(concat!(env!("OUT_DIR"), "/agent_matchers.rs"));
include!(concat!(env!("OUT_DIR"), "/agents.rs"));
include!(concat!(env!("OUT_DIR"), "/rebar.rs"));
