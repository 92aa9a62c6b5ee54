//! The tables of the simulation that keeps priorities.

use super::Blob;
use super::blob::pack;
use crate::alphabet::Alphabet;
use crate::dfa::{Anchor, Report, Rules};
use crate::error::Error;
use crate::nfa::{EpsilonFree, Nfa, Tag};
use crate::support::{BitSet, Interner};
use crate::syntax::Order;

const ACCEPT: usize = 0xFFFF;

pub(crate) fn simulation(
    nfa: &Nfa,
    free: &EpsilonFree,
    alphabet: &Alphabet,
    rules: &Rules,
) -> Result<Blob, Error> {
    let mut labels = Interner::new();
    let (mut first_move, mut moves) = (vec![0], Vec::new());
    for edges in &free.moves {
        for edge in edges {
            moves.push(edge.step.map_or(ACCEPT, |(_, target)| target));
            moves.push(labels.intern((
                edge.condition,
                edge.arm,
                edge.step.map(|(set, _)| set),
                edge.tags,
            )));
        }
        first_move.push(moves.len() / 2);
    }
    if labels.len() > ACCEPT {
        return Err(Error::new(
            format!("the NFA passes the limit of {ACCEPT} kinds of transition"),
            "split it into several matchers",
        ));
    }

    let width = alphabet.len() + nfa.tags;
    let mut bits = BitSet::new(labels.len() * width, []);
    for (label, &(_, _, set, tags)) in labels.values().iter().enumerate() {
        let classes = set.iter().flat_map(|set| &nfa.sets[set.0]).map(|class| class.0);
        let tags =
            (0..nfa.tags).filter(|&tag| tags.contains(Tag(tag))).map(|tag| alphabet.len() + tag);
        classes.chain(tags).for_each(|bit| bits.insert(label * width + bit));
    }
    Ok(Blob::default()
        .flag(rules.anchor == Anchor::Anywhere)
        .flag(rules.report == Report::Best(Order::Longest))
        .section(&Vec::from_iter(
            rules.orders.iter().map(|&order| u8::from(order == Order::Longest)),
        ))
        .section(&pack(&first_move, 4))
        .u16s(moves)
        .u64s(labels.values().iter().map(|label| label.0.0))
        .u16s(labels.values().iter().map(|label| label.1.0))
        .u64s(bits.words().iter().copied())
        .number(alphabet.len())
        .number(width))
}
