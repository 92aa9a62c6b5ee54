//! `nfa! { ... }`: an automaton written out.

use super::Reader;
use crate::diagnostic::{Warning, mistake, mistake_at};
use fsa_compiler::Pattern;
use fsa_compiler::{self as compiler, WrittenEdge};
use proc_macro2::{Group, Ident, Span};
use std::collections::BTreeMap;
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{LitInt, Token, token};

const EXAMPLE: &str = r#"write it as in `nfa! { start: 1; accept: 2; 1 -> 2 on "a"; 2 -> 1; }`"#;

#[derive(Default)]
struct Written {
    /// Each state's name, and where it first stands.
    names: Vec<(String, Span)>,
    numbers: BTreeMap<String, usize>,
    starts: Vec<usize>,
    accepts: Option<Vec<usize>>,
    edges: Vec<WrittenEdge>,
}

impl Reader {
    pub(super) fn written(&mut self, start: Cursor, stream: ParseStream) -> syn::Result<Pattern> {
        let body: Group =
            stream.parse().map_err(|error| mistake_at(error.span(), "expected `{`", EXAMPLE))?;
        let mut written = Written::default();
        (|inner: ParseStream| written.statements(inner, self)).parse2(body.stream())?;
        let (false, Some(accepts)) = (written.starts.is_empty(), written.accepts.clone()) else {
            return Err(mistake(
                &body,
                format!(
                    "the automaton has no `{}`",
                    if written.starts.is_empty() { "start" } else { "accept" }
                ),
                EXAMPLE,
            ));
        };
        self.notes.warnings.extend(written.warnings().into_iter().filter(|_| !self.is_skipping));
        let names = written.names.into_iter().map(|name| name.0).collect();
        self.evaluate(start, stream, |input| {
            compiler::written(names, written.starts, accepts, &written.edges, input)
        })
    }
}

impl Written {
    fn statements(&mut self, stream: ParseStream, reader: &mut Reader) -> syn::Result<()> {
        let expected = |what: &str| mistake_at(stream.span(), format!("expected {what}"), EXAMPLE);
        while !stream.is_empty() {
            if stream.peek2(Token![:]) {
                let keyword = stream
                    .call(Ident::parse_any)
                    .ok()
                    .filter(|keyword| keyword == "start" || keyword == "accept")
                    .ok_or_else(|| expected("`start` or `accept`"))?;
                stream.parse::<Token![:]>()?;
                let states = if stream.peek(token::Bracket) {
                    (|inner: ParseStream| self.list(inner))
                        .parse2(stream.parse::<Group>()?.stream())?
                } else {
                    self.list(stream)?
                };
                if keyword == "start" {
                    &mut self.starts
                } else {
                    self.accepts.get_or_insert_default()
                }
                .extend(states);
            } else {
                let from = self.state(stream)?;
                stream.parse::<Token![->]>().map_err(|_| expected("`->`"))?;
                let to = self.state(stream)?;
                let has_label = stream.cursor().ident().is_some_and(|(word, _)| word == "on");
                let label = has_label
                    .then(|| stream.parse::<Ident>().and_then(|_| reader.union(stream)))
                    .transpose()?;
                self.edges.push(WrittenEdge { from, to, label });
            }
            if stream.parse::<Option<Token![;]>>()?.is_none() && !stream.is_empty() {
                return Err(expected("`on` or `;`"));
            }
        }
        Ok(())
    }

    fn list(&mut self, stream: ParseStream) -> syn::Result<Vec<usize>> {
        let mut states = Vec::new();
        while !stream.is_empty() && !stream.peek(Token![;]) {
            states.push(self.state(stream)?);
            if stream.parse::<Option<Token![,]>>()?.is_none() {
                break;
            }
        }
        Ok(states)
    }

    fn state(&mut self, stream: ParseStream) -> syn::Result<usize> {
        let span = stream.span();
        let name = match stream.parse::<Option<LitInt>>()? {
            Some(number) => number.base10_digits().to_owned(),
            None => stream
                .call(Ident::parse_any)
                .map_err(|_| mistake_at(span, "expected the name or number of a state", EXAMPLE))?
                .unraw()
                .to_string(),
        };
        Ok(*self.numbers.entry(name.clone()).or_insert_with(|| {
            self.names.push((name, span));
            self.names.len() - 1
        }))
    }

    /// A state that no edge mentions, or that no run reaches, is most likely misspelt.
    fn warnings(&self) -> Vec<Warning> {
        let mut successors = vec![Vec::new(); self.names.len()];
        let mut is_mentioned = vec![self.names.len() == 1; self.names.len()];
        for edge in &self.edges {
            successors[edge.from].push(edge.to);
            (is_mentioned[edge.from], is_mentioned[edge.to]) = (true, true);
        }
        let is_reached =
            compiler::reachable(self.names.len(), self.starts.iter().copied(), |state| {
                successors[state].iter().copied()
            });
        // A misspelt start cuts off every state, which is still one mistake.
        let starts_nowhere = self.starts.iter().any(|&start| !is_mentioned[start]);
        let warning = |(state, (name, span)): (usize, &(String, Span))| {
            let message = match (is_mentioned[state], is_reached[state] || starts_nowhere) {
                (false, _) => {
                    format!("no edge mentions the state `{name}`: check its spelling, or remove it")
                }
                (true, false) => format!(
                    "the state `{name}` cannot be reached from a start: add an edge to it, or remove it"
                ),
                (true, true) => return None,
            };
            Some(Warning::new(*span, "UNUSED_STATE", message))
        };
        self.names.iter().enumerate().filter_map(warning).collect()
    }
}
