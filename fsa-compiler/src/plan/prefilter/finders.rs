//! The ways to find one factor, and what each is likely to cost.

use super::cube::{Cube, words};
use super::frequency::Frequencies;
use super::prefixes::{Prefix, blurred, bytes_used};
use crate::plan::tuning::{
    ALONE, CANDIDATE, CLASS_RUN as RUN, COMPARISON, CONFIRMATION, CORRELATION, FURTHEST_PROBE,
    MOST_BUCKETED, NEIGHBOUR_PENALTY, PROBE_LOOP as LOOP, SAME_CLASS, SHUFFLE,
};
use crate::support::{Arrange, IntoVec, PushAll, group_by_key, vec_of};
use crate::syntax::{ByteSet, Kind, Node, Unit};
use crate::tables::Tables;
use fsa_runtime::__private::{
    ClassRun, Confirmations, Finder, MaskedString, MaskedWord, NibbleProbe, Teddy,
};

/// From this length, looking at one byte can rule out a run's length of text.
const SKIPPING_RUN: usize = 64;
/// Small enough for any target's `usize`.
const LONGEST_RUN: usize = 0x3FFF;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Method {
    Sets,
    String,
    Teddy,
    ShiftOr,
    ClassRun,
}

#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) method: Method,
    /// A `Finder`.
    pub(super) tables: Tables,
    /// Of the search alone.
    pub(super) cost: f64,
    /// The hits for each byte.
    pub(super) rate: f64,
}

impl Method {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Sets => "bytes of a few sets",
            Self::String => "one string, by its rare bytes",
            Self::Teddy => "a few strings, by Teddy",
            Self::ShiftOr => "many strings, by Shift-Or",
            Self::ClassRun => "a run of one class",
        }
    }
}

/// How often text has one byte of each of `sets` in a row.
pub(super) fn rate(sets: impl IntoIterator<Item = ByteSet>, frequencies: &Frequencies) -> f64 {
    let (mut rate, mut previous) = (1.0, None);
    for set in sets {
        let share = frequencies.of(set);
        rate *= match previous.replace(set) {
            None => share,
            Some(before) if set.len() > 2 && before.without(set).len() < before.len() / 2 => {
                share.max(SAME_CLASS)
            }
            Some(_) => (share * CORRELATION).min(share.sqrt()),
        };
    }
    rate
}

pub(super) fn confirmed_rate(sets: &[ByteSet], frequencies: &Frequencies) -> f64 {
    rate(sets.iter().take(MaskedWord::BYTES).map(|&set| Cube::around(set).members()), frequencies)
}

pub(super) fn frequencies_for(prefixes: &[Prefix]) -> Frequencies {
    Frequencies::new(
        prefixes
            .iter()
            .flat_map(|prefix| &prefix.sets)
            .copied()
            .fold(ByteSet::default(), ByteSet::union),
    )
}

/// The vector searches for any of `prefixes`.
pub(super) fn by_probes(prefixes: &[Prefix]) -> Vec<Candidate> {
    let all = blurred(prefixes).sets;
    if all.is_empty() {
        return Vec::new();
    }
    let frequencies = frequencies_for(prefixes);
    let mut candidates = strings(&all, &frequencies);
    candidates.push_all(sets(&all, &frequencies));
    // Teddy cost more than this whatever they let through.
    let is_beaten =
        candidates.iter().any(|known| known.cost + CANDIDATE * known.rate < LOOP + 2.0 * SHUFFLE);
    // Only the search for one string can change its probes when the text defeats them.
    let is_one_string = prefixes.len() == 1 && all.iter().all(|&set| Cube::is_exact(set));
    if is_one_string {
        candidates.retain(|candidate| candidate.method == Method::String);
    } else if !is_beaten && (2..=MOST_BUCKETED).contains(&prefixes.len()) {
        candidates.push_all(buckets(prefixes, all.len().min(FURTHEST_PROBE), &frequencies));
    }
    candidates
}

