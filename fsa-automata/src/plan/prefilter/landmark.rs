//! The ways to find where a part of a pattern may start, and what each is likely to cost.

use super::frequency::Frequencies;
use super::prefixes::{LONGEST, bytes_used, prefixes};
use crate::syntax::{ByteSet, Kind, Node, Unit};
use crate::tables::Tables;
use fsa_runtime::__private as runtime;

/// In cycles, for leaving the vector loop and checking a candidate.
const HIT_COST: f64 = 120.0;
/// Neighbouring bytes go together more often than chance would have it.
const NEIGHBOUR_PENALTY: f64 = 1.5;
/// So do any bytes of one word, which a product of their frequencies leaves out.
const CORRELATION: f64 = 3.0;
const GROUPS: usize = 8;
/// From this length, looking at one byte can rule out a streak's length of text.
const SKIPPING_STREAK: usize = 64;
/// Small enough for any target's `usize`.
const LONGEST_STREAK: usize = 0x3FFF;

pub(super) struct Landmark {
    /// Expected cycles for each byte of text.
    pub(super) cost: f64,
    pub(super) name: &'static str,
    pub(super) blob: Tables,
}

/// The bytes that equal `value` under `mask`.
#[derive(Clone, Copy)]
pub(super) struct Cube {
    pub(super) mask: u8,
    pub(super) value: u8,
}

impl Cube {
    pub(super) fn around(set: ByteSet) -> Self {
        let first = set.iter().next().unwrap_or(0);
        let mask = set.iter().fold(u8::MAX, |mask, byte| mask & !(byte ^ first));
        Self { mask, value: first & mask }
    }

    pub(super) fn members(self) -> ByteSet {
        let subsets =
            std::iter::successors(Some(!self.mask), |bits| Some(bits.checked_sub(1)? & !self.mask));
        ByteSet::of(subsets.map(|bits| self.value | bits))
    }
}

impl Landmark {
    pub(super) fn candidates(parts: &[Node]) -> Vec<Self> {
        let mut prefixes: Vec<Vec<ByteSet>> =
            prefixes(parts).into_iter().map(|prefix| prefix.sets).collect();
        let length = prefixes.iter().map(Vec::len).min().unwrap_or(0);
        let used = prefixes.iter().flatten().copied().fold(ByteSet::default(), ByteSet::union);
        let frequencies = Frequencies::new(used, prefixes.iter().map(Vec::len).sum());
        let mut candidates = Vec::from_iter(streak(parts, &frequencies));
        if length > 0 {
            // Prefixes that begin alike share a group, where they blur each other least.
            prefixes.sort_by_key(|sets| Vec::from_iter(sets.iter().map(|set| set.iter().next())));
            let merge = |group: &[Vec<ByteSet>]| {
                Vec::from_iter((0..length).map(|at| {
                    group.iter().fold(ByteSet::default(), |set, sets| set.union(sets[at]))
                }))
            };
            let groups: Vec<_> =
                prefixes.chunks(prefixes.len().div_ceil(GROUPS)).map(merge).collect();
            candidates.extend(byte_probes(&merge(&groups), &frequencies));
            candidates.extend(nibble_probes(&groups, &frequencies));
        }
        candidates
    }
}

/// Greedily picks up to `count` offsets; `rates[group][offset]` is how often a probe there passes.
/// Returns them with the rate at which some group passes all so far.
fn rarest_offsets(rates: &[Vec<f64>], count: usize) -> Vec<(usize, f64)> {
    let mut passing = vec![1.0; rates.len()];
    let mut chosen: Vec<(usize, f64)> = Vec::new();
    while chosen.len() < count {
        let rate = |offset: usize| {
            let penalty = if chosen.iter().any(|other| other.0.abs_diff(offset) == 1) {
                NEIGHBOUR_PENALTY
            } else {
                1.0
            };
            (
                offset,
                penalty
                    * rates
                        .iter()
                        .zip(&passing)
                        .map(|(rates, passing)| rates[offset] * passing)
                        .sum::<f64>(),
            )
        };
        let unused =
            (0..rates[0].len()).filter(|&offset| chosen.iter().all(|other| other.0 != offset));
        let Some(best) = unused.map(rate).min_by(|one, other| one.1.total_cmp(&other.1)) else {
            break;
        };
        passing.iter_mut().zip(rates).for_each(|(passing, rates)| *passing *= rates[best.0]);
        chosen.push(best);
    }
    chosen
}

