//! The ways in which a match can begin, as a set of bytes for each offset.

use crate::support::group_by_key;
use crate::syntax::{ByteSet, Kind, Node, SymbolSet, byte_sequences};

/// In bytes.
pub(super) const LONGEST: usize = 32;
const MOST_PREFIXES: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Prefix {
    pub(super) sets: Vec<ByteSet>,
    /// Whether the match ends here, so that what follows the pattern may be appended.
    is_complete: bool,
    /// Whether it is complete, and every string of `sets` matches in any context.
    pub(super) is_exact: bool,
}

impl Prefix {
    fn complete(sets: Vec<ByteSet>, is_exact: bool) -> Self {
        Self { sets, is_complete: true, is_exact }
    }

    fn cut(mut self, length: usize) -> Self {
        self.sets.truncate(length);
        Self { is_complete: false, is_exact: false, ..self }
    }
}

/// Every match of the concatenation begins with one of these. Exact ones are in order of priority.
pub(super) fn prefixes(parts: &[Node]) -> Vec<Prefix> {
    concatenate(parts.iter().map(of_node))
}

fn concatenate(mut parts: impl Iterator<Item = Vec<Prefix>>) -> Vec<Prefix> {
    let mut heads = vec![Prefix::complete(Vec::new(), true)];
    while let open @ 1.. = heads.iter().filter(|head| head.is_complete).count()
        && let Some(tails) = parts.next()
    {
        if heads.len() - open + open * tails.len() > MOST_PREFIXES {
            return heads.into_iter().map(|head| head.cut(LONGEST)).collect();
        }
        let join = |head: &Prefix, tail: &Prefix| {
            let joined = Prefix {
                sets: [&head.sets[..], &tail.sets].concat(),
                is_complete: tail.is_complete,
                is_exact: head.is_exact && tail.is_exact,
            };
            if joined.sets.len() > LONGEST { joined.cut(LONGEST) } else { joined }
        };
        heads = heads
            .into_iter()
            .flat_map(|head| {
                if head.is_complete {
                    tails.iter().map(|tail| join(&head, tail)).collect()
                } else {
                    vec![head]
                }
            })
            .collect();
    }
    heads
}

fn of_node(node: &Node) -> Vec<Prefix> {
    let unknown = || vec![Prefix::complete(Vec::new(), false).cut(0)];
    match &*node.kind {
        Kind::Set(set) => of_set(set),
        Kind::Assert(_) => vec![Prefix::complete(Vec::new(), false)],
        Kind::Concat(parts) => prefixes(parts),
        Kind::Group(body, _) => of_node(body),
        Kind::Graph(_) => unknown(),
        Kind::Alternate(branches) => {
            let mut all: Vec<Prefix> = branches.iter().flat_map(of_node).collect();
            for length in [4, 3, 2, 1, 0] {
                if all.len() > MOST_PREFIXES {
                    all = group_by_key(all.into_iter().map(|prefix| (prefix.cut(length), ())))
                        .into_iter()
                        .map(|group| group.0)
                        .collect();
                }
            }
            all
        }
        Kind::Repeat(body, repeat) => {
            let body = of_node(body);
            if repeat.least == 0 {
                let once = body.into_iter().map(|prefix| {
                    if repeat.most == Some(1) {
                        Prefix { is_exact: false, ..prefix }
                    } else {
                        prefix.cut(LONGEST)
                    }
                });
                return once.chain([Prefix::complete(Vec::new(), false)]).collect();
            }
            let is_all = repeat.most == Some(repeat.least) && repeat.least <= LONGEST;
            concatenate(
                std::iter::repeat_n(body, repeat.least.min(LONGEST)).chain((!is_all).then(unknown)),
            )
        }
    }
}

/// One prefix for each length of encoding.
fn of_set(set: &SymbolSet) -> Vec<Prefix> {
    const MANY_RANGES: usize = 64;
    let coarse;
    let spelled = if set.ranges.len() > MANY_RANGES && set.unit == crate::syntax::Unit::Character {
        let ascii = set.ranges.iter().filter(|range| range.0 < 0x80).copied();
        coarse = SymbolSet::new(set.unit, ascii.chain([(0x80, set.unit.last())]));
        &coarse
    } else {
        set
    };
    let merge = |(length, sequences): (usize, Vec<Vec<(u8, u8)>>)| {
        let sets = (0..length)
            .map(|at| {
                ByteSet::of(sequences.iter().flat_map(|sequence| sequence[at].0..=sequence[at].1))
            })
            .collect();
        Prefix::complete(sets, (length == 1 || sequences.len() == 1) && spelled == set)
    };
    group_by_key(byte_sequences(spelled).into_iter().map(|sequence| (sequence.len(), sequence)))
        .into_iter()
        .map(merge)
        .collect()
}

/// At least every byte that a match can hold.
pub(super) fn bytes_used(node: &Node) -> ByteSet {
    let mut sets = crate::support::Interner::new();
    node.visit(&mut |kind| {
        if let Kind::Set(set) = kind {
            sets.intern(set);
        }
    });
    sets.values()
        .iter()
        .flat_map(|set| of_set(set))
        .flat_map(|prefix| prefix.sets)
        .fold(ByteSet::default(), ByteSet::union)
}
