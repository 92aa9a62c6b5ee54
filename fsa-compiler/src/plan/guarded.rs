//! Arms with trailing context. The runtime's `search/guarded` has the idea.

use super::cost::Cost;
use super::search::Plain;
use super::{Call, Form, Loop, Mode, Need, Note, Planner, Request, Strategy, tuning};
use crate::dfa::{Anchor, Dfa, Guard, Report, Rules, determinize};
use crate::error::Error;
use crate::limits::{self, Budget};
use crate::nfa::Nfa;
use crate::support::Interner;
use crate::syntax::Unit;
use crate::tables::{self, Tables};

impl Planner<'_> {
    pub(super) fn guarded(&mut self) -> Result<Plain, Error> {
        // Which match ends first says nothing of which a guard admits.
        let request = Request { need: Need::Span, ..self.request.clone() };
        self.with(&request, Planner::guarded_spans)
    }

    fn guarded_spans(&mut self) -> Result<Plain, Error> {
        let (lookahead, guards) = self.lookahead()?;
        let (encoded, rules) = (self.encode(self.nodes(), &[])?, self.rules());
        let from_one_start = Rules { anchor: Anchor::Scan, guards, ..rules.clone() };
        let built = self.main_dfa(&encoded, &from_one_start)?;
        let Some(built) = built.filter(|_| self.request.form != Form::ConstFunction) else {
            return self.nfa_finder(&encoded, &rules, Some(&lookahead));
        };

        let (dfa, searches) =
            (self.numbered(&built.dfa, &encoded), rules.anchor == Anchor::Anywhere);
        let forward =
            tables::table(&dfa, &encoded.classes, encoded.alphabet.looks_ahead(), self.footprint());
        let can_overrun = (searches || self.request.form.resumes()) && dfa.can_overrun(true);
        let (sizes, inclusions, failed_states) = self.failed_states(&dfa, can_overrun);
        let tables = tables::guarded(&dfa, &forward, &lookahead, searches, inclusions.as_ref());
        let note = Note::sized("DFA with tests", dfa.len() - 1, "an arm has trailing context")
            .with(failed_states);
        let call = Call { target: Loop::GuardedNext, tables: tables.clone(), sizes, note };
        let by_code = self.as_code(&encoded, &dfa, |mut code| {
            code.code.lookahead = Some(lookahead);
            Strategy::Token { code, table: call.clone() }
        });
        Ok(Plain {
            alone: by_code.unwrap_or_else(|| Strategy::Call(call.clone())),
            cost: tuning::DFA
                + tuning::SECOND_PASS
                + Cost { bytes: tables.bytes(), ..Cost::default() },
            shared: tables,
            call,
            reads_characters: encoded.alphabet.unit == Unit::Character,
            can_die: !searches,
        })
    }

    /// The table of the distinct guards, and the guard of each arm.
    fn lookahead(&self) -> Result<(Tables, Vec<Option<Guard>>), Error> {
        let contexts = self.request.arms.iter().map(|arm| arm.pattern.trailing.as_ref());
        let anchored = Request { mode: Mode::Prefix, ..self.request.clone() };
        let nodes =
            Vec::from_iter(contexts.clone().flatten().map(|trailing| trailing.node.clone()));
        let encoded = self.for_request(&anchored).encode(nodes, &[])?;
        let (alphabet, rules) = (&encoded.alphabet, Rules::new(Anchor::Scan, Report::Earliest));
        let (mut distinct, mut nodes, mut of_arms) =
            (Interner::<(Dfa, _)>::new(), encoded.nodes.chunks(1), Vec::new());
        for trailing in contexts {
            let guard = trailing.map(|trailing| {
                let nfa = Nfa::new(nodes.next().unwrap_or_default(), alphabet);
                let dfa = determinize(&nfa, alphabet, &rules, Budget::FULL)?.dfa.minimized();
                Ok(Guard(distinct.intern((dfa, trailing.polarity))))
            });
            of_arms.push(guard.transpose()?);
        }
        let states = distinct.values().iter().map(|guard| guard.0.len()).sum::<usize>();
        if states > limits::TABLE_STATES {
            let message =
                format!("the trailing contexts pass the limit of {} states", limits::TABLE_STATES);
            return Err(Error::new(message, "make them shorter"));
        }
        let table = tables::lookahead(
            distinct.values(),
            &of_arms,
            alphabet,
            &encoded.classes,
            self.footprint(),
        );
        Ok((table, of_arms))
    }
}
