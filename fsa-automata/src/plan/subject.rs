//! The patterns of one automaton, over the alphabet that suits them.

use super::{BitParallel, Failure, Form, Mode, Optimize, Planner, Platform, Simulation, Tables};
use crate::alphabet::Alphabet;
use crate::dfa::{Anchor, Determinized, Machine, Rules, determinize};
use crate::error::Error;
use crate::limits::{self, Budget};
use crate::nfa::{EpsilonFree, Nfa};
use crate::syntax::{Context, ContextSet, Input, Kind, Node, Unit};
use crate::tables::{self, AlphabetTables, Blob, Code, Skips};

/// Spelling characters as bytes may add this many NFA states before classes of characters win.
const CHEAP_SPELLING: usize = 120;
/// A set with more ranges than this is never cheap to spell.
const CHEAP_RANGES: usize = 24;

pub(super) struct Subject {
    pub(super) nodes: Vec<Node>,
    pub(super) alphabet: Alphabet,
    pub(super) nfa: Nfa,
    tables: AlphabetTables,
}

impl Subject {
    pub(super) fn tables(&self, blob: Blob) -> Tables {
        Tables { alphabet: self.tables.clone(), blob }
    }
}

impl Planner<'_> {
    pub(super) fn subject(
        &self,
        nodes: Vec<Node>,
        groups: &[Vec<String>],
    ) -> Result<Subject, Error> {
        let all = Node::from(Kind::Alternate(nodes.clone())).within_limits()?;
        let characters =
            self.prefers_characters(&all).then(|| Alphabet::new(Unit::Character, &nodes));
        let (nodes, alphabet) = match characters {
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
                let nodes: Vec<Node> = nodes.iter().map(Node::in_bytes).collect();
                Node::from(Kind::Alternate(nodes.clone())).within_limits()?;
                let alphabet = Alphabet::new(Unit::Byte, &nodes)?;
                (nodes, alphabet)
            }
        };
        let nfa = if groups.is_empty() {
            Nfa::new(&nodes, &alphabet)
        } else {
            Nfa::with_tags(&nodes, groups, &alphabet)
        };
        Ok(Subject {
            tables: AlphabetTables::new(&alphabet, self.footprint()),
            nodes,
            alphabet,
            nfa,
        })
    }

    /// Whether a search could find an empty match, which may stand between any two symbols.
    fn finds_empty_matches(&self, all: &Node) -> bool {
        self.request.mode == Mode::Search && all.shortest == 0
    }

    fn needs_characters(&self, all: &Node) -> bool {
        let sees_words = all.any(|kind| matches!(kind, Kind::Assert(condition) if condition.notices(Context::UnicodeWord)));
        self.request.input == Input::Text && (self.finds_empty_matches(all) || sees_words)
    }

    fn prefers_characters(&self, all: &Node) -> bool {
        let request = self.request;
        if self.needs_characters(all) {
            return true;
        }
        let any_set = |test: fn(&crate::syntax::SymbolSet) -> bool| {
            all.any(|kind| matches!(kind, Kind::Set(set) if test(set)))
        };
        let sees_inside_characters = request.form == Form::Stream
            || request.failure == Failure::Located
            || self.finds_empty_matches(all);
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

    /// The main automaton, minimised, unless the NFA engine is to run. Notes which arms can win.
    pub(super) fn main_dfa(
        &mut self,
        subject: &Subject,
        rules: &Rules,
    ) -> Result<Option<Determinized>, Error> {
        let build = |budget| {
            let mut built = determinize(&subject.nfa, &subject.alphabet, rules, budget)?;
            if self.request.form == Form::Stream {
                built.dfa.starts = [built.dfa.start(); 6];
            }
            Ok(Determinized { dfa: built.dfa.minimized(), ..built })
        };
        let chosen = self.attempt(&subject.nfa, build)?;
        let for_warnings =
            || build(Budget::modest(0)).ok().map(|built: Determinized| built.dfa.winners());
        self.winners = match &chosen {
            Some(built) => Some(built.dfa.winners()),
            None if self.request.arms.len() > 1 => for_warnings(),
            None => None,
        };
        self.matches_nothing = self.winners.as_ref().is_some_and(Vec::is_empty);
        Ok(chosen)
    }

    /// Generated code, where speed is wanted and the function is not `const`.
    pub(super) fn code(
        &self,
        subject: &Subject,
        most_states: usize,
        machine: impl FnOnce() -> Option<Machine>,
    ) -> Option<Code> {
        if self.request.optimize == Optimize::Size
            || matches!(self.request.form, Form::ConstFunction | Form::Stream)
        {
            return None;
        }
        let skips = match (self.request.platform, self.request.mode) {
            (Platform::BareMetal, Mode::Whole) if subject.nfa.tags == 0 => Skips::Final,
            (Platform::BareMetal, _) => Skips::None,
            (Platform::Hosted, Mode::Lex) => Skips::Long(self.request.input),
            (Platform::Hosted, _) => Skips::All(self.request.input),
        };
        Code::new(&machine()?, &subject.alphabet, most_states, skips)
    }

    pub(super) fn bit_parallel(
        &mut self,
        subject: &Subject,
        free: &EpsilonFree,
        anchor: Anchor,
    ) -> Result<(BitParallel, Vec<ContextSet>), Error> {
        let final_contexts =
            ContextSet::of(|ahead| ahead == Context::Edge || self.request.mode != Mode::Whole);
        let live = free.live_contexts(&subject.nfa, &subject.alphabet, final_contexts);
        let reachable = |&behind: &Context| {
            behind == Context::Edge
                || (anchor == Anchor::Anywhere && subject.alphabet.contexts.contains(&behind))
        };
        self.matches_nothing =
            !Context::ALL.into_iter().filter(reachable).any(|behind| live[0].contains(behind));
        let (blob, words) =
            tables::bit_parallel(&subject.nfa, free, &live, &subject.alphabet, anchor);
        if blob.0.len() > limits::NFA_TABLE_BYTES {
            let message =
                format!("the NFA passes the limit of {} bytes of tables", limits::NFA_TABLE_BYTES);
            return Err(Error::new(message, "lower the counts of repeats"));
        }
        self.summary.add("bit-parallel NFA", free.moves.len());
        self.reserve_stack(2 * words * size_of::<u64>())?;
        Ok((BitParallel { tables: subject.tables(blob), words }, live))
    }

    pub(super) fn simulation(
        &mut self,
        subject: &Subject,
        free: &EpsilonFree,
        rules: &Rules,
    ) -> Result<Simulation, Error> {
        let threads = free.moves.len();
        self.summary.add("NFA simulation", threads);
        // Two lists, each with a state, a mark and the tags of every thread.
        self.reserve_stack(2 * threads * (3 + subject.nfa.tags.max(1) * size_of::<u64>()))?;
        Ok(Simulation {
            tables: subject.tables(tables::simulation(
                &subject.nfa,
                free,
                &subject.alphabet,
                rules,
            )?),
            threads,
        })
    }
}
