//! A factor for each branch of an alternation.
//!
//! `ghp_\w{36}|\d+:AA\w{32}` has no factor of its own, and its branches begin with nothing rare. But
//! every match holds `ghp_` or `:AA`. So each branch is cut at its own best place, and the search is for
//! any of those strings.

use super::GAP;
use super::candidate::rate;
use super::frequency::Frequencies;
use super::prefixes::{Bounds, Prefix, bytes_used, prefixes};
use crate::support::{PushAll, vec_of};
use crate::syntax::{ByteSet, Kind, Node};

/// A hit is confirmed by one word.
const BOUNDS: Bounds = Bounds { count: 8, length: 8 };
/// A longer literal is tried at every this many symbols.
const STRIDE: usize = 4;
/// A lead makes every hit dearer, also those of the other branches.
const LEAD_PENALTY: f64 = 8.0;
/// One that takes spaces is walked over whole lines.
const WIDE_LEAD_PENALTY: f64 = 1e6;

pub(super) struct Cuts {
    /// About how often any of the prefixes is seen.
    score: f64,
    pub(super) leads: Vec<Node>,
    pub(super) prefixes: Vec<Prefix>,
}

pub(super) fn best(parts: &[Node]) -> Option<Cuts> {
    within(&[], parts, &[], &Frequencies::new(ByteSet::default()))
}

/// The best cuts among `parts`, which stand between `before` and `after`.
fn within(
    before: &[Node],
    parts: &[Node],
    after: &[Node],
    frequencies: &Frequencies,
) -> Option<Cuts> {
    let is_symbol = |at: usize| matches!(*parts[at].kind, Kind::Set(_));
    let mut best: Option<Cuts> = None;
    for at in 0..parts.len().max(1) {
        if at > 0 && at % STRIDE != 0 && is_symbol(at) && is_symbol(at - 1) {
            continue;
        }
        let lead = [before, &parts[..at]].concat();
        let rest = vec_of(parts[at..].iter().chain(after).take(2 * BOUNDS.length).cloned());
        let by_branch = match parts.get(at).map(|part| &*part.kind) {
            Some(Kind::Alternate(branches)) => {
                let each = branches
                    .iter()
                    .map(|branch| within(&lead, branch.parts(), &rest[1..], frequencies));
                each.collect::<Option<Vec<_>>>().and_then(|each| each.into_iter().reduce(Cuts::and))
            }
            _ => None,
        };
        // A large alternation's own prefixes are no better than its branches'.
        let here = (by_branch.is_none() || parts[at].size < 64)
            .then(|| cut(Node::concat(lead), &rest, frequencies));
        let all = [best, here.flatten(), by_branch].into_iter().flatten();
        best = all.min_by(|one, other| one.score.total_cmp(&other.score));
    }
    best
}

fn cut(lead: Node, rest: &[Node], frequencies: &Frequencies) -> Option<Cuts> {
    let prefixes = prefixes(rest, BOUNDS);
    // The probes see the first bytes only.
    let score = |prefix: &Prefix| {
        let [probed, confirmed] = [4, BOUNDS.length]
            .map(|length| rate(prefix.sets.iter().take(length).copied(), frequencies));
        confirmed + probed / 10.0
    };
    let score = prefixes.iter().map(score).sum::<f64>()
        * match lead.longest {
            Some(0) => 1.0,
            longest
                if longest.is_none_or(|longest| longest > GAP)
                    && bytes_used(&lead).contains(b' ') =>
            {
                WIDE_LEAD_PENALTY
            }
            _ => LEAD_PENALTY,
        };
    prefixes.iter().all(|prefix| !prefix.sets.is_empty()).then(|| Cuts {
        score,
        leads: vec![lead],
        prefixes,
    })
}

impl Cuts {
    fn and(mut self, other: Self) -> Self {
        self.leads.push_all(other.leads);
        self.prefixes.push_all(other.prefixes);
        Self { score: self.score + other.score, ..self }
    }
}
