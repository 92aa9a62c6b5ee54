//! Arms with trailing context. The runtime's `search/guarded` has the idea.

use super::{Call, Form, Loop, Mode, Need, Note, Planner, Request, Sizes, Strategy};
use crate::dfa::{Anchor, Dfa, Guard, Report, Rules, determinize};
use crate::error::Error;
use crate::limits::{self, Budget};
use crate::nfa::Nfa;
use crate::support::Interner;
use crate::syntax::Unit;
use crate::tables::{self, Tables};
use fsa_runtime::__private::StateSet;

impl Planner<'_> {
    pub(super) fn guarded(&mut self) -> Result<Strategy, Error> {
        // Which match ends first says nothing of which a guard admits.
        let request = Request { need: Need::Span, ..self.request.clone() };
        self.with(&request, self.effort, Planner::guarded_spans)
    }

    fn guarded_spans(&mut self) -> Result<Strategy, Error> {
        let ((lookahead, guards), nodes) = (self.lookahead()?, self.nodes());
        let (encoded, rules) = (self.encode(nodes.clone(), &[])?, self.rules());
        let from_one_start = Rules { anchor: Anchor::Scan, guards, ..rules.clone() };
        let built = self.main_dfa(&encoded, &from_one_start)?;
        let Some(built) = built.filter(|_| self.request.form != Form::ConstFunction) else {
            let finder = self.nfa_finder(&encoded, &rules, None, Some(&lookahead))?;
            return Ok(Strategy::Call(finder.call(self.nfa_loop())));
        };

        let (dfa, searches) =
            (self.numbered(&built.dfa, &encoded), rules.anchor == Anchor::Anywhere);
        let forward =
            tables::table(&dfa, &encoded.classes, encoded.alphabet.looks_ahead(), self.footprint());
        let prefilter =
            self.prefilter(&nodes, encoded.alphabet.unit == Unit::Character).filter(|_| searches);
        let can_overrun = (searches || self.request.form.resumes()) && dfa.can_overrun(true);
        let table = Call {
            target: Loop::GuardedNext,
            tables: tables::guarded(
                &dfa,
                &forward,
                &lookahead,
                searches,
                prefilter.as_ref().map(|prefilter| prefilter.tables.view()),
            ),
            sizes: Sizes {
                memory: if can_overrun { StateSet::words(dfa.len()) } else { 0 },
                ..Sizes::default()
            },
            note: Note::sized("DFA with tests", dfa.len() - 1, "an arm has trailing context")
                .with(prefilter.map(|prefilter| prefilter.note)),
        };
        Ok(match self.token_code(&encoded, &dfa) {
            Some(mut code) => {
                code.code.lookahead = Some(lookahead);
                self.after_plain_tokens(Strategy::Token { code, table })
            }
            None => Strategy::Call(table),
        })
    }

    /// The table of the distinct guards, and the guard of each arm.
    fn lookahead(&self) -> Result<(Tables, Vec<Option<Guard>>), Error> {
        let contexts = self.request.arms.iter().map(|arm| arm.pattern.trailing.as_ref());
        let anchored = Request { mode: Mode::Prefix, ..self.request.clone() };
        let nodes =
            Vec::from_iter(contexts.clone().flatten().map(|trailing| trailing.node.clone()));
        let encoded = Planner::new(&anchored, self.effort).encode(nodes, &[])?;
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
