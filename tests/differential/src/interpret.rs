//! Follows the plans for generated code, as the macro's expansion of them would.

use crate::loops::{DEPTH, RECALL};
use fsa_compiler::{Action, Advance, Code, Edge, Markers, Source, Starts};
use fsa_runtime::__private::{
    Alphabet, Arm, Asker, Look, Places, Run, Scan, UNSET, decide_by_markers, through_run,
};

/// The scan of `input[start..end]`, and the registers after it.
pub(crate) fn interpret(
    code: &Code,
    input: &[u8],
    start: usize,
    end: usize,
    mut asker: Option<&mut Asker<'_, DEPTH, RECALL>>,
) -> (Scan, Vec<usize>) {
    let alphabet = code.alphabet.view::<Alphabet>();
    let (text, mut scan, mut registers) =
        (&input[..end], Scan::at(start), vec![UNSET; code.registers]);
    let mut act = |action: &Action, scan: &mut Scan| {
        for step in &action.moves {
            registers[step.to.0] =
                if let Source::Register(from) = step.from { registers[from.0] } else { scan.stop };
        }
        if let Some(arm) = action.accept {
            (scan.arm, scan.end) = (Some(Arm(arm.0 as u16)), scan.stop);
        }
    };
    let mut next = code
        .starts
        .iter()
        .find(|first| first.1.contains(&alphabet.context_before(input, start).0))
        .and_then(|first| first.0);
    while let Some(state) = next.map(|state| &code.states[state]) {
        if let Some(look) = state.test {
            let matches = asker.as_mut().unwrap().matches(Look(look.0), input, scan.stop);
            next = state.edges[usize::from(matches)].target;
            continue;
        }
        if let Some(run) = &state.run {
            scan.stop = Run(run.0[..].try_into().unwrap()).skip(text, scan.stop);
        }
        let at = scan.stop;
        if at == end {
            scan.is_open |= state.is_open;
            act(
                &state
                    .at_end
                    .iter()
                    .find(|ending| ending.1.contains(&alphabet.context_at(input, at).0))
                    .unwrap()
                    .0,
                &mut scan,
            );
            break;
        }
        let key =
            state.lookup.as_ref().map_or(text[at], |keys| keys.0[usize::from(text[at])]).into();
        let is_wide = if state.lookup.is_some() { key == state.edges.len() } else { key >= 0x80 };
        let (edges, key, width) = if is_wide && !state.wide_edges.is_empty() {
            let symbol = alphabet.symbol_inside(text, at);
            (&state.wide_edges, symbol.class.0, symbol.width)
        } else {
            (&state.edges, key, 1)
        };
        let has_key =
            |edge: &&Edge| edge.keys.iter().any(|&(first, last)| (first..=last).contains(&key));
        let edge = edges.iter().find(has_key).or(edges.last()).unwrap();
        act(&edge.action, &mut scan);
        next = edge.target;
        scan.stop += if next.is_some() && edge.consumes { width } else { 0 };
    }
    (scan, registers)
}

pub(crate) fn decide_short(markers: &Markers, input: &[u8]) -> Option<bool> {
    decide_by_markers(
        input,
        markers.shortest,
        || &markers.sets.0,
        |places| advance(&markers.program, 1, places),
    )
}

fn advance(step: &Advance, markers: u64, places: &Places) -> u64 {
    match step {
        Advance::Fixed(set, length) => (markers & starts(set, places)) << length,
        Advance::Run(set) => through_run(markers, starts(set, places)),
        Advance::Sequence(steps) => {
            steps.iter().fold(markers, |markers, step| advance(step, markers, places))
        }
        Advance::Either(steps) => {
            steps.iter().fold(0, |all, step| all | advance(step, markers, places))
        }
        Advance::Again(step) => {
            (0..u64::BITS).fold(0, |all, _| advance(step, all | markers, places))
        }
    }
}

fn starts(set: &Starts, places: &Places) -> u64 {
    match set {
        Starts::Set(set) => places[*set],
        Starts::Both(first, distance, second) => {
            starts(first, places) & starts(second, places) >> distance
        }
        Starts::Either(one, other) => starts(one, places) | starts(other, places),
    }
}
