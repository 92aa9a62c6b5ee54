//! A pattern's groups, by name and by position.
//!
//! A position is a name like any other: its number, which no name in a pattern's text can be.

use super::{Kind, Node, Pattern};
use crate::error::Error;
use crate::support::Interner;

/// How a group takes part in matches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binding {
    Always,
    Sometimes,
    /// It is inside an operator that does not keep groups.
    Sealed,
}

pub(super) fn position(name: &str) -> Option<usize> {
    name.parse().ok()
}

/// Without the positions.
pub fn group_names(pattern: &Pattern) -> impl Iterator<Item = &String> {
    pattern.groups.iter().filter(|name| position(name).is_none())
}

/// Zero unless the pattern was read with [`super::Groups::Numbered`].
pub fn group_count(pattern: &Pattern) -> usize {
    pattern.groups.len() - group_names(pattern).count()
}

/// The pattern as it stands after `count` other groups.
pub fn after_groups(pattern: &Pattern, count: usize) -> Pattern {
    fn shift(node: &Node, rename: &impl Fn(&String) -> String) -> Node {
        match &*node.kind {
            Kind::Group(body, name) => Kind::Group(shift(body, rename), rename(name)).into(),
            _ => node.map_children(|child| shift(child, rename)),
        }
    }
    let mut shifted = pattern.clone();
    if count > 0 && group_count(pattern) > 0 {
        let rename = |name: &String| {
            position(name).map_or_else(|| name.clone(), |at| (at + count).to_string())
        };
        shifted.node = shift(&pattern.node, &rename);
        shifted.groups.iter_mut().chain(&mut shifted.sealed).for_each(|name| *name = rename(name));
    }
    shifted
}

/// All of `body` as a group.
pub fn group(body: &Pattern, name: String) -> Result<Pattern, Error> {
    let mut grouped =
        Pattern::joined(Kind::Group(body.node.clone(), name.clone()).into(), body.input, &[body])?;
    grouped.seems_to_capture = true;
    if !grouped.groups.contains(&name) {
        grouped.groups.push(name);
    }
    Ok(grouped)
}

/// Whether it has parentheses that would do nothing unless they were meant to capture.
pub fn seems_to_capture(pattern: &Pattern) -> bool {
    pattern.seems_to_capture
}

pub fn group_can_be_empty(pattern: &Pattern, group: &str) -> bool {
    pattern
        .node
        .any(|kind| matches!(kind, Kind::Group(body, name) if name == group && body.shortest == 0))
}

/// Whether a match can pass through the group more than once.
pub fn group_is_repeated(pattern: &Pattern, group: &str) -> bool {
    let holds =
        |node: &Node| node.any(|kind| matches!(kind, Kind::Group(_, name) if name == group));
    pattern.node.any(|kind| match kind {
        Kind::Repeat(body, repeat) => repeat.most.is_none_or(|most| most > 1) && holds(body),
        Kind::Group(body, name) => {
            let list = pattern.lists.iter().find(|list| list.mark == *name);
            list.is_some_and(|list| list.most.is_none_or(|most| most > 1)) && holds(body)
        }
        _ => false,
    })
}

pub fn binding(pattern: &Pattern, group: &str) -> Binding {
    fn always(node: &Node, group: &str) -> bool {
        match &*node.kind {
            Kind::Group(body, name) => name == group || always(body, group),
            Kind::Concat(parts) => parts.iter().any(|part| always(part, group)),
            Kind::Alternate(branches) => branches.iter().all(|branch| always(branch, group)),
            Kind::Repeat(body, repeat) => repeat.least > 0 && always(body, group),
            Kind::Set(_) | Kind::Assert(_) | Kind::Look(..) | Kind::Graph(_) => false,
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

pub fn groups_as_they_open(pattern: &Pattern) -> Vec<String> {
    let mut names = Interner::new();
    pattern.node.visit(&mut |kind| {
        if let Kind::Group(_, name) = kind {
            names.intern(name.clone());
        }
    });
    names.into_values()
}
