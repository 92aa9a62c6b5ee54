//! From machines to text.

use crate::acceptor::Signature;
use crate::transducer::{Call, Piece, Rule};
use crate::{BottomUp, Direction, Symbol, Term, TopDown, Transducer};
use std::fmt::{self, Display, Formatter};

fn list(
    formatter: &mut Formatter<'_>,
    heading: &str,
    items: impl IntoIterator<Item: Display>,
) -> fmt::Result {
    formatter.write_str(heading)?;
    items.into_iter().try_for_each(|item| write!(formatter, " {item}"))?;
    writeln!(formatter)
}

impl Signature {
    fn write(
        &self,
        formatter: &mut Formatter<'_>,
        kind: &str,
        direction: Direction,
    ) -> fmt::Result {
        list(formatter, "Ops", &self.alphabet.values)?;
        writeln!(formatter, "\n{kind} {}", self.name)?;
        list(formatter, "States", &self.states.values)?;
        let heading =
            if direction == Direction::BottomUp { "Final States" } else { "Initial States" };
        list(formatter, heading, self.roots.iter().map(|&root| self.state_name(root)))?;
        writeln!(formatter, "Transitions")
    }
}

impl Display for BottomUp {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        self.signature.write(formatter, "Automaton", Direction::BottomUp)?;
        self.rules.iter().try_for_each(|rule| {
            let children =
                Vec::from_iter(rule.children.iter().map(|&child| self.signature.state_name(child)));
            let children = if children.is_empty() {
                String::new()
            } else {
                format!("({})", children.join(","))
            };
            writeln!(
                formatter,
                "{}{children} -> {}",
                rule.symbol.name,
                self.signature.state_name(rule.parent)
            )
        })
    }
}

impl Display for TopDown {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl Transducer {
    pub(crate) fn text_of(&self, rule: &Rule) -> String {
        let state = |state| Symbol { name: self.signature.state_name(state).into(), arity: 1 };
        let variable =
            |child: usize| Symbol { name: rule.variables[child].as_str().into(), arity: 0 };
        let call = |call: &Call| vec![state(call.state), variable(call.child)];
        let output = rule.output.iter().flat_map(|piece| match (piece, self.direction) {
            (Piece::Symbol(symbol), _) => vec![symbol.clone()],
            (Piece::Hole(number), Direction::BottomUp) => vec![variable(rule.calls[*number].child)],
            (Piece::Hole(number), Direction::TopDown) => call(&rule.calls[*number]),
        });
        let (mut left, mut right) = (vec![rule.symbol.clone()], Vec::from_iter(output));
        if self.direction == Direction::BottomUp {
            left.extend(rule.calls.iter().flat_map(call));
            right.insert(0, state(rule.state));
        } else {
            left.extend((0..rule.symbol.arity).map(variable));
            left.insert(0, state(rule.state));
        }
        format!("{} -> {}", Term(left), Term(right))
    }
}

impl Display for Transducer {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        self.signature.write(formatter, "Transducer", self.direction)?;
        self.rules.iter().try_for_each(|rule| writeln!(formatter, "{}", self.text_of(rule)))
    }
}
