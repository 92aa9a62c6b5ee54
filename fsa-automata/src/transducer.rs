//! Transducers as automata whose labels also say what they write, for drawing.

use crate::{Automaton, Label, State, Transition};
use fsa_compiler::Error;
use fsa_compiler::syntax::{Input, Pattern, Relation, Step, SymbolSet};
use fsa_compiler::transducer::{Effect, Sequential, Written};

fn label(set: SymbolSet, input: Input, caption: impl FnOnce(String) -> String) -> Option<Label> {
    let plain = Label { set, input, caption: None };
    Some(Label { caption: Some(caption(plain.to_string())), ..plain })
}

/// Its edges read, as `a/ε`; write, as `ε/a`; or copy, as `a`.
pub fn relation_drawing(transducer: &Pattern) -> Result<Automaton, Error> {
    let (relation, input) =
        (Relation::of(transducer)?.grounded(transducer.input.unit())?, transducer.input);
    let states = (0..relation.edges.len())
        .map(|state| State::new(state, state == Relation::START, state == Relation::END));
    let transition = |from: usize, (step, to): &(Step, usize)| {
        let label = step.input().or(step.output()).and_then(|set| {
            label((**set).clone(), input, |set| match step {
                Step::Read(_) => format!("{set}/ε"),
                Step::Write(_) => format!("ε/{set}"),
                _ => set,
            })
        });
        Transition { from, to: *to, label }
    };
    let transitions = relation
        .edges
        .iter()
        .enumerate()
        .flat_map(|(from, edges)| edges.iter().map(move |edge| transition(from, edge)));
    Ok(Automaton { input, states: states.collect(), transitions: transitions.collect() })
}

/// `@` is the symbol that was read, and `@0` one that has waited.
fn caption(effect: &Effect) -> String {
    let shown = |run: &[Written]| match run[0] {
        Written::Current => "@".to_owned(),
        Written::Held(register) => format!("@{register}"),
        Written::Byte(_) => {
            let bytes = run.iter().filter_map(Written::byte);
            String::from_utf8(bytes.collect()).map_or_else(
                |other| format!("\"{}\"", other.as_bytes().escape_ascii()),
                |text| format!("{text:?}"),
            )
        }
    };
    let runs = effect
        .output
        .chunk_by(|one, other| matches!((one, other), (Written::Byte(_), Written::Byte(_))));
    let output = if effect.output.is_empty() {
        "ε".to_owned()
    } else {
        Vec::from_iter(runs.map(shown)).join(" ")
    };
    output
        + &String::from_iter(
            effect.moves.iter().map(|&(register, item)| format!(" @{register}={}", shown(&[item]))),
        )
}

/// A state's name has what is written if the input ends there.
pub fn machine_drawing(machine: &Sequential) -> Automaton {
    let (input, mut states, mut transitions) = (machine.input, Vec::new(), Vec::new());
    for (from, state) in machine.states[Sequential::START..].iter().enumerate() {
        let last = state
            .at_end
            .as_ref()
            .filter(|effect| !effect.output.is_empty())
            .map(|effect| format!("/{}", caption(effect)));
        states.push(State::new(
            format!("{from}{}", last.unwrap_or_default()),
            from == 0,
            state.at_end.is_some(),
        ));
        transitions.extend(state.edges.iter().map(|edge| {
            let set = SymbolSet::new(input.unit(), edge.symbols.iter().copied());
            let label = label(set, input, |set| {
                if edge.effect == Effect::copy() {
                    set
                } else {
                    format!("{set}/{}", caption(&edge.effect))
                }
            });
            Transition { from, to: edge.target - Sequential::START, label }
        }));
    }
    Automaton { input, states, transitions }
}
