//! The trees that have an output.
//!
//! A subtree that a rule copies must have an output in several states at once, and one that it deletes in none. So the
//! acceptor's states are sets of the transducer's, made from the root down. For a set and a symbol, each way to pick one
//! rule for each member gives a rule, whose children are the sets of the calls. The empty set accepts every tree. A
//! bottom-up transducer calls each child once, so its sets have one member each.

use super::Transducer;
use crate::acceptor::{Rule, Signature, State, grouped};
use crate::error::Work;
use crate::support::{Numbering, Onward, for_each_tuple};
use crate::{BottomUp, Error, Limit};
use std::collections::BTreeSet;

impl Transducer {
    /// An acceptor of the trees that have an output.
    ///
    /// ```
    /// let rename: fsa_trees::Transducer = "
    ///     Transducer Rename Initial States q Transitions
    ///     q(a) -> b
    ///     q(g(x)) -> h(q(x))
    /// ".parse()?;
    /// let domain = rename.domain()?;
    /// assert!(domain.accepts(&"g(a)".parse()?) && !domain.accepts(&"g(b)".parse()?));
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    ///
    /// # Errors
    /// Past a [`Limit`]: a top-down transducer that copies can take exponentially many states.
    pub fn domain(&self) -> Result<BottomUp, Error> {
        let own = &self.signature;
        let mut signature = Signature::new(format!("domain_of_{}", own.name), self.alphabet());
        let (by_left_side, mut work) =
            (grouped(&self.rules, |rule| (rule.state, &rule.symbol)), Work::default());
        let mut sets = Numbering::from_iter(own.roots.iter().map(|&root| BTreeSet::from([root])));
        let mut rules = Numbering::default();
        while let Some(set) = sets.values.get(signature.states.values.len()).cloned() {
            let names = set
                .iter()
                .map(|&state| own.state_name(state))
                .chain(set.is_empty().then_some("any"));
            let parent =
                signature.add_state(names, signature.states.values.len() < own.roots.len())?;
            for symbol in self.alphabet() {
                work.spend(Work::ENTRY * set.len())?;
                let choices = Vec::from_iter(set.iter().map(|&state| {
                    by_left_side.get(&(state, symbol)).map_or(&[][..], Vec::as_slice)
                }));
                for_each_tuple(&choices, |picked| {
                    let mut children = vec![BTreeSet::new(); symbol.arity];
                    let calls = picked.iter().flat_map(|rule| &rule.calls);
                    work.spend(
                        Work::ENTRY * (1 + symbol.arity + picked.len()) + calls.clone().count(),
                    )?;
                    calls.for_each(|call| _ = children[call.child].insert(call.state));
                    let children =
                        children.into_iter().map(|child| State(sets.number(child))).collect();
                    rules.number(Rule { symbol: symbol.clone(), children, parent });
                    Limit::Rules.check(rules.values.len()).map(Onward::Continue)
                })?;
            }
        }
        Ok(BottomUp { signature, rules: rules.values })
    }
}
