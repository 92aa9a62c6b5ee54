//! Which states can find no match that another cannot.
//!
//! After `aa`, `a{200,}x` can match nothing that it cannot after `aaa`. So once a scan has failed from the second
//! state, the next can stop in the first, 198 steps before they would meet. The planner arranges such states in
//! trees, and numbers those in preorder.

use super::State;
use crate::cells::Cells;
use crate::failures::StateSet;
use crate::format::table_format;

table_format! {
    pub struct Inclusions<'a> {
        /// For each state, its number in preorder, and how many states lie below it.
        pub ranks: Cells<'a>,
        pub descendants: Cells<'a>,
    }
}

impl Inclusions<'_> {
    /// Whether `state` lies below one of `others`.
    #[inline]
    pub(super) const fn covers<const WORDS: usize>(
        &self,
        others: &StateSet<WORDS>,
        state: State,
    ) -> bool {
        let (rank, mut from) = (self.ranks.get(state.0), 0);
        while let Some(other) = others.first_from(from) {
            if rank.wrapping_sub(self.ranks.get(other)) <= self.descendants.get(other) {
                return true;
            }
            from = other + 1;
        }
        false
    }
}
