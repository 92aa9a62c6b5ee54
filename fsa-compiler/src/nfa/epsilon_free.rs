//! An NFA with its closures worked out ahead of time, for the NFA engine.
//!
//! This is the textbook removal of ε-moves: a state's moves are those of its closure. The only states
//! kept are the start and those just after a symbol, as in Glushkov's automaton. A move carries the tags
//! that its ε-path passed, and the contexts and the looks with which that path is open.

use super::{Closure, LookList, Nfa, NfaState, Reached, SetId, Tag, TagSet};
use crate::alphabet::Alphabet;
use crate::arm::Arm;
use crate::error::Error;
use crate::limits::{self, Budget};
use crate::support::{Interner, IntoVec, PushAll, group_by_key, reachable, vec_of};
use crate::syntax::{Condition, Context, ContextSet, LookId, Polarity};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub(crate) condition: Condition,
    /// What it consumes and the state that leads to; nothing if it accepts.
    pub(crate) step: Option<(SetId, usize)>,
    pub(crate) arm: Arm,
    pub(crate) tags: TagSet,
    pub(crate) looks: LookList,
}

/// For each state, its moves in order of priority. State zero is the start.
pub(crate) struct EpsilonFree {
    pub(crate) moves: Vec<Vec<Move>>,
    pub(crate) tag_sets: Vec<Vec<Tag>>,
    pub(crate) look_lists: Vec<Vec<(LookId, Polarity)>>,
    /// The state of the NFA that each stands for.
    states: Vec<NfaState>,
}

impl EpsilonFree {
    pub(crate) fn new(nfa: &Nfa) -> Result<Self, Error> {
        let mut states = Interner::starting_with(nfa.start);
        let mut closure = Closure::new(nfa);
        if nfa.has_looks() {
            closure.ways_in = vec![Vec::new(); nfa.states.len()];
        }
        let (mut all_moves, mut total) = (Vec::new(), 0);
        let mut budget = Budget::FULL;
        while all_moves.len() < states.len() {
            let state = [states[all_moves.len()]];
            let mut variants =
                vec![(closure.of(&state, Context::Edge, Context::Edge), Condition::ALWAYS)];
            if closure.met_assertion {
                let closures = Context::pairs().map(|(behind, ahead)| {
                    (closure.of(&state, behind, ahead), Condition::only(behind, ahead).0)
                });
                variants = group_by_key(closures)
                    .into_iter()
                    .map(|(reached, bits)| (reached, Condition(bits.iter().sum())))
                    .into_vec();
            }
            let mut moves = Vec::new();
            for (closed, condition) in variants {
                for reached in closed {
                    let step = reached.step.map(|(set, target)| (set, states.intern(target)));
                    let Reached { arm, tags, looks, .. } = reached;
                    moves.push(Move { condition, step, arm, tags, looks });
                }
            }
            total += moves.len();
            if total > limits::NFA_MOVES {
                let message =
                    format!("the NFA passes the limit of {} transitions", limits::NFA_MOVES);
                return Err(Error::new(
                    message,
                    "lower the counts of repeats whose body can be empty",
                ));
            }
            all_moves.push(moves);
            budget.spend(std::mem::take(&mut closure.work));
            budget.check(states.len(), 1).map_err(|error| match nfa.has_looks() {
                true => error.with_help(
                    "use fewer choices among looks at one offset, since each doubles the paths",
                ),
                false => error,
            })?;
        }
        Ok(Self {
            moves: all_moves,
            tag_sets: closure.tag_sets.into_values(),
            look_lists: closure.look_lists.into_values(),
            states: states.into_values(),
        })
    }

    /// Leaves out of each move the tags that every path on from it sets again.
    pub(crate) fn with_needed_tags(mut self, nfa: &Nfa) -> Self {
        let (needed, mut sets) = (nfa.needed_tags(), Interner::new());
        for edge in self.moves.iter_mut().flatten() {
            let is_needed = |tag: &Tag| {
                edge.step.is_none_or(|(_, target)| needed[self.states[target].0].contains(tag.0))
            };
            edge.tags = TagSet(
                sets.intern(vec_of(self.tag_sets[edge.tags.0].iter().copied().filter(is_needed))),
            );
        }
        Self { tag_sets: sets.into_values(), ..self }
    }

    /// For each state, the contexts behind it with which some input leads to a match that
    /// ends before one of `final_contexts`.
    pub(crate) fn live_contexts(
        &self,
        nfa: &Nfa,
        alphabet: &Alphabet,
        final_contexts: ContextSet,
    ) -> Vec<ContextSet> {
        let canonical = alphabet.canonical_behind();
        let behinds: Vec<Context> = Context::ALL
            .into_iter()
            .filter(|&context| canonical[context as usize] == context)
            .into_vec();
        let contexts_of = |classes: Vec<Context>| {
            vec_of(Context::ALL.into_iter().filter(|context| classes.contains(context)))
        };
        let set_contexts: Vec<_> = nfa
            .sets
            .iter()
            .map(|set| {
                let sides = set.iter().map(|class| {
                    ((alphabet.contexts[class.0], alphabet.contexts_behind[class.0]), ())
                });
                vec_of(group_by_key(sides).into_iter().map(|sides| sides.0))
            })
            .into_vec();
        let possible_aheads = contexts_of(
            alphabet
                .contexts
                .iter()
                .copied()
                .chain([Context::Edge])
                .filter(|&ahead| final_contexts.contains(ahead))
                .into_vec(),
        );

        let node = |state: usize, behind: Context| {
            state * Context::ALL.len() + canonical[behind as usize] as usize
        };
        let mut sources = vec![Vec::new(); self.moves.len() * Context::ALL.len()];
        let mut accepting = Vec::new();
        for (state, moves) in self.moves.iter().enumerate() {
            for (edge, &behind) in
                moves.iter().flat_map(|edge| behinds.iter().map(move |behind| (edge, behind)))
            {
                let holds = |ahead: &&Context| edge.condition.holds(behind, **ahead);
                match edge.step {
                    Some((set, target)) => {
                        set_contexts[set.0].iter().filter(|(ahead, _)| holds(&ahead)).for_each(
                            |&(_, after)| sources[node(target, after)].push(node(state, behind)),
                        )
                    }
                    None => accepting
                        .push_all(possible_aheads.iter().find(holds).map(|_| node(state, behind))),
                }
            }
        }
        let live = reachable(sources.len(), accepting, |node| std::mem::take(&mut sources[node]));
        (0..self.moves.len())
            .map(|state| ContextSet::of(|behind| live[node(state, behind)]))
            .into_vec()
    }
}
