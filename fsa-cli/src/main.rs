//! The `fsa` command.

mod arguments;
mod compare;
mod draw;
mod explain;
mod outcome;
mod stage;
mod terminal;
mod trace;
mod tree;

use arguments::{Arguments, Command};
use clap::Parser;
use fsa_automata::{Automaton, Pattern};
use outcome::{Answer, Outcome, Trouble};
use std::io::{self, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    let mut text = String::new();
    let outcome = run(Arguments::parse(), &mut text).and_then(|answer| {
        let mut out = anstream::stdout().lock();
        match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(answer),
        }
    });
    match outcome {
        Ok(Answer::Yes) => ExitCode::SUCCESS,
        Ok(Answer::No) => ExitCode::from(1),
        Err(Trouble(message)) => {
            terminal::complain("error", &message);
            ExitCode::from(2)
        }
    }
}

fn run(Arguments { command, syntax }: Arguments, out: &mut String) -> Outcome {
    match command {
        Command::Explain { pattern, mode } => {
            explain::run(&syntax.read(&pattern)?, syntax.input(), mode, out)
        }
        Command::Draw { pattern, stage, format } => {
            draw::run(&stage.build(&syntax.read(&pattern)?)?, format, out)
        }
        Command::Trace { pattern, input, stage } => {
            trace::run(&stage.build(&syntax.read(&pattern)?)?, input, out)
        }
        Command::Compare { first, second } => {
            compare::run(&syntax.read(&first)?, &syntax.read(&second)?, out)
        }
        Command::Regex { pattern } => regex(&syntax.read(&pattern)?, out),
        Command::Tree(command) => tree::run(command, out),
    }
}

/// Eliminating the states of the NFA or of the DFA can be exponentially shorter than the other.
fn regex(pattern: &Pattern, out: &mut String) -> Outcome {
    let nfa = Automaton::thompson(pattern)?;
    *out += &match (nfa.to_regex(), nfa.minimize().and_then(|dfa| dfa.to_regex())) {
        (Ok(of_nfa), Ok(of_dfa)) if of_nfa.len() < of_dfa.len() => of_nfa,
        (of_nfa, of_dfa) => of_dfa.or(of_nfa)?,
    };
    out.push('\n');
    Ok(Answer::Yes)
}