/// Greedily picks up to `count` distances; `rates[bucket][distance]` is how often a probe there passes,
/// and `is_alike` whether two distances test for the same thing. Returns them with the rate at which
/// some bucket passes all so far.
fn rarest_distances(
    rates: &[Vec<f64>],
    count: usize,
    is_alike: impl Fn(usize, usize) -> bool,
) -> Vec<(usize, f64)> {
    let mut passing = vec![1.0; rates.len()];
    let mut chosen: Vec<(usize, f64)> = Vec::new();
    while chosen.len() < count {
        let total = |distance: usize| {
            rates
                .iter()
                .zip(&passing)
                .map(|(rates, passing)| rates[distance] * passing)
                .sum::<f64>()
        };
        let penalised = |distance: usize| {
            let is_near = chosen.iter().any(|other| other.0.abs_diff(distance) == 1);
            // A text that has one `a` often has a row of them.
            let repeats = chosen.iter().any(|other| is_alike(other.0, distance));
            total(distance)
                * if is_near { NEIGHBOUR_PENALTY } else { 1.0 }
                * if repeats { CORRELATION } else { 1.0 }
        };
        let unused =
            (0..rates[0].len()).filter(|&distance| chosen.iter().all(|other| other.0 != distance));
        let Some((best, rate)) = unused
            .map(|distance| (distance, penalised(distance)))
            .min_by(|one, other| one.1.total_cmp(&other.1))
        else {
            break;
        };
        passing.iter_mut().zip(rates).for_each(|(passing, rates)| *passing *= rates[best]);
        chosen.push((best, rate));
    }
    chosen
}

fn strings(sets: &[ByteSet], frequencies: &Frequencies) -> Vec<Candidate> {
    let cubes = vec_of(sets.iter().take(FURTHEST_PROBE).map(|&set| Cube::around(set)));
    let rates = cubes.iter().map(|cube| frequencies.of(cube.members())).into_vec();
    let distances =
        rarest_distances(&[rates], MaskedString::PROBES, |one, other| cubes[one] == cubes[other]);
    let (words, rate) = (vec_of(words(sets)), confirmed_rate(sets, frequencies));
    let candidate = |count: usize| {
        let is_masked = distances[..count].iter().any(|&(at, _)| cubes[at].mask != u8::MAX);
        let probes = std::array::from_fn(|index| {
            // A spare probe that needs a mask would make all of them take one.
            let is_of_use = |&&(at, _): &&(usize, f64)| is_masked || cubes[at].mask == u8::MAX;
            let &(at, _) = distances.get(index).filter(is_of_use).unwrap_or(&distances[0]);
            [at as u8, cubes[at].mask, cubes[at].value]
        });
        let passing =
            self::rate(distances[..count].iter().map(|&(at, _)| cubes[at].members()), frequencies);
        Candidate {
            method: Method::String,
            tables: Tables::of(&Finder::String(MaskedString {
                probes: &probes,
                // A rare byte is worth trying alone. The search adds the others if the text has many.
                count: if cubes[distances[0].0].mask == u8::MAX && distances[0].1 <= ALONE {
                    1
                } else {
                    count as u8
                },
                length: sets.len(),
                words: &words,
            })),
            cost: LOOP + COMPARISON * count as f64 + CONFIRMATION * passing,
            rate: rate.min(passing),
        }
    };
    (1..=distances.len()).map(candidate).into_vec()
}

/// Teddy's two tables for a set: a bucket for each set of low nibbles that some high nibbles allow. Past eight
/// of those, the last takes all the rest, and lets more through. Also gives the bytes that pass.
fn nibble_probes(set: ByteSet, distance: usize) -> ([NibbleProbe; 2], ByteSet) {
    let lows = |high: u8| {
        (0..16).fold(0u16, |lows, low| lows | u16::from(set.contains(high << 4 | low)) << low)
    };
    let [mut by_low, mut by_high] = [[0; 17]; 2];
    (by_low[0], by_high[0]) = (distance as u8, distance as u8);
    let rows =
        group_by_key((0..16).map(|high| (lows(high), usize::from(high))).filter(|row| row.0 != 0));
    for (bucket, (lows, highs)) in rows.into_iter().enumerate() {
        let bit = 1 << bucket.min(Teddy::BUCKETS - 1);
        (0..16).filter(|low| lows >> low & 1 != 0).for_each(|low| by_low[1 + low] |= bit);
        highs.into_iter().for_each(|high| by_high[1 + high] |= bit);
    }
    let passes =
        |byte: &u8| by_low[1 + usize::from(byte & 15)] & by_high[1 + usize::from(byte >> 4)] != 0;
    ([by_low, by_high], ByteSet::of((0..=u8::MAX).filter(passes)))
}

