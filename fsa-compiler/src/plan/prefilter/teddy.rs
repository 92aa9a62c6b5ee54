//! The tables of the runtime's `Teddy`, which looks up the two nibbles of a byte by shuffles.
//!
//! Each of the eight bits of a lookup is a bucket. For a few strings, a bucket holds some of them. For a set of bytes,
//! a bucket holds the high nibbles that allow the same low ones.

use super::candidate::{Candidate, Method, confirmed_rate, rarest_distances, rate};
use super::cube::words;
use super::frequency::Frequencies;
use super::prefixes::{Prefix, blurred};
use crate::plan::tuning::{CONFIRMATION, CORRELATION, FURTHEST_PROBE, PROBE_LOOP as LOOP, SHUFFLE};
use crate::support::{Arrange, IntoVec, PushAll, group_by_key, vec_of};
use crate::syntax::ByteSet;
use crate::tables::Tables;
use fsa_runtime::__private::{Confirmations, Finder, NibbleProbe, Teddy};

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
pub(super) fn for_sets(sets: &[ByteSet], frequencies: &Frequencies) -> Vec<Candidate> {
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
pub(super) fn for_strings(
    prefixes: &[Prefix],
    length: usize,
    frequencies: &Frequencies,
) -> Vec<Candidate> {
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
