//! The parts of an expression in which a name means a variable of the user's own.
//!
//! It works on tokens, so that it sees into macro calls. It errs towards seeing no such part, which at
//! worst binds a group for nothing.

use proc_macro2::{Delimiter, Spacing, TokenTree};
use std::ops::Range;
use syn::ext::IdentExt;

pub(crate) fn is_punct(token: Option<&TokenTree>, symbol: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == symbol)
}

fn is_word(token: Option<&TokenTree>, words: &[&str]) -> bool {
    matches!(token, Some(TokenTree::Ident(word)) if words.iter().any(|other| word == other))
}

fn is_block(token: Option<&TokenTree>) -> bool {
    matches!(token, Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace)
}

/// What a list of tokens is the inside of.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Inside {
    Other,
    Match,
    Matches,
}

pub(super) struct Tokens<'a>(pub(super) &'a [TokenTree]);

impl Tokens<'_> {
    pub(super) fn before(&self, at: usize, steps: usize) -> Option<&TokenTree> {
        self.0.get(at.checked_sub(steps)?)
    }

    /// Whether `symbol` stands at `at`, and is no part of a longer operator.
    pub(super) fn is_alone(&self, at: usize, symbol: char) -> bool {
        let is_joined = |token| matches!(token, Some(TokenTree::Punct(punct)) if punct.spacing() == Spacing::Joint);
        let (token, next) = (self.0.get(at), self.0.get(at + 1));
        let follows_operator =
            is_joined(self.before(at, 1).cloned()) && !is_punct(self.before(at, 1), '>');
        is_punct(token, symbol)
            && !follows_operator
            && !(is_joined(token.cloned()) && (is_punct(next, symbol) || is_punct(next, '>')))
    }

    /// The first place from `from` that passes `test`, or the end.
    fn until(&self, from: usize, test: impl Fn(usize, Option<&TokenTree>) -> bool) -> usize {
        (from..self.0.len()).find(|&at| test(at, self.0.get(at))).unwrap_or(self.0.len())
    }

    fn after_block(&self, from: usize) -> usize {
        self.until(from, |_, token| is_block(token)) + 1
    }

    /// What the group at `at` is.
    pub(super) fn inside(&self, at: usize) -> Inside {
        let since_block = self.0[..at].iter().rev().take_while(|token| !is_block(Some(token)));
        if is_block(self.0.get(at))
            && since_block.into_iter().any(|token| is_word(Some(token), &["match"]))
        {
            Inside::Match
        } else if is_punct(self.before(at, 1), '!') && is_word(self.before(at, 2), &["matches"]) {
            Inside::Matches
        } else {
            Inside::Other
        }
    }

    /// For each token, whether it is in a pattern that binds `name`, or in the scope of one.
    pub(super) fn shadowed(&self, name: &str, inside: Inside) -> Vec<bool> {
        let own = match inside {
            Inside::Match => self.arms(),
            Inside::Matches => {
                let start = self.until(0, |_, token| is_punct(token, ',')) + 1;
                vec![(
                    start..self.until(start, |_, token| is_word(token, &["if"])),
                    start..self.0.len(),
                )]
            }
            Inside::Other => Vec::new(),
        };
        let mut shadowed = vec![false; self.0.len()];
        for (pattern, scope) in
            own.into_iter().chain((0..self.0.len()).filter_map(|at| self.binder(at)))
        {
            if self.0.get(pattern.clone()).is_some_and(|pattern| binds(pattern, name, false)) {
                pattern
                    .chain(scope)
                    .filter(|&at| at < self.0.len())
                    .for_each(|at| shadowed[at] = true);
            }
        }
        shadowed
    }

    /// The pattern and the scope of a `let`, a `for`, a `fn` or a closure that starts at `at`.
    fn binder(&self, at: usize) -> Option<(Range<usize>, Range<usize>)> {
        let (token, previous, end) = (self.0.get(at), self.before(at, 1), self.0.len());
        if is_word(token, &["let"]) {
            let is_end =
                |at, token: Option<&TokenTree>| self.is_alone(at, '=') || is_punct(token, ';');
            let (pattern, value) = (
                self.until(at, |at, token| is_end(at, token) || self.is_alone(at, ':')),
                self.until(at, is_end),
            );
            let scope = if is_word(previous, &["if", "while"]) || is_punct(previous, '&') {
                let ends_value = |at, token: Option<&TokenTree>| {
                    is_block(token) || (is_punct(token, '&') && is_punct(self.0.get(at + 1), '&'))
                };
                self.until(value, ends_value)..self.after_block(value)
            } else {
                self.until(value, |_, token| is_punct(token, ';'))..end
            };
            Some((at + 1..pattern, scope))
        } else if is_word(token, &["for"]) {
            let keyword = Some(self.until(at, |_, token| is_word(token, &["in"])))
                .filter(|&keyword| keyword < end)?;
            Some((at + 1..keyword, self.after_block(keyword) - 1..self.after_block(keyword)))
        } else if is_word(token, &["fn"]) && matches!(self.0.get(at + 1), Some(TokenTree::Ident(_)))
        {
            Some((at + 1..self.after_block(at) - 1, at..self.after_block(at)))
        } else {
            let starts_expression = previous.is_none()
                || is_word(previous, &["move", "return"])
                || [',', '=', '>', ':', ';', '&'].iter().any(|&symbol| is_punct(previous, symbol));
            let bar = self.until(at + 1, |_, token| is_punct(token, '|'));
            let body =
                bar..self.until(bar, |_, token| is_punct(token, ',') || is_punct(token, ';'));
            (is_punct(token, '|') && starts_expression).then_some((at + 1..bar, body))
        }
    }

    /// The pattern and the scope of each arm of a `match`.
    fn arms(&self) -> Vec<(Range<usize>, Range<usize>)> {
        let is_arrow = |at, token: Option<&TokenTree>| {
            is_punct(token, '=') && is_punct(self.0.get(at + 1), '>')
        };
        let (mut arms, mut start) = (Vec::new(), 0);
        while let arrow @ 1.. = self.until(start, is_arrow)
            && arrow < self.0.len()
        {
            let next_arrow = self.until(arrow + 1, is_arrow);
            let comma = (arrow..next_arrow).rfind(|&at| is_punct(self.0.get(at), ','));
            let end = match comma {
                _ if next_arrow == self.0.len() => next_arrow,
                Some(comma) => comma + 1,
                None => self.after_block(arrow).min(next_arrow),
            };
            arms.push((
                start..self.until(start, |_, token| is_word(token, &["if"])).min(arrow),
                start..end,
            ));
            start = end;
        }
        arms
    }
}

/// Between braces, a name before `:` is a field's.
fn binds(pattern: &[TokenTree], name: &str, in_braces: bool) -> bool {
    pattern.iter().enumerate().any(|(at, token)| match token {
        TokenTree::Group(group) => {
            binds(&Vec::from_iter(group.stream()), name, is_block(Some(token)))
        }
        TokenTree::Ident(word) => {
            let is_labelled = is_punct(pattern.get(at + 1), ':');
            word.unraw() == name
                && !(is_labelled && (in_braces || is_punct(pattern.get(at + 2), ':')))
        }
        _ => false,
    })
}
