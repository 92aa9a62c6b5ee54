//! The engines that take a pattern at run time, each at its best.

use hyperscan::PatternFlags;
use hyperscan::prelude::{BlockDatabase, Builder, Matching, Pattern, Patterns, Scratch};
use std::ops::Range;

const JIT_STACK: usize = 10 << 20;
/// Enough for a dictionary.
const REGEX_SIZE: usize = 200 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Alphabet {
    Bytes,
    Characters,
}

pub fn regex(pattern: &str, alphabet: Alphabet) -> regex::bytes::Regex {
    let mut builder = regex::bytes::RegexBuilder::new(pattern);
    builder.unicode(alphabet == Alphabet::Characters).size_limit(REGEX_SIZE).build().unwrap()
}

pub fn text_regex(pattern: &str) -> regex::Regex {
    regex::RegexBuilder::new(pattern).size_limit(REGEX_SIZE).build().unwrap()
}

/// Its lazy DFA gets room for all the states that it meets.
pub fn roomy_regex(pattern: &str, alphabet: Alphabet) -> regex::bytes::Regex {
    let mut builder = regex::bytes::RegexBuilder::new(pattern);
    builder.unicode(alphabet == Alphabet::Characters);
    builder.size_limit(REGEX_SIZE).dfa_size_limit(REGEX_SIZE).build().unwrap()
}

/// Likewise.
pub fn regex_set(patterns: &[&str], alphabet: Alphabet) -> regex::bytes::RegexSet {
    let mut builder = regex::bytes::RegexSetBuilder::new(patterns);
    builder.unicode(alphabet == Alphabet::Characters);
    builder.size_limit(REGEX_SIZE).dfa_size_limit(REGEX_SIZE).build().unwrap()
}

/// With the classes and anchors of `regex`. Its matches are leftmost-longest, so it often answers otherwise.
pub fn resharp(pattern: &str) -> Option<resharp::Regex> {
    let options = resharp::RegexOptions::default().unicode(resharp::UnicodeMode::Full);
    resharp::Regex::with_options(pattern, options.multiline(false)).ok()
}

/// With its JIT. Asking for `ucp` rather than `utf` spares it a check of the whole text at each call.
pub fn pcre(pattern: &str, alphabet: Alphabet) -> Option<pcre2::bytes::Regex> {
    let mut builder = pcre2::bytes::RegexBuilder::new();
    builder.jit(true).max_jit_stack_size(Some(JIT_STACK)).ucp(alphabet == Alphabet::Characters);
    builder.build(pattern).ok()
}

/// It reports every end of a match, and no groups.
pub struct Vectorscan {
    database: BlockDatabase,
    scratch: Scratch,
}

impl Vectorscan {
    pub fn new(pattern: &str, alphabet: Alphabet) -> Option<Self> {
        Self::build(Self::pattern(pattern, alphabet)?)
    }

    /// Slower, and reports where each match starts.
    pub fn with_starts(pattern: &str, alphabet: Alphabet) -> Option<Self> {
        Self::build(Self::pattern(pattern, alphabet)?.left_most())
    }

    /// It reports each rule once at most.
    pub fn of_set(patterns: &[&str], alphabet: Alphabet) -> Option<Self> {
        let rule = |(id, pattern): (usize, &&str)| {
            let pattern = Self::pattern(pattern, alphabet)?;
            Some(Pattern { id: Some(id), flags: PatternFlags::SINGLEMATCH, ..pattern })
        };
        Self::build(patterns.iter().enumerate().map(rule).collect::<Option<Patterns>>()?)
    }

    /// Adds the rules that match, in their order.
    pub fn which(&self, input: &[u8], rules: &mut Vec<usize>) {
        let note = |rule: u32, _, _, _| {
            rules.push(rule as usize);
            Matching::Continue
        };
        self.database.scan(input, &self.scratch, note).expect("nothing stops the scan");
        rules.sort_unstable();
    }

    fn pattern(pattern: &str, alphabet: Alphabet) -> Option<Pattern> {
        let flags = if alphabet == Alphabet::Characters { "(*UTF8)(*UCP)" } else { "" };
        Pattern::new(format!("{flags}{pattern}")).ok()
    }

    fn build(patterns: impl Builder) -> Option<Self> {
        let database: BlockDatabase = patterns.build().ok()?;
        Some(Self { scratch: database.alloc_scratch().ok()?, database })
    }

    pub fn each(&self, input: &[u8], mut report: impl FnMut(Range<u64>)) -> Option<()> {
        let pass_on = |_, start, end, _| {
            report(start..end);
            Matching::Continue
        };
        self.database.scan(input, &self.scratch, pass_on).ok()
    }

    pub fn is_match(&self, input: &[u8]) -> Option<bool> {
        let mut is_match = false;
        let stop = |_, _, _, _| {
            is_match = true;
            Matching::Terminate
        };
        // Stopping early counts as an error.
        let has_ended = self.database.scan(input, &self.scratch, stop).is_ok();
        (has_ended || is_match).then_some(is_match)
    }
}
