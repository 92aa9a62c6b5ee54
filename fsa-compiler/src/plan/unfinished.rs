//! Where the first match starts that more input could still complete.
//!
//! A search of a partial input lets go of all before that. Such a match runs into the end of the input, so this is a search
//! for a pattern of its own: each symbol and assertion may be replaced by the end, as `ab` by `(a|$)(b|$)$`.

use super::{ArmRequest, Failure, Form, Need, Planner, Request, Strategy, Ties};
use crate::error::Error;
use crate::syntax::{Condition, Input, Kind, Node};

fn or_end(node: &Node, end: &Node) -> Node {
    match *node.kind {
        Kind::Set(_) | Kind::Assert(_) => Kind::Alternate(vec![node.clone(), end.clone()]).into(),
        _ => node.map_children(|child| or_end(child, end)),
    }
}

impl Planner<'_> {
    pub(super) fn unfinished(&self) -> Result<Strategy, Error> {
        let (request, end) = (self.request, Node::assert(Condition::at_end()));
        let with_context = |arm: &ArmRequest| {
            let context = arm.pattern.trailing.iter().map(|trailing| trailing.node.clone());
            let node = Node::concat([arm.pattern.node.clone()].into_iter().chain(context))
                .with_groups(&[]);
            if request.input == Input::Bytes { node.in_bytes() } else { node }
        };
        let cut_short = or_end(&Node::alternate(request.arms.iter().map(with_context)), &end);
        let pattern = request.arms[0].pattern.with_node(Node::concat([cut_short, end]));
        let request = Request {
            arms: vec![ArmRequest { pattern, groups: Vec::new() }],
            ties: Ties::First,
            need: Need::Span,
            failure: Failure::Silent,
            form: Form::Iterator,
            ..request.clone()
        };
        let mut planner = self.for_request(&request);
        match planner.by_the_end()? {
            Some(strategy) => Ok(strategy),
            None => planner.on_partial_input(),
        }
    }
}
