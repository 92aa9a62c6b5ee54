//! Two paths of one relation on one input (Béal, Carton, Prieur and Sakarovitch, "Squaring transducers").
//!
//! Their *delay* is what each has written beyond the part that they agree on. The relation is a function if each pair of
//! states that can still end together has only one delay, and the end has none. A machine can compute it from left to right
//! if no loop changes a delay, which is Choffrut's twins property.
//!
//! Two members of a set stand for all of it: if a copied symbol can differ from another symbol, one of the two does.

use super::graph::{EDGE_WORK, check};
use super::real_time::{Arrival, Move, Obstacle, RealTime, Word};
use crate::algebra::representatives;
use crate::limits::Budget;
use crate::support::{Interner, IntoVec, vec_of};
use crate::syntax::{Input, Relation};
use std::collections::{HashMap, VecDeque};

/// A pair can have exponentially many, and a loop that changes one nearly always changes the first few. If it does not,
/// determinisation stops at its budget.
const MOST_DELAYS: usize = 4;
/// It stands before the pairs of starts.
const ROOT: usize = 0;

type Delay = [Word; 2];

struct Edge {
    /// Nothing from the root.
    symbol: Option<char>,
    words: [Word; 2],
    target: usize,
}

pub(super) struct Square {
    /// For each pair.
    edges: Vec<Vec<Edge>>,
    end: Option<usize>,
}

/// The last step of a path from the root.
struct Visit {
    pair: usize,
    delay: Delay,
    /// The visit before, and the symbol since.
    way_in: Option<(usize, Option<char>)>,
}

impl Edge {
    fn after(&self, delay: &Delay, budget: &mut Budget) -> Delay {
        let [one, other] = [0, 1].map(|side| [&delay[side][..], &self.words[side]].concat());
        let agreed = one.iter().zip(&other).take_while(|pair| pair.0 == pair.1).count();
        budget.spend(EDGE_WORK / 2 + agreed + (one.len() + other.len()) / 4);
        [one[agreed..].to_vec(), other[agreed..].to_vec()]
    }
}

fn input_of(visits: &[Visit], last: (usize, Option<char>)) -> Word {
    let mut word = Word::from_iter(
        std::iter::successors(Some(last), |way| visits[way.0].way_in).filter_map(|way| way.1),
    );
    word.reverse();
    word
}

impl Square {
    pub(super) fn new(
        machine: &RealTime<'_>,
        input: Input,
        budget: &mut Budget,
    ) -> Result<Self, Obstacle> {
        let (mut pairs, mut common) = (Interner::starting_with(None), HashMap::new());
        budget.spend(EDGE_WORK * machine.starts.len().pow(2));
        check(budget, 0)?;
        let firsts = machine
            .starts
            .iter()
            .flat_map(|one| machine.starts.iter().map(move |other| [one, other]));
        let first = |both: [&Arrival; 2]| Edge {
            symbol: None,
            words: both.map(|arrival| arrival.word.clone()),
            target: pairs.intern(Some(both.map(|arrival| arrival.state))),
        };
        let mut edges = vec![vec_of(firsts.map(first))];
        while let Some(&Some([left, right])) = pairs.values().get(edges.len()) {
            let mut own = Vec::new();
            for one in &machine.moves[left] {
                for other in &machine.moves[right] {
                    let symbols = common.entry([one.set, other.set]).or_insert_with(|| {
                        budget.spend(2 * EDGE_WORK + 5 * machine.sets[one.set].ranges.len());
                        representatives(
                            &machine.sets[one.set]
                                .intersection(machine.sets[other.set], input.unit()),
                            input,
                            2,
                        )
                    });
                    for &symbol in
                        symbols.iter().take(if one.copies || other.copies { 2 } else { 1 })
                    {
                        let written = |step: &Move| {
                            [step.copies.then_some(symbol).as_slice(), &step.arrival.word].concat()
                        };
                        let target = pairs.intern(Some([one.arrival.state, other.arrival.state]));
                        own.push(Edge {
                            symbol: Some(symbol),
                            words: [one, other].map(written),
                            target,
                        });
                        budget.spend(
                            EDGE_WORK / 2 + (one.arrival.word.len() + other.arrival.word.len()) / 4,
                        );
                    }
                }
                budget.spend(10 * machine.moves[right].len());
                check(budget, 0)?;
            }
            edges.push(own);
        }
        Ok(Self {
            edges,
            end: pairs.values().iter().position(|&pair| pair == Some([Relation::END; 2])),
        })
    }

