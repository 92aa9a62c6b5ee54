//! From an automaton back to a regular expression, by state elimination (Brzozowski and McCluskey).
//!
//! Edges are labelled with expressions. Removing a state replaces each path `a`, `b*`, `c` through it by
//! one edge `ab*c`, until only an edge from the start to the end is left.

use crate::{Automaton, Label};
use fsa_compiler::Error;
use fsa_compiler::limits;
use fsa_compiler::syntax::SymbolSet;
use std::collections::BTreeMap;
use std::fmt;

impl Automaton {
    /// A pattern for the same language, to be read with the same [`Input`](crate::Input).
    ///
    /// ```
    /// # use fsa_automata::{Automaton, Input, Pattern};
    /// let dfa = Automaton::thompson(&Pattern::new("aa*", Input::Text)?)?.minimize()?;
    /// assert_eq!(dfa.to_regex()?, "a+");
    /// # Ok::<(), fsa_automata::Error>(())
    /// ```
    ///
    /// # Errors
    /// When the pattern is too long: it can grow exponentially with the number of states.
    pub fn to_regex(&self) -> Result<String, Error> {
        let useful = self.useful();
        let (source, sink) = (self.states.len(), self.states.len() + 1);
        let mut edges = Edges {
            outgoing: vec![BTreeMap::new(); sink + 1],
            incoming: vec![BTreeMap::new(); sink + 1],
        };
        for (index, state) in self.states.iter().enumerate().filter(|&(index, _)| useful[index]) {
            let ends = [
                state.is_start.then_some((source, index)),
                state.is_accepting.then_some((index, sink)),
            ];
            ends.into_iter().flatten().for_each(|(from, to)| _ = edges.add(from, to, Term::EMPTY));
            for edge in self.outgoing(index).iter().filter(|edge| useful[edge.to]) {
                edges.add(index, edge.to, edge.label.clone().map_or(Term::EMPTY, Term::Symbols));
            }
        }

        let mut remaining: Vec<usize> = (0..source).filter(|&state| useful[state]).collect();
        let mut costs: Vec<usize> = (0..=sink).map(|state| edges.cost(state)).collect();
        while let Some(cheapest) =
            (0..remaining.len()).rev().min_by_key(|&index| costs[remaining[index]])
        {
            for neighbour in edges.eliminate(remaining.remove(cheapest))? {
                costs[neighbour] = edges.cost(neighbour);
            }
        }
        let nothing = Term::Symbols(Label {
            set: SymbolSet::new(self.input.unit(), []),
            input: self.input,
            caption: None,
        });
        Ok(edges.outgoing[source].remove(&sink).unwrap_or(nothing).to_string())
    }
}

struct Edges {
    outgoing: Vec<BTreeMap<usize, Term>>,
    /// The size of each term that leads in.
    incoming: Vec<BTreeMap<usize, usize>>,
}

impl Edges {
    /// Returns the edge's new size.
    fn add(&mut self, from: usize, to: usize, term: Term) -> usize {
        let term = match self.outgoing[from].remove(&to) {
            Some(old) => old.or(term),
            None => term,
        };
        let size = term.size();
        self.incoming[to].insert(from, size);
        self.outgoing[from].insert(to, term);
        size
    }

    /// How much eliminating `state` would add to the terms.
    fn cost(&self, state: usize) -> usize {
        let ins: Vec<usize> = self.incoming[state]
            .iter()
            .filter(|edge| *edge.0 != state)
            .map(|edge| *edge.1)
            .collect();
        let outs: Vec<usize> = self.outgoing[state]
            .keys()
            .filter(|&&to| to != state)
            .map(|&to| self.incoming[to][&state])
            .collect();
        let around = self.incoming[state].get(&state).copied().unwrap_or(0);
        ins.iter().sum::<usize>() * outs.len().saturating_sub(1)
            + outs.iter().sum::<usize>() * ins.len().saturating_sub(1)
            + around * (ins.len() * outs.len()).saturating_sub(1)
    }

    /// Replaces every path through `state` with one edge, and returns the states at their ends.
    fn eliminate(&mut self, state: usize) -> Result<Vec<usize>, Error> {
        let mut outs = std::mem::take(&mut self.outgoing[state]);
        outs.keys().for_each(|&to| _ = self.incoming[to].remove(&state));
        let around = outs.remove(&state).map_or(Term::EMPTY, |term| term.repeat(0, None));
        let sources: Vec<usize> = std::mem::take(&mut self.incoming[state]).into_keys().collect();
        let mut total = 0;
        for &from in &sources {
            let head =
                self.outgoing[from].remove(&state).unwrap_or(Term::EMPTY).then(around.clone());
            for (&to, tail) in &outs {
                total += self.add(from, to, head.clone().then(tail.clone()));
                if total > limits::REGEX_SYMBOLS {
                    let message = format!(
                        "the regular expression passes the limit of {} symbols",
                        limits::REGEX_SYMBOLS
                    );
                    return Err(Error::new(
                        message,
                        "keep the language as an automaton or an expression",
                    ));
                }
            }
        }
        Ok(sources.into_iter().chain(outs.into_keys()).collect())
    }
}

