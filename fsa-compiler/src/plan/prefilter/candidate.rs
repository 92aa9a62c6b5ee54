//! One way to find a factor, and how often it is likely to stop.

use super::cube::Cube;
use super::frequency::Frequencies;
use super::prefixes::Prefix;
use crate::plan::tuning::{CORRELATION, NEIGHBOUR_PENALTY, SAME_CLASS};
use crate::syntax::ByteSet;
use crate::tables::Tables;
use fsa_runtime::__private::MaskedWord;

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

/// Greedily picks up to `count` distances; `rates[bucket][distance]` is how often a probe there passes,
/// and `is_alike` whether two distances test for the same thing. Returns them with the rate at which
/// some bucket passes all so far.
pub(super) fn rarest_distances(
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
