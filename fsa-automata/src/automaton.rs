//! Automata as a course would draw them.

use crate::Label;
use fsa_compiler::support::reachable;
use fsa_compiler::syntax::Input;
use std::ops::Range;

/// A finite automaton: an NFA with or without ε-moves, or a DFA.
///
/// States are referred to by their index in [`states`](Self::states). A DFA leaves out its dead
/// state, the empty subset, and the transitions into it.
///
/// ```
/// # use fsa_automata::{Automaton, Input, Pattern};
/// let dfa = Automaton::thompson(&Pattern::new("ab*", Input::Text)?)?.minimize()?;
/// assert_eq!((dfa.states().len(), dfa.transitions().len()), (2, 2));
/// # Ok::<(), fsa_automata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Automaton {
    pub(crate) input: Input,
    pub(crate) states: Vec<State>,
    pub(crate) transitions: Vec<Transition>,
}

/// A state of an [`Automaton`].
///
/// ```
/// # use fsa_automata::{Automaton, Input, Pattern};
/// let dfa = Automaton::thompson(&Pattern::new("a*", Input::Text)?)?.minimize()?;
/// assert!(dfa.states()[0].is_start && dfa.states()[0].is_accepting);
/// # Ok::<(), fsa_automata::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    /// The name that the user gave it, or a number.
    pub name: String,
    /// Whether a run may begin here.
    pub is_start: bool,
    /// Whether a run may end here.
    pub is_accepting: bool,
    /// The states that this one stands for in the automaton that it was determinised or minimised
    /// from, in increasing order. Empty in an NFA.
    pub subset: Vec<usize>,
}

/// An edge of an [`Automaton`]. Between two states there is at most one with a label.
///
/// ```
/// # use fsa_automata::{Automaton, Input, Pattern};
/// let dfa = Automaton::thompson(&Pattern::new("a*", Input::Text)?)?.minimize()?;
/// let edge = &dfa.transitions()[0];
/// assert_eq!(edge.from, edge.to);
/// # Ok::<(), fsa_automata::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition {
    /// The state that it leaves.
    pub from: usize,
    /// The state that it enters.
    pub to: usize,
    /// The symbols that it reads; `None` for an ε-move.
    pub label: Option<Label>,
}

/// The run of an [`Automaton`] on one input.
///
/// ```
/// # use fsa_automata::{Automaton, Input, Pattern};
/// let dfa = Automaton::thompson(&Pattern::new("ab", Input::Text)?)?.minimize()?;
/// let trace = dfa.trace(b"a");
/// assert_eq!((trace.steps.len(), trace.accepted), (2, false));
/// # Ok::<(), fsa_automata::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// The start, then a step for each symbol. A step with no states is the last.
    pub steps: Vec<TraceStep>,
    /// Whether the whole input matches.
    pub accepted: bool,
}

/// One step of a [`Trace`].
///
/// ```
/// # use fsa_automata::{Automaton, Input, Pattern};
/// let dfa = Automaton::thompson(&Pattern::new("ab", Input::Text)?)?.minimize()?;
/// let last = dfa.trace(b"axb").steps.pop().unwrap();
/// assert_eq!((last.span, last.states), (1..2, vec![]));
/// # Ok::<(), fsa_automata::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TraceStep {
    /// The bytes of the symbol just read; empty at the start.
    pub span: Range<usize>,
    /// The states after it, with all that ε-moves reach, in increasing order.
    pub states: Vec<usize>,
}

impl Automaton {
    /// Its states.
    ///
    /// ```
    /// # use fsa_automata::{Automaton, Input, Pattern};
    /// let dfa = Automaton::thompson(&Pattern::new("a|bc", Input::Text)?)?.minimize()?;
    /// assert_eq!(dfa.states().iter().filter(|state| state.is_accepting).count(), 1);
    /// # Ok::<(), fsa_automata::Error>(())
    /// ```
    #[must_use]
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// Its transitions, sorted by the state that they leave.
    ///
    /// ```
    /// # use fsa_automata::{Automaton, Input, Pattern};
    /// let nfa = Automaton::thompson(&Pattern::new("a*", Input::Text)?)?;
    /// assert!(nfa.transitions().iter().any(|edge| edge.label.is_none()));
    /// # Ok::<(), fsa_automata::Error>(())
    /// ```
    #[must_use]
    pub fn transitions(&self) -> &[Transition] {
        &self.transitions
    }

    /// The states that `input` passes through. An automaton of text dies at invalid UTF-8.
    ///
    /// ```
    /// # use fsa_automata::{Automaton, Input, Pattern};
    /// let nfa = Automaton::thompson(&Pattern::new("ab*", Input::Text)?)?;
    /// assert!(nfa.trace(b"abb").accepted);
    /// # Ok::<(), fsa_automata::Error>(())
    /// ```
    #[must_use]
    pub fn trace(&self, input: &[u8]) -> Trace {
        let mut steps = vec![TraceStep { span: 0..0, states: self.closure(self.starts()) }];
        while let Some(last) =
            steps.last().filter(|last| last.span.end < input.len() && !last.states.is_empty())
        {
            let at = last.span.end;
            let (symbol, width) = match self.input {
                Input::Bytes => (Some(char::from(input[at])), 1),
                Input::Text => {
                    let symbol = input[at..input.len().min(at + 4)]
                        .utf8_chunks()
                        .next()
                        .and_then(|chunk| chunk.valid().chars().next());
                    (symbol, symbol.map_or(1, char::len_utf8))
                }
            };
            let reads = |edge: &&Transition| {
                edge.label
                    .as_ref()
                    .zip(symbol)
                    .is_some_and(|(label, symbol)| label.contains(symbol))
            };
            let targets = last
                .states
                .iter()
                .flat_map(|&state| self.outgoing(state))
                .filter(reads)
                .map(|edge| edge.to);
            steps.push(TraceStep { span: at..at + width, states: self.closure(targets) });
        }
        let accepted = steps.last().is_some_and(|last| self.any_accepts(&last.states));
        Trace { steps, accepted }
    }

    pub(crate) fn starts(&self) -> impl Iterator<Item = usize> {
        (0..self.states.len()).filter(|&state| self.states[state].is_start)
    }

    pub(crate) fn any_accepts(&self, states: &[usize]) -> bool {
        states.iter().any(|&state| self.states[state].is_accepting)
    }

    pub(crate) fn outgoing(&self, state: usize) -> &[Transition] {
        let before = |state| self.transitions.partition_point(|edge| edge.from < state);
        &self.transitions[before(state)..before(state + 1)]
    }

    pub(crate) fn closure(&self, states: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut closed = std::collections::BTreeSet::new();
        let mut pending = Vec::from_iter(states);
        while let Some(state) = pending.pop() {
            if closed.insert(state) {
                pending.extend(
                    self.outgoing(state)
                        .iter()
                        .filter(|edge| edge.label.is_none())
                        .map(|edge| edge.to),
                );
            }
        }
        closed.into_iter().collect()
    }

    /// Whether each state lies on a path from a start to an accepting state.
    pub(crate) fn useful(&self) -> Vec<bool> {
        let count = self.states.len();
        let mut sources = vec![Vec::new(); count];
        self.transitions.iter().for_each(|edge| sources[edge.to].push(edge.from));
        let forward = reachable(count, self.starts(), |state| {
            self.outgoing(state).iter().map(|edge| edge.to)
        });
        let backward = reachable(
            count,
            (0..count).filter(|&state| self.states[state].is_accepting),
            |state| sources[state].iter().copied(),
        );
        forward.into_iter().zip(backward).map(|(reached, leads_on)| reached && leads_on).collect()
    }
}
