//! Inclusion by antichains (Bouajjani, Habermehl, Holík, Touili and Vojnar, "Antichain-based universality and inclusion
//! testing over nondeterministic finite tree automata").
//!
//! Each tree gives pairs: a state that the first acceptor can reach on it, and the subset that the second does. A final
//! state beside a subset with none disproves the inclusion. A smaller subset leads to that whenever a larger one does,
//! so for each state only the minimal subsets are kept, and the smallest are tried first.

use super::subsets::{Subset, Subsets};
use super::{BottomUp, Rule, State, uses};
use crate::support::{Onward, for_each_tuple};
use crate::term::{Forest, Tree};
use crate::{Error, Term};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A subset, and a tree that reaches it.
type Witness = (Subset, Tree);

struct Search<'a> {
    first: &'a BottomUp,
    subsets: Subsets<'a>,
    forest: Forest<'a>,
    /// For each state, the minimal subsets that have been found beside it.
    antichains: Vec<Vec<Subset>>,
    /// By the sizes of the subset and of the tree.
    pending: BinaryHeap<Reverse<([usize; 2], State, Witness)>>,
    counterexample: Option<Tree>,
}

impl<'a> Search<'a> {
    fn apply(&mut self, rule: &'a Rule, children: &[Witness]) -> Result<Onward, Error> {
        let symbol = self
            .first
            .signature
            .alphabet
            .find(&rule.symbol)
            .expect("the alphabet has every rule's symbol");
        let subset = self.subsets.parent(symbol, children.iter().map(|child| child.0))?;
        let antichain = &mut self.antichains[rule.parent.0];
        self.subsets.work.spend(antichain.len() * self.subsets.states(subset).words())?;
        let states = self.subsets.states(subset);
        if antichain.iter().any(|&known| self.subsets.states(known).is_subset(states)) {
            return Ok(Onward::Continue(()));
        }
        antichain.retain(|&known| !states.is_subset(self.subsets.states(known)));
        antichain.push(subset);
        let tree = self.forest.tree(&rule.symbol, children.iter().map(|child| child.1).collect());
        self.pending.push(Reverse((
            [states.len(), self.forest.size(tree)],
            rule.parent,
            (subset, tree),
        )));
        if self.first.signature.roots.contains(&rule.parent) && !self.subsets.accepts(subset) {
            self.counterexample.get_or_insert(tree);
            return Ok(Onward::Break(()));
        }
        Ok(Onward::Continue(()))
    }
}

impl BottomUp {
    /// A tree that it accepts and `other` does not, or `None` if its language is inside the other's.
    ///
    /// ```
    /// let a: fsa_trees::BottomUp = "Automaton Leaf Final States q Transitions a -> q".parse()?;
    /// let any: fsa_trees::BottomUp = "
    ///     Automaton Any Final States q Transitions
    ///     a -> q
    ///     g(q) -> q
    /// ".parse()?;
    /// assert_eq!(a.tree_outside(&any)?, None);
    /// assert_eq!(any.tree_outside(&a)?, Some("g(a)".parse()?));
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    ///
    /// # Errors
    /// Past a [`Limit`](crate::Limit).
    pub fn tree_outside(&self, other: &Self) -> Result<Option<Term>, Error> {
        let uses = uses(&self.rules, self.states().len());
        let mut search = Search {
            first: self,
            subsets: Subsets::new(other, self.alphabet()),
            forest: Forest::default(),
            antichains: vec![Vec::new(); uses.len()],
            pending: BinaryHeap::new(),
            counterexample: None,
        };
        for leaf in self.rules.iter().filter(|rule| rule.children.is_empty()) {
            _ = search.apply(leaf, &[])?;
        }
        let mut done = vec![Vec::<Witness>::new(); uses.len()];
        while search.counterexample.is_none()
            && let Some(Reverse((_, state, witness))) = search.pending.pop()
        {
            let antichain = &search.antichains[state.0];
            if !antichain.contains(&witness.0) {
                continue;
            }
            done[state.0].retain(|known| antichain.contains(&known.0));
            done[state.0].push(witness);
            for &(rule, place) in &uses[state.0] {
                let (rule, only) = (&self.rules[rule], [witness]);
                let mut choices =
                    Vec::from_iter(rule.children.iter().map(|child| done[child.0].as_slice()));
                choices[place] = &only;
                search.subsets.work.spend(choices.len())?;
                for_each_tuple(&choices, |children| search.apply(rule, children))?;
            }
        }
        search.counterexample.map(|tree| search.forest.term(tree)).transpose()
    }
}
