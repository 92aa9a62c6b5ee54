//! The looks of a request, which its engines ask as they go. The runtime's `dfa/looks` has the idea.

use super::{ArmRequest, Failure, Form, Mode, Need, Note, Planner, Request, Sizes};
use crate::alphabet::Alphabet;
use crate::dfa::{Anchor, Report, Rules, determinize};
use crate::error::Error;
use crate::limits::{self, Budget};
use crate::nfa::Nfa;
use crate::support::IntoVec;
use crate::syntax::{self, Look, Node, Polarity, Side};
use crate::tables::{self, Tables};
use fsa_runtime::__private as runtime;
use std::rc::Rc;

/// In steps of work: for each transition of a look's DFA, what its construction and minimisation have taken.
const TRANSITION_WORK: usize = 20;

pub(super) struct Looks {
    /// The runtime's `Looks`.
    pub(super) tables: Tables,
    /// For each look, the most steps that it takes, if neither it nor one inside it has a loop.
    pub(super) reaches: Vec<Option<usize>>,
    /// Whether a look inside another has a loop.
    pub(super) has_inner_loop: bool,
    pub(super) depth: usize,
}

impl Looks {
    /// For an engine that has this many askers.
    pub(super) fn sizes(&self, askers: usize, sizes: Sizes) -> Sizes {
        let each = self.tables.view::<runtime::Looks>().recall;
        let recall = if each > 0 { runtime::Looks::NUMBER + askers * each } else { 0 };
        Sizes { recall, depth: self.depth, ..sizes }
    }

    pub(super) fn note(&self) -> Note {
        let (looks, count) = (self.tables.view::<runtime::Looks>(), self.reaches.len());
        let what = format!("asks {count} look{}", if count == 1 { "" } else { "s" });
        let recall =
            (looks.recall > 0).then(|| Note::new("recalls their answers", "one has a loop"));
        Note::sized(&what, looks.table.states - 1, "").with(recall)
    }
}

/// The request without the last looks that it does not need to ask.
pub(super) fn with_fewer_looks(request: &Request) -> Request {
    let asks_existence = request.need == Need::Existence
        && request.failure == Failure::Silent
        && matches!(request.form, Form::Function | Form::ConstFunction);
    let change = |look: &Look, polarity| match (look.side, polarity, request.mode) {
        (Side::Ahead, Polarity::Required, Mode::Whole) => {
            look.body.matches_at_end().then(Node::empty)
        }
        (Side::Ahead, Polarity::Required, _) => asks_existence.then(|| look.body.clone()),
        _ => None,
    };
    let arm = |arm: &ArmRequest| {
        let node = arm.pattern.node.with_groups(&arm.groups).with_last_looks(&change);
        let mut arm = arm.clone();
        arm.pattern.node = node;
        arm
    };
    Request { arms: request.arms.iter().map(arm).into_vec(), ..request.clone() }
}

impl Planner<'_> {
    /// Numbers them alike for all the automata of the request.
    pub(super) fn listed_looks(&self) -> Vec<Look> {
        syntax::looks(self.request.arms.iter().map(|arm| &arm.pattern.node))
    }

    pub(super) fn looks(&self) -> Result<Rc<Looks>, Error> {
        self.looks.get_or_init(|| self.build_looks().map(Rc::new)).clone()
    }

    fn build_looks(&self) -> Result<Looks, Error> {
        let looks = self.listed_looks();
        // A look may be asked at any byte, as a cursor's matcher may.
        let anywhere = Request { mode: Mode::Prefix, form: Form::Cursor, ..self.request.clone() };
        let bodies = looks.iter().map(|look| look.body.clone()).into_vec();
        let mut encoded = self.for_request(&anywhere).encode(bodies, &[])?;
        encoded.alphabet.looks.clone_from(&looks);
        let mirrored: Alphabet = encoded.alphabet.mirrored();
        let (mut dfas, mut reaches, mut budget) = (Vec::new(), Vec::new(), Budget::FULL);
        let (mut states, mut has_inner_loop) = (0, false);
        for (look, body) in looks.iter().zip(&encoded.nodes) {
            let (body, alphabet) = match look.side {
                Side::Ahead => (body.clone(), &encoded.alphabet),
                Side::Behind => (body.reversed(), &mirrored),
            };
            let (nfa, rules) =
                (Nfa::new(&[body], alphabet), Rules::new(Anchor::Scan, Report::Earliest));
            let dfa = determinize(&nfa, alphabet, &rules, budget)
                .map_err(|error| too_large(error, look))?
                .dfa;
            budget.spend(TRANSITION_WORK * dfa.targets.len());
            let dfa = dfa.minimized();
            states += dfa.len();
            if states > limits::TABLE_STATES {
                let cause = format!("the looks pass the limit of {} states", limits::TABLE_STATES);
                return Err(Error::new(cause, "make them shorter").at(look.source.clone()));
            }
            let inner = dfa.labels.iter().filter_map(|verdict| verdict.test);
            let inner = inner
                .map(|inner| reaches[inner.0])
                .try_fold(1, |most: usize, reach: Option<usize>| Some(most.max(reach?)));
            let own = dfa.longest_path();
            has_inner_loop |= inner.is_none();
            reaches.push(own.zip(inner).map(|(own, inner)| own.saturating_mul(inner)));
            dfas.push((dfa, own.is_none()));
        }
        Ok(Looks {
            tables: tables::looks(&dfas, &encoded.alphabet, &encoded.classes, self.footprint()),
            reaches,
            has_inner_loop,
            depth: looks.iter().map(Look::depth).max().unwrap_or(0),
        })
    }
}

fn too_large(error: Error, look: &Look) -> Error {
    error
        .with_help("a look needs a DFA: lower the counts of its repeats that overlap, or split it into several looks")
        .or_at(look.source.clone())
}
