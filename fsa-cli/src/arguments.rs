//! The command line.

use crate::draw::Format;
use crate::explain::Mode;
use crate::outcome::Trouble;
use crate::stage::Stage;
use crate::terminal::complain;
use clap::{Args, Parser, Subcommand, ValueEnum};
use fsa_compiler::{Case, Dialect, Groups, Input, Pattern};
use std::ffi::OsString;

/// Explains, draws, traces and compares regular expressions and their automata.
#[derive(Parser)]
#[command(
    name = "fsa",
    version,
    after_help = "\
Examples:
  fsa explain '(0|11)101*'
  fsa draw '(0|11)101*' --format svg > dfa.svg
  fsa trace '[a-z]+@[a-z]+' 'me@@example'
  fsa compare '(a|ab)*' '((ab|aab)*a*)*'
  fsa regex -e '\"[ab]*\" - \".*aa.*\"'
  fsa apply '\"a+\".to(\"b\").everywhere()' banana

The exit status is 0, or 1 for no match or a difference, or 2 for an error."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub syntax: Syntax,
}

#[derive(Subcommand)]
pub enum Command {
    /// Show the engines, table sizes, shortest matches and transitions of a pattern
    Explain {
        /// A pattern, or with -e an expression
        #[arg(allow_hyphen_values = true)]
        pattern: String,
        /// The mode of the matcher whose engines and sizes are shown
        #[arg(long, value_enum, default_value_t)]
        mode: Mode,
    },
    /// Draw one of a pattern's automata
    Draw {
        /// A pattern, or with -e an expression
        #[arg(allow_hyphen_values = true)]
        pattern: String,
        /// The automaton to draw
        #[arg(long, value_enum, default_value_t)]
        stage: Stage,
        /// What to write
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },
    /// Run an automaton on a whole input, step by step
    Trace {
        /// A pattern, or with -e an expression
        #[arg(allow_hyphen_values = true)]
        pattern: String,
        /// The input [default: standard input, with any line end that it has]
        #[arg(allow_hyphen_values = true)]
        input: Option<OsString>,
        /// The automaton to run
        #[arg(long, value_enum, default_value_t)]
        stage: Stage,
    },
    /// Tell how two languages relate, with strings that show it
    Compare {
        /// A pattern, or with -e an expression
        #[arg(allow_hyphen_values = true)]
        first: String,
        /// Another
        #[arg(allow_hyphen_values = true)]
        second: String,
    },
    /// Write an expression or an automaton as a plain pattern
    Regex {
        /// A pattern, or with -e an expression
        #[arg(allow_hyphen_values = true)]
        pattern: String,
    },
    /// List a transducer's outputs for an input
    Apply {
        /// An expression, such as '"a".to("b").everywhere()'
        #[arg(allow_hyphen_values = true, id = "EXPRESSION")]
        expression: String,
        /// The input [default: standard input, with any line end that it has]
        #[arg(allow_hyphen_values = true)]
        input: Option<OsString>,
    },
    /// Run, compare and transform automata and transducers on trees
    #[command(
        subcommand,
        after_help = "Machines are files in the Timbuk format. A file or a term of - is standard input."
    )]
    Tree(crate::tree::Command),
}

#[derive(Args)]
pub struct Syntax {
    /// Read patterns as the attribute does: in quotes, with operators, `let` and `nfa!`
    #[arg(short, long, global = true)]
    expression: bool,
    /// Match bytes, as a function of `&[u8]` does
    #[arg(short, long, global = true)]
    bytes: bool,
    /// The syntax of the patterns
    #[arg(long, global = true, value_enum, default_value_t)]
    syntax: Flavour,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Flavour {
    /// That of the regex crate, with look-around
    #[default]
    Regex,
    /// That of PCRE2, for a pattern from another language
    Pcre,
}

impl Syntax {
    pub fn input(&self) -> Input {
        if self.bytes { Input::Bytes } else { Input::Text }
    }

    fn syntax(&self) -> fsa_compiler::Syntax {
        match self.syntax {
            Flavour::Regex => fsa_compiler::Syntax::Regex,
            Flavour::Pcre => fsa_compiler::Syntax::Pcre,
        }
    }

    pub fn read_expression(&self, text: &str) -> Result<Pattern, Trouble> {
        let (pattern, warnings) =
            fsa_codegen::expression(text, self.input(), self.syntax()).map_err(Trouble)?;
        warnings.iter().for_each(|warning| complain("warning", warning));
        Ok(pattern)
    }

    pub fn read(&self, text: &str) -> Result<Pattern, Trouble> {
        if self.expression {
            return self.read_expression(text);
        }
        // Guessing would misread a pattern for quoted text, such as "[a-z]+".
        if fsa_codegen::expression(text, self.input(), self.syntax()).is_ok() {
            complain(
                "note",
                "this is read as a plain pattern, quotes and all; -e reads it as an expression",
            );
        }
        let (input, syntax) = (self.input(), self.syntax());
        let read = fsa_compiler::read(
            text,
            Dialect { input, case: Case::AsWritten, groups: Groups::Named, syntax },
        );
        read.map_err(|error| {
            Trouble(error.to_string().replace("`syntax = pcre`", "`--syntax pcre`"))
        })
    }
}