/// A byte of each of up to three of the `sets`, at their distances.
fn sets(sets: &[ByteSet], frequencies: &Frequencies) -> Vec<Candidate> {
    const MOST_PROBES: usize = 3;
    let rates = sets.iter().take(FURTHEST_PROBE).map(|&set| frequencies.of(set)).into_vec();
    let distances = rarest_distances(&[rates], MOST_PROBES, |one, other| sets[one] == sets[other]);
    let (probes, passed): (Vec<_>, Vec<_>) =
        distances.iter().map(|&(at, _)| nibble_probes(sets[at], at)).unzip();
    let candidate = |count: usize| {
        let [low, high] =
            [0, 1].map(|half| vec_of(probes[..count].iter().map(|probe| probe[half])));
        let teddy = Teddy {
            by_low_nibble: &low,
            by_high_nibble: &high,
            are_apart: count > 1,
            thorough: &[],
            confirmations: None,
        };
        Candidate {
            method: Method::Sets,
            tables: Tables::of(&Finder::Teddy(teddy)),
            cost: LOOP + 2.0 * SHUFFLE * count as f64,
            rate: rate(passed[..count].iter().copied(), frequencies),
        }
    };
    (1..=distances.len()).map(candidate).into_vec()
}

/// The first word of each prefix, bucket by bucket.
fn confirmations(buckets: &[Vec<&Prefix>]) -> Tables {
    let (mut bounds, mut all) = (vec![[0; 2]], Vec::new());
    for bucket in buckets {
        let own = group_by_key(
            bucket.iter().flat_map(|prefix| words(&prefix.sets).next()).map(|word| (word, ())),
        );
        all.push_all(own.into_iter().map(|word| word.0));
        bounds.push((all.len() as u16).to_le_bytes());
    }
    Tables::of(&Confirmations { bounds: &bounds, words: &all })
}

/// Deals the prefixes into Teddy's buckets. A bucket passes every mix of its nibbles, so each prefix, the commonest
/// first, joins the one whose first `length` places it widens least.
fn deal(prefixes: &[Prefix], length: usize, frequencies: &Frequencies) -> Vec<Vec<Prefix>> {
    /// The low and the high nibbles at each of the first places.
    type Nibbles = Vec<[u16; 2]>;
    let nibbles = |prefix: &Prefix| -> Nibbles {
        let of_set = |set: &ByteSet| {
            set.iter()
                .fold([0; 2], |[low, high], byte| [low | 1 << (byte & 15), high | 1 << (byte >> 4)])
        };
        prefix.sets.iter().take(length.min(4)).map(of_set).into_vec()
    };
    let passing = |nibbles: &Nibbles| {
        nibbles.iter().map(|&[low, high]| frequencies.of_nibbles(low, high)).product::<f64>()
    };
    let mut order = vec_of(prefixes.iter().map(|prefix| (passing(&nibbles(prefix)), prefix)));
    order.arrange_by(|one, other| other.0.total_cmp(&one.0));
    let mut buckets: Vec<(Nibbles, f64, Vec<Prefix>)> = Vec::new();
    for (alone, prefix) in order {
        let own = nibbles(prefix);
        let joined = buckets.iter().enumerate().map(|(index, (known, before, _))| {
            let both = Nibbles::from_iter(
                known.iter().zip(&own).map(|(one, other)| [one[0] | other[0], one[1] | other[1]]),
            );
            (passing(&both) - before, index, both)
        });
        match joined.min_by(|one, other| one.0.total_cmp(&other.0)) {
            Some((more, index, both)) if more <= alone || buckets.len() == Teddy::BUCKETS => {
                buckets[index].0 = both;
                buckets[index].1 += more;
                buckets[index].2.push(prefix.clone());
            }
            _ => buckets.push((own, alone, vec![prefix.clone()])),
        }
    }
    buckets.into_iter().map(|bucket| bucket.2).into_vec()
}

