//! What the engines report.

use core::ops::Range;

/// An arm's place in the attribute, from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arm(pub u16);

impl Arm {
    /// Tables store an arm plus one, and zero for none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn from_cell(cell: usize) -> Option<Self> {
        if cell == 0 { None } else { Some(Self((cell - 1) as u16)) }
    }
}

/// A match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    pub start: usize,
    pub end: usize,
    pub arm: Arm,
}

impl Found {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn span(&self) -> Range<usize> {
        self.start..self.end
    }
}

/// No match: the offset at which none was possible any more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Miss(pub usize);

/// The result of running an automaton forward.
#[derive(Clone, Copy, Debug)]
pub struct Scan {
    /// The last offset at which no match was under way.
    pub origin: usize,
    /// The arm of the best match.
    pub arm: Option<Arm>,
    /// Where that match ends.
    pub end: usize,
    /// Where reading stopped, which may be far past `end`.
    pub stop: usize,
}

impl Scan {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn at(origin: usize) -> Self {
        Self { origin, arm: None, end: origin, stop: origin }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn counted_from(self, start: usize) -> Self {
        crate::instrument::tick(self.stop - start);
        self
    }

    /// The match, taking it to start at the origin.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn outcome(&self) -> Result<Found, Miss> {
        match self.arm {
            Some(arm) => Ok(Found { start: self.origin, end: self.end, arm }),
            None => Err(Miss(self.stop)),
        }
    }

    /// The result of a scan that had to consume all of `input`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn whole(arm: Option<Arm>, stop: usize) -> Self {
        Self { origin: 0, arm, end: stop, stop }
    }
}

/// The tag of a group that took no part in the match.
pub const UNSET: usize = usize::MAX;

/// A match's arm, and the tags of its groups: group `n` spans `tags[2 * n]..tags[2 * n + 1]`.
#[derive(Clone, Copy, Debug)]
pub struct Groups<const TAGS: usize> {
    pub arm: Arm,
    pub tags: [usize; TAGS],
}

impl<const TAGS: usize> Groups<TAGS> {
    /// The groups of a span that is known to match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn of_match(outcome: Result<Self, Miss>) -> Self {
        match outcome {
            Ok(groups) => groups,
            Err(_) => Self { arm: Arm(0), tags: [UNSET; TAGS] },
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn span(&self, group: usize) -> Option<Range<usize>> {
        let (&start, &end) = (self.tags.get(2 * group)?, self.tags.get(2 * group + 1)?);
        (end != UNSET).then_some(start..end)
    }

    /// The span of a group that takes part in every match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn certain_span(&self, group: usize) -> Range<usize> {
        let tag = |index: usize| self.tags.get(index).copied().unwrap_or(0);
        tag(2 * group)..tag(2 * group + 1)
    }
}
