//! Sets of bytes and of characters.

use crate::support::IntoVec;

/// What a symbol is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    Byte,
    Character,
}

impl Unit {
    pub(crate) fn last(self) -> u32 {
        match self {
            Self::Byte => 0xFF,
            Self::Character => char::MAX.into(),
        }
    }
}

/// Sorted, separate, inclusive ranges.
///
/// A set within ASCII always counts as characters. The surrogates go wherever U+D7FF goes, so that
/// they never make a class of their own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SymbolSet {
    pub(crate) unit: Unit,
    pub ranges: Vec<(u32, u32)>,
}

impl SymbolSet {
    pub fn new(unit: Unit, ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut sorted: Vec<_> = ranges.into_iter().into_vec();
        sorted.sort_unstable();
        let mut ranges: Vec<(u32, u32)> = Vec::new();
        for (first, last) in sorted {
            let last = if last == 0xD7FF { 0xDFFF } else { last };
            match ranges.last_mut() {
                Some(previous) if first <= previous.1 + 1 => previous.1 = previous.1.max(last),
                _ => ranges.push((first, last)),
            }
        }
        let set = Self { unit, ranges };
        if set.is_ascii() { Self { unit: Unit::Character, ..set } } else { set }
    }

    pub(crate) fn single(unit: Unit, symbol: u32) -> Self {
        Self::new(unit, [(symbol, symbol)])
    }

    pub(crate) fn is_ascii(&self) -> bool {
        self.ranges.last().is_none_or(|range| range.1 < 0x80)
    }

    /// Whether the set has all of the symbols outside ASCII, or none.
    pub(crate) fn is_uniform_beyond_ascii(&self) -> bool {
        self.is_ascii()
            || self
                .ranges
                .last()
                .is_some_and(|&(first, last)| first <= 0x80 && last == self.unit.last())
    }

    pub fn contains(&self, symbol: u32) -> bool {
        self.ranges
            .get(self.ranges.partition_point(|range| range.1 < symbol))
            .is_some_and(|range| range.0 <= symbol)
    }

    /// Errs towards `true` for bytes against characters.
    pub(crate) fn may_overlap(&self, other: &Self) -> bool {
        if self.unit != other.unit && !self.is_ascii() && !other.is_ascii() {
            return true;
        }
        self.ranges.iter().any(|&(first, last)| {
            other
                .ranges
                .get(other.ranges.partition_point(|range| range.1 < first))
                .is_some_and(|range| range.0 <= last)
        })
    }

    pub(crate) fn intersection(&self, other: &Self, unit: Unit) -> Self {
        let overlaps = self.ranges.iter().flat_map(|&(first, last)| {
            let later = &other.ranges[other.ranges.partition_point(|range| range.1 < first)..];
            later
                .iter()
                .take_while(move |range| range.0 <= last)
                .map(move |range| (range.0.max(first), range.1.min(last)))
        });
        Self::new(unit, overlaps)
    }

    pub fn difference(&self, other: &Self, unit: Unit) -> Self {
        self.intersection(&other.complement(unit), unit)
    }

    pub fn complement(&self, unit: Unit) -> Self {
        let firsts = [0].into_iter().chain(self.ranges.iter().map(|range| range.1 + 1));
        let ends = self.ranges.iter().map(|range| range.0).chain([unit.last() + 1]);
        Self::new(
            unit,
            firsts
                .zip(ends)
                .filter(|(first, end)| first < end)
                .map(|(first, end)| (first, end - 1)),
        )
    }

    /// The ranges as characters; a byte becomes the character of its number.
    pub fn characters(&self) -> impl Iterator<Item = (char, char)> {
        let character = |code| char::from_u32(code).unwrap_or('\u{D7FF}');
        self.ranges.iter().map(move |&(first, last)| (character(first), character(last)))
    }

    /// The least and greatest length of a member in bytes.
    pub(crate) fn widths(&self) -> Option<(usize, usize)> {
        let width = |symbol| match self.unit {
            Unit::Byte => 1,
            Unit::Character => char::from_u32(symbol).map_or(3, char::len_utf8),
        };
        Some((width(self.ranges.first()?.0), width(self.ranges.last()?.1)))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ByteSet([u128; 2]);

impl ByteSet {
    pub(crate) fn of(bytes: impl IntoIterator<Item = u8>) -> Self {
        let mut set = Self::default();
        bytes.into_iter().for_each(|byte| set.0[usize::from(byte >> 7)] |= 1 << (byte & 0x7F));
        set
    }

    pub fn contains(self, byte: u8) -> bool {
        self.0[(byte >> 7) as usize] >> (byte & 0x7F) & 1 != 0
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    pub fn complement(self) -> Self {
        Self([!self.0[0], !self.0[1]])
    }

    pub(crate) fn without(self, other: Self) -> Self {
        self.complement().union(other).complement()
    }

    pub(crate) fn len(self) -> usize {
        (self.0[0].count_ones() + self.0[1].count_ones()) as usize
    }

    pub(crate) fn iter(mut self) -> impl Iterator<Item = u8> {
        std::iter::from_fn(move || {
            let half = usize::from(self.0[0] == 0);
            let bit = self.0[half].trailing_zeros();
            self.0[half] &= self.0[half].checked_sub(1)?;
            Some((half as u32 * 128 + bit) as u8)
        })
    }

    pub(crate) fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for byte in self.iter() {
            match ranges.last_mut() {
                Some(range) if range.1 + 1 == byte => range.1 = byte,
                _ => ranges.push((byte, byte)),
            }
        }
        ranges
    }

    /// Ranges as a first byte and an extent, where one may wrap from 0xFF round to zero.
    pub(crate) fn wrapping_ranges(self) -> Vec<[u8; 2]> {
        let mut ranges = self.ranges();
        if let [(0, last), .., (first, 0xFF)] = *ranges {
            ranges.pop();
            ranges[0] = (first, last);
        }
        ranges.into_iter().map(|(first, last)| [first, last.wrapping_sub(first)]).into_vec()
    }
}