/// Either both nibbles at up to four distances, or the low nibble alone at four or six.
fn buckets(prefixes: &[Prefix], length: usize, frequencies: &Frequencies) -> Vec<Candidate> {
    let buckets = deal(prefixes, length, frequencies);
    let blurs = vec_of(buckets.iter().map(|bucket| blurred(bucket).sets));
    let confirmations =
        confirmations(&vec_of(buckets.iter().map(|bucket| bucket.iter().into_vec())));
    let confirmed: f64 =
        prefixes.iter().map(|prefix| confirmed_rate(&prefix.sets, frequencies)).sum();

    // The low nibbles of many strings in one bucket let nearly everything through.
    let is_crowded = prefixes.len() > 2 * Teddy::BUCKETS;
    let nibbles = |set: ByteSet, shift: u8| ByteSet::of(set.iter().map(|byte| byte >> shift & 15));
    let rarest = |count, rate: &dyn Fn(ByteSet) -> f64| {
        let rates =
            vec_of(blurs.iter().map(|sets| sets[..length].iter().map(|&set| rate(set)).into_vec()));
        rarest_distances(&rates, count, |_, _| false)
    };
    let by_low_nibble = frequencies.by_low_nibble();
    let low = rarest(Teddy::THOROUGH, &|set| {
        nibbles(set, 0)
            .iter()
            .map(|nibble| by_low_nibble[usize::from(nibble)])
            .sum::<f64>()
            .min(1.0)
    });
    let crossed = |set| {
        ByteSet::of(
            nibbles(set, 4)
                .iter()
                .flat_map(|high| nibbles(set, 0).iter().map(move |low| high << 4 | low)),
        )
    };
    let both = rarest(4, &|set| frequencies.of(crossed(set)));

    let probe = |at: usize, shift: u8| {
        let mut probe = [0; 17];
        probe[0] = at as u8;
        for (bucket, sets) in blurs.iter().enumerate() {
            nibbles(sets[at], shift)
                .iter()
                .for_each(|nibble| probe[1 + usize::from(nibble)] |= 1 << bucket);
        }
        probe
    };
    // With fewer distances they would tell no more than four by both nibbles.
    let thorough = low.iter().cycle().take(if low.len() > 4 { Teddy::THOROUGH } else { 0 });
    let thorough = vec_of(thorough.map(|&(at, _)| probe(at, 0)));
    let candidate = |distances: &[(usize, f64)], has_high: bool| {
        let probes = |shift: u8| {
            vec_of(
                distances
                    .iter()
                    .filter(|_| shift == 0 || has_high)
                    .map(|&(at, _)| probe(at, shift)),
            )
        };
        let (low, high) = (probes(0), probes(4));
        let probed =
            |prefix: &Prefix| rate(distances.iter().map(|&(at, _)| prefix.sets[at]), frequencies);
        let passing =
            (distances[distances.len() - 1].1 * CORRELATION).max(prefixes.iter().map(probed).sum());
        Candidate {
            method: Method::Teddy,
            tables: Tables::of(&Finder::Teddy(Teddy {
                by_low_nibble: &low,
                by_high_nibble: &high,
                are_apart: false,
                thorough: if low.len() < Teddy::THOROUGH && !is_crowded { &thorough } else { &[] },
                confirmations: Some(confirmations.view()),
            })),
            cost: LOOP
                + SHUFFLE * (low.len() + high.len()) as f64
                + (CONFIRMATION + 2.0 * (prefixes.len() / buckets.len()) as f64) * passing,
            rate: confirmed.min(passing),
        }
    };
    let low_only = [4, 6]
        .into_iter()
        .filter_map(|count| low.get(..count))
        .map(|distances| candidate(distances, false));
    (1..=both.len()).map(|count| candidate(&both[..count], true)).chain(low_only).into_vec()
}

/// The bytes of the first part, as often as the parts that keep to them demand.
pub(super) fn class_run(parts: &[Node]) -> Option<Candidate> {
    /// Each costs a walk of its tree.
    const MOST_PARTS: usize = 32;
    let first = parts.iter().position(|part| part.longest != Some(0))?;
    let set = bytes_used(&parts[first]);
    let others = parts[first + 1..]
        .iter()
        .take(MOST_PARTS)
        .take_while(|part| bytes_used(part).union(set) == set);
    let inside = &parts[..=first + others.count()];
    let length = inside
        .iter()
        .fold(0, |length: usize, part| length.saturating_add(part.shortest))
        .min(LONGEST_RUN);
    // Where every set is of characters and has one of ASCII, `length` is a count of characters too.
    let is_other = |kind: &Kind| matches!(kind, Kind::Set(set) if set.unit == Unit::Byte || set.widths().is_none_or(|widths| widths.0 > 1));
    let counts_characters =
        set.iter().any(|byte| byte >= 0x80) && !inside.iter().any(|part| part.any(is_other));
    // Spaces and line ends break up even the widest set that lacks them.
    let share = Frequencies::new(set).of(set).min(if set.contains(b' ') { 1.0 } else { 0.75 });
    let onward = share.max(SAME_CLASS);
    let rate =
        share * onward.powi(length as i32 - 1) * if share < 1.0 { 1.0 - onward } else { 1.0 };
    (length > 1).then(|| Candidate {
        method: Method::ClassRun,
        tables: Tables::of(&Finder::ClassRun(ClassRun {
            set: &set.nibble_table(),
            length,
            counts_characters,
        })),
        // Each of its hits takes a call of its own.
        cost: CANDIDATE * rate + if length < SKIPPING_RUN { RUN } else { 4.0 / length as f64 },
        rate,
    })
}
