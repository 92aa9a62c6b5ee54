//! `a.separated_by(b, counts)`.
//!
//! A list matches as `a(?:ba)*` does. It stands in the tree as a group with a name that nobody can bind, by which
//! a binding finds its item and its separator again.

use super::groups::position;
use super::pattern::{concat, repeat};
use super::{Kind, Node, Pattern};
use crate::error::Error;
use crate::support::vec_of;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

#[derive(Debug)]
pub struct List {
    /// The name of its group.
    pub(super) mark: String,
    pub item: Pattern,
    pub(crate) separator: Pattern,
    pub least: usize,
    pub(crate) most: Option<usize>,
}

/// A group in a list holds one item's part at most, so it takes no position among the pattern's groups.
fn without_positions(pattern: &Pattern) -> Pattern {
    let mut named = pattern.clone();
    named.groups.retain(|name| position(name).is_none());
    let marks = pattern.lists.iter().map(|list| list.mark.clone());
    named.node = pattern.node.with_groups(&vec_of(marks.chain(named.groups.clone())));
    named
}

pub fn separated_by(
    item: &Pattern,
    separator: &Pattern,
    least: usize,
    most: Option<usize>,
) -> Result<Pattern, Error> {
    let (item, separator) = (without_positions(item), without_positions(separator));
    let mut whole = match most {
        Some(most) if most == 0 || most < least => repeat(&item, least, Some(most))?,
        _ => {
            let (fewest, further) = (least.saturating_sub(1), most.map(|most| most - 1));
            let some = concat(&item, &repeat(&concat(&separator, &item)?, fewest, further)?)?;
            if least == 0 { repeat(&some, 0, Some(1))? } else { some }
        }
    };
    let mut hasher = DefaultHasher::new();
    (&item.node, &separator.node, least, most).hash(&mut hasher);
    let mark = format!("@{:x}", hasher.finish());
    whole.node = Kind::Group(whole.node, mark.clone()).into();
    whole.seems_to_capture = false;
    whole.lists.push(Arc::new(List { mark, item, separator, least, most }));
    Ok(whole)
}

fn list_in(pattern: &Pattern, mut node: &Node) -> Option<Arc<List>> {
    while let Kind::Group(body, name) = &*node.kind {
        if let Some(list) = pattern.lists.iter().find(|list| list.mark == *name) {
            return Some(list.clone());
        }
        node = body;
    }
    None
}

/// The list that is all of the pattern.
pub fn whole_list(pattern: &Pattern) -> Option<Arc<List>> {
    list_in(pattern, &pattern.node)
}

/// The list that is all of a group.
pub fn group_list(pattern: &Pattern, group: &str) -> Result<Option<Arc<List>>, Error> {
    let mut found = Vec::new();
    pattern.node.visit(&mut |kind| match kind {
        Kind::Group(body, name) if name == group => found.push(list_in(pattern, body)),
        _ => {}
    });
    found.dedup_by_key(|list| list.as_ref().map(|list| list.mark.clone()));
    if found.len() > 1 {
        let help = "give each its own name, or write an arm for each";
        return Err(Error::new(
            "this name stands for a list, and elsewhere for something else",
            help,
        ));
    }
    Ok(found.pop().flatten())
}
