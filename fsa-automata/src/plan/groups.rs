//! Finding the groups of a match.

use super::subject::Subject;
use super::{ArmRequest, Engine, Extraction, Extractor, Planner};
use crate::dfa::{Anchor, Machine, Report, Rules};
use crate::error::Error;
use crate::nfa::EpsilonFree;
use crate::tables;

const CODE_STATES: usize = 300;

impl Planner<'_> {
    /// One tagged DFA for all the arms of a whole-input matcher, unless it would be too large.
    pub(super) fn all_groups_in_one_pass(&mut self) -> Result<Option<Extractor>, Error> {
        let subject = self.tagged_subject(&self.request.arms)?;
        let Some((engine, winners)) = self.tagged_dfa(&subject, Anchor::Input)? else {
            return Ok(None);
        };
        self.matches_nothing = winners.is_empty();
        self.winners = Some(winners);
        Ok(Some(Extractor { tags: subject.nfa.tags, engine }))
    }

    /// For each arm that binds groups, an automaton to run over its match.
    pub(super) fn extractors(&mut self) -> Result<Vec<Option<Extractor>>, Error> {
        self.request
            .arms
            .iter()
            .map(|arm| (!arm.groups.is_empty()).then(|| self.extractor(arm)).transpose())
            .collect()
    }

    fn extractor(&mut self, arm: &ArmRequest) -> Result<Extractor, Error> {
        let subject = self.tagged_subject(std::slice::from_ref(arm))?;
        let engine = match self.tagged_dfa(&subject, Anchor::Scan)? {
            Some((engine, _)) => engine,
            None => Extraction::Simulation(self.simulation(
                &subject,
                &EpsilonFree::new(&subject.nfa)?,
                &Rules::new(Anchor::Scan, Report::AtEnd),
            )?),
        };
        Ok(Extractor { tags: subject.nfa.tags, engine })
    }

    fn tagged_subject(&self, arms: &[ArmRequest]) -> Result<Subject, Error> {
        let groups: Vec<Vec<String>> = arms.iter().map(|arm| arm.groups.clone()).collect();
        self.subject(
            arms.iter().map(|arm| arm.pattern.node.with_groups(&arm.groups)).collect(),
            &groups,
        )
    }

    fn tagged_dfa(
        &mut self,
        subject: &Subject,
        anchor: Anchor,
    ) -> Result<Option<(Extraction, Vec<crate::arm::Arm>)>, Error> {
        let Some(machine) = self.attempt(&subject.nfa, |budget| {
            Machine::tagged(&subject.nfa, &subject.alphabet, anchor, budget)
        })?
        else {
            return Ok(None);
        };
        let engine = match self.code(subject, CODE_STATES, || Some(machine.clone())) {
            Some(code) => Extraction::Code(code),
            None => match tables::tagged(&machine, self.footprint()) {
                Some((table, actions)) => Extraction::Tagged {
                    table: subject.tables(table),
                    actions,
                    registers: machine.registers,
                },
                None if self.request.engine == Engine::Dfa => {
                    let message = format!(
                        "the tagged DFA passes the limit of its tables: it needs {} registers",
                        machine.registers
                    );
                    return Err(Error::new(
                        message,
                        "remove `engine = dfa` to let the NFA engine run it, or bind fewer groups",
                    ));
                }
                None => return Ok(None),
            },
        };
        self.summary.add(
            if matches!(engine, Extraction::Code(_)) { "tagged DFA as code" } else { "tagged DFA" },
            machine.dfa.len() - 1,
        );
        Ok(Some((engine, machine.winners())))
    }
}
