//! Small matchers over a slice: a sparse DFA, which one shared loop runs.
//!
//! Its size grows about as the pattern's text does, where a table's grows with states times classes. It remembers no
//! failed states, so a table still serves where a scan can overrun or many starts can overlap.

use super::encoding::Encoded;
use super::{
    ArmRequest, Call, Engine, Extraction, Extractor, Findings, Form, Loop, Mode, Note, Planner,
    Sizes, Strategy, Way, tuning,
};
use crate::dfa::{
    Anchor, Dfa, DfaState, Edit, Homes, Machine, Meeting, Reach, Rules, most_overlapping,
};
use crate::support::{IntoVec, vec_of};
use crate::syntax::{Binding, Kind, binding};
use crate::tables::{Reader, SparseDfa};
use fsa_runtime::__private::Room;

pub(super) fn has_optional_groups(arms: &[ArmRequest]) -> bool {
    arms.iter()
        .any(|arm| arm.groups.iter().any(|group| binding(&arm.pattern, group) != Binding::Always))
}

pub(super) fn note(dfa: &SparseDfa, why: &'static str) -> Note {
    let records = (dfa.records > 1).then(|| {
        Note::new(
            format!("{} records of its groups", dfa.records),
            "it cannot tell at once where they end",
        )
    });
    Note::new(format!("sparse DFA, {} bytes", dfa.code.len()), why).with(records)
}

impl Planner<'_> {
    fn may_be_sparse(&self) -> bool {
        self.may(Way::Sparse) && self.request.engine != Engine::Nfa
    }

    fn sparse_call(
        &self,
        encoded: &Encoded,
        machine: &Machine<Edit>,
        target: Loop,
        searches: bool,
    ) -> Option<Call> {
        let Encoded { alphabet, classes, nfa, .. } = encoded;
        let dfa = SparseDfa::new(
            machine,
            alphabet,
            Reader::Slice,
            has_optional_groups(&self.request.arms),
        )?;
        let room =
            Room { offsets: if dfa.records > 1 { dfa.records * nfa.tags } else { 0 }, cells: 0 };
        Some(Call {
            target,
            tables: dfa.over_slice(alphabet, classes, searches, nfa.tags),
            sizes: Sizes { room, ..Sizes::default() },
            note: note(
                &dfa,
                if searches { "it is tried at each start, and few overlap" } else { "" },
            ),
        })
    }

    /// For a whole input whose DFA has been built.
    pub(super) fn sparse_whole(&self, encoded: &Encoded, dfa: &Dfa) -> Option<Call> {
        let mut at_end_only = self.may_be_sparse().then(|| dfa.clone())?;
        at_end_only.labels.iter_mut().for_each(|label| label.now = None);
        self.sparse_call(
            encoded,
            &Machine::from_verdicts(&at_end_only, &encoded.alphabet),
            Loop::SparseFirst,
            false,
        )
    }

    /// For a prefix, a token or a search.
    pub(super) fn sparse_finder(&mut self) -> Option<Strategy> {
        let (request, is_anchored) = (self.request, self.is_anchored());
        if !self.may_be_sparse() || request.mode == Mode::Whole || request.has_looks() {
            return None;
        }
        let encoded = self.encode(self.nodes(), &[]).ok()?;
        let mut anchored = self.for_request(request);
        let rules = Rules { anchor: Anchor::Scan, ..self.rules() };
        let built = anchored.main_dfa(&encoded, &rules).ok()??;
        let (dfa, searches) = (&built.dfa, request.mode == Mode::Search && !is_anchored);
        let has_one_start = dfa.starts.iter().all(|&start| start == dfa.start())
            || (is_anchored && !request.form.resumes());
        let overruns = request.form.resumes() && dfa.can_overrun(self.matches_at_offsets());
        // Only a searching DFA knows at once that it can match nothing.
        if !has_one_start
            || anchored.findings.matches_nothing
            || overruns
            || (searches && failing_overlap(dfa).is_none_or(|most| most > tuning::MOST_OVERLAPPING))
        {
            return None;
        }
        let target = self.first_or_next(Loop::SparseFirst, Loop::SparseNext);
        let call = self.sparse_call(
            &encoded,
            &Machine::from_verdicts(dfa, &encoded.alphabet),
            target,
            searches,
        );
        if call.is_some() {
            self.findings = anchored.findings;
        }
        call.map(Strategy::Call)
    }

    /// Matches a span with the first of `arms` that can, and finds its groups.
    pub(super) fn sparse_groups(
        &self,
        arms: &[ArmRequest],
    ) -> Option<(Extractor, Encoded, Machine<Edit>)> {
        let has_looks = arms.iter().any(|arm| arm.pattern.node.has_looks);
        let encoded =
            (self.may_be_sparse() && !has_looks).then(|| self.encode_with_tags(arms))?.ok()?;
        // It does not see the text around its span.
        let is_all = self.request.mode == Mode::Whole && self.request.form != Form::Cursor;
        if !is_all
            && encoded.nodes.iter().any(|node| node.any(|kind| matches!(kind, Kind::Assert(_))))
        {
            return None;
        }
        let homes: Homes = arms.iter().map(|arm| vec![0; arm.groups.len()]).into_vec();
        let build = |budget| {
            Machine::recording(&encoded.nfa, &encoded.alphabet, &homes, Reach::All, budget)
        };
        let machine = self.determinized(&encoded.nfa, build).ok()??;
        let engine =
            Extraction::Call(self.sparse_call(&encoded, &machine, Loop::SparseGroups, false)?);
        Some((Extractor { tags: encoded.nfa.tags, engine }, encoded, machine))
    }

    /// Decides a whole input and finds its groups, in one pass.
    pub(super) fn sparse_whole_with_groups(&mut self) -> Option<Extractor> {
        let (extractor, encoded, machine) = self.sparse_groups(&self.request.arms)?;
        self.findings = Findings::new(self.request, &encoded.alphabet, &machine.dfa, |reached| {
            machine.winners(reached)
        });
        Some(extractor)
    }
}

/// How many attempts that have matched nothing yet can be under way at one offset.
fn failing_overlap(dfa: &Dfa) -> Option<usize> {
    let goes_on = |&target: &DfaState| {
        (target != DfaState::DEAD && dfa.labels[target.0].now.is_none()).then_some(target.0)
    };
    let rows = vec_of(dfa.states().map(|state| dfa.row(state).iter().map(goes_on).into_vec()));
    most_overlapping(&rows, &[dfa.start().0], Meeting::GoOn)
}
