//! A relation as a deterministic machine that writes as early as it can (Mohri, "Minimization algorithms for sequential
//! transducers").
//!
//! In a composition, the guesses of the two relations multiply, and so do their delays. A machine that turns `colour` into
//! `color` holds back `colo` until it knows how the word ends, although it will write that either way. Once it does so at
//! once, the next machine need not wait for it.

use super::{Effect, Sequential, Written};
use crate::support::{IntoVec, PushAll, vec_of};
use crate::syntax::{Input, Relation, Step, SymbolSet, Unit};

/// States. A product of smaller relations is small as it is.
const WORTH_DETERMINIZING: usize = 12;

/// What an edge writes: a fixed symbol, or with `None` the one that it reads.
type Output = Vec<Option<u32>>;

struct Edge {
    /// `None` at the end of the input.
    read: Option<(SymbolSet, usize)>,
    output: Output,
}

impl Relation {
    /// An equal relation that makes small products.
    pub(super) fn as_operand(&self, input: Input) -> Self {
        let contracted = self.contracted();
        if contracted.edges.len() < WORTH_DETERMINIZING || contracted.has_assertions() {
            return contracted;
        }
        let machine = Sequential::without_registers(&contracted, input);
        machine
            .as_ref()
            .and_then(edges)
            .map_or(contracted, |edges| Self::onward(&edges, input.unit()))
    }

    fn onward(states: &[Vec<Edge>], unit: Unit) -> Self {
        let (certain, mut relation) = (certain_outputs(states), Self::nothing());
        let numbers = vec_of(states.iter().map(|_| relation.add_state()));
        let write = |symbol| Step::Write(SymbolSet::single(unit, symbol).into());
        let opening = certain[Sequential::START].iter().flatten().copied().map(write);
        relation.add_path(Self::START, opening, numbers[Sequential::START]);
        for (state, edges) in states.iter().enumerate() {
            for edge in edges {
                let (Some(written), Some(output)) = (&certain[state], edge.foreseen(&certain))
                else {
                    continue;
                };
                let set = edge.read.as_ref().map(|read| read.0.clone().into());
                let reads = set.clone().filter(|_| !output.contains(&None)).map(Step::Read);
                let rest = output[written.len()..]
                    .iter()
                    .filter_map(|item| item.map(write).or(set.clone().map(Step::Copy)));
                let target = edge.read.as_ref().map_or(Self::END, |read| numbers[read.1]);
                relation.add_path(numbers[state], reads.into_iter().chain(rest), target);
            }
        }
        relation.pruned().contracted()
    }

    fn add_path(&mut self, mut from: usize, steps: impl Iterator<Item = Step>, to: usize) {
        for step in steps {
            let next = self.add_state();
            self.edges[std::mem::replace(&mut from, next)].push((step, next));
        }
        self.edges[from].push((Step::Silent, to));
    }
}

impl Edge {
    /// Its output, and what is certain to follow.
    fn foreseen(&self, certain: &[Option<Vec<u32>>]) -> Option<Output> {
        let after = self.read.as_ref().map_or(Some(&[][..]), |read| certain[read.1].as_deref())?;
        Some(self.output.iter().copied().chain(after.iter().copied().map(Some)).into_vec())
    }
}

/// For each state that can end, what every output from it begins with.
fn certain_outputs(states: &[Vec<Edge>]) -> Vec<Option<Vec<u32>>> {
    let mut ways_in = vec![Vec::new(); states.len()];
    let mut pending = Vec::new();
    for (state, edges) in states.iter().enumerate() {
        for edge in edges {
            edge.read
                .as_ref()
                .map_or(&mut pending, |read| &mut ways_in[read.1])
                .push((state, edge));
        }
    }
    let mut certain: Vec<Option<Vec<u32>>> = vec![None; states.len()];
    while let Some((state, edge)) = pending.pop() {
        let mut common =
            vec_of(edge.foreseen(&certain).into_iter().flatten().map_while(|item| item));
        if let Some(known) = &certain[state] {
            common.truncate(known.iter().zip(&common).take_while(|pair| pair.0 == pair.1).count());
        }
        if certain[state].as_ref() != Some(&common) {
            certain[state] = Some(common);
            pending.extend(&ways_in[state]);
        }
    }
    certain
}

/// `None` if an edge writes a part of a character.
fn edges(machine: &Sequential) -> Option<Vec<Vec<Edge>>> {
    let unit = machine.input.unit();
    let output = |effect: &Effect, only: Option<u32>| {
        let mut output = Output::new();
        for run in effect.output.chunk_by(|one, other| one.byte().and(other.byte()).is_some()) {
            let bytes = vec_of(run.iter().filter_map(Written::byte));
            match unit {
                _ if bytes.is_empty() => output.push(only),
                Unit::Byte => output.push_all(bytes.iter().map(|&byte| Some(byte.into()))),
                Unit::Character => output.push_all(
                    str::from_utf8(&bytes).ok()?.chars().map(|symbol| Some(symbol.into())),
                ),
            }
        }
        Some(output)
    };
    let of_state = |state: &super::SequentialState| {
        let reading = state.edges.iter().map(|edge| {
            let only = matches!(edge.symbols[..], [(first, last)] if first == last)
                .then(|| edge.symbols[0].0);
            let read = Some((SymbolSet::new(unit, edge.symbols.iter().copied()), edge.target));
            Some(Edge { read, output: output(&edge.effect, only)? })
        });
        let ending = state
            .at_end
            .iter()
            .map(|effect| Some(Edge { read: None, output: output(effect, None)? }));
        reading.chain(ending).collect()
    };
    machine.states.iter().map(of_state).collect()
}
