//! The subsets of a DFA that matches: the closure, and the move over a symbol.
//!
//! Four things are added to the textbook's sets of states, as in RE2's DFA (Cox, "Regular expression
//! matching in the wild"):
//!
//! - **Assertions.** A subset lists the NFA states just after a symbol, and remembers that symbol's
//!   context. Its closure is taken on the way out, when the next symbol is known, so `\b` is decided
//!   like any other ε-move. A match that needs that next symbol is *revealed* one step late.
//! - **Searching.** While a subset *seeds*, the NFA's start joins its closure, so a match may begin
//!   at any offset. A seeding subset with no threads is *idle*. Seeding stops at the first match.
//! - **Priority.** The threads are in order, and a match cuts off those that it beats: see
//!   [`super::priority`].
//! - **Look-around.** Where a thread that matters has passed a look, the subset is a test, and leads to
//!   two copies of itself that know the answer.

use super::priority::{Closed, Ranking, Thread};
use super::{Anchor, Construction, Dfa, DfaState, Report, Rules, Subsets, Verdict, construct};
use crate::alphabet::Alphabet;
use crate::arm::Arm;
use crate::error::{Error, Excerpt};
use crate::limits::Budget;
use crate::nfa::{Closure, Nfa, Reached};
use crate::support::{IntoVec, vec_of};
use crate::syntax::{CONTEXTS, Context, ContextSet, LookId};

pub(crate) struct Determinized {
    pub(crate) dfa: Dfa,
    /// Whether every match starts where the automaton was last idle.
    pub(crate) starts_when_leaving_idle: bool,
    /// Whether it can need the symbol after a match to know of it.
    pub(crate) reveals_late: bool,
    /// Under `Report::Every`, what each of its arms stands for.
    pub(crate) lists: Vec<Vec<Arm>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Subset {
    /// By generation, then arm, then priority.
    threads: Vec<Thread>,
    behind: Context,
    /// Whether a new match may start here.
    seeds: bool,
    /// A match that the last symbol revealed.
    revealed: Option<Arm>,
    /// Whether the body of each look that has been asked at this offset matches.
    answers: Vec<(LookId, bool)>,
}

pub(crate) fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    rules: &Rules,
    budget: Budget,
) -> Result<Determinized, Error> {
    let mut builder = Builder {
        nfa,
        alphabet,
        rules,
        canonical_behind: alphabet.canonical_behind(),
        canonical_ahead: alphabet.canonical_ahead(),
        delayed: alphabet.looks_ahead(),
        has_looks: nfa.has_looks(),
        reveals_late: false,
        closure: Closure::new(nfa),
        ranking: Ranking::new(nfa, rules),
    };
    let starts = Context::ALL.map(|behind| builder.start(behind));
    let columns = builder.columns();
    let dfa = construct(&mut builder, columns, starts, budget)?;
    Ok(Determinized {
        dfa,
        reveals_late: builder.reveals_late,
        starts_when_leaving_idle: builder.ranking.starts_when_leaving_idle,
        lists: builder.ranking.lists.into_values(),
    })
}

struct Builder<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    rules: &'a Rules,
    canonical_behind: [Context; CONTEXTS],
    canonical_ahead: [Context; CONTEXTS],
    /// Whether any assertion looks ahead, so that matches are revealed late.
    delayed: bool,
    has_looks: bool,
    reveals_late: bool,
    closure: Closure<'a>,
    ranking: Ranking<'a>,
}

