//! The tables of look-around.

use super::stored::OwnedCells;
use super::{Footprint, Tables};
use crate::alphabet::Alphabet;
use crate::arm::Arm;
use crate::dfa::{Dfa, DfaState, Verdict};
use crate::support::{PushAll, vec_of};
use crate::syntax::Side;
use fsa_runtime::__private::{Looks, Table, Tests};

/// The runtime's `Tests`.
pub(crate) fn tests(dfa: &Dfa) -> Tables {
    let asked = dfa.labels.iter().map(|verdict| verdict.test.map_or(0, |look| look.0 + 1));
    Tables::of(&Tests {
        of_states: OwnedCells::sparse(asked).cells(),
        answers: dfa.classes.saturating_sub(2),
    })
}

/// The runtime's `Looks`, from the DFA of each of the alphabet's looks and whether that has a loop.
pub(crate) fn looks(
    dfas: &[(Dfa, bool)],
    alphabet: &Alphabet,
    classes: &Tables,
    footprint: Footprint,
) -> Tables {
    const ACCEPTING: DfaState = DfaState(1);
    let columns = dfas.iter().map(|dfa| dfa.0.classes).max().unwrap_or(0);
    let (mut all, mut starts, mut first_states) = (Dfa::new(columns), Vec::new(), Vec::new());
    all.push(Verdict { now: Some(Arm(0)), ..Verdict::default() }, vec![DfaState::DEAD; columns]);
    let (mut places, mut recall) = (Vec::new(), Looks::NUMBER);
    for (dfa, has_loop) in dfas {
        let own = vec_of(dfa.states().skip(1).filter(|state| dfa.labels[state.0].now.is_none()));
        let mut numbers = vec![ACCEPTING; dfa.len()];
        numbers[DfaState::DEAD.0] = DfaState::DEAD;
        own.iter().zip(all.len()..).for_each(|(state, number)| numbers[state.0] = DfaState(number));
        first_states.push(all.len());
        starts.push_all(dfa.starts.map(|start| numbers[start.0].0));
        places.push(if *has_loop { recall } else { 0 });
        recall += if *has_loop { Looks::NUMBER + own.len() } else { 0 };
        for state in own {
            let row = dfa.row(state).iter().map(|target| numbers[target.0]);
            all.push(dfa.labels[state.0], row.chain([DfaState::DEAD; 2]).take(columns));
        }
    }
    first_states.push(all.len());
    let (table, has_loops) =
        (super::table(&all, classes, false, footprint), recall > Looks::NUMBER);
    Tables::of(&Looks {
        table: Table { starts: OwnedCells::sparse(starts).cells(), ..table.view() },
        tests: tests(&all).view(),
        behind: &vec_of(alphabet.looks.iter().map(|look| u8::from(look.side == Side::Behind))),
        first_states: OwnedCells::sparse(first_states.into_iter().filter(|_| has_loops)).cells(),
        places: OwnedCells::sparse(places).cells(),
        recall: if has_loops { recall } else { 0 },
    })
}
