//! The map from characters outside ASCII to small numbers.

use super::stored::u16s;
use super::{Footprint, Tables};
use crate::support::{Interner, IntoVec, vec_of};
use fsa_runtime::__private::{Trie, UnicodeMap};

/// A binary search of this few ranges is as quick as a trie.
pub(super) const FEW_RANGES: usize = 4;
const LEAF: u32 = Trie::FAN_OUT;
const PAGE: u32 = Trie::PAGE;

/// `intervals` gives the first character and the value of each run; values are below `values`.
pub(super) fn unicode_map(
    intervals: &[(u32, usize)],
    values: usize,
    footprint: Footprint,
) -> Tables {
    if values <= 1 {
        return Tables::of(&UnicodeMap::Uniform);
    }
    let entries = vec_of(intervals.iter().map(|&(first, value)| UnicodeMap::range(first, value)));
    let trie = if intervals.len() > FEW_RANGES { trie(intervals, values) } else { None };
    trie.filter(|trie| {
        footprint == Footprint::Roomy || trie.slices().concat().len() < size_of_val(&entries[..])
    })
    .unwrap_or_else(|| Tables::of(&UnicodeMap::Ranges(&entries)))
}

fn trie(intervals: &[(u32, usize)], values: usize) -> Option<Tables> {
    let log_bits = (0..=3).find(|log_bits| values <= 1 << (1 << log_bits))?;
    let bits = 1 << log_bits;
    // The value of a span, if it has only one.
    let uniform = |first: u32, length: u32| {
        let at = intervals.partition_point(|interval| interval.0 <= first).saturating_sub(1);
        intervals.get(at + 1).is_none_or(|next| next.0 >= first + length).then_some(intervals[at].1)
    };
    let mut leaves = Interner::new();
    let mut leaf = |first: u32| {
        let mut packed = vec![0_u8; LEAF as usize * bits / 8];
        let mut at = intervals.partition_point(|interval| interval.0 <= first).saturating_sub(1);
        let (bytes, mut offset) = (packed.as_mut_slice(), 0);
        while offset < LEAF as usize {
            if at + 1 < intervals.len() && intervals[at + 1].0 <= first + offset as u32 {
                at += 1;
            }
            bytes[offset * bits / 8] |= (intervals[at].1 << (offset * bits % 8)) as u8;
            offset += 1;
        }
        leaves.intern(packed)
    };
    let mut uniform_leaves = vec![None; values];
    let mut leaf = |first: u32| match uniform(first, LEAF) {
        Some(value) => *uniform_leaves[value].get_or_insert_with(|| leaf(first)),
        None => leaf(first),
    };
    let mut blocks = Interner::new();
    let mut pages = Vec::new();
    for page in (0..=u32::from(char::MAX)).step_by(PAGE as usize) {
        let block = match uniform(page, PAGE) {
            Some(_) => vec![leaf(page); Trie::FAN_OUT as usize],
            None => (page..page + PAGE).step_by(LEAF as usize).map(&mut leaf).into_vec(),
        };
        pages.push(u8::try_from(blocks.intern(block)).ok()?);
    }
    let (blocks, leaves) = (u16s(blocks.values().concat()), leaves.values().concat());
    Some(Tables::of(&UnicodeMap::Trie(Trie {
        pages: &pages,
        blocks: &blocks,
        leaves: &leaves,
        log_bits,
    })))
}
