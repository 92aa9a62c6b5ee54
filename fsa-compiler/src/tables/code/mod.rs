//! An automaton as the graph of straight code: a `match` for each state, and jumps between them.
//!
//! The state lives in the program counter, as in re2c (Bumbulis and Cowan, "RE2C: a more versatile
//! scanner generator"). No step waits for a load, and actions are plain assignments.

mod dispatch;
mod flow;

pub use flow::{Cycle, Flow, Jump};

use super::{Blob, Footprint, Tables};
use crate::alphabet::Alphabet;
use crate::dfa::{Action, DfaState, Machine};
use crate::support::{IntoVec, PushAll, group_by_key, vec_of};
use crate::syntax::{Input, LookId};
use dispatch::Lowering;

#[derive(Clone, Debug)]
pub struct Edge {
    /// Inclusive ranges of what is dispatched on. The last edge of a list takes all the rest.
    pub keys: Vec<(usize, usize)>,
    pub action: Action,
    /// An index into the states, or nothing for the dead one.
    pub target: Option<usize>,
    /// If not, the target reads the same symbol again.
    pub consumes: bool,
}

#[derive(Clone, Debug)]
pub struct CodeState {
    /// Bytes to skip before dispatching.
    pub run: Option<Blob>,
    /// The key of each byte, where comparing the byte itself would be slower.
    pub lookup: Option<Blob>,
    pub edges: Vec<Edge>,
    /// By class, for the characters outside ASCII. Empty if `edges` serves for those too.
    pub wide_edges: Vec<Edge>,
    /// The action at the end, for each group of contexts ahead.
    pub at_end: Vec<(Action, Vec<u8>)>,
    /// Whether some further symbol would do anything else.
    pub is_open: bool,
    /// The state reads nothing, and takes its second edge if the body of this look matches, or else its first.
    pub test: Option<LookId>,
}

#[derive(Clone, Debug)]
pub struct Code {
    pub alphabet: Tables,
    /// The first state, for each group of contexts behind.
    pub starts: Vec<(Option<usize>, Vec<u8>)>,
    /// Every edge leads to a later state unless it closes a loop.
    pub states: Vec<CodeState>,
    pub flow: Flow,
    pub registers: usize,
}

/// Which runs are skipped by vector or by word.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Skips {
    None,
    /// Those of one range that nothing else can follow, which are the likeliest to be long.
    Final,
    /// Not those of a few bytes that a token may end in: names, numbers and blanks are too short.
    Long(Input),
    All(Input),
}

impl CodeState {
    fn successors(&self) -> Vec<usize> {
        self.edges.iter().chain(&self.wide_edges).filter_map(|edge| edge.target).into_vec()
    }
}

impl Code {
    /// `None` if the code would be slow to compile, or a byte alone does not give its class.
    pub(crate) fn new(
        machine: &Machine,
        alphabet: &Alphabet,
        most_states: usize,
        skips: Skips,
    ) -> Option<Self> {
        if machine.dfa.len() > most_states || machine.dfa.len() == 1 || alphabet.place_stride > 0 {
            return None;
        }
        let mut lowering = Lowering::new(machine, alphabet, skips);
        let lowered = vec_of(machine.dfa.states().skip(1).map(|state| lowering.state(state)));
        let starts = machine.dfa.starts.map(index);
        let order = reverse_postorder(&lowered, starts.into_iter().flatten().into_vec());

        let mut places = vec![None; lowered.len()];
        order.iter().enumerate().for_each(|(place, &state)| places[state] = Some(place));
        let mut states = vec_of(order.iter().map(|&state| lowered[state].clone()));
        for edge in
            states.iter_mut().flat_map(|state| state.edges.iter_mut().chain(&mut state.wide_edges))
        {
            edge.target = edge.target.and_then(|target| places[target]);
        }
        let starts = group_by_key(starts.into_iter().map(|start| places[start?]).zip(0..));
        let successors = vec_of(states.iter().map(CodeState::successors));
        let flow = Flow::new(&successors, starts.iter().filter_map(|start| start.0).into_vec())?;
        Some(Self {
            alphabet: super::alphabet(alphabet, Footprint::Roomy),
            starts,
            states,
            flow,
            registers: machine.registers,
        })
    }
}

/// A state's place among the live ones.
fn index(state: DfaState) -> Option<usize> {
    state.0.checked_sub(1)
}

fn reverse_postorder(states: &[CodeState], starts: Vec<usize>) -> Vec<usize> {
    let (mut seen, mut order) = (vec![false; states.len()], Vec::new());
    let mut path = vec![(None, starts.into_iter())];
    while let Some((state, successors)) = path.last_mut() {
        match successors.find(|&target| !std::mem::replace(&mut seen[target], true)) {
            Some(target) => path.push((Some(target), states[target].successors().into_iter())),
            None => {
                order.push_all(*state);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}
