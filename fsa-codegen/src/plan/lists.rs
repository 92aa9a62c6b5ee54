//! The lists that a matcher binds, and what cuts each.

use crate::parse::{Attribute, Item, Job, Value};
use crate::validate::Bindings;
use fsa_compiler::{List, ListPlan, Request, plan_list, whole_list};
use std::sync::Arc;

pub(crate) struct Lists {
    /// With those that are the items of another.
    pub(crate) all: Vec<(Arc<List>, ListPlan)>,
    /// What a function with no arms converts, if that is a list.
    pub(crate) whole: Option<Arc<List>>,
}

impl Lists {
    pub(super) fn new(
        item: &Item,
        attribute: &Attribute,
        bindings: &[Bindings],
        request: &Request,
    ) -> syn::Result<Self> {
        let converts = !attribute.has_bodies()
            && attribute.options.job() == Job::Match
            && matches!(item, Item::Function(own) if own.returns.value == Value::Converted && !own.returns.is_text());
        let whole = whole_list(&attribute.arms[0].pattern.pattern).filter(|_| converts);
        let mut all: Vec<(Arc<List>, ListPlan)> = Vec::new();
        for (arm, bindings) in attribute.arms.iter().zip(bindings) {
            let bound =
                bindings.variables.iter().filter_map(|own| own.list.clone()).chain(whole.clone());
            for list in bound
                .flat_map(|list| std::iter::successors(Some(list), |own| whole_list(&own.item)))
            {
                if !all.iter().any(|known| Arc::ptr_eq(&known.0, &list)) {
                    let plan = plan_list(&list, request)
                        .map_err(|error| syn::Error::new_spanned(&arm.pattern.tokens, error))?;
                    all.push((list, plan));
                }
            }
        }
        Ok(Self { all, whole })
    }

    pub(crate) fn number(&self, list: &Arc<List>) -> usize {
        self.all
            .iter()
            .position(|known| Arc::ptr_eq(&known.0, list))
            .expect("every bound list is planned")
    }
}
