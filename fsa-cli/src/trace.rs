//! `fsa trace`.

use crate::outcome::{Answer, Outcome};
use crate::stage::{Named, label, set, shortened};
use crate::terminal::{BAD, GOOD, styled, table};
use fsa_automata::TraceStep;

pub fn run(named: &Named, bytes: &[u8], out: &mut String) -> Outcome {
    let trace = named.automaton.trace(bytes);
    let row = |step: &TraceStep| {
        let offset =
            if step.span.is_empty() { "start".to_owned() } else { step.span.start.to_string() };
        [offset, symbol(&bytes[step.span.clone()]), states(named, &step.states)]
    };
    *out += &table(["byte", "read", "state"], &Vec::from_iter(trace.steps.iter().map(row)));
    if trace.accepted {
        *out += &format!("{}\n", styled(GOOD, "match"));
        return Ok(Answer::Yes);
    }

    let reason = match &trace.steps[..] {
        [.., last] if !last.states.is_empty() => format!(
            "the input ends early, at byte {}; {}",
            bytes.len(),
            expected(named, &last.states)
        ),
        [.., before, last] => format!(
            "died on {} at byte {}; {}",
            symbol(&bytes[last.span.clone()]),
            last.span.start,
            expected(named, &before.states)
        ),
        _ => "the language is empty".to_owned(),
    };
    *out += &format!("{}: {reason}\n", styled(BAD, "no match"));
    Ok(Answer::No)
}

/// In quotes, and escaped so that a terminal does not act on it.
fn symbol(bytes: &[u8]) -> String {
    match str::from_utf8(bytes).map(|text| text.chars().next()) {
        Ok(symbol) => symbol.map_or_else(String::new, |symbol| format!("{symbol:?}")),
        Err(_) => format!("'{}'", bytes.escape_ascii()),
    }
}

fn states(Named { automaton, names }: &Named, members: &[usize]) -> String {
    let text = match members {
        [] => "dead".to_owned(),
        [only] => names[*only].clone(),
        _ => set(members.iter().map(|&state| names[state].as_str())),
    };
    if members.iter().any(|&state| automaton.states()[state].is_accepting) {
        text + " (accepts)"
    } else {
        text
    }
}

fn expected(Named { automaton, .. }: &Named, members: &[usize]) -> String {
    let edges = automaton
        .transitions()
        .iter()
        .filter(|edge| edge.label.is_some() && members.contains(&edge.from));
    let mut choices = Vec::from_iter(edges.map(|edge| shortened(&label(edge))));
    choices.sort();
    choices.dedup();
    if members.iter().any(|&state| automaton.states()[state].is_accepting) {
        choices.push("the end".to_owned());
    }
    if choices.is_empty() {
        "nothing can follow".to_owned()
    } else {
        format!("expected {}", choices.join(" or "))
    }
}
