//! Sets of symbols, written as patterns.

use fsa_compiler::syntax::{Input, SymbolSet};
use std::fmt;

/// The symbols that a transition reads. It displays as a pattern, such as `a`, `[0-9a-f]` or `\w`.
///
/// ```
/// # use fsa_automata::{Automaton, Input, Pattern};
/// let dfa = Automaton::thompson(&Pattern::new("a|b|c", Input::Text)?)?.minimize()?;
/// assert_eq!(dfa.transitions()[0].label.as_ref().unwrap().to_string(), "[a-c]");
/// # Ok::<(), fsa_automata::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    pub(crate) set: SymbolSet,
    pub(crate) input: Input,
    /// What a transducer's edge displays as.
    pub(crate) caption: Option<String>,
}

impl Label {
    /// Whether it reads `symbol`. A byte is given as the character of the same number.
    ///
    /// ```
    /// # use fsa_automata::{Automaton, Input, Pattern};
    /// let dfa = Automaton::thompson(&Pattern::new("[0-9]", Input::Text)?)?.minimize()?;
    /// let label = dfa.transitions()[0].label.as_ref().unwrap();
    /// assert!(label.contains('7') && !label.contains('x'));
    /// # Ok::<(), fsa_automata::Error>(())
    /// ```
    #[must_use]
    pub fn contains(&self, symbol: char) -> bool {
        self.set.contains(symbol.into())
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        Self {
            set: SymbolSet::new(
                self.input.unit(),
                [&self.set.ranges[..], &other.set.ranges].concat(),
            ),
            input: self.input,
            caption: None,
        }
    }

    fn symbol(&self, symbol: char, special: &str) -> String {
        match symbol {
            '\n' | '\r' | '\t' => symbol.escape_default().to_string(),
            _ if special.contains(symbol) => format!("\\{symbol}"),
            '!'..='~' => symbol.to_string(),
            _ if symbol.is_ascii() || self.input == Input::Bytes => {
                format!("\\x{:02X}", u32::from(symbol))
            }
            _ if symbol.is_alphanumeric() && symbol.escape_debug().len() == 1 => symbol.to_string(),
            _ => format!("\\u{{{:X}}}", u32::from(symbol)),
        }
    }

    /// The inside of a class for `set`, using `named` sets where they shorten it.
    fn items(&self, set: &SymbolSet, named: &[(&str, SymbolSet)]) -> String {
        let unit = self.input.unit();
        let ranges = |set: &SymbolSet| -> String {
            let symbol = |symbol| self.symbol(symbol, r"\[]^-&~");
            let range = |(first, last): (char, char)| match u32::from(last) - u32::from(first) {
                0 => symbol(first),
                1 => symbol(first) + &symbol(last),
                _ => format!("{}-{}", symbol(first), symbol(last)),
            };
            set.characters().map(range).collect()
        };
        let mut spellings = vec![ranges(set)];
        for (name, members) in named {
            let missing = members.difference(set, unit);
            let added = format!("{name}{}", ranges(&set.difference(members, unit)));
            spellings.push(if missing.ranges.is_empty() {
                added
            } else {
                format!("{added}--{}", ranges(&missing))
            });
        }
        spellings.into_iter().min_by_key(String::len).unwrap_or_default()
    }
}

impl fmt::Display for Label {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(caption) = &self.caption {
            return formatter.write_str(caption);
        }
        let others = self.set.complement(self.input.unit());
        match (&Vec::from_iter(self.set.characters())[..], &others.ranges[..]) {
            ([], _) => formatter.write_str(r"[^\s\S]"),
            (&[(first, last)], _) if first == last => {
                formatter.write_str(&self.symbol(first, r"\.+*?()|[]{}^$"))
            }
            (_, []) => formatter.write_str("(?s:.)"),
            (_, [(0x0A, 0x0A)]) => formatter.write_str("."),
            _ => {
                // Only Unicode's classes are long enough to be worth a name.
                let names = [
                    r"\w",
                    r"\d",
                    r"\s",
                    r"\pL",
                    r"\p{Lu}",
                    r"\p{Ll}",
                    r"\p{XID_Start}",
                    r"\p{XID_Continue}",
                ];
                let named: Vec<_> = names
                    .into_iter()
                    .filter(|_| self.input == Input::Text && self.set.ranges.len() > 6)
                    .map(|name| (name, SymbolSet::named(name)))
                    .collect();
                let (inside, outside) =
                    (self.items(&self.set, &named), self.items(&others, &named));
                if names.contains(&inside.as_str()) {
                    formatter.write_str(&inside)
                } else if outside.len() < inside.len() {
                    write!(formatter, "[^{outside}]")
                } else {
                    write!(formatter, "[{inside}]")
                }
            }
        }
    }
}
