//! Look-around as a product, for what reads its input once: streams, transducers and the assertions.
//!
//! The DFA of each look behind runs beside the input from its start, so its answer is at hand. The answer of a look
//! ahead is guessed. The guess is an *obligation*: a state of that look's DFA, which runs on until it has kept the guess
//! or broken it. Only the true guesses last to the end, so priorities are as they were. A look inside a look is guessed or
//! read in the same way. This is the removal of look-ahead in Morihata ("Translation of regular expression with lookahead into
//! finite state automaton", 2012), as a product of DFAs.

use crate::alphabet::{Alphabet, Class};
use crate::dfa::{Anchor, Dfa, DfaState, Report, Rules, determinize};
use crate::error::Error;
use crate::limits::Budget;
use crate::nfa::Nfa;
use crate::support::{Arrange, Interner, IntoVec, PushAll, index_type};
use crate::syntax::{CONTEXTS, Context, ContextSet, LookId, Side};
use std::collections::HashMap;

index_type! {
    /// What a path knows and owes at an offset.
    pub(crate) Ledger
}

type Answers = Vec<(LookId, bool)>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Entries {
    behind: Context,
    /// The state of each look behind that is followed.
    pasts: Vec<(LookId, DfaState)>,
    /// A look's state, and whether it must go on to match.
    obligations: Vec<(LookId, DfaState, bool)>,
    /// The answers that have been taken for granted at this offset.
    claims: Answers,
}

pub(crate) struct Auditor<'a> {
    alphabet: &'a Alphabet,
    canonical: [Context; CONTEXTS],
    dfas: Vec<Dfa>,
    ledgers: Interner<Entries>,
    steps: HashMap<(Ledger, Option<Class>), Vec<Ledger>>,
    /// The work since this was last taken.
    pub(crate) work: usize,
}

/// In steps of work: trying one set of answers, for each entry.
const ENTRY_WORK: usize = 10;

impl<'a> Auditor<'a> {
    /// `alphabet` is from [`Alphabet::with_bodies`].
    pub(crate) fn new(alphabet: &'a Alphabet) -> Result<Self, Error> {
        let (mut dfas, mut budget) = (Vec::new(), Budget::FULL);
        for look in &alphabet.looks {
            let anchor = if look.side == Side::Ahead { Anchor::Scan } else { Anchor::Anywhere };
            let body = look.body.in_unit(alphabet.unit);
            let body = if look.side == Side::Ahead {
                body.with_open_tail()
            } else {
                body.with_open_head()
            };
            let nfa = Nfa::new(&[body.within_nfa_limit()?], alphabet);
            let built = determinize(&nfa, alphabet, &Rules::new(anchor, Report::Language), budget);
            let dfa = built.map_err(|error| error.or_at(look.source.clone()))?.dfa;
            budget.spend(ENTRY_WORK * dfa.targets.len());
            dfas.push(dfa.minimized());
        }
        Ok(Self {
            alphabet,
            canonical: alphabet.canonical_behind(),
            dfas,
            ledgers: Interner::new(),
            steps: HashMap::new(),
            work: 0,
        })
    }

    /// Before the first symbol, or with no looks behind to follow, after one of this context.
    pub(crate) fn open(&mut self, behind: Context, follows_past: bool) -> Ledger {
        let looks = self.alphabet.looks.iter().zip(&self.dfas).enumerate();
        let pasts = looks.filter(|(_, (look, _))| follows_past && look.side == Side::Behind);
        let pasts = pasts.map(|(look, (_, dfa))| (LookId(look), dfa.start())).into_vec();
        self.enter(Entries { behind, pasts, obligations: Vec::new(), claims: Vec::new() })
    }

    fn enter(&mut self, entries: Entries) -> Ledger {
        Ledger(self.ledgers.intern(entries))
    }

