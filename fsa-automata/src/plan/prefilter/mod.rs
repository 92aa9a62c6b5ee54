//! Choosing what a search looks for before it runs an automaton.
//!
//! A pattern is cut in two. Whatever begins every match of the second part is a required factor, and
//! the first part is its lead. `\w+@\w+\.com` can be cut before the `@` or before the `.com`. Each cut
//! has several ways to find its factor, a guess at the bytes' frequencies prices them all, and the
//! cheapest wins. The best cut on the far side of a gap is kept as a second opinion.

mod branches;
mod cube;
mod finders;
mod frequency;
mod leads;
mod literals;
mod prefixes;

pub(super) use literals::literals;
pub(super) use prefixes::{bytes_used, first_bytes};

use super::Note;
use crate::syntax::{Kind, Node};
use crate::tables::Tables;
use finders::{Candidate, MOST_BUCKETED, Way};
use fsa_runtime::__private::{self as runtime, Factor};
use prefixes::{Bounds, prefixes};

/// Long enough to compare most literals whole.
const BOUNDS: Bounds = Bounds { count: MOST_BUCKETED, length: 64 };
/// For a hash, which confirms by one word.
const MANY: Bounds = Bounds { count: 4096, length: 8 };
/// Each takes the unoptimised macro a few milliseconds.
const MOST_CUTS: usize = 12;
/// In NFA states. A longer list of words has a string for nearly every hash.
const LARGEST_LIST: usize = 40_000;
/// In cycles, for leaving the vector loop and starting an automaton.
const HIT: f64 = 120.0;
/// For each byte. The automaton alone takes about 8, but the guess for digits or capitals can be far too high, and
/// the gauge rests a prefilter that does not pay.
const WORTH_TRYING: f64 = 20.0;
/// A prefilter so good that no more need be tried.
const GOOD_ENOUGH: f64 = 0.5;
/// Walking back over a lead, and scanning it again, makes each hit dearer. A gap in it does so again.
const LEAD_PENALTY: f64 = 1.3;
/// A part that can take more bytes than this is a gap: what is on one side says little of the other.
const GAP: usize = 12;

pub(super) struct Prefilter {
    pub(super) tables: Tables,
    pub(super) note: Note,
    /// Whether the automaton is likely to run on a small part of the text only.
    pub(super) is_selective: bool,
}

struct Choice {
    candidate: Candidate,
    leads: Vec<Node>,
    /// How many gaps come before it.
    stretch: usize,
}

impl Candidate {
    fn total(&self) -> f64 {
        self.cost + HIT * self.rate
    }
}

fn cheapest(candidates: Vec<Candidate>) -> Option<Candidate> {
    candidates.into_iter().min_by(|one, other| one.total().total_cmp(&other.total()))
}

impl Choice {
    fn cost(&self) -> f64 {
        let walks = self.leads.iter().any(|lead| lead.longest != Some(self.leads[0].shortest));
        self.candidate.total() * LEAD_PENALTY.powi(i32::from(walks) + i32::from(self.stretch > 0))
    }

    /// Whether a hit says nothing of where its match starts.
    fn is_unplaced(&self) -> bool {
        self.leads.iter().any(leads::takes_any_text)
    }

    fn tables(&self) -> Tables {
        Tables::of(&Factor {
            finder: self.candidate.tables.view(),
            leads: leads::tables(&self.leads).view(),
        })
    }

    fn note(&self, role: &str) -> Note {
        let why = match &self.leads[..] {
            [only] if only.longest == Some(0) => "every match begins with it",
            [_] => "every match holds it",
            _ => "each branch holds one",
        };
        Note::new(format!("{role}: {}", self.candidate.way.name()), why)
    }
}

