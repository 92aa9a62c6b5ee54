//! Choosing what a search looks for before it runs an automaton.
//!
//! A pattern is cut in two. Whatever begins every match of the second part is a required factor, and
//! the first part is its lead. `\w+@\w+\.com` can be cut before the `@` or before the `.com`. Each cut
//! has several ways to find its factor, a guess at the bytes' frequencies prices them all, and the
//! cheapest wins. The best cut on the far side of a gap is kept as a second opinion.

mod branches;
mod candidate;
mod class_run;
mod cube;
pub(super) mod frequency;
mod leads;
mod literals;
mod prefixes;
mod probes;
mod shift_or;
mod string;
mod teddy;

pub(super) use literals::{Required, Sample, scan_for};
pub(super) use prefixes::first_bytes;

use super::cost::Cost;
use super::tuning::{self, CANDIDATE, GAP, GOOD_ENOUGH, MOST_BUCKETED};
use super::{Note, Way};
use crate::support::{Arrange, IntoVec, PushAll, vec_of};
use crate::syntax::{Kind, Node};
use crate::tables::Tables;
use candidate::{Candidate, Method};
use fsa_runtime::__private::{self as runtime, Factor};
use prefixes::{Bounds, prefixes};

/// Long enough to compare most literals whole.
const BOUNDS: Bounds = Bounds { count: MOST_BUCKETED, length: 64 };
/// For Shift-Or, which confirms by one word.
const MANY: Bounds = Bounds { count: 4096, length: 8 };
/// Each takes the unoptimised macro a few milliseconds.
const MOST_CUTS: usize = 12;
/// In NFA states. A longer list of words passes nearly everywhere.
const LARGEST_LIST: usize = 40_000;

pub(super) struct Prefilter {
    pub(super) tables: Tables,
    pub(super) note: Note,
    /// Without what verifies its candidates.
    pub(super) cost: Cost,
    /// The candidates for each byte.
    pub(super) rate: f64,
    /// The part of the text that their windows cover.
    pub(super) coverage: f64,
    /// The fewest and the most bytes from one of its offsets to the start of the match, if it has a look behind in front.
    pub(super) past: [u8; 2],
    /// Whether a match may also start with the input, where it has no hit.
    pub(super) tries_start: bool,
}

impl Prefilter {
    /// The part of a plain engine's time that is left to it.
    pub(super) fn share(&self) -> f64 {
        (self.coverage + self.rate * 2.0 * CANDIDATE / tuning::DFA.per_byte).min(1.0)
    }

    /// The cycles for each byte, with a DFA behind it.
    pub(super) fn per_byte(&self) -> f64 {
        self.cost.per_byte + self.share() * tuning::DFA.per_byte
    }
}

/// What the request allows, and what it expects.
pub(super) struct Terms<'a> {
    pub(super) may: &'a dyn Fn(Way) -> bool,
    /// For each byte.
    pub(super) matches: f64,
}

struct Choice {
    candidate: Candidate,
    leads: Vec<Node>,
    /// The cycles for each byte, with its candidates.
    cost: f64,
    /// How many gaps come before it.
    stretch: usize,
}

impl Candidate {
    fn total(&self) -> f64 {
        self.cost + CANDIDATE * self.rate
    }

    fn is_allowed(&self, may: &dyn Fn(Way) -> bool) -> bool {
        match self.method {
            Method::String => true,
            Method::Sets | Method::Teddy => may(Way::Teddy),
            Method::ShiftOr => may(Way::ShiftOr),
            Method::ClassRun => may(Way::ClassRun),
        }
    }
}

impl Choice {
    fn new(
        candidates: Vec<Candidate>,
        leads: Vec<Node>,
        stretch: usize,
        Terms { may, .. }: &Terms<'_>,
    ) -> Option<Self> {
        let walk = leads::cost(&leads);
        let priced =
            candidates.into_iter().filter(|candidate| candidate.is_allowed(may)).map(|candidate| {
                (candidate.total() + walk * (candidate.rate + tuning::MATCHES[1]), candidate)
            });
        let (cost, candidate) = priced.min_by(|one, other| one.0.total_cmp(&other.0))?;
        Some(Self { candidate, leads, cost, stretch })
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
        Note::new(format!("{role}: {}", self.candidate.method.name()), why)
    }
}

/// For the patterns as far as their looks see, and with the text that a look behind or `(?m)^` demands where that is cheaper.
pub(super) fn choose(arms: &[Node], terms: &Terms<'_>) -> Option<Prefilter> {
    // Only starts are sought, so a last repeat needs only its first turn, which can then be cut.
    let seen = vec_of(arms.iter().map(|arm| arm.as_far_as_seen().with_open_tail()));
    let after = |past: Option<Node>, place: &str| {
        let past = past.filter(|_| arms.len() == 1)?;
        let (shortest, longest) = (past.shortest as u8, past.longest? as u8);
        let own = of_plain_patterns(&[Node::concat([past, seen[0].clone()])], terms)?;
        let coverage = own.coverage + own.rate * f64::from(longest - shortest);
        let note = own.note.with([Note::new(place, "")]);
        Some(Prefilter { past: [shortest, longest], coverage, note, ..own })
    };
    let with_past = after(arms[0].required_past(), "in a look behind too");
    let with_line_break = after(arms[0].required_line_break(), "from the line break before it")
        .map(|own| Prefilter { tries_start: true, rate: own.rate + 1.0 / tuning::LINE, ..own });
    of_plain_patterns(&seen, terms)
        .into_iter()
        .chain(with_past)
        .chain(with_line_break)
        .min_by(|one, other| one.per_byte().total_cmp(&other.per_byte()))
}

