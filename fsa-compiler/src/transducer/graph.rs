//! Building a relation, and pruning it.

use crate::alphabet::{Alphabet, Class};
use crate::error::Error;
use crate::limits::{self, Budget};
use crate::nfa::{Instruction, Nfa};
use crate::support::{Interner, IntoVec, PushAll, group_by_key, reachable, vec_of};
use crate::syntax::{Kind, Node, Pattern, Relation, Step, SymbolSet, Unit};
use std::hash::Hash;
use std::sync::Arc;

/// In steps of work: making an edge, and what is done with it later.
pub(super) const EDGE_WORK: usize = 36;

/// The edges that leave a state of a product. With no target, one leads to the end.
pub(super) type Edges<State> = Vec<(Step, Option<State>)>;

pub(super) fn check(budget: &Budget, states: usize) -> Result<(), Error> {
    budget.check(states, 1).map_err(with_way_out)
}

/// For a construction that has spent its budget.
pub(super) fn with_way_out(error: Error) -> Error {
    error.with_help("rewrite in several passes, lower the counts of repeats, or use `replace`")
}

impl Relation {
    pub(super) fn nothing() -> Self {
        Self { edges: vec![Vec::new(); 2] }
    }

    /// A plain pattern copies what it matches.
    pub fn of(pattern: &Pattern) -> Result<Arc<Self>, Error> {
        match &pattern.relation {
            Some(relation) => Ok(relation.clone()),
            None => {
                Ok(Self::of_node(&pattern.language()?, pattern.input.unit(), Step::Copy)?.into())
            }
        }
    }

    /// Thompson's NFA, with this kind of `step` for each symbol.
    pub(super) fn of_node(
        node: &Node,
        unit: Unit,
        step: impl Fn(Arc<SymbolSet>) -> Step,
    ) -> Result<Self, Error> {
        let alphabet = Alphabet::new(unit, [node])?;
        let nfa = Nfa::new(std::slice::from_ref(node), &alphabet);
        let sets = vec_of(nfa.sets.iter().map(|classes| Arc::new(alphabet.symbols_of(classes))));
        Self::explore(nfa.start, |state, _| match &nfa.states[state.0].instruction {
            Instruction::Consume(set, next) => vec![(step(sets[set.0].clone()), Some(*next))],
            Instruction::Split(targets) => {
                targets.iter().map(|&target| (Step::Silent, Some(target))).into_vec()
            }
            Instruction::Assert(condition, next) => vec![(Step::Assert(*condition), Some(*next))],
            &Instruction::Look(look, polarity, next) => {
                vec![(Step::Look(alphabet.looks[look.0].clone(), polarity), Some(next))]
            }
            Instruction::Mark(_, next) => vec![(Step::Silent, Some(*next))],
            Instruction::Accept => vec![(Step::Silent, None)],
        })
    }

    /// Whatever `edges` reaches from `start`.
    pub(super) fn explore<State: Clone + Eq + Hash>(
        start: State,
        mut edges: impl FnMut(&State, &mut Budget) -> Edges<State>,
    ) -> Result<Self, Error> {
        let (mut states, mut relation, mut budget) =
            (Interner::starting_with(start), Self::nothing(), Budget::FULL);
        relation.edges[Self::START].push((Step::Silent, 2));
        while let Some(state) = states.values().get(relation.edges.len() - 2).cloned() {
            let own = edges(&state, &mut budget);
            budget.spend(EDGE_WORK * (1 + own.len()));
            relation.edges.push(
                own.into_iter()
                    .map(|(step, target)| {
                        (step, target.map_or(Self::END, |target| 2 + states.intern(target)))
                    })
                    .into_vec(),
            );
            check(&budget, states.len())?;
        }
        Ok(relation.pruned())
    }

    pub(super) fn add_state(&mut self) -> usize {
        self.edges.push(Vec::new());
        self.edges.len() - 1
    }

    /// Puts a copy of `part` between two states.
    pub(super) fn embed(&mut self, from: usize, part: &Self, to: usize) -> Result<(), Error> {
        let first = self.edges.len();
        if first + part.edges.len() > limits::TABLE_STATES {
            let cause =
                format!("the transducer passes the limit of {} states", limits::TABLE_STATES);
            return Err(Error::new(cause, "a counted repeat copies its body, so lower the counts"));
        }
        self.edges.push_all(part.edges.iter().map(|edges| {
            edges.iter().map(|(step, target)| (step.clone(), first + target)).into_vec()
        }));
        self.edges[from].push((Step::Silent, first + Self::START));
        self.edges[first + Self::END].push((Step::Silent, to));
        Ok(())
    }

