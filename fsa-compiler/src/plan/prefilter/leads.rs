//! Loosening what stands before a factor to a row of optional parts, which the runtime walks back over.

use super::frequency;
use super::prefixes::bytes_used;
use crate::plan::tuning;
use crate::support::{Arrange, Interner, PushAll, vec_of};
use crate::syntax::{ByteSet, Kind, Node, Unit};
use crate::tables::Tables;
use fsa_runtime::__private::{LeadPart, Leads};

/// Each part and each lead costs every hit a few cycles.
const MOST_PARTS: usize = 5;
const MOST_LEADS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Part {
    set: ByteSet,
    /// In bytes, and in characters if it holds whole ones only.
    bytes: Option<usize>,
    characters: Option<usize>,
}

/// The most characters in a match of `node`.
fn characters(node: &Node) -> Option<usize> {
    match &*node.kind {
        Kind::Set(set) => (set.unit == Unit::Character).then_some(1),
        Kind::Assert(_) | Kind::Look(..) => Some(0),
        Kind::Concat(parts) => parts.iter().map(characters).sum(),
        Kind::Alternate(branches) => {
            branches.iter().try_fold(0, |most: usize, branch| Some(most.max(characters(branch)?)))
        }
        Kind::Repeat(body, repeat) => repeat.most?.checked_mul(characters(body)?),
        Kind::Group(body, _) => characters(body),
        Kind::Graph(_) => None,
    }
}

impl Part {
    fn of(node: &Node) -> Self {
        Self { set: bytes_used(node), bytes: node.longest, characters: characters(node) }
    }

    fn join(self, other: Self, combine: fn(usize, usize) -> usize) -> Self {
        let both = |one: Option<usize>, other: Option<usize>| Some(combine(one?, other?));
        Self {
            set: self.set.union(other.set),
            bytes: both(self.bytes, other.bytes),
            characters: both(self.characters, other.characters),
        }
    }

    fn then(self, other: Self) -> Self {
        self.join(other, usize::saturating_add)
    }

    fn usual_length(&self) -> f64 {
        frequency::run_length(self.set).min(self.bytes.map_or(tuning::LINE, |most| most as f64))
    }

    fn takes_all_ascii(self) -> bool {
        (0..0x80).all(|byte| self.set.contains(byte))
    }

    fn to_bytes(self, starts_lead: bool) -> [u8; LeadPart::SIZE] {
        let counts_characters = self.characters.is_some() && self.characters < self.bytes;
        let most = if counts_characters { self.characters } else { self.bytes };
        let most = most.and_then(|most| u16::try_from(most).ok()).unwrap_or(LeadPart::UNBOUNDED);
        // The runtime need not walk over a part that takes everything.
        let set = if self.takes_all_ascii() { ByteSet::of(0..=u8::MAX) } else { self.set };
        LeadPart { set: &set.nibble_table(), most, counts_characters, starts_lead }.to_bytes()
    }
}

/// Last part first. Short neighbours merge, since a few bytes more or less of a walk do not matter.
fn parts(lead: &Node) -> Vec<Part> {
    const SHORT: usize = 16;
    let is_short = |part: &Part| part.characters.or(part.bytes).is_some_and(|most| most <= SHORT);
    let mut parts: Vec<Part> = Vec::new();
    for part in lead.parts().iter().rev().filter(|node| node.longest != Some(0)).map(Part::of) {
        let is_full = parts.len() == MOST_PARTS;
        match parts.last_mut() {
            Some(later) if is_full || (is_short(later) && is_short(&part)) => {
                *later = later.then(part)
            }
            _ => parts.push(part),
        }
    }
    parts
}

/// The cycles that a hit takes to walk back over `leads`.
pub(super) fn cost(leads: &[Node]) -> f64 {
    if leads.iter().all(|lead| lead.longest == Some(leads[0].shortest)) {
        return 0.0;
    }
    let of_part = |part: &Part| tuning::LEAD_PART + tuning::LEAD_BYTE * part.usual_length();
    let mut distinct = Interner::new();
    leads.iter().for_each(|lead| _ = distinct.intern(parts(lead)));
    distinct.values().iter().take(MOST_LEADS).flatten().map(of_part).sum()
}

/// How many starts a hit usually leaves to try.
pub(super) fn starts(leads: &[Node]) -> f64 {
    let spread = |lead: &Node| {
        (parts(lead).iter().map(Part::usual_length).sum::<f64>() - lead.shortest as f64).max(0.0)
    };
    1.0 + leads.iter().map(spread).fold(0.0, f64::max)
}

pub(super) fn takes_any_text(lead: &Node) -> bool {
    parts(lead).iter().any(|part| part.bytes.is_none() && part.takes_all_ascii())
}

pub(super) fn tables(leads: &[Node]) -> Tables {
    // Small enough for any target's `usize`.
    let shortest = leads.iter().map(|lead| lead.shortest).min().unwrap_or(0).min(0x3FFF);
    let mut distinct = Interner::new();
    if leads.iter().any(|lead| lead.longest != Some(shortest)) {
        leads
            .iter()
            .map(parts)
            .filter(|parts| !parts.is_empty())
            .for_each(|parts| _ = distinct.intern(parts));
    }
    // The bounded ones merge first, since they keep the merged one bounded.
    let mut rows = distinct.into_values();
    let whole = |row: &Vec<Part>| row.iter().copied().reduce(Part::then).expect("no row is empty");
    rows.arrange_by_key(|row| whole(row).bytes.unwrap_or(usize::MAX));
    let merged = rows
        .drain(..rows.len().saturating_sub(MOST_LEADS))
        .map(|row| whole(&row))
        .reduce(|one, other| one.join(other, usize::max));
    rows.push_all(merged.map(|part| vec![part]));
    let records = rows.iter().flat_map(|row| {
        row.iter().enumerate().map(|(at, part)| part.to_bytes(at + 1 == row.len()))
    });
    Tables::of(&Leads { shortest, parts: &vec_of(records) })
}
