//! Searching with the NFA engine: a cheap pass that says whether there is a match, then a costly one
//! that says where.

use super::{NEVER, Resume, Scratch};
use crate::failures::Failures;
use crate::format::table_format;
use crate::nfa::{BitParallel, PikeVm};
use crate::scan::{Arm, Found, Miss, Scan};

table_format! {
    pub struct NfaFinder<'a> {
        /// A lexer has none: failing far ahead for every token would take quadratic time.
        pub detector: Option<BitParallel<'a>>,
        /// Absent when nobody asks where the match is.
        pub pike_vm: Option<PikeVm<'a>>,
        /// Whether to call the one shared copy of the detector's loop instead of inlining it.
        pub shared: bool,
    }
}

impl NfaFinder<'_> {
    /// The first match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn first<
        const WORDS: usize,
        const ROOM: usize,
        const RECALL: usize,
        const DEPTH: usize,
    >(
        &self,
        input: &[u8],
    ) -> Result<Found, Miss> {
        let detected = self.detect::<WORDS>(input, 0, NEVER);
        match self.locator(&detected) {
            Some(pike_vm) => pike_vm
                .scan::<ROOM, 0, RECALL, DEPTH>(
                    input,
                    detected.origin,
                    &mut { Failures::NONE },
                    &mut [0; RECALL],
                )
                .outcome_after_looks(input),
            None => detected.outcome(),
        }
    }

    /// As [`PikeVm::groups`], where a look has a loop, so that the matches of one input must share a recall.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn groups<
        const ROOM: usize,
        const MEMORY: usize,
        const RECALL: usize,
        const DEPTH: usize,
    >(
        &self,
        input: &[u8],
        start: usize,
        end: usize,
        tags: &mut [usize],
        scratch: &mut Scratch<MEMORY, RECALL>,
    ) -> Result<Arm, Miss> {
        let pike_vm = self.pike_vm.as_ref().ok_or(Miss(start))?;
        pike_vm.groups_recalling::<ROOM, RECALL, DEPTH>(
            input,
            start..end,
            tags,
            scratch.parts(start).1,
        )
    }

    /// The first match from where it resumes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<
        const WORDS: usize,
        const ROOM: usize,
        const MEMORY: usize,
        const RECALL: usize,
        const DEPTH: usize,
    >(
        &self,
        input: &[u8],
        Resume { from, pause }: Resume,
        scratch: &mut Scratch<MEMORY, RECALL>,
    ) -> Result<Found, Miss> {
        let detected = self.detect::<WORDS>(input, from, pause);
        let Some(pike_vm) = self.locator(&detected) else { return detected.outcome() };
        let ((failures, recall), none) = (scratch.parts(detected.origin), &mut { Failures::NONE });
        let scan = pike_vm.scan::<ROOM, MEMORY, RECALL, DEPTH>(
            input,
            detected.origin,
            failures.unwrap_or(none),
            recall,
        );
        scratch.note(input, &scan);
        scan.outcome_after_looks(input)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn detect<const WORDS: usize>(&self, input: &[u8], from: usize, pause: usize) -> Scan {
        #[inline(never)]
        const fn shared<const WORDS: usize>(
            detector: &BitParallel<'_>,
            input: &[u8],
            from: usize,
            pause: usize,
        ) -> Scan {
            detector.scan::<WORDS>(input, from, pause)
        }
        match &self.detector {
            Some(detector) if self.shared => shared::<WORDS>(detector, input, from, pause),
            Some(detector) => detector.scan::<WORDS>(input, from, pause),
            None => Scan::at(from),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn locator(&self, detected: &Scan) -> Option<&PikeVm<'_>> {
        if detected.arm.is_some() || self.detector.is_none() { self.pike_vm.as_ref() } else { None }
    }
}
