//! Collecting and sorting with little code.
//!
//! Every user builds this crate first. `collect` and `extend` instantiate a dozen functions for each type of iterator,
//! and `sort` thirty for each comparison, which made up a fifth of its code. These instantiate one or two.

use std::cmp::Ordering;

/// As `Vec::from_iter`.
pub(crate) fn vec_of<T>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut all = Vec::new();
    for item in items {
        all.push(item);
    }
    all
}

pub(crate) trait IntoVec: Iterator + Sized {
    /// As `collect`.
    fn into_vec(self) -> Vec<Self::Item> {
        vec_of(self)
    }
}

impl<Items: Iterator> IntoVec for Items {}

pub(crate) trait PushAll<T> {
    /// As `extend`.
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}

/// Stable sorts, which all share one copy of the algorithm.
pub(crate) trait Arrange<T> {
    fn arrange_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn arrange_by_key<Key: Ord>(&mut self, mut key: impl FnMut(&T) -> Key) {
        self.arrange_by(|one, other| key(one).cmp(&key(other)));
    }

    fn arrange(&mut self)
    where
        T: Ord,
    {
        self.arrange_by(T::cmp);
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        for (one, other) in swaps(self.len(), &mut |one, other| compare(&self[one], &self[other])) {
            self.swap(one, other);
        }
    }
}

/// The swaps that sort `count` items, which `compare` knows by their first places.
fn swaps(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let (mut sources, mut swaps) = (vec_of(0..count), Vec::new());
    sources.sort_by(|&one, &other| compare(one, other));
    for first in 0..count {
        // Round a cycle of the permutation, each swap puts one item in its place.
        let mut place = first;
        while sources[place] != first {
            swaps.push((place, sources[place]));
            place = std::mem::replace(&mut sources[place], place);
        }
        sources[place] = place;
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arranges_as_a_stable_sort() {
        for code in 0..4_usize.pow(6) {
            let mut items = vec_of((0..6).map(|place| (code >> (2 * place) & 3, place)));
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            items.arrange_by_key(|item| item.0);
            assert_eq!(items, expected);
        }
    }
}
