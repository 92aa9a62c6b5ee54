//! Sharing the common heads of an alternation, so that a list of words becomes a trie.
//!
//! `car|dog|cat` becomes `ca(?:r|t)|dog`, as in RE2's parser. Otherwise every subset of a search would
//! hold a thread for each word. A branch moves ahead only of those that cannot match where it does, so
//! priorities are kept.

use super::{Kind, Node, SymbolSet};
use crate::support::IntoVec;

/// Bounds the recursion, and the depth that factoring adds.
const MOST_BRANCHINGS: usize = 32;

impl Node {
    /// The branches in order of priority.
    pub(crate) fn alternate(branches: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for branch in branches {
            match &*branch.kind {
                Kind::Alternate(inner) => flat.extend_from_slice(inner),
                _ => flat.push(branch),
            }
        }
        factor(flat.iter().map(Self::parts).into_vec(), MOST_BRANCHINGS)
    }
}

fn head(parts: &[Node]) -> Option<&SymbolSet> {
    match &*parts.first()?.kind {
        Kind::Set(set) => Some(set),
        _ => None,
    }
}

fn factor(branches: Vec<&[Node]>, branchings: usize) -> Node {
    let mut groups: Vec<Vec<&[Node]>> = Vec::new();
    for branch in branches {
        // A branch may move ahead only of those that cannot match where it does.
        let twin = head(branch).filter(|_| branchings > 0).and_then(|set| {
            let rival = groups
                .iter()
                .rposition(|group| head(group[0]).is_none_or(|other| other.may_overlap(set)))?;
            (head(groups[rival][0]) == Some(set)).then_some(rival)
        });
        match twin {
            Some(index) => groups[index].push(branch),
            None => groups.push(vec![branch]),
        }
    }
    let mut nodes: Vec<Node> = groups.iter().map(|group| merge(group, branchings)).into_vec();
    if nodes.len() == 1 { nodes.remove(0) } else { Kind::Alternate(nodes).into() }
}

fn merge(group: &[&[Node]], branchings: usize) -> Node {
    if let [only] = group {
        return Node::concat(only.iter().cloned());
    }
    let is_shared = |&at: &usize| {
        head(&group[0][at..])
            .is_some_and(|set| group.iter().all(|branch| head(&branch[at..]) == Some(set)))
    };
    let shared = (0..).take_while(is_shared).count();
    let tails = factor(group.iter().map(|branch| &branch[shared..]).into_vec(), branchings - 1);
    Node::concat(group[0][..shared].iter().cloned().chain([tails]))
}
