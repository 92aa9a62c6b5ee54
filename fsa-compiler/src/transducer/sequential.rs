//! The subset construction with a delayed output for each member (Mohri, "Finite-state transducers in language and
//! speech processing").
//!
//! After each symbol, what all the members would write goes out, and each keeps the rest. A copied symbol that must wait is
//! *held* in a register, so that a subset stands for every value of it. The registers are numbered by age.

use super::graph::{EDGE_WORK, check};
use super::questions::refusal;
use super::real_time::{Obstacle, RealTime};
use super::square::Square;
use crate::algebra::Witness;
use crate::alphabet::Alphabet;
use crate::dfa::{Construction, Dfa, DfaState, StateLabel, Subsets, construct};
use crate::error::Error;
use crate::limits::{self, Budget};
use crate::support::{Arrange, Interner, IntoVec, group_by_key, vec_of};
use crate::syntax::{CONTEXTS, Input, Pattern, Relation, SymbolSet};
use std::collections::BTreeSet;

/// A part of the output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Written {
    Byte(u8),
    /// The symbol in this register.
    Held(usize),
    /// The symbol that has just been read.
    Current,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Effect {
    pub output: Vec<Written>,
    /// After that, in order: a register, and what it is to hold.
    pub moves: Vec<(usize, Written)>,
}

#[derive(Clone, Debug)]
pub struct SequentialEdge {
    /// Inclusive.
    pub symbols: Vec<(u32, u32)>,
    pub effect: Effect,
    pub target: usize,
}

#[derive(Clone, Debug, Default)]
pub struct SequentialState {
    pub edges: Vec<SequentialEdge>,
    /// If the input may end here.
    pub at_end: Option<Effect>,
}

/// A machine that reads from left to right. State zero is dead, and the next is the start.
#[derive(Clone, Debug)]
pub struct Sequential {
    pub states: Vec<SequentialState>,
    pub registers: usize,
    pub input: Input,
}

impl Written {
    /// Unless it is a copy.
    pub fn byte(&self) -> Option<u8> {
        if let Self::Byte(byte) = self { Some(*byte) } else { None }
    }
}

impl Effect {
    pub fn copy() -> Self {
        Self { output: vec![Written::Current], moves: Vec::new() }
    }
}

impl Sequential {
    pub const START: usize = 1;

    /// # Errors
    /// With an input that shows why the transducer is no function, or is one that no such machine computes.
    pub fn new(transducer: &Pattern) -> Result<Self, Error> {
        let (relation, input) = (
            Relation::of(transducer)?.grounded(transducer.input.unit())?.contracted(),
            transducer.input,
        );
        let mut budget = Budget::FULL;
        let built = RealTime::new(&relation, input, &mut budget).and_then(|machine| {
            let determinize = |values, budget| {
                determinize(&machine, &relation.alphabet(input.unit())?, input, values, budget)
            };
            // Most transducers are sound, and then the machine itself proves it.
            let by_value = determinize(Values::All, Budget::modest(0)).map(|built| {
                // Waiting by value multiplies the outputs, which tables must hold.
                let in_registers = || determinize(Values::Written, Budget::FULL).ok();
                (built.distinct_output() > limits::OUTPUT_BYTES / 2)
                    .then(in_registers)
                    .flatten()
                    .unwrap_or(built)
            });
            by_value.or_else(|first| {
                let diagnosis = Square::new(&machine, input, &mut budget).and_then(|square| {
                    square.expect_function(&mut budget)?;
                    square.expect_twins(&mut budget)
                });
                let second = match diagnosis {
                    Ok(()) => determinize(Values::Written, Budget::FULL),
                    // The square is quadratic, so the machine may fit where it does not.
                    Err(Obstacle::TooLarge(_)) => {
                        match determinize(Values::Written, Budget::FULL) {
                            Err(Obstacle::Ambiguous(_)) => determinize(Values::All, Budget::FULL),
                            built => built,
                        }
                    }
                    Err(obstacle) => return Err(obstacle),
                };
                second.map_err(
                    |second| if let Obstacle::TooLarge(_) = second { second } else { first },
                )
            })
        });
        built.map_err(|obstacle| refusal(transducer, obstacle))
    }

