//! Walking a plan, to ask what its loops and its code need.

use super::Loop;
use super::tree::*;
use crate::support::{IntoVec, PushAll};
use crate::tables::Markers;

/// A part of a plan that holds tables or code.
#[derive(Clone, Copy)]
pub enum Leaf<'a> {
    Call(&'a Call),
    Code(&'a Coded),
    Pipeline(&'a Pipeline),
    Markers(&'a Markers),
    Lookup(&'a Lookup),
}

impl SetPlan {
    fn leaves(&self) -> Vec<Leaf<'_>> {
        let members = self.members.iter().flatten().flat_map(Strategy::leaves);
        self.filters().map(Leaf::Lookup).chain(members).into_vec()
    }
}

impl Extractor {
    /// Whether it takes the scratch too.
    pub fn recalls(&self) -> bool {
        matches!(&self.engine, Extraction::Call(call) if call.target == Loop::RecallingGroups)
    }

    fn leaf(&self) -> Leaf<'_> {
        match &self.engine {
            Extraction::Call(call) => Leaf::Call(call),
            Extraction::Code(code) => Leaf::Code(code),
        }
    }
}

impl Strategy {
    /// How many tags it fills in, if what finds the match also finds its groups.
    pub fn tags(&self) -> Option<usize> {
        match self {
            Self::Groups(extractor) => Some(extractor.tags),
            Self::Pipeline(pipeline) => Some(pipeline.tags).filter(|&tags| tags > 0),
            Self::ThenGroups { extractors, .. } => {
                extractors.iter().flatten().map(|own| own.tags).max()
            }
            Self::AtStart(inner) | Self::ByLength { within: inner, .. } => inner.tags(),
            _ => None,
        }
    }

    pub(super) fn leaves(&self) -> Vec<Leaf<'_>> {
        match self {
            Self::Call(call) => vec![Leaf::Call(call)],
            Self::Pipeline(pipeline) => {
                let extractors = pipeline.extractors.iter().flatten().map(Extractor::leaf);
                [Leaf::Pipeline(pipeline)]
                    .into_iter()
                    .chain(pipeline.plain.as_ref().map(Leaf::Call))
                    .chain(
                        pipeline
                            .attempt
                            .iter()
                            .flat_map(|attempt| &attempt.looks)
                            .map(|looks| Leaf::Lookup(&looks.0)),
                    )
                    .chain(extractors)
                    .into_vec()
            }
            Self::Branches(own) => [own.set.leaves(), own.engine.leaves()].concat(),
            Self::WholeCode(code) | Self::PrefixCode(code) => vec![Leaf::Code(code)],
            Self::Token { code, table } => vec![Leaf::Code(code), Leaf::Call(table)],
            Self::Groups(extractor) => vec![extractor.leaf()],
            Self::ThenGroups { find, extractors } => find
                .leaves()
                .into_iter()
                .chain(extractors.iter().flatten().map(Extractor::leaf))
                .into_vec(),
            Self::Keywords { rest, table, .. } | Self::PlainTokens { table, rest } => {
                [rest.leaves(), vec![Leaf::Lookup(table)]].concat()
            }
            Self::ByLength { within: one, otherwise: other, .. }
            | Self::ByCursor { complete: one, partial: other }
            | Self::Locate { quick: one, exact: other } => [one.leaves(), other.leaves()].concat(),
            Self::Markers { markers, otherwise, .. } => {
                [vec![Leaf::Markers(markers)], otherwise.leaves()].concat()
            }
            Self::OutOfLine(inner) | Self::AtStart(inner) => inner.leaves(),
            Self::Fail => Vec::new(),
        }
    }
}

impl Plan {
    pub fn leaves(&self) -> Vec<Leaf<'_>> {
        let mut leaves = match &self.root {
            Root::Function(strategy) => strategy.leaves(),
            Root::Set(set) => set.leaves(),
            Root::Stream(stream) => vec![Leaf::Call(&stream.call)],
            Root::Frames(FramesPlan { recognizer, framing, .. }) => {
                vec![Leaf::Lookup(recognizer.table()), Leaf::Lookup(framing)]
            }
            Root::Transducer(plan) => plan.table.iter().map(Leaf::Lookup).into_vec(),
            Root::Keeping(keeping) => match &keeping.tracker {
                Tracker::Whole(stream) => vec![Leaf::Call(&stream.call)],
                Tracker::Ends { stream, starts } => [Leaf::Call(&stream.call)]
                    .into_iter()
                    .chain(starts.iter().map(Extractor::leaf))
                    .into_vec(),
                Tracker::Starts { table, .. } | Tracker::Threads(table) => {
                    vec![Leaf::Lookup(table)]
                }
            },
        };
        leaves.push_all(self.unfinished.iter().flat_map(Strategy::leaves));
        leaves.push_all(self.extractors.iter().flatten().map(Extractor::leaf));
        leaves
    }

    pub fn branches(&self) -> Option<&Branches> {
        match &self.root {
            Root::Function(Strategy::Branches(branches)) => Some(branches),
            _ => None,
        }
    }

    /// Its rules, or its branches.
    pub fn set(&self) -> Option<&SetPlan> {
        if let Root::Set(set) = &self.root {
            Some(set)
        } else {
            self.branches().map(|own| &own.set)
        }
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.leaves()
            .into_iter()
            .filter_map(|leaf| if let Leaf::Call(call) = leaf { Some(call) } else { None })
    }

    /// What finds the groups of all the arms that have any, if there are several and it is the same.
    pub fn shared_extractor(&self) -> Option<&Extractor> {
        let mut all = self.extractors.iter().flatten();
        let (first, second) = all.next().zip(all.next())?;
        let is_same = |other: &Extractor| matches!((&first.engine, &other.engine), (Extraction::Call(one), Extraction::Call(other)) if one.tables == other.tables);
        (is_same(second) && all.all(is_same)).then_some(first)
    }

    /// Whether any of its loops takes a scratch.
    pub fn takes_scratch(&self) -> bool {
        let takes = |leaf: &Leaf<'_>| {
            matches!(leaf, Leaf::Pipeline(_))
                || matches!(leaf, Leaf::Call(call) if call.target.resumes() || call.target == Loop::RecallingGroups)
        };
        // A set's rules have their own.
        (self.set().is_none() || self.branches().is_some_and(|own| own.wanted == Wanted::All))
            && self.leaves().iter().any(takes)
    }

    /// The words of the set of failed states that an iterator carries.
    pub fn scratch_words(&self) -> usize {
        self.calls().map(|call| call.sizes.scratch).max().unwrap_or(0)
    }

    /// The bytes that it carries for its looks.
    pub fn recall_bytes(&self) -> usize {
        self.calls().map(|call| call.sizes.recall).max().unwrap_or(0)
    }

    /// The most tags that any arm has.
    pub fn tags(&self) -> usize {
        let own = match &self.root {
            Root::Function(strategy) => strategy.tags(),
            Root::Set(set) => set.members.iter().flatten().filter_map(Strategy::tags).max(),
            _ => None,
        };
        if let Some(tags) = own {
            return tags;
        }
        self.extractors.iter().flatten().map(|extractor| extractor.tags).max().unwrap_or(0)
    }
}
