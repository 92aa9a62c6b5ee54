//! The `fsa` command.

mod apply;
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
use std::ffi::OsString;
use std::io::{self, Read, Write};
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
            draw::run(&stage.drawing(&syntax.read(&pattern)?)?, format, out)
        }
        Command::Trace { pattern, input, stage } => {
            trace::run(&stage.build(&syntax.read(&pattern)?)?, &given(input)?, out)
        }
        Command::Compare { first, second } => {
            compare::run(&syntax.read(&first)?, &syntax.read(&second)?, out)
        }
        Command::Regex { pattern } => {
            *out += &(regex(&syntax.read(&pattern)?)? + "\n");
            Ok(Answer::Yes)
        }
        Command::Apply { expression, input } => {
            apply::run(&syntax.read_expression(&expression)?, syntax.input(), &given(input)?, out)
        }
        Command::Tree(command) => tree::run(command, out),
    }
}

/// Eliminating the states of the NFA or of the DFA can be exponentially shorter than the other.
fn regex(pattern: &Pattern) -> Result<String, Trouble> {
    let nfa = Automaton::thompson(pattern)?;
    Ok(match (nfa.to_regex(), nfa.minimize().and_then(|dfa| dfa.to_regex())) {
        (Ok(of_nfa), Ok(of_dfa)) if of_nfa.len() < of_dfa.len() => of_nfa,
        (of_nfa, of_dfa) => of_dfa.or(of_nfa)?,
    })
}

/// The argument, or else standard input.
fn given(input: Option<OsString>) -> Result<Vec<u8>, Trouble> {
    let Some(input) = input else {
        let mut bytes = Vec::new();
        io::stdin()
            .read_to_end(&mut bytes)
            .map_err(|error| Trouble(format!("cannot read standard input: {error}")))?;
        return Ok(bytes);
    };
    Ok(input.into_encoded_bytes())
}
