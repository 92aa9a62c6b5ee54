//! `fsa tree`.

use crate::outcome::{Answer, Outcome, Trouble};
use crate::terminal::{BAD, GOOD, complain, styled};
use fsa_trees::{BottomUp, Error, Symbol, Term, Transducer};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::str::FromStr;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Tell whether an acceptor accepts a term
    Run {
        /// An acceptor
        file: PathBuf,
        /// A tree, such as 'f(g(a), b)'
        term: String,
    },
    /// Write a deterministic bottom-up acceptor of the same trees
    #[command(alias = "determinise")]
    Determinize {
        /// An acceptor
        file: PathBuf,
    },
    /// Tell whether the second accepts every tree that the first does, or show one that it does not
    Subset {
        /// An acceptor
        first: PathBuf,
        /// Another
        second: PathBuf,
    },
    /// List a transducer's outputs for a term
    Apply {
        /// A transducer
        file: PathBuf,
        /// A tree, such as 'f(g(a), b)'
        term: String,
        /// The most outputs to list
        #[arg(long, default_value_t = 20)]
        limit: usize,
    },
    /// Write an acceptor of the trees for which a transducer has an output
    Domain {
        /// A transducer
        file: PathBuf,
    },
    /// Write an acceptor of a linear transducer's outputs for an acceptor's trees
    Image {
        /// A transducer that never copies
        transducer: PathBuf,
        /// An acceptor of its inputs
        acceptor: PathBuf,
    },
}

pub fn run(command: Command, out: &mut String) -> Outcome {
    let (answer, text) = match command {
        Command::Run { file, term } => {
            let acceptor: BottomUp = read(&file)?;
            let term = read_term(&term, acceptor.alphabet())?;
            let states = acceptor.run(&term).join(", ");
            let states = if states.is_empty() { "no state" } else { &states };
            let (answer, verdict) = if acceptor.accepts(&term) {
                (Answer::Yes, styled(GOOD, "accepted"))
            } else {
                (Answer::No, styled(BAD, "rejected"))
            };
            (answer, format!("{verdict}: the root gets {states}\n"))
        }
        Command::Determinize { file } => {
            (Answer::Yes, read::<BottomUp>(&file)?.determinize()?.to_string())
        }
        Command::Subset { first, second } => match read::<BottomUp>(&first)?
            .tree_outside(&read(&second)?)?
        {
            None => (Answer::Yes, styled(GOOD, "a subset") + "\n"),
            Some(term) => {
                (Answer::No, format!("{}\nonly the first: {term}\n", styled(BAD, "not a subset")))
            }
        },
        Command::Apply { file, term, limit } => {
            let transducer: Transducer = read(&file)?;
            let outputs = transducer.apply(&read_term(&term, transducer.alphabet())?, limit)?;
            let has_any = outputs.has_more || !outputs.terms.is_empty();
            if outputs.has_more || !has_any {
                complain(
                    "note",
                    if has_any {
                        "there are more outputs; --limit lists more"
                    } else {
                        "there is no output"
                    },
                );
            }
            (
                if has_any { Answer::Yes } else { Answer::No },
                outputs.terms.iter().map(|term| format!("{term}\n")).collect(),
            )
        }
        Command::Domain { file } => (Answer::Yes, read::<Transducer>(&file)?.domain()?.to_string()),
        Command::Image { transducer, acceptor } => {
            (Answer::Yes, read::<Transducer>(&transducer)?.image(&read(&acceptor)?)?.to_string())
        }
    };
    *out += &text;
    Ok(answer)
}

fn read<T: FromStr<Err = Error>>(file: &Path) -> Result<T, Trouble> {
    let (mut bytes, is_piped) = (Vec::new(), file == Path::new("-"));
    let name = if is_piped { "standard input".to_owned() } else { format!("{file:?}") };
    let outcome = if is_piped {
        std::io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        std::fs::read(file)
    };
    let text = decoded(outcome.map_err(|error| Trouble(format!("cannot read {name}: {error}")))?);
    text.and_then(|text| text.parse().map_err(|error: Error| error.to_string()))
        .map_err(|cause| Trouble(format!("{name}, {cause}")))
}

/// Windows tools write UTF-16, with a byte-order mark.
fn decoded(bytes: Vec<u8>) -> Result<String, String> {
    let unit = match bytes[..] {
        [0xFF, 0xFE, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] => u16::from_be_bytes,
        _ => {
            return String::from_utf8(bytes).map_err(|error| {
                let line = error.as_bytes()[..error.utf8_error().valid_up_to()]
                    .split(|&byte| byte == b'\n')
                    .count();
                format!("line {line}: this is not UTF-8; save the file as that")
            });
        }
    };
    String::from_utf16(&Vec::from_iter(bytes.as_chunks().0.iter().copied().map(unit)))
        .map_err(|error| error.to_string())
}

fn read_term(text: &str, alphabet: &[Symbol]) -> Result<Term, Trouble> {
    let term: Term = if text == "-" {
        read(Path::new(text))?
    } else {
        text.parse().map_err(|error| Trouble(format!("the term, {error}")))?
    };
    let known = std::collections::HashSet::<_>::from_iter(alphabet);
    if let Some(foreign) = term.symbols().iter().find(|symbol| !known.contains(symbol)) {
        complain("note", &format!("the machine has no symbol {foreign}"));
    }
    Ok(term)
}
