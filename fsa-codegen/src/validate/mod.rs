//! Checking that the attribute and the item fit together, and planning what they ask for.

mod bindings;
mod rules;

pub(crate) use bindings::{Captured, Variable};

use crate::diagnostic::{Warning, mistake};
use crate::parse::{Arm, Attribute, Item, Value, Wrapper};
use fsa_automata::__private::{
    self as automata, ArmRequest, Cause, Engine, Failure, Form, Need, Optimize, Plan, Platform,
    Request, Ties,
};
use proc_macro2::{Span, TokenStream};

/// Everything that the expansion needs, with no mistakes left in it.
pub(crate) struct Matcher {
    pub(crate) item: Item,
    pub(crate) attribute: Attribute,
    /// For each arm.
    pub(crate) variables: Vec<Vec<Variable>>,
    pub(crate) request: Request,
    pub(crate) plan: Plan,
}

impl Matcher {
    pub(crate) fn new(
        item: Item,
        mut attribute: Attribute,
        platform: Platform,
    ) -> syn::Result<Self> {
        let (variables, groups): (Vec<_>, Vec<_>) =
            attribute.arms.iter().map(bindings::of_arm).collect::<syn::Result<_>>()?;
        rules::check(&item, &attribute, &variables)?;
        let request = request(&item, &attribute, &variables, groups, platform);
        let plan = automata::plan(&request).map_err(|error| {
            let arm = if let Cause::Arm(arm) = automata::cause(&error).0 {
                &attribute.arms[arm.0..=arm.0]
            } else {
                &attribute.arms[..]
            };
            attribute.notes.locate(
                &error,
                TokenStream::from_iter(arm.iter().map(|arm| arm.pattern.tokens.clone())),
            )
        })?;
        if let Some(limit) =
            attribute.options.max_bytes.as_ref().filter(|limit| plan.table_bytes() > limit.value)
        {
            let help = if request.optimize == Optimize::Speed {
                "raise it, or try `optimize = size`"
            } else {
                "raise it, or simplify the pattern"
            };
            return Err(mistake(
                &limit.name,
                format!(
                    "the tables take {} bytes, and `max_bytes` is {}",
                    plan.table_bytes(),
                    limit.value
                ),
                help,
            ));
        }
        if attribute.notes.warnings.is_empty() {
            attribute.notes.warnings = warnings(&plan, &attribute.arms);
        }
        Ok(Self { item, attribute, variables, request, plan })
    }
}

fn request(
    item: &Item,
    attribute: &Attribute,
    variables: &[Vec<Variable>],
    groups: Vec<Vec<String>>,
    platform: Platform,
) -> Request {
    let options = &attribute.options;
    let (form, need, failure) = match item {
        Item::Stream(_) => (Form::Stream, Need::End, Failure::Silent),
        Item::Function(function) => {
            let returns = &function.returns;
            let form = match function.outline.signature.constness {
                Some(_) => Form::ConstFunction,
                None if returns.is_iterator => Form::Iterator,
                None => Form::Function,
            };
            let binds = variables.iter().any(|variables| !variables.is_empty());
            let need = if binds
                || returns.is_spanned
                || (!attribute.has_bodies() && returns.value != Value::Unit)
            {
                Need::Span
            } else if returns.is_iterator || attribute.arms.len() > 1 {
                Need::End
            } else {
                Need::Existence
            };
            (
                form,
                need,
                if returns.wrapper == Wrapper::Result && !returns.is_iterator {
                    Failure::Located
                } else {
                    Failure::Silent
                },
            )
        }
    };
    let usual = if platform == Platform::BareMetal { Optimize::Size } else { Optimize::Speed };
    Request {
        arms: attribute
            .arms
            .iter()
            .zip(groups)
            .map(|(arm, groups)| ArmRequest { pattern: arm.pattern.pattern.clone(), groups })
            .collect(),
        input: item.input(),
        mode: options.mode(),
        ties: options.ties.as_ref().map_or(Ties::First, |ties| ties.value),
        need,
        failure,
        form,
        optimize: options.optimize.as_ref().map_or(usual, |optimize| optimize.value),
        platform,
        engine: options.engine.as_ref().map_or(Engine::Automatic, |engine| engine.value),
    }
}

fn warnings(plan: &Plan, arms: &[Arm]) -> Vec<Warning> {
    let warning = |arm: &Arm, name, message: &str| {
        let span = arm
            .pattern
            .tokens
            .clone()
            .into_iter()
            .next()
            .map_or_else(Span::call_site, |first| first.span());
        Warning { span, name, message: message.to_owned() }
    };
    if plan.matches_nothing {
        return vec![warning(
            &arms[0],
            "EMPTY_LANGUAGE",
            "no input can match: look for assertions or operands that rule each other out",
        )];
    }
    let message =
        "this arm can never win: move it before the arms that take its matches, or remove it";
    plan.losers.iter().map(|loser| warning(&arms[loser.0], "UNREACHABLE_ARM", message)).collect()
}
