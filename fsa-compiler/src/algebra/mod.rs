//! The operators that work on whole automata.
//!
//! Each operand becomes a minimal DFA. Intersection and difference run two of them side by side, which is
//! the product construction, and the complement is the difference from all strings. The result goes
//! back into the pattern's tree as a graph.
//!
//! An operand keeps its assertions, so `\b` in one still sees the text around the match. It keeps its looks too, as
//! test states, which the product passes on.

pub(crate) mod cuts;
mod endings;
mod grounding;
mod obligations;
mod witness;

pub use endings::ends_in_open_group;
pub use grounding::whole_nfa;
pub(crate) use grounding::{Scope, following_pasts, grounded};
pub(crate) use obligations::Auditor;
pub use witness::{Witness, shortest_matches, symbol_without_token};
pub(crate) use witness::{representatives, shortest_strings};

use crate::alphabet::{Alphabet, Class};
use crate::dfa::{
    Anchor, Construction, Dfa, DfaState, Report, Rules, Subsets, Verdict, construct, determinize,
};
use crate::error::Error;
use crate::limits::Budget;
use crate::nfa::Nfa;
use crate::support::{BitSet, Interner, IntoVec, PushAll, group_by_key};
use crate::syntax::CONTEXTS;
use crate::syntax::{
    Condition, Context, ContextSet, Graph, Input, Kind, LookId, Node, Pattern, Polarity, SymbolSet,
    Unit,
};
use std::hash::Hash;

pub fn intersection(left: &Pattern, right: &Pattern) -> Result<Pattern, Error> {
    product(left, right, |left, right| left && right)
}

pub fn difference(left: &Pattern, right: &Pattern) -> Result<Pattern, Error> {
    product(left, right, |left, right| left && !right)
}

pub fn complement(pattern: &Pattern) -> Result<Pattern, Error> {
    let unit = pattern.input.unit();
    let everything = Node::set(SymbolSet::new(unit, [(0, unit.last())])).repeat(0, None);
    difference(&Pattern::sealing(everything, pattern.input, &[])?, pattern)
}

/// At least the length of its longest match in bytes, if there is one.
pub(crate) fn longest_match(pattern: &Pattern) -> Result<Option<usize>, Error> {
    // A tree does not know the longest path of an automaton in it.
    if !pattern.node.any(|kind| matches!(kind, Kind::Graph(_))) {
        return Ok(pattern.node.longest);
    }
    let (_, [dfa]) = languages([&pattern.with_node(pattern.node.without_looks())])?;
    let width = if pattern.input == Input::Text { char::MAX.len_utf8() } else { 1 };
    Ok(if dfa.len() == 1 { Some(0) } else { dfa.lengths().map(|lengths| lengths.1 * width) })
}

/// A state is where the first half has led, with the states that accept in as many steps again.
pub fn first_half(pattern: &Pattern) -> Result<Pattern, Error> {
    let (alphabet, [dfa]) = languages([pattern])?;
    let states_where = |test: &dyn Fn(DfaState) -> bool| {
        BitSet::new(dfa.len(), dfa.states().filter(|&state| test(state)).map(|state| state.0))
    };
    let mut horizons = Interner::starting_with(states_where(&|state| {
        dfa.labels[state.0].ahead.contains(Context::Edge)
    }));
    let mut further = Vec::new();
    let mut budget = Budget::FULL;
    while further.len() < horizons.len() {
        let horizon = &horizons[further.len()];
        let next =
            states_where(&|state| dfa.row(state).iter().any(|target| horizon.contains(target.0)));
        further.push(horizons.intern(next));
        budget.spend(dfa.targets.len());
        budget.check(horizons.len(), 1)?;
    }
    let halves = explore(
        &alphabet,
        dfa.starts.map(|start| (start, 0)),
        |_| None,
        |&(state, horizon), class| {
            Some((dfa.next(state, class), further[horizon])).filter(|next| next.0 != DfaState::DEAD)
        },
        |&(state, horizon)| ContextSet::of(|_| horizons[horizon].contains(state.0)),
    )?;
    Pattern::sealing(embed(&halves, &alphabet), pattern.input, &[pattern])
}

/// `keep` must be false when its first argument is.
fn product(
    left: &Pattern,
    right: &Pattern,
    keep: fn(bool, bool) -> bool,
) -> Result<Pattern, Error> {
    let (alphabet, [one, other]) = languages_with_tests([left, right])?;
    let test = |pair: &(DfaState, DfaState)| {
        let look = one.labels[pair.0.0].test.or(other.labels[pair.1.0].test)?;
        let settle = |dfa: &Dfa, state: DfaState, matches| {
            if dfa.labels[state.0].test == Some(look) {
                dfa.answered(state, matches)
            } else {
                state
            }
        };
        Some((
            look,
            [false, true]
                .map(|matches| (settle(&one, pair.0, matches), settle(&other, pair.1, matches))),
        ))
    };
    let both = explore(
        &alphabet,
        Context::ALL.map(|behind| (one.starts[behind as usize], other.starts[behind as usize])),
        test,
        |pair, class| {
            Some((one.next(pair.0, class), other.next(pair.1, class)))
                .filter(|next| next.0 != DfaState::DEAD)
        },
        |pair| {
            ContextSet::of(|ahead| {
                keep(
                    one.labels[pair.0.0].ahead.contains(ahead),
                    other.labels[pair.1.0].ahead.contains(ahead),
                )
            })
        },
    )?;
    Pattern::sealing(embed(&both, &alphabet), left.input, &[left, right])
}

