//! Whole-tree rewrites.

use super::{Graph, Kind, Node, Repeat, SymbolSet};
use crate::support::IntoVec;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum End {
    Start,
    Finish,
}

impl Node {
    /// The same node over new children.
    pub(crate) fn map_children(&self, mut map: impl FnMut(&Self) -> Self) -> Self {
        match &*self.kind {
            Kind::Set(_) | Kind::Assert(_) | Kind::Look(..) => self.clone(),
            Kind::Concat(parts) => Self::concat(parts.iter().map(map)),
            Kind::Alternate(branches) => Self::alternate(branches.iter().map(map)),
            Kind::Repeat(body, repeat) => Kind::Repeat(map(body), repeat.clone()).into(),
            Kind::Group(body, name) => Kind::Group(map(body), name.clone()).into(),
            Kind::Graph(graph) => {
                let edges = graph
                    .edges
                    .iter()
                    .map(|edges| {
                        edges.iter().map(|(label, target)| (map(label), *target)).into_vec()
                    })
                    .into_vec();
                Kind::Graph(Graph {
                    edges,
                    starts: graph.starts.clone(),
                    accepts: graph.accepts.clone(),
                    names: graph.names.clone(),
                })
                .into()
            }
        }
    }

    /// Drops every group that `keep` does not name.
    pub(crate) fn with_groups(&self, keep: &[String]) -> Self {
        if !self.any(|kind| matches!(kind, Kind::Group(..))) {
            return self.clone();
        }
        self.filter_groups(keep)
    }

    fn filter_groups(&self, keep: &[String]) -> Self {
        match &*self.kind {
            Kind::Group(body, name) if !keep.contains(name) => body.filter_groups(keep),
            _ => self.map_children(|child| child.filter_groups(keep)),
        }
    }

    /// For an automaton that reads the input backwards. Its looks still see that input.
    pub(crate) fn reversed(&self) -> Self {
        match &*self.kind {
            Kind::Assert(condition) => Self::assert(condition.mirrored()),
            Kind::Concat(parts) => Self::concat(parts.iter().rev().map(Self::reversed)),
            Kind::Graph(graph) => {
                let mut edges = vec![Vec::new(); graph.edges.len()];
                for (source, outgoing) in graph.edges.iter().enumerate() {
                    outgoing.iter().for_each(|(label, target)| {
                        edges[*target].push((label.reversed(), source))
                    });
                }
                Kind::Graph(Graph {
                    edges,
                    starts: graph.accepts.clone(),
                    accepts: graph.starts.clone(),
                    names: graph.names.clone(),
                })
                .into()
            }
            _ => self.map_children(Self::reversed),
        }
    }

    /// Matches the reversed strings.
    pub(crate) fn mirrored(&self) -> Self {
        fn turn(node: &Node) -> Node {
            match &*node.kind {
                _ if !node.has_looks => node.clone(),
                Kind::Look(look, polarity) => Kind::Look(look.mirrored(), *polarity).into(),
                _ => node.map_children(turn),
            }
        }
        turn(&self.reversed())
    }

    /// Keeps the earliest end of a match from each start. A final `x{m,n}` becomes `x{m,}`, whose
    /// oldest thread subsumes the others.
    pub(crate) fn with_open_tail(&self) -> Self {
        match &*self.kind {
            Kind::Repeat(_, Repeat { least: 0, .. }) => Self::empty(),
            Kind::Repeat(body, Repeat { least: 1, .. }) => body.with_open_tail(),
            Kind::Repeat(body, repeat) => {
                Kind::Repeat(body.clone(), Repeat { most: None, ..repeat.clone() }).into()
            }
            Kind::Alternate(_) => self.map_children(Self::with_open_tail),
            Kind::Concat(parts) => {
                let kept = parts.len()
                    - parts.iter().rev().take_while(|part| part.is_optional_repeat()).count();
                let Some((last, front)) = parts[..kept].split_last() else { return Self::empty() };
                Self::concat(front.iter().cloned().chain([last.with_open_tail()]))
            }
            _ => self.clone(),
        }
    }

