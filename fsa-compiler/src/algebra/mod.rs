//! The operators that work on whole automata.
//!
//! Each operand becomes a minimal DFA. Intersection and difference run two of them side by side, which is
//! the product construction, and the complement is the difference from all strings. The result goes
//! back into the pattern's tree as a graph.
//!
//! An operand keeps its assertions, so `\b` in one still sees the text around the match.

mod endings;
mod witness;

pub use endings::ends_in_open_group;
pub use witness::{Witness, shortest_matches, symbol_without_token};
pub(crate) use witness::{representatives, shortest_strings};

use crate::alphabet::{Alphabet, Class};
use crate::dfa::{
    Anchor, Construction, Dfa, DfaState, Report, Rules, Subsets, Verdict, construct, determinize,
};
use crate::error::Error;
use crate::limits::Budget;
use crate::nfa::Nfa;
use crate::support::{BitSet, Interner, group_by_key};
use crate::syntax::CONTEXTS;
use crate::syntax::{
    Condition, Context, ContextSet, Graph, Input, Kind, Node, Pattern, Polarity, SymbolSet,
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
    let (_, [dfa]) = languages([pattern])?;
    let width = if pattern.input == Input::Text { char::MAX.len_utf8() } else { 1 };
    Ok(if dfa.len() == 1 { Some(0) } else { dfa.lengths().map(|lengths| lengths.1 * width) })
}

/// `pattern`, only where `context` does or does not come next.
pub fn followed_by(
    pattern: &Pattern,
    context: &Pattern,
    polarity: Polarity,
) -> Result<Pattern, Error> {
    if longest_match(context)?.is_none() {
        let help =
            "give its repeats a greatest count, as in ` {0,8}`, or match it as a token of its own";
        return Err(Error::new("trailing context must have a bounded length", help));
    }
    pattern.with_trailing(context, polarity)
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
    let (alphabet, [one, other]) = languages([left, right])?;
    let both = explore(
        &alphabet,
        Context::ALL.map(|behind| (one.starts[behind as usize], other.starts[behind as usize])),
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

/// The minimal DFA of each pattern, over one alphabet.
pub(crate) fn languages<const COUNT: usize>(
    patterns: [&Pattern; COUNT],
) -> Result<(Alphabet, [Dfa; COUNT]), Error> {
    let nodes = patterns.iter().map(|pattern| pattern.language()).collect::<Result<Vec<_>, _>>()?;
    let alphabet = Alphabet::new(patterns[0].input.unit(), &nodes)?;
    let mut dfas = [(); COUNT].map(|()| Dfa::new(alphabet.len()));
    for (dfa, node) in dfas.iter_mut().zip(nodes) {
        *dfa = determinize(
            &Nfa::new(&[node], &alphabet),
            &alphabet,
            &Rules::new(Anchor::Scan, Report::Language),
            Budget::FULL,
        )?
        .dfa
        .minimized();
    }
    Ok((alphabet, dfas))
}

/// The minimal DFA of whatever `next` reaches from `starts`.
fn explore<State: Eq + Hash + Clone>(
    alphabet: &Alphabet,
    starts: [State; CONTEXTS],
    next: impl Fn(&State, Class) -> Option<State>,
    accepts: impl Fn(&State) -> ContextSet,
) -> Result<Dfa, Error> {
    let mut walk = Walk { alphabet, next: &next, accepts: &accepts };
    Ok(construct(&mut walk, alphabet.len(), starts, Budget::FULL)?.minimized())
}

struct Walk<'a, State> {
    alphabet: &'a Alphabet,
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
        let target =
            |class| (self.next)(&state, class).map_or(DfaState::DEAD, |next| states.number(next));
        let row = self.alphabet.classes().map(target).collect();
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
