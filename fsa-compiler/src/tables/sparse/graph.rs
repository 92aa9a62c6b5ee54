//! The automaton whose edges carry all that is done, with the arm in a register.
//!
//! `T=\d+;` and `P=\d+;` have states of their own to the end, since each accepts its own arm. So the edge after which
//! only one arm is possible puts that arm into a register. What follows is then the same for both, and is merged.

use super::Reader;
use crate::alphabet::Alphabet;
use crate::arm::Arm;
use crate::dfa::{Action, Dfa, DfaState, Edit, Machine, StateLabel};
use crate::support::{Interner, IntoVec, PushAll, reachable, vec_of};
use crate::syntax::Context;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Op {
    Edit(Edit),
    Arm(Arm),
    Offer,
}

/// A state, and the arm that entering it puts into the register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Entry {
    pub(super) state: DfaState,
    pub(super) arm: Option<Arm>,
}

/// What a state does before one symbol, and where it goes if it takes that symbol.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Edge {
    pub(super) ops: Vec<Op>,
    pub(super) to: Option<Entry>,
}

/// What a stream must know of a state as soon as it enters it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Accepts {
    #[default]
    Later,
    Maybe,
    Surely,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Label {
    /// For each class and then the end: its ops by their number, and the arm with which it enters its target.
    edges: Vec<(usize, Option<Arm>)>,
    offers: bool,
    accepts: Accepts,
}

impl StateLabel for Label {
    fn accepts(&self) -> bool {
        self.offers
    }
}

pub(super) struct Graph {
    dfa: Dfa<Label>,
    ops: Vec<Vec<Op>>,
    /// By the context behind.
    starts: Vec<Option<Entry>>,
    behinds: Vec<Context>,
}

/// The arms that a state can still lead to.
#[derive(Clone, Copy, PartialEq)]
enum Arms {
    None,
    One(Arm),
    Several,
}

impl Arms {
    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::None, any) | (any, Self::None) => any,
            _ if self == other => self,
            _ => Self::Several,
        }
    }

    /// What the register is to be set to, on the way from `before` to here.
    fn news(self, before: Self) -> Option<Arm> {
        if let (Self::One(arm), true) = (self, self != before) { Some(arm) } else { None }
    }
}

/// The action before each class and before the end, and where each leads.
type Row<'a> = Vec<(&'a Action<Edit>, DfaState)>;

fn rows<'a>(machine: &'a Machine<Edit>, reader: Reader) -> Vec<Row<'a>> {
    let row = |state: DfaState| {
        let label = &machine.dfa.labels[state.0];
        let at_end = &machine.actions[label.at_end[0].0];
        let actions = label.by_class.iter().map(|action| &machine.actions[action.0]);
        let edges =
            actions.zip(machine.dfa.row(state).iter().copied()).chain([(at_end, DfaState::DEAD)]);
        let edges = edges.map(|(action, target)| match reader {
            Reader::Frames if at_end.accept.is_some() => (at_end, DfaState::DEAD),
            Reader::Starts if action.accept.is_some() => (action, DfaState::DEAD),
            _ => (action, target),
        });
        edges.into_vec()
    };
    machine.dfa.states().map(row).into_vec()
}

fn possible_arms(rows: &[Row<'_>]) -> Vec<Arms> {
    let own = |row: &Row<'_>| {
        row.iter().filter_map(|edge| edge.0.accept).map(Arms::One).fold(Arms::None, Arms::or)
    };
    let (mut arms, mut sources) = (vec_of(rows.iter().map(own)), vec![Vec::new(); rows.len()]);
    for (state, row) in rows.iter().enumerate() {
        row.iter()
            .filter(|edge| edge.1 != DfaState::DEAD)
            .for_each(|edge| sources[edge.1.0].push(state));
    }
    let mut changed = vec_of(0..rows.len());
    while let Some(state) = changed.pop() {
        for &source in &sources[state] {
            let both = arms[source].or(arms[state]);
            changed
                .push_all((std::mem::replace(&mut arms[source], both) != both).then_some(source));
        }
    }
    arms
}

