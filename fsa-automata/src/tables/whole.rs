//! The tables of the whole-input kernels.

use super::{Blob, ByteDfa};
use crate::alphabet::Class;
use crate::dfa::DfaState;
use crate::support::{Interner, group_by_key};
use crate::syntax::ByteSet;

/// Which kernels a whole-input matcher gets, besides skipping runs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Kernels {
    pub(crate) shift: bool,
    pub(crate) pairs: bool,
    pub(crate) shuffle: bool,
    pub(crate) lanes: bool,
}

impl Kernels {
    pub(crate) fn tables(self, source: &ByteDfa) -> Blob {
        let mut blob =
            Blob::default().section(&if self.shift { shift_rows(source) } else { Vec::new() });
        blob = if self.pairs { pair_columns(source, blob) } else { blob.section(&[]) };
        blob = if self.shuffle { shuffle_rows(source, blob) } else { blob.section(&[]) };

        let mut runs = Interner::new();
        let mut run_number = |state| source.run(state).map_or(0, |bytes| runs.intern(bytes) + 1);
        let numbers = super::blob::without_trailing_zeros(source.dfa.states().map(&mut run_number));
        blob.flag(self.lanes)
            .section(&super::blob::pack(&numbers, 1))
            .section(&Vec::from_iter(runs.values().iter().flat_map(|bytes| bytes.run().0)))
    }
}

impl ByteDfa {
    /// The bytes on which `state` loops, if a run of them is worth skipping.
    fn run(&self, state: DfaState) -> Option<ByteSet> {
        let bytes = self.bytes_between(state, state);
        let stops = state == DfaState::DEAD || self.dfa.labels[state.0].now.is_some();
        (!stops && bytes.iter().any(|byte| !(0x80..0xC0).contains(&byte))).then_some(bytes)
    }
}

fn shift_rows(source: &ByteDfa) -> Vec<u8> {
    let row = |class| {
        source
            .dfa
            .states()
            .map(|state| (6 * source.dfa.next(state, class).0 as u64) << (6 * state.0))
            .sum::<u64>()
            .to_le_bytes()
    };
    let rows: Vec<[u8; 8]> = source.alphabet.classes().map(row).collect();
    Vec::from_iter(source.alphabet.byte_classes().iter().map(|class| rows[class.0]))
        .into_flattened()
}

fn pair_columns(source: &ByteDfa, blob: Blob) -> Blob {
    let (states, columns) = (source.dfa.len(), source.dfa.columns());
    let classes = source.alphabet.byte_classes();
    let offsets = [source.dfa.classes * states, states]
        .into_iter()
        .flat_map(|stride| classes.iter().map(move |class| class.0 * stride));
    let mut targets = Vec::new();
    for first in columns.chunks(states) {
        for second in columns.chunks(states) {
            targets.extend(first.iter().map(|&between| second[between] as u8));
        }
    }
    blob.u16s(offsets).section(&targets)
}

fn shuffle_rows(source: &ByteDfa, blob: Blob) -> Blob {
    let dfa = &source.dfa;
    let row = |class| {
        let mut row = [0_u8; 16];
        let passing = dfa
            .states()
            .map(|state| (state, dfa.next(state, Class(class))))
            .filter(|(_, target)| dfa.labels[target.0].now.is_none());
        passing.for_each(|(state, target)| row[state.0] = target.0 as u8);
        row
    };
    // The fatal classes go last, so that two live ones need only a bit.
    let (live, fatal): (Vec<_>, Vec<_>) =
        (0..dfa.classes).map(|class| (class, row(class))).partition(|(_, row)| *row != [0; 16]);
    let steps = match (live.len(), dfa.classes) {
        (..=2, _) => 8,
        (_, ..=4) => 4,
        _ => 2,
    };
    let (order, mut rows): (Vec<_>, Vec<_>) = live.into_iter().chain(fatal).unzip();
    rows.resize(1 << (8 / steps), [0; 16]);
    // Each round doubles the steps; the earlier steps take the low bits of the index.
    while rows.len() < 256 {
        rows = rows
            .iter()
            .flat_map(|second| rows.iter().map(|first| first.map(|state| second[state as usize])))
            .collect();
    }
    let place = |class: &Class| order.iter().take_while(|&&other| other != class.0).count() as u8;
    let classes = Vec::from_iter(source.alphabet.byte_classes().iter().map(place));
    let (mut uniform, mut mixed) = (Vec::new(), Vec::new());
    for (nibble, group) in (0..).zip(classes.chunks(16)) {
        let is_uniform = group == [group[0]; 16];
        uniform.push(if is_uniform { group[0] } else { 0 });
        if !is_uniform {
            mixed.extend([nibble].iter().chain(group));
        }
    }
    blob.section(rows.as_flattened()).number(steps).section(&uniform).section(&mixed)
}

/// What may compare the positions of an input of fixed length.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Comparisons {
    Lookups,
    Vectors,
}

/// The tables for an automaton that is one chain of states.
pub(crate) fn fixed_length(source: &ByteDfa, comparisons: Comparisons) -> Option<Blob> {
    const LENGTHS: std::ops::RangeInclusive<usize> = 1..=128;
    let dfa = &source.dfa;
    let (length, _) = dfa
        .lengths()
        .filter(|(least, most)| least == most && LENGTHS.contains(most) && dfa.len() == most + 2)?;
    let mut state = dfa.start();
    let mut positions = Vec::new();
    for _ in 0..length {
        let next = *dfa.row(state).iter().max()?;
        positions.push(source.bytes_between(state, next));
        state = next;
    }

    // The commonest set comes first, since its bit needs no shift.
    let mut uses = group_by_key(positions.iter().copied().zip(0..));
    uses.sort_by_key(|(_, places): &(_, Vec<usize>)| std::cmp::Reverse(places.len()));
    let (mut sets, mut strangers) = (vec![0; length], vec![0xFF; uses.len().div_ceil(8) * 256]);
    for (number, (set, places)) in uses.iter().enumerate() {
        places.iter().for_each(|&place| sets[place] = number as u8);
        set.iter()
            .for_each(|byte| strangers[number / 8 * 256 + usize::from(byte)] ^= 1 << (number % 8));
    }
    let ranges =
        if comparisons == Comparisons::Vectors { range_layers(&positions) } else { Vec::new() };
    Some(Blob::default().section(&sets).section(&strangers).section(&ranges))
}

/// Empty unless a few vector comparisons cover the positions.
fn range_layers(positions: &[ByteSet]) -> Vec<u8> {
    const MOST_LAYERS: usize = 6;
    const VECTOR: usize = 16;
    let positions = Vec::from_iter(positions.iter().map(|set| set.wrapping_ranges()));
    let layers = positions
        .iter()
        .map(Vec::len)
        .max()
        .filter(|&layers| layers <= MOST_LAYERS && positions.len() >= VECTOR);
    let mut ranges = Vec::new();
    for (layer, half) in (0..layers.unwrap_or(0)).flat_map(|layer| [(layer, 0), (layer, 1)]) {
        ranges.extend(positions.iter().map(|ranges| ranges[layer.min(ranges.len() - 1)][half]));
    }
    ranges
}
