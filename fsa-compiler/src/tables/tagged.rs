//! A tagged DFA as tables.

use super::stored::OwnedCells;
use super::{Footprint, Tables, table};
use crate::alphabet::Alphabet;
use crate::arm::Arm;
use crate::dfa::{ActionId, Dfa, Machine, Source, Verdict};
use crate::support::PushAll;
use crate::syntax::CONTEXTS;
use fsa_runtime::__private::Tagged;

const NO_REGISTER: u8 = Tagged::NO_REGISTER;

/// `None` if the registers or the programs are too many to number.
pub(crate) fn tagged(
    machine: &Machine,
    alphabet: &Alphabet,
    classes: &Tables,
    footprint: Footprint,
) -> Option<Tables> {
    let dfa = &machine.dfa;
    let mut programs = vec![[NO_REGISTER; 2]];
    let mut starts = Vec::new();
    for action in &machine.actions {
        starts.push(if action.moves.is_empty() { 0 } else { programs.len() });
        let source = |from| {
            if let Source::Register(register) = from { register.0 as u8 } else { NO_REGISTER }
        };
        programs.push_all(action.moves.iter().map(|step| [step.to.0 as u8, source(step.from)]));
        programs.push_all(action.moves.first().map(|_| [NO_REGISTER; 2]));
    }
    if machine.registers >= NO_REGISTER.into() || programs.len() > u16::MAX.into() {
        return None;
    }

    let contexts = if dfa.labels.iter().all(|label| label.at_end == [label.at_end[0]; CONTEXTS]) {
        1
    } else {
        alphabet.context_count()
    };
    let by_class = (0..dfa.classes).flat_map(|class| {
        dfa.labels
            .iter()
            .map(move |label| label.by_class.get(class).copied().unwrap_or(ActionId(0)))
    });
    let endings = || dfa.labels.iter().flat_map(|label| &label.at_end[..contexts]);
    let plain = Dfa {
        classes: dfa.classes,
        targets: dfa.targets.clone(),
        labels: vec![Verdict::default(); dfa.len()],
        starts: dfa.starts,
    };
    Some(Tables::of(&Tagged {
        table: table(&plain, classes, false, footprint).view(),
        contexts,
        actions: OwnedCells::sparse(by_class.map(|action| starts[action.0])).cells(),
        end_arms: OwnedCells::sparse(
            endings().map(|action| Arm::cell(machine.actions[action.0].accept)),
        )
        .cells(),
        end_actions: OwnedCells::sparse(endings().map(|action| starts[action.0])).cells(),
        programs: &programs,
    }))
}
