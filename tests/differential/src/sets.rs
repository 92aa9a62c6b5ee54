//! Runs a set of rules, and a search by its branches, as their expansions do.

use crate::loops::{MEMORY, RECALL};
use crate::question::Match;
use crate::run::{Runner, Site};
use fsa_compiler::{Branches, SetPlan, Wanted};
use fsa_runtime::__private::*;

/// The macro sizes these exactly.
const WORDS: usize = 8;
pub(crate) type Kept = Upcoming<WORDS, { 64 * WORDS }>;

impl Runner {
    /// Also gives where the filters saw no rule possible any more.
    fn filtered(&self, set: &SetPlan, input: &[u8]) -> (Possible<WORDS>, Miss) {
        let mut bits = [0; 8 * WORDS];
        set.unfiltered.iter().for_each(|arm| bits[arm.0 / 8] |= 1 << (arm.0 % 8));
        assert!(set.words() == 0 || bits.starts_with(&set.unfiltered_bits().0));
        let (mut possible, mut miss) = (Possible::new(&bits), Miss(0));
        if let Some(scan) = &set.literals {
            miss = possible.by_literals(&scan.tables.view(), input, |rule, part| {
                let (scratch, tags) = (&mut Scratch::fresh(), &mut vec![UNSET; self.plan.tags()]);
                self.verify(set, rule, &mut Site::new(part, 0, scratch, tags)).is_ok()
            });
        }
        for dfa in &set.dfas {
            miss = miss.max(possible.by_dfa(&dfa.tables.view(), input));
        }
        (possible, miss)
    }

    /// The match of each rule that has one, or else where the last of them failed.
    pub fn rules(&self, input: &[u8]) -> Result<Vec<Match>, Miss> {
        let set = self.plan.set().expect("it is a set");
        let ((possible, mut miss), mut matches) = (self.filtered(set, input), Vec::new());
        for rule in possible {
            let (scratch, tags) = (&mut Scratch::fresh(), &mut vec![UNSET; self.plan.tags()]);
            match self.verify(set, rule, &mut Site::new(input, 0, scratch, tags)) {
                Ok(found) => {
                    matches.push(self.complete(input, Found { arm: Arm(rule), ..found }, tags))
                }
                Err(own) => miss = miss.max(own),
            }
        }
        if matches.is_empty() { Err(miss) } else { Ok(matches) }
    }

    fn verify(&self, set: &SetPlan, rule: u16, site: &mut Site<'_>) -> Result<Found, Miss> {
        let member = set.members[usize::from(rule)].as_ref();
        member.map_or(Ok(Found::new(0, 0, Arm(0))), |member| self.find(member, site))
    }

    pub(crate) fn by_branches(
        &self,
        branches: &Branches,
        site: &mut Site<'_>,
    ) -> Result<Found, Miss> {
        let (Branches { set, arms, wanted, engine, parts }, input, from) =
            (branches, site.input, site.from);
        let by_engine = |input: &[u8], scratch: &mut Scratch<MEMORY, RECALL>| {
            self.find(engine, &mut Site::new(input, from, scratch, &mut []))
        };
        if let Some(outcome) = early_match(input, from, *parts, by_engine) {
            return outcome;
        }
        let filter = || self.filtered(set, input).0;
        let search = |rule, scratch: &mut Scratch<MEMORY, RECALL>| {
            self.verify(set, rule, &mut Site::new(input, from, scratch, &mut []))
        };
        let found = match (wanted, site.upcoming.as_deref_mut()) {
            (Wanted::Any, _) => {
                let found = filter().find_map(|rule| search(rule, &mut Scratch::fresh()).ok());
                return found.ok_or(Miss(input.len()));
            }
            (Wanted::Leftmost, _) => {
                { Upcoming::<WORDS, 0>::FRESH }.next(input, from, filter, search)
            }
            (Wanted::All, Some(kept)) if !kept.is_overspent(input) => {
                kept.next(input, from, filter, search)
            }
            (Wanted::All, _) => return self.find(engine, site),
        };
        Ok(found?.of_arm_in(&Vec::from_iter(arms.iter().map(|arm| arm.0 as u16))))
    }
}
