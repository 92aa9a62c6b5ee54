//! A search for an alternation of many patterns, as a set of rules. The runtime's `search/branches` has the idea.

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
        let (pipeline, cost) = self.priced_pipeline()?;
        let is_slow = cost.is_some_and(|cost| cost.per_byte > tuning::SLOW_PIPELINE);
        let branches = is_slow.then(|| self.branches(&pipeline)).flatten();
        Ok(branches.map_or(pipeline, |own| Strategy::Branches(own.into())))
    }

    /// `None` unless filters rule out nearly all of them.
    fn branches(&self, pipeline: &Strategy) -> Option<Branches> {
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
        if is_words || !tuning::BRANCHES.contains(&rules.len()) {
            return None;
        }
        let (need, wanted) = match (request.form, request.need) {
            (Form::Iterator, _) if pipeline.tags().is_some() => {
                // A second pass finds the groups, whoever has found the match.
                let mut plain = request.clone();
                plain.arms.iter_mut().for_each(|arm| arm.groups.clear());
                (Need::Span, Wanted::All(self.for_request(&plain).pipeline().ok()?.into()))
            }
            (Form::Iterator, _) => (Need::Span, Wanted::All(pipeline.clone().into())),
            (_, Need::Existence) => (Need::Existence, Wanted::Any),
            _ => (Need::Span, Wanted::Leftmost),
        };
        let as_set = Request { arms: rules, need, ..request.clone() };
        let set = self.for_request(&as_set).set(request.form).ok()?;
        let is_filtered = set.words() > 0 && set.unfiltered.len() <= arms.len() / 2;
        is_filtered.then_some(Branches { set, arms, wanted })
    }
}
