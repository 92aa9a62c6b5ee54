//! The smallest tables.

use super::blob::{arm_cell, pack, without_trailing_zeros};
use super::{Blob, ByteDfa};
use crate::dfa::{Dfa, DfaState, Verdict};
use crate::nfa::Arm;
use crate::support::group_by_key;

/// About what the packed layout adds to the shared loop, in bytes.
const PACKED_LOOP_COST: usize = 16;
const NO_CLASS: usize = 0xFF;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    Dense,
    Packed,
}

#[derive(Clone, Debug)]
pub struct CompactTables {
    pub layout: Layout,
    pub table: Blob,
    pub start: u8,
    pub arms: Blob,
    pub end_arms: Blob,
}

impl CompactTables {
    /// The smaller layout, if the states fit in a byte.
    pub(crate) fn new(source: &ByteDfa) -> Option<Self> {
        let dfa = &source.dfa;
        if dfa.len() > 0xFF || dfa.classes >= NO_CLASS {
            return None;
        }
        let dense = Self::assemble(
            source,
            Layout::Dense,
            &Vec::from_iter(0..dfa.len()),
            dfa.len(),
            dfa.columns(),
        );
        let packed = pack_rows(dfa).map(|(numbers, body)| {
            Self::assemble(source, Layout::Packed, &numbers, dfa.classes, body)
        });
        Some(packed.filter(|packed| packed.len() + PACKED_LOOP_COST < dense.len()).unwrap_or(dense))
    }

    fn len(&self) -> usize {
        self.table.0.len() + self.arms.0.len() + self.end_arms.0.len()
    }

    fn assemble(
        source: &ByteDfa,
        layout: Layout,
        numbers: &[usize],
        size: usize,
        body: Vec<usize>,
    ) -> Self {
        let dfa = &source.dfa;
        let classes: Vec<usize> =
            source.alphabet.byte_classes().iter().map(|class| class.0).collect();
        let is_inside = |class: &usize| *class != classes[0xFF];
        let first = classes.iter().position(is_inside).unwrap_or(0);
        let last = classes.iter().rposition(is_inside).map_or(0, |last| last + 1);
        let last_stop = numbers[..=dfa.last_state(|verdict| verdict.now.is_some())]
            .iter()
            .copied()
            .max()
            .unwrap_or(0);
        let arms = |arm: fn(&Verdict) -> Option<Arm>| {
            let mut cells = vec![0; 0x100];
            dfa.labels
                .iter()
                .zip(numbers)
                .for_each(|(verdict, &number)| cells[number] = arm_cell(arm(verdict)));
            Blob(pack(&without_trailing_zeros(cells), 1))
        };
        Self {
            layout,
            table: Blob(pack(
                &[&[first, last - first, last_stop, size], &classes[first..=last], &body].concat(),
                1,
            )),
            start: numbers[dfa.start().0] as u8,
            arms: arms(|verdict| verdict.now),
            end_arms: arms(|verdict| verdict.at_end),
        }
    }
}

/// Row displacement: slides each state's unusual transitions to the first place where they fit.
/// Returns each state's place, and the defaults followed by the slots.
fn pack_rows(dfa: &Dfa) -> Option<(Vec<usize>, Vec<usize>)> {
    let commonest = |class: usize| {
        let targets = group_by_key(dfa.states().skip(1).map(|state| (dfa.row(state)[class], ())));
        targets
            .into_iter()
            .max_by_key(|(_, uses)| uses.len())
            .map_or(DfaState::DEAD, |(target, _)| target)
    };
    let defaults: Vec<DfaState> = (0..dfa.classes).map(commonest).collect();
    let unusual = |state: DfaState| {
        Vec::from_iter((0..dfa.classes).filter(|&class| dfa.row(state)[class] != defaults[class]))
    };
    let mut rows: Vec<(DfaState, Vec<usize>)> =
        dfa.states().skip(1).map(|state| (state, unusual(state))).collect();
    rows.sort_by_key(|(state, classes)| {
        (
            dfa.labels[state.0].now.is_none(),
            dfa.labels[state.0].at_end.is_none(),
            std::cmp::Reverse(classes.len()),
        )
    });

    let mut places = vec![0; dfa.len()];
    let mut slots = vec![None; 0x100 + dfa.classes];
    let mut last_stop = 0;
    for (state, classes) in rows {
        let stops = dfa.labels[state.0].now.is_some();
        let fits = |place: &usize| {
            classes.iter().all(|class| slots[place + class].is_none()) && !places.contains(place)
        };
        let place = (if stops { 1 } else { last_stop + 1 }..0x100).find(fits)?;
        classes
            .iter()
            .for_each(|&class| slots[place + class] = Some((class, dfa.row(state)[class])));
        places[state.0] = place;
        last_stop = if stops { last_stop.max(place) } else { last_stop };
    }
    slots.truncate(places.iter().max()? + dfa.classes);
    let slots = slots
        .iter()
        .flat_map(|slot| slot.map_or([NO_CLASS, 0], |(class, target)| [class, places[target.0]]));
    let body = defaults.iter().map(|target| places[target.0]).chain(slots).collect();
    Some((places, body))
}
