//! From a pattern to an NFA with ε-moves.

use crate::{Automaton, Label, State, Transition};
use fsa_compiler::Error;
use fsa_compiler::alphabet::Alphabet;
use fsa_compiler::limits::Budget;
use fsa_compiler::nfa::{Instruction, Nfa};
use fsa_compiler::support::{Interner, group_by_key};
use fsa_compiler::syntax::{Context, ContextSet, Graph, Input, Kind, Node, Pattern, SymbolSet};
use fsa_compiler::whole_nfa;

impl Automaton {
    /// The NFA of Thompson's construction, for matching a whole input.
    ///
    /// An assertion becomes states that remember what the last symbol was and what the next may
    /// be. An automaton that was written out keeps its states and their names.
    ///
    /// ```
    /// # use fsa_automata::{Automaton, Input, Pattern};
    /// let nfa = Automaton::thompson(&Pattern::new("a|b", Input::Text)?)?;
    /// assert!(nfa.trace(b"b").accepted);
    /// # Ok::<(), fsa_automata::Error>(())
    /// ```
    ///
    /// # Errors
    /// When the NFA is too large.
    pub fn thompson(pattern: &Pattern) -> Result<Self, Error> {
        let node = pattern.language()?;
        match &*node.kind {
            Kind::Graph(graph)
                if !graph.names.is_empty()
                    && !node.any(|kind| matches!(kind, Kind::Assert(_) | Kind::Look(..))) =>
            {
                Self::written(graph, pattern.input)
            }
            _ => Self::of_nfa(whole_nfa(pattern)?, pattern.input),
        }
    }

    /// Sorts the edges, and joins those between the same two states.
    pub(crate) fn new(
        input: Input,
        states: Vec<State>,
        edges: Vec<(usize, Option<SymbolSet>, usize)>,
    ) -> Self {
        let parallel =
            group_by_key(edges.into_iter().map(|(from, set, to)| ((from, to, set.is_some()), set)));
        let join = |((from, to, reads), sets): ((usize, usize, bool), Vec<Option<SymbolSet>>)| {
            let set =
                SymbolSet::new(input.unit(), sets.into_iter().flatten().flat_map(|set| set.ranges));
            (!reads || !set.ranges.is_empty()).then(|| Transition {
                from,
                to,
                label: reads.then_some(Label { set, input, caption: None }),
            })
        };
        let mut transitions: Vec<Transition> = parallel.into_iter().filter_map(join).collect();
        transitions.sort_by_key(|edge| edge.from);
        Self { input, states, transitions }
    }

    fn of_node(node: &Node, input: Input) -> Result<Self, Error> {
        let alphabet = Alphabet::new(input.unit(), [node])?;
        Self::of_nfa((Nfa::new(std::slice::from_ref(node), &alphabet), alphabet), input)
    }

    fn of_nfa((nfa, alphabet): (Nfa, Alphabet), input: Input) -> Result<Self, Error> {
        let canonical = alphabet.canonical_behind();
        let start = match &nfa.states[nfa.start.0].instruction {
            Instruction::Split(entries) => entries[0],
            _ => nfa.start,
        };
        let mut places = Interner::starting_with((start, Context::Edge, ContextSet::ALL));
        let (mut states, mut edges) = (Vec::new(), Vec::new());
        while let Some(&(state, behind, allowed)) = places.values().get(states.len()) {
            let from = states.len();
            let instruction = &nfa.states[state.0].instruction;
            match instruction {
                Instruction::Consume(set, next) => {
                    let classes = nfa.sets[set.0]
                        .iter()
                        .map(|&class| (alphabet.contexts[class.0], class))
                        .filter(|(ahead, _)| allowed.contains(*ahead));
                    for (behind, classes) in group_by_key(
                        classes.map(|(context, class)| (canonical[context as usize], class)),
                    ) {
                        edges.push((
                            from,
                            Some(alphabet.symbols_of(&classes)),
                            places.intern((*next, behind, ContextSet::ALL)),
                        ));
                    }
                }
                Instruction::Split(targets) => edges.extend(
                    targets
                        .iter()
                        .map(|&target| (from, None, places.intern((target, behind, allowed)))),
                ),
                Instruction::Assert(condition, next) => {
                    let allowed = ContextSet::of(|ahead| {
                        allowed.contains(ahead) && condition.holds(behind, ahead)
                    });
                    edges.extend(
                        (!allowed.is_empty())
                            .then(|| (from, None, places.intern((*next, behind, allowed)))),
                    );
                }
                Instruction::Look(..) | Instruction::Mark(..) | Instruction::Accept => {}
            }
            states.push(State::new(
                from,
                from == 0,
                matches!(instruction, Instruction::Accept) && allowed.contains(Context::Edge),
            ));
            Budget::FULL.check(states.len(), 1)?;
        }
        Ok(Self::new(input, states, edges))
    }

    fn written(graph: &Graph, input: Input) -> Result<Self, Error> {
        let state = |(index, name): (usize, &String)| {
            State::new(name, graph.starts.contains(&index), graph.accepts.contains(&index))
        };
        let mut states: Vec<State> = graph.names.iter().enumerate().map(state).collect();
        let mut edges = Vec::new();
        for (from, (label, to)) in graph
            .edges
            .iter()
            .enumerate()
            .flat_map(|(from, edges)| edges.iter().map(move |edge| (from, edge)))
        {
            match &*label.kind {
                Kind::Set(set) => edges.push((from, Some(set.clone()), *to)),
                _ if label.parts().is_empty() => edges.push((from, None, *to)),
                _ => {
                    let (inner, base) = (Self::of_node(label, input)?, states.len());
                    edges.push((from, None, base));
                    edges.extend(inner.transitions.into_iter().map(|edge| {
                        (base + edge.from, edge.label.map(|label| label.set), base + edge.to)
                    }));
                    for state in inner.states {
                        edges.extend(state.is_accepting.then_some((states.len(), None, *to)));
                        states.push(State::new(
                            format!(
                                "{}.{}",
                                graph.names[from],
                                states.len() - graph.names.len() + 1
                            ),
                            false,
                            false,
                        ));
                    }
                }
            }
        }
        Ok(Self::new(input, states, edges))
    }
}

impl State {
    pub(crate) fn new(name: impl ToString, is_start: bool, is_accepting: bool) -> Self {
        Self { name: name.to_string(), is_start, is_accepting, subset: Vec::new() }
    }
}
