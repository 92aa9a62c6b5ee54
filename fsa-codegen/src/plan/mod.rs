//! Asking `fsa-compiler` for a plan, and holding that plan to the user's limits.

mod lists;
mod notices;
mod request;
mod switches;

pub(crate) use lists::Lists;

use crate::diagnostic::mistake;
use crate::parse::{Attribute, Item};
use crate::validate::{Bindings, Checked, Variable};
use fsa_compiler::{
    self as compiler, Cause, Failure, Mode, Optimize, Plan, Platform, Request, Tables,
};
use proc_macro2::TokenStream;

/// Everything that the expansion needs.
pub(crate) struct Matcher {
    pub(crate) item: Item,
    pub(crate) attribute: Attribute,
    /// For each arm.
    pub(crate) bindings: Vec<Bindings>,
    pub(crate) unmatched: Option<Variable>,
    pub(crate) request: Request,
    pub(crate) plan: Plan,
    pub(crate) lists: Lists,
    /// For a function whose error is named `Explained`.
    pub(crate) expectations: Option<Tables>,
    /// Items that make the compiler warn, or fail on some targets.
    pub(crate) notices: TokenStream,
}

impl Matcher {
    pub(crate) fn new(checked: Checked, platform: Platform) -> syn::Result<Self> {
        let request = request::of(&checked, platform);
        let Checked { item, attribute, bindings, unmatched } = checked;
        let plan = compiler::plan(&request).map_err(|error| {
            let arms = match compiler::cause(&error).0 {
                Cause::Arm(arm) => &attribute.arms[arm.0..=arm.0],
                _ => &attribute.arms[..],
            };
            let patterns =
                TokenStream::from_iter(arms.iter().map(|arm| arm.pattern.tokens.clone()));
            attribute.notes.locate(&error, patterns)
        })?;
        let lists = Lists::new(&item, &attribute, &bindings, &request)?;
        let explains = request.failure == Failure::Located
            && matches!(request.mode, Mode::Whole | Mode::Prefix)
            && matches!(&item, Item::Function(function) if function.returns.is_explained());
        let expectations = explains.then(|| compiler::expectations(&request));
        let notices = notices::of(&plan, &item, &attribute, &bindings, platform);
        let notices =
            notices.into_iter().chain(switches::tracking().into_iter().flatten()).collect();
        let matcher = Self {
            item,
            attribute,
            bindings,
            unmatched,
            request,
            plan,
            lists,
            expectations,
            notices,
        };
        if let Some(limit) = &matcher.attribute.options.max_bytes
            && matcher.table_bytes() > limit.value
        {
            let cause = format!(
                "the tables take {} bytes, and `max_bytes` is {}",
                matcher.table_bytes(),
                limit.value
            );
            let help = match matcher.request.optimize {
                Optimize::Speed => "raise it, or try `optimize = size`",
                Optimize::Size => "raise it, or simplify the pattern",
            };
            return Err(mistake(&limit.name, cause, help));
        }
        Ok(matcher)
    }

    pub(crate) fn table_bytes(&self) -> usize {
        let lists = self.lists.all.iter().map(|own| own.1.step.table_bytes());
        lists.chain(self.expectations.iter().map(Tables::bytes)).sum::<usize>()
            + self.plan.table_bytes()
    }
}
