//! What a DFA is to find.

use crate::arm::Arm;
use crate::syntax::Order;

/// Where a match may start.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Anchor {
    /// A match starts at the beginning of the input.
    Input,
    /// A match starts where the scan does, whatever lies behind.
    Scan,
    Anywhere,
}

/// Which matches the automaton reports.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Report {
    /// Those that end with the input.
    AtEnd,
    /// For each state, the contexts in which a match ends there.
    Language,
    /// The one that ends first.
    Earliest,
    /// The one that ends first, on the symbol that proves it; then it starts afresh.
    EachEarliest,
    /// Those of every arm. In the place of an arm it gives the number of a list of them.
    Every,
    /// Ever better ones. The order is that between arms: the first to match, or the longest.
    Best(Order),
}

#[derive(Clone, Debug)]
pub(crate) struct Rules {
    pub(crate) anchor: Anchor,
    pub(crate) report: Report,
    /// Under `Report::Best`, the match that each arm offers.
    pub(crate) orders: Vec<Order>,
}

impl Rules {
    pub(crate) fn new(anchor: Anchor, report: Report) -> Self {
        Self { anchor, report, orders: Vec::new() }
    }

    /// Whether the order of an arm's threads decides its match.
    pub(super) fn keeps_priority(&self, arm: Arm) -> bool {
        matches!(self.report, Report::Best(_)) && self.orders[arm.0] == Order::First
    }
}
