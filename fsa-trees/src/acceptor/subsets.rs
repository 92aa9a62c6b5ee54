//! The subset construction, bottom-up (TATA 1.1).
//!
//! A tree's state is the set of all the states that it can get. A symbol takes a tuple of subsets to the parents of
//! those rules whose every child is in its subset. For each subset and place, the rules that fit are kept as a set of
//! bits, so a tuple costs one intersection a child.

use super::{BottomUp, Rule, Signature, State, grouped};
use crate::error::Work;
use crate::support::{BitSet, Numbering, Onward, for_each_tuple};
use crate::{Error, Limit, Symbol};
use std::borrow::Cow;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Subset(usize);

/// The subsets of an acceptor, as far as they have been asked for.
pub(super) struct Subsets<'a> {
    acceptor: &'a BottomUp,
    pub(super) work: Work,
    sets: Numbering<BitSet>,
    /// The rules of each symbol of some alphabet, by its number there.
    rules: Vec<Vec<&'a Rule>>,
    /// For each state, where it is a child, and in which of that symbol's rules.
    uses: Vec<Vec<(Place, usize)>>,
    /// For each subset: at each place, the rules whose child there is in it, if there are any.
    fitting: Vec<BTreeMap<Place, BitSet>>,
}

/// A symbol's number, and one of its children.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    symbol: usize,
    child: usize,
}

impl<'a> Subsets<'a> {
    pub(super) fn new(acceptor: &'a BottomUp, alphabet: &[Symbol]) -> Self {
        let mut by_symbol = grouped(&acceptor.rules, |rule| &rule.symbol);
        let rules = Vec::from_iter(
            alphabet.iter().map(|symbol| by_symbol.remove(symbol).unwrap_or_default()),
        );
        let mut uses = vec![Vec::new(); acceptor.states().len()];
        for (symbol, rules) in rules.iter().enumerate() {
            for (number, rule) in rules.iter().enumerate() {
                for (child, state) in rule.children.iter().enumerate() {
                    uses[state.0].push((Place { symbol, child }, number));
                }
            }
        }
        Self {
            acceptor,
            work: Work::default(),
            sets: Numbering::default(),
            rules,
            uses,
            fitting: Vec::new(),
        }
    }

    pub(super) fn states(&self, subset: Subset) -> &BitSet {
        &self.sets.values[subset.0]
    }

    pub(super) fn accepts(&self, subset: Subset) -> bool {
        self.states(subset)
            .members()
            .any(|state| self.acceptor.signature.roots.contains(&State(state)))
    }

    /// The subset of a tree with this root, whose children have these.
    pub(super) fn parent(
        &mut self,
        symbol: usize,
        children: impl Iterator<Item = Subset>,
    ) -> Result<Subset, Error> {
        let (rules, none) = (&self.rules[symbol], BitSet::default());
        let mut fitting = Vec::from_iter(children.enumerate().map(|(child, subset)| {
            self.fitting[subset.0].get(&Place { symbol, child }).unwrap_or(&none)
        }));
        fitting.sort_by_key(|rules| rules.words());
        let mut applying =
            fitting.first().map_or_else(|| BitSet::new(0..rules.len()), |&fewest| fewest.clone());
        self.work.spend(fitting.len() * (Work::ENTRY + applying.words()))?;
        fitting.iter().skip(1).for_each(|rules| applying.intersect(rules));
        let parents = BitSet::new(applying.members().map(|rule| rules[rule].parent.0));
        self.work.spend(Work::ENTRY + applying.len() + 4 * parents.words())?;
        self.number(parents)
    }

    fn number(&mut self, states: BitSet) -> Result<Subset, Error> {
        let subset = Subset(self.sets.number(states));
        if subset.0 == self.fitting.len() {
            let mut uses = Vec::from_iter(
                self.states(subset).members().flat_map(|state| &self.uses[state]).copied(),
            );
            self.work.spend(2 * uses.len())?;
            uses.sort();
            let of_place =
                |uses: &[(Place, usize)]| (uses[0].0, BitSet::new(uses.iter().map(|own| own.1)));
            self.fitting.push(uses.chunk_by(|one, other| one.0 == other.0).map(of_place).collect());
        }
        Limit::States.check(self.fitting.len()).map(|()| subset)
    }

    /// Those of `usable`, which is sorted, that a rule can have for its `other` child when it has `subset` at
    /// `place`. `holders` has for each state those that hold it.
    fn partners<'b>(
        &mut self,
        (subset, place): (Subset, Place),
        other: usize,
        usable: &'b [State],
        holders: &[Vec<State>],
    ) -> Result<Cow<'b, [State]>, Error> {
        let mut partners = Vec::new();
        for rule in self.fitting[subset.0][&place].members() {
            let own = &holders[self.rules[place.symbol][rule].children[other].0];
            self.work.spend(1)?;
            if partners.len() + own.len() >= usable.len() {
                return Ok(usable.into());
            }
            partners.extend(own);
        }
        partners.sort();
        partners.dedup();
        partners.retain(|state| usable.binary_search(state).is_ok());
        Ok(partners.into())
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
        let every_place =
            Vec::from_iter(alphabet.iter().enumerate().flat_map(|(symbol, own)| {
                (0..own.arity).map(move |child| Place { symbol, child })
            }));
        let (mut newest, mut holders) = (State(0), vec![Vec::new(); self.states().len()]);
        while let Some(&subset) = found.values.get(newest.0) {
            subsets.states(subset).members().for_each(|state| holders[state].push(newest));
            let places = match completeness {
                Completeness::Complete => every_place.clone(),
                Completeness::Partial => subsets.fitting[subset.0].keys().copied().collect(),
            };
            // Each tuple is tried once: at the last place that has its newest state.
            for place in places {
                let mut choices = Vec::new();
                for (child, usable) in usable[place.symbol].iter().enumerate() {
                    choices.push(match completeness {
                        _ if child == place.child => vec![newest].into(),
                        Completeness::Complete => usable.into(),
                        Completeness::Partial => {
                            subsets.partners((subset, place), child, usable, &holders)?
                        }
                    });
                }
                subsets.work.spend(choices.len())?;
                for_each_tuple(&choices, |children| {
                    add(place.symbol, children, &mut subsets, &mut found)
                })?;
                usable[place.symbol][place.child].push(newest);
            }
            newest.0 += 1;
        }
        Ok(result)
    }
}