    /// The machine for `relation`, which has no assertions, if a small one with no registers computes it.
    pub(super) fn without_registers(relation: &Relation, input: Input) -> Option<Self> {
        let machine = RealTime::new(relation, input, &mut Budget::modest(0)).ok()?;
        let (alphabet, budget) =
            (relation.alphabet(input.unit()).ok()?, Budget::modest(relation.edges.len()));
        determinize(&machine, &alphabet, input, Values::All, budget)
            .ok()
            .filter(|built| built.registers == 0)
    }

    /// About the bytes that its different effects take in a table.
    fn distinct_output(&self) -> usize {
        let mut effects = Interner::new();
        self.states
            .iter()
            .flat_map(|state| &state.edges)
            .for_each(|edge| _ = effects.intern(&edge.effect));
        effects.values().iter().map(|effect| effect.output.len() + 3).sum()
    }

    /// The most that one step writes: in bytes, if it reads bytes.
    pub fn longest_output(&self) -> usize {
        let effects = self
            .states
            .iter()
            .flat_map(|state| state.edges.iter().map(|edge| &edge.effect).chain(&state.at_end));
        effects.map(|effect| effect.output.len()).max().unwrap_or(0)
    }
}

/// Numbers of effects.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Effects {
    by_class: Vec<usize>,
    at_end: Option<usize>,
}

impl StateLabel for Effects {
    fn accepts(&self) -> bool {
        self.at_end.is_some()
    }
}

/// States, each with what it has yet to write.
type Subset = Vec<(usize, Vec<Written>)>;

struct Builder<'a> {
    machine: &'a RealTime<'a>,
    /// For each set, its classes.
    classes: Vec<Vec<usize>>,
    input: Input,
    /// For each class, what copying it writes.
    copied: Vec<Vec<Written>>,
    effects: Interner<Effect>,
    is_ambiguous: bool,
}

/// Which symbols that are a class by themselves wait by their value, and not in a register.
#[derive(Clone, Copy, PartialEq)]
enum Values {
    /// Each multiplies the states.
    All,
    /// Those that are also written as they stand. Two copies of another are then not seen to be equal.
    Written,
}

fn bytes(word: &[char], input: Input) -> impl Iterator<Item = Written> + use<> {
    Witness { input, symbols: word.to_vec() }.bytes().into_iter().map(Written::Byte)
}

fn determinize(
    machine: &RealTime<'_>,
    alphabet: &Alphabet,
    input: Input,
    values: Values,
    budget: Budget,
) -> Result<Sequential, Obstacle> {
    let arrivals = machine.moves.iter().flatten().map(|step| &step.arrival).chain(&machine.starts);
    let written = BTreeSet::from_iter(arrivals.flat_map(|arrival| &arrival.word));
    let members = vec_of(
        group_by_key(alphabet.ranges().map(|(range, class)| (class, range)))
            .into_iter()
            .map(|class| class.1),
    );
    let copied = |ranges: &Vec<(u32, u32)>| {
        let only =
            char::from_u32(ranges[0].0).filter(|&first| *ranges == [(first.into(), first.into())]);
        only.filter(|only| values == Values::All || written.contains(only))
            .map_or(vec![Written::Current], |only| bytes(&[only], input).into_vec())
    };
    let mut builder = Builder {
        machine,
        input,
        classes: machine
            .sets
            .iter()
            .map(|set| alphabet.classes_of(set).iter().map(|class| class.0).into_vec())
            .into_vec(),
        copied: members.iter().map(copied).into_vec(),
        effects: Interner::starting_with(Effect::copy()),
        is_ambiguous: false,
    };
    let mut start = Subset::from_iter(
        machine
            .starts
            .iter()
            .map(|arrival| (arrival.state, bytes(&arrival.word, input).into_vec())),
    );
    start.arrange();
    let dfa =
        construct(&mut builder, alphabet.len(), [(); CONTEXTS].map(|()| start.clone()), budget)
            .map_err(super::graph::with_way_out)?;
    if builder.is_ambiguous {
        return Err(Obstacle::Ambiguous(Vec::new()));
    }
    let built = listed(&dfa.minimized(), &members, builder.effects.values(), input);
    if built.registers > limits::HELD_SYMBOLS {
        let cause = format!(
            "the transducer passes the limit of {} copied symbols that wait at once",
            limits::HELD_SYMBOLS
        );
        return Err(Error::new(cause, "lower the counts of repeats, or use `replace`").into());
    }
    Ok(built)
}

