//! Where the first match starts that more input could still complete.
//!
//! A search of a partial input lets go of all before that. Such a match runs into the end of the input, so this is a search
//! for a pattern of its own: each symbol and assertion may be replaced by the end, as `ab` by `(a|$)(b|$)$`. A look is
//! taken to hold, or its body may be what runs into the end.

use super::{ArmRequest, Failure, Form, Need, Planner, Request, Strategy, Ties};
use crate::error::Error;
use crate::support::IntoVec;
use crate::syntax::{Condition, Kind, Node, Side, SymbolSet, Unit, looks};

fn or_end(node: &Node, end: &Node, unit: Unit) -> Node {
    match &*node.kind {
        Kind::Set(_) | Kind::Assert(_) => Kind::Alternate(vec![node.clone(), end.clone()]).into(),
        Kind::Look(look, _) => {
            // What a look behind reads lies before the offset, but a look ahead inside it may read on from there.
            let inner = looks([&look.body]).into_iter().filter(|inner| inner.side == Side::Ahead);
            let any = Node::set(SymbolSet::new(unit, [(0, unit.last())]));
            let read = match look.side {
                Side::Ahead => vec![or_end(&look.body.in_unit(unit), end, unit)],
                Side::Behind => inner
                    .map(|inner| {
                        any.clone().repeat(0, inner.body.longest.filter(|_| !inner.body.has_looks))
                    })
                    .into_vec(),
            };
            let cut_short = read.into_iter().map(|read| Node::concat([read, end.clone()]));
            Kind::Alternate(cut_short.chain([Node::empty()]).into_vec()).into()
        }
        _ => node.map_children(|child| or_end(child, end, unit)),
    }
}

impl Planner<'_> {
    pub(super) fn unfinished(&self) -> Result<Strategy, Error> {
        let (request, end) = (self.request, Node::assert(Condition::at_end()));
        let unit = request.input.unit();
        let nodes = request.arms.iter().map(|arm| arm.pattern.node.with_groups(&[]).in_unit(unit));
        let cut_short = or_end(&Node::alternate(nodes), &end, unit);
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