pub(super) fn choose(arms: &[Node], on_boundaries: bool) -> Option<Prefilter> {
    let all = if let [only] = arms { only.clone() } else { Kind::Alternate(arms.to_vec()).into() };
    let mut choices = at_each_cut(all.parts());
    let by_cost = |one: &Choice, other: &Choice| one.cost().total_cmp(&other.cost());
    if choices.iter().all(|choice| choice.cost() > GOOD_ENOUGH) && all.size <= LARGEST_LIST {
        // With no leads it is what the first cut finds, and so no second opinion.
        let stretch = |choice: &Choice| {
            if choice.leads.iter().all(|lead| lead.longest.is_some_and(|longest| longest <= GAP)) {
                0
            } else {
                usize::MAX
            }
        };
        choices
            .extend(by_branches(&all).map(|choice| Choice { stretch: stretch(&choice), ..choice }));
    }
    choices.sort_by(by_cost);
    let first = choices.first().filter(|first| first.cost() < WORTH_TRYING)?;
    // After one hit of the first, the second may have to read all the rest.
    let keeps_up = |other: &Choice| {
        other.candidate.way != Way::ClassRun || first.candidate.way == Way::ClassRun
    };
    let second = choices.iter().find(|other| {
        other.stretch != first.stretch && other.cost() < 2.0 * GOOD_ENOUGH && keeps_up(other)
    });
    let is_selective = HIT * first.candidate.rate < GOOD_ENOUGH;
    // An automaton runs up to the first factor's hit, which must then not be one that can lie any distance ahead.
    let (first, second) = match second {
        Some(second) if first.is_unplaced() && !second.is_unplaced() => (second, Some(first)),
        _ => (first, second),
    };
    let tables = Tables::of(&runtime::Prefilter {
        first: first.tables().view(),
        second: second.map(Choice::tables).as_ref().map(Tables::view),
        on_boundaries,
    });
    let note = first.note("prefilter").with(second.map(|second| second.note("and then")));
    Some(Prefilter { tables, note, is_selective })
}

fn at_each_cut(parts: &[Node]) -> Vec<Choice> {
    // Probes reach across parts of fixed length, so a cut is of use only where that ends.
    let is_useful = |&cut: &usize| {
        cut % BOUNDS.length == 0
            || parts[cut - 1].longest != Some(parts[cut - 1].shortest)
            || parts[cut - 1].shortest > GAP
            || matches!(*parts[cut].kind, Kind::Repeat(..))
    };
    let is_gap = |part: &&Node| {
        part.longest.is_none_or(|longest| longest > GAP)
            && part.any(|kind| matches!(kind, Kind::Repeat(..)))
    };
    let choice = |cut: usize| {
        let rest = &parts[cut..];
        let is_small = rest.iter().take(BOUNDS.length).all(|part| part.size <= LARGEST_LIST);
        let mut candidates =
            if is_small { finders::by_probes(&prefixes(rest, BOUNDS)) } else { Vec::new() };
        candidates.extend(finders::class_run(rest));
        let is_list =
            |part: &Node| matches!(*part.kind, Kind::Alternate(_)) && part.size > 4 * MOST_BUCKETED;
        if is_small
            && rest.iter().take(4).any(is_list)
            && candidates.iter().all(|known| known.total() > 4.0 * GOOD_ENOUGH)
        {
            candidates.extend(finders::hashed(&prefixes(rest, MANY)));
        }
        let leads = vec![Node::concat(parts[..cut].iter().cloned())];
        Some(Choice {
            candidate: cheapest(candidates)?,
            leads,
            stretch: parts[..cut].iter().filter(is_gap).count(),
        })
    };
    // A cut at something optional is never better than the one after it.
    let is_solid = |&cut: &usize| {
        cut == 0
            || parts[cut].shortest > 0
            || parts[cut].longest.is_some_and(|longest| longest <= GAP)
    };
    (0..parts.len()).filter(is_useful).filter(is_solid).take(MOST_CUTS).filter_map(choice).collect()
}

fn by_branches(all: &Node) -> Option<Choice> {
    let has_branches = all.parts().iter().any(|part| matches!(*part.kind, Kind::Alternate(_)));
    let cuts = branches::best(Some(all.parts()).filter(|_| has_branches)?)?;
    let mut candidates = finders::by_probes(&cuts.prefixes);
    candidates
        .extend(finders::hashed(&cuts.prefixes).filter(|_| cuts.prefixes.len() <= MANY.count));
    Some(Choice { candidate: cheapest(candidates)?, leads: cuts.leads, stretch: 0 })
}
