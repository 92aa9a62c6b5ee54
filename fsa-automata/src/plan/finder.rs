//! Prefixes, searches and lexers.

use super::subject::Subject;
use super::{
    DfaFinder, Form, Matcher, Mode, Need, NfaFinder, Optimize, Planner, Start, Ties, prefilter,
};
use crate::dfa::{Anchor, Determinized, DfaState, Machine, Report, Rules, determinize};
use crate::error::Error;
use crate::nfa::{EpsilonFree, Nfa};
use crate::syntax::{Kind, Node, Order, Pattern, Unit};
use crate::tables::{self, Blob};

const CODE_STATES: usize = 600;

impl Planner<'_> {
    pub(super) fn finder(&mut self) -> Result<Matcher, Error> {
        let request = self.request;
        let simplify = |node: Node| match (request.need, request.mode) {
            (Need::Existence, Mode::Search) => node.with_open_head().with_open_tail(),
            (Need::Existence, _) => node.with_open_tail(),
            _ => node,
        };
        let nodes: Vec<Node> =
            request.arms.iter().map(|arm| simplify(arm.pattern.node.with_groups(&[]))).collect();
        let subject = self.subject(nodes.clone(), &[])?;
        let rules = self.rules();
        if let Some(built) = self.main_dfa(&subject, &rules)?
            && let Some(start) = self.start(&subject, &nodes, &built)?
        {
            let dfa = built.dfa.specials_first();
            let delayed = subject.alphabet.looks_ahead();
            let can_overrun =
                request.form == Form::Iterator && dfa.can_overrun(request.mode == Mode::Lex);
            let is_small_scanner = request.mode != Mode::Search && dfa.len() <= CODE_STATES;
            let code = self.code(&subject, CODE_STATES, || {
                is_small_scanner.then(|| Machine::from_verdicts(&dfa, delayed))
            });
            self.summary.add(if code.is_some() { "DFA as code" } else { "DFA" }, dfa.len() - 1);
            return Ok(match code {
                Some(code) if !can_overrun => Matcher::Scanner(code),
                code => Matcher::Dfa(DfaFinder {
                    forward: subject.tables(tables::table(&dfa, delayed, self.footprint())),
                    code,
                    start,
                    prefilter: if dfa.starts.contains(&DfaState::DEAD) {
                        None
                    } else {
                        self.prefilter(&subject, &nodes, &rules)
                    },
                    memory_words: if can_overrun { dfa.len().div_ceil(64) } else { 0 },
                }),
            });
        }
        self.nfa_finder(&subject, &nodes, &rules).map(Matcher::Nfa)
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
        &mut self,
        subject: &Subject,
        nodes: &[Node],
        forward: &Determinized,
    ) -> Result<Option<Start>, Error> {
        if self.request.mode != Mode::Search || self.request.need != Need::Span {
            return Ok(Some(Start::Origin));
        }
        let length = nodes[0].shortest;
        if nodes.iter().all(|node| node.shortest == length && node.longest == Some(length)) {
            return Ok(Some(Start::Length(length)));
        }
        if forward.starts_when_leaving_idle {
            return Ok(Some(Start::Origin));
        }
        // Mirrored assertions see the same contexts, so the classes serve both directions.
        let alphabet = subject.alphabet.mirrored();
        let nfa = Nfa::new(&[Node::alternate(subject.nodes.iter().map(Node::reversed))], &alphabet);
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
        self.summary.add("reverse DFA", dfa.len() - 1);
        Ok(Some(Start::Reverse(subject.tables(tables::table(
            &dfa,
            alphabet.looks_ahead(),
            self.footprint(),
        )))))
    }

    fn nfa_finder(
        &mut self,
        subject: &Subject,
        nodes: &[Node],
        rules: &Rules,
    ) -> Result<NfaFinder, Error> {
        let free = EpsilonFree::new(&subject.nfa)?;
        let (mut detector, mut prefilter) = (None, None);
        if self.request.mode != Mode::Lex {
            let (bits, live) = self.bit_parallel(subject, &free, rules.anchor)?;
            detector = Some(bits);
            if subject.alphabet.contexts.iter().any(|&behind| live[0].contains(behind)) {
                prefilter = self.prefilter(subject, nodes, rules);
            }
        }
        let simulation = if self.request.need == Need::Existence {
            None
        } else {
            Some(self.simulation(subject, &free, rules)?)
        };
        let memory_words =
            if self.request.form == Form::Iterator { free.moves.len().div_ceil(64) } else { 0 };
        Ok(NfaFinder { detector, simulation, prefilter, memory_words })
    }

    /// Only for a search that never dies, since a prefilter cannot say where it would have.
    fn prefilter(&mut self, subject: &Subject, nodes: &[Node], rules: &Rules) -> Option<Blob> {
        let request = self.request;
        if request.mode != Mode::Search
            || request.optimize == Optimize::Size
            || request.form == Form::ConstFunction
        {
            return None;
        }
        let (blob, name) =
            prefilter::choose(nodes, rules, subject.alphabet.unit == Unit::Character)?;
        self.summary.add(name, 0);
        Some(blob)
    }
}
