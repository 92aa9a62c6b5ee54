//! The tree of a pattern.

use super::{Condition, Context, Look, Polarity, SymbolSet};
use crate::error::{Error, Excerpt};
use crate::limits;
use crate::support::IntoVec;
use std::collections::VecDeque;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

pub(crate) const LONG_LIST: &str = "a list of words this long needs a function on a slice that is not `const`, with no `lex`, `engine`, `&`, `-` or `!`";

/// A shared subtree, with the measures that later stages and the limits ask for.
#[derive(Clone, Debug)]
pub struct Node {
    pub kind: Arc<Kind>,
    /// An upper bound on its NFA states.
    pub(crate) size: usize,
    depth: usize,
    /// In bytes; `usize::MAX` if nothing matches.
    pub(crate) shortest: usize,
    /// In bytes; `None` if unbounded or unknown.
    pub(crate) longest: Option<usize>,
    pub has_looks: bool,
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.size == other.size && self.kind == other.kind
    }
}

impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.kind.hash(hasher);
    }
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Set(SymbolSet),
    Assert(Condition),
    Look(Look, Polarity),
    /// With no parts, the empty string.
    Concat(Vec<Node>),
    /// In order of priority. With no branches, the empty language.
    Alternate(Vec<Node>),
    Repeat(Node, Repeat),
    Group(Node, String),
    Graph(Graph),
}

#[derive(Clone, Debug)]
pub struct Repeat {
    pub(crate) least: usize,
    pub(crate) most: Option<usize>,
    pub(crate) greedy: bool,
    /// Where a counted repeat stands in its pattern.
    pub(crate) source: Option<Excerpt>,
}

impl PartialEq for Repeat {
    fn eq(&self, other: &Self) -> bool {
        (self.least, self.most, self.greedy) == (other.least, other.most, other.greedy)
    }
}

impl Eq for Repeat {}

impl Hash for Repeat {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.least, self.most, self.greedy).hash(hasher);
    }
}

/// An automaton as a part of a pattern.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Graph {
    /// For each state, its labels and targets.
    pub edges: Vec<Vec<(Node, usize)>>,
    pub starts: Vec<usize>,
    pub accepts: Vec<usize>,
    /// Empty unless the user wrote the states out.
    pub names: Vec<String>,
}

impl Graph {
    fn shortest(&self) -> usize {
        let mut distances = vec![usize::MAX; self.edges.len()];
        let mut pending: VecDeque<_> = self.starts.iter().map(|&start| (start, 0)).collect();
        while let Some((state, distance)) = pending.pop_front() {
            if distance < distances[state] {
                distances[state] = distance;
                pending.extend(
                    self.edges[state]
                        .iter()
                        .map(|(label, target)| (*target, label.shortest.saturating_add(distance))),
                );
            }
        }
        self.accepts.iter().map(|&state| distances[state]).min().unwrap_or(usize::MAX)
    }
}

impl Kind {
    pub(crate) fn children(&self) -> Vec<&Node> {
        match self {
            Self::Set(_) | Self::Assert(_) | Self::Look(..) => Vec::new(),
            Self::Concat(nodes) | Self::Alternate(nodes) => nodes.iter().into_vec(),
            Self::Repeat(node, _) | Self::Group(node, _) => vec![node],
            Self::Graph(graph) => graph.edges.iter().flatten().map(|edge| &edge.0).into_vec(),
        }
    }
}

impl From<Kind> for Node {
    fn from(kind: Kind) -> Self {
        let children = kind.children();
        let inner = children.iter().fold(0, |size: usize, child| size.saturating_add(child.size));
        let has_looks =
            matches!(kind, Kind::Look(..)) || children.iter().any(|child| child.has_looks);
        let body = if let Kind::Look(look, _) = &kind { Some(&look.body) } else { None };
        let depth = children.iter().chain(&body).map(|child| child.depth + 1).max().unwrap_or(0);
        let (size, shortest, longest) = match &kind {
            Kind::Set(set) => set
                .widths()
                .map_or((1, usize::MAX, Some(0)), |(least, most)| (1, least, Some(most))),
            Kind::Assert(_) => (1, 0, Some(0)),
            Kind::Look(look, _) => (look.body.size.saturating_add(1), 0, Some(0)),
            Kind::Concat(parts) => (
                inner.max(1),
                parts.iter().fold(0, |sum: usize, part| sum.saturating_add(part.shortest)),
                parts.iter().try_fold(0, |sum: usize, part| sum.checked_add(part.longest?)),
            ),
            Kind::Alternate(branches) => (
                inner.saturating_add(1),
                branches.iter().map(|branch| branch.shortest).min().unwrap_or(usize::MAX),
                branches.iter().try_fold(0, |most: usize, branch| Some(most.max(branch.longest?))),
            ),
            Kind::Repeat(body, Repeat { least, most, .. }) => (
                inner
                    .saturating_mul(most.unwrap_or(*least).max(1))
                    .saturating_add(most.map_or(2, |most| most - least)),
                body.shortest.saturating_mul(*least),
                most.zip(body.longest).and_then(|(most, longest)| most.checked_mul(longest)),
            ),
            Kind::Group(body, _) => (inner.saturating_add(2), body.shortest, body.longest),
            Kind::Graph(graph) => {
                (inner.saturating_add(graph.edges.len() + 1), graph.shortest(), None)
            }
        };
        Self { kind: Arc::new(kind), size, depth, shortest, longest, has_looks }
    }
}

