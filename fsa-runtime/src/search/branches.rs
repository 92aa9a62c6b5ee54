//! A search for an alternation of many patterns, as a set of rules.
//!
//! Where no DFA fits, one engine for all the branches pays for each of them at every offset. Here the filters of a set
//! rule most branches out, each of the others finds its own first match, and the leftmost wins. An iteration keeps
//! those matches until it passes their starts, as a merge of sorted lists would.
//!
//! A match that is passed has been read in vain, and may be read again from a later start. So the iteration counts what
//! it reads, and past a few times the input's length it leaves the rest to the one engine.
//!
//! The filters read all of the input, wherever its first match is. So the one engine first looks at the head of a long
//! input, for a small part of their time.

use super::{Possible, Scratch};
use crate::alphabet::boundary_before;
use crate::instrument::{InstructionSet, ran};
use crate::scan::{Arm, Found, Miss};
use crate::tuning::{ALLOWANCE, FREE_REREADS, SHORTEST_HEAD};

/// What `engine` finds from the start of `input`, if it has a match in the first of so many `parts`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn early_match<const MEMORY: usize, const RECALL: usize>(
    input: &[u8],
    from: usize,
    parts: usize,
    engine: impl Fn(&[u8], &mut Scratch<MEMORY, RECALL>) -> Result<Found, Miss>,
) -> Option<Result<Found, Miss>> {
    let length = input.len().checked_div(parts).filter(|&own| own >= SHORTEST_HEAD && from == 0)?;
    let head = input.get(..boundary_before(input, length))?;
    // A match that ends with the head may be there only because the head ends.
    engine(head, &mut Scratch::fresh()).ok().filter(|found| found.end < head.len())?;
    ran("a match in the head", InstructionSet::Scalar);
    Some(engine(input, &mut Scratch::fresh()))
}

/// `BRANCHES` is zero for a function, which looks once.
#[derive(Clone)]
pub struct Upcoming<const WORDS: usize, const BRANCHES: usize> {
    /// The branches that may still match, once the filters have run.
    possible: Option<Possible<WORDS>>,
    /// The start and the end of the next match of each.
    spans: [[usize; 2]; BRANCHES],
    /// In bytes of a plain engine's time.
    spent: usize,
}

impl<const WORDS: usize, const BRANCHES: usize> Upcoming<WORDS, BRANCHES> {
    pub const FRESH: Self = Self { possible: None, spans: [[0; 2]; BRANCHES], spent: 0 };

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_overspent(&self, input: &[u8]) -> bool {
        let is_overspent = self.spent / FREE_REREADS > input.len() + ALLOWANCE;
        is_overspent.then(|| ran("one engine for all branches", InstructionSet::Scalar)).is_some()
    }

    /// The first match from `from`, with its branch for an arm. `search` finds that of one branch.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<const MEMORY: usize, const RECALL: usize>(
        &mut self,
        input: &[u8],
        from: usize,
        filter: impl FnOnce() -> Possible<WORDS>,
        mut search: impl FnMut(u16, &mut Scratch<MEMORY, RECALL>) -> Result<Found, Miss>,
    ) -> Result<Found, Miss> {
        let (is_first, mut best) = (self.possible.is_none(), Err(Miss(input.len())));
        let possible = self.possible.get_or_insert_with(filter);
        for branch in possible.clone() {
            let kept = self.spans.get_mut(usize::from(branch));
            let [start, end] = match kept.as_deref() {
                Some(&span) if span[0] >= from && !is_first => span,
                _ => {
                    let scratch = &mut Scratch::fresh();
                    let Ok(found) = search(branch, scratch) else {
                        possible.rule_out(Arm(branch));
                        continue;
                    };
                    self.spent = self.spent.saturating_add(scratch.spent_on(&found));
                    [found.start, found.end]
                }
            };
            if let Some(span) = kept {
                *span = [start, end];
            }
            if !best.is_ok_and(|best: Found| best.start <= start) {
                best = Ok(Found::new(start, end, Arm(branch)));
            }
        }
        best
    }
}
