//! A relation in which every move reads one symbol, and then writes a string.
//!
//! This is the removal of ε-moves, with what they write collected on the way. If two such ways to one state write
//! different strings, as a loop that only inserts does, the relation is no function.

use super::graph::{EDGE_WORK, check};
use crate::algebra::representatives;
use crate::error::Error;
use crate::limits::Budget;
use crate::support::{Interner, IntoVec, PushAll};
use crate::syntax::{Input, Relation, Step, SymbolSet};
use std::collections::VecDeque;

/// A byte is held as the character of its number.
pub(super) type Word = Vec<char>;

/// A state that reads or is the end, and what is written on the way there.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Arrival {
    pub(super) word: Word,
    pub(super) state: usize,
}

pub(super) struct Move {
    /// An index into the sets.
    pub(super) set: usize,
    pub(super) copies: bool,
    pub(super) arrival: Arrival,
}

pub(super) struct RealTime<'a> {
    pub(super) starts: Vec<Arrival>,
    /// For each state of the relation.
    pub(super) moves: Vec<Vec<Move>>,
    pub(super) sets: Vec<&'a SymbolSet>,
}

/// Why a relation cannot be run.
pub(super) enum Obstacle {
    /// One of these inputs has two outputs.
    Ambiguous(Vec<Word>),
    /// After the first, the delay grows with each repeat of the second.
    Waits(Word, Word),
    TooLarge(Error),
}

impl From<Error> for Obstacle {
    fn from(error: Error) -> Self {
        Self::TooLarge(error)
    }
}

impl<'a> RealTime<'a> {
    /// `relation` is pruned, and has no assertions.
    pub(super) fn new(
        relation: &'a Relation,
        input: Input,
        budget: &mut Budget,
    ) -> Result<Self, Obstacle> {
        let (mut sets, mut closures) = (Interner::new(), vec![None; relation.edges.len()]);
        let starts = arrivals(relation, Relation::START, input, budget)?;
        let mut moves = Vec::new();
        for edges in &relation.edges {
            let mut own = Vec::new();
            for &(ref step, target) in edges {
                let Some(set) = step.input() else { continue };
                if closures[target].is_none() {
                    closures[target] = Some(arrivals(relation, target, input, budget)?);
                }
                budget.spend(
                    set.ranges.len()
                        + closures[target]
                            .iter()
                            .flatten()
                            .map(|arrival| 10 + arrival.word.len())
                            .sum::<usize>(),
                );
                let (set, copies) = (sets.intern(&**set), step.output().is_some());
                own.push_all(closures[target].iter().flatten().map(|arrival| Move {
                    set,
                    copies,
                    arrival: arrival.clone(),
                }));
                check(budget, 0)?;
            }
            moves.push(own);
        }
        Ok(Self { starts, moves, sets: sets.into_values() })
    }
}

fn arrivals(
    relation: &Relation,
    from: usize,
    input: Input,
    budget: &mut Budget,
) -> Result<Vec<Arrival>, Obstacle> {
    let (mut states, mut words, mut done) = (Interner::starting_with(from), vec![Word::new()], 0);
    while let Some(&state) = states.values().get(done) {
        for (step, target) in relation.edges[state].iter().filter(|edge| edge.0.input().is_none()) {
            let choices = step.output().map_or(vec![None], |set| {
                representatives(set, input, 2).into_iter().map(Some).into_vec()
            });
            for symbol in choices {
                let word = [&words[done][..], symbol.as_slice()].concat();
                budget.spend(EDGE_WORK * (1 + symbol.iter().len()) / 3 + word.len() / 8);
                match words.get(states.intern(*target)) {
                    Some(known) if *known != word => {
                        let halves = [(Relation::START, from), (*target, Relation::END)]
                            .map(|(from, to)| relation.input_between(from, to, input));
                        return Err(Obstacle::Ambiguous(vec![halves.concat()]));
                    }
                    Some(_) => {}
                    None => words.push(word),
                }
            }
        }
        done += 1;
        check(budget, 0)?;
    }
    let is_kept = |state: usize| {
        state == Relation::END || relation.edges[state].iter().any(|edge| edge.0.input().is_some())
    };
    let all =
        states.into_values().into_iter().zip(words).map(|(state, word)| Arrival { word, state });
    Ok(all.filter(|arrival| is_kept(arrival.state)).into_vec())
}

impl Relation {
    /// A shortest input that leads from one state to another.
    fn input_between(&self, from: usize, to: usize, input: Input) -> Word {
        let mut ways_in: Vec<Option<(usize, &Step)>> = vec![None; self.edges.len()];
        let mut pending = VecDeque::from([(from, (from, &Step::Silent))]);
        while let Some((state, way_in)) = pending.pop_front() {
            if ways_in[state].is_none() {
                ways_in[state] = Some(way_in);
                for (step, target) in &self.edges[state] {
                    let push = if step.input().is_some() {
                        VecDeque::push_back
                    } else {
                        VecDeque::push_front
                    };
                    push(&mut pending, (*target, (state, step)));
                }
            }
        }
        let steps =
            std::iter::successors(ways_in[to], |way| ways_in[way.0].filter(|_| way.0 != from));
        let mut word = Word::from_iter(
            steps.filter_map(|way| way.1.input()).flat_map(|set| representatives(set, input, 1)),
        );
        word.reverse();
        word
    }
}
