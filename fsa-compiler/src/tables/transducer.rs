//! A sequential transducer as tables.

use super::stored::OwnedCells;
use super::{Footprint, Tables};
use crate::alphabet::Alphabet;
use crate::error::Error;
use crate::limits;
use crate::support::{Interner, PushAll, vec_of};
use crate::syntax::{ByteSet, Node, SymbolSet, Unit};
use crate::transducer::{Effect, Sequential, SequentialEdge, SequentialState, Written};
use fsa_runtime::__private::{Copier, Instruction, Transducer};

fn program(effect: &Effect) -> Vec<u8> {
    let source = |item: &Written| {
        if let Written::Held(register) = item { *register as u8 } else { Instruction::CURRENT }
    };
    let mut program = Vec::new();
    for run in effect
        .output
        .chunk_by(|one, other| one.byte().and(other.byte()).is_some())
        .flat_map(|run| run.chunks(Instruction::LONGEST.into()))
    {
        match run[0].byte() {
            Some(_) => program.push_all(
                [run.len() as u8].into_iter().chain(run.iter().filter_map(Written::byte)),
            ),
            None => program.push_all([Instruction::WRITE, source(&run[0])]),
        }
    }
    effect.moves.iter().for_each(|(register, item)| {
        program.push_all([Instruction::HOLD, source(item), *register as u8])
    });
    program.push(Instruction::END);
    program
}

/// The edge for each byte. In text, the bytes outside ASCII have one only if it takes every such character.
fn row(state: &SequentialState, unit: Unit) -> [Option<&SequentialEdge>; 0x100] {
    std::array::from_fn(|byte| {
        let (least, most) = if unit == Unit::Character && byte >= 0x80 {
            (0x80, unit.last())
        } else {
            (byte as u32, byte as u32)
        };
        state.edges.iter().find(|edge| {
            edge.symbols.iter().take(0x100).any(|&(first, last)| first <= least && most <= last)
        })
    })
}

/// For the state that copies the most bytes and stays, if that is enough of them for long runs.
fn copier(machine: &Sequential) -> Option<Tables> {
    const FEWEST_COPIED: usize = 26;
    let (copy, unit) = (Effect::copy(), machine.input.unit());
    let copied = |state: usize| {
        let own = &machine.states[state];
        let stays = |edge: &SequentialEdge| edge.target == state && edge.effect == copy;
        let row = if own.edges.iter().any(stays) { row(own, unit) } else { [None; 0x100] };
        ByteSet::of(
            (0..=u8::MAX).zip(row).filter(|entry| entry.1.is_some_and(stays)).map(|entry| entry.0),
        )
    };
    let state = (0..machine.states.len()).rev().max_by_key(|&state| copied(state).len())?;
    let (copied, mut row) = (
        Some(copied(state)).filter(|copied| copied.len() >= FEWEST_COPIED)?,
        row(&machine.states[state], unit),
    );
    if unit == Unit::Character {
        row[0x80..].fill(None);
    }
    let mut escapes = Interner::starting_with([0; Copier::ESCAPE]);
    // No text has this padding, so it keeps its number to itself.
    escapes.intern(std::array::from_fn(|at| if at + 1 == Copier::ESCAPE { 2 } else { u8::MAX }));
    let mut numbers = row.map(|edge| {
        let fits = |edge: &&SequentialEdge| {
            edge.target == state
                && edge.effect.moves.is_empty()
                && edge.effect.output.len() < Copier::ESCAPE
        };
        let Some(SequentialEdge { effect, .. }) = edge.filter(fits) else { return 0 };
        let mut escape = [0; Copier::ESCAPE];
        escape[Copier::ESCAPE - 1] = effect.output.len() as u8 + 1;
        for (place, item) in escape.iter_mut().zip(&effect.output) {
            let Written::Byte(byte) = item else { return 0 };
            *place = *byte;
        }
        u8::try_from(escapes.intern(escape)).unwrap_or(0)
    });
    copied.iter().for_each(|byte| numbers[usize::from(byte)] = Copier::COPY);
    let others = ByteSet::of((0..=u8::MAX).filter(|&byte| !copied.contains(byte)));
    Some(Tables::of(&Copier {
        state,
        copied: &copied.run(),
        others: &others.nibble_table(),
        numbers: &numbers,
        escapes: escapes.values(),
    }))
}

pub(crate) fn transducer(
    machine: &Sequential,
    footprint: Footprint,
    copies_by_vector: bool,
) -> Result<Tables, Error> {
    let (mut effects, mut offsets, mut programs) =
        (Interner::new(), Vec::new(), vec![Instruction::END]);
    let mut offset = |effect| {
        let number = effects.intern(effect);
        if number == offsets.len() {
            offsets.push(programs.len());
            programs.push_all(program(effect));
        }
        offsets[number]
    };
    let (unit, states, mut sets) = (machine.input.unit(), machine.states.len(), Interner::new());
    let edges = machine
        .states
        .iter()
        .enumerate()
        .flat_map(|(number, state)| state.edges.iter().map(move |edge| (number, edge)));
    let edges = vec_of(edges.map(|(state, edge)| (state, sets.intern(&edge.symbols), edge)));
    let sets =
        vec_of(sets.values().iter().map(|ranges| SymbolSet::new(unit, ranges.iter().copied())));
    let alphabet = Alphabet::new(unit, &vec_of(sets.iter().cloned().map(Node::set)))?;
    let (classes, mut cells) = (
        vec_of(sets.iter().map(|set| alphabet.classes_of(set))),
        vec![[0; 2]; alphabet.len() * states],
    );
    for (state, set, edge) in edges {
        let cell = [edge.target, offset(&edge.effect)];
        classes[set].iter().for_each(|class| cells[class.0 * states + state] = cell);
    }
    let endings = OwnedCells::sparse(
        machine.states.iter().map(|state| state.at_end.as_ref().map_or(0, &mut offset)),
    );
    let [targets, steps] =
        [0, 1].map(|part| OwnedCells::sparse(cells.iter().map(|cell| cell[part])));
    let (alphabet, copier) = (
        super::alphabet(&alphabet, footprint),
        copies_by_vector.then(|| copier(machine)).flatten(),
    );
    let table = Transducer {
        alphabet: alphabet.view(),
        states,
        targets: targets.cells(),
        steps: steps.cells(),
        endings: endings.cells(),
        programs: &programs,
        copier: copier.as_ref().map(Tables::view),
    };
    (programs.len() <= limits::OUTPUT_BYTES).then(|| Tables::of(&table)).ok_or_else(|| {
        Error::new(
            "the transducer passes the limit of 64 KiB of distinct outputs",
            "use `replace`, with an arm for each text",
        )
    })
}
