//! The shortest strings of a language.

use super::languages;
use crate::alphabet::{Alphabet, Class};
use crate::dfa::DfaState;
use crate::error::Error;
use crate::nfa::{Closure, Nfa};
use crate::support::{Arrange, IntoVec, PushAll, vec_of};
use crate::syntax::{Context, Input, Pattern, SymbolSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt;

/// A string, which displays as a Rust literal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    pub(crate) input: Input,
    /// A byte is held as the character of its number.
    pub(crate) symbols: Vec<char>,
}

impl Witness {
    pub fn bytes(&self) -> Vec<u8> {
        match self.input {
            Input::Text => String::from_iter(&self.symbols).into_bytes(),
            Input::Bytes => self.symbols.iter().map(|&symbol| symbol as u8).into_vec(),
        }
    }

    /// Shorter and more readable strings come first.
    pub fn rank(&self) -> impl Ord + use<> {
        (
            self.symbols.len(),
            self.symbols.iter().filter(|&&symbol| !is_printable(symbol, self.input)).count(),
        )
    }
}

impl fmt::Display for Witness {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.input {
            Input::Text => write!(formatter, "{:?}", String::from_iter(&self.symbols)),
            Input::Bytes => write!(formatter, "b\"{}\"", self.bytes().escape_ascii()),
        }
    }
}

fn is_printable(symbol: char, input: Input) -> bool {
    matches!(symbol, ' '..='~') || (input == Input::Text && symbol.escape_debug().len() == 1)
}

/// Up to `count` members of `set`, the most readable first.
pub(crate) fn representatives(set: &SymbolSet, input: Input, count: usize) -> Vec<char> {
    let familiar = ('a'..='z')
        .chain('0'..='9')
        .chain('A'..='Z')
        .chain('!'..='~')
        .chain([' '])
        .filter(|&symbol| set.contains(symbol.into()));
    let members = || set.characters().flat_map(|(first, last)| first..=last);
    let (mut chosen, printable) =
        (Vec::new(), members().take(5000).filter(|&symbol| is_printable(symbol, input)));
    for symbol in familiar.chain(printable).chain(members()) {
        chosen.push_all((!chosen.contains(&symbol)).then_some(symbol));
        if chosen.len() == count {
            break;
        }
    }
    chosen
}

/// Up to `count` of the shortest strings that match `pattern` as a whole, one symbol standing for
/// each class. Of equal lengths, those with fewer unprintable symbols come first.
pub fn shortest_matches(pattern: &Pattern, count: usize) -> Result<Vec<Witness>, Error> {
    shortest_strings(pattern, count, 1)
}

/// The same, with this many `members` of each class.
pub(crate) fn shortest_strings(
    pattern: &Pattern,
    count: usize,
    members: usize,
) -> Result<Vec<Witness>, Error> {
    let (alphabet, [dfa]) = languages([pattern])?;
    let input = pattern.input;
    let mut choices: Vec<(char, Class)> = alphabet
        .classes()
        .flat_map(|class| {
            representatives(&alphabet.symbols_of(&[class]), input, members)
                .into_iter()
                .map(move |symbol| (symbol, class))
        })
        .into_vec();
    choices.arrange_by_key(|&(symbol, _)| (!symbol.is_alphanumeric(), symbol));

    // Dijkstra's algorithm, in which each state may be settled `count` times.
    let mut paths: Vec<(DfaState, Option<(usize, char)>)> = vec![(dfa.start(), None)];
    let mut frontier = BinaryHeap::from([Reverse((0, 0, 0))]);
    let mut visits = vec![0; dfa.len()];
    let mut found = Vec::new();
    while let Some(Reverse((length, unprintable, path))) =
        frontier.pop().filter(|_| found.len() < count)
    {
        let state = paths[path].0;
        visits[state.0] += 1;
        if visits[state.0] > count {
            continue;
        }
        if dfa.labels[state.0].ahead.contains(Context::Edge) {
            let mut symbols: Vec<char> =
                std::iter::successors(paths[path].1, |step| paths[step.0].1)
                    .map(|step| step.1)
                    .into_vec();
            symbols.reverse();
            found.push(Witness { input, symbols });
        }
        for &(symbol, class) in &choices {
            let target = dfa.next(state, class);
            if target != DfaState::DEAD && visits[target.0] < count {
                frontier.push(Reverse((
                    length + 1,
                    unprintable + usize::from(!is_printable(symbol, input)),
                    paths.len(),
                )));
                paths.push((target, Some((path, symbol))));
            }
        }
    }
    Ok(found)
}

/// A symbol that is no token by itself in some context. Without one, a lexer never fails.
pub fn symbol_without_token(arms: &[Pattern], input: Input) -> Result<Option<Witness>, Error> {
    let nodes = arms
        .iter()
        .filter(|arm| !arm.node.has_looks)
        .map(Pattern::language)
        .collect::<Result<Vec<_>, _>>()?;
    let alphabet = Alphabet::new(input.unit(), &nodes)?;
    let nfa = Nfa::new(&nodes, &alphabet);
    let mut closure = Closure::new(&nfa);
    let is_token = |closure: &mut Closure<'_>, class: Class, (behind, ahead)| {
        let own = alphabet.contexts[class.0];
        let steps =
            closure.of(&[nfa.start], behind, own).into_iter().filter_map(|reached| reached.step);
        let targets = vec_of(
            steps.filter(|(set, _)| nfa.sets[set.0].contains(&class)).map(|(_, target)| target),
        );
        closure.of(&targets, own, ahead).iter().any(|reached| reached.step.is_none())
    };
    let contexts = if alphabet.has_assertions() { usize::MAX } else { 1 };
    let lost = alphabet.classes().find(|&class| {
        !Context::pairs().take(contexts).all(|pair| is_token(&mut closure, class, pair))
    });
    Ok(lost.map(|class| Witness {
        input,
        symbols: representatives(&alphabet.symbols_of(&[class]), input, 1),
    }))
}
