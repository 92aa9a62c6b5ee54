//! A search for an alternation of many patterns, as a set of rules. The runtime's `search/branches` has the idea.

use super::cost::Cost;
use super::{
    ArmRequest, Branches, Engine, Form, Need, Planner, Platform, Request, Strategy, Ties, Wanted,
    Way, tuning,
};
use crate::arm::Arm;
use crate::error::Error;
use crate::support::IntoVec;
use crate::syntax::{Kind, Node, Order};

/// In order of priority.
fn branches_of(node: &Node) -> Vec<Node> {
    match &*node.kind {
        Kind::Alternate(branches) => branches.iter().flat_map(branches_of).into_vec(),
        _ => vec![node.clone()],
    }
}

impl Planner<'_> {
    pub(super) fn pipeline_or_branches(&mut self) -> Result<Strategy, Error> {
        let attempts = self.attempts();
        let matches = attempts.as_ref().map_or(0.0, |attempts| attempts.matches);
        let (pipeline, cost) = self.priced_pipeline(attempts)?;
        let slow = cost.filter(|cost| cost.per_byte > tuning::SLOW_PIPELINE);
        let branches = slow.and_then(|cost| self.branches(&pipeline, cost, matches));
        Ok(branches.map_or(pipeline, |own| Strategy::Branches(own.into())))
    }

    /// `None` unless filters rule out nearly all of them, and the `matches` for each byte are few.
    fn branches(&self, pipeline: &Strategy, cost: Cost, matches: f64) -> Option<Branches> {
        let request = self.request;
        // Groups among looks are found with the scratch of the one engine.
        let can_run = self.may(Way::Branches)
            && matches!(request.form, Form::Function | Form::Iterator)
            && (request.platform, request.engine) == (Platform::Hosted, Engine::Automatic)
            && request.ties == Ties::First
            && !self.is_anchored()
            && request.arms.iter().all(|arm| arm.groups.is_empty() || !arm.pattern.node.has_looks);
        let (mut arms, mut rules) = (Vec::new(), Vec::new());
        for (arm, ArmRequest { pattern, .. }) in request.arms.iter().enumerate().filter(|_| can_run)
        {
            let node = pattern.node.with_groups(&[]);
            for node in if pattern.order == Order::First { branches_of(&node) } else { vec![node] }
            {
                rules.push(ArmRequest { pattern: pattern.with_node(node), groups: Vec::new() });
                arms.push(Arm(arm));
            }
        }
        // A list of words is a trie, on which attempts do well.
        let is_words = rules.iter().all(|rule| rule.pattern.node.is_list());
        let on_matches = matches * rules.len() as f64 * tuning::BRANCH_AT_A_MATCH;
        let is_dense = tuning::SLOW_PIPELINE + on_matches >= cost.per_byte;
        if is_words || is_dense || !tuning::BRANCHES.contains(&rules.len()) {
            return None;
        }
        let (need, wanted) = match (request.form, request.need) {
            (Form::Iterator, _) => (Need::Span, Wanted::All),
            (_, Need::Existence) => (Need::Existence, Wanted::Any),
            _ => (Need::Span, Wanted::Leftmost),
        };
        let as_set = Request { arms: rules, need, ..request.clone() };
        let set = self.for_request(&as_set).set(request.form).ok()?;
        if set.words() == 0 || set.unfiltered.len() > arms.len() / 2 {
            return None;
        }
        let engine = if pipeline.tags().is_some() {
            // A second pass finds the groups, whoever has found the match.
            let mut plain = Request { need, ..request.clone() };
            plain.arms.iter_mut().for_each(|arm| arm.groups.clear());
            self.for_request(&plain).pipeline().ok()?
        } else {
            pipeline.clone()
        };
        let parts = (cost.per_byte / tuning::HEAD).min(u16::MAX.into()) as usize;
        Some(Branches { set, arms, wanted, engine, parts })
    }
}
