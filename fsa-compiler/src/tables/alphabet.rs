//! The map from symbols to classes.

use super::Tables;
use super::stored::u16s;
use super::unicode::unicode_map;
use crate::alphabet::{Alphabet, Class};
use crate::support::{Interner, IntoVec, vec_of};
use crate::syntax::{SymbolSet, Unit};
use fsa_runtime::__private as runtime;

/// Whether a table is laid out for speed or for size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Footprint {
    Roomy,
    Tight,
}

pub(crate) fn alphabet(alphabet: &Alphabet, footprint: Footprint) -> Tables {
    let bytes: Vec<u8> = alphabet.byte_classes().iter().map(|class| class.0 as u8).into_vec();
    let window = match footprint {
        Footprint::Roomy => 0..bytes.len(),
        Footprint::Tight => {
            bytes.iter().position(|&class| class != 0).unwrap_or(0)
                ..bytes.iter().rposition(|&class| class != 0).map_or(0, |last| last + 1)
        }
    };
    let contexts: Vec<u8> = alphabet
        .contexts
        .iter()
        .filter(|_| alphabet.has_assertions())
        .map(|&context| context as u8)
        .into_vec();

    let mut wide_classes = Interner::new();
    let intervals: Vec<(u32, usize)> = alphabet
        .wide_intervals()
        .into_iter()
        .map(|(first, class)| (first, wide_classes.intern(class)))
        .into_vec();
    let invalid = Class(alphabet.len() - 1);
    let validates = alphabet.unit == Unit::Character
        && alphabet.intervals.iter().all(|interval| interval.1 != invalid);
    let wide =
        wide_classes.values().iter().chain(validates.then_some(&invalid)).map(|class| class.0);
    let has_places = alphabet.place_stride > 0;
    let unicode = if has_places {
        unicode_map(&word_intervals(), 2, footprint)
    } else {
        unicode_map(&intervals, wide_classes.len(), footprint)
    };
    Tables::of(&runtime::Alphabet {
        first: window.start as u8,
        window: &bytes[window],
        contexts: &contexts,
        contexts_behind: &vec_of(
            alphabet.contexts_behind.iter().filter(|_| has_places).map(|&context| context as u8),
        ),
        place_stride: alphabet.place_stride,
        wide_classes: &u16s(wide),
        validates,
        unicode: unicode.view(),
    })
}

/// One for the word characters, and zero for the rest.
fn word_intervals() -> Vec<(u32, usize)> {
    let words = SymbolSet::named(r"\w").ranges.into_iter().filter(|range| range.0 >= 0x80);
    [(0x80, 0)]
        .into_iter()
        .chain(words.flat_map(|(first, last)| [(first, 1), (last + 1, 0)]))
        .into_vec()
}
