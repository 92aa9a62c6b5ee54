//! Removing useless states, and Hopcroft's minimisation ("An n log n algorithm for minimizing states
//! in a finite automaton").
//!
//! States start in one block for each label. A block is split when some of its states go into a
//! *splitter* block on a class and others do not. Only the smaller half need become a splitter, so a
//! state is in one at most log n times. The blocks that remain are the minimal DFA's states. The arrays
//! are Valmari's ("Fast brief practical DFA minimization").

use super::{Dfa, DfaState, StateLabel};
use crate::support::{IntoVec, group_by_key, reachable};
use std::ops::Range;

/// For each state, the class and source of every transition into it. The dead state has none.
type Incoming = Vec<Vec<(usize, usize)>>;

impl<Label: StateLabel> Dfa<Label> {
    /// The smallest automaton that gives the same labels, numbered breadth-first from the starts.
    pub fn minimized(&self) -> Self {
        let mut incoming = self.incoming();
        let accepting = (0..self.len()).filter(|&state| self.labels[state].accepts());
        let useful =
            reachable(self.len(), accepting, |state| incoming[state].iter().map(|edge| edge.1));
        (0..self.len()).filter(|&state| !useful[state]).for_each(|state| incoming[state].clear());

        // The useless states share the first block with the dead one. Leaving that block off the
        // worklist is sound, and spares looking at the many transitions into it.
        let label = |state: usize| useful[state].then(|| &self.labels[state]);
        let mut partition = Partition::new(
            self.len(),
            group_by_key((0..self.len()).map(|state| (label(state), state)))
                .into_iter()
                .map(|block| block.1),
        );
        let mut splitters: Vec<usize> = (1..partition.blocks.len()).into_vec();
        let mut sources = vec![Vec::new(); self.classes];
        let mut classes = Vec::new();
        while let Some(splitter) = splitters.pop() {
            for &state in &partition.states[partition.blocks[splitter].clone()] {
                let mut edges = incoming[state].as_slice();
                while let [(class, source), rest @ ..] = edges {
                    let bucket = &mut sources[*class];
                    if bucket.is_empty() {
                        classes.push(*class);
                    }
                    bucket.push(*source);
                    edges = rest;
                }
            }
            while let Some(class) = classes.pop() {
                partition.split(&sources[class], &mut splitters);
                sources[class].clear();
            }
        }
        self.merged(&partition)
    }

    fn incoming(&self) -> Incoming {
        let mut incoming = vec![Vec::new(); self.len()];
        let (lists, targets) = (incoming.as_mut_slice(), self.targets.as_slice());
        let mut cell = 0;
        while cell < targets.len() {
            if targets[cell].0 != DfaState::DEAD.0 {
                lists[targets[cell].0].push((cell % self.classes, cell / self.classes));
            }
            cell += 1;
        }
        incoming
    }

    fn merged(&self, partition: &Partition) -> Self {
        let mut block_numbers = vec![None; partition.blocks.len()];
        let (block_of, block_numbers) =
            (partition.block_of.as_slice(), block_numbers.as_mut_slice());
        block_numbers[0] = Some(DfaState::DEAD);
        let mut kept = vec![DfaState::DEAD];
        let (mut targets, mut explored) = (&self.starts[..], 0);
        loop {
            while let [target, rest @ ..] = targets {
                if block_numbers[block_of[target.0]].is_none() {
                    block_numbers[block_of[target.0]] = Some(DfaState(kept.len()));
                    kept.push(*target);
                }
                targets = rest;
            }
            explored += 1;
            let Some(&state) = kept.get(explored) else { break };
            targets = self.row(state);
        }
        let numbers: Vec<DfaState> =
            block_of.iter().map(|&block| block_numbers[block].unwrap_or(DfaState::DEAD)).into_vec();
        self.quotient(&kept, &numbers)
    }
}

/// Blocks of states, each contiguous in one array so that splitting costs only the states that move.
struct Partition {
    states: Vec<usize>,
    place_of: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Range<usize>>,
    /// For each block, how many states at its front are marked.
    marked: Vec<usize>,
}

