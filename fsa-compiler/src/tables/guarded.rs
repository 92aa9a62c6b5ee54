//! The tables of trailing context.

use super::stored::OwnedCells;
use super::{Footprint, Tables};
use crate::alphabet::Alphabet;
use crate::dfa::{Dfa, DfaState, Guard};
use crate::syntax::Polarity;
use fsa_runtime::__private::{Guarded, Guards, Table, Tests};

fn cells(guards: impl Iterator<Item = Option<Guard>>) -> OwnedCells {
    OwnedCells::sparse(guards.map(|guard| guard.map_or(0, |guard| guard.0 + 1)))
}

/// The `guards`, over one alphabet, as one table.
pub(crate) fn lookahead(
    guards: &[(Dfa, Polarity)],
    of_arms: &[Option<Guard>],
    alphabet: &Alphabet,
    classes: &Tables,
    footprint: Footprint,
) -> Tables {
    let (mut all, mut starts) = (Dfa::new(alphabet.len()), Vec::new());
    for (dfa, _) in guards {
        let offset = all.len() - 1;
        let moved = |&state: &DfaState| {
            if state == DfaState::DEAD { state } else { DfaState(state.0 + offset) }
        };
        starts.extend(dfa.starts.iter().map(moved));
        dfa.states()
            .skip(1)
            .for_each(|state| all.push(dfa.labels[state.0], dfa.row(state).iter().map(moved)));
    }
    let order = all.specials_first_order();
    let mut numbers = vec![0; order.len()];
    order.iter().enumerate().for_each(|(number, state)| numbers[state.0] = number);
    let table = super::table(&all.reordered(&order), classes, alphabet.looks_ahead(), footprint);
    Tables::of(&Guards {
        table: Table {
            starts: OwnedCells::sparse(starts.iter().map(|start| numbers[start.0])).cells(),
            ..table.view()
        },
        negated: &Vec::from_iter(
            guards.iter().map(|guard| u8::from(guard.1 == Polarity::Forbidden)),
        ),
        of_arms: cells(of_arms.iter().copied()).cells(),
    })
}

/// `forward` is the table of `dfa`.
pub(crate) fn guarded(
    dfa: &Dfa,
    forward: &Tables,
    lookahead: &Tables,
    searches: bool,
    inclusions: Option<&Tables>,
) -> Tables {
    Tables::of(&Guarded {
        forward: forward.view(),
        tests: Tests {
            of_states: cells(dfa.labels.iter().map(|verdict| verdict.test)).cells(),
            answers: dfa.classes - 2,
            guards: lookahead.view(),
        },
        inclusions: inclusions.map(Tables::view),
        searches,
    })
}
