//! Checking that the attribute and the item fit together.

mod bindings;
mod jobs;
mod rules;
mod stream;
mod transducer;

pub(crate) use bindings::{Bindings, Captured, Variable, WHOLE_MATCH};

use crate::parse::{Attribute, Item};

/// An item and an attribute that mean something together.
pub(crate) struct Checked {
    pub(crate) item: Item,
    pub(crate) attribute: Attribute,
    /// For each arm.
    pub(crate) bindings: Vec<Bindings>,
    /// The name before `@ _`, if it is used.
    pub(crate) unmatched: Option<Variable>,
}

impl Checked {
    pub(crate) fn new(item: Item, mut attribute: Attribute) -> syn::Result<Self> {
        if let Item::Function(_) = item {
            stream::check_absent(&attribute.options)?;
        }
        let mut bindings: Vec<_> = attribute
            .arms
            .iter()
            .map(|arm| bindings::of_arm(arm, attribute.options.job()))
            .collect::<syn::Result<_>>()?;
        if attribute.options.frames.is_some() {
            attribute
                .arms
                .iter_mut()
                .zip(&mut bindings)
                .try_for_each(|(arm, own)| bindings::keep_match(arm, own))?;
        }
        bindings.iter_mut().zip(&attribute.arms).for_each(|(own, arm)| own.sort(arm));
        let unmatched = attribute.fallback.as_ref().and_then(bindings::of_fallback);
        let variable = bindings.iter().flat_map(|arm| &arm.variables).chain(&unmatched).next();
        if let Some(expression) = attribute.transducer() {
            transducer::check(&item, &attribute, expression)?;
        }
        jobs::check(&item, &attribute)?;
        rules::check(&item, &attribute, variable)?;
        Ok(Self { item, attribute, bindings, unmatched })
    }
}
