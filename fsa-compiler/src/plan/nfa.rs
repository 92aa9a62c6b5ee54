//! The engines that stand in for a DFA that is too large.

use super::cost::Cost;
use super::encoding::Encoded;
use super::search::Plain;
use super::{
    Call, Engine, Loop, Mode, Need, Note, Planner, Platform, PointerWidth, Sizes, Strategy, Usage,
    tuning,
};
use crate::dfa::{Anchor, Rules};
use crate::error::Error;
use crate::limits;
use crate::nfa::EpsilonFree;
use crate::syntax::{Context, ContextSet, Unit};
use crate::tables::{self, Tables};
use fsa_runtime::__private::{BitParallel, NfaFinder, PikeVm, Room, StateSet};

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

impl Planner<'_> {
    pub(super) fn why_no_dfa(&self) -> &'static str {
        if self.request.engine == Engine::Nfa { "`engine = nfa`" } else { "the DFA would be large" }
    }

    pub(super) fn nfa_finder(&mut self, encoded: &Encoded, rules: &Rules) -> Result<Plain, Error> {
        let (request, free) = (self.request, EpsilonFree::new(&encoded.nfa)?);
        let (mut detector, mut can_die) = (None, self.is_anchored());
        if !self.matches_at_offsets() && !encoded.nfa.has_looks() {
            let (bits, live) = self.bit_parallel(encoded, &free, rules.anchor)?;
            detector = Some(bits);
            can_die |=
                !encoded.alphabet.contexts_behind.iter().any(|&behind| live.contains(behind));
        }
        let pike_vm = (request.need != Need::Existence || detector.is_none())
            .then(|| self.pike_vm(encoded, &free, rules, "to say which match, and where"))
            .transpose()?;
        let finder = NfaFinder {
            detector: detector.as_ref().map(|part| part.tables.view()),
            pike_vm: pike_vm.as_ref().map(|part| part.tables.view()),
            shared: false,
        };
        let (tables, shared) =
            (Tables::of(&finder), Tables::of(&NfaFinder { shared: true, ..finder }));
        let [step, word, jump] = tuning::NFA_STEP;
        let per_byte = finder.detector.map_or(step * step, |bits| {
            step + word * bits.words as f64 + jump * bits.jumps.len() as f64
        });
        let sizes = Sizes {
            words: detector.as_ref().map_or(0, |part| part.sizes.words),
            scratch: if request.form.resumes() { StateSet::words(free.moves.len()) } else { 0 },
            ..pike_vm.as_ref().map(|part| part.sizes).unwrap_or_default()
        };
        // The PikeVM takes about as long again for each state that is alive.
        let per_byte = if pike_vm.is_some() { 2.0 * per_byte } else { per_byte };
        let cost = Cost { per_byte, bytes: tables.bytes(), ..tuning::DFA };
        let note = Note::new("NFA engine", "")
            .with([detector, pike_vm].into_iter().flatten().map(|part| part.note));
        let call = Call { target: Loop::NfaNext, tables, sizes, note };
        let alone = Strategy::Call(Call {
            target: self.first_or_next(Loop::NfaFirst, Loop::NfaNext),
            ..call.clone()
        });
        Ok(Plain {
            call,
            alone,
            shared,
            reads_characters: encoded.alphabet.unit == Unit::Character,
            can_die,
            cost,
        })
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

    pub(super) fn pike_vm(
        &self,
        encoded: &Encoded,
        free: &EpsilonFree,
        rules: &Rules,
        why: &'static str,
    ) -> Result<Part, Error> {
        let (states, tags) = (free.moves.len(), encoded.nfa.tags);
        let looks = encoded.nfa.has_looks().then(|| self.looks()).transpose()?;
        let askers = 1 + usize::from(self.request.form.resumes() && tags == 0);
        let sizes = |tags_per_pass| {
            // Each size is a copy of the loop, so the rules of a large set keep to a few.
            let is_rounded = self.usage == Usage::Seldom;
            let round = |count: usize| if is_rounded { count.next_power_of_two() } else { count };
            let Room { offsets, cells } = PikeVm::room(states, tags_per_pass);
            let room = Room { offsets: round(offsets), cells: round(cells) };
            let sizes = Sizes { room, ..Sizes::default() };
            looks.as_ref().map_or(sizes, |looks| looks.sizes(askers, sizes))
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
            tables: tables::pike_vm(
                nfa,
                free,
                alphabet,
                classes,
                rules,
                tags_per_pass,
                looks.as_ref().map(|looks| &looks.tables),
            )?,
            sizes: sizes(tags_per_pass),
            note: Note::sized("PikeVM", states, why)
                .with((passes > 1).then_some(in_passes))
                .with(looks.as_ref().map(|looks| looks.note())),
        })
    }
}
