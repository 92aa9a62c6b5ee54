//! Patterns, and the operators that need no automaton.

use super::parse::{Parsed, literal_node, parse};
use super::{End, Graph, Kind, List, Node, Relation, Side, SymbolSet, Unit};
use crate::error::{Error, Excerpt};
use crate::support::{Arrange, IntoVec, vec_of};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// What a pattern is matched against.
///
/// ```
/// # use fsa_automata::{Automaton, Input, Pattern};
/// let letter = |input| Automaton::thompson(&Pattern::new(r"\w", input)?);
/// assert!(letter(Input::Text)?.trace("é".as_bytes()).accepted);
/// assert!(!letter(Input::Bytes)?.trace("é".as_bytes()).accepted);
/// # Ok::<(), fsa_automata::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Input {
    /// Characters, with Unicode classes and case folding, as in `regex::Regex`.
    Text,
    /// Bytes, with ASCII classes, as in `regex::bytes` with `unicode(false)`.
    Bytes,
}

impl Input {
    pub fn unit(self) -> Unit {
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

/// How a pattern's text is read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dialect {
    pub input: Input,
    pub case: Case,
    pub groups: Groups,
    pub syntax: Syntax,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Syntax {
    /// That of the `regex` crate, with look-around and atomic groups.
    #[default]
    Regex,
    Pcre,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Case {
    AsWritten,
    IgnoreAscii,
    /// As `(?i)`.
    Ignore,
}

/// Which groups can be bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Groups {
    Named,
    /// Every group also has its position for a name, from `"0"`.
    Numbered,
}

/// Whether the body of a look must match, or must not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Polarity {
    Required,
    Forbidden,
}

/// A parsed regular expression.
///
/// ```
/// # use fsa_automata::{Automaton, Input, Pattern};
/// let pattern = Pattern::new("(?i)yes", Input::Text)?;
/// assert!(Automaton::thompson(&pattern)?.trace(b"YES").accepted);
/// # Ok::<(), fsa_automata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pattern {
    pub(crate) node: Node,
    pub input: Input,
    pub(crate) order: Order,
    /// If it is a transducer. The tree then means nothing.
    pub(crate) relation: Option<Arc<Relation>>,
    pub(super) groups: Vec<String>,
    /// Groups inside an operator that does not keep them.
    pub(super) sealed: Vec<String>,
    /// What `separated_by` has made in it.
    pub(super) lists: Vec<Arc<List>>,
    /// Where its text has `\G`.
    pub(crate) resumptions: Vec<Excerpt>,
    ends_in_flags: bool,
    pub(super) seems_to_capture: bool,
    seems_possessive: Option<Excerpt>,
}

impl Pattern {
    /// Parses `text`, in the syntax of the `regex` crate, with look-around.
    ///
    /// ```
    /// # use fsa_automata::{Input, Pattern};
    /// assert!(Pattern::new("[a-z]", Input::Text).is_ok());
    /// assert!(Pattern::new("[z-a]", Input::Text).is_err());
    /// ```
    ///
    /// # Errors
    /// When `text` is not a pattern for `input`, or is too large.
    pub fn new(text: &str, input: Input) -> Result<Self, Error> {
        read(
            text,
            Dialect { input, case: Case::AsWritten, groups: Groups::Named, syntax: Syntax::Regex },
        )
    }

    pub(super) fn joined(node: Node, input: Input, operands: &[&Self]) -> Result<Self, Error> {
        operands.iter().try_for_each(|operand| operand.expect_plain())?;
        let names = |list: fn(&Self) -> &Vec<String>| {
            let mut names: Vec<String> =
                operands.iter().flat_map(|operand| list(operand)).cloned().into_vec();
            names.arrange();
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
            lists: operands.iter().flat_map(|operand| &operand.lists).cloned().into_vec(),
            resumptions: operands
                .iter()
                .flat_map(|operand| &operand.resumptions)
                .cloned()
                .into_vec(),
            ends_in_flags: false,
            seems_possessive: None,
            relation: None,
            seems_to_capture: operands.iter().any(|operand| operand.seems_to_capture),
        })
    }

    /// The result of an operator that keeps only the language of its operands.
    pub(crate) fn sealing(node: Node, input: Input, operands: &[&Self]) -> Result<Self, Error> {
        let joined = Self::joined(node, input, operands)?;
        Ok(Self { order: Order::Longest, sealed: joined.groups.clone(), ..joined })
    }

    fn expect_plain(&self) -> Result<(), Error> {
        if self.relation.is_some() {
            let help = "use its `.domain()` or its `.range()`; transducers combine by `+`, `|`, `repeat`, `then`, `inverse` and `everywhere`";
            return Err(Error::new(
                "this needs a pattern, and an expression with `to` in it is a transducer",
                help,
            ));
        }
        Ok(())
    }

    /// A pattern for the same input, with no groups.
    pub(crate) fn with_node(&self, node: Node) -> Self {
        Self { node, groups: Vec::new(), resumptions: Vec::new(), ..self.clone() }
    }

    /// The tree without groups, in the symbols of its input.
    pub fn language(&self) -> Result<Node, Error> {
        self.expect_plain()?;
        let node = self.node.with_groups(&[]).within_nfa_limit()?;
        match self.input {
            Input::Text => Ok(node),
            Input::Bytes if node.sees_unicode_words() => Err(Error::new(
                "on bytes, a Unicode word boundary cannot be a part of a whole automaton",
                r"take `&str`, or write `(?-u:\b)` for an ASCII boundary",
            )),
            Input::Bytes => node.in_bytes().within_nfa_limit(),
        }
    }
}

