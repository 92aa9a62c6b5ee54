//! The outputs for one tree.
//!
//! From the leaves up, each node gets its outputs in each state. A rule puts different results into its holes to make
//! different trees, so to keep the first few of each state is enough to find the first few at the root.

use super::{Piece, Rule, Transducer};
use crate::acceptor::grouped;
use crate::error::Work;
use crate::support::{Onward, for_each_tuple};
use crate::term::{Forest, Tree, fold};
use crate::{Error, Limit, Symbol, Term};
use std::collections::{BTreeSet, HashMap};

/// What [`Transducer::apply`] gives.
///
/// ```
/// let either: fsa_trees::Transducer = "
///     Transducer Either Initial States q Transitions
///     q(a) -> b
///     q(a) -> c
/// ".parse()?;
/// let outputs = either.apply(&"a".parse()?, 1)?;
/// assert_eq!((outputs.terms.len(), outputs.has_more), (1, true));
/// # Ok::<(), fsa_trees::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outputs {
    /// Distinct, and in order.
    pub terms: Vec<Term>,
    /// Whether the limit left some out.
    pub has_more: bool,
}

impl Transducer {
    /// The outputs for `term`, up to `limit` of them.
    ///
    /// ```
    /// let either: fsa_trees::Transducer = "
    ///     Transducer Either Initial States q Transitions
    ///     q(a) -> b
    ///     q(a) -> c
    /// ".parse()?;
    /// assert_eq!(either.apply(&"a".parse()?, 10)?.terms, ["b".parse()?, "c".parse()?]);
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    ///
    /// # Errors
    /// Past a [`Limit`]: copying can make an output exponentially larger than its input.
    pub fn apply(&self, term: &Term, limit: usize) -> Result<Outputs, Error> {
        // A rule that deletes a subtree never sees its symbols.
        if term.0.iter().any(|symbol| self.signature.alphabet.find(symbol).is_none()) {
            return Ok(Outputs { terms: Vec::new(), has_more: false });
        }
        let (rules, mut forest, mut work) =
            (grouped(&self.rules, |rule| &rule.symbol), Forest::default(), Work::default());
        let by_state = fold::<_, HashMap<_, BTreeSet<Tree>>, _>(
            &term.0,
            Symbol::arity,
            |symbol, children| {
                let mut by_state = HashMap::<_, BTreeSet<_>>::new();
                for rule in rules.get(symbol).into_iter().flatten() {
                    let results =
                        Vec::from_iter(rule.calls.iter().enumerate().map(|(number, call)| {
                            let wanted = if rule.output.contains(&Piece::Hole(number)) {
                                usize::MAX
                            } else {
                                1
                            };
                            Vec::from_iter(
                                children[call.child]
                                    .get(&call.state)
                                    .into_iter()
                                    .flatten()
                                    .copied()
                                    .take(wanted),
                            )
                        }));
                    work.spend(Work::ENTRY + results.iter().map(Vec::len).sum::<usize>())?;
                    let outputs = by_state.entry(rule.state).or_default();
                    for_each_tuple(&results, |results| {
                        if outputs.len() > limit {
                            return Ok(Onward::Break(()));
                        }
                        work.spend(Work::ENTRY * rule.output.len())?;
                        outputs.insert(rule.filled(results, &mut forest));
                        Ok(Onward::Continue(()))
                    })?;
                }
                Ok(by_state)
            },
        )?;
        let all = BTreeSet::from_iter(
            self.signature.roots.iter().filter_map(|root| by_state.get(root)).flatten(),
        );
        let kept = || all.iter().take(limit).map(|&&tree| tree);
        Limit::Symbols
            .check(kept().fold(0, |symbols, tree| forest.size(tree).saturating_add(symbols)))?;
        let mut terms = kept().map(|tree| forest.term(tree)).collect::<Result<Vec<_>, _>>()?;
        terms.sort();
        Ok(Outputs { terms, has_more: all.len() > limit })
    }
}

impl Rule {
    fn filled<'a>(&'a self, results: &[Tree], forest: &mut Forest<'a>) -> Tree {
        let Ok(tree) = fold::<_, _, std::convert::Infallible>(
            &self.output,
            Piece::arity,
            |piece, children| {
                Ok(match piece {
                    Piece::Symbol(symbol) => forest.tree(symbol, children),
                    Piece::Hole(call) => results[*call],
                })
            },
        );
        tree
    }
}
