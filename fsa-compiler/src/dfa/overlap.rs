//! How many runs of one automaton, begun at different offsets of a text, can be alive at once.
//!
//! The sets of states that they can be in may be exponentially many, so only pairs are followed: an older run in one
//! state while a younger is in another. Runs that are alive together make a chain of such pairs, so the longest chain is a
//! bound. In `UNIT=\w+;|T=\d+;` only a `T` or a `U` can begin inside a name, and the bound is small.

use crate::support::{Interner, reachable};
use crate::support::{PushAll, vec_of};

/// What becomes of two runs in one state.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Meeting {
    Merge,
    GoOn,
}

/// Pairs. More would take the macro over a second.
const MOST_PAIRS: usize = 20_000;

/// `rows` has the target of each state on each class, if a run goes on there. `None` if there is no bound, or it is too
/// hard to find.
pub(crate) fn most_overlapping(
    rows: &[Vec<Option<usize>>],
    starts: &[usize],
    meeting: Meeting,
) -> Option<usize> {
    let is_reached = reachable(
        rows.len(),
        starts.iter().flat_map(|&start| rows[start].iter().flatten().copied()),
        |state| rows[state].iter().flatten().copied(),
    );
    let mut pairs = Interner::new();
    let follow = |older: usize, younger: usize, pairs: &mut Interner<(usize, usize)>| {
        for (older, younger) in rows[older].iter().zip(&rows[younger]) {
            if let Some(pair) =
                older.zip(*younger).filter(|pair| pair.0 != pair.1 || meeting == Meeting::GoOn)
            {
                pairs.intern(pair);
            }
        }
    };
    for older in (0..rows.len()).filter(|&state| is_reached[state]) {
        starts.iter().for_each(|&start| follow(older, start, &mut pairs));
    }
    let (mut youngers, mut done) = (vec![Vec::new(); rows.len()], 0);
    while let Some(&(older, younger)) = pairs.values().get(done).filter(|_| done < MOST_PAIRS) {
        youngers[older].push(younger);
        follow(older, younger, &mut pairs);
        done += 1;
    }
    if done < pairs.len() {
        return None;
    }
    // On a cycle, runs that merge still need states of their own.
    let on_cycles = || {
        let younger = reachable(rows.len(), youngers.iter().flatten().copied(), |_| []);
        (meeting == Meeting::Merge)
            .then(|| 1 + younger.iter().filter(|&&is_younger| is_younger).count())
    };
    longest_chain(&youngers).or_else(on_cycles)
}

/// In nodes. `None` if there is a cycle.
fn longest_chain(edges: &[Vec<usize>]) -> Option<usize> {
    let (mut waiting, mut depths) = (vec![0; edges.len()], vec![1; edges.len()]);
    edges.iter().flatten().for_each(|&target| waiting[target] += 1);
    let mut ready = vec_of((0..edges.len()).filter(|&node| waiting[node] == 0));
    while let Some(node) = ready.pop() {
        for &target in &edges[node] {
            (depths[target], waiting[target]) =
                (depths[target].max(depths[node] + 1), waiting[target] - 1);
            ready.push_all((waiting[target] == 0).then_some(target));
        }
    }
    waiting.iter().all(|&count| count == 0).then(|| depths.into_iter().max().unwrap_or(1))
}
