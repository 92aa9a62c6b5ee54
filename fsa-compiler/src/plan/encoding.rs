//! Whether an automaton reads bytes or characters.
//!
//! Bytes are quicker, since nothing is decoded. But `\w` spelt in UTF-8 takes hundreds of states for
//! each copy of it, where as a class of characters it takes one transition and a shared map.

use super::{Failure, Form, Mode, Planner};
use crate::algebra::{Scope, grounded};
use crate::alphabet::Alphabet;
use crate::error::Error;
use crate::nfa::Nfa;
use crate::support::{IntoVec, vec_of};
use crate::syntax::{Input, Kind, Look, Node, Unit};
use crate::tables::{self, Tables};

/// Spelling characters as bytes may add this many NFA states before classes of characters win: a
/// DFA then still tends to number its states in a byte.
const CHEAP_SPELLING: usize = 120;
/// A set with more ranges than this is never cheap to spell, which spares trying.
const CHEAP_RANGES: usize = 24;

/// The patterns of one automaton, over the alphabet that suits them.
pub(super) struct Encoded {
    pub(super) nodes: Vec<Node>,
    pub(super) alphabet: Alphabet,
    /// The alphabet as a table.
    pub(super) classes: Tables,
    pub(super) nfa: Nfa,
}

impl Planner<'_> {
    /// `groups` lists the groups to tag in each arm, or is empty.
    pub(super) fn encode(
        &self,
        nodes: Vec<Node>,
        groups: &[Vec<String>],
    ) -> Result<Encoded, Error> {
        let all = Node::from(Kind::Alternate(nodes.clone())).within_nfa_limit()?;
        let grounds = self.request.form.is_stream() && all.has_looks;
        let characters = (!grounds && self.prefers_characters(&all))
            .then(|| Alphabet::new(Unit::Character, &nodes));
        let (nodes, mut alphabet) = match characters {
            Some(Ok(alphabet)) if self.needs_characters(&all) || alphabet.len() <= 256 => (
                nodes,
                if self.request.input == Input::Bytes {
                    alphabet.with_invalid_class()
                } else {
                    alphabet
                },
            ),
            Some(Err(error)) if self.needs_characters(&all) => return Err(error),
            _ => {
                let nodes: Vec<Node> = nodes.iter().map(Node::in_bytes).into_vec();
                Node::from(Kind::Alternate(nodes.clone())).within_nfa_limit()?;
                let alphabet = if grounds {
                    Alphabet::with_bodies(Unit::Byte, &nodes)
                } else {
                    Alphabet::new(Unit::Byte, &nodes)
                }?;
                (nodes, alphabet)
            }
        };
        if all.has_looks && !grounds {
            alphabet.looks = self.listed_looks();
        }
        let mut nfa = if groups.is_empty() {
            Nfa::new(&nodes, &alphabet)
        } else {
            Nfa::with_tags(&nodes, groups, &alphabet)
        };
        if grounds {
            let scope = match (self.request.form, self.request.mode) {
                (Form::Frames(_), _) => Scope::Frame,
                (_, Mode::Search) => Scope::Search,
                _ => Scope::Whole,
            };
            nfa = grounded(nfa, &alphabet, scope)?;
        }
        Ok(Encoded { classes: tables::alphabet(&alphabet, self.footprint()), nodes, alphabet, nfa })
    }

    /// For the backtracker, which takes a class of characters whole but not its spelling in bytes.
    pub(super) fn alphabet_for_program(&self, nodes: &[Node]) -> Option<(Vec<Node>, Alphabet)> {
        let looks =
            if nodes.iter().any(|node| node.has_looks) { self.listed_looks() } else { Vec::new() };
        let peeked = looks.iter().filter_map(Look::nearest_symbols).map(Node::set);
        let (mut all, alphabet) =
            self.alphabet_of_sets(&vec_of(nodes.iter().cloned().chain(peeked)))?;
        all.truncate(nodes.len());
        Some((all, alphabet.with_looks(looks)))
    }

    fn alphabet_of_sets(&self, nodes: &[Node]) -> Option<(Vec<Node>, Alphabet)> {
        let (all, is_text) =
            (Node::from(Kind::Alternate(nodes.to_vec())), self.request.input == Input::Text);
        let (mut has_characters, mut has_bytes) = (false, false);
        all.visit(&mut |kind| match kind {
            Kind::Set(set) if set.unit == Unit::Byte => has_bytes = true,
            Kind::Set(set) => has_characters |= !set.is_ascii(),
            _ => {}
        });
        let sees_words = all.has_unicode_boundary();
        let reads_characters = if is_text {
            has_characters || sees_words
        } else {
            has_characters && !has_bytes && !sees_words
        };
        if reads_characters {
            match Alphabet::new(Unit::Character, nodes) {
                Ok(alphabet) => {
                    return Some((
                        nodes.to_vec(),
                        if is_text { alphabet } else { alphabet.with_invalid_class() },
                    ));
                }
                Err(_) if sees_words => return None,
                Err(_) => {}
            }
        }
        let nodes = vec_of(nodes.iter().map(Node::in_bytes));
        Alphabet::new(Unit::Byte, &nodes).ok().map(|alphabet| (nodes, alphabet))
    }

    /// Whether a search could find an empty match, which may stand between any two symbols.
    fn finds_empty_matches(&self, all: &Node) -> bool {
        self.request.mode == Mode::Search && all.shortest == 0
    }

    fn needs_characters(&self, all: &Node) -> bool {
        self.request.input == Input::Text
            && (self.finds_empty_matches(all) || all.has_unicode_boundary())
    }

    fn prefers_characters(&self, all: &Node) -> bool {
        let request = self.request;
        if self.needs_characters(all) {
            return true;
        }
        let any_set = |test: fn(&crate::syntax::SymbolSet) -> bool| {
            all.any(|kind| matches!(kind, Kind::Set(set) if test(set)))
        };
        let sees_inside_characters = request.form.is_stream()
            || request.form == Form::Cursor
            || request.failure == Failure::Located
            || self.finds_empty_matches(all)
            || all.has_unicode_boundary();
        if !any_set(|set| !set.is_ascii())
            || any_set(|set| set.unit == Unit::Byte)
            || (request.input == Input::Bytes && sees_inside_characters)
        {
            return false;
        }
        let is_uniform =
            request.input == Input::Text && !any_set(|set| !set.is_uniform_beyond_ascii());
        is_uniform
            || any_set(|set| set.ranges.len() > CHEAP_RANGES)
            || all.in_bytes().size > 2 * all.size + CHEAP_SPELLING
    }
}
