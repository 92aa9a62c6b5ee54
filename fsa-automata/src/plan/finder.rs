//! Prefixes, searches and lexers.
//!
//! One DFA runs forwards to the end of the best match. A search then needs its start, which is often
//! known without a second automaton. Where the DFA would be too large, the NFA engine takes over.

use super::encoding::Encoded;
use super::{
    Call, Coded, Form, Loop, Mode, Need, Note, Optimize, Planner, Sizes, Strategy, Ties, prefilter,
};
use crate::dfa::{Anchor, Determinized, DfaState, Machine, Report, Rules, determinize};
use crate::error::Error;
use crate::nfa::{EpsilonFree, Nfa};
use crate::syntax::{Kind, Node, Order, Pattern, Unit};
use crate::tables::{self, Tables};
use fsa_runtime::__private::{DfaFinder, FilteredFinder, NfaFinder, Start, StateSet};

/// A lexer of this many states, as code, takes about half a second of a debug build.
const CODE_STATES: usize = 600;

impl Planner<'_> {
    pub(super) fn finder(&mut self) -> Result<Strategy, Error> {
        let request = self.request;
        let simplify = |node: Node| match (request.need, request.mode) {
            (Need::Existence, Mode::Search) => node.with_open_head().with_open_tail(),
            (Need::Existence, _) => node.with_open_tail(),
            _ => node,
        };
        let nodes: Vec<Node> =
            request.arms.iter().map(|arm| simplify(arm.pattern.node.with_groups(&[]))).collect();
        let (encoded, rules) = (self.encode(nodes.clone(), &[])?, self.rules());
        if let Some(built) = self.main_dfa(&encoded, &rules)?
            && let Some(start) = self.start(&encoded, &nodes, &built)?
        {
            return Ok(self.dfa_finder(&encoded, &nodes, &rules, &built, start));
        }
        self.nfa_finder(&encoded, &nodes, &rules).map(Strategy::Call)
    }

    fn dfa_finder(
        &self,
        encoded: &Encoded,
        nodes: &[Node],
        rules: &Rules,
        built: &Determinized,
        start: (Tables, Option<Note>),
    ) -> Strategy {
        let (request, dfa) = (self.request, built.dfa.specials_first());
        let (delayed, states) = (encoded.alphabet.looks_ahead(), dfa.len() - 1);
        let iterates = request.form == Form::Iterator;
        let can_overrun = iterates && dfa.can_overrun(request.mode == Mode::Lex);
        let is_small_scanner = request.mode != Mode::Search && dfa.len() <= CODE_STATES;
        let code = self
            .code(encoded, CODE_STATES, || {
                is_small_scanner.then(|| Machine::from_verdicts(&dfa, delayed))
            })
            .map(|code| Coded {
                code,
                note: Note::sized("DFA as code", states, "its steps wait for no loads"),
            });
        let code = match code {
            Some(code) if !can_overrun => return Strategy::PrefixCode(code),
            code => code,
        };

        let forward = tables::table(&dfa, &encoded.classes, delayed, self.footprint());
        let finder = DfaFinder { forward: forward.view(), start: start.0.view() };
        let never_dies = !dfa.starts.contains(&DfaState::DEAD);
        let (prefilter, filter_note) =
            self.prefilter(encoded, nodes, rules).filter(|_| never_dies).unzip();
        let (tables, [first, next]) = match &prefilter {
            Some(prefilter) => (
                Tables::of(&FilteredFinder { finder, prefilter: prefilter.view() }),
                [Loop::FilteredFirst, Loop::FilteredNext],
            ),
            None => (Tables::of(&finder), [Loop::DfaFirst, Loop::DfaNext]),
        };
        let failed_states = can_overrun
            .then(|| Note::new("remembers failed states", "a scan can run far past its match"));
        let call = Call {
            target: if iterates { next } else { first },
            tables,
            sizes: Sizes {
                memory: if can_overrun { StateSet::words(dfa.len()) } else { 0 },
                ..Sizes::default()
            },
            note: Note::sized("DFA", states, "")
                .with([filter_note, start.1, failed_states].into_iter().flatten()),
        };
        match code {
            Some(code) => Strategy::Token { code, table: call },
            None => Strategy::Call(call),
        }
    }

    fn rules(&self) -> Rules {
        let request = self.request;
        let anchor = match request.mode {
            Mode::Search => Anchor::Anywhere,
            Mode::Lex => Anchor::Scan,
            Mode::Whole | Mode::Prefix => Anchor::Input,
        };
        if request.need == Need::Existence {
            return Rules::new(anchor, Report::Earliest);
        }
        let between_arms = if request.mode == Mode::Lex || request.ties == Ties::Longest {
            Order::Longest
        } else {
            Order::First
        };
        let is_lazy = |pattern: &Pattern| {
            pattern.node.any(|kind| matches!(kind, Kind::Repeat(_, repeat) if !repeat.greedy && repeat.most != Some(repeat.least)))
        };
        let order = |pattern: &Pattern| {
            if is_lazy(pattern) { pattern.order } else { pattern.order.max(between_arms) }
        };
        Rules {
            anchor,
            report: Report::Best(between_arms),
            orders: request.arms.iter().map(|arm| order(&arm.pattern)).collect(),
        }
    }

    /// How to find where a match starts; `None` if that takes too large a DFA.
    fn start(
        &self,
        encoded: &Encoded,
        nodes: &[Node],
        forward: &Determinized,
    ) -> Result<Option<(Tables, Option<Note>)>, Error> {
        let chosen = |start: Start<'_>, note| Ok(Some((Tables::of(&start), note)));
        if self.request.mode != Mode::Search || self.request.need != Need::Span {
            return chosen(Start::Origin, None);
        }
        let length = nodes[0].shortest;
        if nodes.iter().all(|node| node.shortest == length && node.longest == Some(length)) {
            return chosen(
                Start::Length(length),
                Some(Note::new("starts by subtraction", "every match has one length")),
            );
        }
        if forward.starts_when_leaving_idle {
            return chosen(
                Start::Origin,
                Some(Note::new("starts where it was last idle", "no later start can win")),
            );
        }
        // Mirrored assertions see the same contexts, so the classes serve both directions.
        let alphabet = encoded.alphabet.mirrored();
        let nfa = Nfa::new(&[Node::alternate(encoded.nodes.iter().map(Node::reversed))], &alphabet);
        let rules = Rules {
            anchor: Anchor::Scan,
            report: Report::Best(Order::Longest),
            orders: vec![Order::Longest],
        };
        let Some(built) =
            self.attempt(&nfa, |budget| determinize(&nfa, &alphabet, &rules, budget))?
        else {
            return Ok(None);
        };
        let dfa = built.dfa.minimized().specials_first();
        let table = tables::table(&dfa, &encoded.classes, alphabet.looks_ahead(), self.footprint());
        chosen(
            Start::Reverse(tables::reverse(&table)),
            Some(Note::sized(
                "reverse DFA",
                dfa.len() - 1,
                "a match's start is not known at its end",
            )),
        )
    }

    fn nfa_finder(
        &mut self,
        encoded: &Encoded,
        nodes: &[Node],
        rules: &Rules,
    ) -> Result<Call, Error> {
        let (request, free) = (self.request, EpsilonFree::new(&encoded.nfa)?);
        let (mut detector, mut prefilter) = (None, None);
        if request.mode != Mode::Lex {
            let (bits, live) = self.bit_parallel(encoded, &free, rules.anchor)?;
            detector = Some(bits);
            if encoded.alphabet.contexts.iter().any(|&behind| live.contains(behind)) {
                prefilter = self.prefilter(encoded, nodes, rules);
            }
        }
        let simulation = (request.need != Need::Existence)
            .then(|| self.simulation(encoded, &free, rules, "to say which match, and where"))
            .transpose()?;
        let tables = Tables::of(&NfaFinder {
            detector: detector.as_ref().map(|part| part.tables.view()),
            simulation: simulation.as_ref().map(|part| part.tables.view()),
            prefilter: prefilter.as_ref().map(|(tables, _)| tables.view()),
        });
        let (target, memory) = match request.form {
            Form::Iterator => (Loop::NfaNext, StateSet::words(free.moves.len())),
            Form::ConstFunction => (Loop::NfaConstFirst, 0),
            Form::Function | Form::Stream => (Loop::NfaFirst, 0),
        };
        let sizes = Sizes {
            words: detector.as_ref().map_or(0, |part| part.sizes.words),
            room: simulation.as_ref().map(|part| part.sizes.room).unwrap_or_default(),
            memory,
        };
        let parts = [detector, simulation].into_iter().flatten().map(|part| part.note);
        let note = Note::new("NFA engine", "").with(prefilter.map(|(_, note)| note)).with(parts);
        Ok(Call { target, tables, sizes, note })
    }

    /// Only for a search that never dies, since a prefilter cannot say where it would have.
    fn prefilter(
        &self,
        encoded: &Encoded,
        nodes: &[Node],
        rules: &Rules,
    ) -> Option<(Tables, Note)> {
        let request = self.request;
        if request.mode != Mode::Search
            || request.optimize == Optimize::Size
            || request.form == Form::ConstFunction
        {
            return None;
        }
        prefilter::choose(nodes, rules, encoded.alphabet.unit == Unit::Character)
    }
}
