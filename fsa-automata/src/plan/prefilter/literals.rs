//! A search for a few strings, which needs no automaton.

use super::cube::{Cube, words};
use super::finders::{Way, by_probes};
use super::prefixes::{Prefix, prefixes};
use super::{BOUNDS, cheapest};
use crate::dfa::{Report, Rules};
use crate::plan::Note;
use crate::syntax::{Node, Order};
use crate::tables::Tables;
use fsa_runtime::__private::{Literal, LiteralFinder};

/// They are compared one after another, so a DFA is quicker for more.
const MOST_LITERALS: usize = 16;

pub(in crate::plan) fn literals(arms: &[Node], rules: &Rules) -> Option<(Tables, Note)> {
    if arms.len() > MOST_LITERALS || arms.iter().any(|arm| arm.size > MOST_LITERALS * BOUNDS.length)
    {
        return None;
    }
    let mut literals: Vec<(Prefix, u8)> = Vec::new();
    for (arm, node) in (0..).zip(arms) {
        literals.extend(prefixes(node.parts(), BOUNDS).into_iter().map(|prefix| (prefix, arm)));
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

    let strings = Vec::from_iter(literals.iter().map(|literal| literal.0.clone()));
    let are_bytes = strings.iter().all(|string| string.sets.len() == 1);
    let is_one_byte = are_bytes && arms.len() == 1;
    let are_cubes = strings.iter().flat_map(|string| &string.sets).all(|&set| Cube::is_exact(set));
    let mut candidates = by_probes(&strings);
    candidates.retain(|candidate| {
        if (is_one_byte && !are_cubes) || (are_bytes && are_cubes && strings.len() > 1) {
            candidate.way == Way::Member
        } else {
            are_cubes
        }
    });
    let finder = cheapest(candidates)?;
    let is_settled = match finder.way {
        Way::Member => is_one_byte,
        Way::String => strings.len() == 1 && arms.len() == 1,
        _ => false,
    };
    if is_settled {
        literals.clear();
    }
    let tables = Tables::of(&LiteralFinder {
        finder: finder.tables.view(),
        length: if is_settled { strings[0].sets.len() } else { 0 },
        literals: &Vec::from_iter(literals.iter().map(|(prefix, arm)| {
            Literal { length: prefix.sets.len() as u8, arm: *arm }.to_bytes()
        })),
        words: &Vec::from_iter(literals.iter().flat_map(|(prefix, _)| words(&prefix.sets))),
    });
    Some((
        tables,
        Note::new(format!("no automaton: {}", finder.way.name()), "the pattern is a few literals"),
    ))
}
