//! A DFA as the plain engine of a prefix, a search or a lexer.
//!
//! One DFA runs forwards to the end of the best match. A search then needs its start, which is often
//! known without a second automaton.

use super::cost::Cost;
use super::encoding::Encoded;
use super::search::Plain;
use super::{
    Call, Coded, Form, Lookup, Loop, Mode, Need, Note, Planner, Sizes, Strategy, Ties, Way, tuning,
};
use crate::dfa::{Anchor, Determinized, Dfa, DfaState, Machine, Report, Rules, determinize};
use crate::error::Error;
use crate::nfa::Nfa;
use crate::support::{IntoVec, vec_of};
use crate::syntax::{End, Node, Order, Pattern, Unit};
use crate::tables::{self, Tables};
use fsa_runtime::__private::{AskingDfa, DfaFinder, Start, StateSet};

/// How a search finds where its match starts.
struct Beginning {
    /// The runtime's `Start`, and the `Tests` of a reverse DFA in it.
    start: Tables,
    tests: Option<Tables>,
    note: Option<Note>,
}

impl Planner<'_> {
    /// Whether a match starts just where the last one ended.
    pub(super) fn matches_at_offsets(&self) -> bool {
        matches!(self.request.mode, Mode::Prefix | Mode::Lex) && self.request.form.resumes()
    }

    /// The DFA in the order of its table.
    pub(super) fn numbered(&self, dfa: &Dfa, encoded: &Encoded) -> Dfa {
        let mut dfa = dfa.specials_first();
        if self.request.form == Form::Cursor {
            dfa.mark_closed(&encoded.alphabet);
        }
        dfa
    }

    /// The DFA of a prefix or a lexer as code, if it is small enough. `with_code` makes the strategy that runs it.
    pub(super) fn as_code(
        &self,
        encoded: &Encoded,
        dfa: &Dfa,
        with_code: impl FnOnce(Coded) -> Strategy,
    ) -> Option<Strategy> {
        let (mode, mut plain_tokens) = (self.request.mode, None);
        let code = self.code(encoded, tuning::TOKEN_CODE_STATES, || {
            let fits =
                matches!(mode, Mode::Prefix | Mode::Lex) && dfa.len() <= tuning::TOKEN_CODE_STATES;
            let machine = fits.then(|| Machine::from_verdicts(dfa, &encoded.alphabet))?;
            if mode == Mode::Lex && self.may(Way::PlainTokens) {
                plain_tokens =
                    tables::plain_tokens(&machine, &encoded.alphabet, &self.request.skipped);
            }
            Some(machine)
        })?;
        let rest = with_code(Coded {
            code,
            note: Note::sized("DFA as code", dfa.len() - 1, "its steps wait for no loads"),
        });
        let Some(tables) = plain_tokens else { return Some(rest) };
        let note =
            Note::new("plain tokens, by the masks of a block", "their first byte gives their arm");
        Some(Strategy::PlainTokens { table: Lookup { tables, note }, rest: rest.into() })
    }

    /// The patterns without groups, and as simple as the need allows.
    pub(super) fn nodes(&self) -> Vec<Node> {
        let request = self.request;
        let simplify = |node: Node| match (request.need, request.mode) {
            (Need::Existence, Mode::Search) => node.with_open_head().with_open_tail(),
            (Need::Existence, Mode::Prefix | Mode::Lex) => node.with_open_tail(),
            _ => node,
        };
        request
            .arms
            .iter()
            .map(|arm| simplify(arm.pattern.node.with_groups(&[]).with_simpler_runs()))
            .into_vec()
    }

    /// Whether a match can start only with the input.
    pub(super) fn is_anchored(&self) -> bool {
        match self.request.mode {
            Mode::Whole => self.request.form != Form::Cursor,
            Mode::Prefix => !self.request.form.resumes(),
            Mode::Search => {
                self.request.arms.iter().all(|arm| arm.pattern.node.is_anchored(End::Start))
            }
            Mode::Lex => false,
        }
    }

    /// What a scan of `dfa` needs to stay linear, if it `can_overrun`: room for failed states, and their inclusions.
    pub(super) fn failed_states(
        &self,
        dfa: &Dfa,
        can_overrun: bool,
    ) -> (Sizes, Option<Tables>, Option<Note>) {
        let scratch = if can_overrun { StateSet::words(dfa.len()) } else { 0 };
        let inclusions = (can_overrun && self.may(Way::Inclusions))
            .then(|| tables::inclusions(dfa, tuning::LONG_CHAIN));
        let note = can_overrun
            .then(|| Note::new("remembers failed states", "a scan can run far past its match"));
        (Sizes { scratch, ..Sizes::default() }, inclusions.flatten(), note)
    }

    /// `None` if a DFA would be too large.
    pub(super) fn dfa_finder(
        &mut self,
        encoded: &Encoded,
        rules: &Rules,
    ) -> Result<Option<Plain>, Error> {
        let Some(built) = self.main_dfa(encoded, rules)? else { return Ok(None) };
        let Some(Beginning { start, tests: reverse_tests, note: start_note }) =
            self.start(encoded, &built)?
        else {
            return Ok(None);
        };
        let dfa = self.numbered(&built.dfa, encoded);
        let can_overrun = self.request.form.resumes()
            && !self.is_anchored()
            && dfa.can_overrun(self.matches_at_offsets());
        let (sizes, inclusions, failed_states) = self.failed_states(&dfa, can_overrun);
        let forward =
            tables::table(&dfa, &encoded.classes, encoded.alphabet.looks_ahead(), self.footprint());
        let mut finder = DfaFinder {
            forward: forward.view(),
            start: start.view(),
            inclusions: inclusions.as_ref().map(Tables::view),
        };
        let note = Note::sized("DFA", dfa.len() - 1, "").with(start_note).with(failed_states);
        let (mut call, mut first) = (
            Call { target: Loop::DfaNext, tables: Tables::of(&finder), sizes, note },
            Loop::DfaFirst,
        );
        let has_looks = encoded.nfa.has_looks();
        if has_looks {
            let (looks, tests) = (self.looks()?, tables::tests(&dfa));
            let reverse_tests = reverse_tests.as_ref().unwrap_or(&tests).view();
            let tables = Tables::of(&AskingDfa {
                finder,
                tests: tests.view(),
                reverse_tests,
                looks: looks.tables.view(),
            });
            let (sizes, note) =
                (looks.sizes(1 + usize::from(can_overrun), sizes), call.note.with([looks.note()]));
            (call, first) =
                (Call { target: Loop::AskingNext, tables, sizes, note }, Loop::AskingFirst);
        }
        let mut cost = tuning::DFA + Cost { bytes: call.tables.bytes(), ..Cost::default() };
        cost.per_byte += if has_looks { tuning::TESTS } else { 0.0 };
        finder.forward.shared = true;
        if let Start::Reverse(reverse) = &mut finder.start {
            (reverse.shared, cost) = (true, cost + tuning::SECOND_PASS);
        }

        let table = Call { target: self.first_or_next(first, call.target), ..call.clone() };
        let by_code = self.as_code(encoded, &dfa, |code| match can_overrun || has_looks {
            true => Strategy::Token { code, table: call.clone() },
            false => Strategy::PrefixCode(code),
        });
        Ok(Some(Plain {
            shared: if has_looks { call.tables.clone() } else { Tables::of(&finder) },
            call,
            cost: if by_code.is_some() { cost.on_share(tuning::CODE_SHARE) } else { cost },
            alone: by_code.unwrap_or(Strategy::Call(table)),
            reads_characters: encoded.alphabet.unit == Unit::Character,
            can_die: dfa.starts.contains(&DfaState::DEAD) || self.is_anchored(),
        }))
    }

    pub(super) fn rules(&self) -> Rules {
        let request = self.request;
        let anchor = match request.mode {
            Mode::Search if !self.is_anchored() => Anchor::Anywhere,
            Mode::Whole | Mode::Prefix if self.is_anchored() => Anchor::Input,
            _ => Anchor::Scan,
        };
        if request.need == Need::Existence {
            return Rules::new(anchor, Report::Earliest);
        }
        let between_arms = if request.mode == Mode::Lex || request.ties == Ties::Longest {
            Order::Longest
        } else {
            Order::First
        };
        let order = |pattern: &Pattern| {
            if pattern.node.is_lazy() { pattern.order } else { pattern.order.max(between_arms) }
        };
        Rules {
            orders: request.arms.iter().map(|arm| order(&arm.pattern)).into_vec(),
            ..Rules::new(anchor, Report::Best(between_arms))
        }
    }

    /// How to find where a match starts; `None` if that takes too large a DFA.
    fn start(&self, encoded: &Encoded, forward: &Determinized) -> Result<Option<Beginning>, Error> {
        let chosen = |start: Start<'_>, note| {
            Some(Beginning { start: Tables::of(&start), tests: None, note })
        };
        if self.request.mode != Mode::Search || self.is_anchored() {
            return Ok(chosen(Start::Origin, None));
        }
        if self.request.need != Need::Span {
            return Ok(chosen(Start::Length(0), None));
        }
        let (nodes, length) = (&encoded.nodes, encoded.nodes[0].shortest);
        if length < usize::MAX
            && nodes.iter().all(|node| node.shortest == length && node.longest == Some(length))
        {
            return Ok(chosen(
                Start::Length(length),
                Some(Note::new("starts by subtraction", "every match has one length")),
            ));
        }
        if forward.starts_when_leaving_idle {
            return Ok(chosen(
                Start::Origin,
                Some(Note::new("starts where it was last idle", "no later start can win")),
            ));
        }
        // Which arm matched is known by then.
        let reverse =
            self.reverse_dfa(encoded, &[Node::alternate(encoded.nodes.iter().cloned())], None)?;
        Ok(reverse.map(|(table, dfa)| Beginning {
            start: Tables::of(&Start::Reverse(tables::reverse(&table))),
            tests: Some(tables::tests(&dfa)),
            note: Some(Note::sized(
                "reverse DFA",
                dfa.len() - 1,
                "a match's start is not known at its end",
            )),
        }))
    }

    /// The table of the reversed `nodes`, and its DFA. It finds the longest match unless `report` says otherwise.
    pub(super) fn reverse_dfa(
        &self,
        encoded: &Encoded,
        nodes: &[Node],
        report: Option<Report>,
    ) -> Result<Option<(Tables, Dfa)>, Error> {
        // Mirrored assertions see the same contexts, so the classes serve both directions.
        let alphabet = encoded.alphabet.mirrored();
        let nfa = Nfa::new(&vec_of(nodes.iter().map(Node::reversed)), &alphabet);
        let report = report.unwrap_or(Report::Best(Order::Longest));
        let rules =
            Rules { orders: vec![Order::Longest; nodes.len()], ..Rules::new(Anchor::Scan, report) };
        let built =
            self.determinized(&nfa, |budget| determinize(&nfa, &alphabet, &rules, budget))?;
        Ok(built.map(|built| {
            let dfa = built.dfa.minimized().specials_first();
            (tables::table(&dfa, &encoded.classes, alphabet.looks_ahead(), self.footprint()), dfa)
        }))
    }
}
