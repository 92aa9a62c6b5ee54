//! The vector searches for a factor, which test a few bytes ahead of every offset.

use super::candidate::{Candidate, Method, frequencies_for};
use super::prefixes::{Prefix, blurred};
use super::{cube::Cube, string, teddy};
use crate::plan::tuning::{CANDIDATE, FURTHEST_PROBE, MOST_BUCKETED, PROBE_LOOP as LOOP, SHUFFLE};
use crate::support::PushAll;

/// The vector searches for any of `prefixes`.
pub(super) fn candidates(prefixes: &[Prefix]) -> Vec<Candidate> {
    let all = blurred(prefixes).sets;
    if all.is_empty() {
        return Vec::new();
    }
    let frequencies = frequencies_for(prefixes);
    let mut candidates = string::candidates(&all, &frequencies);
    candidates.push_all(teddy::for_sets(&all, &frequencies));
    // Teddy costs more than this, whatever it lets through.
    let is_beaten =
        candidates.iter().any(|known| known.cost + CANDIDATE * known.rate < LOOP + 2.0 * SHUFFLE);
    // Only the search for one string can change its probes when the text defeats them.
    let is_one_string = prefixes.len() == 1 && all.iter().all(|&set| Cube::is_exact(set));
    if is_one_string {
        candidates.retain(|candidate| candidate.method == Method::String);
    } else if !is_beaten && (2..=MOST_BUCKETED).contains(&prefixes.len()) {
        candidates.push_all(teddy::for_strings(
            prefixes,
            all.len().min(FURTHEST_PROBE),
            &frequencies,
        ));
    }
    candidates
}
