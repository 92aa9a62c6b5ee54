//! The automata between a pattern and its minimal DFA.

use crate::outcome::Trouble;
use crate::terminal::{complain, first_line};
use fsa_automata::__private::{machine_drawing, relation_drawing};
use fsa_automata::{Automaton, Pattern, Transition};
use fsa_compiler::{Sequential, is_transducer};

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Stage {
    /// Thompson's NFA, with ε-moves
    Thompson,
    /// The same states without ε-moves
    Nfa,
    /// The DFA whose states are subsets of Thompson's
    Dfa,
    /// The minimal DFA
    #[default]
    Minimal,
}

/// An automaton, and what to call its states.
pub struct Named {
    pub automaton: Automaton,
    pub names: Vec<String>,
}

impl Named {
    pub fn as_they_are(automaton: Automaton) -> Self {
        Self {
            names: automaton.states().iter().map(|state| state.name.clone()).collect(),
            automaton,
        }
    }
}

impl Stage {
    /// A transducer has two stages: the relation, and the machine that runs it if there is one.
    pub fn drawing(self, pattern: &Pattern) -> Result<Named, Trouble> {
        if !is_transducer(pattern) {
            return self.build(pattern);
        }
        let machine = matches!(self, Self::Dfa | Self::Minimal).then(|| Sequential::new(pattern));
        let machine = machine.and_then(|machine| {
            machine
                .inspect_err(|error| {
                    complain("note", &format!("this is the relation, since {}", first_line(error)))
                })
                .ok()
        });
        let automaton = machine
            .map_or_else(|| relation_drawing(pattern), |machine| Ok(machine_drawing(&machine)))?;
        Ok(Named::as_they_are(automaton))
    }

    pub fn build(self, pattern: &Pattern) -> Result<Named, Trouble> {
        let nfa = Automaton::thompson(pattern)?;
        let automaton = match self {
            Self::Thompson => nfa.clone(),
            Self::Nfa => nfa.without_epsilon_moves()?,
            Self::Dfa => nfa.determinize()?,
            Self::Minimal => nfa.minimize()?,
        };
        let name = |state: &fsa_automata::State| match self {
            Self::Dfa => set(state.subset.iter().map(|&member| nfa.states()[member].name.as_str())),
            _ => state.name.clone(),
        };
        Ok(Named { names: automaton.states().iter().map(name).collect(), automaton })
    }
}

pub fn set<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let mut names = Vec::from_iter(names);
    names.sort_by_key(|name| (name.len(), *name));
    format!("{{{}}}", names.join(","))
}

/// What a transition reads. The letter ε is put in brackets, so that it is not taken for an ε-move.
pub fn label(transition: &Transition) -> String {
    match transition.label.as_ref().map(ToString::to_string) {
        None => "ε".to_owned(),
        Some(label) if label == "ε" => "[ε]".to_owned(),
        Some(label) => label,
    }
}

/// For a place where a large Unicode class would not fit.
pub fn shortened(text: &str) -> String {
    const LONGEST: usize = 48;
    text.char_indices()
        .nth(LONGEST)
        .map_or_else(|| text.to_owned(), |(cut, _)| format!("{}…", &text[..cut]))
}
