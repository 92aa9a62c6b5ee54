//! From text to machines.

use super::tokens::{Tokens, quoted};
use crate::acceptor::{self, Signature, State};
use crate::support::Numbering;
use crate::transducer::{Call, Piece, Rule};
use crate::{BottomUp, Direction, Error, Symbol, Term, TopDown, Transducer};
use std::collections::HashMap;
use std::str::FromStr;
use std::sync::Arc;

const HEADINGS: [&str; 7] =
    ["Ops", "Automaton", "Transducer", "States", "Final", "Initial", "Transitions"];
/// A number in `Ops` costs nothing to write, and a construction makes lists that long.
const GREATEST_ARITY: usize = 1000;

struct Reader<'a> {
    tokens: Tokens<'a>,
    signature: Signature,
    direction: Direction,
    arities: HashMap<Arc<str>, usize>,
    /// Where `Ops` or `States` is empty, the rules declare them.
    infers_symbols: bool,
    infers_states: bool,
    /// Otherwise a heading starts its line, and a state may have the name of one.
    headings_share_lines: bool,
}

impl<'a> Reader<'a> {
    /// Reads up to the rules of a machine of this `kind`.
    fn new(text: &'a str, kind: &str) -> Result<Self, Error> {
        let (tokens, signature, arities) =
            (Tokens::new(text), Signature::default(), HashMap::new());
        let mut reader = Self {
            tokens,
            signature,
            direction: Direction::BottomUp,
            arities,
            infers_symbols: true,
            infers_states: true,
            headings_share_lines: !text
                .split(['\r', '\n'])
                .any(|line| line.trim_start().starts_with("Transitions")),
        };
        if reader.tokens.accept("Ops") {
            while reader.has_item() {
                let name = reader.tokens.name("a symbol")?;
                let arity = reader.arity()?.ok_or_else(|| {
                    reader.tokens.mistake(format!("{} needs its arity, as in `f:2`", quoted(name)))
                })?;
                reader.symbol(&Symbol { name: name.into(), arity })?;
            }
            reader.infers_symbols = reader.arities.is_empty();
        }
        if !reader.tokens.accept(kind) {
            return Err(reader.tokens.unexpected(&format!("`{kind}` and a name")));
        }
        reader.signature.name =
            if reader.has_item() { reader.tokens.name("a name")? } else { "unnamed" }.to_owned();
        if reader.tokens.accept("States") {
            reader.infers_states = reader.states()?.is_empty();
        }
        if reader.tokens.accept("Initial") {
            reader.direction = Direction::TopDown;
        } else if !reader.tokens.accept("Final") {
            return Err(reader.tokens.unexpected("`Final States` or `Initial States`"));
        }
        reader.expect("States")?;
        reader.signature.roots = reader.states()?.into_iter().collect();
        reader.expect("Transitions").map(|()| reader)
    }

    fn expect(&mut self, token: &str) -> Result<(), Error> {
        if self.tokens.accept(token) { Ok(()) } else { Err(self.tokens.expected(&quoted(token))) }
    }

    /// Whether a list goes on.
    fn has_item(&self) -> bool {
        let is_heading = (self.headings_share_lines || self.tokens.starts_line())
            && HEADINGS.contains(&self.tokens.peek());
        !is_heading && !self.tokens.peek().is_empty()
    }

    fn arity(&mut self) -> Result<Option<usize>, Error> {
        if !self.tokens.accept(":") {
            return Ok(None);
        }
        let word = self.tokens.name("an arity")?;
        let arity = word.parse().ok().filter(|&arity| arity <= GREATEST_ARITY);
        arity.map(Some).ok_or_else(|| {
            self.tokens.mistake(format!(
                "{} is no arity: write a number up to {GREATEST_ARITY}",
                quoted(word)
            ))
        })
    }

    fn states(&mut self) -> Result<Vec<State>, Error> {
        let mut states = Vec::new();
        while self.has_item() {
            let name = self.tokens.name("a state")?;
            self.arity()?;
            states.push(self.state(name)?);
        }
        Ok(states)
    }

    fn state(&mut self, name: &str) -> Result<State, Error> {
        if !self.infers_states && self.signature.states.find(&name.to_owned()).is_none() {
            return Err(self
                .tokens
                .mistake(format!("the state {} is not in `States`", quoted(name))));
        }
        Ok(State(self.signature.states.number(name.to_owned())))
    }

    /// A symbol is a name and an arity, so one name may have several.
    fn symbol(&mut self, symbol: &Symbol) -> Result<Symbol, Error> {
        let name = || quoted(&symbol.name);
        match self.arities.get(&symbol.name) {
            _ if self.signature.alphabet.find(symbol).is_some() => {}
            Some(arity) if !self.infers_symbols => {
                return Err(self.tokens.mistake(format!(
                    "{} has arity {arity}, and here it has {}",
                    name(),
                    symbol.arity
                )));
            }
            None if !self.infers_symbols => {
                return Err(self.tokens.mistake(format!("the symbol {} is not in `Ops`", name())));
            }
            _ => {
                self.arities.insert(symbol.name.clone(), symbol.arity);
                self.signature.alphabet.number(symbol.clone());
            }
        }
        Ok(symbol.clone())
    }

