//! Containers that every stage uses. Macros run unoptimised, so the hot ones use plain loops.

mod bit_set;
mod interner;
mod vectors;

pub(crate) use bit_set::BitSet;
pub use interner::Interner;
pub(crate) use vectors::{Arrange, IntoVec, PushAll, vec_of};

/// Declares a newtype for a position in a list.
macro_rules! index_type {
    ($(#[$attribute:meta])* $visibility:vis $name:ident) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(pub usize);
    };
}
pub(crate) use index_type;

/// Which of `count` nodes can be reached from `roots`.
pub fn reachable<Next: IntoIterator<Item = usize>>(
    count: usize,
    roots: impl IntoIterator<Item = usize>,
    mut successors: impl FnMut(usize) -> Next,
) -> Vec<bool> {
    let mut seen = vec![false; count];
    let mut pending: Vec<usize> = roots.into_iter().into_vec();
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            pending.push_all(successors(node));
        }
    }
    seen
}

/// Collects the values of equal keys, with the keys in order of first appearance.
pub fn group_by_key<Key: Clone + Eq + std::hash::Hash, Value>(
    pairs: impl IntoIterator<Item = (Key, Value)>,
) -> Vec<(Key, Vec<Value>)> {
    let mut keys = Interner::new();
    let mut groups: Vec<Vec<Value>> = Vec::new();
    for (key, value) in pairs {
        let index = keys.intern(key);
        groups.resize_with(keys.len(), Vec::new);
        groups[index].push(value);
    }
    keys.into_values().into_iter().zip(groups).into_vec()
}
