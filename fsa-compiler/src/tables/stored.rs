//! Tables as the plan holds them.

use crate::arm::Arm;
use crate::support::{IntoVec, vec_of};
use crate::syntax::ByteSet;
use fsa_runtime::__private::{self as runtime, Cells, Format, View, Writer};

/// One string of bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Blob(pub Vec<u8>);

/// One of the runtime's tables, written out as the arguments of its constructor.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tables {
    pub numbers: Vec<u32>,
    pub strings: Vec<Blob>,
}

impl Writer for Tables {
    fn number(&mut self, number: usize) {
        self.numbers.push(u32::try_from(number).expect("the limits keep every number small"));
    }

    fn string(&mut self, bytes: &[u8]) {
        self.strings.push(Blob(bytes.to_vec()));
    }
}

impl Tables {
    pub(crate) fn of(table: &impl Format) -> Self {
        let mut tables = Self::default();
        table.write(&mut tables);
        tables
    }

    /// Equal strings count once.
    pub fn bytes(&self) -> usize {
        let is_first = |&(at, string): &(usize, &Blob)| !self.strings[..at].contains(string);
        self.strings.iter().enumerate().filter(is_first).map(|(_, string)| string.0.len()).sum()
    }

    pub fn slices(&self) -> Vec<&[u8]> {
        self.strings.iter().map(|string| &string.0[..]).into_vec()
    }

    /// The table that was written.
    pub fn view<'a, Table: View<'a>>(&'a self) -> Table {
        Table::view(&self.numbers, &self.slices())
    }
}

/// Numbers in one byte each if they all fit, and otherwise in two.
pub(crate) struct OwnedCells {
    is_wide: bool,
    bytes: Vec<u8>,
}

impl OwnedCells {
    pub(crate) fn new(values: &[usize]) -> Self {
        let mut rest = values;
        while let [0..=0xFF, others @ ..] = rest {
            rest = others;
        }
        Self { is_wide: !rest.is_empty(), bytes: pack(values, if rest.is_empty() { 1 } else { 2 }) }
    }

    /// Without the trailing zeros, which the runtime supplies.
    pub(super) fn sparse(values: impl IntoIterator<Item = usize>) -> Self {
        Self::new(&without_trailing_zeros(values))
    }

    pub(crate) fn cells(&self) -> Cells<'_> {
        if self.is_wide {
            Cells::Wide(self.bytes.as_chunks().0)
        } else {
            Cells::Narrow(&self.bytes)
        }
    }
}

pub(super) fn without_trailing_zeros(values: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut values = vec_of(values);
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

pub(crate) fn u16s(values: impl IntoIterator<Item = usize>) -> Vec<[u8; 2]> {
    pack(&vec_of(values), 2).as_chunks().0.to_vec()
}

pub(super) fn u64s(words: impl IntoIterator<Item = u64>) -> Vec<[u8; 8]> {
    words.into_iter().map(u64::to_le_bytes).into_vec()
}

impl Arm {
    /// The number that a table or generated code holds for an arm, or for none.
    pub fn cell(arm: Option<Self>) -> usize {
        runtime::Arm::cell(arm.map(|arm| runtime::Arm(arm.0 as u16)))
    }
}

impl ByteSet {
    pub(crate) fn nibble_table(self) -> [u8; runtime::ByteSet::SIZE] {
        runtime::ByteSet::to_bytes(self.iter())
    }

    pub(crate) fn run(self) -> [u8; runtime::Run::SIZE] {
        runtime::Run::to_bytes(self.nibble_table(), &self.wrapping_ranges())
    }
}