/// The minimal DFA of each pattern, over one alphabet. Its looks see no text around the match.
pub(crate) fn languages<const COUNT: usize>(
    patterns: [&Pattern; COUNT],
) -> Result<(Alphabet, [Dfa; COUNT]), Error> {
    automata(patterns, Alphabet::with_bodies, |nfa, alphabet| grounded(nfa, alphabet, Scope::Whole))
}

/// The same, with a test state wherever a look is to be asked.
pub(crate) fn languages_with_tests<const COUNT: usize>(
    patterns: [&Pattern; COUNT],
) -> Result<(Alphabet, [Dfa; COUNT]), Error> {
    automata(patterns, |unit, nodes| Alphabet::new(unit, nodes), |nfa, _| Ok(nfa))
}

fn automata<const COUNT: usize>(
    patterns: [&Pattern; COUNT],
    alphabet: fn(Unit, &[Node]) -> Result<Alphabet, Error>,
    prepare: fn(Nfa, &Alphabet) -> Result<Nfa, Error>,
) -> Result<(Alphabet, [Dfa; COUNT]), Error> {
    let nodes = patterns.iter().map(|pattern| pattern.language()).collect::<Result<Vec<_>, _>>()?;
    let alphabet = alphabet(patterns[0].input.unit(), &nodes)?;
    let mut dfas = [(); COUNT].map(|()| Dfa::new(alphabet.len()));
    for (dfa, node) in dfas.iter_mut().zip(nodes) {
        let nfa = prepare(Nfa::new(&[node], &alphabet), &alphabet)?;
        let rules = Rules::new(Anchor::Scan, Report::Language);
        *dfa = determinize(&nfa, &alphabet, &rules, Budget::FULL)?.dfa.minimized();
    }
    Ok((alphabet, dfas))
}

/// A look, and the states for its two answers.
type Test<State> = Option<(LookId, [State; 2])>;

/// The minimal DFA of whatever `test` and `next` reach from `starts`.
fn explore<State: Eq + Hash + Clone>(
    alphabet: &Alphabet,
    starts: [State; CONTEXTS],
    test: impl Fn(&State) -> Test<State>,
    next: impl Fn(&State, Class) -> Option<State>,
    accepts: impl Fn(&State) -> ContextSet,
) -> Result<Dfa, Error> {
    let mut walk = Walk { alphabet, test: &test, next: &next, accepts: &accepts };
    Ok(construct(&mut walk, alphabet.len() + 2, starts, Budget::FULL)?.minimized())
}

struct Walk<'a, State> {
    alphabet: &'a Alphabet,
    test: &'a dyn Fn(&State) -> Test<State>,
    next: &'a dyn Fn(&State, Class) -> Option<State>,
    accepts: &'a dyn Fn(&State) -> ContextSet,
}

impl<State: Eq + Hash + Clone> Construction for Walk<'_, State> {
    type Subset = State;
    type Label = Verdict;

    fn explore(
        &mut self,
        state: State,
        states: &mut Subsets<State>,
        _: &mut Budget,
    ) -> (Verdict, Vec<DfaState>) {
        if let Some((look, answered)) = (self.test)(&state) {
            let mut row = vec![DfaState::DEAD; self.alphabet.len()];
            row.push_all(answered.map(|next| states.number(next)));
            return (Verdict { test: Some(look), ..Verdict::default() }, row);
        }
        let target =
            |class| (self.next)(&state, class).map_or(DfaState::DEAD, |next| states.number(next));
        let row = self.alphabet.classes().map(target).chain([DfaState::DEAD; 2]).into_vec();
        (Verdict { ahead: (self.accepts)(&state), ..Verdict::default() }, row)
    }
}

/// The DFA as a part of a pattern. Its dead state's place is taken by an entry that looks behind.
fn embed(dfa: &Dfa, alphabet: &Alphabet) -> Node {
    let exit = dfa.len();
    let mut edges = vec![Vec::new(); exit + 1];
    let mut labels: (Interner<Vec<Class>>, Vec<Node>) = (Interner::new(), Vec::new());
    for (start, contexts) in group_by_key(dfa.starts.into_iter().zip(Context::ALL))
        .into_iter()
        .filter(|start| start.0 != DfaState::DEAD)
    {
        edges[0]
            .push((Node::assert(Condition::of(|behind, _| contexts.contains(&behind))), start.0));
    }
    for state in dfa.states().skip(1) {
        let live =
            dfa.row(state).iter().zip(alphabet.classes()).filter(|edge| *edge.0 != DfaState::DEAD);
        for (target, classes) in group_by_key(live) {
            let label = labels.0.intern(classes);
            if label == labels.1.len() {
                labels.1.push(Node::set(alphabet.symbols_of(&labels.0[label])));
            }
            edges[state.0].push((labels.1[label].clone(), target.0));
        }
        for (look, matches) in
            dfa.labels[state.0].test.into_iter().flat_map(|look| [(look, false), (look, true)])
        {
            let label = Kind::Look(alphabet.looks[look.0].clone(), Polarity::of(matches)).into();
            let target =
                Some(dfa.answered(state, matches)).filter(|&target| target != DfaState::DEAD);
            edges[state.0].push_all(target.map(|target| (label, target.0)));
        }
        let accepting = dfa.labels[state.0].ahead;
        if !accepting.is_empty() {
            let condition = if accepting == ContextSet::ALL {
                Condition::ALWAYS
            } else {
                Condition::of(|_, ahead| accepting.contains(ahead))
            };
            edges[state.0].push((Node::assert(condition), exit));
        }
    }
    Kind::Graph(Graph { edges, starts: vec![0], accepts: vec![exit], names: Vec::new() }).into()
}
