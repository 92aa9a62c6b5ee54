//! Patterns, and the operators that need no automaton.

use super::parse::{Parsed, literal_node, parse};
use super::{Graph, Kind, Node, Unit};
use crate::error::Error;

/// What a pattern is matched against.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Input {
    /// Characters, with Unicode classes and case folding, as in `regex::Regex`.
    Text,
    /// Bytes, with ASCII classes, as in `regex::bytes` with `unicode(false)`.
    Bytes,
}

impl Input {
    pub(crate) fn unit(self) -> Unit {
        match self {
            Self::Text => Unit::Character,
            Self::Bytes => Unit::Byte,
        }
    }
}

/// Which of its matches from one start a pattern offers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Order {
    /// The one that a backtracking matcher would find first.
    First,
    Longest,
}

/// A parsed regular expression.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub(crate) node: Node,
    pub(crate) input: Input,
    pub(crate) order: Order,
    groups: Vec<String>,
    /// Groups inside an operator that does not keep them.
    sealed: Vec<String>,
    ends_in_flags: bool,
}

impl Pattern {
    /// Parses `text`, in the syntax of the `regex` crate.
    ///
    /// # Errors
    /// When `text` is not a pattern for `input`, or is too large.
    pub fn new(text: &str, input: Input) -> Result<Self, Error> {
        let Parsed { node, groups, ends_in_flags } = parse(text, input)?;
        Ok(Self { node, input, order: Order::First, groups, sealed: Vec::new(), ends_in_flags })
    }

    fn joined(node: Node, input: Input, operands: &[&Self]) -> Result<Self, Error> {
        let names = |list: fn(&Self) -> &Vec<String>| {
            let mut names: Vec<String> =
                operands.iter().flat_map(|operand| list(operand)).cloned().collect();
            names.sort();
            names.dedup();
            names
        };
        let order = operands.iter().map(|operand| operand.order).max().unwrap_or(Order::First);
        Ok(Self {
            node: node.within_limits()?,
            input,
            order,
            groups: names(|pattern| &pattern.groups),
            sealed: names(|pattern| &pattern.sealed),
            ends_in_flags: false,
        })
    }

    /// The result of an operator that keeps only the language of its operands.
    pub(crate) fn sealing(node: Node, input: Input, operands: &[&Self]) -> Result<Self, Error> {
        let joined = Self::joined(node, input, operands)?;
        Ok(Self { order: Order::Longest, sealed: joined.groups.clone(), ..joined })
    }

    /// The tree without groups, in the symbols of its input.
    pub(crate) fn language(&self) -> Result<Node, Error> {
        let node = self.node.with_groups(&[]).within_nfa_limit()?;
        match self.input {
            Input::Text => Ok(node),
            Input::Bytes if node.has_unicode_boundary() => Err(Error::new(
                "on bytes, a Unicode word boundary cannot be a part of a whole automaton",
                r"take `&str`, or write `(?-u:\b)` for an ASCII boundary",
            )),
            Input::Bytes => node.in_bytes().within_nfa_limit(),
        }
    }
}

pub fn literal(bytes: &[u8], input: Input) -> Result<Pattern, Error> {
    if input == Input::Text && str::from_utf8(bytes).is_err() {
        return Err(Error::new(
            "these bytes are not UTF-8, so a `&str` never holds them",
            "take `&[u8]`",
        ));
    }
    Pattern::joined(literal_node(bytes), input, &[])
}

pub fn concat(left: &Pattern, right: &Pattern) -> Result<Pattern, Error> {
    Pattern::joined(
        Node::concat([left.node.clone(), right.node.clone()]),
        left.input,
        &[left, right],
    )
}

pub fn union(branches: &[Pattern], input: Input) -> Result<Pattern, Error> {
    Pattern::joined(
        Node::alternate(branches.iter().map(|branch| branch.node.clone())),
        input,
        &Vec::from_iter(branches),
    )
}

pub fn repeat(body: &Pattern, least: usize, most: Option<usize>) -> Result<Pattern, Error> {
    if most.is_some_and(|most| most < least) {
        return Err(Error::new("this range of counts is empty", "put the smaller end first"));
    }
    Pattern::joined(body.node.clone().repeat(least, most), body.input, &[body])
}

pub fn reverse(pattern: &Pattern) -> Result<Pattern, Error> {
    Pattern::sealing(pattern.language()?.reversed(), pattern.input, &[pattern])
}

/// An edge of a written-out automaton, between indices into its names. No label is an ε-move.
pub struct WrittenEdge {
    pub from: usize,
    pub to: usize,
    pub label: Option<Pattern>,
}

pub fn written(
    names: Vec<String>,
    starts: Vec<usize>,
    accepts: Vec<usize>,
    edges: &[WrittenEdge],
    input: Input,
) -> Result<Pattern, Error> {
    let mut graph = Graph { edges: vec![Vec::new(); names.len()], starts, accepts, names };
    for edge in edges {
        let label = edge.label.as_ref().map_or(Ok(Node::empty()), Pattern::language)?;
        graph.edges[edge.from].push((label, edge.to));
    }
    Pattern::sealing(
        Kind::Graph(graph).into(),
        input,
        &Vec::from_iter(edges.iter().flat_map(|edge| &edge.label)),
    )
}

/// How a named group takes part in matches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binding {
    Always,
    Sometimes,
    /// It is inside an operator that does not keep groups.
    Sealed,
}

/// Whether the pattern's text ends in flags such as `(?i)`, which then apply to nothing.
pub fn ends_in_flags(pattern: &Pattern) -> bool {
    pattern.ends_in_flags
}

pub fn group_names(pattern: &Pattern) -> &[String] {
    &pattern.groups
}

pub fn binding(pattern: &Pattern, group: &str) -> Binding {
    fn always(node: &Node, group: &str) -> bool {
        match &*node.kind {
            Kind::Group(body, name) => name == group || always(body, group),
            Kind::Concat(parts) => parts.iter().any(|part| always(part, group)),
            Kind::Alternate(branches) => branches.iter().all(|branch| always(branch, group)),
            Kind::Repeat(body, repeat) => repeat.least > 0 && always(body, group),
            Kind::Set(_) | Kind::Assert(_) | Kind::Graph(_) => false,
        }
    }
    if pattern.sealed.iter().any(|name| name == group) {
        Binding::Sealed
    } else if always(&pattern.node, group) {
        Binding::Always
    } else {
        Binding::Sometimes
    }
}
