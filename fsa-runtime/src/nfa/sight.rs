//! The backtracker's instructions that take nothing: assertions and looks.

use super::{Machine, Set};
use crate::cells::u8_at;
use crate::dfa::{Asker, Look, Looks};
use crate::tuning;

impl Machine<'_> {
    /// Whether `at` lies between two contexts that have a bit in `condition`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn holds(&self, condition: u64, at: usize) -> bool {
        let (behind, ahead) = self.code.alphabet.contexts_around(self.input, at);
        condition & behind.before(ahead) != 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_at_end(&self, at: usize) -> bool {
        at == self.input.len()
    }

    /// Whether the symbol at `at`, or the one before it, is in `set`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek(&self, set: Set, is_behind: bool, at: usize) -> bool {
        if !is_behind {
            return self.member(set, at).is_some();
        }
        let Some(&byte) = self.input.get(at.wrapping_sub(1)) else { return false };
        self.has(set, byte)
            || (byte >= 0x80 && set.row().is_some_and(|row| self.follows_wide(row, at)))
    }

    #[cold]
    #[inline(never)]
    fn follows_wide(&self, row: usize, at: usize) -> bool {
        let symbol = self.code.alphabet.symbol_before(self.input, at);
        symbol.is_some_and(|symbol| {
            u8_at(self.code.rows, row * self.code.end_class + symbol.class.0) != 0
        })
    }

    /// Whether the body of `look` matches. `None` if the budget is spent, since a path need not fail between two questions.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn ask<const DEPTH: usize>(
        &mut self,
        looks: &Looks<'_>,
        look: Look,
        at: usize,
    ) -> Option<bool> {
        let mut asker = Asker::<DEPTH, 0>::new(looks, &mut []);
        if DEPTH == 1 {
            let (matches, stop) = asker.read::<0>(look, self.input, at);
            return self.charged(matches, stop.abs_diff(at), at);
        }
        // A look with a loop inside another could take quadratic time by itself.
        let allowed = self.input.len().saturating_add(tuning::ALLOWANCE);
        asker.fuel = if self.budget.is_counted() { allowed } else { usize::MAX };
        let (before, matches) = (asker.fuel, asker.matches(look, self.input, at));
        self.budget.spend_bytes(if asker.fuel == 0 { allowed.saturating_add(1) } else { 0 });
        self.charged(matches, before - asker.fuel, at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn charged(&mut self, matches: bool, bytes: usize, at: usize) -> Option<bool> {
        self.budget.spend(tuning::TURN * (1 + bytes));
        (!self.budget.is_overspent(self.furthest().max(at))).then_some(matches)
    }
}
