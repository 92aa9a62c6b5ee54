//! The map from symbols to classes.

use super::Blob;
use super::unicode::unicode_map;
use crate::alphabet::{Alphabet, Class};
use crate::support::Interner;

/// Whether a table is laid out for speed or for size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Footprint {
    Roomy,
    Tight,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AlphabetTables {
    pub classes: Blob,
    /// Depends only on how the characters outside ASCII are divided, so matchers can share it.
    pub unicode: Blob,
}

impl AlphabetTables {
    pub(crate) fn new(alphabet: &Alphabet, footprint: Footprint) -> Self {
        let bytes: Vec<u8> = alphabet.byte_classes().iter().map(|class| class.0 as u8).collect();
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
            .collect();

        let mut wide_classes = Interner::new();
        let intervals: Vec<(u32, usize)> = alphabet
            .wide_intervals()
            .into_iter()
            .map(|(first, class)| (first, wide_classes.intern(class)))
            .collect();
        let invalid = Class(alphabet.len() - 1);
        let validates = alphabet.intervals.iter().all(|interval| interval.1 != invalid);
        let wide =
            wide_classes.values().iter().chain(validates.then_some(&invalid)).map(|class| class.0);
        Self {
            classes: Blob::default()
                .number(window.start)
                .section(&bytes[window])
                .section(&contexts)
                .u16s(wide)
                .flag(validates),
            unicode: unicode_map(&intervals, wide_classes.len(), footprint),
        }
    }
}
