//! A tagged DFA as tables.

use super::blob::arm_cell;
use super::{Blob, Footprint, table};
use crate::dfa::{ActionId, Dfa, Machine, Source, Verdict};

const NO_REGISTER: u8 = u8::MAX;

/// The transitions and then the actions, if the registers and programs can be numbered.
pub(crate) fn tagged(machine: &Machine, footprint: Footprint) -> Option<(Blob, Blob)> {
    let dfa = &machine.dfa;
    let mut programs = vec![[NO_REGISTER; 2]];
    let mut starts = Vec::new();
    for action in &machine.actions {
        starts.push(if action.moves.is_empty() { 0 } else { programs.len() });
        let source = |from| {
            if let Source::Register(register) = from { register.0 as u8 } else { NO_REGISTER }
        };
        programs.extend(action.moves.iter().map(|step| [step.to.0 as u8, source(step.from)]));
        programs.extend(action.moves.first().map(|_| [NO_REGISTER; 2]));
    }
    if machine.registers >= NO_REGISTER.into() || programs.len() > u16::MAX.into() {
        return None;
    }

    let contexts =
        if dfa.labels.iter().all(|label| label.at_end == [label.at_end[0]; 6]) { 1 } else { 6 };
    let by_class = (0..dfa.classes).flat_map(|class| {
        dfa.labels
            .iter()
            .map(move |label| label.by_class.get(class).copied().unwrap_or(ActionId(0)))
    });
    let endings = dfa
        .labels
        .iter()
        .flat_map(|label| &label.at_end[..contexts])
        .flat_map(|action| [arm_cell(machine.actions[action.0].accept), starts[action.0]]);
    let actions = Blob::default()
        .number(contexts)
        .sparse_cells(by_class.map(|action| starts[action.0]))
        .sparse_cells(endings)
        .section(programs.as_flattened());

    let plain = Dfa {
        classes: dfa.classes,
        targets: dfa.targets.clone(),
        labels: vec![Verdict::default(); dfa.len()],
        starts: dfa.starts,
    };
    Some((table(&plain, false, footprint), actions))
}
