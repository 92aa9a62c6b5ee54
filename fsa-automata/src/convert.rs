//! From NFA to NFA without ε-moves, to DFA, to minimal DFA.

use crate::{Automaton, State};
use fsa_compiler::Arm;
use fsa_compiler::Error;
use fsa_compiler::alphabet::{Alphabet, Class};
use fsa_compiler::dfa::{Dfa, DfaState, Verdict};
use fsa_compiler::limits::Budget;
use fsa_compiler::support::{Interner, group_by_key};
use fsa_compiler::syntax::CONTEXTS;
use fsa_compiler::syntax::Node;

impl Automaton {
    /// The same states and language with no ε-moves.
    ///
    /// On a symbol, a state goes to every state that ε-moves, that symbol and more ε-moves reach.
    /// It accepts if ε-moves alone reach an accepting state.
    ///
    /// ```
    /// # use fsa_automata::{Automaton, Input, Pattern};
    /// let nfa = Automaton::thompson(&Pattern::new("a*", Input::Text)?)?;
    /// assert!(nfa.without_epsilon_moves()?.transitions().iter().all(|edge| edge.label.is_some()));
    /// # Ok::<(), fsa_automata::Error>(())
    /// ```
    ///
    /// # Errors
    /// When the result is too large.
    pub fn without_epsilon_moves(&self) -> Result<Self, Error> {
        let (mut states, mut edges) = (self.states.clone(), Vec::new());
        let mut budget = Budget::FULL;
        for (from, state) in states.iter_mut().enumerate() {
            let closed = self.closure([from]);
            state.is_accepting = self.any_accepts(&closed);
            for (edge, label) in closed
                .iter()
                .flat_map(|&state| self.outgoing(state))
                .filter_map(|edge| Some((edge, edge.label.as_ref()?)))
            {
                let targets = self.closure([edge.to]);
                budget.spend(targets.len() * (10 + label.set.ranges.len()));
                budget.check(from, 1)?;
                edges.extend(targets.into_iter().map(|to| (from, Some(label.set.clone()), to)));
            }
            budget.spend(closed.len());
        }
        Ok(Self::new(self.input, states, edges))
    }

    /// The DFA of the subset construction. Each state's [`subset`](State::subset) lists states of `self`.
    ///
    /// ```
    /// # use fsa_automata::{Automaton, Input, Pattern};
    /// let nfa = Automaton::thompson(&Pattern::new("[ab]*a", Input::Text)?)?;
    /// assert!(nfa.determinize()?.trace(b"aba").steps.iter().all(|step| step.states.len() == 1));
    /// # Ok::<(), fsa_automata::Error>(())
    /// ```
    ///
    /// # Errors
    /// When the DFA is too large.
    pub fn determinize(&self) -> Result<Self, Error> {
        let (alphabet, dfa, subsets) = self.subsets()?;
        Ok(self.of_dfa(&alphabet, &dfa, subsets))
    }

    /// The minimal DFA, by Hopcroft's algorithm. If `self` is a DFA, each state's
    /// [`subset`](State::subset) lists the states that were merged into it.
    ///
    /// ```
    /// # use fsa_automata::{Automaton, Input, Pattern};
    /// let nfa = Automaton::thompson(&Pattern::new("(a*b*)*", Input::Text)?)?;
    /// assert_eq!(nfa.minimize()?.states().len(), 1);
    /// # Ok::<(), fsa_automata::Error>(())
    /// ```
    ///
    /// # Errors
    /// When `self` is an NFA whose DFA is too large.
    pub fn minimize(&self) -> Result<Self, Error> {
        let (alphabet, dfa, subsets) = self.subsets()?;
        let minimal = dfa.minimized();
        // States were numbered as they were found, so each one's image is known before its turn.
        let mut images = vec![DfaState::DEAD; dfa.len()];
        images[dfa.start().0] = minimal.start();
        let mut merged = vec![Vec::new(); minimal.len()];
        for state in dfa.states().skip(1) {
            alphabet.classes().for_each(|class| {
                images[dfa.next(state, class).0] = minimal.next(images[state.0], class)
            });
            merged[images[state.0].0].extend(&subsets[state.0]);
        }
        for subset in &mut merged {
            subset.sort_unstable();
            subset.dedup();
        }
        Ok(self.of_dfa(&alphabet, &minimal, merged))
    }

    fn subsets(&self) -> Result<(Alphabet, Dfa, Vec<Vec<usize>>), Error> {
        let labels: Vec<Node> = self
            .transitions
            .iter()
            .filter_map(|edge| Some(Node::set(edge.label.clone()?.set)))
            .collect();
        let alphabet = Alphabet::new(self.input.unit(), &labels)?;
        let mut reads: Vec<Vec<(Class, usize)>> = vec![Vec::new(); self.states.len()];
        for edge in &self.transitions {
            reads[edge.from].extend(
                edge.label
                    .iter()
                    .flat_map(|label| alphabet.classes_of(&label.set))
                    .map(|class| (class, edge.to)),
            );
        }

        let mut subsets = Interner::starting_with(Vec::new());
        let mut dfa = Dfa::new(alphabet.len());
        dfa.starts = [DfaState(subsets.intern(self.closure(self.starts()))); CONTEXTS];
        let mut budget = Budget::FULL;
        while let Some(subset) = subsets.values().get(dfa.len()).cloned() {
            let mut row = vec![DfaState::DEAD; alphabet.len()];
            for (class, targets) in
                group_by_key(subset.iter().flat_map(|&state| &reads[state]).copied())
            {
                budget.spend(targets.len() + subset.len());
                row[class.0] = DfaState(subsets.intern(self.closure(targets)));
            }
            dfa.push(
                Verdict {
                    at_end: self.any_accepts(&subset).then_some(Arm(0)),
                    ..Verdict::default()
                },
                row,
            );
            budget.check(subsets.len(), alphabet.len())?;
        }
        Ok((alphabet, dfa, subsets.into_values()))
    }

    fn of_dfa(&self, alphabet: &Alphabet, dfa: &Dfa, subsets: Vec<Vec<usize>>) -> Self {
        let (mut states, mut edges) = (Vec::new(), Vec::new());
        for (state, subset) in dfa.states().zip(subsets).skip(1) {
            let live = dfa
                .row(state)
                .iter()
                .zip(alphabet.classes())
                .filter(|edge| *edge.0 != DfaState::DEAD);
            edges.extend(group_by_key(live).into_iter().map(|(target, classes)| {
                (state.0 - 1, Some(alphabet.symbols_of(&classes)), target.0 - 1)
            }));
            states.push(State {
                subset,
                ..State::new(
                    state.0 - 1,
                    state == dfa.start(),
                    dfa.labels[state.0].at_end.is_some(),
                )
            });
        }
        Self::new(self.input, states, edges)
    }
}
