//! The tables of the whole-input kernels.

use super::stored::{pack, u16s, without_trailing_zeros};
use super::{ByteDfa, Footprint, Tables, alphabet, table};
use crate::alphabet::Class;
use crate::dfa::DfaState;
use crate::support::{Arrange, Interner, IntoVec, PushAll, group_by_key, vec_of};
use crate::syntax::ByteSet;
use fsa_runtime::__private::{
    Blocks, FixedLength, NibbleClasses, PairColumns, PairedLanes, ShiftRows, ShuffleRows,
    WholeTables,
};

/// A run leaves up to a turn for single steps, and must be a few turns long to pay.
const LONGEST_CYCLE: usize = 16;

/// Which kernels a whole-input matcher gets, besides skipping runs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Kernels {
    pub(crate) shift: bool,
    pub(crate) pairs: bool,
    pub(crate) blocks: BlockKernel,
    /// Whether a cycle of states on one set counts as a run.
    pub(crate) cycles: bool,
}

/// Which of the runtime's [`Blocks`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum BlockKernel {
    #[default]
    Steps,
    Shuffles,
    Lanes,
    PairedLanes,
}

impl Kernels {
    pub(crate) fn tables(self, source: &ByteDfa) -> Tables {
        let shift = self.shift.then(|| shift_rows(source));
        let pairs = self.pairs.then(|| pair_columns(source));
        let blocks = match self.blocks {
            BlockKernel::Steps => Tables::of(&Blocks::Steps),
            BlockKernel::Shuffles => Tables::of(&Blocks::Shuffles(shuffle_rows(source).view())),
            BlockKernel::Lanes => Tables::of(&Blocks::Lanes),
            BlockKernel::PairedLanes => {
                Tables::of(&Blocks::PairedLanes(paired_lanes(source).view()))
            }
        };
        let mut runs = Interner::new();
        let run_number =
            |state| source.run(state, self.cycles).map_or(0, |run| runs.intern(run) + 1);
        let run_of_state = pack(&without_trailing_zeros(source.dfa.states().map(run_number)), 1);
        let classes = alphabet(&source.alphabet, Footprint::Roomy);
        Tables::of(&WholeTables {
            table: table(&source.dfa, &classes, false, Footprint::Roomy).view(),
            shift: shift.as_ref().map(Tables::view),
            pairs: pairs.as_ref().map(Tables::view),
            blocks: blocks.view(),
            run_of_state: &run_of_state,
            runs: &vec_of(runs.values().iter().map(|(bytes, _)| bytes.run())),
            periods: &pack(
                &without_trailing_zeros(
                    runs.values().iter().map(|&(_, period)| if period > 1 { period } else { 0 }),
                ),
                1,
            ),
        })
    }
}

/// The entries of a table that has one for every byte.
fn for_each_byte<T>(entries: &[T]) -> &[T; 256] {
    entries.first_chunk().expect("an entry for every byte")
}

impl ByteDfa {
    /// The bytes on which `state` loops, if a run of them is worth skipping, and how many a turn takes.
    fn run(&self, state: DfaState, cycles: bool) -> Option<(ByteSet, usize)> {
        let stops =
            |state: DfaState| state == DfaState::DEAD || self.dfa.labels[state.0].now.is_some();
        let bytes = self.bytes_between(state, state);
        if stops(state) || bytes.iter().any(|byte| !(0x80..0xC0).contains(&byte)) {
            return (!stops(state)).then_some((bytes, 1));
        }
        // As in `(?:[0-9a-f]{2})*`: each state of the cycle goes on to the next on the same bytes.
        let widest = |from: DfaState| {
            let live = self.dfa.row(from).iter().filter(|&&to| !stops(to));
            live.map(|&to| (to, self.bytes_between(from, to))).max_by_key(|step| step.1.len())
        };
        let first = widest(state).filter(|_| cycles)?;
        let steps = std::iter::successors(Some(first), |step| {
            widest(step.0).filter(|next| next.1 == first.1)
        });
        let period = steps.take(LONGEST_CYCLE).position(|step| step.0 == state)? + 1;
        (period > 1).then_some((first.1, period))
    }
}

fn shift_rows(source: &ByteDfa) -> Tables {
    let row =
        |class| ShiftRows::row(source.dfa.states().map(|state| source.dfa.next(state, class).0));
    let rows = vec_of(source.alphabet.classes().map(row));
    let rows = vec_of(source.alphabet.byte_classes().iter().map(|class| rows[class.0]));
    Tables::of(&ShiftRows { rows: for_each_byte(&rows) })
}

/// A column for each pair of classes, by the first and then the second.
fn pair_targets(source: &ByteDfa) -> Vec<u8> {
    let (states, columns) = (source.dfa.len(), source.dfa.columns());
    let mut targets = Vec::new();
    for first in columns.chunks(states) {
        for second in columns.chunks(states) {
            targets.push_all(first.iter().map(|&between| second[between] as u8));
        }
    }
    targets
}

