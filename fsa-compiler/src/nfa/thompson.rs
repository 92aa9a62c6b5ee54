//! Thompson's construction ("Regular expression search algorithm", 1968).
//!
//! Each node of the tree becomes a fragment with one entry and one exit. `a|b` is a split into both
//! fragments, and `a*` a split into the fragment, which leads back to the split, or past it. The NFA
//! grows only as the pattern does, once counted repeats are written out.
//!
//! Each fragment is built after the state it leads to, so only loops need patching.

use super::{Instruction, Nfa, NfaState, Rank, SetId, StateInfo, Tag};
use crate::alphabet::Alphabet;
use crate::arm::Arm;
use crate::support::{Interner, IntoVec};
use crate::syntax::{Graph, Kind, Node, Repeat, SymbolSet};
use std::ops::Range;

impl Nfa {
    /// One NFA for all `arms`, without tags.
    pub fn new(arms: &[Node], alphabet: &Alphabet) -> Self {
        Self::with_tags(arms, &vec![Vec::new(); arms.len()], alphabet)
    }

    /// `groups` lists, for each arm, the groups whose ends are tagged.
    pub(crate) fn with_tags(arms: &[Node], groups: &[Vec<String>], alphabet: &Alphabet) -> Self {
        let mut builder = Builder {
            nfa: Self::default(),
            alphabet,
            sets: Interner::new(),
            arm: Arm(0),
            groups: &[],
            repeat: None,
        };
        let mut entries = Vec::new();
        for (index, (node, groups)) in arms.iter().zip(groups).enumerate() {
            (builder.arm, builder.groups) = (Arm(index), groups);
            let accept = builder.add(Instruction::Accept);
            entries.push(builder.fragment(node, accept));
        }
        let start = builder.add(Instruction::Split(entries));
        let sets = builder.sets.values().iter().map(|set| alphabet.classes_of(set)).into_vec();
        Self {
            start,
            sets,
            tags: 2 * groups.iter().map(Vec::len).max().unwrap_or(0),
            ..builder.nfa
        }
    }
}

struct Builder<'a> {
    nfa: Nfa,
    alphabet: &'a Alphabet,
    sets: Interner<&'a SymbolSet>,
    arm: Arm,
    groups: &'a [String],
    repeat: Option<usize>,
}

impl<'a> Builder<'a> {
    fn add(&mut self, instruction: Instruction) -> NfaState {
        self.nfa.states.push(StateInfo {
            instruction,
            arm: self.arm,
            ranks: Vec::new(),
            repeat: self.repeat,
        });
        NfaState(self.nfa.states.len() - 1)
    }

    fn reserve(&mut self) -> NfaState {
        self.add(Instruction::Split(Vec::new()))
    }

    /// The entry of a fragment that matches `node` and goes on to `next`.
    fn fragment(&mut self, node: &'a Node, next: NfaState) -> NfaState {
        match &*node.kind {
            Kind::Set(set) => {
                let set = SetId(self.sets.intern(set));
                self.add(Instruction::Consume(set, next))
            }
            Kind::Assert(condition) => self.add(Instruction::Assert(*condition, next)),
            Kind::Look(look, polarity) => {
                self.add(Instruction::Look(self.alphabet.number_of(look), *polarity, next))
            }
            Kind::Concat(parts) => parts.iter().rfold(next, |next, part| self.fragment(part, next)),
            Kind::Alternate(branches) => {
                let entries = branches.iter().map(|branch| self.fragment(branch, next)).into_vec();
                self.add(Instruction::Split(entries))
            }
            Kind::Repeat(body, repeat) => {
                let outer = self.repeat;
                if let Some(source) = &repeat.source {
                    self.repeat = Some(self.nfa.repeats.len());
                    self.nfa.repeats.push(source.clone());
                }
                let entry = match repeat.most {
                    Some(most) => self.bounded(body, repeat, most, next),
                    None => self.unbounded(body, repeat, next),
                };
                self.repeat = outer;
                entry
            }
            Kind::Group(body, name) => match self.groups.iter().position(|group| group == name) {
                Some(group) => {
                    let end = self.add(Instruction::Mark(Tag(2 * group + 1), next));
                    let body = self.fragment(body, end);
                    self.add(Instruction::Mark(Tag(2 * group), body))
                }
                None => self.fragment(body, next),
            },
            Kind::Graph(graph) => self.graph(graph, next),
        }
    }

    /// `x{2,4}` is `xx(x(x)?)?`. An earlier optional copy has more repeats left than a later one.
    fn bounded(
        &mut self,
        body: &'a Node,
        repeat: &Repeat,
        most: usize,
        next: NfaState,
    ) -> NfaState {
        let mut entry = next;
        let mut copies = Vec::new();
        for _ in repeat.least..most {
            let first = self.nfa.states.len();
            let again = self.fragment(body, entry);
            entry = self.add(choice(repeat, again, next));
            copies.push(first..self.nfa.states.len());
        }
        copies.reverse();
        self.relate(&copies);
        (0..repeat.least).fold(entry, |next, _| self.fragment(body, next))
    }

    /// `x{3,}` is `xxx+`. A later copy owes fewer repeats than an earlier one.
    fn unbounded(&mut self, body: &'a Node, repeat: &Repeat, next: NfaState) -> NfaState {
        let turn = self.reserve();
        let mut entry = turn;
        let mut copies = Vec::new();
        for copy in 0..repeat.least.max(1) {
            let first = self.nfa.states.len();
            entry = self.fragment(body, entry);
            copies.push(first..self.nfa.states.len());
            if copy == 0 {
                self.nfa.states[turn.0].instruction = choice(repeat, entry, next);
            }
        }
        self.relate(&copies);
        match repeat.least {
            // `regex` takes `x*` as `(x+)?` when `x` can be empty, which changes the priorities.
            0 if body.shortest == 0 => self.add(choice(repeat, entry, next)),
            0 => turn,
            _ => entry,
        }
    }

    /// Makes a family of the states at each offset in `copies`, which come strongest first.
    fn relate(&mut self, copies: &[Range<usize>]) {
        let [first, _, ..] = copies else { return };
        for (rank, copy) in copies.iter().enumerate() {
            for (offset, state) in self.nfa.states[copy.clone()].iter_mut().enumerate() {
                state.ranks.push(Rank { family: self.nfa.families + offset, rank });
            }
        }
        self.nfa.families += first.len();
    }

    fn graph(&mut self, graph: &'a Graph, next: NfaState) -> NfaState {
        let states: Vec<NfaState> = graph.edges.iter().map(|_| self.reserve()).into_vec();
        let mut splits: Vec<Vec<NfaState>> = Vec::new();
        for edges in &graph.edges {
            splits.push(
                edges
                    .iter()
                    .map(|(label, target)| self.fragment(label, states[*target]))
                    .into_vec(),
            );
        }
        graph.accepts.iter().for_each(|&state| splits[state].push(next));
        for (state, split) in states.iter().zip(splits) {
            self.nfa.states[state.0].instruction = Instruction::Split(split);
        }
        self.add(Instruction::Split(graph.starts.iter().map(|&start| states[start]).into_vec()))
    }
}

fn choice(repeat: &Repeat, again: NfaState, leave: NfaState) -> Instruction {
    Instruction::Split(if repeat.greedy { vec![again, leave] } else { vec![leave, again] })
}