impl Construction for Builder<'_> {
    type Subset = Subset;
    type Label = Effects;

    fn explore(
        &mut self,
        subset: Subset,
        subsets: &mut Subsets<Subset>,
        budget: &mut Budget,
    ) -> (Effects, Vec<DfaState>) {
        let mut moved = vec![Subset::new(); self.copied.len()];
        for (waiting, step) in subset.iter().flat_map(|(state, waiting)| {
            self.machine.moves[*state].iter().map(move |step| (waiting, step))
        }) {
            budget.spend(
                self.classes[step.set].len()
                    * (EDGE_WORK / 3 + 3 * (waiting.len() + step.arrival.word.len())),
            );
            if check(budget, 0).is_err() {
                break;
            }
            let after = vec_of(bytes(&step.arrival.word, self.input));
            for &class in &self.classes[step.set] {
                let copied = if step.copies { &self.copied[class][..] } else { &[] };
                moved[class].push((step.arrival.state, [waiting, copied, &after].concat()));
            }
        }
        let mut endings = subset.iter().filter(|member| member.0 == Relation::END);
        let at_end = endings.next().map(|ending| {
            self.effects.intern(Effect { output: ending.1.clone(), moves: Vec::new() })
        });
        self.is_ambiguous |= endings.next().is_some();
        budget.spend(4 * moved.len());
        let transition = |(class, mut members): (usize, Subset)| {
            if members.is_empty() {
                return (0, DfaState::DEAD);
            }
            let effect = self.settle(&mut members, class);
            (self.effects.intern(effect), subsets.number(members))
        };
        let (by_class, row) = moved.into_iter().enumerate().map(transition).unzip();
        (Effects { by_class, at_end }, row)
    }
}

impl Builder<'_> {
    /// Takes what they agree on from the `members`, and renumbers the registers of the rest.
    fn settle(&self, members: &mut Subset, class: usize) -> Effect {
        let first = &members[0].1;
        let agreed = members
            .iter()
            .map(|member| member.1.iter().zip(first).take_while(|pair| pair.0 == pair.1).count())
            .min()
            .unwrap_or(0);
        let output = if first[..agreed] == self.copied[class] {
            vec![Written::Current]
        } else {
            first[..agreed].to_vec()
        };
        members.iter_mut().for_each(|member| _ = member.1.drain(..agreed));
        let mut held = vec_of(
            members
                .iter()
                .flat_map(|member| &member.1)
                .copied()
                .filter(|item| !matches!(item, Written::Byte(_))),
        );
        held.arrange();
        held.dedup();
        for item in members.iter_mut().flat_map(|member| &mut member.1) {
            *item = held.binary_search(item).map_or(*item, Written::Held);
        }
        members.arrange();
        members.dedup();
        Effect {
            output,
            moves: held
                .into_iter()
                .enumerate()
                .filter(|&(register, item)| item != Written::Held(register))
                .into_vec(),
        }
    }
}

/// The states that the start reaches, in the order found.
fn listed(
    dfa: &Dfa<Effects>,
    members: &[Vec<(u32, u32)>],
    effects: &[Effect],
    input: Input,
) -> Sequential {
    let (mut numbers, mut states) =
        (Interner::starting_with(None), vec![SequentialState::default()]);
    numbers.intern(Some(dfa.start()));
    while let Some(&Some(state)) = numbers.values().get(states.len()) {
        let label = &dfa.labels[state.0];
        let live = label
            .by_class
            .iter()
            .zip(dfa.row(state))
            .zip(members)
            .filter(|((_, target), _)| **target != DfaState::DEAD);
        let edge =
            |((&effect, &target), sets): ((&usize, &DfaState), Vec<&Vec<_>>)| SequentialEdge {
                symbols: SymbolSet::new(input.unit(), sets.into_iter().flatten().copied()).ranges,
                effect: effects[effect].clone(),
                target: numbers.intern(Some(target)),
            };
        states.push(SequentialState {
            edges: group_by_key(live).into_iter().map(edge).into_vec(),
            at_end: label.at_end.map(|effect| effects[effect].clone()),
        });
    }
    let moves = states.iter().flat_map(|state| &state.edges).flat_map(|edge| &edge.effect.moves);
    Sequential { registers: moves.map(|step| step.0 + 1).max().unwrap_or(0), states, input }
}
