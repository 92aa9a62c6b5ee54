//! Prefixes, searches and lexers.
//!
//! One DFA runs forwards to the end of the best match. A search then needs its start, which is often
//! known without a second automaton. Where the DFA would be too large, `attempts` take over, and
//! failing that the NFA engine.

use super::attempts::Diet;
use super::encoding::Encoded;
use super::prefilter::{self, Prefilter};
use super::word_list::Rival;
use super::{
    Call, Coded, Effort, Form, Lookup, Loop, Mode, Need, Note, Optimize, Planner, Platform, Sizes,
    Strategy, Ties,
};
use crate::dfa::{Anchor, Determinized, Dfa, DfaState, Machine, Report, Rules, determinize};
use crate::error::Error;
use crate::nfa::Nfa;
use crate::syntax::{End, Node, Order, Pattern, Unit};
use crate::tables::{self, Tables};
use fsa_runtime::__private::{DfaFinder, FilteredFinder, Start, StateSet};

/// A lexer of this many states, as code, takes about half a second of a debug build.
const CODE_STATES: usize = 600;
/// A program has few lexers but may have hundreds of searches, and a state is about 100 bytes of code.
pub(super) const SEARCH_CODE_STATES: usize = 48;
/// For the same reason, a search for groups or for one match whose DFAs take more bytes tries attempts instead.
const LEAN_BYTES: usize = 4096;
/// No program has hundreds of patterns with more NFA states.
const LEAN_NFA: usize = 2000;

