//! The rules of `each`: the pipeline, with a set of rules as its candidates.
//!
//! One scan looks for a literal of every rule that has a rare one. The others share DFAs, where that is quicker
//! than their own matchers. Each rule that those leave possible is then verified by a matcher of its own, unless
//! they have already told all that is asked.

use super::prefilter::{self, Required, Sample, Terms};
use super::{
    Failure, Form, Lookup, Mode, Need, Note, Planner, Platform, Request, SetPlan, Strategy, Usage,
    Way, looks, tuning,
};
use crate::arm::Arm;
use crate::dfa::{Anchor, Report, Rules, determinize};
use crate::error::{Cause, Error};
use crate::limits::Budget;
use crate::support::{Arrange, IntoVec, PushAll, vec_of};
use crate::syntax::{End, Kind, Node};
use crate::tables::{self, Tables};
use fsa_runtime::__private::{LiteralScan, SharedDfa};

struct Rule {
    /// For it alone.
    request: Request,
    /// It matches wherever the rule does, and has no groups or looks.
    outline: Node,
    is_anchored: bool,
    mark: Mark,
}

/// What says that a rule is to be verified.
#[derive(Clone, Copy)]
enum Mark {
    Always,
    /// A filter, about this often for each byte.
    Possible(f64),
    /// A filter that marks it only if it matches.
    Certain,
}

impl Rule {
    /// The bytes on either side of a literal in which it has some match, with the symbols that its assertions see.
    fn reach(&self) -> Option<usize> {
        // A repeat at either end need take no more than its least.
        let parts = self.outline.parts();
        let length = |(at, part): (usize, &Node)| match &*part.kind {
            Kind::Repeat(body, repeat) if at == 0 || at + 1 == parts.len() => {
                body.longest?.checked_mul(repeat.least)
            }
            _ => part.longest,
        };
        let trimmed = parts.iter().enumerate().map(length).sum::<Option<usize>>();
        let longest = trimmed.into_iter().chain(self.request.arms[0].pattern.node.longest).min()?;
        let is_local = matches!(self.mark, Mark::Possible(_)) && !self.request.has_looks();
        (is_local && longest <= tuning::FURTHEST_REACH).then(|| longest + char::MAX.len_utf8())
    }

    fn mark(&mut self, is_exact: bool, rate: f64) {
        let is_all = is_exact && self.request.need == Need::Existence && !self.request.has_looks();
        self.mark = if is_all { Mark::Certain } else { Mark::Possible(rate) };
    }
}