impl Node {
    pub(crate) fn empty() -> Self {
        Kind::Concat(Vec::new()).into()
    }

    pub fn set(set: SymbolSet) -> Self {
        Kind::Set(set).into()
    }

    pub(crate) fn assert(condition: Condition) -> Self {
        if condition == Condition::ALWAYS { Self::empty() } else { Kind::Assert(condition).into() }
    }

    pub(crate) fn concat(nodes: impl IntoIterator<Item = Self>) -> Self {
        let mut parts = Vec::new();
        nodes.into_iter().for_each(|node| parts.extend_from_slice(node.parts()));
        if parts.len() == 1 { parts.remove(0) } else { Kind::Concat(parts).into() }
    }

    pub(crate) fn repeat(self, least: usize, most: Option<usize>) -> Self {
        Kind::Repeat(self, Repeat { least, most, greedy: true, source: None }).into()
    }

    /// The node as a concatenation.
    pub fn parts(&self) -> &[Self] {
        match &*self.kind {
            Kind::Concat(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// Visits every node of the tree, parents first.
    pub(crate) fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Kind)) {
        visitor(&self.kind);
        self.kind.children().into_iter().for_each(|child| child.visit(visitor));
    }

    pub fn any(&self, test: impl Fn(&Kind) -> bool) -> bool {
        let mut found = false;
        self.visit(&mut |kind| found |= test(kind));
        found
    }

    pub(crate) fn is_lazy(&self) -> bool {
        self.any(|kind| matches!(kind, Kind::Repeat(_, repeat) if !repeat.greedy && repeat.most != Some(repeat.least)))
    }

    pub(crate) fn has_unicode_boundary(&self) -> bool {
        self.any(|kind| matches!(kind, Kind::Assert(condition) if condition.notices(Context::UnicodeWord)))
    }

    /// The same, inside its looks too.
    pub(crate) fn sees_unicode_words(&self) -> bool {
        self.has_unicode_boundary()
            || super::looks([self]).iter().any(|look| look.body.has_unicode_boundary())
    }

    /// Every way to build a node ends here, so later passes may walk and copy the tree freely.
    pub(crate) fn within_limits(self) -> Result<Self, Error> {
        if self.depth > 4 * limits::NESTING {
            let message =
                format!("the pattern passes the nesting limit of {} levels", limits::NESTING);
            return Err(Error::new(message, "flatten it"));
        }
        // A list of words is as large as its text, and needs no NFA.
        let is_list =
            (limits::NFA_STATES..=limits::WORD_LIST).contains(&self.size) && self.is_list();
        if is_list { Ok(self) } else { self.within_nfa_limit() }
    }

    /// Whether it has no loop and no counted repeat, so that it is as large as its text.
    pub(crate) fn is_list(&self) -> bool {
        self.longest.is_some()
            && !self.has_looks
            && !self.any(|kind| matches!(kind, Kind::Repeat(_, Repeat { source: Some(_), .. })))
    }

    pub(crate) fn within_nfa_limit(self) -> Result<Self, Error> {
        if self.size > limits::NFA_STATES {
            let message = format!(
                "the pattern passes the limit of {} NFA states: it needs {}",
                limits::NFA_STATES,
                self.size
            );
            let help = if self.is_list() {
                LONG_LIST
            } else {
                "a counted repeat copies its body, so lower the counts, or use `*` and check the length yourself"
            };
            return Err(Error::new(message, help).at(self.largest_repeat()));
        }
        Ok(self)
    }

    fn largest_repeat(&self) -> Option<Excerpt> {
        match &*self.kind {
            Kind::Repeat(_, Repeat { source: Some(source), .. }) => Some(source.clone()),
            Kind::Look(look, _) => look.body.largest_repeat(),
            kind => kind.children().into_iter().max_by_key(|child| child.size)?.largest_repeat(),
        }
    }
}
