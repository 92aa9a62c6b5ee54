//! The tables of the bit-parallel engine: a position for each distinct (set, target) of the NFA.

use super::Tables;
use super::stored::u64s;
use crate::alphabet::Alphabet;
use crate::dfa::Anchor;
use crate::nfa::{EpsilonFree, Nfa, SetId};
use crate::support::{Arrange, BitSet, Interner, IntoVec, PushAll, group_by_key, vec_of};
use crate::syntax::{Condition, Context, ContextSet};
use fsa_runtime::__private::{BitParallel, Rule};

/// `None` is the position before the pattern.
type Position = Option<(SetId, usize)>;

pub(crate) fn bit_parallel(
    nfa: &Nfa,
    free: &EpsilonFree,
    live: &[ContextSet],
    alphabet: &Alphabet,
    classes: &Tables,
    anchor: Anchor,
) -> Tables {
    let searches = anchor == Anchor::Anywhere;
    let mut positions = number_positions(free);
    let count = positions.len();
    let state_of = |position: &Position| position.map_or(0, |(_, state)| state);
    let (mut advancing, mut looping) =
        (BitSet::new(count, []), BitSet::new(count, searches.then_some(0)));
    let (mut jumps, mut endings) = (Vec::new(), Vec::new());
    for source in 0..count {
        let moves = free.moves[state_of(&positions[source])]
            .iter()
            .map(|edge| ((edge.step, edge.arm), edge.condition));
        for ((step, arm), conditions) in group_by_key(moves) {
            let condition = conditions.into_iter().fold(Condition::NEVER, Condition::or);
            match step.map(|step| positions.intern(Some(step))) {
                None => endings.push(((arm, condition), source)),
                Some(target) if condition == Condition::ALWAYS && target == source => {
                    looping.insert(source)
                }
                Some(target) if condition == Condition::ALWAYS && target == source + 1 => {
                    advancing.insert(source)
                }
                Some(target) => jumps.push(((target, condition), source)),
            }
        }
    }

    let mut rules = Rules::default();
    let by_sources = group_by_key(
        group_by_key(jumps)
            .into_iter()
            .map(|((target, condition), sources)| ((sources, condition), target)),
    );
    let jumps: Vec<_> = by_sources
        .iter()
        .map(|((sources, condition), targets)| rules.jump(*condition, sources, targets).to_bytes())
        .into_vec();
    endings.arrange_by_key(|((arm, _), _)| *arm);
    let endings: Vec<_> = group_by_key(endings)
        .iter()
        .map(|((arm, condition), sources)| rules.rule(*condition, sources, [arm.0, 0]).to_bytes())
        .into_vec();

    let mut by_class = vec![BitSet::new(count, searches.then_some(0)); alphabet.len()];
    for (index, (set, _)) in positions
        .values()
        .iter()
        .enumerate()
        .filter_map(|(index, position)| Some((index, (*position)?)))
    {
        nfa.sets[set.0].iter().for_each(|class| by_class[class.0].insert(index));
    }
    let restarts = |behind: Context| {
        searches
            && (live[0].contains(behind)
                || alphabet.contexts_behind.iter().any(|&later| live[0].contains(later)))
    };
    let contexts = if Context::ALL.into_iter().all(restarts) {
        0
    } else if alphabet.has_assertions() {
        alphabet.context_count()
    } else {
        1
    };
    let live_positions = |&behind: &Context| {
        let is_live =
            |&index: &usize| live[state_of(&positions[index])].contains(behind) || restarts(behind);
        BitSet::new(count, (0..count).filter(is_live))
    };
    let words = |sets: &[BitSet]| u64s(sets.iter().flat_map(BitSet::words).copied());
    Tables::of(&BitParallel {
        alphabet: classes.view(),
        words: advancing.words().len(),
        searches,
        advancing: &words(&[advancing]),
        looping: &words(&[looping]),
        by_class: &words(&by_class),
        live: &words(&vec_of(Context::ALL[..contexts].iter().map(live_positions))),
        jumps: &jumps,
        endings: &endings,
        rule_words: &u64s(rules.words),
    })
}

/// Depth first, so that a position's first new successor gets the next number.
fn number_positions(free: &EpsilonFree) -> Interner<Position> {
    let mut positions = Interner::new();
    let mut expanded = vec![false; free.moves.len()];
    let mut pending: Vec<Position> = vec![None];
    while let Some(position) = pending.pop() {
        let state = position.map_or(0, |(_, state)| state);
        positions.intern(position);
        if !std::mem::replace(&mut expanded[state], true) {
            pending.push_all(
                free.moves[state].iter().rev().map(|edge| edge.step).filter(Option::is_some),
            );
        }
    }
    positions
}

#[derive(Default)]
struct Rules {
    words: Vec<u64>,
}

impl Rules {
    fn jump(&mut self, condition: Condition, sources: &[usize], targets: &[usize]) -> Rule {
        let rule = self.rule(condition, sources, [0, 0]);
        Rule { targets: self.append(targets), ..rule }
    }

    fn rule(&mut self, condition: Condition, sources: &[usize], targets: [usize; 2]) -> Rule {
        let place = self.words.len();
        self.words.push(condition.0);
        Rule { place, sources: self.append(sources), targets }
    }

    /// Stores the words that `positions` touch, and returns the first one's index and their count.
    fn append(&mut self, positions: &[usize]) -> [usize; 2] {
        let first = positions.iter().min().map_or(0, |least| least / 64);
        let end = positions.iter().max().map_or(0, |most| most + 1);
        let set =
            BitSet::new(end - first * 64, positions.iter().map(|position| position - first * 64));
        self.words.extend(set.words());
        [first, set.words().len()]
    }
}
