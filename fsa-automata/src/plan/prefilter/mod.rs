//! Choosing what a search looks for before it runs the automaton.
//!
//! A pattern is cut in two. Something that starts every match of the second part is the landmark,
//! and the first part is the lead. The cut and the landmark with the least expected cost win.

mod frequency;
mod landmark;
mod prefixes;

use super::Note;
use crate::dfa::{Report, Rules};
use crate::syntax::{ByteSet, Kind, Node, Order};
use crate::tables::Tables;
use fsa_runtime::__private::{Literals, Prefilter};
use landmark::{Cube, Landmark};
use prefixes::{LONGEST, Prefix, bytes_used, prefixes};

const MOST_CUTS: usize = 12;
const MOST_LITERALS: usize = 16;
/// The cost of the automaton alone, in the units of `Landmark::cost`.
const UNFILTERED_COST: f64 = 10.0;
/// Walking back over a lead, and scanning it again, makes each hit dearer.
const LEAD_PENALTY: f64 = 1.3;

/// The prefilter's table and its name.
pub(super) fn choose(arms: &[Node], rules: &Rules, on_boundaries: bool) -> Option<(Tables, Note)> {
    let all = if let [only] = arms { only.clone() } else { Kind::Alternate(arms.to_vec()).into() };
    let parts = all.parts();
    // Probes reach across parts of fixed length, so a cut is of use only where that ends.
    let is_useful = |&cut: &usize| {
        cut % LONGEST == 0
            || parts[cut - 1].longest != Some(parts[cut - 1].shortest)
            || matches!(*parts[cut].kind, Kind::Repeat(..))
    };
    let candidates = (0..parts.len()).filter(is_useful).take(MOST_CUTS).flat_map(|cut| {
        let penalty = if cut == 0 { 1.0 } else { LEAD_PENALTY };
        Landmark::candidates(&parts[cut..])
            .into_iter()
            .map(move |landmark| (landmark.cost * penalty, cut, landmark))
    });
    let (_, cut, landmark) = candidates
        .filter(|candidate| candidate.0 < UNFILTERED_COST)
        .min_by(|one, other| one.0.total_cmp(&other.0))?;

    let lead = Node::concat(parts[..cut].iter().cloned());
    let longest = lead.longest.filter(|&longest| longest < 0x8000);
    let literals = if cut == 0 { literals(arms, rules) } else { None };
    Some((
        Tables::of(&Prefilter {
            landmark: landmark.blob.view(),
            lead_bytes: &bytes_used(&lead).nibble_table(),
            is_bounded: longest.is_some(),
            longest_lead: longest.unwrap_or(0),
            on_boundaries,
            literals: Literals { records: literals.unwrap_or_default().as_chunks().0 },
        }),
        Note::new(landmark.name, ""),
    ))
}

/// The records of the runtime's `Literals`, if the arms are a few strings that masks can compare.
fn literals(arms: &[Node], rules: &Rules) -> Option<Vec<u8>> {
    let mut literals: Vec<(Prefix, u8)> = Vec::new();
    for (arm, node) in arms.iter().enumerate() {
        let arm = u8::try_from(arm).ok()?;
        literals.extend(prefixes(node.parts()).into_iter().map(|prefix| (prefix, arm)));
    }
    if literals.len() > MOST_LITERALS || literals.iter().any(|(prefix, _)| !prefix.is_exact) {
        return None;
    }
    if let Report::Best(between_arms) = rules.report {
        if rules.orders.iter().any(|&order| order != between_arms) {
            return None;
        }
        if between_arms == Order::Longest {
            literals.sort_by_key(|(prefix, _)| std::cmp::Reverse(prefix.sets.len()));
        }
    }
    let mut records = Vec::new();
    for (prefix, arm) in literals {
        let exact_cube =
            |&set: &ByteSet| Some(Cube::around(set)).filter(|cube| cube.members() == set);
        let mut cubes = prefix.sets.iter().map(exact_cube).collect::<Option<Vec<_>>>()?;
        cubes.resize(LONGEST, Cube { mask: 0, value: 0 });
        records.extend(
            cubes
                .iter()
                .map(|cube| cube.mask)
                .chain(cubes.iter().map(|cube| cube.value))
                .chain([prefix.sets.len() as u8, arm]),
        );
    }
    Some(records)
}
