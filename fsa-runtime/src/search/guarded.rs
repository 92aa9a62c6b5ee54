//! A DFA whose arms have trailing context.
//!
//! The DFA is for one start. A search tries start after start, and the failed states keep that linear.

use super::{NEVER, Resume, Scratch};
use crate::dfa::{Inclusions, Minder, Origin, Table, Tests};
use crate::failures::Failures;
use crate::format::table_format;
use crate::scan::{Found, Miss, Scan};

table_format! {
    pub struct Guarded<'a> {
        pub forward: Table<'a>,
        pub tests: Tests<'a>,
        pub inclusions: Option<Inclusions<'a>>,
        pub searches: bool,
    }
}

impl Guarded<'_> {
    /// The first match from where it resumes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<const MEMORY: usize>(
        &self,
        input: &[u8],
        Resume { mut from, pause }: Resume,
        scratch: &mut Scratch<MEMORY>,
    ) -> Result<Found, Miss> {
        if !self.searches {
            return self.attempt(input, from, scratch).guarded_outcome(input);
        }
        let (table, mut is_open) = (&self.forward, false);
        while from <= pause {
            let (start, symbol) =
                (table.start_at(input, from), table.alphabet.symbol_at(input, from));
            let is_hopeless = self.tests.of_states.get(start.0) == 0
                && table.arm(start).is_none()
                && symbol.is_some_and(|symbol| table.next(start, symbol.class).is_dead());
            if !is_hopeless {
                let scan = self.attempt(input, from, scratch);
                is_open |= scan.is_open;
                if scan.arm.is_some() {
                    return Scan { is_open, ..scan }.outcome();
                }
            }
            from += symbol.ok_or(Miss(input.len()))?.width;
        }
        Err(Miss(from))
    }

    /// As [`super::DfaFinder::token`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token<const MEMORY: usize>(
        &self,
        input: &[u8],
        from: usize,
        scratch: &mut Scratch<MEMORY>,
        code: impl FnOnce() -> Scan,
    ) -> Result<Found, Miss> {
        if scratch.is_wary(from) {
            return self.attempt(input, from, scratch).guarded_outcome(input);
        }
        let scan = code();
        scratch.note(input, &scan);
        scan.guarded_outcome(input)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn attempt<const MEMORY: usize>(
        &self,
        input: &[u8],
        from: usize,
        scratch: &mut Scratch<MEMORY>,
    ) -> Scan {
        scratch.minding(input, from, |failures| self.scan(input, from, failures))
    }

    #[inline(never)]
    fn scan<const MEMORY: usize>(
        &self,
        input: &[u8],
        from: usize,
        failures: &mut Failures<MEMORY>,
    ) -> Scan {
        let (table, mut minder) =
            (&self.forward, Minder::new(failures, self.inclusions.as_ref(), from));
        let scan = table.walk::<true, MEMORY>(
            input,
            from..NEVER,
            Origin::LastIdle,
            Some(&self.tests),
            Some(&mut minder),
        );
        minder.finish(table, scan)
    }
}
