//! The rule sets in the folder that `FSA_DATA` names, each as one matcher. Without it there are none.
//!
//! The secrets are rules of gitleaks/gitleaks (MIT), the messages are from Python's standard library (PSF Licence),
//! and the user-agent patterns are from ua-parser/uap-core (Apache-2.0).

use std::ops::Range;

/// Gives a [`digest`].
#[derive(Clone, Copy)]
pub enum Matcher {
    /// Of the numbers of the rules that match.
    Text(fn(&str) -> usize),
    Bytes(fn(&[u8]) -> usize),
    /// Of the first rule that matches, and of its groups.
    First(fn(&str) -> usize),
    /// Of whether the rules as one alternation have a match, and of its every match.
    AnyOf(fn(&str) -> usize),
    Joined(fn(&[u8]) -> usize),
}

pub struct RuleSet {
    pub name: &'static str,
    /// The file of its lines, unless it scans source code.
    pub lines: Option<&'static str>,
    pub rules: &'static [&'static str],
    pub matcher: Matcher,
}

#[inline]
pub fn digest(numbers: impl IntoIterator<Item = usize>) -> usize {
    numbers.into_iter().fold(0, |digest, number| digest.rotate_left(7) ^ (number + 1))
}

#[inline]
pub fn digest_groups(rule: usize, groups: impl IntoIterator<Item = Option<Range<usize>>>) -> usize {
    digest(groups.into_iter().map(|span| span.map_or(0, |span| span.start ^ span.end << 16)))
        + rule
        + 1
}

include!(concat!(env!("OUT_DIR"), "/sets.rs"));
