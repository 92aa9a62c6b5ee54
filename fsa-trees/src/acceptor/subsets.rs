//! The subset construction, bottom-up (TATA 1.1).
//!
//! A tree's state is the set of all the states that it can get. A symbol takes a tuple of subsets to the parents of
//! those rules whose every child is in its subset. For each subset and place, the rules that fit are kept as a set of
//! bits, so a tuple costs one intersection a child.

use super::{BottomUp, Rule, Signature, State, grouped};
use crate::error::Work;
use crate::support::{BitSet, Numbering, Onward, for_each_tuple};
use crate::{Error, Limit, Symbol};
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Subset(usize);

/// The subsets of an acceptor, as far as they have been asked for.
pub(super) struct Subsets<'a> {
    acceptor: &'a BottomUp,
    pub(super) work: Work,
    sets: Numbering<BitSet>,
    /// The rules of each symbol of some alphabet, by its number there.
    rules: Vec<Vec<&'a Rule>>,
    /// By symbol, place and subset: the rules whose child there is in it.
    fitting: HashMap<(usize, usize, Subset), BitSet>,
}

impl<'a> Subsets<'a> {
    pub(super) fn new(acceptor: &'a BottomUp, alphabet: &[Symbol]) -> Self {
        let mut by_symbol = grouped(&acceptor.rules, |rule| &rule.symbol);
        let rules =
            alphabet.iter().map(|symbol| by_symbol.remove(symbol).unwrap_or_default()).collect();
        Self {
            acceptor,
            work: Work::default(),
            sets: Numbering::default(),
            rules,
            fitting: HashMap::new(),
        }
    }

    pub(super) fn states(&self, subset: Subset) -> &BitSet {
        &self.sets.values[subset.0]
    }

    pub(super) fn accepts(&self, subset: Subset) -> bool {
        self.acceptor.signature.roots.iter().any(|root| self.states(subset).contains(root.0))
    }

    fn fitting(&mut self, symbol: usize, place: usize, subset: Subset) -> Result<&BitSet, Error> {
        let (rules, states) = (&self.rules[symbol], &self.sets.values[subset.0]);
        let is_known = self.fitting.contains_key(&(symbol, place, subset));
        self.work.spend(Work::ENTRY + if is_known { rules.len() / 64 } else { rules.len() })?;
        let fits = |&rule: &usize| states.contains(rules[rule].children[place].0);
        Ok(self
            .fitting
            .entry((symbol, place, subset))
            .or_insert_with(|| BitSet::new(rules.len(), (0..rules.len()).filter(fits))))
    }

    /// The subset of a tree with this root, whose children have these.
    pub(super) fn parent(
        &mut self,
        symbol: usize,
        children: impl Iterator<Item = Subset>,
    ) -> Result<Subset, Error> {
        let mut applying: Option<BitSet> = None;
        for (place, child) in children.enumerate() {
            let fitting = self.fitting(symbol, place, child)?;
            applying.get_or_insert_with(|| fitting.clone()).intersect(fitting);
        }
        let rules = &self.rules[symbol];
        let applying = applying.unwrap_or_else(|| BitSet::new(rules.len(), 0..rules.len()));
        let parents = BitSet::new(
            self.acceptor.states().len(),
            applying.members().map(|rule| rules[rule].parent.0),
        );
        self.work.spend(Work::ENTRY + applying.len() + 4 * parents.words())?;
        let subset = Subset(self.sets.number(parents));
        Limit::States.check(self.sets.values.len()).map(|()| subset)
    }
}

/// Whether the empty subset is a state, so that every tree has one.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Completeness {
    Partial,
    Complete,
}

impl BottomUp {
    /// A deterministic acceptor of the same trees. Its states are the subsets that some tree reaches, but the empty one.
    ///
    /// ```
    /// let guess: fsa_trees::BottomUp = "
    ///     Automaton Guess Final States q Transitions
    ///     a -> p
    ///     a -> q
    /// ".parse()?;
    /// assert!(guess.determinize()?.is_deterministic());
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    ///
    /// # Errors
    /// Past a [`Limit`]: there can be exponentially many.
    pub fn determinize(&self) -> Result<Self, Error> {
        self.of_subsets(Completeness::Partial)
    }

    pub(super) fn of_subsets(&self, completeness: Completeness) -> Result<Self, Error> {
        let (alphabet, mut subsets) = (self.alphabet(), Subsets::new(self, self.alphabet()));
        let mut result = Self::without_rules(Signature::new(self.signature.name.clone(), alphabet));
        let mut found = Numbering::<Subset>::default();
        let mut add = |symbol: usize,
                       children: &[State],
                       subsets: &mut Subsets<'_>,
                       found: &mut Numbering<Subset>| {
            let subset =
                subsets.parent(symbol, children.iter().map(|child| found.values[child.0]))?;
            if subsets.states(subset).len() > 0 || completeness == Completeness::Complete {
                let parent = State(found.number(subset));
                if parent.0 == result.states().len() {
                    let names = subsets
                        .states(subset)
                        .members()
                        .map(|state| self.signature.state_name(State(state)));
                    result.signature.add_state(names, subsets.accepts(subset))?;
                }
                result.add_rule(&alphabet[symbol], children.to_vec(), parent)?;
            }
            Ok(Onward::Continue(()))
        };
        for leaf in (0..alphabet.len()).filter(|&symbol| alphabet[symbol].arity == 0) {
            _ = add(leaf, &[], &mut subsets, &mut found)?;
        }

        // By symbol and place, the states so far that some rule can have there.
        let mut usable =
            Vec::from_iter(alphabet.iter().map(|symbol| vec![Vec::new(); symbol.arity]));
        let mut newest = State(0);
        while let Some(&subset) = found.values.get(newest.0) {
            for (symbol, usable) in usable.iter_mut().enumerate() {
                // Each tuple is tried once: at the last place that has its newest state.
                for place in 0..usable.len() {
                    if subsets.fitting(symbol, place, subset)?.len() > 0
                        || completeness == Completeness::Complete
                    {
                        let (only, mut choices) =
                            ([newest], Vec::from_iter(usable.iter().map(Vec::as_slice)));
                        choices[place] = &only;
                        subsets.work.spend(choices.len())?;
                        for_each_tuple(&choices, |children| {
                            add(symbol, children, &mut subsets, &mut found)
                        })?;
                        usable[place].push(newest);
                    }
                }
            }
            newest.0 += 1;
        }
        Ok(result)
    }
}
