//! A pattern as operations on markers: a bit for each offset of a short ASCII input at which a match of
//! the pattern so far ends.
//!
//! A set moves the markers that stand on its members one place on, and an addition carries them through a
//! run (Cameron and others, "Bitwise data parallelism in regular expression matching"). `[a-z]+@` is a
//! shift, an addition and a shift, whatever the input holds.

use super::Blob;
use crate::support::{Interner, IntoVec, PushAll, group_by_key, vec_of};
use crate::syntax::{ByteSet, Context, Kind, Node};
use fsa_runtime::__private::{LONGEST_MARKED_INPUT, MOST_MARKER_SETS, marker_set};

/// In NFA states. A larger program is slower than stepping through the input.
const LARGEST: usize = 120;
/// From this length, stepping loses to a mispredicted branch whatever the program costs.
const ALWAYS_WORTH_IT: usize = 17;
// In instructions: loading the input, and one step of a table.
const CALL_COST: usize = 20;
const STEP_COST: usize = 7;

#[derive(Clone, Debug)]
pub struct Markers {
    pub sets: Blob,
    pub program: Advance,
    /// Stepping through a shorter input takes less work.
    pub shortest: usize,
}

/// The offsets at which some strings of one length start.
#[derive(Clone, Debug)]
pub enum Starts {
    Set(usize),
    /// The first, and this many bytes later the second.
    Both(Box<Starts>, usize, Box<Starts>),
    Either(Box<Starts>, Box<Starts>),
}

/// A way to move the markers on.
#[derive(Clone, Debug)]
pub enum Advance {
    /// Over strings of this length.
    Fixed(Starts, usize),
    /// Over any number of bytes at these offsets.
    Run(Starts),
    Sequence(Vec<Advance>),
    Either(Vec<Advance>),
    /// Once or more, until no new marker comes.
    Again(Box<Advance>),
}

impl Markers {
    /// `None` if the program would be long, or would loop for about every byte.
    pub(crate) fn new(node: &Node) -> Option<Self> {
        if node.size > LARGEST || node.shortest > LONGEST_MARKED_INPUT {
            return None;
        }
        let mut sets = Interner::new();
        let program = Advance::sequence(without_anchors(node.parts()), &mut sets)?;
        let record = |set: &ByteSet| marker_set(&vec_of(set.iter()));
        let shortest =
            ((CALL_COST + 4 * sets.len() + program.cost()) / STEP_COST).min(ALWAYS_WORTH_IT);
        (sets.len() <= MOST_MARKER_SETS).then(|| Self {
            sets: Blob(sets.values().iter().flat_map(record).into_vec()),
            program,
            shortest,
        })
    }
}

/// Without the assertions that always hold at the two ends of the input.
fn without_anchors(mut parts: &[Node]) -> &[Node] {
    let holds = |node: &Node, pair: fn(Context) -> (Context, Context)| matches!(*node.kind, Kind::Assert(condition) if Context::ALL.map(pair).iter().all(|&(behind, ahead)| condition.holds(behind, ahead)));
    loop {
        parts = match parts {
            [first, rest @ ..] if holds(first, |ahead| (Context::Edge, ahead)) => rest,
            [rest @ .., last] if holds(last, |behind| (behind, Context::Edge)) => rest,
            _ => return parts,
        };
    }
}

impl Starts {
    fn cost(&self) -> usize {
        match self {
            Self::Set(_) => 0,
            Self::Both(first, _, second) => 2 + first.cost() + second.cost(),
            Self::Either(one, other) => 1 + one.cost() + other.cost(),
        }
    }
}

impl Advance {
    const STAY: Self = Self::Sequence(Vec::new());