impl Construction for Builder<'_> {
    type Subset = Subset;
    type Label = Verdict;

    fn explore(
        &mut self,
        mut subset: Subset,
        subsets: &mut Subsets<Subset>,
        budget: &mut Budget,
    ) -> (Verdict, Vec<DfaState>) {
        self.reveals_late |= subset.revealed.is_some();
        // Threads that a look will refuse must not count against what is known of starts.
        let starts_are_known = self.ranking.starts_when_leaving_idle;
        let mut closures = self.closures(&subset);
        if let Some(look) = self.open_question(&subset, &closures) {
            self.ranking.starts_when_leaving_idle = starts_are_known;
            let answered = [false, true].map(|matches| {
                let mut answers = [&subset.answers[..], &[(look, matches)]].concat();
                answers.sort_unstable();
                subsets.number(Subset { answers, ..subset.clone() })
            });
            budget.spend(std::mem::take(&mut self.closure.work) + self.columns());
            let verdict = Verdict { now: subset.revealed, test: Some(look), ..Verdict::default() };
            return (verdict, [&vec![DfaState::DEAD; self.alphabet.len()][..], &answered].concat());
        }
        let now = match self.rules.report {
            Report::Earliest | Report::Every | Report::Best(_) if !self.delayed => {
                closures[0].accept
            }
            Report::EachEarliest if subset.revealed.is_none() => {
                let certain = self.certain_match(&closures);
                if certain.is_some() {
                    subset.threads.clear();
                    closures = self.closures(&subset);
                }
                certain
            }
            _ => subset.revealed,
        };
        let verdict = self.verdict(&subset, &closures, now);
        let accepts = vec_of(closures.iter().map(|closed| closed.accept));
        if self.rules.report == Report::EachEarliest && accepts.iter().any(Option::is_some) {
            // A symbol that serves only as look-ahead also begins the next search.
            let afresh = self.closures(&Subset { threads: Vec::new(), ..subset });
            for (closed, fresh) in closures.iter_mut().zip(afresh) {
                if closed.accept.is_some() {
                    *closed = fresh;
                }
            }
        }

        let moved = self
            .moves(&closures)
            .into_iter()
            .zip(self.alphabet.contexts.iter().zip(&self.alphabet.contexts_behind));
        let mut row = vec_of(moved.map(|(threads, (&ahead, &behind))| {
            let accept = accepts[self.canonical_ahead[ahead as usize] as usize];
            let successor = self.successor(threads, behind, subset.seeds, accept);
            successor.map_or(DfaState::DEAD, |successor| subsets.number(successor))
        }));
        row.resize(self.columns(), DfaState::DEAD);
        budget.spend(std::mem::take(&mut self.closure.work) + 2 * row.len());
        (verdict, row)
    }

    fn blame(&self, latest: &[&Subset]) -> Option<Excerpt> {
        self.nfa.busiest_repeat(
            latest.iter().map(|subset| subset.threads.iter().map(|thread| thread.1)),
        )
    }
}

