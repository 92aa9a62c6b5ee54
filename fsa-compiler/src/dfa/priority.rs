//! Which threads of a subset still matter, and in what order.
//!
//! Leftmost-first matching keeps the threads in the order in which a backtracker would try them.
//! Once one accepts, those after it can only find worse matches, and are cut off. For `a|ab` the
//! subset after `a` is [accept, b], which becomes [accept], so the DFA stops there.
//!
//! Leftmost-longest matching has no order among threads, except that an earlier start wins. So each
//! thread has a *generation*, which numbers the starts that are still alive, and a match cuts off
//! only later generations (RE2 puts marks between them). Threads whose order means nothing are sorted,
//! so that equal sets are one state.

use super::{Anchor, Report, Rules};
use crate::arm::Arm;
use crate::nfa::{Nfa, NfaState, Reached, Subsumption};
use crate::support::{Interner, IntoVec, vec_of};
use crate::syntax::Order;

/// Orders threads by where their match started. Zero is for those that ended an idle spell.
pub(super) type Generation = usize;
pub(super) type Thread = (Generation, NfaState);

/// A subset's closure for one context ahead, without the threads that its match beats.
#[derive(Clone, Default)]
pub(super) struct Closed {
    pub(super) steps: Vec<(Generation, Reached)>,
    pub(super) accept: Option<Arm>,
}

pub(super) struct Ranking<'a> {
    nfa: &'a Nfa,
    rules: &'a Rules,
    subsumption: Subsumption<'a>,
    /// Whether every start needs a generation of its own.
    orders_all_starts: bool,
    /// Holds while only generation zero has ever accepted. A search then knows where its match
    /// starts with no reverse automaton, and two generations are enough to find that out.
    pub(super) starts_when_leaving_idle: bool,
    /// Under `Report::Every`, the arms that accept together.
    pub(super) lists: Interner<Vec<Arm>>,
}

impl<'a> Ranking<'a> {
    pub(super) fn new(nfa: &'a Nfa, rules: &'a Rules) -> Self {
        let wants_best = matches!(rules.report, Report::Best(_));
        let wants_longest =
            rules.report == Report::Best(Order::Longest) || rules.orders.contains(&Order::Longest);
        Self {
            nfa,
            rules,
            subsumption: Subsumption::new(nfa),
            orders_all_starts: wants_best && wants_longest,
            starts_when_leaving_idle: wants_best,
            lists: Interner::new(),
        }
    }

    /// The generation of a thread that starts after one of `latest`.
    pub(super) fn next_generation(&self, latest: Option<Generation>) -> Generation {
        match latest {
            Some(latest) if self.orders_all_starts => latest + 1,
            Some(_) => usize::from(self.starts_when_leaving_idle),
            None => 0,
        }
    }

    /// Finds the best match in `closure`, and leaves out the threads that it beats.
    pub(super) fn prune(&mut self, closure: Vec<Reached>, generations: &[Generation]) -> Closed {
        if self.rules.report == Report::Every {
            return self.list(closure);
        }
        let mut steps = Vec::with_capacity(closure.len());
        let mut best: Option<(Generation, Arm)> = None;
        let mut finished_arm = None;
        for reached in closure {
            let generation = generations[reached.thread];
            if let (Some(best), Report::Best(between_arms)) = (best, self.rules.report) {
                let only_first_wins = between_arms == Order::First
                    && (reached.arm != best.1 || self.rules.keeps_priority(best.1));
                if generation != best.0 || only_first_wins {
                    break;
                }
                if finished_arm == Some(reached.arm) {
                    continue;
                }
            }
            if reached.step.is_none() {
                // Where starts are not told apart, a later thread may belong to an earlier arm.
                best =
                    Some(best.map_or((generation, reached.arm), |best| {
                        best.min((generation, reached.arm))
                    }));
                finished_arm = self.rules.keeps_priority(reached.arm).then_some(reached.arm);
            }
            steps.push((generation, reached));
        }
        self.starts_when_leaving_idle &= best.is_none_or(|best| best.0 == 0);
        Closed { steps, accept: best.map(|best| best.1) }
    }

    /// No arm beats another. An anchored one that has matched has nothing more to tell.
    fn list(&mut self, closure: Vec<Reached>) -> Closed {
        let accepting = closure.iter().filter(|reached| reached.step.is_none());
        let mut arms = vec_of(accepting.map(|reached| reached.arm));
        arms.sort_unstable();
        arms.dedup();
        let goes_on = |reached: &Reached| {
            self.rules.anchor == Anchor::Anywhere || arms.binary_search(&reached.arm).is_err()
        };
        let steps = closure.into_iter().filter(goes_on).map(|reached| (0, reached)).into_vec();
        Closed { steps, accept: (!arms.is_empty()).then(|| Arm(self.lists.intern(arms))) }
    }

    /// Drops subsumed threads, sorts those whose order means nothing, and renumbers generations.
    /// Returns the work that the sorting took.
    pub(super) fn normalize(&mut self, threads: &mut Vec<Thread>) -> usize {
        let has_priorities = matches!(self.rules.report, Report::Best(_));
        let (states, all) = (self.nfa.states.as_slice(), threads.as_mut_slice());
        self.subsumption.start_subset();
        let (mut at, mut kept, mut work) = (0, 0, 0);
        while at < all.len() {
            let (generation, arm) = (all[at].0, states[all[at].1.0].arm);
            let mut end = at + 1;
            while end < all.len()
                && all[end].0 == generation
                && (!has_priorities || states[all[end].1.0].arm.0 == arm.0)
            {
                end += 1;
            }
            if end - at > 1 && !self.rules.keeps_priority(arm) {
                all[at..end].sort_unstable_by_key(|entry| entry.1.0);
                all[at..end].iter().for_each(|thread| self.subsumption.announce(thread.1));
                work += 2 * (end - at);
            }
            while at < end {
                if self.subsumption.admit(all[at].1) {
                    all[kept] = (generation, all[at].1);
                    kept += 1;
                }
                at += 1;
            }
        }
        threads.truncate(kept);
        self.renumber(threads);
        work
    }

    fn renumber(&self, threads: &mut [Thread]) {
        let (mut old, mut new, mut at) = (0, 0, 0);
        while at < threads.len() {
            if threads[at].0 != old {
                (old, new) = (threads[at].0, new + 1);
            }
            threads[at].0 =
                if self.orders_all_starts || self.starts_when_leaving_idle { new } else { 0 };
            at += 1;
        }
    }
}
