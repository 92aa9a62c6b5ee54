//! What only a transducer that never copies can do (TATA 6.4.3).
//!
//! With copying, an image can be `{f(t, t)}`, which no acceptor has, and neither direction can do all that the other can.

use super::{Call, Direction, Piece, Rule, Transducer};
use crate::acceptor::{self, Signature, State, reachable_pairs};
use crate::error::Work;
use crate::support::Numbering;
use crate::term::fold;
use crate::{BottomUp, Error};
use std::collections::HashSet;

impl Rule {
    fn copies(&self) -> bool {
        let mut seen = HashSet::new();
        self.output.iter().any(
            |piece| matches!(piece, Piece::Hole(call) if !seen.insert(self.calls[*call].child)),
        )
    }
}

impl Transducer {
    fn expect_linear(&self) -> Result<(), Error> {
        self.rules
            .iter()
            .find(|rule| rule.copies())
            .map_or(Ok(()), |rule| Err(Error::Copies(self.text_of(rule))))
    }

    /// A bottom-up transducer with the same outputs.
    ///
    /// ```
    /// let rename: fsa_trees::Transducer = "
    ///     Transducer Rename Initial States q Transitions
    ///     q(a) -> b
    ///     q(g(x)) -> h(q(x))
    /// ".parse()?;
    /// assert_eq!(rename.to_bottom_up()?.apply(&"g(a)".parse()?, 10)?.terms, ["h(b)".parse()?]);
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Copies`] if it is top-down and has a rule that copies.
    pub fn to_bottom_up(&self) -> Result<Self, Error> {
        let mut result = Self { direction: Direction::BottomUp, ..self.clone() };
        if self.direction == Direction::BottomUp {
            return Ok(result);
        }
        self.expect_linear()?;
        // A subtree that is deleted must still be read, in a state that takes every tree.
        let deletes = self.rules.iter().any(|rule| rule.calls.len() < rule.symbol.arity);
        let any = deletes.then(|| result.signature.add_state(["any"], false)).transpose()?;
        for rule in &mut result.rules {
            for piece in &mut rule.output {
                if let Piece::Hole(call) = piece {
                    *call = rule.calls[*call].child;
                }
            }
            let state = |child| {
                rule.calls.iter().find(|call| call.child == child).map(|call| call.state).or(any)
            };
            rule.calls = (0..rule.symbol.arity)
                .filter_map(|child| Some(Call { state: state(child)?, child }))
                .collect();
        }
        for (state, symbol) in
            any.into_iter().flat_map(|any| self.alphabet().iter().map(move |symbol| (any, symbol)))
        {
            let children = 0..symbol.arity;
            result.rules.push(Rule {
                state,
                symbol: symbol.clone(),
                variables: children.clone().map(|child| format!("x{}", child + 1)).collect(),
                calls: children.clone().map(|child| Call { state, child }).collect(),
                output: [Piece::Symbol(symbol.clone())]
                    .into_iter()
                    .chain(children.map(Piece::Hole))
                    .collect(),
            });
        }
        Ok(result)
    }

    /// An acceptor of the outputs for the trees that `inputs` accepts.
    ///
    /// ```
    /// let rename: fsa_trees::Transducer = "
    ///     Transducer Rename Initial States q Transitions
    ///     q(a) -> b
    ///     q(g(x)) -> h(q(x))
    /// ".parse()?;
    /// let any: fsa_trees::BottomUp = "
    ///     Automaton Any Final States q Transitions
    ///     a -> q
    ///     g(q) -> q
    /// ".parse()?;
    /// assert!(rename.image(&any)?.accepts(&"h(h(b))".parse()?));
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Copies`] if it has a rule that copies, or past a [`Limit`](crate::Limit).
    pub fn image(&self, inputs: &BottomUp) -> Result<BottomUp, Error> {
        self.expect_linear()?;
        let Self { signature: own, rules, .. } = self.to_bottom_up()?;
        let without_output = |rule: &Rule| acceptor::Rule {
            symbol: rule.symbol.clone(),
            children: rule.calls.iter().map(|call| call.state).collect(),
            parent: rule.state,
        };
        let product = reachable_pairs(
            &Vec::from_iter(rules.iter().map(without_output)),
            own.states.values.len(),
            &inputs.rules,
        )?;
        let written = self.rules.iter().flat_map(|rule| &rule.output).filter_map(|piece| {
            if let Piece::Symbol(symbol) = piece { Some(symbol) } else { None }
        });
        let mut signature =
            Signature::new(format!("{}_of_{}", own.name, inputs.signature.name), written);
        signature.add_pairs(&product.pairs.values, &own, &inputs.signature)?;

        // Each node of an output gets a state, from which the root's moves on to the rule's parent without reading.
        let (mut nodes, mut silent_moves, mut work) =
            (Numbering::default(), Vec::new(), Work::default());
        let first_node = product.pairs.values.len();
        for (number, paired) in
            product.rules.iter().filter(|(number, _)| *number < self.rules.len())
        {
            work.spend(Work::ENTRY * rules[*number].output.len())?;
            let root =
                fold::<_, _, Error>(&rules[*number].output, Piece::arity, |piece, children| {
                    match piece {
                        Piece::Symbol(symbol) => {
                            Ok(State(first_node + nodes.number((symbol, children))))
                        }
                        Piece::Hole(call) => Ok(paired.children[*call]),
                    }
                })?;
            silent_moves.push((root, paired.parent));
        }
        let (onward, mut image) =
            (acceptor::grouped(&silent_moves, |step| step.0), BottomUp::without_rules(signature));
        let inner = HashSet::<State>::from_iter(
            nodes.values.iter().flat_map(|(_, children)| children).copied(),
        );
        let mut numbers = Numbering::from_iter((0..first_node).map(State));
        for state in (first_node..first_node + nodes.values.len())
            .map(State)
            .filter(|state| inner.contains(state))
        {
            numbers.number(state);
            image.signature.add_state([], false)?;
        }
        let renumbered = |state: &State| numbers.find(state).map(State);
        for (node, (symbol, children)) in nodes.values.iter().enumerate() {
            let (mut parents, mut done) = (Numbering::from_iter([State(first_node + node)]), 0);
            while let Some(state) = parents.values.get(done) {
                let steps = onward.get(state).map_or(&[][..], Vec::as_slice);
                work.spend(Work::ENTRY * (1 + steps.len()))?;
                steps.iter().for_each(|step| _ = parents.number(step.1));
                done += 1;
            }
            for parent in parents.values.iter().filter_map(renumbered) {
                image.add_rule(symbol, children.iter().filter_map(renumbered).collect(), parent)?;
            }
        }
        Ok(image)
    }
}
