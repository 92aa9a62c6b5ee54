//! What the engines report.

use core::ops::Range;

/// An arm's place in the attribute, from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Arm(pub u16);

impl Arm {
    /// Tables store an arm plus one, and zero for none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn from_cell(cell: usize) -> Option<Self> {
        if cell == 0 { None } else { Some(Self((cell - 1) as u16)) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn cell(arm: Option<Self>) -> usize {
        match arm {
            Some(arm) => arm.0 as usize + 1,
            None => 0,
        }
    }
}

/// A match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// In one word, the arm and the flag would be masked in and out of it wherever two paths meet.
#[cfg_attr(target_pointer_width = "64", repr(C))]
pub struct Found {
    pub start: usize,
    pub arm: Arm,
    pub end: usize,
    /// As [`Scan::is_open`].
    pub is_open: bool,
}

impl Found {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(start: usize, end: usize, arm: Arm) -> Self {
        Self { start, end, arm, is_open: false }
    }

    /// With the arm that its own stands for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of_arm_in(self, arms: &[u16]) -> Self {
        Self { arm: arms.get(usize::from(self.arm.0)).map_or(self.arm, |&arm| Arm(arm)), ..self }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn span(&self) -> Range<usize> {
        self.start..self.end
    }
}

/// No match: the offset at which none was possible any more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
    /// Whether more input could change the result. Only the engines that a partial cursor runs say.
    pub is_open: bool,
}

impl Scan {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn at(origin: usize) -> Self {
        Self { origin, arm: None, end: origin, stop: origin, is_open: false }
    }

    /// The match, taking it to start at the origin.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn outcome(&self) -> Result<Found, Miss> {
        match self.arm {
            Some(arm) => {
                Ok(Found { start: self.origin, end: self.end, arm, is_open: self.is_open })
            }
            None => Err(Miss(self.stop)),
        }
    }

    /// As [`Self::outcome`], where a look may have read to the end of `input` after the scan stopped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn outcome_after_looks(&self, input: &[u8]) -> Result<Found, Miss> {
        Self { stop: if self.is_open { input.len() } else { self.stop }, ..*self }.outcome()
    }

    /// The result of a scan that had to consume all of `input`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn whole(arm: Option<Arm>, stop: usize) -> Self {
        Self { origin: 0, arm, end: stop, stop, is_open: false }
    }
}

/// The tag of a group that took no part in the match.
pub const UNSET: usize = usize::MAX;

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn unset(tags: &mut [usize]) {
    tags.iter_mut().for_each(|tag| *tag = UNSET);
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn set_tag(tags: &mut [usize], tag: usize, offset: usize) {
    crate::room::put(tags, tag, offset);
}

/// The ends of a match's groups: group `n` spans `self.0[2 * n]..self.0[2 * n + 1]`.
#[derive(Clone, Copy, Debug)]
pub struct Tags<const COUNT: usize>(pub [usize; COUNT]);

impl<const COUNT: usize> Tags<COUNT> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn unset() -> Self {
        Self([UNSET; COUNT])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn span(&self, group: usize) -> Option<Range<usize>> {
        Some(self.certain_span(group)).filter(|span| span.end != UNSET)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn copy_to(&self, tags: &mut [usize]) {
        tags.iter_mut().zip(&self.0).for_each(|(place, tag)| *place = *tag);
    }

    /// Counts the offsets from `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rebase(&mut self, start: usize) {
        let mut tag = 0;
        while start > 0 && tag < COUNT {
            if self.0[tag] != UNSET {
                self.0[tag] = self.0[tag].wrapping_sub(start);
            }
            tag += 1;
        }
    }

    /// The span of a group that takes part in every match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn certain_span(&self, group: usize) -> Range<usize> {
        let tag = |index: usize| self.0.get(index).copied().unwrap_or(UNSET);
        tag(2 * group)..tag(2 * group + 1)
    }
}

/// A match of all of `input`, from what its groups' engine found.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn whole_match(input: &[u8], outcome: Result<Arm, Miss>) -> Result<Found, Miss> {
    match outcome {
        Ok(arm) => Ok(Found::new(0, input.len(), arm)),
        Err(miss) => Err(miss),
    }
}

/// The outcome of a scan from a known start, as two words. A call returns them in registers, which keeps the
/// result of the usual path beside it out of memory.
#[derive(Clone, Copy)]
pub(crate) struct Brief {
    /// Or where a miss stopped.
    end: usize,
    /// The arm's cell, above a bit for being open.
    cell: u32,
}

impl Brief {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn of(outcome: Result<Found, Miss>) -> Self {
        match outcome {
            Ok(Found { end, arm, is_open, .. }) => {
                Self { end, cell: (arm.0 as u32 + 1) << 1 | is_open as u32 }
            }
            Err(Miss(end)) => Self { end, cell: 0 },
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn outcome(self, start: usize) -> Result<Found, Miss> {
        match Arm::from_cell((self.cell / 2) as usize) {
            Some(arm) => Ok(Found { start, end: self.end, arm, is_open: self.cell & 1 != 0 }),
            None => Err(Miss(self.end)),
        }
    }
}

/// The state after some of a chunk, and how many bytes that took.
#[derive(Clone, Copy, Debug)]
pub struct Progress<State = usize> {
    pub state: State,
    pub used: usize,
}

/// What a stream's state means.
#[derive(Clone, Copy, Debug)]
pub struct Status {
    pub dead: bool,
    /// The arm whose match the last byte completed.
    pub completed: Option<Arm>,
    /// The arm that wins if the input ends here.
    pub at_end: Option<Arm>,
}
