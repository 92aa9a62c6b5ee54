//! Acceptors, and their runs (TATA 1.1 and 1.6).
//!
//! A bottom-up rule `f(q1, q2) -> q` and a top-down rule `q -> f(q1, q2)` are the same three things, so one is the
//! other read backwards, with final states for initial ones. Only determinism differs.

mod boolean;
mod inclusion;
mod smallest;
mod subsets;

pub(crate) use boolean::reachable_pairs;

use crate::support::Numbering;
use crate::term::fold;
use crate::{Error, Limit, Symbol, Term};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::convert::Infallible;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct State(pub(crate) usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rule {
    pub(crate) symbol: Symbol,
    pub(crate) children: Vec<State>,
    pub(crate) parent: State,
}

/// What acceptors and transducers both have.
#[derive(Clone, Debug, Default)]
pub(crate) struct Signature {
    pub(crate) name: String,
    pub(crate) alphabet: Numbering<Symbol>,
    pub(crate) states: Numbering<String>,
    /// The states that the root may have: final ones bottom-up, and initial ones top-down.
    pub(crate) roots: BTreeSet<State>,
}

impl Signature {
    pub(crate) fn new<'a>(name: String, alphabet: impl IntoIterator<Item = &'a Symbol>) -> Self {
        Self { name, alphabet: alphabet.into_iter().cloned().collect(), ..Self::default() }
    }

    pub(crate) fn state_name(&self, state: State) -> &str {
        &self.states.values[state.0]
    }

    /// A new state, named after its `parts` where that is short and not taken.
    pub(crate) fn add_state<'a>(
        &mut self,
        parts: impl IntoIterator<Item = &'a str>,
        is_root: bool,
    ) -> Result<State, Error> {
        const LONGEST_NAME: usize = 40;
        let state = State(self.states.values.len());
        Limit::States.check(state.0 + 1)?;
        let mut name = Vec::from_iter(parts.into_iter().take(LONGEST_NAME)).join("_");
        if name.is_empty() || name.len() > LONGEST_NAME {
            name = format!("s{}", state.0);
        }
        while self.states.find(&name).is_some() {
            name += &format!("_{}", state.0);
        }
        self.states.number(name);
        self.roots.extend(is_root.then_some(state));
        Ok(state)
    }
}

/// A nondeterministic acceptor that gives each node a state, from the leaves up.
///
/// It accepts a tree whose root can get a final state.
///
/// ```
/// let even: fsa_trees::BottomUp = "
///     Automaton Even Final States even Transitions
///     a -> even
///     g(even) -> odd
///     g(odd) -> even
/// ".parse()?;
/// assert!(even.accepts(&"g(g(a))".parse()?));
/// # Ok::<(), fsa_trees::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BottomUp {
    pub(crate) signature: Signature,
    pub(crate) rules: Vec<Rule>,
}

/// A nondeterministic acceptor that starts at the root in an initial state, and sends a state to each child.
///
/// It is written as the bottom-up acceptor of the same rules, which is the only form that Timbuk has.
///
/// ```
/// let pair: fsa_trees::TopDown = "
///     Automaton Pair Initial States q Transitions
///     q -> f(p, p)
///     p -> a
/// ".parse()?;
/// assert!(fsa_trees::BottomUp::from(pair).accepts(&"f(a, a)".parse()?));
/// # Ok::<(), fsa_trees::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TopDown(pub(crate) BottomUp);

impl BottomUp {
    pub(crate) fn without_rules(signature: Signature) -> Self {
        Self { signature, rules: Vec::new() }
    }

    pub(crate) fn add_rule(
        &mut self,
        symbol: &Symbol,
        children: Vec<State>,
        parent: State,
    ) -> Result<(), Error> {
        self.rules.push(Rule { symbol: symbol.clone(), children, parent });
        Limit::Rules.check(self.rules.len())
    }

    /// The symbols that its trees may have.
    ///
    /// ```
    /// let even: fsa_trees::BottomUp = "
    ///     Automaton Even Final States even Transitions
    ///     a -> even
    ///     g(even) -> odd
    ///     g(odd) -> even
    /// ".parse()?;
    /// assert!(even.alphabet().iter().map(ToString::to_string).eq(["a:0", "g:1"]));
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    pub fn alphabet(&self) -> &[Symbol] {
        &self.signature.alphabet.values
    }

    /// The names of its states.
    ///
    /// ```
    /// let even: fsa_trees::BottomUp = "
    ///     Automaton Even Final States even Transitions
    ///     a -> even
    ///     g(even) -> odd
    ///     g(odd) -> even
    /// ".parse()?;
    /// assert!(even.states().eq(["even", "odd"]));
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    pub fn states(&self) -> impl ExactSizeIterator<Item = &str> {
        self.signature.states.values.iter().map(String::as_str)
    }

