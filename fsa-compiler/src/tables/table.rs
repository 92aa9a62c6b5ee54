//! The general transition table.

use super::stored::OwnedCells;
use super::{Footprint, Tables};
use crate::alphabet::{Alphabet, Class};
use crate::arm::Arm;
use crate::dfa::{Dfa, DfaState, StateLabel, Verdict};
use crate::support::{Arrange, Interner, IntoVec, PushAll, vec_of};
use crate::syntax::{ByteSet, Unit};
use fsa_runtime::__private::{Reverse, Table};

impl Dfa {
    /// Numbers the dead state first, then those that reveal a match, then the idle ones. Those
    /// that accept at the end come next, so that their table ends early.
    pub(crate) fn specials_first(&self) -> Self {
        self.reordered(&self.specials_first_order())
    }

    pub(super) fn specials_first_order(&self) -> Vec<DfaState> {
        let mut order: Vec<DfaState> = self.states().into_vec();
        order[1..].arrange_by_key(|state| {
            let verdict = self.labels[state.0];
            (verdict.now.is_none(), !verdict.idle, verdict.at_end.is_none())
        });
        order
    }

    /// The number of the last state that passes `test`, or of the dead state.
    pub(super) fn last_state(&self, test: impl Fn(&Verdict) -> bool) -> usize {
        self.labels.iter().rposition(test).unwrap_or(0)
    }
}

impl<Label: StateLabel> Dfa<Label> {
    /// The targets, class by class.
    pub(super) fn columns(&self) -> Vec<usize> {
        let mut columns = vec![0; self.targets.len()];
        let (cells, targets, states, mut cell) =
            (columns.as_mut_slice(), self.targets.as_slice(), self.len(), 0);
        while cell < targets.len() {
            cells[cell % self.classes * states + cell / self.classes] = targets[cell].0;
            cell += 1;
        }
        columns
    }
}

/// `dfa` has its special states first, and `classes` is its alphabet.
pub(crate) fn table(dfa: &Dfa, classes: &Tables, delayed: bool, footprint: Footprint) -> Tables {
    let arms = |arm: fn(&Verdict) -> Option<Arm>| {
        dfa.labels.iter().map(move |verdict| Arm::cell(arm(verdict)))
    };
    let closed = dfa.labels.iter().map(|verdict| usize::from(verdict.is_closed));
    Tables::of(&Table {
        alphabet: classes.view(),
        states: dfa.len(),
        last_accepting: dfa.last_state(|verdict| verdict.now.is_some()),
        last_idle: dfa.last_state(|verdict| verdict.now.is_some() || verdict.idle),
        delayed,
        shared: footprint == Footprint::Tight,
        starts: OwnedCells::new(&dfa.starts.map(|start| start.0)).cells(),
        arms: OwnedCells::sparse(arms(|verdict| verdict.now)).cells(),
        end_arms: OwnedCells::sparse(arms(|verdict| verdict.at_end).chain(closed)).cells(),
        targets: OwnedCells::new(&dfa.columns()).cells(),
    })
}

/// The parts of a reversed automaton's `table` that a run backwards reads.
pub(crate) fn reverse(table: &Tables) -> Reverse<'_> {
    let Table { states, last_accepting, delayed, shared, starts, arms, end_arms, targets, .. } =
        table.view();
    Reverse { states, last_accepting, delayed, shared, starts, arms, end_arms, targets }
}

/// An automaton that reads every byte from the start of the input, with no two classes alike and
/// its special states first.
pub(crate) struct ByteDfa {
    pub(crate) dfa: Dfa,
    pub(crate) alphabet: Alphabet,
    /// The members of each class.
    pub(super) members: Vec<ByteSet>,
}

impl ByteDfa {
    /// An automaton of characters qualifies if the input is valid text and all characters outside
    /// ASCII are alike: a character's first byte then stands for it, and the others change nothing.
    pub(crate) fn new(source: &Dfa, alphabet: &Alphabet) -> Option<Self> {
        if alphabet.place_stride > 0 {
            return None;
        }
        let mut columns: Vec<&[usize]> = Vec::new();
        let (cells, identity) = (source.columns(), vec_of(0..source.len()));
        columns.push_all(cells.chunks(source.len()).chain([&identity[..]]));
        let mut column_of_byte: Vec<usize> =
            alphabet.byte_classes().iter().map(|class| class.0).into_vec();
        if alphabet.unit == Unit::Character {
            let [(_, wide)] = alphabet.wide_intervals()[..] else { return None };
            column_of_byte.resize(0xC0, source.classes);
            column_of_byte.resize(0x100, wide.0);
        }

        let mut distinct = Interner::new();
        let mut merged = vec![None; columns.len()];
        let classes: Vec<Class> = column_of_byte
            .iter()
            .map(|&column| {
                *merged[column].get_or_insert_with(|| Class(distinct.intern(columns[column])))
            })
            .into_vec();
        let mut dfa = Dfa { starts: source.starts, ..Dfa::new(distinct.len()) };
        for state in 1..source.len() {
            dfa.push(
                source.labels[state],
                distinct.values().iter().map(|column| DfaState(column[state])),
            );
        }
        let alphabet = Alphabet::of_bytes(&classes);
        let members = alphabet.byte_members();
        Some(Self { dfa: dfa.specials_first(), alphabet, members })
    }

    pub(super) fn bytes_between(&self, from: DfaState, to: DfaState) -> ByteSet {
        let classes =
            self.dfa.row(from).iter().zip(&self.members).filter(|(target, _)| **target == to);
        classes.fold(ByteSet::default(), |bytes, (_, members)| bytes.union(*members))
    }
}
