//! What cuts a bound list into its items: a prefix matcher of one item and its separator, run again and again.

use super::{ArmRequest, Failure, Form, Mode, Need, Plan, Request, Ties, plan};
use crate::algebra::cuts::{ITEM, Step, step};
use crate::error::Error;
use crate::support::vec_of;
use crate::syntax::List;

#[derive(Clone, Debug)]
pub struct ListPlan {
    /// It runs on a cursor's scratch.
    pub step: Plan,
    /// In bytes, if all separators are as long. Otherwise the step's one group is the item.
    pub separator_length: Option<usize>,
}

/// `request` is that of the matcher which binds the list.
pub fn plan_list(list: &List, request: &Request) -> Result<ListPlan, Error> {
    let Step { pattern, separator_length } = step(list)?;
    let groups = vec_of(separator_length.is_none().then(|| ITEM.to_owned()));
    let step = plan(&Request {
        arms: vec![ArmRequest { pattern, groups }],
        mode: Mode::Prefix,
        ties: Ties::First,
        need: Need::Span,
        failure: Failure::Silent,
        form: Form::Cursor,
        replacements: None,
        resync: None,
        ..request.clone()
    })?;
    Ok(ListPlan { step, separator_length })
}
