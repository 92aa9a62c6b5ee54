//! Code for a matcher that is smaller so than with the sparse DFA's loop.
//!
//! A program's matchers share that loop, and the planner sees only one of them. So code must be well below the
//! loop's size, except for a lexer, of which a program has one.

use super::{Leaf, Loop, Mode, Optimize, Plan, Platform, Request, plan_at, tuning};
use crate::tables::{CodeState, Edge};

/// The plan for speed, if it has only code and is estimated to be smaller than `sparse`.
pub(super) fn as_code(request: &Request, sparse: &Plan) -> Option<Plan> {
    let is_sparse =
        |target| matches!(target, Loop::SparseFirst | Loop::SparseNext | Loop::SparseGroups);
    let allowed = if request.mode == Mode::Lex {
        tuning::SPARSE_LOOP + sparse.table_bytes()
    } else {
        tuning::SPARSE_LOOP / 2
    };
    if request.optimize == Optimize::Speed
        || request.platform == Platform::Hosted
        || !sparse.calls().any(|call| is_sparse(call.target))
        || sparse.table_bytes() > tuning::SPARSE_LOOP / 2
    {
        return None;
    }
    let quick = Request { optimize: Optimize::Speed, ..request.clone() };
    let plan = plan_at(&quick, tuning::BYTE_PRICE).ok()?;
    let code = plan.leaves().into_iter().map(|leaf| match leaf {
        Leaf::Code(coded) => coded.code.states.iter().map(bytes).sum::<Option<usize>>(),
        _ => None,
    });
    (code.sum::<Option<usize>>()? + plan.table_bytes() <= allowed).then_some(plan)
}

/// `None` if it decodes characters.
fn bytes(state: &CodeState) -> Option<usize> {
    let tested = &state.edges[..state.edges.len().saturating_sub(1)];
    let ranges: usize = tested.iter().map(|edge: &Edge| edge.keys.len()).sum();
    let [of_state, of_range] = tuning::CODE_BYTES;
    state.wide_edges.is_empty().then_some(of_state + of_range * ranges)
}