    /// For each pair that can end, the first edge of a shortest way there.
    fn ways_out(&self, end: usize) -> Vec<Option<&Edge>> {
        let (mut sources, mut ways) =
            (vec![Vec::new(); self.edges.len()], vec![None; self.edges.len()]);
        self.edges.iter().enumerate().for_each(|(pair, edges)| {
            edges.iter().for_each(|edge| sources[edge.target].push((pair, edge)))
        });
        let mut pending = VecDeque::from([end]);
        while let Some(pair) = pending.pop_front() {
            for &(source, edge) in &sources[pair] {
                if ways[source].is_none() {
                    ways[source] = Some(edge);
                    pending.push_back(source);
                }
            }
        }
        ways
    }

    pub(super) fn expect_function(&self, budget: &mut Budget) -> Result<(), Obstacle> {
        let Some(end) = self.end else { return Ok(()) };
        let (ways_out, mut first_visits) =
            (self.ways_out(end), vec![None::<usize>; self.edges.len()]);
        let (mut visits, mut done) =
            (vec![Visit { pair: ROOT, delay: Delay::default(), way_in: None }], 0);
        while done < visits.len() {
            for edge in self.edges[visits[done].pair]
                .iter()
                .filter(|edge| edge.target == end || ways_out[edge.target].is_some())
            {
                let (delay, way_in, known) = (
                    edge.after(&visits[done].delay, budget),
                    (done, edge.symbol),
                    first_visits[edge.target],
                );
                if known.is_some_and(|known| visits[known].delay != delay)
                    || (edge.target == end && delay != Delay::default())
                {
                    let rest =
                        std::iter::successors(ways_out[edge.target], |edge| ways_out[edge.target])
                            .filter_map(|edge| edge.symbol);
                    let ways =
                        known.and_then(|known| visits[known].way_in).into_iter().chain([way_in]);
                    return Err(Obstacle::Ambiguous(
                        ways.map(|way| {
                            input_of(&visits, way).into_iter().chain(rest.clone()).into_vec()
                        })
                        .into_vec(),
                    ));
                }
                if known.is_none() {
                    first_visits[edge.target] = Some(visits.len());
                    visits.push(Visit { pair: edge.target, delay, way_in: Some(way_in) });
                }
            }
            done += 1;
            check(budget, 0)?;
        }
        Ok(())
    }

    pub(super) fn expect_twins(&self, budget: &mut Budget) -> Result<(), Obstacle> {
        let mut by_pair = vec![Vec::<usize>::new(); self.edges.len()];
        let (mut visits, mut done) =
            (vec![Visit { pair: ROOT, delay: Delay::default(), way_in: None }], 0);
        while done < visits.len() {
            for edge in &self.edges[visits[done].pair] {
                let (delay, known) =
                    (edge.after(&visits[done].delay, budget), &mut by_pair[edge.target]);
                let differs = |visit: &usize| visits[*visit].delay != delay;
                let earliest = known.iter().copied().find(differs).unwrap_or(usize::MAX);
                let path =
                    std::iter::successors(Some(done), |&visit| Some(visits[visit].way_in?.0))
                        .take_while(|&visit| visit >= earliest);
                let opening = path
                    .inspect(|_| budget.spend(3))
                    .find(|visit| visits[*visit].pair == edge.target && differs(visit));
                if let Some(way_in) = opening.and_then(|opening| visits[opening].way_in) {
                    let before = input_of(&visits, way_in);
                    let turn = input_of(&visits, (done, edge.symbol)).split_off(before.len());
                    return Err(Obstacle::Waits(before, turn));
                }
                if known.len() < MOST_DELAYS && known.iter().all(differs) {
                    known.push(visits.len());
                    visits.push(Visit {
                        pair: edge.target,
                        delay,
                        way_in: Some((done, edge.symbol)),
                    });
                }
            }
            done += 1;
            check(budget, 0)?;
        }
        Ok(())
    }
}