    /// The two sides of the next rule.
    fn sides(&mut self) -> Result<Option<(Term, Term)>, Error> {
        if self.tokens.peek().is_empty() {
            return Ok(None);
        }
        let left = self.tokens.term()?;
        self.expect("->")?;
        if self.tokens.starts_line() {
            return Err(self.tokens.mistake("the rule ends after `->`".to_owned()));
        }
        Ok(Some((left, self.tokens.term()?)))
    }

    fn misshapen(&self, bottom_up: &str, top_down: &str) -> Error {
        self.tokens.mistake(match self.direction {
            Direction::BottomUp => {
                format!("under `Final States`, a rule is bottom-up, as in `{bottom_up}`")
            }
            Direction::TopDown => {
                format!("under `Initial States`, a rule is top-down, as in `{top_down}`")
            }
        })
    }

    fn acceptor_rule(&mut self, left: &Term, right: &Term) -> Result<acceptor::Rule, Error> {
        let (node, parent) =
            if self.direction == Direction::BottomUp { (left, right) } else { (right, left) };
        match (&node.0[..], &parent.0[..]) {
            ([symbol, children @ ..], [parent]) if children.len() == symbol.arity => {
                Ok(acceptor::Rule {
                    symbol: self.symbol(symbol)?,
                    children: children
                        .iter()
                        .map(|child| self.state(&child.name))
                        .collect::<Result<_, _>>()?,
                    parent: self.state(&parent.name)?,
                })
            }
            _ => Err(self.misshapen("f(q1, q2) -> q", "q -> f(q1, q2)")),
        }
    }

    fn transducer_rule(&mut self, left: &Term, right: &Term) -> Result<Rule, Error> {
        let misshapen =
            self.misshapen("f(q1(x), q2(y)) -> q(g(y, x))", "q(f(x, y)) -> g(q2(y), q1(x))");
        let is_call = |pair: &[Symbol]| matches!(pair, [state, variable] if (state.arity, variable.arity) == (1, 0));
        let (state, symbol, variables, mut calls, mut rest) =
            match (self.direction, &left.0[..], &right.0[..]) {
                (Direction::BottomUp, [symbol, below @ ..], [state, output @ ..])
                    if state.arity == 1 && below.chunks(2).all(is_call) =>
                {
                    let call = |(child, pair): (usize, &[Symbol])| {
                        Ok(Call { state: self.state(&pair[0].name)?, child })
                    };
                    let calls = below.chunks(2).enumerate().map(call).collect::<Result<_, _>>()?;
                    (state, symbol, Vec::from_iter(below.iter().skip(1).step_by(2)), calls, output)
                }
                (Direction::TopDown, [state, symbol, variables @ ..], output)
                    if state.arity == 1 && variables.len() == symbol.arity =>
                {
                    (state, symbol, variables.iter().collect(), Vec::new(), output)
                }
                _ => return Err(misshapen),
            };
        let children = Numbering::from_iter(variables.iter().copied());
        if children.values.len() < variables.len() {
            return Err(self.tokens.mistake("a variable stands twice on the left side".to_owned()));
        }
        let mut output = Vec::new();
        while let [first, others @ ..] = rest {
            let under =
                others.first().filter(|_| first.arity == 1).and_then(|next| children.find(&next));
            rest = others;
            output.push(match (self.direction, children.find(&first), under) {
                (Direction::BottomUp, Some(child), _) => Piece::Hole(child),
                (Direction::TopDown, Some(_), _) => {
                    return Err(self.tokens.mistake(format!(
                        "the variable {} needs a state, as in `q(x)`",
                        quoted(&first.name)
                    )));
                }
                (Direction::TopDown, _, Some(child)) => {
                    calls.push(Call { state: self.state(&first.name)?, child });
                    rest = &others[1..];
                    Piece::Hole(calls.len() - 1)
                }
                (Direction::TopDown, ..)
                    if first.arity == 1
                        && self.signature.states.find(&first.name.to_string()).is_some()
                        && !self.arities.contains_key(&first.name) =>
                {
                    return Err(self.tokens.mistake(format!(
                        "the state {} needs a variable of the left side",
                        quoted(&first.name)
                    )));
                }
                _ => Piece::Symbol(first.clone()),
            });
        }
        let variables = variables.iter().map(|variable| variable.name.to_string()).collect();
        Ok(Rule {
            state: self.state(&state.name)?,
            symbol: self.symbol(symbol)?,
            variables,
            calls,
            output,
        })
    }
}

impl FromStr for BottomUp {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (mut reader, mut rules) = (Reader::new(text, "Automaton")?, Numbering::default());
        while let Some((left, right)) = reader.sides()? {
            rules.number(reader.acceptor_rule(&left, &right)?);
        }
        Ok(Self { signature: reader.signature, rules: rules.values })
    }
}

impl FromStr for TopDown {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse().map(Self)
    }
}

impl FromStr for Transducer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (mut reader, mut rules) = (Reader::new(text, "Transducer")?, Vec::new());
        while let Some((left, right)) = reader.sides()? {
            rules.push(reader.transducer_rule(&left, &right)?);
        }
        Ok(Self { signature: reader.signature, direction: reader.direction, rules })
    }
}
