//! The engines that stand in for a DFA that is too large.

use super::encoding::Encoded;
use super::prefilter::Prefilter;
use super::{
    Call, Engine, Loop, Mode, Need, Note, Planner, Platform, PointerWidth, Request, Sizes,
};
use crate::dfa::{Anchor, Rules};
use crate::error::Error;
use crate::limits;
use crate::nfa::EpsilonFree;
use crate::syntax::{Context, ContextSet, Kind, Node};
use crate::tables::{self, Tables};
use fsa_runtime::__private::{BitParallel, NfaFinder, Simulation, StateSet};

/// Without `max_stack`, a bare-metal matcher that needs more gets a warning.
pub const BARE_METAL_STACK: usize = 1024;
/// Clearing more than this for each match costs more than another pass over it.
const HOSTED_STACK: usize = 32 * 1024;

/// An engine's tables, before the loop that runs them is chosen.
pub(super) struct Part {
    pub(super) tables: Tables,
    pub(super) sizes: Sizes,
    pub(super) note: Note,
}

impl Part {
    pub(super) fn call(self, target: Loop) -> Call {
        Call { target, tables: self.tables, sizes: self.sizes, note: self.note }
    }
}

/// The number of sets on every path through `node`, if they agree.
fn symbols(node: &Node) -> Option<usize> {
    match &*node.kind {
        Kind::Set(_) => Some(1),
        Kind::Assert(_) => Some(0),
        Kind::Concat(parts) => parts.iter().map(symbols).sum(),
        Kind::Alternate(branches) => {
            branches.iter().map(symbols).reduce(|one, other| one.filter(|_| one == other))?
        }
        Kind::Repeat(body, repeat) => {
            repeat.most.filter(|&most| most == repeat.least)?.checked_mul(symbols(body)?)
        }
        Kind::Group(body, _) => symbols(body),
        Kind::Graph(_) => None,
    }
}