    fn of(node: &Node, sets: &mut Interner<ByteSet>) -> Option<Self> {
        match &*node.kind {
            Kind::Set(set) => {
                let ascii = set
                    .ranges
                    .iter()
                    .take_while(|range| range.0 < 0x80)
                    .flat_map(|range| range.0 as u8..=range.1.min(0x7F) as u8);
                Some(Self::Fixed(Starts::Set(sets.intern(ByteSet::of(ascii))), 1))
            }
            Kind::Concat(parts) => Self::sequence(parts, sets),
            Kind::Group(body, _) => Self::of(body, sets),
            Kind::Alternate(branches) => Some(Self::either(
                branches.iter().map(|branch| Self::of(branch, sets)).collect::<Option<_>>()?,
            )),
            Kind::Repeat(body, repeat) => {
                let body = Self::of(body, sets)?;
                let (copies, rest) = match repeat.most {
                    Some(most) => {
                        (repeat.least, vec![body.clone().optional(); most - repeat.least])
                    }
                    None => (
                        repeat.least.saturating_sub(1),
                        vec![body.clone().repeated(repeat.least == 0)?],
                    ),
                };
                Some(Self::chain(std::iter::repeat_n(body, copies).chain(rest)))
            }
            Kind::Assert(_) | Kind::Look(..) | Kind::Graph(_) => None,
        }
    }

    fn sequence(parts: &[Node], sets: &mut Interner<ByteSet>) -> Option<Self> {
        parts.iter().map(|part| Self::of(part, sets)).collect::<Option<Vec<_>>>().map(Self::chain)
    }

    /// Neighbours of fixed length merge, which takes their work off the markers' critical path.
    fn chain(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut chain = Vec::new();
        for part in parts {
            match (chain.pop(), part) {
                (Some(Self::Fixed(first, length)), Self::Fixed(second, more))
                    if length + more <= LONGEST_MARKED_INPUT =>
                {
                    chain.push(Self::Fixed(
                        Starts::Both(first.into(), length, second.into()),
                        length + more,
                    ));
                }
                (last, part) => chain.push_all(last.into_iter().chain([part])),
            }
        }
        if chain.len() == 1 { chain.remove(0) } else { Self::Sequence(chain) }
    }

    /// Branches of one fixed length merge.
    fn either(branches: Vec<Self>) -> Self {
        let (mut fixed, mut all) = (Vec::new(), Vec::new());
        for branch in branches {
            match branch {
                Self::Fixed(starts, length) => fixed.push((length, starts)),
                other => all.push(other),
            }
        }
        let merge = |(length, starts): (usize, Vec<Starts>)| {
            Some(Self::Fixed(
                starts.into_iter().reduce(|one, other| Starts::Either(one.into(), other.into()))?,
                length,
            ))
        };
        all.push_all(group_by_key(fixed).into_iter().filter_map(merge));
        if all.len() == 1 { all.remove(0) } else { Self::Either(all) }
    }

    fn optional(self) -> Self {
        Self::Either(vec![Self::STAY, self])
    }

    fn repeated(self, may_skip: bool) -> Option<Self> {
        let mut others =
            if let Self::Either(branches) = &self { branches.clone() } else { vec![self.clone()] };
        let single = others
            .iter()
            .position(|branch| matches!(branch, Self::Fixed(_, 1)))
            .map(|index| others.remove(index));
        if self.any(|part| matches!(part, Self::Again(_))) {
            return None;
        }
        let Some(Self::Fixed(starts, _)) = single else {
            let again =
                self.any(|part| matches!(part, Self::Run(_))).then(|| Self::Again(self.into()))?;
            return Some(if may_skip { again.optional() } else { again });
        };
        // `(a|x)*` is `a*(xa*)*`, which loops for each `x` only.
        let run = Self::Run(starts);
        let rest = (!others.is_empty()).then(|| {
            Self::Again(Self::chain([Self::either(others), run.clone()]).into()).optional()
        });
        Some(Self::chain((!may_skip).then_some(self).into_iter().chain([run]).chain(rest)))
    }

    fn cost(&self) -> usize {
        match self {
            Self::Fixed(starts, _) => 2 + starts.cost(),
            Self::Run(starts) => 4 + starts.cost(),
            Self::Sequence(parts) => parts.iter().map(Self::cost).sum(),
            Self::Either(parts) => parts.iter().map(|part| 1 + part.cost()).sum(),
            Self::Again(body) => 20 + body.cost(),
        }
    }

    fn any(&self, test: fn(&Self) -> bool) -> bool {
        test(self)
            || matches!(self, Self::Sequence(parts) | Self::Either(parts) if parts.iter().any(|part| part.any(test)))
    }
}
