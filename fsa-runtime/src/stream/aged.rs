//! Where a searching stream's match began, from the NFA.
//!
//! Each state holds one more than the age of its oldest thread, or zero if it has none. The oldest thread is the
//! leftmost, and a younger one in the same state could only find the same matches.

use super::{Completion, Count, Kept};
use crate::alphabet::{Context, Symbol};
use crate::format::table_format;
use crate::nfa::PikeVm;
use crate::scan::Arm;

table_format! {
    pub struct AgedThreads<'a> {
        pub nfa: PikeVm<'a>,
        /// How many of the contexts, in order, a byte or the end can make.
        pub contexts: u8,
        /// Whether a match can start only with the input.
        pub is_anchored: bool,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct AgedState {
    /// The context that the last byte made.
    behind: u8,
    /// The match that it has completed: the cell of its arm, its age, and whether it is late.
    latest: (u16, u16, bool),
}

impl AgedState {
    pub const EMPTY: Self = Self { behind: Context::EDGE.0, latest: (0, 0, false) };
}

impl AgedThreads<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push<C: Count, const BYTES: usize, const STATES: usize>(
        &self,
        AgedState { behind, latest }: &mut AgedState,
        kept: &mut Kept<C, BYTES, STATES>,
        byte: u8,
    ) -> Option<Completion> {
        kept.store(byte);
        let symbol = Some(Symbol { class: self.nfa.alphabet.byte_class(byte), width: 1 });
        let own = self.nfa.alphabet.context(symbol);
        let contexts = Context(core::mem::replace(behind, own.0)).before(own);

        let before = self.winner(&kept.ages, contexts);
        let mut old = core::mem::replace(&mut kept.ages, [C::ZERO; STATES]);
        if before.is_some() {
            old = kept.ages;
        }
        if let Some(start) = old.first_mut() {
            *start = C::of(1).max(*start);
        }
        let mut state = 0;
        while let Some(&age) = old.get(state) {
            let mut moves = self.nfa.moves(state, contexts);
            while age > C::ZERO
                && let Some((target, label)) = moves.next()
            {
                if let Some(oldest) = kept.ages.get_mut(target)
                    && self.nfa.consumes(label, symbol)
                {
                    *oldest = age.next().max(*oldest);
                }
            }
            state += 1;
        }

        let found = match before {
            Some((age, arm)) => Some(Completion { arm, age, is_late: true }),
            None => self.certain(&kept.ages, own).inspect(|_| kept.ages = [C::ZERO; STATES]),
        };
        *latest =
            found.map_or((0, 0, false), |found| (found.arm.0 + 1, found.age as u16, found.is_late));
        found
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn latest<K>(
        &self,
        &AgedState { latest: (cell, age, is_late), .. }: &AgedState,
        _: &K,
    ) -> Option<Completion> {
        Some(Completion { arm: Arm::from_cell(cell.into())?, age: age.into(), is_late })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_dead<C: Count, const BYTES: usize, const STATES: usize>(
        &self,
        &AgedState { behind, .. }: &AgedState,
        kept: &Kept<C, BYTES, STATES>,
    ) -> bool {
        self.is_anchored
            && Context(behind) != Context::EDGE
            && kept.ages.iter().all(|&age| age == C::ZERO)
    }

    /// The match that holds at the end of the input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<C: Count, const BYTES: usize, const STATES: usize>(
        &self,
        &AgedState { behind, .. }: &AgedState,
        kept: &Kept<C, BYTES, STATES>,
    ) -> Option<Completion> {
        self.ending(&kept.ages, Context(behind), Context::EDGE)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ending<C: Count>(&self, ages: &[C], behind: Context, ahead: Context) -> Option<Completion> {
        let (age, arm) = self.winner(ages, behind.before(ahead))?;
        Some(Completion { arm, age: age - 1, is_late: false })
    }

    /// The match that ends here whatever comes next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn certain<C: Count>(&self, ages: &[C], behind: Context) -> Option<Completion> {
        let (found, mut ahead) = (self.ending(ages, behind, Context::EDGE)?, 1);
        while ahead < self.contexts {
            self.ending(ages, behind, Context(ahead))
                .filter(|other| (other.arm, other.age) == (found.arm, found.age))?;
            ahead += 1;
        }
        Some(found)
    }

    /// The oldest thread that accepts between these contexts, with its first arm.
    #[inline(never)]
    fn winner<C: Count>(&self, ages: &[C], contexts: u64) -> Option<(usize, Arm)> {
        let (mut best, mut state) = (None, 0);
        while let Some(age) = ages.get(state).map(|age| age.get()) {
            let mut moves = self.nfa.moves(state, contexts);
            while age > 0
                && let Some((target, label)) = moves.next()
            {
                let arm = self.nfa.arm(label);
                if target == PikeVm::ACCEPT
                    && best.is_none_or(|(oldest, first)| (age, first) > (oldest, arm))
                {
                    best = Some((age, arm));
                }
            }
            state += 1;
        }
        best
    }
}
