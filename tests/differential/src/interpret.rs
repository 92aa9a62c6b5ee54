//! Follows the graph of generated code, as the macro's expansion of it would.

use fsa_automata::__private::{Action, Code, Dispatch, Source};
use fsa_runtime::__private::{Alphabet, Arm, Run, Scan, UNSET};

/// The scan of `input[start..end]`, and the registers after it.
pub(crate) fn interpret(code: &Code, input: &[u8], start: usize, end: usize) -> (Scan, Vec<usize>) {
    let alphabet = Alphabet::new(&code.alphabet.classes.0, &code.alphabet.unicode.0);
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
        if let Some(run) = &state.run {
            scan.stop = Run(run.0[..].try_into().unwrap()).skip(text, scan.stop);
        }
        let at = scan.stop;
        if at == end {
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
        let (key, width) = match state.dispatch {
            Dispatch::Byte => (text[at].into(), 1),
            Dispatch::ByteClass => (alphabet.byte_class(text[at]).0, 1),
            Dispatch::SymbolClass => {
                (alphabet.symbol_inside(text, at).class.0, alphabet.symbol_inside(text, at).width)
            }
        };
        let edge = state
            .edges
            .iter()
            .find(|edge| edge.keys.iter().any(|&(first, last)| (first..=last).contains(&key)))
            .or(state.edges.last())
            .unwrap();
        act(&edge.action, &mut scan);
        next = edge.target;
        scan.stop += if next.is_some() { width } else { 0 };
    }
    (scan, registers)
}
