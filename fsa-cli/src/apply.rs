//! `fsa apply`.

use crate::outcome::{Answer, Outcome, Trouble};
use crate::terminal::complain;
use fsa_compiler::{Input, Pattern};
use fsa_compiler::{Outputs, outputs};

const LISTED: usize = 10;
/// The input becomes an automaton with a state for each symbol.
const LONGEST_INPUT: usize = 10_000;

pub fn run(transducer: &Pattern, kind: Input, input: &[u8], out: &mut String) -> Outcome {
    if kind == Input::Text && str::from_utf8(input).is_err() {
        return Err(Trouble("the input is not UTF-8\nhelp: --bytes takes any".to_owned()));
    } else if input.len() > LONGEST_INPUT {
        return Err(Trouble(format!(
            "the input passes the limit of {LONGEST_INPUT} bytes\nhelp: try a part of it; a `#[dfa]` function takes any length"
        )));
    }
    let Outputs { shortest, pattern, is_finite } = outputs(transducer, input, LISTED + 1)?;
    out.extend(shortest.iter().take(LISTED).map(|output| format!("{output}\n")));
    if shortest.is_empty() {
        complain("note", "there is no output: the input is outside the domain");
        return Ok(Answer::No);
    } else if shortest.len() > LISTED {
        *out += if is_finite { "and more" } else { "and infinitely many more" };
        *out += &crate::regex(&pattern)
            .map_or("\n".to_owned(), |all| format!(", all matched by {all}\n"));
    }
    Ok(Answer::Yes)
}
