//! Automata that act on their transitions: what generated code and tagged tables are made from.

use super::{Dfa, DfaState, StateLabel};
use crate::alphabet::Alphabet;
use crate::arm::Arm;
use crate::support::{Interner, IntoVec, index_type};
use crate::syntax::{CONTEXTS, LookId};
use std::hash::Hash;

index_type! {
    /// Holds an offset. At the end of a match, register `n` holds tag `n`.
    pub Register
}
index_type! {
    /// Zero is the action that does nothing.
    pub(crate) ActionId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// The offset before the symbol.
    Here,
    Register(Register),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub to: Register,
    pub from: Source,
}

/// Moves that were meant to happen at once, in an order that overwrites nothing too soon. A `spare` register breaks cycles.
pub(super) fn in_safe_order(
    mut pending: Vec<Move>,
    mut spare: impl FnMut() -> Register,
) -> Vec<Move> {
    let mut moves = Vec::new();
    while !pending.is_empty() {
        match pending
            .iter()
            .position(|one| pending.iter().all(|other| other.from != Source::Register(one.to)))
        {
            Some(free) => moves.push(pending.remove(free)),
            None => {
                let spare = spare();
                moves.push(Move {
                    to: spare,
                    from: std::mem::replace(&mut pending[0].from, Source::Register(spare)),
                });
            }
        }
    }
    moves
}

/// What happens before a symbol is consumed, or at the end.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Action<M = Move> {
    /// A match ends here.
    pub accept: Option<Arm>,
    /// To be done in order.
    pub moves: Vec<M>,
}

impl<M> Default for Action<M> {
    fn default() -> Self {
        Self { accept: None, moves: Vec::new() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Actions {
    /// Empty in the dead state.
    pub(crate) by_class: Vec<ActionId>,
    /// By the context ahead, since a match's span may end before the input does.
    pub(crate) at_end: [ActionId; CONTEXTS],
    pub(crate) accepts: bool,
    /// As [`super::Verdict::test`].
    pub(crate) test: Option<LookId>,
}

impl StateLabel for Actions {
    fn accepts(&self) -> bool {
        self.accepts
    }
}

#[derive(Clone)]
pub(crate) struct Machine<M = Move> {
    pub(crate) dfa: Dfa<Actions>,
    pub(crate) actions: Vec<Action<M>>,
    pub(crate) registers: usize,
}

impl<M: Eq + Hash> Machine<M> {
    /// Moves each state's verdict on to the transitions at which the match ends.
    pub(crate) fn from_verdicts(source: &Dfa, alphabet: &Alphabet) -> Self {
        let delayed = alphabet.looks_ahead();
        let mut actions = Interner::starting_with(Action::default());
        let mut accept = |accept: Option<Arm>| {
            ActionId(accept.map_or(0, |_| actions.intern(Action { accept, moves: Vec::new() })))
        };
        let mut dfa = Dfa { starts: source.starts, ..Dfa::new(source.classes) };
        for state in source.states().skip(1) {
            let revealing =
                |target: &DfaState| source.labels[if delayed { target.0 } else { state.0 }].now;
            let by_class: Vec<ActionId> = source.row(state)[..alphabet.len()]
                .iter()
                .map(|target| accept(revealing(target)))
                .into_vec();
            let at_end = accept(source.labels[state.0].at_end);
            let accepts = by_class.iter().chain([&at_end]).any(|action| action.0 != 0);
            dfa.push(
                Actions {
                    by_class,
                    at_end: [at_end; CONTEXTS],
                    accepts,
                    test: source.labels[state.0].test,
                },
                source.row(state).iter().copied(),
            );
        }
        Self { dfa: dfa.minimized(), actions: actions.into_values(), registers: 0 }
    }

    /// The arms that accept in the states for which `is_reached` holds.
    pub(crate) fn winners(&self, is_reached: &[bool]) -> Vec<Arm> {
        let labels = self.dfa.labels.iter().zip(is_reached).filter(|label| *label.1);
        labels
            .flat_map(|label| label.0.at_end)
            .filter_map(|action| self.actions[action.0].accept)
            .into_vec()
    }
}
