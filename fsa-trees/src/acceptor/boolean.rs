//! Union, intersection and complement (TATA 1.3).

use super::subsets::Completeness;
use super::{BottomUp, Rule, Signature, State, grouped, uses};
use crate::error::Work;
use crate::support::Numbering;
use crate::{Error, Limit};
use std::collections::HashSet;

/// Two sets of rules run side by side, as far as some tree leads.
pub(crate) struct Product {
    /// What each state stands for.
    pub(crate) pairs: Numbering<(State, State)>,
    /// Each with the number of the first set's rule that it came from.
    pub(crate) rules: Vec<(usize, Rule)>,
}

/// `left` has this many `states`.
pub(crate) fn reachable_pairs(
    left: &[Rule],
    states: usize,
    right: &[Rule],
) -> Result<Product, Error> {
    let (uses, mut work) = (uses(left, states), Work::default());
    let places = Vec::from_iter(
        right.iter().flat_map(|rule| (0..rule.children.len()).map(move |place| (rule, place))),
    );
    let partners = grouped(&places, |&(rule, place)| (&rule.symbol, place, rule.children[place]));
    let (mut product, mut seen) =
        (Product { pairs: Numbering::default(), rules: Vec::new() }, HashSet::new());
    let mut pair_up = |number: usize, other: &Rule, product: &mut Product| {
        let own = &left[number];
        work.spend(Work::ENTRY * (1 + own.children.len()))?;
        let children = own
            .children
            .iter()
            .zip(&other.children)
            .map(|(&own, &other)| product.pairs.find(&(own, other)).map(State));
        if let Some(children) = children.collect()
            && seen.insert((number, std::ptr::from_ref(other)))
        {
            let parent = State(product.pairs.number((own.parent, other.parent)));
            product.rules.push((number, Rule { symbol: own.symbol.clone(), children, parent }));
        }
        Limit::States.check(product.pairs.values.len()).and(Limit::Rules.check(product.rules.len()))
    };

    let by_symbol = grouped(right, |rule| &rule.symbol);
    for (number, leaf) in left.iter().enumerate().filter(|(_, rule)| rule.children.is_empty()) {
        by_symbol
            .get(&leaf.symbol)
            .into_iter()
            .flatten()
            .try_for_each(|other| pair_up(number, other, &mut product))?;
    }
    let mut done = 0;
    while let Some(&(own, other)) = product.pairs.values.get(done) {
        for &(number, place) in &uses[own.0] {
            let mut others =
                partners.get(&(&left[number].symbol, place, other)).into_iter().flatten();
            others.try_for_each(|(other, _)| pair_up(number, other, &mut product))?;
        }
        done += 1;
    }
    Ok(product)
}

impl BottomUp {
    fn joint_signature(&self, word: &str, other: &Self) -> Signature {
        let name = format!("{}_{word}_{}", self.signature.name, other.signature.name);
        Signature::new(name, self.alphabet().iter().chain(other.alphabet()))
    }

    /// The trees that either accepts, over both alphabets.
    ///
    /// ```
    /// let a: fsa_trees::BottomUp = "Automaton Leaf Final States q Transitions a -> q".parse()?;
    /// let b: fsa_trees::BottomUp = "Automaton Leaf Final States q Transitions b -> q".parse()?;
    /// let either = a.union(&b)?;
    /// assert!(either.accepts(&"a".parse()?) && either.accepts(&"b".parse()?));
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    ///
    /// # Errors
    /// Past a [`Limit`].
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        let mut result = Self::without_rules(self.joint_signature("or", other));
        for part in [self, other] {
            let first = result.states().len();
            for (state, name) in part.states().enumerate() {
                result.signature.add_state([name], part.signature.roots.contains(&State(state)))?;
            }
            let moved = |state: &State| State(first + state.0);
            for rule in &part.rules {
                result.add_rule(
                    &rule.symbol,
                    rule.children.iter().map(moved).collect(),
                    moved(&rule.parent),
                )?;
            }
        }
        Ok(result)
    }

    /// The trees that both accept.
    ///
    /// ```
    /// let a: fsa_trees::BottomUp = "Automaton Leaf Final States q Transitions a -> q".parse()?;
    /// let b: fsa_trees::BottomUp = "Automaton Leaf Final States q Transitions b -> q".parse()?;
    /// assert_eq!(a.intersection(&b)?.smallest_tree()?, None);
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    ///
    /// # Errors
    /// Past a [`Limit`].
    pub fn intersection(&self, other: &Self) -> Result<Self, Error> {
        let Product { pairs, rules } =
            reachable_pairs(&self.rules, self.states().len(), &other.rules)?;
        let mut signature = self.joint_signature("and", other);
        signature.add_pairs(&pairs.values, &self.signature, &other.signature)?;
        Ok(Self { signature, rules: rules.into_iter().map(|(_, rule)| rule).collect() })
    }

    /// The trees over its alphabet that it does not accept.
    ///
    /// ```
    /// let even: fsa_trees::BottomUp = "
    ///     Automaton Even Final States even Transitions
    ///     a -> even
    ///     g(even) -> odd
    ///     g(odd) -> even
    /// ".parse()?;
    /// assert!(even.complement()?.accepts(&"g(a)".parse()?));
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    ///
    /// # Errors
    /// Past a [`Limit`]: the result is deterministic, and has a rule for every tuple of states.
    pub fn complement(&self) -> Result<Self, Error> {
        let mut result = self.of_subsets(Completeness::Complete)?;
        let Signature { name, states, roots, .. } = &mut result.signature;
        *roots =
            (0..states.values.len()).map(State).filter(|state| !roots.contains(state)).collect();
        name.insert_str(0, "not_");
        Ok(result)
    }
}

impl Signature {
    /// A pair is a root if both of its states are.
    pub(crate) fn add_pairs(
        &mut self,
        pairs: &[(State, State)],
        left: &Self,
        right: &Self,
    ) -> Result<(), Error> {
        pairs.iter().try_for_each(|&(own, other)| {
            let is_root = left.roots.contains(&own) && right.roots.contains(&other);
            self.add_state([left.state_name(own), right.state_name(other)], is_root).map(drop)
        })
    }
}