fn byte_probes(sets: &[ByteSet], frequencies: &Frequencies) -> Vec<Landmark> {
    let cubes: Vec<Cube> = sets.iter().map(|&set| Cube::around(set)).collect();
    let offsets =
        rarest_offsets(&[cubes.iter().map(|cube| frequencies.of(cube.members())).collect()], 3);
    let landmark = |count: usize| {
        let probes = offsets[..count]
            .iter()
            .flat_map(|&(at, _)| [at as u8, cubes[at].mask, cubes[at].value]);
        Landmark {
            cost: 0.03
                + 0.015 * count as f64
                + HIT_COST * offsets[count - 1].1 * if count > 1 { CORRELATION } else { 1.0 },
            name: "rare-byte prefilter",
            blob: Tables::of(&runtime::Landmark::Bytes(Vec::from_iter(probes).as_chunks().0)),
        }
    };
    (1..=offsets.len()).map(landmark).collect()
}

/// Either both nibbles at up to three offsets, or the low nibble alone at four or six.
fn nibble_probes(groups: &[Vec<ByteSet>], frequencies: &Frequencies) -> Vec<Landmark> {
    let nibbles = |set: ByteSet, shift: u8| ByteSet::of(set.iter().map(|byte| byte >> shift & 15));
    let rates = |rate: &dyn Fn(ByteSet) -> f64| {
        Vec::from_iter(groups.iter().map(|sets| sets.iter().map(|&set| rate(set)).collect()))
    };
    let by_low_nibble = frequencies.by_low_nibble();
    let low = rarest_offsets(
        &rates(&|set| {
            nibbles(set, 0)
                .iter()
                .map(|nibble| by_low_nibble[usize::from(nibble)])
                .sum::<f64>()
                .min(1.0)
        }),
        6,
    );
    let crossed = |set| {
        ByteSet::of(
            nibbles(set, 4)
                .iter()
                .flat_map(|high| nibbles(set, 0).iter().map(move |low| high << 4 | low)),
        )
    };
    let both = rarest_offsets(&rates(&|set| frequencies.of(crossed(set))), 3);

    let landmark = |offsets: &[(usize, f64)], halves: &[u8]| {
        let mut probes = Vec::new();
        for (&half, &(at, _)) in
            halves.iter().flat_map(|half| offsets.iter().map(move |offset| (half, offset)))
        {
            let mut table = [0; 16];
            for (group, sets) in groups.iter().enumerate() {
                nibbles(sets[at], 4 * half)
                    .iter()
                    .for_each(|nibble| table[usize::from(nibble)] |= 1 << group);
            }
            probes.extend([at as u8, half].into_iter().chain(table));
        }
        let cost = 0.03
            + 0.03 * (offsets.len() * halves.len()) as f64
            + HIT_COST * offsets[offsets.len() - 1].1;
        Landmark {
            cost,
            name: "literal-set prefilter",
            blob: Tables::of(&runtime::Landmark::Nibbles(probes.as_chunks().0)),
        }
    };
    let low_only = [4, 6]
        .into_iter()
        .filter_map(|count| low.get(..count))
        .map(|offsets| landmark(offsets, &[0]));
    (1..=both.len()).map(|count| landmark(&both[..count], &[0, 1])).chain(low_only).collect()
}

/// The bytes of the first part, as often as the parts that keep to them demand.
fn streak(parts: &[Node], frequencies: &Frequencies) -> Option<Landmark> {
    let set = bytes_used(parts.iter().find(|part| part.longest != Some(0))?);
    let inside = Vec::from_iter(
        parts.iter().take(LONGEST).take_while(|part| bytes_used(part).union(set) == set),
    );
    let length = inside
        .iter()
        .fold(0, |length: usize, part| length.saturating_add(part.shortest))
        .min(LONGEST_STREAK);
    // Where every set is of characters and has one of ASCII, `length` is a count of characters too.
    let is_other = |kind: &Kind| matches!(kind, Kind::Set(set) if set.unit == Unit::Byte || set.widths().is_none_or(|widths| widths.0 > 1));
    let counts_characters =
        set.iter().any(|byte| byte >= 0x80) && !inside.iter().any(|part| part.any(is_other));
    // Spaces and line ends break up even the widest set that lacks them.
    let share = frequencies.of(set).min(if set.contains(b' ') { 1.0 } else { 0.75 });
    let rate = share.powi(length as i32) * if share < 1.0 { 1.0 - share / 2.0 } else { 1.0 };
    (length > 0).then(|| Landmark {
        cost: if length < SKIPPING_STREAK { 0.25 } else { 4.0 / length as f64 } + HIT_COST * rate,
        name: "byte-run prefilter",
        blob: Tables::of(&runtime::Landmark::Streak(runtime::Streak {
            set: &set.nibble_table(),
            length,
            counts_characters,
        })),
    })
}
