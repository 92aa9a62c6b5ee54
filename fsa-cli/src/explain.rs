//! `fsa explain`.

use crate::outcome::{Answer, Outcome, Trouble};
use crate::stage::{Named, Stage, label, shortened};
use crate::terminal::{first_line, table};
use fsa_automata::__private::machine_drawing;
use fsa_compiler::{
    self as compiler, Optimize, Platform, PointerWidth, Request, Sequential, domain, is_transducer,
    plan, range, shortest_matches,
};
use fsa_compiler::{Input, Pattern};

const EXAMPLES: usize = 5;
const MOST_TRANSITIONS: usize = 2000;

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Mode {
    /// The whole input
    #[default]
    Whole,
    /// The start of the input
    Prefix,
    /// Anywhere in the input
    Search,
}

pub fn run(pattern: &Pattern, input: Input, mode: Mode, out: &mut String) -> Outcome {
    if is_transducer(pattern) {
        *out += &transducer(pattern, input)?;
        return Ok(Answer::Yes);
    }
    *out += &engines(pattern, input, mode)?;
    // Where the NFA engine runs, the DFA may be out of reach, and that is no mistake.
    *out += &language(pattern).unwrap_or_else(|Trouble(message)| {
        format!("\nThe DFA is not shown: {}\n", first_line(&message))
    });
    Ok(Answer::Yes)
}

/// For a function that returns `bool`.
fn engines(pattern: &Pattern, input: Input, mode: Mode) -> Result<String, Trouble> {
    let mode = match mode {
        Mode::Whole => compiler::Mode::Whole,
        Mode::Prefix => compiler::Mode::Prefix,
        Mode::Search => compiler::Mode::Search,
    };
    let mut plans = Vec::new();
    for (setting, optimize, platform) in [
        ("size", Optimize::Size, Platform::BareMetal),
        ("speed", Optimize::Speed, Platform::Hosted),
        ("speed, on bare metal", Optimize::Speed, Platform::BareMetal),
    ] {
        let plan =
            plan(&Request { optimize, platform, ..Request::new([pattern.clone()], input, mode) })?;
        let width =
            if platform == Platform::Hosted { PointerWidth::Bits64 } else { PointerWidth::Bits32 };
        let stack = if plan.runs_nfa() {
            format!(", {} of stack", plan.stack_bytes(width))
        } else {
            String::new()
        };
        plans.push(format!(
            "optimize = {setting}: {} bytes of tables{stack}\n{plan}",
            plan.table_bytes()
        ));
    }
    Ok(plans.join("\n"))
}

fn transducer(pattern: &Pattern, input: Input) -> Result<String, Trouble> {
    let mut text = String::new();
    for (side, language) in [("inputs", domain(pattern)?), ("outputs", range(pattern)?)] {
        text +=
            &format!("Shortest {side}: {}\n", examples(&language)?.unwrap_or("none".to_owned()));
    }
    Ok(match Sequential::new(pattern) {
        Ok(machine) => {
            let heading =
                "The machine (> starts, * may end, @ is the symbol read, @0 one that has waited)";
            let machine =
                transitions(Named::as_they_are(machine_drawing(&machine)), heading, "The machine");
            format!("{}\n{text}\n{machine}", engines(pattern, input, Mode::Whole)?)
        }
        Err(error) => format!("It cannot be run: {error}\n\n{text}"),
    })
}

fn examples(pattern: &Pattern) -> Result<Option<String>, Trouble> {
    let examples =
        Vec::from_iter(shortest_matches(pattern, EXAMPLES)?.iter().map(ToString::to_string));
    Ok((!examples.is_empty()).then(|| examples.join(", ")))
}

fn language(pattern: &Pattern) -> Result<String, Trouble> {
    let Some(examples) = examples(pattern)? else {
        return Ok("\nNo input matches as a whole.\n".to_owned());
    };
    let heading =
        "The minimal DFA for a whole input (> starts, * accepts, any other symbol is fatal)";
    Ok(format!(
        "\nShortest matches: {examples}\n\n{}",
        transitions(Stage::Minimal.build(pattern)?, heading, "The minimal DFA")
    ))
}

fn transitions(Named { automaton, names }: Named, heading: &str, subject: &str) -> String {
    let (states, transitions) = (automaton.states(), automaton.transitions());
    if transitions.len() > MOST_TRANSITIONS {
        return format!(
            "{subject} has {} states and {} transitions; `fsa draw` lists them.\n",
            states.len(),
            transitions.len()
        );
    }
    let mut rows = Vec::new();
    for (index, state) in states.iter().enumerate() {
        let marks = [(state.is_start, '>'), (state.is_accepting, '*')]
            .map(|(is_set, mark)| if is_set { mark } else { ' ' });
        let mut heading = Some(format!("{} {}", String::from_iter(marks), names[index]));
        for edge in transitions.iter().filter(|edge| edge.from == index) {
            rows.push([
                heading.take().unwrap_or_default(),
                shortened(&label(edge)),
                names[edge.to].clone(),
            ]);
        }
        rows.extend(heading.map(|heading| [heading, String::new(), String::new()]));
    }
    format!("{heading}:\n{}", table(["   state", "on", "to"], &rows))
}