impl Planner<'_> {
    pub(super) fn finder(&mut self) -> Result<Strategy, Error> {
        if self.request.has_guards() {
            return self.guarded();
        }
        if let Some(list) = self.word_list(Rival::Dfa) {
            return Ok(list);
        }
        let nodes = self.nodes();
        let (encoded, rules) = (self.encode(nodes.clone(), &[])?, self.rules());
        if let Some(built) = self.main_dfa(&encoded, &rules)?
            && let Some(start) = self.start(&encoded, &nodes, &built)?
        {
            let strategy = self.dfa_finder(&encoded, &nodes, &built, start);
            return Ok(self.leaner(&strategy, &encoded, &nodes, &rules).unwrap_or(strategy));
        }
        if let Some(list) = self.word_list(Rival::Nfa) {
            return Ok(list);
        }
        if let Some(attempts) = self.attempts(&encoded, &nodes, &rules, self.diet(&encoded))? {
            return Ok(Strategy::Call(attempts));
        }
        self.by_nfa(&encoded, &nodes, &rules).map(Strategy::Call)
    }

    fn by_nfa(&mut self, encoded: &Encoded, nodes: &[Node], rules: &Rules) -> Result<Call, Error> {
        let prefilter = self
            .prefilter(nodes, encoded.alphabet.unit == Unit::Character)
            .filter(|_| !self.is_anchored());
        Ok(self.nfa_finder(encoded, rules, prefilter, None)?.call(self.nfa_loop()))
    }

    pub(super) fn nfa_loop(&self) -> Loop {
        match self.request.form {
            Form::ConstFunction => Loop::NfaConstFirst,
            _ => self.first_or_next(Loop::NfaFirst, Loop::NfaNext),
        }
    }

    /// Whether a match starts just where the last one ended.
    pub(super) fn matches_at_offsets(&self) -> bool {
        self.request.mode != Mode::Search && self.request.form.resumes()
    }

    /// The DFA in the order of its table.
    pub(super) fn numbered(&self, dfa: &Dfa, encoded: &Encoded) -> Dfa {
        let mut dfa = dfa.specials_first();
        if self.request.form == Form::Cursor {
            dfa.mark_closed(&encoded.alphabet);
        }
        dfa
    }

    pub(super) fn token_code(&mut self, encoded: &Encoded, dfa: &Dfa) -> Option<Coded> {
        let most_states = match self.request.mode {
            Mode::Search if self.is_anchored() && self.spares_no_effort() => SEARCH_CODE_STATES,
            Mode::Search => 0,
            _ => CODE_STATES,
        };
        let mut plain_tokens = None;
        let is_hosted_lexer =
            self.request.mode == Mode::Lex && self.request.platform == Platform::Hosted;
        let code = self.code(encoded, most_states, || {
            let machine = (dfa.len() <= most_states)
                .then(|| Machine::from_verdicts(dfa, &encoded.alphabet))?;
            if is_hosted_lexer && self.spares_no_effort() {
                plain_tokens = tables::plain_tokens(&machine, &encoded.alphabet);
            }
            Some(machine)
        })?;
        self.plain_tokens = plain_tokens;
        Some(Coded {
            code,
            note: Note::sized("DFA as code", dfa.len() - 1, "its steps wait for no loads"),
        })
    }

    /// `rest`, after the tokens that [`Self::token_code`] has found to be plain.
    pub(super) fn after_plain_tokens(&mut self, rest: Strategy) -> Strategy {
        let Some(tables) = self.plain_tokens.take() else { return rest };
        let note = Note::new("tokens of one byte and a run, by a table", "they stay in one state");
        Strategy::PlainTokens { table: Lookup { tables, note }, rest: rest.into() }
    }

    /// The patterns without groups, and as simple as the need allows.
    pub(super) fn nodes(&self) -> Vec<Node> {
        let request = self.request;
        let simplify = |node: Node| match (request.need, request.mode) {
            (Need::Existence, Mode::Search) => node.with_open_head().with_open_tail(),
            (Need::Existence, _) => node.with_open_tail(),
            _ => node,
        };
        request.arms.iter().map(|arm| simplify(arm.pattern.node.with_groups(&[]))).collect()
    }

    /// Whether a match can start only with the input.
    pub(super) fn is_anchored(&self) -> bool {
        match self.request.mode {
            Mode::Whole | Mode::Prefix => self.request.form != Form::Cursor,
            Mode::Search => {
                self.request.arms.iter().all(|arm| arm.pattern.node.is_anchored(End::Start))
            }
            Mode::Lex => false,
        }
    }

    fn diet(&self, encoded: &Encoded) -> Diet {
        let request = self.request;
        let is_one_of_many = request.arms.iter().any(|arm| !arm.groups.is_empty())
            || (request.form == Form::Function && request.need != Need::Existence);
        if is_one_of_many && encoded.nfa.states.len() <= LEAN_NFA {
            Diet::Lean
        } else {
            Diet::Ample
        }
    }

    /// A slower engine, if it takes fewer bytes than `strategy` and will seldom run.
    fn leaner(
        &mut self,
        strategy: &Strategy,
        encoded: &Encoded,
        nodes: &[Node],
        rules: &Rules,
    ) -> Option<Strategy> {
        let Strategy::Call(call) = strategy else { return None };
        let own_bytes = call.tables.bytes().saturating_sub(encoded.classes.bytes());
        let leaner = match self.diet(encoded) {
            _ if !self.matches_are_rare || !self.may_backtrack() => None,
            Diet::Lean if own_bytes > LEAN_BYTES => {
                self.attempts(encoded, nodes, rules, Diet::Lean).ok()?
            }
            Diet::Ample if own_bytes > 4 * LEAN_BYTES && self.has_quick_nfa(encoded) => {
                self.by_nfa(encoded, nodes, rules).ok()
            }
            _ => None,
        };
        leaner.filter(|leaner| leaner.tables.bytes() < call.tables.bytes()).map(Strategy::Call)
    }

    fn dfa_finder(
        &mut self,
        encoded: &Encoded,
        nodes: &[Node],
        built: &Determinized,
        start: (Tables, Option<Note>),
    ) -> Strategy {
        let (request, dfa) = (self.request, self.numbered(&built.dfa, encoded));
        let (delayed, states) = (encoded.alphabet.looks_ahead(), dfa.len() - 1);
        let can_overrun = request.form.resumes()
            && !self.is_anchored()
            && dfa.can_overrun(self.matches_at_offsets());
        let code = self.token_code(encoded, &dfa);
        let code = match code {
            Some(code) if !can_overrun => {
                return self.after_plain_tokens(Strategy::PrefixCode(code));
            }
            code => code,
        };

        let forward = tables::table(&dfa, &encoded.classes, delayed, self.footprint());
        // A prefilter cannot say where a search would have died.
        let never_dies = !dfa.starts.contains(&DfaState::DEAD) && !self.is_anchored();
        let prefilter = if never_dies {
            self.prefilter(nodes, encoded.alphabet.unit == Unit::Character)
        } else {
            None
        };
        let mut finder = DfaFinder { forward: forward.view(), start: start.0.view() };
        if self.matches_are_rare
            && request.form == Form::Function
            && self.diet(encoded) == Diet::Lean
        {
            finder.forward.shared = true;
            if let Start::Reverse(reverse) = &mut finder.start {
                reverse.shared = true;
            }
        }
        let may_skip = never_dies
            && request.mode == Mode::Search
            && request.platform == Platform::Hosted
            && self.spares_no_effort()
            && !finder.forward.shared;
        let skips = may_skip.then(|| tables::accelerator(&dfa, &encoded.alphabet)).flatten();
        let (tables, target) = if prefilter.is_some() || skips.is_some() {
            let prefilter = prefilter.as_ref().map(|prefilter| prefilter.tables.view());
            (
                Tables::of(&FilteredFinder {
                    finder,
                    prefilter,
                    accelerator: skips.as_ref().map(Tables::view),
                }),
                self.first_or_next(Loop::FilteredFirst, Loop::FilteredNext),
            )
        } else {
            (Tables::of(&finder), self.first_or_next(Loop::DfaFirst, Loop::DfaNext))
        };
        let skips = skips.map(|_| Note::new("skips runs", "nearly every byte keeps some states"));
        let failed_states = can_overrun
            .then(|| Note::new("remembers failed states", "a scan can run far past its match"));
        let parts = [prefilter.map(|prefilter| prefilter.note), skips, start.1, failed_states];
        let call = Call {
            target,
            tables,
            sizes: Sizes {
                memory: if can_overrun { StateSet::words(dfa.len()) } else { 0 },
                ..Sizes::default()
            },
            note: Note::sized("DFA", states, "").with(parts.into_iter().flatten()),
        };
        match code {
            Some(code) => self.after_plain_tokens(Strategy::Token { code, table: call }),
            None => Strategy::Call(call),
        }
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
            orders: request.arms.iter().map(|arm| order(&arm.pattern)).collect(),
            ..Rules::new(anchor, Report::Best(between_arms))
        }
    }

    /// How to find where a match starts; `None` if that takes too large a DFA.
    fn start(
        &self,
        encoded: &Encoded,
        nodes: &[Node],
        forward: &Determinized,
    ) -> Result<Option<(Tables, Option<Note>)>, Error> {
        let chosen = |start: Start<'_>, note| Some((Tables::of(&start), note));
        if self.request.mode != Mode::Search || self.is_anchored() {
            return Ok(chosen(Start::Origin, None));
        }
        if self.request.need != Need::Span {
            return Ok(chosen(Start::Length(0), None));
        }
        let length = nodes[0].shortest;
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
        Ok(reverse.and_then(|(table, states)| {
            chosen(
                Start::Reverse(tables::reverse(&table)),
                Some(Note::sized("reverse DFA", states, "a match's start is not known at its end")),
            )
        }))
    }

    /// The table of the reversed `nodes`, and its live states. It finds the longest match unless `report` says otherwise.
    pub(super) fn reverse_dfa(
        &self,
        encoded: &Encoded,
        nodes: &[Node],
        report: Option<Report>,
    ) -> Result<Option<(Tables, usize)>, Error> {
        // Mirrored assertions see the same contexts, so the classes serve both directions.
        let alphabet = encoded.alphabet.mirrored();
        let nfa = Nfa::new(&Vec::from_iter(nodes.iter().map(Node::reversed)), &alphabet);
        let report = report.unwrap_or(Report::Best(Order::Longest));
        let rules =
            Rules { orders: vec![Order::Longest; nodes.len()], ..Rules::new(Anchor::Scan, report) };
        let built = self.attempt(&nfa, |budget| determinize(&nfa, &alphabet, &rules, budget))?;
        Ok(built.map(|built| {
            let dfa = built.dfa.minimized().specials_first();
            (
                tables::table(&dfa, &encoded.classes, alphabet.looks_ahead(), self.footprint()),
                dfa.len() - 1,
            )
        }))
    }

    /// `on_boundaries` if the automaton behind it reads characters.
    pub(super) fn prefilter(&mut self, nodes: &[Node], on_boundaries: bool) -> Option<Prefilter> {
        let request = self.request;
        let is_allowed = request.optimize == Optimize::Speed
            && request.form != Form::ConstFunction
            && self.effort > Effort::Least;
        let prefilter = (request.mode == Mode::Search && is_allowed)
            .then(|| prefilter::choose(nodes, on_boundaries))??;
        self.matches_are_rare = prefilter.is_selective;
        Some(prefilter)
    }
}
