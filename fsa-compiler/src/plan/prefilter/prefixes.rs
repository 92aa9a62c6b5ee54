//! The ways in which a match can begin, as a set of bytes for each offset.
//!
//! `(?:ab|c)[de]f*` begins with `a`, `b`, `[de]` or with `c`, `[de]`. A concatenation takes the product
//! of its parts' prefixes and an alternation their union, and both are cut short when they grow too
//! many, as in RE2's prefilter.

use crate::support::IntoVec;
use crate::support::group_by_key;
use crate::syntax::{ByteSet, Kind, Node, SymbolSet, Unit, byte_sequences};

/// How many prefixes to keep, and how many bytes of each.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) count: usize,
    pub(super) length: usize,
}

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

    /// Some text that stands inside a match.
    pub(super) fn inner(sets: &[ByteSet]) -> Self {
        Self { sets: sets.to_vec(), is_complete: false, is_exact: false }
    }

    fn cut(mut self, length: usize) -> Self {
        self.sets.truncate(length);
        Self { is_complete: false, is_exact: false, ..self }
    }
}

/// Every match of the concatenation begins with one of these. Exact ones are in order of priority.
pub(super) fn prefixes(parts: &[Node], bounds: Bounds) -> Vec<Prefix> {
    concatenate(parts.iter().map(|part| of_node(part, bounds)), bounds)
}

fn concatenate(mut parts: impl Iterator<Item = Vec<Prefix>>, bounds: Bounds) -> Vec<Prefix> {
    let mut heads = vec![Prefix::complete(Vec::new(), true)];
    while let open @ 1.. = heads.iter().filter(|head| head.is_complete).count()
        && let Some(tails) = parts.next()
    {
        let tails = if heads.len() - open + open * tails.len() > bounds.count {
            vec![blurred(&tails)]
        } else {
            tails
        };
        let join = |head: &Prefix, tail: &Prefix| {
            let joined = Prefix {
                sets: [&head.sets[..], &tail.sets].concat(),
                is_complete: tail.is_complete,
                is_exact: head.is_exact && tail.is_exact,
            };
            if joined.sets.len() > bounds.length { joined.cut(bounds.length) } else { joined }
        };
        heads = heads
            .into_iter()
            .flat_map(|head| {
                if head.is_complete {
                    tails.iter().map(|tail| join(&head, tail)).into_vec()
                } else {
                    vec![head]
                }
            })
            .into_vec();
    }
    heads
}

/// One prefix that allows all of `prefixes`, of which there is at least one.
pub(super) fn blurred(prefixes: &[Prefix]) -> Prefix {
    let length = prefixes.iter().map(|prefix| prefix.sets.len()).min().unwrap_or(0);
    let union = |at: usize| {
        prefixes.iter().fold(ByteSet::default(), |set, prefix| set.union(prefix.sets[at]))
    };
    let is_complete =
        prefixes.iter().all(|prefix| prefix.is_complete && prefix.sets.len() == length);
    Prefix { sets: (0..length).map(union).into_vec(), is_complete, is_exact: false }
}

fn of_node(node: &Node, bounds: Bounds) -> Vec<Prefix> {
    let unknown = || vec![Prefix::complete(Vec::new(), false).cut(0)];
    match &*node.kind {
        Kind::Set(set) => of_set(set),
        Kind::Assert(_) | Kind::Look(..) => vec![Prefix::complete(Vec::new(), false)],
        Kind::Concat(parts) => prefixes(parts, bounds),
        Kind::Group(body, _) => of_node(body, bounds),
        Kind::Graph(_) => unknown(),
        Kind::Alternate(branches) => {
            let mut all: Vec<Prefix> =
                branches.iter().flat_map(|branch| of_node(branch, bounds)).into_vec();
            for length in [8, 4, 3, 2, 1, 0] {
                if all.len() > bounds.count {
                    all = group_by_key(all.into_iter().map(|prefix| (prefix.cut(length), ())))
                        .into_iter()
                        .map(|group| group.0)
                        .into_vec();
                }
            }
            all
        }
        Kind::Repeat(body, repeat) => {
            let body = of_node(body, bounds);
            if repeat.least == 0 {
                let once = body.into_iter().map(|prefix| {
                    if repeat.most == Some(1) {
                        Prefix { is_exact: false, ..prefix }
                    } else {
                        prefix.cut(bounds.length)
                    }
                });
                return once.chain([Prefix::complete(Vec::new(), false)]).into_vec();
            }
            let is_all = repeat.most == Some(repeat.least) && repeat.least <= bounds.length;
            concatenate(
                std::iter::repeat_n(body, repeat.least.min(bounds.length))
                    .chain((!is_all).then(unknown)),
                bounds,
            )
        }
    }
}

/// One prefix for each length of encoding.
fn of_set(set: &SymbolSet) -> Vec<Prefix> {
    /// Spelling a larger set out takes milliseconds, and it has characters all over anyway.
    const MANY_RANGES: usize = 100;
    let coarse;
    let spelled = if set.ranges.len() > MANY_RANGES && set.unit == Unit::Character {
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
            .into_vec();
        Prefix::complete(sets, (length == 1 || sequences.len() == 1) && spelled == set)
    };
    group_by_key(byte_sequences(spelled).into_iter().map(|sequence| (sequence.len(), sequence)))
        .into_iter()
        .map(merge)
        .into_vec()
}

/// At least every byte that a match can hold.
pub(in crate::plan) fn bytes_used(node: &Node) -> ByteSet {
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

/// At least every byte that a match can begin with.
pub(in crate::plan) fn first_bytes(node: &Node) -> ByteSet {
    let of_all =
        |nodes: &[Node]| nodes.iter().map(first_bytes).fold(ByteSet::default(), ByteSet::union);
    match &*node.kind {
        Kind::Set(set) => {
            of_set(set).iter().fold(ByteSet::default(), |bytes, prefix| bytes.union(prefix.sets[0]))
        }
        Kind::Assert(_) | Kind::Look(..) => ByteSet::default(),
        Kind::Concat(parts) => of_all(
            &parts[..parts
                .iter()
                .position(|part| part.shortest > 0)
                .map_or(parts.len(), |solid| solid + 1)],
        ),
        Kind::Alternate(branches) => of_all(branches),
        Kind::Group(body, _) | Kind::Repeat(body, _) => first_bytes(body),
        Kind::Graph(_) => bytes_used(node),
    }
}