fn pair_columns(source: &ByteDfa) -> Tables {
    let (states, classes) = (source.dfa.len(), source.alphabet.byte_classes());
    let offsets = |stride: usize| u16s(classes.iter().map(|class| class.0 * stride));
    Tables::of(&PairColumns {
        by_first: for_each_byte(&offsets(source.dfa.classes * states)),
        by_second: for_each_byte(&offsets(states)),
        targets: &pair_targets(source),
    })
}

fn paired_lanes(source: &ByteDfa) -> Tables {
    Tables::of(&PairedLanes {
        classes: nibble_classes(source, |class| class.0 as u8).view(),
        class_count: source.dfa.classes as u8,
        targets: &pair_targets(source),
    })
}

fn nibble_classes(source: &ByteDfa, number: impl Fn(&Class) -> u8) -> Tables {
    let classes = vec_of(source.alphabet.byte_classes().iter().map(number));
    let (mut uniform, mut mixed) = ([0; 16], Vec::new());
    for (nibble, group) in (0..).zip(classes.chunks(16)) {
        let is_uniform = group == [group[0]; 16];
        uniform[usize::from(nibble)] = if is_uniform { group[0] } else { 0 };
        if !is_uniform {
            mixed.extend([nibble].iter().chain(group));
        }
    }
    Tables::of(&NibbleClasses { uniform: &uniform, mixed: mixed.as_chunks().0 })
}

fn shuffle_rows(source: &ByteDfa) -> Tables {
    let dfa = &source.dfa;
    let row = |class| {
        let mut row = [0_u8; ShuffleRows::WIDTH];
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
            .into_vec();
    }
    let place = |class: &Class| order.iter().take_while(|&&other| other != class.0).count() as u8;
    Tables::of(&ShuffleRows {
        rows: for_each_byte(&rows),
        steps,
        classes: nibble_classes(source, place).view(),
    })
}

/// The tables for a set at each position: for lookups, and if they can serve, for vectors.
pub(crate) fn fixed_length(positions: &[ByteSet]) -> (Tables, Option<Tables>) {
    let length = positions.len();
    // The commonest set comes first, since its bit needs no shift.
    let mut uses = group_by_key(positions.iter().copied().zip(0..));
    uses.arrange_by_key(|(_, places): &(_, Vec<usize>)| std::cmp::Reverse(places.len()));
    let (mut sets, mut outsiders) = (vec![0; length], vec![0xFF; uses.len().div_ceil(8) * 256]);
    for (number, (set, places)) in uses.iter().enumerate() {
        places.iter().for_each(|&place| sets[place] = number as u8);
        set.iter()
            .for_each(|byte| outsiders[number / 8 * 256 + usize::from(byte)] ^= 1 << (number % 8));
    }
    let tables = |ranges| Tables::of(&FixedLength { sets: &sets, outsiders: &outsiders, ranges });
    let ranges = range_layers(positions);
    (tables(&[]), (!ranges.is_empty()).then(|| tables(&ranges)))
}

/// The set at each position of each path from the start to a match, unless there are more than `most` paths or a long one.
pub(crate) fn paths(source: &ByteDfa, most: usize) -> Option<Vec<Vec<ByteSet>>> {
    let dfa = &source.dfa;
    dfa.lengths().filter(|&(least, longest)| least > 0 && longest <= FixedLength::LONGEST)?;
    let (mut whole, mut open) = (Vec::new(), vec![(dfa.start(), Vec::new())]);
    while let Some((state, path)) = open.pop() {
        let mut targets =
            vec_of(dfa.row(state).iter().copied().filter(|&next| next != DfaState::DEAD));
        targets.arrange();
        targets.dedup();
        let longer = |next| (next, [&path[..], &[source.bytes_between(state, next)]].concat());
        open.push_all(targets.into_iter().map(longer));
        whole.push_all(dfa.labels[state.0].at_end.map(|_| path));
        (whole.len() + open.len() <= most).then_some(())?;
    }
    Some(whole)
}

/// Empty unless a few vector comparisons cover the positions.
fn range_layers(positions: &[ByteSet]) -> Vec<u8> {
    /// Beyond this, sixteen lookups are as quick.
    const MOST_LAYERS: usize = 6;
    let positions = vec_of(positions.iter().map(|set| set.wrapping_ranges()));
    let layers = positions
        .iter()
        .map(Vec::len)
        .max()
        .filter(|&layers| layers <= MOST_LAYERS && positions.len() >= FixedLength::VECTOR);
    let mut ranges = Vec::new();
    for (layer, half) in (0..layers.unwrap_or(0)).flat_map(|layer| [(layer, 0), (layer, 1)]) {
        ranges.push_all(positions.iter().map(|ranges| ranges[layer.min(ranges.len() - 1)][half]));
    }
    ranges
}
