//! Spelling sets of characters in bytes.
//!
//! A range of characters is a few sequences of byte ranges (Cox, "Regular expression matching in the
//! wild"), which `regex-syntax` lists. Their trie, with equal subtrees merged, is the minimal acyclic
//! automaton of the set (Revuz).

use super::{Graph, Kind, Node, SymbolSet, Unit};
use crate::support::{Interner, IntoVec, group_by_key};
use regex_syntax::utf8::Utf8Sequences;
use std::collections::HashMap;

type ByteRange = (u8, u8);

/// The encodings of a set's members, in order, as a range for each byte.
pub(crate) fn byte_sequences(set: &SymbolSet) -> Vec<Vec<ByteRange>> {
    if set.unit == Unit::Byte || set.is_ascii() {
        return set.ranges.iter().map(|&(first, last)| vec![(first as u8, last as u8)]).into_vec();
    }
    let sequences = set.characters().flat_map(|(first, last)| Utf8Sequences::new(first, last));
    sequences
        .map(|sequence| sequence.as_slice().iter().map(|range| (range.start, range.end)).into_vec())
        .into_vec()
}

impl Node {
    /// The same language with every symbol a byte.
    pub(crate) fn in_bytes(&self) -> Self {
        let is_wide = |kind: &Kind| matches!(kind, Kind::Set(set) if set.unit == Unit::Character && !set.is_ascii());
        if self.any(is_wide) { self.spell_all(&mut HashMap::new()) } else { self.clone() }
    }

    fn spell_all(&self, known: &mut HashMap<SymbolSet, Self>) -> Self {
        match &*self.kind {
            Kind::Set(set) if set.unit == Unit::Character && !set.is_ascii() => {
                known.entry(set.clone()).or_insert_with(|| spell(set)).clone()
            }
            _ => self.map_children(|child| child.spell_all(known)),
        }
    }
}

fn byte_set(ranges: impl IntoIterator<Item = ByteRange>) -> Node {
    Node::set(SymbolSet::new(
        Unit::Byte,
        ranges.into_iter().map(|(first, last)| (first.into(), last.into())),
    ))
}

/// A trie of the encodings in which equal subtrees are one state.
fn spell(set: &SymbolSet) -> Node {
    let sequences = byte_sequences(set);
    if let [only] = &*sequences {
        return Node::concat(only.iter().map(|&range| byte_set([range])));
    }
    let mut states = Interner::starting_with(Vec::new());
    let start = subtree(&sequences, 0, &mut states);
    let edges = |edges: Vec<(usize, ByteRange)>| {
        group_by_key(edges)
            .into_iter()
            .map(|(target, ranges)| (byte_set(ranges), target))
            .into_vec()
    };
    let edges = states.into_values().into_iter().map(edges).into_vec();
    Kind::Graph(Graph { edges, starts: vec![start], accepts: vec![0], names: Vec::new() }).into()
}

/// `sequences` agree on their first `depth` ranges.
fn subtree(
    sequences: &[Vec<ByteRange>],
    depth: usize,
    states: &mut Interner<Vec<(usize, ByteRange)>>,
) -> usize {
    if sequences[0].len() == depth {
        return 0;
    }
    let branches = sequences.chunk_by(|one, other| one[depth] == other[depth]);
    let edges =
        branches.map(|branch| (subtree(branch, depth + 1, states), branch[0][depth])).into_vec();
    states.intern(edges)
}

impl Node {
    pub(crate) fn in_unit(&self, unit: Unit) -> Self {
        if unit == Unit::Byte { self.in_bytes() } else { self.clone() }
    }
}