impl Builder<'_> {
    fn columns(&self) -> usize {
        self.alphabet.len() + if self.has_looks { 2 } else { 0 }
    }

    /// A look that has been taken to hold: for a match that wins or cuts threads off, or for a thread that goes on.
    fn open_question(&mut self, subset: &Subset, closures: &[Closed]) -> Option<LookId> {
        if !self.has_looks {
            return None;
        }
        // After a match, a stream starts afresh at the same offset.
        let afresh = (self.rules.report == Report::EachEarliest)
            .then(|| self.closures(&Subset { threads: Vec::new(), ..subset.clone() }));
        let question = |closed: &Closed| {
            let matters = |reached: &&Reached| match reached.step {
                None => {
                    closed.accept == Some(reached.arm)
                        || self.rules.keeps_priority(reached.arm)
                        || self.rules.report == Report::EachEarliest
                }
                Some(_) => closed.accept.is_none() || self.rules.report != Report::Earliest,
            };
            let mut steps = closed.steps.iter().map(|step| &step.1).filter(matters);
            steps.find_map(|reached| Some(self.closure.look_lists[reached.looks.0].first()?.0))
        };
        closures.iter().chain(afresh.iter().flatten()).find_map(question)
    }

    fn start(&self, behind: Context) -> Subset {
        let behind = if self.rules.anchor == Anchor::Input {
            Context::Edge
        } else {
            self.canonical_behind[behind as usize]
        };
        let seeds = self.rules.anchor == Anchor::Anywhere;
        let threads = if seeds { Vec::new() } else { vec![(0, self.nfa.start)] };
        Subset { threads, behind, seeds, revealed: None, answers: Vec::new() }
    }

    /// Indexed by context ahead; only the canonical ones are filled in.
    fn closures(&mut self, subset: &Subset) -> Vec<Closed> {
        let (mut generations, mut states): (Vec<_>, Vec<_>) =
            subset.threads.iter().copied().unzip();
        if subset.seeds {
            generations.push(self.ranking.next_generation(generations.last().copied()));
            states.push(self.nfa.start);
        }
        self.closure.answers.clone_from(&subset.answers);
        let contexts = if self.delayed { &Context::ALL[..] } else { &[Context::Edge] };
        let close = |&ahead: &Context| {
            if self.canonical_ahead[ahead as usize] != ahead {
                return Closed::default();
            }
            let closure = self.closure.of(&states, subset.behind, ahead);
            self.ranking.prune(closure, &generations)
        };
        contexts.iter().map(close).into_vec()
    }

    /// For each class, the threads after a symbol of it.
    fn moves(&mut self, closures: &[Closed]) -> Vec<Vec<Thread>> {
        let contexts = self.alphabet.contexts.as_slice();
        let mut moved = vec![Vec::new(); contexts.len()];
        let buckets = moved.as_mut_slice();
        for (ahead, closed) in closures.iter().enumerate() {
            for (generation, reached) in &closed.steps {
                let Some((set, target)) = reached.step else { continue };
                let mut classes = self.nfa.sets[set.0].as_slice();
                self.closure.work += 2 * classes.len();
                while let [class, rest @ ..] = classes {
                    if self.canonical_ahead[contexts[class.0] as usize] as usize == ahead {
                        buckets[class.0].push((*generation, target));
                    }
                    classes = rest;
                }
            }
        }
        moved
    }

    /// The subset of the moved `threads`, unless it is dead. `accept` is the match that ends before
    /// the symbol.
    fn successor(
        &mut self,
        mut threads: Vec<Thread>,
        behind: Context,
        mut seeds: bool,
        accept: Option<Arm>,
    ) -> Option<Subset> {
        let mut revealed = None;
        if accept.is_some() {
            match self.rules.report {
                Report::AtEnd | Report::Language => {}
                Report::EachEarliest => revealed = accept,
                Report::Every => revealed = accept.filter(|_| self.delayed),
                Report::Earliest => {
                    (threads, seeds, revealed) =
                        (Vec::new(), false, accept.filter(|_| self.delayed))
                }
                Report::Best(_) => (seeds, revealed) = (false, accept.filter(|_| self.delayed)),
            }
        }
        if threads.is_empty() && !seeds && revealed.is_none() {
            return None;
        }
        self.closure.work += self.ranking.normalize(&mut threads);
        Some(Subset {
            threads,
            behind: self.canonical_behind[behind as usize],
            seeds,
            revealed,
            answers: Vec::new(),
        })
    }

    fn verdict(&mut self, subset: &Subset, closures: &[Closed], now: Option<Arm>) -> Verdict {
        let is_empty = subset.seeds && subset.threads.is_empty();
        // An empty match after some symbols only is revealed by a state that would otherwise be idle.
        self.ranking.starts_when_leaving_idle &=
            !(is_empty && now.is_some() && (self.has_looks || self.alphabet.has_assertions()));
        let accept =
            |ahead: Context| closures[self.canonical_ahead[ahead as usize] as usize].accept;
        Verdict {
            now,
            at_end: accept(Context::Edge),
            ahead: if self.rules.report == Report::Language {
                ContextSet::of(|ahead| accept(ahead).is_some())
            } else {
                ContextSet::default()
            },
            idle: is_empty && now.is_none(),
            ..Verdict::default()
        }
    }

    /// The first arm that accepts whatever comes next.
    fn certain_match(&self, closures: &[Closed]) -> Option<Arm> {
        let accepting = |ahead: Context| {
            closures[ahead as usize]
                .steps
                .iter()
                .filter(|step| step.1.step.is_none())
                .map(|step| step.1.arm)
        };
        accepting(Context::Edge)
            .filter(|&arm| {
                self.canonical_ahead.iter().all(|&ahead| accepting(ahead).any(|other| other == arm))
            })
            .min()
    }
}
