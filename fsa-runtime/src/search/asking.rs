//! A DFA finder whose automata have test states. `dfa/looks` has the idea.
//!
//! It is a type of its own so that a finder with no look-around has none of its fields in flash.

use super::{DfaFinder, NEVER, Resume, Scratch, Start};
use crate::dfa::{Asker, Looks, Minder, Origin, Testing, Tests};
use crate::failures::Failures;
use crate::format::table_format;
use crate::scan::{Found, Miss, Scan};

table_format! {
    pub struct AskingDfa<'a> {
        pub finder: DfaFinder<'a>,
        pub tests: Tests<'a>,
        /// Those of the finder's reverse DFA.
        pub reverse_tests: Tests<'a>,
        pub looks: Looks<'a>,
    }
}

impl AskingDfa<'_> {
    /// The first match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn first<const RECALL: usize, const DEPTH: usize>(
        &self,
        input: &[u8],
    ) -> Result<Found, Miss> {
        let resume = Resume { from: 0, pause: NEVER };
        let scan = self.scan::<0, RECALL, DEPTH>(input, resume, None, &mut [0; RECALL]);
        scan.outcome_after_looks(input)
    }

    /// The first match from where it resumes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<const MEMORY: usize, const RECALL: usize, const DEPTH: usize>(
        &self,
        input: &[u8],
        resume: Resume,
        scratch: &mut Scratch<MEMORY, RECALL>,
    ) -> Result<Found, Miss> {
        let (failures, recall) = scratch.parts(resume.from);
        let scan = self.scan::<MEMORY, RECALL, DEPTH>(input, resume, failures, recall);
        scratch.note(input, &scan);
        if scan.origin > resume.pause { scan.outcome() } else { scan.outcome_after_looks(input) }
    }

    /// As [`DfaFinder::token`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token<const MEMORY: usize, const RECALL: usize, const DEPTH: usize>(
        &self,
        input: &[u8],
        from: usize,
        scratch: &mut Scratch<MEMORY, RECALL>,
        code: impl FnOnce(&mut Asker<'_, DEPTH, RECALL>) -> Scan,
    ) -> Result<Found, Miss> {
        let (None, recall) = scratch.parts(from) else {
            return self.next::<MEMORY, RECALL, DEPTH>(
                input,
                Resume { from, pause: NEVER },
                scratch,
            );
        };
        let mut asker = Asker::new(&self.looks, recall);
        let mut scan = code(&mut asker);
        scan.is_open |= asker.is_open;
        scratch.note(input, &scan);
        scan.outcome_after_looks(input)
    }

    /// Its origin is the start of its match.
    #[inline(never)]
    const fn scan<const MEMORY: usize, const RECALL: usize, const DEPTH: usize>(
        &self,
        input: &[u8],
        Resume { from, pause }: Resume,
        failures: Option<&mut Failures<MEMORY>>,
        recall: &mut [u8],
    ) -> Scan {
        let (DfaFinder { forward, start, inclusions }, tests) = (&self.finder, &self.tests);
        let (asker, lagging) = Asker::<DEPTH, RECALL>::pair(&self.looks, recall);
        let mut testing = Some(Testing { tests, asker });
        let mut minder = match failures {
            Some(failures) if MEMORY > 0 => {
                let testing = Some(Testing { tests, asker: lagging });
                Some(Minder::new(failures, inclusions.as_ref(), testing, from))
            }
            _ => None,
        };
        let mut scan = forward.walk::<true, MEMORY, DEPTH, RECALL>(
            input,
            from..pause,
            Origin::LastIdle,
            &mut testing,
            minder.as_mut(),
        );
        if let Some(minder) = minder {
            scan = minder.finish(forward, scan);
        }
        if let Some(Testing { tests, asker }) = &mut testing {
            (*tests, scan.is_open) = (&self.reverse_tests, scan.is_open || asker.is_open);
        }
        scan.origin = match start {
            _ if scan.arm.is_none() => scan.origin,
            Start::Origin => scan.origin,
            Start::Length(length) => scan.end.saturating_sub(*length),
            Start::Reverse(table) => {
                match table.start_inline(
                    &forward.alphabet,
                    input,
                    scan.origin,
                    scan.end,
                    &mut testing,
                ) {
                    Some((start, _)) => start,
                    None => scan.end,
                }
            }
        };
        scan
    }
}