fn of_plain_patterns(arms: &[Node], terms: &Terms<'_>) -> Option<Prefilter> {
    let all = if let [only] = arms { only.clone() } else { Kind::Alternate(arms.to_vec()).into() };
    let mut choices = at_each_cut(all.parts(), terms);
    let by_cost = |one: &Choice, other: &Choice| one.cost.total_cmp(&other.cost);
    if choices.iter().all(|choice| choice.cost > GOOD_ENOUGH) && all.size <= LARGEST_LIST {
        // With no leads it is what the first cut finds, and so no second opinion.
        let stretch = |choice: &Choice| {
            if choice.leads.iter().all(|lead| lead.longest.is_some_and(|longest| longest <= GAP)) {
                0
            } else {
                usize::MAX
            }
        };
        choices.push_all(
            by_branches(&all, terms).map(|choice| Choice { stretch: stretch(&choice), ..choice }),
        );
    }
    choices.arrange_by(by_cost);
    let first = choices.first()?;
    // After one hit of the first, the second may have to read all the rest.
    let keeps_up = |other: &Choice| {
        other.candidate.method != Method::ClassRun || first.candidate.method == Method::ClassRun
    };
    let mut seconds = choices.iter().filter(|other| {
        (terms.may)(Way::SecondFactor)
            && other.stretch != first.stretch
            && other.candidate.total() < 2.0 * GOOD_ENOUGH
            && keeps_up(other)
    });
    // One of the two should say where to start.
    let placed = seconds.clone().find(|other| first.is_unplaced() && !other.is_unplaced());
    let second = placed.or_else(|| seconds.next());
    let (rate, walk) = (first.candidate.rate + terms.matches, leads::cost(&first.leads));
    let (per_byte, coverage) = (
        first.candidate.cost + rate * walk,
        rate * leads::starts(&first.leads) + terms.matches * tuning::MATCH,
    );
    // An automaton runs up to the first factor's hit, which must then not be one that can lie any distance ahead.
    let (first, second) = match second {
        Some(second) if first.is_unplaced() && !second.is_unplaced() => (second, Some(first)),
        _ => (first, second),
    };
    let tables = Tables::of(&runtime::Prefilter {
        first: first.tables().view(),
        second: second.map(Choice::tables).as_ref().map(Tables::view),
        is_eager: second.is_some_and(|second| second.candidate.total() < first.candidate.total()),
    });
    let note = first.note("prefilter").with(second.map(|second| second.note("and then")));
    Some(Prefilter {
        past: [0; 2],
        tries_start: false,
        cost: Cost { per_byte, per_call: 0.0, bytes: tables.bytes() },
        tables,
        note,
        rate,
        coverage,
    })
}

fn at_each_cut(parts: &[Node], terms: &Terms<'_>) -> Vec<Choice> {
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
            if is_small { probes::candidates(&prefixes(rest, BOUNDS)) } else { Vec::new() };
        candidates.push_all(class_run::candidate(rest));
        let is_list =
            |part: &Node| matches!(*part.kind, Kind::Alternate(_)) && part.size > 4 * MOST_BUCKETED;
        if is_small
            && rest.iter().take(4).any(is_list)
            && candidates.iter().all(|known| known.total() > 4.0 * GOOD_ENOUGH)
        {
            candidates.push_all(shift_or::candidate(&prefixes(rest, MANY)));
        }
        let leads = vec![Node::concat(parts[..cut].iter().cloned())];
        Choice::new(candidates, leads, parts[..cut].iter().filter(is_gap).count(), terms)
    };
    // A cut at something optional is never better than the one after it.
    let is_solid = |&cut: &usize| {
        cut == 0
            || parts[cut].shortest > 0
            || parts[cut].longest.is_some_and(|longest| longest <= GAP)
    };
    (0..parts.len())
        .filter(is_useful)
        .filter(is_solid)
        .take(MOST_CUTS)
        .filter_map(choice)
        .into_vec()
}

fn by_branches(all: &Node, terms: &Terms<'_>) -> Option<Choice> {
    let has_branches = all.parts().iter().any(|part| matches!(*part.kind, Kind::Alternate(_)));
    let cuts = branches::best(
        Some(all.parts()).filter(|_| has_branches && (terms.may)(Way::BranchFactors))?,
    )?;
    let mut candidates = probes::candidates(&cuts.prefixes);
    candidates.push_all(shift_or::candidate(&cuts.prefixes));
    Choice::new(candidates, cuts.leads, 0, terms)
}
