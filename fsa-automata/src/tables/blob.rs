//! Writing a table field by field.

use crate::arm::Arm;
use crate::syntax::ByteSet;

/// The bytes of one table.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Blob(pub Vec<u8>);

impl Blob {
    /// In LEB128.
    pub(crate) fn number(mut self, mut value: usize) -> Self {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
        self
    }

    pub(crate) fn flag(self, value: bool) -> Self {
        self.number(value.into())
    }

    pub(crate) fn section(self, bytes: &[u8]) -> Self {
        let mut blob = self.number(bytes.len());
        blob.0.extend_from_slice(bytes);
        blob
    }

    pub(crate) fn u16s(self, values: impl IntoIterator<Item = usize>) -> Self {
        self.section(&pack(&Vec::from_iter(values), 2))
    }

    pub(crate) fn u64s(self, words: impl IntoIterator<Item = u64>) -> Self {
        self.section(&Vec::from_iter(words.into_iter().flat_map(u64::to_le_bytes)))
    }

    /// In one byte each if they all fit, and otherwise in two.
    pub(crate) fn cells(self, values: &[usize]) -> Self {
        let mut rest = values;
        while let [0..=0xFF, others @ ..] = rest {
            rest = others;
        }
        self.flag(!rest.is_empty()).section(&pack(values, if rest.is_empty() { 1 } else { 2 }))
    }

    /// Cells without their trailing zeros, which the runtime supplies.
    pub(crate) fn sparse_cells(self, values: impl IntoIterator<Item = usize>) -> Self {
        self.cells(&without_trailing_zeros(values))
    }
}

pub(super) fn without_trailing_zeros(values: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut values = Vec::from_iter(values);
    values.truncate(values.iter().rposition(|&value| value != 0).map_or(0, |last| last + 1));
    values
}

/// Little-endian numbers of `width` bytes.
pub(super) fn pack(values: &[usize], width: usize) -> Vec<u8> {
    let mut packed = vec![0; values.len() * width];
    let (bytes, mut at) = (packed.as_mut_slice(), 0);
    while at < bytes.len() {
        bytes[at] = (values[at / width] >> (at % width * 8)) as u8;
        at += 1;
    }
    packed
}

pub(super) fn arm_cell(arm: Option<Arm>) -> usize {
    arm.map_or(0, |arm| arm.0 + 1)
}

impl ByteSet {
    /// As the runtime's `ByteSet`.
    pub(crate) fn nibble_table(self) -> [u8; 32] {
        let mut table = [0; 32];
        self.iter().for_each(|byte| {
            table[usize::from(byte >> 7 << 4 | byte & 15)] |= 1 << (byte >> 4 & 7)
        });
        table
    }

    /// As the runtime's `Run`.
    pub(super) fn run(self) -> Blob {
        const MOST_RANGES: usize = 5;
        let ranges = Some(self.wrapping_ranges())
            .filter(|ranges| ranges.len() <= MOST_RANGES)
            .unwrap_or_default();
        let mut bytes =
            [&self.nibble_table()[..], &[ranges.len() as u8], ranges.as_flattened()].concat();
        bytes.resize(33 + 2 * MOST_RANGES, 0);
        Blob(bytes)
    }
}