    /// Whether some run gives the root of `term` a final state.
    ///
    /// ```
    /// let even: fsa_trees::BottomUp = "
    ///     Automaton Even Final States even Transitions
    ///     a -> even
    ///     g(even) -> odd
    ///     g(odd) -> even
    /// ".parse()?;
    /// assert!(even.accepts(&"a".parse()?) && !even.accepts(&"g(a)".parse()?));
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    pub fn accepts(&self, term: &Term) -> bool {
        !self.root_states(term).is_disjoint(&self.signature.roots)
    }

    /// The names of the states that the root of `term` can get.
    ///
    /// ```
    /// let even: fsa_trees::BottomUp = "
    ///     Automaton Even Final States even Transitions
    ///     a -> even
    ///     g(even) -> odd
    ///     g(odd) -> even
    /// ".parse()?;
    /// assert_eq!(even.run(&"g(a)".parse()?), ["odd"]);
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    pub fn run(&self, term: &Term) -> Vec<&str> {
        self.root_states(term).into_iter().map(|state| self.signature.state_name(state)).collect()
    }

    fn root_states(&self, term: &Term) -> BTreeSet<State> {
        // By symbol, and by a place and the child there. A leaf's rules have neither.
        let mut index = HashMap::<_, Vec<&Rule>>::new();
        for rule in &self.rules {
            let places = rule.children.iter().copied().enumerate().map(Some);
            for place in places.chain(rule.children.is_empty().then_some(None)) {
                index.entry((&rule.symbol, place)).or_default().push(rule);
            }
        }
        let Ok(states) =
            fold::<_, BTreeSet<State>, Infallible>(&term.0, Symbol::arity, |symbol, children| {
                let listed = |place| index.get(&(symbol, place)).map_or(&[][..], Vec::as_slice);
                let by_child = children.iter().enumerate().map(|(place, possible)| {
                    Vec::from_iter(possible.iter().map(|&state| listed(Some((place, state)))))
                });
                let fewest =
                    by_child.min_by_key(|lists| lists.iter().map(|list| list.len()).sum::<usize>());
                let applies = |rule: &&&Rule| {
                    rule.children
                        .iter()
                        .zip(&children)
                        .all(|(state, possible)| possible.contains(state))
                };
                let candidates = fewest.unwrap_or_else(|| vec![listed(None)]).into_iter().flatten();
                Ok(candidates.filter(applies).map(|rule| rule.parent).collect())
            });
        states
    }

    /// Whether no two rules have the same left side.
    ///
    /// ```
    /// let guess: fsa_trees::BottomUp = "
    ///     Automaton Guess Final States q Transitions
    ///     a -> p
    ///     a -> q
    /// ".parse()?;
    /// assert!(!guess.is_deterministic());
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    pub fn is_deterministic(&self) -> bool {
        grouped(&self.rules, |rule| (&rule.symbol, &rule.children)).len() == self.rules.len()
    }
}

impl TopDown {
    /// Whether some run from an initial state reaches every leaf of `term`.
    ///
    /// ```
    /// let pair: fsa_trees::TopDown = "
    ///     Automaton Pair Initial States q Transitions
    ///     q -> f(p, p)
    ///     p -> a
    /// ".parse()?;
    /// assert!(pair.accepts(&"f(a, a)".parse()?) && !pair.accepts(&"a".parse()?));
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    pub fn accepts(&self, term: &Term) -> bool {
        // To try each rule from the root down would take exponential time.
        self.0.accepts(term)
    }

    /// Whether there is at most one initial state, and one rule for a state and a symbol.
    ///
    /// ```
    /// let pair: fsa_trees::TopDown = "
    ///     Automaton Pair Initial States q Transitions
    ///     q -> f(p, p)
    ///     p -> a
    /// ".parse()?;
    /// assert!(pair.is_deterministic());
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    pub fn is_deterministic(&self) -> bool {
        let left_sides =
            HashSet::<_>::from_iter(self.0.rules.iter().map(|rule| (rule.parent, &rule.symbol)));
        self.0.signature.roots.len() <= 1 && left_sides.len() == self.0.rules.len()
    }
}

impl From<BottomUp> for TopDown {
    fn from(acceptor: BottomUp) -> Self {
        Self(acceptor)
    }
}

impl From<TopDown> for BottomUp {
    fn from(acceptor: TopDown) -> Self {
        acceptor.0
    }
}

pub(crate) fn grouped<'a, T, Key: Eq + std::hash::Hash>(
    items: &'a [T],
    key: impl Fn(&'a T) -> Key,
) -> HashMap<Key, Vec<&'a T>> {
    let mut groups = HashMap::<_, Vec<_>>::new();
    items.iter().for_each(|item| groups.entry(key(item)).or_default().push(item));
    groups
}

/// For each of `states` states, the rules that have it for a child, by number, and the child's place.
pub(crate) fn uses(rules: &[Rule], states: usize) -> Vec<Vec<(usize, usize)>> {
    let mut uses = vec![Vec::new(); states];
    for (number, rule) in rules.iter().enumerate() {
        rule.children
            .iter()
            .enumerate()
            .for_each(|(place, child)| uses[child.0].push((number, place)));
    }
    uses
}
