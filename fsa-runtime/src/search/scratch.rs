//! What one search of an input learns for the next.
//!
//! An iterator has a scratch of its own. A cursor lends one to each function in turn, and what a function has
//! learnt about its own pattern is kept from the others by its [`MatcherId`]. Only the budget is common to them,
//! since it bounds their time together and decides no answer.

use super::segments::Segments;
use crate::dfa::Looks;
use crate::failures::Failures;
use crate::prefilter::Candidates;
use crate::scan::{Found, Scan};
use crate::target::IS_SMALL;
use crate::tuning::{FREE_OVERRUNS, HARMLESS_OVERRUN};

/// One of the functions that share a cursor: a hash of its definition, and of where that stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MatcherId(Hash);

#[cfg(target_pointer_width = "64")]
type Hash = u64;
#[cfg(not(target_pointer_width = "64"))]
type Hash = u32;

impl MatcherId {
    pub(crate) const NOBODY: Self = Self(0);
    /// An iterator, or a function that keeps no state between its calls.
    pub const SOLE: Self = Self(1);

    /// Continues the macro's `hash` of the definition over `place`, by FNV-1a.
    pub const fn new(mut hash: u64, place: &str) -> Self {
        let mut rest = place.as_bytes();
        while let [byte, others @ ..] = rest {
            (hash, rest) = ((hash ^ *byte as u64).wrapping_mul(0x100_0000_01B3), others);
        }
        Self((hash ^ hash >> u32::BITS) as Hash | 2)
    }
}

/// `WORDS` is zero unless a scan can run far past the end of its match, and `RECALL` unless a look has a loop.
#[derive(Clone, Copy)]
pub struct Scratch<const WORDS: usize, const RECALL: usize> {
    /// Who is searching now, and what its prefilter has found.
    matcher: MatcherId,
    pub(super) candidates: Candidates,
    /// A lexer's block, which a small machine has no vectors for.
    pub(super) segments: [Segments; !IS_SMALL as usize],
    /// The budget's clock, and the offset up to which the plain engine goes alone.
    pub(super) clock: usize,
    pub(super) resting_until: usize,
    /// Whose automaton the failed states are of.
    owner: MatcherId,
    pub(super) failures: Failures<WORDS>,
    /// How far scans have run past their matches, in all.
    overrun: usize,
    /// The owner's scans that start before this offset mind the failed states.
    wary_until: usize,
    /// The matcher that last asked a look, in eight bytes, and then its recalls.
    recall: [u8; RECALL],
}

impl<const WORDS: usize, const RECALL: usize> Scratch<WORDS, RECALL> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn fresh() -> Self {
        // Field by field, a large one is built apart and then copied, and the copy waits for those stores.
        const {
            Self {
                matcher: MatcherId::SOLE,
                candidates: Candidates::NONE,
                segments: [Segments::NONE; _],
                clock: 0,
                resting_until: 0,
                owner: MatcherId::NOBODY,
                failures: Failures::NONE,
                overrun: 0,
                wary_until: 0,
                recall: [0; RECALL],
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lend(&mut self, matcher: MatcherId) -> &mut Self {
        if self.matcher != matcher && matcher != MatcherId::SOLE {
            (self.matcher, self.candidates) = (matcher, Candidates::NONE);
            self.segments = [Segments::NONE; _];
        }
        self
    }

    /// The bytes of a plain engine's time that its one search has taken from the start of its match on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn spent_on(&self, found: &Found) -> usize {
        self.clock.max(found.end).saturating_sub(found.start).saturating_add(self.overrun)
    }

    /// States that failed for want of input have not failed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn forget_failures(&mut self) {
        self.owner = MatcherId::NOBODY;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_wary(&self, from: usize) -> bool {
        WORDS > 0 && from < self.wary_until && self.owner == self.matcher
    }

    /// The failed states, unless restarting from `from` is cheap, and the recalls.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn parts(&mut self, from: usize) -> (Option<&mut Failures<WORDS>>, &mut [u8]) {
        let (is_wary, mut recalls) = (self.is_wary(from), &mut [][..]);
        if let Some((owner, rest)) = self.recall.split_first_chunk_mut::<{ Looks::NUMBER }>() {
            let own = u64::to_ne_bytes(self.matcher.0 as _);
            if core::mem::replace(owner, own) != own {
                rest.fill(0);
            }
            recalls = rest;
        }
        (is_wary.then_some(&mut self.failures), recalls)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn note(&mut self, input: &[u8], scan: &Scan) {
        if WORDS > 0 && scan.stop - scan.end > HARMLESS_OVERRUN {
            self.note_overrun(input, scan.end, scan.stop);
        }
    }

    #[cold]
    #[inline(never)]
    fn note_overrun(&mut self, input: &[u8], end: usize, stop: usize) {
        self.overrun = self.overrun.saturating_add(stop - end);
        if self.overrun / FREE_OVERRUNS < input.len() {
            return;
        }
        // The function whose scans reach furthest has the most to lose.
        if self.owner != self.matcher
            && (stop >= self.wary_until || self.owner == MatcherId::NOBODY)
        {
            (self.owner, self.failures, self.wary_until) = (self.matcher, Failures::NONE, 0);
        }
        self.wary_until = self.wary_until.max(stop);
    }
}
