//! The subset construction.
//!
//! A subset lists the NFA states just after a symbol. Its closure is taken on the way out, when the
//! next symbol is known, so assertions are decided like any other ε-move.

use super::{Dfa, DfaState, Verdict};
use crate::alphabet::Alphabet;
use crate::arm::Arm;
use crate::error::Error;
use crate::limits::Budget;
use crate::nfa::{Closure, Nfa, NfaState, Reached, Subsumption};
use crate::support::Interner;
use crate::syntax::{Context, ContextSet, Order};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Anchor {
    /// A match starts at the beginning of the input.
    Input,
    /// A match starts where the scan does, whatever lies behind.
    Scan,
    Anywhere,
}

/// Which matches the automaton reports.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Report {
    /// Those that end with the input.
    AtEnd,
    /// For each state, the contexts in which a match ends there.
    Language,
    /// The one that ends first.
    Earliest,
    /// The one that ends first, on the symbol that proves it; then it starts afresh.
    EachEarliest,
    /// Ever better ones. The order is that between arms: the first to match, or the longest.
    Best(Order),
}

#[derive(Clone, Debug)]
pub(crate) struct Rules {
    pub(crate) anchor: Anchor,
    pub(crate) report: Report,
    /// Under `Report::Best`, the match that each arm offers.
    pub(crate) orders: Vec<Order>,
}

impl Rules {
    pub(crate) fn new(anchor: Anchor, report: Report) -> Self {
        Self { anchor, report, orders: Vec::new() }
    }

    fn keeps_priority(&self, arm: Arm) -> bool {
        matches!(self.report, Report::Best(_)) && self.orders[arm.0] == Order::First
    }
}

pub(crate) struct Determinized {
    pub(crate) dfa: Dfa,
    /// Whether every match starts where the automaton was last idle.
    pub(crate) starts_when_leaving_idle: bool,
}

/// Orders threads by where their match started. Zero is for those that ended an idle spell.
type Generation = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Subset {
    /// By generation, then arm, then priority.
    threads: Vec<(Generation, NfaState)>,
    behind: Context,
    /// Whether a new match may start here.
    seeds: bool,
    /// A match that the last symbol revealed.
    revealed: Option<Arm>,
}

const DEAD: Subset =
    Subset { threads: Vec::new(), behind: Context::Edge, seeds: false, revealed: None };

/// A subset's closure for one context ahead, without the threads that its match beats.
#[derive(Clone, Default)]
struct Outlook {
    steps: Vec<(Generation, Reached)>,
    accept: Option<Arm>,
}

pub(crate) fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    rules: &Rules,
    mut budget: Budget,
) -> Result<Determinized, Error> {
    let mut builder = Builder {
        nfa,
        alphabet,
        rules,
        likeness_behind: alphabet.likeness_behind(),
        likeness_ahead: alphabet.likeness_ahead(),
        delayed: alphabet.looks_ahead(),
        orders_all_starts: matches!(rules.report, Report::Best(order) if order == Order::Longest || rules.orders.contains(&Order::Longest)),
        starts_when_leaving_idle: matches!(rules.report, Report::Best(_)),
        closure: Closure::new(nfa),
        subsumption: Subsumption::new(nfa),
        subsets: Interner::starting_with(DEAD),
    };
    let mut dfa = Dfa::new(alphabet.len());
    dfa.starts = Context::ALL.map(|behind| builder.start(behind));
    while dfa.len() < builder.subsets.len() {
        let (verdict, row) = builder.explore(builder.subsets[dfa.len()].clone());
        dfa.push(verdict, row);
        budget.spend(std::mem::take(&mut builder.closure.work) + 2 * alphabet.len());
        budget.check(builder.subsets.len(), alphabet.len()).map_err(|error| {
            let latest = builder.subsets.values().iter().rev().take(100);
            error.at(nfa
                .busiest_repeat(latest.map(|subset| subset.threads.iter().map(|thread| thread.1))))
        })?;
    }
    Ok(Determinized { dfa, starts_when_leaving_idle: builder.starts_when_leaving_idle })
}

struct Builder<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    rules: &'a Rules,
    likeness_behind: [Context; 6],
    likeness_ahead: [Context; 6],
    delayed: bool,
    orders_all_starts: bool,
    starts_when_leaving_idle: bool,
    closure: Closure<'a>,
    subsumption: Subsumption<'a>,
    subsets: Interner<Subset>,
}

