//! Thousands of words. Their pattern is a trie, on which the backtracker never goes far back, and which
//! takes a tenth of a DFA's bytes and build time.

use super::attempts::Parts;
use super::{Engine, Form, Mode, Planner, Strategy};
use crate::dfa::{Anchor, Report, Rules};
use crate::limits;
use crate::syntax::{Condition, Context, Node};

/// In NFA states. The DFA of a longer list of words takes seconds to build, and outgrows the cache.
const WORD_LIST: usize = 6000;
/// That of a longer one still would pass the limit on transitions.
const LARGEST_DFA: usize = 100_000;
/// The NFA engine takes hundreds of steps a byte on such a list.
const BOUNDED_LIST_WORK: usize = 2000;

/// What would run the list otherwise.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rival {
    /// If it fits. It is ten times quicker wherever no prefilter skips the text.
    Dfa,
    Nfa,
}

impl Planner<'_> {
    pub(super) fn word_list(&mut self, rival: Rival) -> Option<Strategy> {
        let request = self.request;
        let size = request.arms.iter().map(|arm| arm.pattern.node.size).sum::<usize>();
        let is_needed = size > limits::NFA_STATES
            && request.engine == Engine::Automatic
            && !matches!(request.form, Form::ConstFunction | Form::Cursor);
        // Only a DFA shows which arms can win, and exactly where an input goes wrong.
        let is_better = size > WORD_LIST
            && self.may_backtrack()
            && request.arms.len() == 1
            && request.mode == Mode::Search
            && !self.is_anchored();
        let is_finite = request
            .arms
            .iter()
            .all(|arm| arm.pattern.node.longest.is_some() && arm.pattern.node.shortest > 0);
        if !((is_needed || is_better) && is_finite && request.mode != Mode::Lex) {
            return None;
        }
        let mut nodes =
            Vec::from_iter(request.arms.iter().map(|arm| arm.pattern.node.with_groups(&[])));
        let rules = if request.mode == Mode::Whole {
            let end = Node::assert(Condition::of(|_, ahead| ahead == Context::Edge));
            nodes.iter_mut().for_each(|node| *node = Node::concat([node.clone(), end.clone()]));
            Rules::new(Anchor::Input, Report::Earliest)
        } else {
            self.rules()
        };
        let prefilter = self.prefilter(&nodes, false).filter(|_| !self.is_anchored());
        if rival == Rival::Dfa && size <= LARGEST_DFA && !self.matches_are_rare {
            return None;
        }
        let most_work = if is_needed { size } else { BOUNDED_LIST_WORK };
        let program =
            self.backtracker(&nodes, &rules).filter(|program| program.is_bounded(most_work))?;
        Some(Strategy::Call(
            self.assemble(&nodes, Parts { prefilter, program: Some(program), ..Parts::default() }),
        ))
    }
}