pub fn read(text: &str, dialect: Dialect) -> Result<Pattern, Error> {
    let Parsed {
        node,
        groups,
        sealed,
        resumptions,
        ends_in_flags,
        seems_to_capture,
        seems_possessive,
    } = parse(text, dialect)?;
    let (input, order, relation) = (dialect.input, Order::First, None);
    Ok(Pattern {
        node,
        input,
        order,
        relation,
        groups,
        sealed,
        lists: Vec::new(),
        resumptions,
        ends_in_flags,
        seems_to_capture,
        seems_possessive,
    })
}

/// `pattern`, only where `context` does or does not come next.
pub fn followed_by(
    pattern: &Pattern,
    context: &Pattern,
    polarity: Polarity,
) -> Result<Pattern, Error> {
    let look = Node::look(Side::Ahead, polarity, &context.node, None);
    let mut joined = Pattern::joined(
        Node::concat([pattern.node.clone(), look]),
        pattern.input,
        &[pattern, context],
    )?;
    joined.sealed.extend_from_slice(&context.groups);
    Ok(Pattern { order: pattern.order, seems_to_capture: pattern.seems_to_capture, ..joined })
}

/// A repeat of a repeat in the pattern's text, such as `a++`, which other engines take for one that gives nothing back.
pub fn seems_possessive(pattern: &Pattern) -> Option<&Excerpt> {
    pattern.seems_possessive.as_ref()
}

/// Whether the pattern's text ends in flags such as `(?i)`, which then apply to nothing.
pub fn ends_in_flags(pattern: &Pattern) -> bool {
    pattern.ends_in_flags
}

/// Whether every match touches one end of the input, and not every match the other.
pub fn has_one_anchor(pattern: &Pattern) -> bool {
    pattern.node.is_anchored(End::Start) != pattern.node.is_anchored(End::Finish)
}

/// At least the bytes before a match that its looks can read, if there is a bound.
pub fn reach_behind(pattern: &Pattern) -> Option<usize> {
    let all = super::looks([&pattern.node]);
    let behind = all.iter().filter(|look| look.side == Side::Behind);
    // One inside another starts where that has got to.
    let deepest = all.iter().map(|look| look.depth()).max().unwrap_or(0);
    let longest = behind
        .map(|look| look.body.longest)
        .try_fold(0, |most: usize, own| Some(most.max(own?)))?;
    longest.checked_mul(deepest)?.checked_add(char::MAX.len_utf8())
}

/// Feeds `hasher` all that decides the pattern's matches.
pub fn fingerprint(pattern: &Pattern, hasher: &mut impl Hasher) {
    (pattern.order as u8, &pattern.node).hash(hasher);
}

/// Whether it matches just one string, in one case or in either.
pub fn is_one_string(pattern: &Pattern) -> bool {
    let is_one_letter = |set: &SymbolSet| {
        let members = vec_of(set.characters().flat_map(|(first, last)| first..=last).take(6));
        let folded =
            |symbol: &char| String::from_iter(symbol.to_lowercase().flat_map(char::to_uppercase));
        members.len() < 6 && members.iter().all(|symbol| folded(symbol) == folded(&members[0]))
    };
    !pattern.node.any(|kind| match kind {
        Kind::Set(set) => !is_one_letter(set),
        Kind::Repeat(_, repeat) => repeat.most != Some(repeat.least),
        Kind::Alternate(_) | Kind::Graph(_) => true,
        Kind::Assert(_) | Kind::Look(..) | Kind::Concat(_) | Kind::Group(..) => false,
    })
}

/// Whether a Unicode word boundary must see whole characters of an input that need not have them.
pub fn decodes_bytes(pattern: &Pattern) -> bool {
    pattern.input == Input::Bytes && pattern.node.sees_unicode_words()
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
        &vec_of(branches),
    )
}

pub fn repeat(body: &Pattern, least: usize, most: Option<usize>) -> Result<Pattern, Error> {
    if most.is_some_and(|most| most < least) {
        return Err(Error::new("this range of counts is empty", "put the smaller end first"));
    }
    Pattern::joined(body.node.clone().repeat(least, most), body.input, &[body])
}

pub fn reverse(pattern: &Pattern) -> Result<Pattern, Error> {
    Pattern::sealing(pattern.language()?.mirrored(), pattern.input, &[pattern])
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
        &vec_of(edges.iter().flat_map(|edge| &edge.label)),
    )
}
