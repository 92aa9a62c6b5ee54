//! Jumps between states as nested blocks and loops, since Rust has no `goto`.
//!
//! A state's code is followed by that of the states it immediately dominates, each after a block
//! that an edge breaks out of (Ramsey, "Beyond Relooper"). An edge back to a dominator continues a
//! loop. Any other edge back goes through one outer loop that dispatches on a variable.

/// The compiler recurses on blocks.
const DEEPEST_NESTING: usize = 160;

/// What a state's loop holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cycle {
    None,
    /// Only the state's own code.
    Own,
    /// Also all the states that it dominates.
    Dominated,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Jump {
    Break,
    Continue,
    Dispatch,
}

#[derive(Clone, Debug)]
pub struct Flow {
    /// The states that the dispatcher can go to.
    pub entries: Vec<usize>,
    /// The states that no other dominates, in order.
    pub roots: Vec<usize>,
    /// For each state, those that it immediately dominates, in order.
    pub children: Vec<Vec<usize>>,
    pub loops: Vec<Cycle>,
    parents: Vec<Option<usize>>,
}

impl Flow {
    /// The states are in reverse postorder. `None` if the blocks would nest too deeply.
    pub(super) fn new(successors: &[Vec<usize>], entries: Vec<usize>) -> Option<Self> {
        let count = successors.len();
        let edges = || {
            successors
                .iter()
                .enumerate()
                .flat_map(|(from, targets)| targets.iter().map(move |&to| (from, to)))
        };
        let mut flow = Self {
            entries,
            roots: Vec::new(),
            children: vec![Vec::new(); count],
            loops: vec![Cycle::None; count],
            parents: Vec::new(),
        };
        loop {
            flow.parents = flow.dominators(successors);
            let irregular = edges().filter(|&(from, to)| {
                flow.jump(from, to) == Jump::Dispatch && !flow.entries.contains(&to)
            });
            let Some(entry) = irregular.map(|(_, to)| to).min() else { break };
            flow.entries.push(entry);
        }
        for (from, to) in edges() {
            if flow.jump(from, to) == Jump::Continue {
                flow.loops[to] =
                    flow.loops[to].max(if from == to { Cycle::Own } else { Cycle::Dominated });
            }
        }
        for (state, parent) in flow.parents.iter().enumerate() {
            parent.map_or(&mut flow.roots, |parent| &mut flow.children[parent]).push(state);
        }
        (flow.nesting() <= DEEPEST_NESTING).then_some(flow)
    }

    /// How the edge between two states is written.
    pub fn jump(&self, from: usize, to: usize) -> Jump {
        if to > from {
            Jump::Break
        } else if Self::common_dominator(&self.parents, Some(from), Some(to)) == Some(to) {
            Jump::Continue
        } else {
            Jump::Dispatch
        }
    }

    fn common_dominator(
        parents: &[Option<usize>],
        mut one: Option<usize>,
        mut other: Option<usize>,
    ) -> Option<usize> {
        while one != other {
            let later = if one > other { &mut one } else { &mut other };
            *later = later.and_then(|state| parents[state]);
        }
        one
    }

    fn dominators(&self, successors: &[Vec<usize>]) -> Vec<Option<usize>> {
        let mut parents = vec![None; successors.len()];
        let mut is_reached = vec![false; successors.len()];
        self.entries.iter().for_each(|&entry| is_reached[entry] = true);
        for (from, targets) in successors.iter().enumerate() {
            for &to in targets.iter().filter(|&&to| to > from) {
                let is_first = !std::mem::replace(&mut is_reached[to], true);
                parents[to] = if is_first {
                    Some(from)
                } else {
                    Self::common_dominator(&parents, parents[to], Some(from))
                };
            }
        }
        parents
    }

    fn nesting(&self) -> usize {
        let mut depths = vec![0; self.children.len()];
        let around = |depths: &[usize], children: &[usize]| {
            children
                .iter()
                .rev()
                .enumerate()
                .map(|(blocks, &child)| blocks + depths[child])
                .fold(children.len(), usize::max)
        };
        for state in (0..depths.len()).rev() {
            depths[state] = around(&depths, &self.children[state])
                + usize::from(self.loops[state] == Cycle::Dominated);
        }
        around(&depths, &self.roots)
    }
}
