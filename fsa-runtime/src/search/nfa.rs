//! Searching with the NFA engine.

use super::Memory;
use crate::instrument::tick;
use crate::nfa::{BitParallel, Doomed, Simulation};
use crate::prefilter::Prefilter;
use crate::scan::{Found, Miss, Scan};
use core::ops::ControlFlow;

/// A cheap pass that says whether there is a match, then a costly one that says where.
#[derive(Clone, Copy)]
pub struct NfaFinder<'a, const BIT_WORDS: usize, const THREADS: usize> {
    /// A lexer has none: failing far ahead for every token would take quadratic time.
    pub detector: Option<BitParallel<'a, BIT_WORDS>>,
    /// Absent when nobody asks where the match is.
    pub simulation: Option<Simulation<'a>>,
    pub prefilter: Option<Prefilter<'a>>,
}

impl<const BIT_WORDS: usize, const THREADS: usize> NfaFinder<'_, BIT_WORDS, THREADS> {
    /// The first match, without vectors.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn first(&self, input: &[u8]) -> Result<Found, Miss> {
        let mut doomed = Doomed::<0>::NONE;
        match &self.detector {
            Some(detector) => {
                self.locate(input, detector.scan(input, 0, usize::MAX), &mut doomed).outcome()
            }
            None => self.simulate(input, 0, &mut doomed).outcome(),
        }
    }

    /// The first match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find_once(&self, input: &[u8]) -> Result<Found, Miss> {
        self.find(input, 0, &mut Memory::<0>::fresh())
    }

    /// The first match from `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find<const WORDS: usize>(
        &self,
        input: &[u8],
        from: usize,
        memory: &mut Memory<WORDS>,
    ) -> Result<Found, Miss> {
        let scan = match &self.detector {
            Some(detector) => {
                let detect = |at, pause| detector.scan(input, at, pause).counted_from(at);
                let detected = match &self.prefilter {
                    Some(prefilter) => {
                        match prefilter.search(input, from, &mut memory.gauge, detect) {
                            ControlFlow::Continue(scan) => scan,
                            ControlFlow::Break(outcome) => return outcome,
                        }
                    }
                    None => detect(from, usize::MAX),
                };
                self.locate(input, detected, &mut memory.doomed)
            }
            None => self.simulate(input, from, &mut memory.doomed),
        };
        tick(scan.stop.saturating_sub(scan.origin));
        scan.outcome()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn locate<const WORDS: usize>(
        &self,
        input: &[u8],
        detected: Scan,
        doomed: &mut Doomed<WORDS>,
    ) -> Scan {
        if detected.arm.is_some() && self.simulation.is_some() {
            self.simulate(input, detected.origin, doomed)
        } else {
            detected
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn simulate<const WORDS: usize>(
        &self,
        input: &[u8],
        from: usize,
        doomed: &mut Doomed<WORDS>,
    ) -> Scan {
        match &self.simulation {
            Some(simulation) => simulation.scan::<THREADS, WORDS>(input, from, doomed),
            None => Scan::at(from),
        }
    }
}
