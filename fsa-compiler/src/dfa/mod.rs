//! Deterministic automata.
//!
//! `subset` is the textbook construction. `determinize` supplies its subsets for matching, with the
//! `rules` of a mode and the `priority` among threads; `tagged` and `records` supply them for groups.

mod determinize;
mod inclusion;
mod machine;
mod minimize;
mod overlap;
mod priority;
mod records;
mod rules;
mod shape;
mod subset;
mod tagged;

pub(crate) use determinize::{Determinized, determinize};
pub use machine::{Action, Move, Register, Source};
pub(crate) use machine::{ActionId, Machine};
pub(crate) use overlap::{Meeting, most_overlapping};
pub(crate) use records::{Edit, Homes, Reach};
pub(crate) use rules::{Anchor, Report, Rules};
pub(crate) use subset::{Construction, Subsets, construct};

use crate::alphabet::Class;
use crate::arm::Arm;
use crate::support::{IntoVec, PushAll, index_type};
use crate::syntax::CONTEXTS;
use crate::syntax::{ContextSet, LookId};
use std::hash::Hash;

index_type!(pub DfaState);

impl DfaState {
    /// Every DFA has it, with the default label and no way out.
    pub const DEAD: Self = Self(0);
}

/// What tells states apart besides their transitions.
pub trait StateLabel: Clone + Default + Eq + Hash {
    fn accepts(&self) -> bool;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Verdict {
    /// The arm of a match that entering this state reveals. If the patterns look ahead, a search's
    /// match ended before the last symbol; otherwise after it.
    pub now: Option<Arm>,
    /// The arm that wins if the input ends here.
    pub at_end: Option<Arm>,
    /// Under `Report::Language`, the contexts ahead with which this state accepts.
    pub ahead: ContextSet,
    /// Whether this is a search with no match under way.
    pub idle: bool,
    /// The state reads nothing, and leaves by one of the last two columns: the second if the body of this look matches.
    pub test: Option<LookId>,
    /// Whether no further input can change the match. Only a cursor's DFA says.
    pub is_closed: bool,
}

impl StateLabel for Verdict {
    fn accepts(&self) -> bool {
        self.now.is_some() || self.at_end.is_some() || !self.ahead.is_empty()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Dfa<Label = Verdict> {
    pub(crate) classes: usize,
    /// A row of `classes` targets for each state.
    pub(crate) targets: Vec<DfaState>,
    pub labels: Vec<Label>,
    /// By the context behind the first symbol.
    pub starts: [DfaState; CONTEXTS],
}

impl<Label: StateLabel> Dfa<Label> {
    /// Only the dead state.
    pub fn new(classes: usize) -> Self {
        Self {
            classes,
            targets: vec![DfaState::DEAD; classes],
            labels: vec![Label::default()],
            starts: [DfaState::DEAD; CONTEXTS],
        }
    }

    pub fn push(&mut self, label: Label, row: impl IntoIterator<Item = DfaState>) {
        self.labels.push(label);
        self.targets.push_all(row);
    }

    /// With the dead state.
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    pub fn states(&self) -> impl Iterator<Item = DfaState> + use<Label> {
        (0..self.len()).map(DfaState)
    }

    /// The start at the beginning of the input.
    pub fn start(&self) -> DfaState {
        self.starts[0]
    }

    pub fn row(&self, state: DfaState) -> &[DfaState] {
        &self.targets[state.0 * self.classes..(state.0 + 1) * self.classes]
    }

    pub fn next(&self, state: DfaState, class: Class) -> DfaState {
        self.targets[state.0 * self.classes + class.0]
    }

    /// Where a test state leads.
    pub(crate) fn answered(&self, state: DfaState, matches: bool) -> DfaState {
        self.row(state)[self.classes - 2 + usize::from(matches)]
    }

    /// Gives each state in `order` the number of its place. `order` starts with the dead state.
    pub(crate) fn reordered(&self, order: &[DfaState]) -> Self {
        let mut numbers = vec![DfaState::DEAD; self.len()];
        order.iter().enumerate().for_each(|(number, state)| numbers[state.0] = DfaState(number));
        self.quotient(order, &numbers)
    }

    /// The automaton of the states `kept`, with every target replaced by its entry in `numbers`.
    fn quotient(&self, kept: &[DfaState], numbers: &[DfaState]) -> Self {
        let mut targets = vec![DfaState::DEAD; kept.len() * self.classes];
        let (cells, mut cell) = (targets.as_mut_slice(), 0);
        for &state in kept {
            let mut row = self.row(state);
            while let [target, rest @ ..] = row {
                cells[cell] = numbers[target.0];
                (cell, row) = (cell + 1, rest);
            }
        }
        Self {
            classes: self.classes,
            targets,
            labels: kept.iter().map(|state| self.labels[state.0].clone()).into_vec(),
            starts: self.starts.map(|start| numbers[start.0]),
        }
    }
}

impl Dfa {
    /// The state that `state` stands for with these answers, or a look whose answer it lacks.
    pub(crate) fn settled(
        &self,
        mut state: DfaState,
        answers: &[(LookId, bool)],
    ) -> Result<DfaState, LookId> {
        while let Some(look) = self.labels[state.0].test {
            let answer = answers.iter().find(|answer| answer.0 == look).ok_or(look)?;
            state = self.answered(state, answer.1);
        }
        Ok(state)
    }
}
