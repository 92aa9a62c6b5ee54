//! The trees of states whose languages lie one inside another.

use super::Tables;
use super::stored::OwnedCells;
use crate::dfa::Dfa;
use fsa_runtime::__private::Inclusions;

/// `None` unless some tree has `fewest` states.
pub(crate) fn inclusions(dfa: &Dfa, fewest: usize) -> Option<Tables> {
    let mut children = vec![Vec::new(); dfa.len()];
    let mut pending = Vec::new();
    for (state, wider) in
        Some(dfa).filter(|dfa| dfa.len() > fewest)?.wider_states().into_iter().enumerate()
    {
        wider.map_or(&mut pending, |wider| &mut children[wider.0]).push(state);
    }
    let (mut ranks, mut preorder) = (vec![0; dfa.len()], Vec::new());
    while let Some(state) = pending.pop() {
        ranks[state] = preorder.len();
        preorder.push(state);
        pending.extend(&children[state]);
    }
    let mut descendants = vec![0; dfa.len()];
    for &state in preorder.iter().rev() {
        descendants[state] = children[state].iter().map(|&child| descendants[child] + 1).sum();
    }
    let cells = [&ranks, &descendants].map(|values| OwnedCells::new(values));
    let table = Inclusions { ranks: cells[0].cells(), descendants: cells[1].cells() };
    descendants.iter().any(|&count| count >= fewest).then(|| Tables::of(&table))
}
