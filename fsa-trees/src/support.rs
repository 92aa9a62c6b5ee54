//! Numbering, sets of numbers, and tuples.

use crate::Error;
use std::collections::HashMap;
use std::hash::Hash;

/// Numbers values in order of first appearance, which keeps hash order out of every result.
#[derive(Clone, Debug)]
pub(crate) struct Numbering<T> {
    pub(crate) values: Vec<T>,
    numbers: HashMap<T, usize>,
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Self { values: Vec::new(), numbers: HashMap::new() }
    }
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    pub(crate) fn number(&mut self, value: T) -> usize {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }

    pub(crate) fn find(&self, value: &T) -> Option<usize> {
        self.numbers.get(value).copied()
    }
}

impl<T: Clone + Eq + Hash> FromIterator<T> for Numbering<T> {
    fn from_iter<Values: IntoIterator<Item = T>>(values: Values) -> Self {
        let mut numbering = Self::default();
        values.into_iter().for_each(|value| _ = numbering.number(value));
        numbering
    }
}

/// The words that are not zero, each with its index, in order. A set costs no more than its members do, nor
/// than all of its bits would.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct BitSet(Vec<(usize, u64)>);

impl BitSet {
    pub(crate) fn new(members: impl IntoIterator<Item = usize>) -> Self {
        let mut words = Vec::<(usize, u64)>::new();
        for member in members {
            let at = match words.last() {
                Some(last) if last.0 == member / 64 => words.len() - 1,
                _ => words.partition_point(|word| word.0 < member / 64),
            };
            if words.get(at).is_none_or(|word| word.0 != member / 64) {
                words.insert(at, (member / 64, 0));
            }
            words[at].1 |= 1 << (member % 64);
        }
        Self(words)
    }

    pub(crate) fn words(&self) -> usize {
        self.0.len()
    }

    fn word(&self, index: usize) -> u64 {
        match self.0.get(index) {
            Some(word) if word.0 == index => word.1,
            _ => self.0.binary_search_by_key(&index, |word| word.0).map_or(0, |at| self.0[at].1),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.0.iter().map(|word| word.1.count_ones() as usize).sum()
    }

    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        self.0.iter().all(|&(index, own)| own & !other.word(index) == 0)
    }

    pub(crate) fn intersect(&mut self, other: &Self) {
        self.0.retain_mut(|(index, own)| {
            *own &= other.word(*index);
            *own != 0
        });
    }

    pub(crate) fn members(&self) -> impl Iterator<Item = usize> {
        self.0.iter().flat_map(|&(index, word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.checked_sub(1)?));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| 64 * index + rest.trailing_zeros() as usize)
        })
    }
}

/// Whether to go on to the next tuple.
pub(crate) type Onward = std::ops::ControlFlow<()>;

/// Visits every way to take one of each list of `choices`.
pub(crate) fn for_each_tuple<T: Copy>(
    choices: &[impl AsRef<[T]>],
    mut visit: impl FnMut(&[T]) -> Result<Onward, Error>,
) -> Result<(), Error> {
    let Some(mut tuple) =
        choices.iter().map(|list| list.as_ref().first().copied()).collect::<Option<Vec<T>>>()
    else {
        return Ok(());
    };
    let mut indices = vec![0; choices.len()];
    'tuples: while visit(&tuple)?.is_continue() {
        for (place, list) in choices.iter().map(AsRef::as_ref).enumerate().rev() {
            indices[place] = (indices[place] + 1) % list.len();
            tuple[place] = list[indices[place]];
            if indices[place] > 0 {
                continue 'tuples;
            }
        }
        break;
    }
    Ok(())
}