    /// Without the states that lie on no path to the end, and those that only pass a path on.
    pub(super) fn pruned(mut self) -> Self {
        let count = self.edges.len();
        let mut sources = vec![Vec::new(); count];
        for (state, edges) in self.edges.iter_mut().enumerate() {
            edges.retain(|(step, _)| {
                step.input().or(step.output()).is_none_or(|set| !set.ranges.is_empty())
            });
            edges.iter().for_each(|edge| sources[edge.1].push(state));
        }
        let leads_on = reachable(count, [Self::END], |state| std::mem::take(&mut sources[state]));
        self.edges.iter_mut().for_each(|edges| edges.retain(|edge| leads_on[edge.1]));

        // Each state's stand-in, found once. A cycle of such states would lead nowhere, and has gone.
        let mut onward = vec![None; count];
        let mut stand_in = |mut state: usize| {
            let mut passed = Vec::new();
            while let (None, [(Step::Silent, next)]) = (onward[state], &self.edges[state][..]) {
                passed.push(std::mem::replace(&mut state, *next));
            }
            let last = onward[state].unwrap_or(state);
            passed.into_iter().for_each(|state| onward[state] = Some(last));
            last
        };
        let (mut numbers, mut edges) = (Interner::starting_with(Self::START), Vec::new());
        numbers.intern(Self::END);
        while let Some(&state) = numbers.values().get(edges.len()) {
            edges.push(
                self.edges[state]
                    .iter()
                    .map(|(step, target)| (step.clone(), numbers.intern(stand_in(*target))))
                    .into_vec(),
            );
        }
        Self { edges }
    }

    /// The same relation, with its choices as a trie. A state takes over the edges of each state that only a
    /// silent edge of its own enters, and equal steps into states with no other way in become one. A choice
    /// of `n` words is then one state, and not `n` that every subset and product must hold.
    pub(super) fn contracted(&self) -> Self {
        let mut ways_in = vec![0usize; self.edges.len()];
        self.edges.iter().flatten().for_each(|edge| ways_in[edge.1] += 1);
        let is_private = |state: usize| state != Self::END && ways_in[state] == 1;
        let (mut merged, mut edges) = (Interner::starting_with(vec![Self::START]), Vec::new());
        merged.intern(vec![Self::END]);
        while let Some(states) = merged.values().get(edges.len()) {
            let mut pending = vec_of(states.iter().flat_map(|&state| &self.edges[state]).rev());
            let mut own = Vec::new();
            while let Some((step, target)) = pending.pop() {
                if *step == Step::Silent && is_private(*target) {
                    pending.push_all(self.edges[*target].iter().rev());
                } else {
                    own.push(((step, (!is_private(*target)).then_some(*target)), *target));
                }
            }
            let edge = |((step, _), mut targets): ((&Step, _), Vec<usize>)| {
                targets.dedup();
                (step.clone(), merged.intern(targets))
            };
            edges.push(group_by_key(own).into_iter().map(edge).into_vec());
        }
        Self { edges }.pruned()
    }

    /// The classes of its input that its sets and assertions tell apart.
    pub(super) fn alphabet(&self, unit: Unit) -> Result<Alphabet, Error> {
        let mut steps = Interner::new();
        self.edges.iter().flatten().for_each(|edge| _ = steps.intern(&edge.0));
        Alphabet::with_bodies(unit, &vec_of(steps.values().iter().map(|step| step.input_node())))
    }

    pub(super) fn has_assertions(&self) -> bool {
        self.edges.iter().flatten().any(|edge| matches!(edge.0, Step::Assert(_) | Step::Look(..)))
    }
}

impl Step {
    /// What it asks of the input, as a pattern.
    pub(super) fn input_node(&self) -> Node {
        match self {
            Self::Assert(condition) => Node::assert(*condition),
            Self::Look(look, polarity) => Kind::Look(look.clone(), *polarity).into(),
            _ => self.input().map_or_else(Node::empty, |set| Node::set((**set).clone())),
        }
    }
}

/// `step`, split by where each of its classes leads.
pub(super) fn by_class<State: Clone + Eq + Hash>(
    step: &Step,
    alphabet: &Alphabet,
    classes: Vec<Class>,
    budget: &mut Budget,
    mut target: impl FnMut(Class) -> Option<State>,
) -> Edges<State> {
    budget.spend(EDGE_WORK / 2 * classes.len());
    let groups =
        group_by_key(classes.into_iter().filter_map(|class| Some((target(class)?, class))));
    budget.spend(groups.len() * alphabet.intervals.len());
    groups
        .into_iter()
        .map(|(target, classes)| (step.on(alphabet.symbols_of(&classes)), Some(target)))
        .into_vec()
}
