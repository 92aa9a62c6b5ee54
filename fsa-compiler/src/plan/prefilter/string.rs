//! The tables of the runtime's `MaskedString`, which finds one string by its rarest bytes.

use super::candidate::{self, Candidate, Method, confirmed_rate, rarest_distances};
use super::cube::{Cube, words};
use super::frequency::Frequencies;
use crate::plan::tuning::{ALONE, COMPARISON, CONFIRMATION, FURTHEST_PROBE, PROBE_LOOP as LOOP};
use crate::support::{IntoVec, vec_of};
use crate::syntax::ByteSet;
use crate::tables::Tables;
use fsa_runtime::__private::{Finder, MaskedString};

/// One for each number of probes.
pub(super) fn candidates(sets: &[ByteSet], frequencies: &Frequencies) -> Vec<Candidate> {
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
        let passing = candidate::rate(
            distances[..count].iter().map(|&(at, _)| cubes[at].members()),
            frequencies,
        );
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
