//! The inputs of the real patterns: a pattern's own samples, among lines of real text.

use crate::data;
use fastrand::Rng;

/// Prose, SQL, a log, user agents, and source code in Rust and Python.
const TEXTS: [&str; 6] = [
    "haystacks/en-sampled.txt",
    "haystacks/postgres-catalog.sql",
    "haystacks/unstructured-to-json.log",
    "haystacks/user-agents.txt",
    "rebar/texts/curated-10-bounded-repeat-context.txt",
    "rebar/texts/curated-04-ruff-noqa-real.txt",
];

/// The lines of each text that are not blank.
pub struct RealText(Vec<Vec<&'static str>>);

impl RealText {
    pub fn read() -> Option<Self> {
        let lines =
            |name| Some(data::text(name)?.lines().filter(|line| !line.trim().is_empty()).collect());
        TEXTS.into_iter().map(lines).collect::<Option<_>>().map(Self)
    }

    fn line(&self, random: &mut Rng) -> &'static str {
        let lines = &self.0[random.usize(..self.0.len())];
        lines[random.usize(..lines.len())]
    }

    /// A line, with `sample` as a word of it.
    fn around(&self, sample: &str, random: &mut Rng) -> String {
        let line = self.line(random);
        let gaps = Vec::from_iter(line.match_indices(' ').map(|gap| gap.0).chain([line.len()]));
        let (before, after) = line.split_at(gaps[random.usize(..gaps.len())]);
        format!("{before} {sample}{after}")
    }

    /// 100 samples, 60 with a character changed, and 80 lines, shuffled. Half of the samples are inside
    /// a line, unless the pattern is anchored. With no samples, all are lines.
    pub fn short_strings(
        &self,
        samples: &[&str],
        is_anchored: bool,
        random: &mut Rng,
    ) -> Vec<String> {
        let string = |index: usize| {
            let Some(&sample) = random.choice(samples).filter(|_| index < 160) else {
                return self.line(random).to_owned();
            };
            let sample = if index < 100 { sample.to_owned() } else { spoilt(sample, random) };
            if is_anchored || index.is_multiple_of(2) {
                sample
            } else {
                self.around(&sample, random)
            }
        };
        let mut strings = Vec::from_iter((0..240).map(string));
        random.shuffle(&mut strings);
        strings
    }

    /// 1,200 lines, with a sample in one of forty.
    pub fn long_text(&self, samples: &[&str], random: &mut Rng) -> String {
        let line = |index: usize| match random.choice(samples) {
            Some(sample) if index % 40 == 20 => self.around(sample, random) + "\n",
            _ => self.line(random).to_owned() + "\n",
        };
        (0..1200).map(line).collect()
    }
}

fn spoilt(sample: &str, random: &mut Rng) -> String {
    let mut characters = Vec::from_iter(sample.chars());
    if !characters.is_empty() {
        let at = random.usize(..characters.len());
        characters[at] = random.char(' '..='~');
    }
    String::from_iter(characters)
}
