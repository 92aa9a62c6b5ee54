//! Matchers for a stretch of `nuget/patterns.jsonl` in the folder that `FSA_DATA` names. Without it there
//! are none. `FSA_STRETCH=500..1000` picks another stretch than the first 500.
//!
//! The patterns are those that dotnet/runtime-assets collected from packages on nuget.org
//! (CDLA-Permissive-2.0).

use std::ops::Range;

pub struct RealPattern {
    /// Its place among the patterns that `regex` parses, or among the `PASTED` ones, which it does not.
    pub index: usize,
    pub pattern: &'static str,
    pub samples: &'static [&'static str],
    /// Whether every match touches the start of the input, or every match its end.
    pub is_anchored: bool,
    pub test: fn(&str) -> bool,
    /// The [`digest`] of the first match and its groups, if it has any. A pasted pattern gives only the groups.
    pub groups: Option<fn(&str) -> Option<usize>>,
    /// The [`digest`] of every match, unless it is anchored.
    pub spans: Option<fn(&str) -> usize>,
}

#[inline]
pub fn digest(spans: impl IntoIterator<Item = Option<Range<usize>>>) -> usize {
    spans.into_iter().fold(1, |digest: usize, span| {
        digest.rotate_left(5) ^ span.map_or(0, |span| (span.start + 1) ^ span.end << 16)
    })
}

include!(concat!(env!("OUT_DIR"), "/patterns.rs"));