impl Partition {
    fn new(count: usize, blocks: impl Iterator<Item = Vec<usize>>) -> Self {
        let mut partition = Self {
            states: Vec::new(),
            place_of: vec![0; count],
            block_of: vec![0; count],
            blocks: Vec::new(),
            marked: vec![0; count],
        };
        for block in blocks {
            let first = partition.states.len();
            for state in block {
                (partition.place_of[state], partition.block_of[state]) =
                    (partition.states.len(), partition.blocks.len());
                partition.states.push(state);
            }
            partition.blocks.push(first..partition.states.len());
        }
        partition
    }

    /// Splits each block that `members` partly covers. The smaller part becomes a new block and a
    /// splitter, which is enough whether or not the old block is still waiting to be one.
    fn split(&mut self, mut members: &[usize], splitters: &mut Vec<usize>) {
        let (states, place_of) = (self.states.as_mut_slice(), self.place_of.as_mut_slice());
        let (block_of, marked, blocks) =
            (self.block_of.as_mut_slice(), self.marked.as_mut_slice(), self.blocks.as_slice());
        let mut touched = Vec::new();
        while let [state, rest @ ..] = members {
            let block = block_of[*state];
            if marked[block] == 0 && blocks[block].end - blocks[block].start > 1 {
                touched.push(block);
            }
            if blocks[block].end - blocks[block].start > 1 {
                let (from, to) = (place_of[*state], blocks[block].start + marked[block]);
                (states[from], states[to]) = (states[to], *state);
                (place_of[states[from]], place_of[*state]) = (from, to);
                marked[block] += 1;
            }
            members = rest;
        }
        for block in touched {
            let Range { start, end } = self.blocks[block];
            let middle = start + std::mem::take(&mut marked[block]);
            if middle < end {
                let (smaller, larger) = if middle - start <= end - middle {
                    (start..middle, middle..end)
                } else {
                    (middle..end, start..middle)
                };
                states[smaller.clone()]
                    .iter()
                    .for_each(|&state| block_of[state] = self.blocks.len());
                splitters.push(self.blocks.len());
                self.blocks[block] = larger;
                self.blocks.push(smaller);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::Verdict;
    use super::*;
    use crate::arm::Arm;
    use crate::support::Interner;
    use crate::syntax::CONTEXTS;

    /// Moore's algorithm: refine by label and successors until nothing changes. Equal numbers mean
    /// equivalent states.
    fn equivalence(dfa: &Dfa) -> Vec<usize> {
        let mut blocks = vec![0; dfa.len()];
        for _ in 0..=dfa.len() {
            let mut signatures = Interner::new();
            blocks = dfa
                .states()
                .map(|state| {
                    signatures.intern((
                        dfa.labels[state.0],
                        Vec::from_iter(dfa.row(state).iter().map(|target| blocks[target.0])),
                    ))
                })
                .collect();
        }
        blocks
    }

    #[test]
    fn agrees_with_moore_on_random_automata() {
        let mut seed = 1_u64;
        let mut below = |bound: usize| {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (seed >> 33) as usize % bound
        };
        for _ in 0..3000 {
            let (states, classes) = (2 + below(14), 1 + below(3));
            let mut dfa = Dfa::new(classes);
            for _ in 1..states {
                let at_end = [None, None, None, Some(Arm(0)), Some(Arm(1))][below(5)];
                dfa.push(
                    Verdict { at_end, ..Verdict::default() },
                    Vec::from_iter((0..classes).map(|_| DfaState(below(states)))),
                );
            }
            dfa.starts = [DfaState(1); CONTEXTS];
            let minimal = dfa.minimized();

            let mut both = dfa.clone();
            for state in minimal.states() {
                both.push(
                    minimal.labels[state.0],
                    minimal.row(state).iter().map(|target| DfaState(states + target.0)),
                );
            }
            let blocks = equivalence(&both);
            assert_eq!(
                blocks[1],
                blocks[states + minimal.start().0],
                "the language changed: {dfa:?}"
            );
            assert_eq!(
                group_by_key(blocks[states..].iter().map(|block| (block, ()))).len(),
                minimal.len(),
                "not minimal: {dfa:?}"
            );
        }
    }
}
