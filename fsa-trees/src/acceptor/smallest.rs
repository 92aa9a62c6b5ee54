//! A smallest accepted tree, by Knuth's "A generalization of Dijkstra's algorithm".
//!
//! A rule is ready once each of its children has its smallest tree. Of the ready rules, the one that makes the smallest
//! tree settles its parent, since any other can only make a larger one.

use super::{BottomUp, uses};
use crate::term::{Forest, Tree};
use crate::{Error, Term};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

impl BottomUp {
    /// An accepted tree with the fewest nodes, or `None` if it accepts nothing.
    ///
    /// ```
    /// let any: fsa_trees::BottomUp = "
    ///     Automaton Any Final States q Transitions
    ///     a -> q
    ///     g(q) -> q
    /// ".parse()?;
    /// assert_eq!(any.smallest_tree()?, Some("a".parse()?));
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    ///
    /// # Errors
    /// When that tree passes [`Limit::Symbols`](crate::Limit::Symbols).
    pub fn smallest_tree(&self) -> Result<Option<Term>, Error> {
        let (uses, mut forest) = (uses(&self.rules, self.states().len()), Forest::default());
        let mut waiting = Vec::from_iter(self.rules.iter().map(|rule| rule.children.len()));
        let mut ready = Vec::from_iter((0..waiting.len()).filter(|&rule| waiting[rule] == 0));
        let (mut smallest, mut offers) = (vec![None::<Tree>; uses.len()], BinaryHeap::new());
        loop {
            for rule in ready.drain(..).map(|rule| &self.rules[rule]) {
                let tree = forest.tree(
                    &rule.symbol,
                    rule.children.iter().filter_map(|child| smallest[child.0]).collect(),
                );
                offers.push(Reverse((forest.size(tree), tree, rule.parent)));
            }
            let Some(Reverse((_, tree, state))) = offers.pop() else { return Ok(None) };
            if self.signature.roots.contains(&state) {
                return forest.term(tree).map(Some);
            }
            if smallest[state.0].is_none() {
                smallest[state.0] = Some(tree);
                for &(rule, _) in &uses[state.0] {
                    waiting[rule] -= 1;
                    ready.extend((waiting[rule] == 0).then_some(rule));
                }
            }
        }
    }
}
