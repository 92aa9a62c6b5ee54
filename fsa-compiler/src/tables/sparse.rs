//! The DFA of one start, as a string.

use super::Tables;
use crate::alphabet::Alphabet;
use crate::dfa::{Dfa, DfaState};
use crate::support::{Interner, group_by_key};
use crate::syntax::ByteSet;
use fsa_runtime::__private::SparseStarts;

/// Each takes a step for every byte.
const MOST_SLOTS: usize = 8;
const MOST_SETS: usize = 2000;

/// The table, and its slots. `None` if an offset would not fit in a byte, or too many starts can be alive.
pub(crate) fn sparse_starts(dfa: &Dfa, alphabet: &Alphabet) -> Option<(Tables, usize)> {
    let (members, mut offsets) = (alphabet.byte_members(), vec![None; dfa.len()]);
    let (mut string, mut holes, mut pending) =
        (vec![SparseStarts::END], Vec::new(), vec![dfa.start()]);
    while let Some(state) = pending.pop() {
        if offsets[state.0].is_some() {
            continue;
        }
        offsets[state.0] = Some(u8::try_from(string.len()).ok()?);
        if let Some(arm) = dfa.labels[state.0].now {
            string.push(SparseStarts::ACCEPT.checked_add(arm.0.try_into().ok()?)?);
            continue;
        }
        let live =
            dfa.row(state).iter().copied().zip(&members).filter(|edge| edge.0 != DfaState::DEAD);
        let mut edges =
            Vec::from_iter(group_by_key(live).into_iter().flat_map(|(target, sets)| {
                let bytes = sets.into_iter().copied().fold(ByteSet::default(), ByteSet::union);
                bytes.wrapping_ranges().into_iter().map(move |range| (range, target))
            }));
        let plain = edges.iter().position(|&([first, extent], target)| {
            first.is_ascii() && extent == 0 && offsets[target.0].is_none()
        });
        let plain = plain.map(|edge| edges.remove(edge));
        for &([first, extent], target) in &edges {
            string.extend([SparseStarts::EDGE, first, extent, 0]);
            holes.push((string.len() - 1, target));
        }
        string.push(plain.map_or(SparseStarts::END, |([byte, _], _)| byte));
        pending.extend(edges.iter().chain(&plain).map(|edge| edge.1));
    }
    for (hole, target) in holes {
        string[hole] = offsets[target.0]?;
    }
    Some((Tables::of(&SparseStarts { states: &string }), slots(dfa)?))
}

/// The most states that the starts can be in at once.
fn slots(dfa: &Dfa) -> Option<usize> {
    let (mut sets, mut done) = (Interner::starting_with(Vec::<DfaState>::new()), 0);
    while let Some(set) = sets.values().get(done).cloned() {
        for class in 0..dfa.classes {
            let mut next = Vec::from_iter(
                set.iter().chain([&dfa.start()]).map(|&state| dfa.row(state)[class]),
            );
            next.retain(|&state| state != DfaState::DEAD);
            next.sort();
            next.dedup();
            if next.iter().all(|state| dfa.labels[state.0].now.is_none())
                && (next.len() > MOST_SLOTS || sets.intern(next) > MOST_SETS)
            {
                return None;
            }
        }
        done += 1;
    }
    sets.values().iter().map(|set| set.len().max(1)).max()
}
