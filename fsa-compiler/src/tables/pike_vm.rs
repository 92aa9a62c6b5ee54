//! The tables of the simulation that keeps priorities.

use super::Tables;
use super::stored::{OwnedCells, pack, u16s, u64s};
use crate::alphabet::Alphabet;
use crate::dfa::{Anchor, Report, Rules};
use crate::error::Error;
use crate::nfa::{EpsilonFree, Nfa};
use crate::support::{Interner, PushAll, vec_of};
use crate::syntax::{LookId, Order, Polarity};

use fsa_runtime::__private::{Asks, PikeVm};

const ACCEPT: usize = PikeVm::ACCEPT;

pub(crate) fn pike_vm(
    nfa: &Nfa,
    free: &EpsilonFree,
    alphabet: &Alphabet,
    classes: &Tables,
    rules: &Rules,
    tags_per_pass: usize,
    looks: Option<&Tables>,
) -> Result<Tables, Error> {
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
                edge.looks,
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

    // The last pass may carry tags that do not exist.
    let row_bytes = (alphabet.len() + nfa.tags.next_multiple_of(tags_per_pass)).div_ceil(8);
    let mut rows = vec![0; labels.len() * row_bytes];
    for (row, &(_, _, set, tags, _)) in rows.chunks_mut(row_bytes).zip(labels.values()) {
        let classes = set.iter().flat_map(|set| &nfa.sets[set.0]).map(|class| class.0);
        let tags = free.tag_sets[tags.0].iter().map(|tag| alphabet.len() + tag.0);
        classes.chain(tags).for_each(|bit| row[bit / 8] |= 1 << (bit % 8));
    }
    let high = vec_of(
        first_move
            .iter()
            .map(|first| first >> u16::BITS)
            .filter(|_| moves.len() / 2 > u16::MAX.into()),
    );
    let (mut first, mut lists) = (vec![0], Vec::new());
    for label in labels.values() {
        let cell = |&(look, polarity): &(LookId, Polarity)| {
            2 * look.0 + usize::from(polarity == Polarity::Required)
        };
        lists.push_all(free.look_lists[label.4.0].iter().map(cell));
        first.push(lists.len());
    }
    if lists.len() > ACCEPT {
        return Err(Error::new(
            format!("the NFA passes the limit of {ACCEPT} looks on its transitions"),
            "use fewer looks that can stand at one offset",
        ));
    }
    let (first, lists) = (OwnedCells::new(&first), OwnedCells::new(&lists));
    Ok(Tables::of(&PikeVm {
        alphabet: classes.view(),
        states: free.moves.len(),
        tags_per_pass,
        searches: rules.anchor == Anchor::Anywhere,
        longest_arm_wins: rules.report == Report::Best(Order::Longest),
        prefers_longest: &vec_of(
            rules.orders.iter().map(|&order| u8::from(order == Order::Longest)),
        ),
        first_move: &u16s(first_move.iter().copied()),
        first_move_high: &pack(&high, 1),
        moves: &u16s(moves),
        conditions: &u64s(labels.values().iter().map(|label| label.0.0)),
        arms: &u16s(labels.values().iter().map(|label| label.1.0)),
        rows: &rows,
        row_bytes,
        classes: alphabet.len(),
        asks: looks.map(|looks| Asks {
            first: first.cells(),
            lists: lists.cells(),
            looks: looks.view(),
        }),
    }))
}
