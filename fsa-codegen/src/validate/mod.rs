//! Checking that the attribute and the item fit together.

mod bindings;
mod rules;

pub(crate) use bindings::{Bindings, Captured, Variable};

use crate::parse::{Attribute, Item};

/// An item and an attribute that mean something together.
pub(crate) struct Checked {
    pub(crate) item: Item,
    pub(crate) attribute: Attribute,
    /// For each arm.
    pub(crate) bindings: Vec<Bindings>,
}

impl Checked {
    pub(crate) fn new(item: Item, attribute: Attribute) -> syn::Result<Self> {
        let bindings: Vec<_> =
            attribute.arms.iter().map(bindings::of_arm).collect::<syn::Result<_>>()?;
        rules::check(&item, &attribute, bindings.iter().flat_map(|arm| &arm.variables).next())?;
        Ok(Self { item, attribute, bindings })
    }
}