impl Planner<'_> {
    /// Each rule's matcher has the form `each`.
    pub(super) fn set(&mut self, each: Form) -> Result<SetPlan, Error> {
        let mut rules = self.each_alone(each);
        let (mut literals, mut dfas) = (None, Vec::new());
        if self.may(Way::RuleFilters) {
            literals = self.literal_scan(&mut rules);
            dfas = self.shared_dfas(&mut rules);
        }
        let usages = self.usages(&rules);
        let mut members = Vec::new();
        for (arm, (rule, usage)) in rules.iter().zip(usages).enumerate() {
            if let Mark::Certain = rule.mark {
                members.push(None);
                continue;
            }
            let mut planner = Planner { usage, ..self.for_request(&rule.request) };
            let mut member = planner.member();
            if member.is_err() && usage == Usage::Seldom {
                planner.usage = Usage::Often;
                member = planner.member();
            }
            let member = member.map_err(|error| error.because(Cause::Arm(Arm(arm))))?;
            members.push(Some(member));
            if planner.findings.matches_nothing && !self.findings.losers.contains(&Arm(arm)) {
                self.findings.losers.push(Arm(arm));
            }
        }
        let is_unfiltered = |arm: &Arm| matches!(rules[arm.0].mark, Mark::Always);
        let unfiltered = (0..rules.len()).map(Arm).filter(is_unfiltered).into_vec();
        Ok(SetPlan { literals, dfas, unfiltered, members })
    }

    fn each_alone(&self, form: Form) -> Vec<Rule> {
        // One set has all the filters, so a rule's own branches make no other.
        let ways = self.request.ways.without(Way::Branches);
        let need = if self.request.need == Need::Span { Need::Span } else { Need::Existence };
        let blank = Request { arms: Vec::new(), form, need, ways, ..self.request.clone() };
        let rule = |arm| {
            let request = Request { arms: vec![Clone::clone(arm)], ..blank.clone() };
            let request =
                if request.has_looks() { looks::with_fewer_looks(&request) } else { request };
            let existence = Request { need: Need::Existence, ..request.clone() };
            let alone = self.for_request(&existence);
            let outline = alone.to_its_end(&alone.nodes()[0].without_looks());
            Rule { outline, is_anchored: alone.is_anchored(), request, mark: Mark::Always }
        };
        self.request.arms.iter().map(rule).into_vec()
    }

    fn literal_scan(&self, rules: &mut [Rule]) -> Option<Lookup> {
        // An anchored rule may need to read little of the input, so it only joins a scan that others pay for.
        let weight = |rule: &Rule| match rule.outline.is_anchored(End::Finish) {
            _ if rule.is_anchored => 0,
            true => 1,
            false => tuning::FEWEST_SHARING,
        };
        let enough = tuning::FEWEST_SHARING * tuning::FEWEST_SCANNED;
        let sample = (rules.iter().map(weight).sum::<usize>() >= enough)
            .then(|| Sample::new(rules.iter().map(|rule| &rule.outline)))?;
        let required: Vec<(Arm, Required)> = (0..rules.len())
            .filter_map(|arm| Some((Arm(arm), sample.required(&rules[arm].outline)?)))
            .into_vec();
        let scan = (required.iter().map(|own| weight(&rules[own.0.0])).sum::<usize>() >= enough)
            .then(|| prefilter::scan_for(&required, &|way| self.may(way)))??;
        required.iter().for_each(|(arm, own)| rules[arm.0].mark(own.is_exact, own.rate));
        let reaches = tables::u16s(rules.iter().map(|rule| rule.reach().unwrap_or(0)));
        let tables = Tables::of(&LiteralScan { literals: scan.tables.view(), reaches: &reaches });
        Some(Lookup { tables, ..scan })
    }

    /// Tries all the rules of a kind together, and halves those whose DFA is too large.
    fn shared_dfas(&mut self, rules: &mut [Rule]) -> Vec<Lookup> {
        // Without its looks, a rule would not fail where it does.
        let may_share = |rule: &Rule| {
            matches!(rule.mark, Mark::Always)
                && rule.outline.size <= tuning::SLOW_TO_DETERMINIZE
                && !(rule.request.has_looks() && self.request.failure == Failure::Located)
        };
        let mut pending = vec_of([true, false].map(|is_anchored| {
            let own = (0..rules.len()).filter(|&arm| rules[arm].is_anchored == is_anchored);
            let own = own.filter(|&arm| may_share(&rules[arm]));
            vec_of(own.map(|arm| (Arm(arm), self.cycles_alone(&rules[arm]))))
        }));
        let mut dfas = Vec::new();
        while let Some(mut group) = pending.pop() {
            if group.len() < 2 || group.iter().map(|own| own.1).sum::<f64>() < tuning::DFA.per_byte
            {
                continue;
            }
            let arms = vec_of(group.iter().map(|own| own.0));
            match self.shared_dfa(&arms, rules) {
                Some(dfa) => {
                    let rate = 1.0 / (tuning::LINE * arms.len() as f64);
                    arms.iter().for_each(|arm| rules[arm.0].mark(true, rate));
                    dfas.push(dfa);
                }
                None => pending.push_all([group.split_off(group.len() / 2), group]),
            }
        }
        dfas
    }

    /// About what its own matcher takes for each byte of a line.
    fn cycles_alone(&self, rule: &Rule) -> f64 {
        let call = tuning::DFA.per_byte / tuning::FEWEST_SHARING as f64;
        if rule.is_anchored {
            return call;
        }
        let terms = Terms { may: &|way| self.may(way), matches: 0.0 };
        let prefilter = prefilter::choose(std::slice::from_ref(&rule.outline), &terms);
        call + prefilter.map_or(f64::MAX, |own| own.per_byte()).min(tuning::DFA.per_byte)
    }

    fn shared_dfa(&mut self, arms: &[Arm], rules: &[Rule]) -> Option<Lookup> {
        let nodes = arms.iter().map(|arm| rules[arm.0].outline.clone()).into_vec();
        let encoded = self.encode(nodes, &[]).ok()?;
        let anchor = if rules[arms[0].0].is_anchored { Anchor::Input } else { Anchor::Anywhere };
        let (every, budget) =
            (Rules::new(anchor, Report::Every), Budget::frugal(encoded.nfa.states.len()));
        let built = determinize(&encoded.nfa, &encoded.alphabet, &every, budget).ok()?;
        let dfa = built.dfa.minimized().specials_first();

        let mut can_match = vec![false; arms.len()];
        let named = dfa.labels.iter().flat_map(|verdict| [verdict.now, verdict.at_end]).flatten();
        named.flat_map(|list| &built.lists[list.0]).for_each(|own| can_match[own.0] = true);
        self.findings
            .losers
            .push_all(arms.iter().zip(can_match).filter(|own| !own.1).map(|own| *own.0));

        let (mut bounds, mut lists) = (vec![[0; 4]], Vec::new());
        for list in &built.lists {
            lists.push_all(tables::u16s(list.iter().map(|own| arms[own.0].0)));
            bounds.push((lists.len() as u32).to_le_bytes());
        }
        let table =
            tables::table(&dfa, &encoded.classes, encoded.alphabet.looks_ahead(), self.footprint());
        let shared =
            SharedDfa { table: table.view(), rules: arms.len(), bounds: &bounds, lists: &lists };
        let what = format!("one DFA for {} arms", arms.len());
        let why =
            if anchor == Anchor::Input { "they are anchored" } else { "they have no rare literal" };
        Some(Lookup { tables: Tables::of(&shared), note: Note::sized(&what, dfa.len() - 1, why) })
    }

    /// Of many rules, only those that run most often get code of their own.
    fn usages(&self, rules: &[Rule]) -> Vec<Usage> {
        let rate = |rule: &Rule| match rule.mark {
            Mark::Always => f64::MAX,
            Mark::Possible(rate) => rate,
            Mark::Certain => 0.0,
        };
        let mut order = vec_of((0..rules.len()).filter(|&arm| rate(&rules[arm]) > 0.0));
        order.arrange_by(|&one, &other| rate(&rules[other]).total_cmp(&rate(&rules[one])));
        let mut usages = vec![Usage::Often; rules.len()];
        if order.len() > 2 * tuning::RULES_AS_CODE
            && self.may(Way::RuleFilters)
            && self.request.platform == Platform::Hosted
        {
            order[tuning::RULES_AS_CODE..].iter().for_each(|&arm| usages[arm] = Usage::Seldom);
        }
        usages
    }

    /// The matcher of one rule, with its groups.
    fn member(&mut self) -> Result<Strategy, Error> {
        let is_exact = self.request.failure == Failure::Silent || self.request.mode != Mode::Whole;
        let find = if self.usage == Usage::Seldom && is_exact {
            self.pipeline()
        } else {
            self.function()
        }?;
        if find.tags().is_some() || self.request.arms[0].groups.is_empty() {
            return Ok(find);
        }
        Ok(Strategy::ThenGroups {
            find: find.into(),
            extractors: self.extractors(tuning::GROUP_CODE_STATES)?,
        })
    }
}