impl Graph {
    pub(super) fn new(
        machine: &Machine<Edit>,
        alphabet: &Alphabet,
        reader: Reader,
        is_optional: bool,
    ) -> Self {
        let rows = rows(machine, reader);
        let arms = possible_arms(&rows);
        let offers_always =
            vec_of(rows.iter().map(|row| row.iter().all(|edge| edge.0.accept.is_some())));
        let edited =
            rows.iter().flatten().filter(|edge| !edge.0.moves.is_empty()).map(|edge| edge.1.0);
        let is_dirty =
            reachable(rows.len(), edited, |state| rows[state].iter().map(|edge| edge.1.0));
        let (mut dfa, mut ops) = (
            Dfa { starts: machine.dfa.starts, ..Dfa::new(alphabet.len()) },
            Interner::starting_with(Vec::new()),
        );
        for (state, row) in rows.iter().enumerate().skip(1) {
            // The tags of a slice begin unset, and only an optional group could show an old one.
            let is_needed = |edit: &&Edit| {
                reader != Reader::Slice
                    || !matches!(edit, Edit::Copy { from: None, .. })
                    || (is_optional && is_dirty[state])
            };
            let edge = |&(action, target): &(&Action<Edit>, DfaState)| {
                let accept = action.accept.filter(|_| !offers_always[target.0]);
                if accept.is_none() && (target == DfaState::DEAD || action.moves.is_empty()) {
                    return (0, arms[target.0].news(arms[state]));
                }
                let edits = action.moves.iter().filter(is_needed).copied().map(Op::Edit);
                let arm = accept.and_then(|arm| Arms::One(arm).news(arms[state])).map(Op::Arm);
                (
                    ops.intern(edits.chain(arm).chain(accept.map(|_| Op::Offer)).into_vec()),
                    arms[target.0].news(arms[state]),
                )
            };
            let offers = row.iter().any(|edge| edge.0.accept.is_some());
            let accepts = match row.iter().all(|edge| edge.0.accept == row[0].0.accept) {
                _ if !offers || reader == Reader::Slice => Accepts::Later,
                true => Accepts::Surely,
                false => Accepts::Maybe,
            };
            let edges = row.iter().map(edge).into_vec();
            dfa.push(
                Label { edges, offers, accepts },
                row[..alphabet.len()].iter().map(|edge| edge.1),
            );
        }
        let first_arms = dfa.starts.map(|start| arms[start.0].news(Arms::One(Arm(0))));
        let dfa = dfa.minimized();
        let starts = dfa
            .starts
            .into_iter()
            .zip(first_arms)
            .map(|(state, arm)| (state != DfaState::DEAD).then_some(Entry { state, arm }));
        Self {
            starts: starts.into_vec(),
            dfa,
            ops: ops.into_values(),
            behinds: alphabet.contexts_behind.clone(),
        }
    }

    pub(super) fn states(&self) -> usize {
        self.dfa.len()
    }

    pub(super) fn accepts(&self, state: DfaState) -> Accepts {
        self.dfa.labels[state.0].accepts
    }

    /// For each class, and then the end.
    pub(super) fn edges(&self, state: DfaState) -> impl Iterator<Item = Edge> {
        let targets = self.dfa.row(state).iter().copied().chain([DfaState::DEAD]);
        self.dfa.labels[state.0].edges.iter().zip(targets).map(|(&(ops, arm), state)| Edge {
            ops: self.ops[ops].clone(),
            to: (state != DfaState::DEAD).then_some(Entry { state, arm }),
        })
    }

    /// The start after each class, and then at the edge of the input.
    pub(super) fn starts(&self) -> Vec<Option<Entry>> {
        self.behinds
            .iter()
            .chain([&Context::Edge])
            .map(|&behind| self.starts[behind as usize])
            .into_vec()
    }
}