/// A regular expression whose constructors simplify as they go.
#[derive(Clone, PartialEq)]
enum Term {
    Symbols(Label),
    Sequence(Vec<Term>),
    Choice(Vec<Term>),
    Repeat(Box<Term>, usize, Option<usize>),
}

impl Term {
    const EMPTY: Self = Self::Sequence(Vec::new());

    fn size(&self) -> usize {
        match self {
            Self::Symbols(_) => 1,
            Self::Sequence(terms) | Self::Choice(terms) => terms.iter().map(Self::size).sum(),
            Self::Repeat(term, ..) => term.size() + 1,
        }
    }

    fn sequence(mut terms: Vec<Self>) -> Self {
        if terms.len() == 1 { terms.remove(0) } else { Self::Sequence(terms) }
    }

    fn factors(&self) -> &[Self] {
        if let Self::Sequence(terms) = self { terms } else { std::slice::from_ref(self) }
    }

    fn counted(&self) -> (&Self, usize, Option<usize>) {
        if let Self::Repeat(term, least, most) = self {
            (term, *least, *most)
        } else {
            (self, 1, Some(1))
        }
    }

    fn repeat(self, least: usize, most: Option<usize>) -> Self {
        match self {
            _ if self == Self::EMPTY => self,
            // With at most one repeat owed inside, the counts leave no gaps.
            Self::Repeat(term, inner_least @ (0 | 1), inner_most) => Self::Repeat(
                term,
                inner_least * least,
                inner_most.zip(most).map(|(inner, outer)| inner * outer),
            ),
            _ => Self::Repeat(Box::new(self), least, most),
        }
    }

    /// Joins neighbouring repeats of one term: `aa*` is `a+`.
    fn then(self, next: Self) -> Self {
        let mut terms = self.factors().to_vec();
        for term in next.factors() {
            let (body, least, most) = term.counted();
            let (taken, least, most) = match terms.last().map(Self::counted) {
                Some((previous, also, also_most)) if previous == body => {
                    (1, least + also, most.zip(also_most).map(|(one, other)| one + other))
                }
                _ if body.factors().len() > 1 && terms.ends_with(body.factors()) => {
                    (body.factors().len(), least + 1, most.map(|most| most + 1))
                }
                _ => (0, least, most),
            };
            terms.truncate(terms.len() - taken);
            terms.push(if taken == 0 {
                term.clone()
            } else {
                Self::Repeat(Box::new(body.clone()), least, most)
            });
        }
        Self::sequence(terms)
    }

    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Sequence(none), term) | (term, Self::Sequence(none)) if none.is_empty() => {
                term.repeat(0, Some(1))
            }
            (this, Self::Choice(terms)) => terms.into_iter().fold(this, Self::or),
            (Self::Choice(mut terms), other) => {
                match terms
                    .iter()
                    .enumerate()
                    .find_map(|(index, term)| Some((index, term.merged(&other)?)))
                {
                    Some((index, merged)) => terms[index] = merged,
                    None => terms.push(other),
                }
                Self::Choice(terms)
            }
            (this, other) => this.merged(&other).unwrap_or_else(|| Self::Choice(vec![this, other])),
        }
    }

    /// One term for both, if they are symbols or share a head or a tail.
    fn merged(&self, other: &Self) -> Option<Self> {
        if let (Self::Symbols(one), Self::Symbols(other)) = (self, other) {
            return Some(Self::Symbols(one.union(other)));
        }
        let (one, other) = (self.factors(), other.factors());
        let head = one.iter().zip(other).take_while(|(one, other)| one == other).count();
        let tail = one[head..]
            .iter()
            .rev()
            .zip(other[head..].iter().rev())
            .take_while(|(one, other)| one == other)
            .count();
        let part = |terms: &[Self]| Self::sequence(terms.to_vec());
        let middle = |terms: &[Self]| part(&terms[head..terms.len() - tail]);
        (head + tail > 0).then(|| {
            part(&one[..head])
                .then(middle(one).or(middle(other)))
                .then(part(&one[one.len() - tail..]))
        })
    }
}

impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Symbols(label) => write!(formatter, "{label}"),
            Self::Sequence(terms) => terms.iter().try_for_each(|term| match term {
                Self::Choice(_) => write!(formatter, "(?:{term})"),
                _ => write!(formatter, "{term}"),
            }),
            Self::Choice(terms) => {
                formatter.write_str(&Vec::from_iter(terms.iter().map(Self::to_string)).join("|"))
            }
            Self::Repeat(term, least, most) => {
                let body = if let Self::Symbols(label) = &**term {
                    label.to_string()
                } else {
                    format!("(?:{term})")
                };
                match (*least, *most) {
                    (0, None) => write!(formatter, "{body}*"),
                    (1, None) => write!(formatter, "{body}+"),
                    (0, Some(1)) => write!(formatter, "{body}?"),
                    (least, None) => write!(formatter, "{body}{{{least},}}"),
                    (least, Some(most)) if least != most => {
                        write!(formatter, "{body}{{{least},{most}}}")
                    }
                    (count, _) if count * body.len() <= body.len() + 3 => {
                        formatter.write_str(&body.repeat(count))
                    }
                    (count, _) => write!(formatter, "{body}{{{count}}}"),
                }
            }
        }
    }
}
