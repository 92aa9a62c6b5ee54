//! Which rules of a set are still possible on an input.
//!
//! A matcher for each of hundreds of rules would read the input hundreds of times. So one scan looks for a literal of
//! each rule, as Hyperscan and RE2's `FilteredRE2` do, and the rules that have none, or are anchored, share a few DFAs.
//! Only the rules that those mark are verified, each once at most, which keeps a set linear however many the hits.
//!
//! A long text has most literals somewhere. So there a rule whose matches are short is first tried around its hit, and
//! marked only if it matches. Those tries have a budget, past which a hit marks its rule at once.

use crate::alphabet::{boundary_before, boundary_from};
use crate::cells::{u16_at, u32_at};
use crate::dfa::{State, Table};
use crate::format::table_format;
use crate::instrument::{InstructionSet, ran};
use crate::prefilter::Literals;
use crate::scan::{Arm, Miss};
use crate::tuning;
use crate::vector::word_at;

table_format! {
    pub struct LiteralScan<'a> {
        pub literals: Literals<'a>,
        /// For each rule: if it matches, then it does within this many bytes of some hit. Zero if that is not known.
        pub reaches: &'a [[u8; 2]],
    }
}

table_format! {
    /// A DFA whose every arm stands for a list of the rules that match there.
    pub struct SharedDfa<'a> {
        pub table: Table<'a>,
        /// How many rules it has.
        pub rules: usize,
        /// Where each list starts in `lists`, and where the last ends.
        pub bounds: &'a [[u8; 4]],
        pub lists: &'a [[u8; 2]],
    }
}

/// A bit for each rule. It gives the rules in their order.
#[derive(Clone)]
pub struct Possible<const WORDS: usize> {
    bits: [u64; WORDS],
    /// The words before this one are used up.
    word: usize,
}

impl<const WORDS: usize> Possible<WORDS> {
    /// `unfiltered` has the rules that are always verified.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(unfiltered: &[u8]) -> Self {
        Self { bits: core::array::from_fn(|word| word_at(unfiltered, 8 * word)), word: 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn rule_out(&mut self, Arm(rule): Arm) {
        if let Some(word) = self.bits.get_mut(usize::from(rule / 64)) {
            *word &= !(1 << (rule % 64));
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has(&self, Arm(rule): Arm) -> bool {
        self.bits.get(usize::from(rule / 64)).is_some_and(|word| word >> (rule % 64) & 1 != 0)
    }

    /// Whether it is new.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mark(&mut self, Arm(rule): Arm) -> bool {
        let (word, bit) = (self.bits.get_mut(usize::from(rule / 64)), 1 << (rule % 64));
        word.is_some_and(|word| core::mem::replace(word, *word | bit) & bit == 0)
    }

    /// `matches` tells whether a rule matches in a part of the input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn by_literals(
        &mut self,
        scan: &LiteralScan<'_>,
        input: &[u8],
        mut matches: impl FnMut(u16, &[u8]) -> bool,
    ) -> Miss {
        let mut spent = 0_usize;
        scan.literals.each(input, |rule, at| {
            if input.len() >= tuning::LONG_FOR_RULES && !self.has(rule) {
                let reach = u16_at(scan.reaches, rule.0.into());
                if reach > 0 && spent <= at + tuning::LONG_FOR_RULES {
                    let start = boundary_before(input, at.saturating_sub(reach));
                    let end = boundary_from(input, at.saturating_add(reach).min(input.len()));
                    spent = spent.saturating_add(end - start + tuning::RULE_CALL);
                    ran("try around a hit", InstructionSet::Scalar);
                    if !matches(rule.0, input.get(start..end).unwrap_or(input)) {
                        return;
                    }
                }
            }
            self.mark(rule);
        });
        Miss(input.len())
    }

    /// If it marks none, it gives the offset at which none was possible any more.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn by_dfa(&mut self, dfa: &SharedDfa<'_>, input: &[u8]) -> Miss {
        let (table, mut left, mut noted) = (&dfa.table, dfa.rules, State::DEAD);
        let (mut state, mut at) = (table.start_at(input, 0), 0);
        loop {
            if state.0 <= table.last_accepting && state != noted {
                (noted, left) = (state, left.saturating_sub(self.mark_list(dfa, table.arm(state))));
                if left == 0 {
                    return Miss(at);
                }
            }
            let Some(symbol) = table.alphabet.symbol_at(input, at) else { break };
            state = table.next(state, symbol.class);
            if state.is_dead() {
                return Miss(at);
            }
            at += symbol.width;
        }
        self.mark_list(dfa, table.end_arm(state));
        Miss(at)
    }

    /// Gives how many are new.
    #[inline(never)]
    fn mark_list(&mut self, dfa: &SharedDfa<'_>, list: Option<Arm>) -> usize {
        let Some(Arm(list)) = list else { return 0 };
        let bound = |list: usize| u32_at(dfa.bounds, list) as usize;
        let rules = dfa.lists.get(bound(list.into())..bound(usize::from(list) + 1)).unwrap_or(&[]);
        rules
            .iter()
            .fold(0, |new, &rule| new + usize::from(self.mark(Arm(u16::from_le_bytes(rule)))))
    }
}

impl<const WORDS: usize> Iterator for Possible<WORDS> {
    type Item = u16;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<u16> {
        loop {
            let bits = self.bits.get_mut(self.word)?;
            if *bits != 0 {
                let rule = 64 * self.word as u16 + bits.trailing_zeros() as u16;
                *bits &= *bits - 1;
                return Some(rule);
            }
            self.word += 1;
        }
    }
}
