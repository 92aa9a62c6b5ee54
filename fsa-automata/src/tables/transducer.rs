//! A sequential transducer as tables.

use super::stored::OwnedCells;
use super::{Footprint, Tables};
use crate::alphabet::{Alphabet, Class};
use crate::support::Interner;
use crate::syntax::ByteSet;
use crate::transducer::{Effect, Sequential, SequentialState, Written};
use fsa_runtime::__private::{Copier, Instruction, Transducer};

fn program(effect: &Effect) -> Vec<u8> {
    let source = |item: &Written| {
        if let Written::Held(register) = item { *register as u8 } else { Instruction::CURRENT }
    };
    let literal = |item: &Written| if let Written::Byte(byte) = item { Some(*byte) } else { None };
    let mut program = Vec::new();
    for run in effect
        .output
        .chunk_by(|one, other| literal(one).and(literal(other)).is_some())
        .flat_map(|run| run.chunks(Instruction::LONGEST.into()))
    {
        match literal(&run[0]) {
            Some(_) => {
                program.extend([run.len() as u8].into_iter().chain(run.iter().filter_map(literal)))
            }
            None => program.extend([Instruction::WRITE, source(&run[0])]),
        }
    }
    effect.moves.iter().for_each(|(register, item)| {
        program.extend([Instruction::HOLD, source(item), *register as u8])
    });
    program.push(Instruction::END);
    program
}

/// The target and the effect for each byte.
fn row(state: &SequentialState) -> [Option<(usize, &Effect)>; 0x100] {
    let mut row = [None; 0x100];
    for edge in &state.edges {
        edge.bytes.iter().for_each(|&(first, last)| {
            row[first.into()..=last.into()].fill(Some((edge.target, &edge.effect)))
        });
    }
    row
}

/// For the state that copies the most bytes and stays, if that is enough of them for long runs.
fn copier(machine: &Sequential) -> Option<Tables> {
    const FEWEST_COPIED: usize = 26;
    let copy = Effect::copy();
    let copied = |state: usize| {
        let edges = machine.states[state]
            .edges
            .iter()
            .filter(|edge| edge.target == state && edge.effect == copy);
        ByteSet::of(edges.flat_map(|edge| &edge.bytes).flat_map(|&(first, last)| first..=last))
    };
    let state = (0..machine.states.len())
        .rev()
        .max_by_key(|&state| copied(state).len())
        .filter(|&state| copied(state).len() >= FEWEST_COPIED)?;
    let mut escapes = Interner::starting_with([0; Copier::ESCAPE]);
    let numbers = row(&machine.states[state]).map(|edge| {
        let Some((_, effect)) = edge.filter(|&(target, effect)| {
            target == state && effect.moves.is_empty() && effect.output.len() < Copier::ESCAPE
        }) else {
            return 0;
        };
        let mut escape = [0; Copier::ESCAPE];
        escape[Copier::ESCAPE - 1] = effect.output.len() as u8 + 1;
        for (place, item) in escape.iter_mut().zip(&effect.output) {
            let Written::Byte(byte) = item else { return 0 };
            *place = *byte;
        }
        u8::try_from(escapes.intern(escape)).unwrap_or(0)
    });
    let others = ByteSet::of((0..=u8::MAX).filter(|&byte| !copied(state).contains(byte)));
    Some(Tables::of(&Copier {
        state,
        others: &others.nibble_table(),
        numbers: &numbers,
        escapes: escapes.values(),
    }))
}

/// `None` if an offset into the programs would not fit in two bytes.
pub(crate) fn transducer(
    machine: &Sequential,
    footprint: Footprint,
    copies_by_vector: bool,
) -> Option<Tables> {
    let (mut effects, mut offsets, mut programs) =
        (Interner::new(), Vec::new(), vec![Instruction::END]);
    let mut offset = |effect| {
        let number = effects.intern(effect);
        if number == offsets.len() {
            offsets.push(programs.len());
            programs.extend(program(effect));
        }
        offsets[number]
    };
    let mut cells = vec![vec![[0; 2]; machine.states.len()]; 0x100];
    for (state, edge) in machine
        .states
        .iter()
        .enumerate()
        .flat_map(|(number, state)| state.edges.iter().map(move |edge| (number, edge)))
    {
        let cell = [edge.target, offset(&edge.effect)];
        edge.bytes
            .iter()
            .flat_map(|&(first, last)| first..=last)
            .for_each(|byte| cells[usize::from(byte)][state] = cell);
    }
    let endings = OwnedCells::sparse(
        machine.states.iter().map(|state| state.at_end.as_ref().map_or(0, &mut offset)),
    );
    let mut columns = Interner::new();
    let classes = Vec::from_iter(cells.into_iter().map(|column| Class(columns.intern(column))));
    let [targets, steps] = [0, 1]
        .map(|part| OwnedCells::sparse(columns.values().iter().flatten().map(|cell| cell[part])));
    let (alphabet, copier) = (
        super::alphabet(&Alphabet::of_bytes(&classes), footprint),
        copies_by_vector.then(|| copier(machine)).flatten(),
    );
    let table = Transducer {
        alphabet: alphabet.view(),
        states: machine.states.len(),
        targets: targets.cells(),
        steps: steps.cells(),
        endings: endings.cells(),
        programs: &programs,
        copier: copier.as_ref().map(Tables::view),
    };
    (programs.len() <= u16::MAX.into()).then(|| Tables::of(&table))
}