impl Builder<'_> {
    fn start(&mut self, behind: Context) -> DfaState {
        let behind = if self.rules.anchor == Anchor::Input {
            Context::Edge
        } else {
            self.likeness_behind[behind as usize]
        };
        let seeds = self.rules.anchor == Anchor::Anywhere;
        let threads = if seeds { Vec::new() } else { vec![(0, self.nfa.start)] };
        DfaState(self.subsets.intern(Subset { threads, behind, seeds, revealed: None }))
    }

    /// The label and the transitions of one subset.
    fn explore(&mut self, mut subset: Subset) -> (Verdict, Vec<DfaState>) {
        let mut outlooks = self.outlooks(&subset);
        let mut now = subset.revealed;
        match self.rules.report {
            Report::Earliest | Report::Best(_) if !self.delayed => now = outlooks[0].accept,
            Report::EachEarliest if now.is_none() => {
                now = self.certain_match(&outlooks);
                if now.is_some() {
                    subset.threads.clear();
                    outlooks = self.outlooks(&subset);
                }
            }
            _ => {}
        }
        // An empty match after some symbols only is revealed by a state that would otherwise be idle.
        self.starts_when_leaving_idle &= !(subset.seeds
            && subset.threads.is_empty()
            && now.is_some()
            && self.alphabet.has_assertions());
        let outlook = |ahead: Context| &outlooks[self.likeness_ahead[ahead as usize] as usize];
        let verdict = Verdict {
            now,
            at_end: outlook(Context::Edge).accept,
            ahead: if self.rules.report == Report::Language {
                ContextSet::of(|ahead| outlook(ahead).accept.is_some())
            } else {
                ContextSet::default()
            },
            idle: subset.seeds && subset.threads.is_empty() && now.is_none(),
        };

        let contexts = self.alphabet.contexts.as_slice();
        let mut moved: Vec<Vec<(Generation, NfaState)>> = vec![Vec::new(); contexts.len()];
        let buckets = moved.as_mut_slice();
        for (ahead, outlook) in outlooks.iter().enumerate() {
            for (generation, reached) in &outlook.steps {
                let Some((set, target)) = reached.step else { continue };
                let mut classes = self.nfa.sets[set.0].as_slice();
                self.closure.work += 2 * classes.len();
                while let [class, rest @ ..] = classes {
                    if self.likeness_ahead[contexts[class.0] as usize] as usize == ahead {
                        buckets[class.0].push((*generation, target));
                    }
                    classes = rest;
                }
            }
        }
        let row = moved.into_iter().zip(contexts).map(|(threads, &context)| {
            let accept = outlooks[self.likeness_ahead[context as usize] as usize].accept;
            self.successor(threads, context, subset.seeds, accept)
        });
        (verdict, row.collect())
    }

    /// `accept` is the match that ends before the symbol.
    fn successor(
        &mut self,
        mut threads: Vec<(Generation, NfaState)>,
        context: Context,
        mut seeds: bool,
        accept: Option<Arm>,
    ) -> DfaState {
        let mut revealed = None;
        if accept.is_some() {
            match self.rules.report {
                Report::AtEnd | Report::Language => {}
                Report::EachEarliest => (threads, revealed) = (Vec::new(), accept),
                Report::Earliest => {
                    (threads, seeds, revealed) =
                        (Vec::new(), false, accept.filter(|_| self.delayed))
                }
                Report::Best(_) => (seeds, revealed) = (false, accept.filter(|_| self.delayed)),
            }
        }
        if threads.is_empty() && !seeds && revealed.is_none() {
            return DfaState::DEAD;
        }
        let threads = self.canonical(threads);
        DfaState(self.subsets.intern(Subset {
            threads,
            behind: self.likeness_behind[context as usize],
            seeds,
            revealed,
        }))
    }

    /// Indexed by context ahead; only the first of the contexts that are alike is filled in.
    fn outlooks(&mut self, subset: &Subset) -> Vec<Outlook> {
        let (mut generations, mut states): (Vec<Generation>, Vec<NfaState>) =
            subset.threads.iter().copied().unzip();
        if subset.seeds {
            generations.push(match generations.last() {
                Some(last) if self.orders_all_starts => last + 1,
                Some(_) => usize::from(self.starts_when_leaving_idle),
                None => 0,
            });
            states.push(self.nfa.start);
        }
        let contexts = if self.delayed { &Context::ALL[..] } else { &[Context::Edge] };
        let outlook = |&ahead: &Context| {
            if self.likeness_ahead[ahead as usize] != ahead {
                return Outlook::default();
            }
            let closure = self.closure.of(&states, subset.behind, ahead);
            self.prune(closure, &generations)
        };
        contexts.iter().map(outlook).collect()
    }

    fn prune(&mut self, closure: Vec<Reached>, generations: &[Generation]) -> Outlook {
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
        Outlook { steps, accept: best.map(|best| best.1) }
    }

    /// The first arm that accepts whatever comes next.
    fn certain_match(&self, outlooks: &[Outlook]) -> Option<Arm> {
        let accepting = |ahead: Context| {
            outlooks[ahead as usize]
                .steps
                .iter()
                .filter(|step| step.1.step.is_none())
                .map(|step| step.1.arm)
        };
        accepting(Context::Edge)
            .filter(|&arm| {
                self.likeness_ahead.iter().all(|&ahead| accepting(ahead).any(|other| other == arm))
            })
            .min()
    }

    /// Drops subsumed threads, sorts those whose order means nothing, and renumbers generations.
    fn canonical(
        &mut self,
        mut threads: Vec<(Generation, NfaState)>,
    ) -> Vec<(Generation, NfaState)> {
        let has_priorities = matches!(self.rules.report, Report::Best(_));
        let (states, all) = (self.nfa.states.as_slice(), threads.as_mut_slice());
        self.subsumption.start_subset();
        let (mut at, mut kept) = (0, 0);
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
                self.closure.work += 2 * (end - at);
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
        self.renumber(&mut threads);
        threads
    }

    fn renumber(&self, threads: &mut [(Generation, NfaState)]) {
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
