//! The smallest tables.

use super::stored::{pack, without_trailing_zeros};
use super::{ByteDfa, Tables};
use crate::arm::Arm;
use crate::dfa::{Dfa, DfaState, Verdict};
use crate::support::{Arrange, IntoVec, group_by_key, vec_of};
use fsa_runtime::__private::{CompactTable, Header};

/// About what the packed layout adds to the shared loop, in bytes.
const PACKED_LOOP_COST: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Layout {
    Dense,
    Packed,
}

/// The window and the transitions in one layout.
struct Body {
    /// Each state's number in this layout.
    numbers: Vec<usize>,
    size: usize,
    cells: Vec<usize>,
}

/// The smaller layout, if the states fit in a byte.
pub(crate) fn compact(source: &ByteDfa) -> Option<(Layout, Tables)> {
    let dfa = &source.dfa;
    if dfa.len() > 0xFF {
        return None;
    }
    let classes = vec_of(source.alphabet.byte_classes().iter().map(|class| class.0));
    let is_inside = |class: &usize| *class != classes[0xFF];
    let first = classes.iter().position(is_inside).unwrap_or(0);
    let window = &classes[first..=classes.iter().rposition(is_inside).map_or(0, |last| last + 1)];

    let dense = Body {
        numbers: vec_of(0..dfa.len()),
        size: dfa.len(),
        cells: [window, &dfa.columns()].concat(),
    };
    let assemble = |body| assemble(dfa, [first, window.len() - 1], body);
    let (dense, packed) = (assemble(dense), pack_rows(dfa, window).map(assemble));
    let size = |tables: &Tables| tables.slices().concat().len();
    Some(match packed {
        Some(packed) if size(&packed) + PACKED_LOOP_COST < size(&dense) => (Layout::Packed, packed),
        _ => (Layout::Dense, dense),
    })
}

fn assemble(dfa: &Dfa, [first, last]: [usize; 2], body: Body) -> Tables {
    let Body { numbers, size, cells } = body;
    let last_stop = numbers[..=dfa.last_state(|verdict| verdict.now.is_some())]
        .iter()
        .copied()
        .max()
        .unwrap_or(0);
    let arms = |arm: fn(&Verdict) -> Option<Arm>| {
        let mut cells = vec![0; 0x100];
        dfa.labels
            .iter()
            .zip(&numbers)
            .for_each(|(verdict, &number)| cells[number] = Arm::cell(arm(verdict)));
        pack(&without_trailing_zeros(cells), 1)
    };
    let [first, last, last_stop, size] = [first, last, last_stop, size].map(|number| number as u8);
    Tables::of(&CompactTable {
        table: &[&Header { first, last, last_stop, size }.to_bytes()[..], &pack(&cells, 1)]
            .concat(),
        start: numbers[dfa.start().0] as u8,
        arms: &arms(|verdict| verdict.now),
        end_arms: &arms(|verdict| verdict.at_end),
    })
}

/// Row displacement: slides each state's unusual transitions to the first place where they fit.
fn pack_rows(dfa: &Dfa, window: &[usize]) -> Option<Body> {
    if window.len() + dfa.classes > 0x100 {
        return None;
    }
    let commonest = |class: usize| {
        let targets = group_by_key(dfa.states().skip(1).map(|state| (dfa.row(state)[class], ())));
        targets
            .into_iter()
            .max_by_key(|(_, uses)| uses.len())
            .map_or(DfaState::DEAD, |(target, _)| target)
    };
    let defaults: Vec<DfaState> = (0..dfa.classes).map(commonest).into_vec();
    let unusual = |state: DfaState| {
        vec_of((0..dfa.classes).filter(|&class| dfa.row(state)[class] != defaults[class]))
    };
    let mut rows: Vec<(DfaState, Vec<usize>)> =
        dfa.states().skip(1).map(|state| (state, unusual(state))).into_vec();
    rows.arrange_by_key(|(state, classes)| {
        (
            dfa.labels[state.0].now.is_none(),
            dfa.labels[state.0].at_end.is_none(),
            std::cmp::Reverse(classes.len()),
        )
    });

    let mut places = vec![0; dfa.len()];
    let mut slots = vec_of((0..0xFF).map(|class| Some((class, *defaults.get(class)?))));
    let mut last_stop = 0;
    for (state, classes) in rows {
        let stops = dfa.labels[state.0].now.is_some();
        let fits = |place: &usize| {
            classes.iter().all(|class| slots[place + class].is_none()) && !places.contains(place)
        };
        let place = (if stops { 1 } else { last_stop + 1 }..0x100 - dfa.classes).find(fits)?;
        classes
            .iter()
            .for_each(|&class| slots[place + class] = Some((class, dfa.row(state)[class])));
        places[state.0] = place;
        last_stop = if stops { last_stop.max(place) } else { last_stop };
    }
    slots.truncate(places.iter().max()? + dfa.classes);
    let class_cell = |class: usize| window.len() + class;
    let cells = (window.iter().copied().map(class_cell))
        .chain(slots.iter().map(|slot| slot.map_or(0, |(class, _)| class_cell(class))))
        .chain(slots.iter().map(|slot| slot.map_or(0, |(_, target)| places[target.0])))
        .into_vec();
    Some(Body { numbers: places, size: slots.len(), cells })
}
