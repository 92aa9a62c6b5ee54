//! Numbering values in order of first appearance, which keeps hash order out of every result.

use std::hash::{Hash, Hasher};
use std::ops::Index;

const VACANT: usize = usize::MAX;

/// A hash set that numbers its values. Unoptimised, `HashMap` is several times slower.
pub struct Interner<T> {
    values: Vec<T>,
    /// Open addressing over (hash, number); never more than half full.
    slots: Vec<(usize, usize)>,
}

impl<T: Eq + Hash> Interner<T> {
    pub(crate) fn new() -> Self {
        Self { values: Vec::new(), slots: vec![(0, VACANT); 16] }
    }

    /// Starts with `first` as number zero.
    pub fn starting_with(first: T) -> Self {
        let mut interner = Self::new();
        interner.intern(first);
        interner
    }

    pub fn intern(&mut self, value: T) -> usize {
        let mut hasher = Mixer(0);
        value.hash(&mut hasher);
        let hash = hasher.finish() as usize;
        let slots = self.slots.as_mut_slice();
        let mut slot = hash % slots.len();
        while slots[slot].1 != VACANT {
            if slots[slot].0 == hash && self.values[slots[slot].1] == value {
                return slots[slot].1;
            }
            slot = (slot + 1) % slots.len();
        }
        slots[slot] = (hash, self.values.len());
        self.values.push(value);
        if self.values.len() * 2 > self.slots.len() {
            self.slots = grown(&self.slots);
        }
        self.values.len() - 1
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }

    pub fn into_values(self) -> Vec<T> {
        self.values
    }
}

fn grown(old: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let mut slots = vec![(0, VACANT); old.len() * 4];
    for &entry in old.iter().filter(|entry| entry.1 != VACANT) {
        let mut slot = entry.0 % slots.len();
        while slots[slot].1 != VACANT {
            slot = (slot + 1) % slots.len();
        }
        slots[slot] = entry;
    }
    slots
}

impl<T> Index<usize> for Interner<T> {
    type Output = T;

    fn index(&self, number: usize) -> &T {
        &self.values[number]
    }
}

struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        let mut at = 0;
        while at < bytes.len() {
            self.0 = (self.0 ^ bytes[at] as u64).wrapping_mul(0x0100_0000_01B3);
            at += 1;
        }
    }

    fn write_usize(&mut self, word: usize) {
        self.0 = (self.0 ^ self.0 >> 29 ^ word as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }

    fn finish(&self) -> u64 {
        self.0 ^ self.0 >> 32
    }
}