impl Planner<'_> {
    pub(super) fn why_no_dfa(&self) -> &'static str {
        if self.request.engine == Engine::Nfa {
            "`engine = nfa`"
        } else {
            "the DFA would be too large"
        }
    }

    /// Of a search that must say where its match is, and can do so with no simulation. That does not tell a
    /// partial cursor whether a match is open, so it is only for plans that spare no effort.
    pub(super) fn symbols_in_each_match(&self, encoded: &Encoded) -> Option<usize> {
        let Request { mode, need, .. } = *self.request;
        let [only] = &encoded.nodes[..] else { return None };
        let applies = self.spares_no_effort() && mode == Mode::Search && need != Need::Existence;
        applies.then(|| symbols(only))?.filter(|&count| count > 0)
    }

    pub(super) fn nfa_finder(
        &mut self,
        encoded: &Encoded,
        rules: &Rules,
        mut prefilter: Option<Prefilter>,
        lookahead: Option<&Tables>,
    ) -> Result<Part, Error> {
        let (request, free) = (self.request, EpsilonFree::new(&encoded.nfa)?);
        let mut detector = None;
        if !self.matches_at_offsets() && lookahead.is_none() {
            let (bits, live) = self.bit_parallel(encoded, &free, rules.anchor)?;
            detector = Some(bits);
            // A prefilter cannot say where a search would have died.
            prefilter = prefilter.filter(|_| {
                encoded.alphabet.contexts_behind.iter().any(|&behind| live.contains(behind))
            });
        }
        let symbols = self.symbols_in_each_match(encoded).filter(|_| detector.is_some());
        let simulation = (request.need != Need::Existence && symbols.is_none())
            .then(|| self.simulation(encoded, &free, rules, "to say which match, and where"))
            .transpose()?;
        let tables = Tables::of(&NfaFinder {
            detector: detector.as_ref().map(|part| part.tables.view()),
            simulation: simulation.as_ref().map(|part| Simulation {
                lookahead: lookahead.map(Tables::view),
                ..part.tables.view()
            }),
            symbols: symbols.unwrap_or(0),
            prefilter: prefilter.as_ref().map(|prefilter| prefilter.tables.view()),
        });
        let remembers = request.form.resumes() && symbols.is_none();
        let sizes = Sizes {
            words: detector.as_ref().map_or(0, |part| part.sizes.words),
            has_guards: lookahead.is_some(),
            memory: if remembers { StateSet::words(free.moves.len()) } else { 0 },
            ..simulation.as_ref().map(|part| part.sizes).unwrap_or_default()
        };
        let parts = [detector, simulation].into_iter().flatten().map(|part| part.note);
        let counts = symbols
            .map(|_| Note::new("starts by counting back", "every match has as many symbols"));
        let note = Note::new("NFA engine", "")
            .with(prefilter.map(|prefilter| prefilter.note))
            .with(parts)
            .with(counts);
        Ok(Part { tables, sizes, note })
    }

    /// Also gives the contexts behind the start with which a match is possible.
    pub(super) fn bit_parallel(
        &mut self,
        encoded: &Encoded,
        free: &EpsilonFree,
        anchor: Anchor,
    ) -> Result<(Part, ContextSet), Error> {
        let Encoded { nfa, alphabet, classes, .. } = encoded;
        let final_contexts =
            ContextSet::of(|ahead| ahead == Context::Edge || self.request.mode != Mode::Whole);
        let live = free.live_contexts(nfa, alphabet, final_contexts);
        let reachable = |&behind: &Context| {
            behind == Context::Edge
                || (anchor == Anchor::Anywhere && alphabet.contexts_behind.contains(&behind))
        };
        self.findings.matches_nothing =
            !Context::ALL.into_iter().filter(reachable).any(|behind| live[0].contains(behind));
        let tables = tables::bit_parallel(nfa, free, &live, alphabet, classes, anchor);
        let own_strings = &tables.strings[classes.strings.len()..];
        if own_strings.iter().map(|string| string.0.len()).sum::<usize>() > limits::NFA_TABLE_BYTES
        {
            let message =
                format!("the NFA passes the limit of {} bytes of tables", limits::NFA_TABLE_BYTES);
            return Err(Error::new(message, "lower the counts of repeats"));
        }
        let sizes = Sizes { words: tables.view::<BitParallel>().words, ..Sizes::default() };
        let note = Note::sized("bit-parallel NFA", free.moves.len(), self.why_no_dfa());
        Ok((Part { tables, sizes, note }, live[0]))
    }

    pub(super) fn simulation(
        &self,
        encoded: &Encoded,
        free: &EpsilonFree,
        rules: &Rules,
        why: &'static str,
    ) -> Result<Part, Error> {
        let (states, tags) = (free.moves.len(), encoded.nfa.tags);
        let sizes = |tags_per_pass| Sizes {
            room: Simulation::room(states, tags_per_pass),
            ..Sizes::default()
        };
        // A macro cannot see the target's pointers, so it takes the usual ones.
        let (width, usual) = match self.request.platform {
            Platform::BareMetal => (PointerWidth::Bits32, BARE_METAL_STACK),
            Platform::Hosted => (PointerWidth::Bits64, HOSTED_STACK),
        };
        // Half of what is not frames is left for the tags and the engines that find the match.
        let fits = |passes: &usize| {
            let needed = sizes(tags.div_ceil(*passes)).nfa_bytes(width);
            2 * needed - Sizes::default().nfa_bytes(width)
                <= self.request.max_stack.unwrap_or(usual)
        };
        let passes = (1..tags).find(fits).unwrap_or(tags).max(1);
        let tags_per_pass = tags.div_ceil(passes).max(1);
        let Encoded { nfa, alphabet, classes, .. } = encoded;
        let in_passes = Note::new(
            format!("{passes} passes over a match"),
            "fewer tags at a time take less stack",
        );
        Ok(Part {
            tables: tables::simulation(nfa, free, alphabet, classes, rules, tags_per_pass)?,
            sizes: sizes(tags_per_pass),
            note: Note::sized("NFA simulation", states, why)
                .with((passes > 1).then_some(in_passes)),
        })
    }
}
