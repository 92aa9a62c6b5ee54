//! The backtracker's sets. The compiler thinks in classes, and the machine tests bytes wherever it can.

use crate::alphabet::Alphabet;
use crate::support::{Arrange, Interner, vec_of};
use crate::syntax::{ByteSet, Unit};
use crate::tables::unicode::FEW_RANGES;
use crate::tables::{self, Footprint, Tables};
use fsa_runtime::__private::{Backtracker, Place, Set};
use std::rc::Rc;

/// Sorted classes. The one past the last stands for the end of the input.
pub(super) type Classes = Rc<[usize]>;

pub(super) fn union<'a>(sets: impl IntoIterator<Item = &'a Classes>) -> Classes {
    let mut all = Vec::new();
    sets.into_iter().for_each(|set| all.extend_from_slice(set));
    all.arrange();
    all.dedup();
    all.into()
}

pub(super) struct Sets {
    /// For each class, the bytes that are members by themselves, and those that begin its other members.
    narrow: Vec<ByteSet>,
    leads: Vec<ByteSet>,
    /// The classes with members outside ASCII.
    wide: Vec<usize>,
    /// Where each run of one class starts, among the characters of two bytes.
    pairs: Vec<(u32, usize)>,
    /// That of the bytes which are not UTF-8, if the input may hold any.
    pub(super) invalid: Option<usize>,
    planes: Interner<ByteSet>,
    rows: Interner<Classes>,
    runs: Interner<ByteSet>,
}

/// The first character that takes so many.
const THREE_BYTES: u32 = 0x800;

fn lead_byte(symbol: u32) -> u8 {
    let symbol = char::from_u32(symbol).unwrap_or('\u{D7FF}');
    symbol.encode_utf8(&mut [0; 4]).as_bytes()[0]
}

impl Sets {
    pub(super) fn new(alphabet: &Alphabet) -> Self {
        let (mut leads, intervals) =
            (vec![ByteSet::default(); alphabet.len()], alphabet.wide_intervals());
        let lasts = intervals.iter().skip(1).map(|next| next.0 - 1).chain([Unit::Character.last()]);
        for (&(first, class), last) in intervals.iter().zip(lasts) {
            leads[class.0] = leads[class.0].union(ByteSet::of(lead_byte(first)..=lead_byte(last)));
        }
        let wide = vec_of(alphabet.wide_classes().iter().map(|class| class.0));
        let invalid = wide.iter().copied().find(|&class| leads[class].len() == 0);
        invalid.inspect(|&class| leads[class] = ByteSet::of(0x80..=0xFF));
        let mut narrow = alphabet.byte_members();
        // A byte has a class for each place that it can have in a character.
        for class in alphabet.len() - (Place::ALL.len() - 1) * alphabet.place_stride..alphabet.len()
        {
            narrow[class] = narrow[class - alphabet.place_stride];
        }
        let (planes, rows, runs) = (Interner::new(), Interner::new(), Interner::new());
        let pairs = intervals.iter().take_while(|run| run.0 < THREE_BYTES);
        let pairs = vec_of(pairs.map(|&(first, class)| (first, class.0)));
        Self { narrow, leads, wide, pairs, invalid, planes, rows, runs }
    }

    /// A bit for each member of two bytes.
    fn pair_bits(&self, classes: &Classes) -> [u8; Backtracker::PAIRS] {
        let mut bits = [0; Backtracker::PAIRS];
        let ends = self.pairs.iter().skip(1).map(|next| next.0).chain([THREE_BYTES]);
        for (&(first, class), end) in self.pairs.iter().zip(ends) {
            if classes.binary_search(&class).is_ok() {
                (first..end).for_each(|code| bits[code as usize / 8] |= 1 << (code % 8));
            }
        }
        bits
    }

    fn bytes(of_classes: &[ByteSet], classes: &Classes) -> ByteSet {
        classes
            .iter()
            .filter_map(|&class| of_classes.get(class))
            .fold(ByteSet::default(), |all, own| all.union(*own))
    }

    /// The bytes that are members by themselves.
    pub(super) fn narrow(&self, classes: &Classes) -> ByteSet {
        Self::bytes(&self.narrow, classes)
    }

    /// The bytes that members begin with.
    pub(super) fn first_bytes(&self, classes: &Classes) -> ByteSet {
        self.narrow(classes).union(Self::bytes(&self.leads, classes))
    }

    pub(super) fn has_end(&self, classes: &Classes) -> bool {
        classes.last() == Some(&self.narrow.len())
    }

    pub(super) fn has_wide(&self, classes: &Classes) -> bool {
        self.wide.iter().any(|class| classes.binary_search(class).is_ok())
    }

    /// The bytes of any text of members, if those bytes make no other text.
    pub(super) fn spelling(&self, classes: &Classes) -> Option<ByteSet> {
        if !self.has_wide(classes) {
            return Some(self.narrow(classes));
        }
        let has_all = self.wide.iter().all(|class| classes.binary_search(class).is_ok());
        has_all.then(|| self.narrow(classes).union(ByteSet::of(0x80..=0xFF)))
    }

    /// Vectors take a run of it if `by_vector`.
    pub(super) fn of_bytes(&mut self, bytes: ByteSet, by_vector: bool) -> Set {
        Set::new(self.planes.intern(bytes), None, by_vector.then(|| self.runs.intern(bytes)), false)
    }

    pub(super) fn of_symbols(&mut self, classes: &Classes, by_vector: bool) -> Set {
        let (bytes, row) = (
            self.narrow(classes),
            self.has_wide(classes).then(|| self.rows.intern(classes.clone())),
        );
        Set::new(self.planes.intern(bytes), row, by_vector.then(|| self.runs.intern(bytes)), false)
    }

    /// Lets through at least what begins with one of `classes`. With `by_vector`, vectors pass over the other bytes.
    pub(super) fn guard(&mut self, classes: &Classes, by_vector: bool) -> Set {
        let bytes = self.first_bytes(classes);
        let run = by_vector.then(|| self.runs.intern(bytes.complement()));
        Set::new(self.planes.intern(bytes), None, run, self.has_end(classes))
    }

    /// `None` if there are too many to number.
    pub(super) fn tables(
        &self,
        alphabet: &Alphabet,
        program: &[[u8; 4]],
        footprint: Footprint,
    ) -> Option<Tables> {
        let end_class = self.narrow.len();
        let mut planes = vec![[0; 0x100]; self.planes.len().div_ceil(8)];
        for (number, bytes) in self.planes.values().iter().enumerate() {
            bytes
                .iter()
                .for_each(|byte| planes[number / 8][usize::from(byte)] |= 1 << (number % 8));
        }
        let mut rows = vec![0; self.rows.len() * end_class];
        for (row, members) in rows.chunks_mut(end_class).zip(self.rows.values()) {
            members.iter().for_each(|&class| row[class] = 1);
        }
        let runs = vec_of(self.runs.values().iter().map(|bytes| bytes.run()));
        // Where the map has few runs, it is about as quick.
        let has_pairs = footprint == Footprint::Roomy && self.pairs.len() > FEW_RANGES;
        let rows_with_pairs = self.rows.values().iter().filter(|_| has_pairs);
        let pairs = vec_of(rows_with_pairs.map(|members| self.pair_bits(members)));
        let classes = tables::alphabet(alphabet, footprint);
        let table = Backtracker {
            alphabet: classes.view(),
            end_class,
            planes: &planes,
            rows: &rows,
            pairs: &pairs,
            runs: &runs,
            program,
        };
        (self.planes.len().max(self.rows.len()).max(runs.len()) < Set::MOST)
            .then(|| Tables::of(&table))
    }
}