    /// Keeps the ends of matches that may start anywhere. A leading `x{m,n}` becomes `x{m,}`.
    pub(crate) fn with_open_head(&self) -> Self {
        match &*self.kind {
            Kind::Repeat(body, Repeat { least: 1, .. }) => body.with_open_head(),
            Kind::Repeat(..) => self.with_open_tail(),
            Kind::Alternate(_) => self.map_children(Self::with_open_head),
            Kind::Concat(parts) => {
                let dropped = parts.iter().take_while(|part| part.is_optional_repeat()).count();
                let Some((first, rest)) = parts[dropped..].split_first() else {
                    return Self::empty();
                };
                Self::concat([first.with_open_head()].into_iter().chain(rest.iter().cloned()))
            }
            _ => self.clone(),
        }
    }

    /// Whether every match touches this end of the input.
    pub(crate) fn is_anchored(&self, end: End) -> bool {
        match &*self.kind {
            Kind::Assert(condition) if end == End::Start => condition.needs_edge_behind(),
            Kind::Assert(condition) => condition.mirrored().needs_edge_behind(),
            Kind::Concat(parts) => {
                // Other assertions may stand outside the anchor.
                let settles = |part: &&Self| {
                    !matches!(*part.kind, Kind::Assert(_) | Kind::Look(..)) || part.is_anchored(end)
                };
                let outermost = if end == End::Start {
                    parts.iter().find(settles)
                } else {
                    parts.iter().rfind(settles)
                };
                outermost.is_some_and(|part| part.is_anchored(end))
            }
            Kind::Alternate(branches) => {
                !branches.is_empty() && branches.iter().all(|branch| branch.is_anchored(end))
            }
            Kind::Group(body, _) | Kind::Repeat(body, Repeat { least: 1.., .. }) => {
                body.is_anchored(end)
            }
            Kind::Set(_) | Kind::Look(..) | Kind::Repeat(..) | Kind::Graph(_) => false,
        }
    }

    fn is_optional_repeat(&self) -> bool {
        matches!(&*self.kind, Kind::Repeat(_, Repeat { least: 0, .. }))
    }
}

/// A repeat of one set.
fn run(node: &Node) -> Option<(&SymbolSet, &Repeat)> {
    let Kind::Repeat(body, repeat) = &*node.kind else { return None };
    if let Kind::Set(set) = &*body.kind { Some((set, repeat)) } else { None }
}

impl Node {
    /// Without the runs that never get a symbol, since the greedy run before them has taken it: `\d*` in `\w+\d*`.
    /// And `x*x` is `x+`, which has no choice to make at each symbol.
    pub(crate) fn with_simpler_runs(&self) -> Self {
        let flat = self.without_nested_runs();
        let mut parts = flat.parts().to_vec();
        parts.dedup_by(|later, earlier| {
            let Some((wide, first @ Repeat { most: None, .. })) = run(earlier) else {
                return false;
            };
            if matches!(&*later.kind, Kind::Set(set) if set == wide) {
                let longer = Repeat { least: first.least + 1, ..first.clone() };
                *earlier = Kind::Repeat(later.clone(), longer).into();
                return true;
            }
            run(later).is_some_and(|(narrow, second)| {
                let is_inside = wide.unit == narrow.unit
                    && narrow.difference(wide, wide.unit).ranges.is_empty();
                first.greedy && second.least == 0 && is_inside
            })
        });
        if parts.len() < flat.parts().len() { Self::concat(parts) } else { flat }
    }

    /// `(?:x+)+` is `x+`, and a backtracker would try every way to cut the run.
    fn without_nested_runs(&self) -> Self {
        fn flattened(kind: &Kind) -> Option<Kind> {
            let Kind::Repeat(body, outer) = kind else { return None };
            let (set, inner) = run(body)?;
            let is_open = |repeat: &Repeat| repeat.greedy && repeat.most.is_none();
            (is_open(outer) && is_open(inner) && inner.least <= 1).then(|| {
                let repeat = Repeat { least: inner.least * outer.least, ..outer.clone() };
                Kind::Repeat(Node::set(set.clone()), repeat)
            })
        }
        match flattened(&self.kind) {
            Some(kind) => kind.into(),
            None if self.any(|kind| flattened(kind).is_some()) => {
                self.map_children(Self::without_nested_runs)
            }
            None => self.clone(),
        }
    }
}