    /// Takes it for granted that the body of `look` matches here, or that it does not.
    pub(crate) fn claim(&mut self, ledger: Ledger, look: LookId, matches: bool) -> Option<Ledger> {
        let mut entries = self.ledgers[ledger.0].clone();
        if let Err(place) = entries.claims.binary_search(&(look, matches)) {
            entries.claims.insert(place, (look, matches));
        }
        (!entries.claims.contains(&(look, !matches))).then(|| self.enter(entries))
    }

    /// The ledgers after a symbol of `class`, or at the end of the input. There is one for each guess that still stands.
    pub(crate) fn after(&mut self, ledger: Ledger, class: Option<Class>) -> Vec<Ledger> {
        if let Some(known) = self.steps.get(&(ledger, class)) {
            return known.clone();
        }
        let entries = self.ledgers[ledger.0].clone();
        let (mut pending, mut next) = (vec![entries.claims.clone()], Vec::new());
        while let Some(answers) = pending.pop().filter(|_| self.work <= crate::limits::WORK) {
            self.work +=
                ENTRY_WORK * (1 + answers.len() + entries.pasts.len() + entries.obligations.len());
            match self.step(&entries, &answers, class) {
                Ok(stepped) => next.push_all(stepped.map(|entries| self.enter(entries))),
                Err(look) => pending
                    .push_all([false, true].map(|guess| [&answers[..], &[(look, guess)]].concat())),
            }
        }
        next.arrange();
        next.dedup();
        self.steps.insert((ledger, class), next.clone());
        next
    }

    /// Whether all its claims hold, if that is the same whatever comes next.
    pub(crate) fn verdict(&mut self, ledger: Ledger) -> Option<bool> {
        let holds = !self.after(ledger, None).is_empty();
        let mut classes = self.alphabet.classes();
        let agrees = |class| {
            let next = self.after(ledger, Some(class));
            if holds {
                next.iter().any(|next| self.ledgers[next.0].obligations.is_empty())
            } else {
                next.is_empty()
            }
        };
        classes.all(agrees).then_some(holds)
    }

    /// A look that it still owes, for an error to point at.
    pub(crate) fn owed(&self, ledger: Ledger) -> Option<LookId> {
        let Entries { obligations, claims, .. } = &self.ledgers[ledger.0];
        obligations.first().map(|owed| owed.0).or(claims.last().map(|claim| claim.0))
    }

    /// `None` if one of the `answers` or obligations is broken. The error is a look whose answer it needs too.
    fn step(
        &self,
        entries: &Entries,
        answers: &Answers,
        class: Option<Class>,
    ) -> Result<Option<Entries>, LookId> {
        let ahead = class.map_or(Context::Edge, |class| self.alphabet.contexts[class.0]);
        let advance = |look: LookId, state| {
            let (dfa, state) = (&self.dfas[look.0], self.dfas[look.0].settled(state, answers)?);
            let next = class.map_or(DfaState::DEAD, |class| dfa.next(state, class));
            Ok((dfa.labels[state.0].ahead.contains(ahead), next))
        };
        let mut pasts = Vec::new();
        for &(look, state) in &entries.pasts {
            let (matches, next) = advance(look, state)?;
            if answers.contains(&(look, !matches)) {
                return Ok(None);
            }
            pasts.push((look, next));
        }
        let guesses =
            answers.iter().filter(|answer| self.alphabet.looks[answer.0.0].side == Side::Ahead);
        let new = guesses
            .map(|&(look, must)| (look, self.dfas[look.0].starts[entries.behind as usize], must));
        let mut obligations = Vec::new();
        for (look, state, must_match) in entries.obligations.iter().copied().chain(new) {
            let (matches, next) = advance(look, state)?;
            let matches = matches || self.dfas[look.0].labels[next.0].ahead == ContextSet::ALL;
            if !matches && next != DfaState::DEAD {
                obligations.push((look, next, must_match));
            } else if matches != must_match {
                return Ok(None);
            }
        }
        obligations.arrange();
        obligations.dedup();
        let is_torn =
            obligations.windows(2).any(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1));
        let behind = self.canonical[ahead as usize];
        Ok((!is_torn).then_some(Entries { behind, pasts, obligations, claims: Vec::new() }))
    }
}
