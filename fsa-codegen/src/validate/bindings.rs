//! The variables of an arm.

use crate::diagnostic::mistake;
use crate::parse::{Arm, Fallback, Job, Typing, Usage, map_tails};
use fsa_compiler::{
    Binding, List, binding, group, group_can_be_empty, group_list, group_names,
    groups_as_they_open, whole_list,
};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use std::sync::Arc;
use syn::Expr;
use syn::ext::IdentExt;

pub(crate) struct Variable {
    pub(crate) usage: Usage,
    pub(crate) captured: Captured,
    /// Whether it is a group that can match the empty string.
    pub(crate) can_be_empty: bool,
    /// If it takes the items of one.
    pub(crate) list: Option<Arc<List>>,
}

/// What a variable is converted from. A number is a place among the arm's bound groups.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Captured {
    Match,
    Group(usize),
    OptionalGroup(usize),
}

pub(crate) struct Bindings {
    /// Those that the arm's expression uses.
    pub(crate) variables: Vec<Variable>,
    /// The names of those that are groups.
    pub(crate) groups: Vec<String>,
}

/// `body` as it is searched for variables. A replacement is only formatted, which says nothing of its type.
fn uses(body: Option<&Expr>, job: Job) -> TokenStream {
    match body {
        Some(body) if job == Job::Replace => {
            map_tails(body, &|tail| quote!(format_args!("", #tail))).into_token_stream()
        }
        _ => body.to_token_stream(),
    }
}

fn of_match(whole: Option<&Ident>, body: &TokenStream) -> Option<Variable> {
    let usage = Usage::find(body, &whole?.unraw().to_string())?;
    Some(Variable { usage, captured: Captured::Match, can_be_empty: false, list: None })
}

/// One that is only formatted, indexed or compared is its text.
fn takes_items(usage: &Usage) -> bool {
    usage.typing == Typing::Inferred || usage.is_iterated
}

pub(super) fn of_fallback(fallback: &Fallback) -> Option<Variable> {
    of_match(fallback.whole.as_ref(), &fallback.body.to_token_stream())
}

/// A name that no group in a pattern can have.
pub(crate) const WHOLE_MATCH: &str = "@";

/// A frame keeps only its groups, so a match that is bound becomes one.
pub(super) fn keep_match(arm: &mut Arm, bindings: &mut Bindings) -> syn::Result<()> {
    if let Some(whole) =
        bindings.variables.iter_mut().find(|variable| variable.captured == Captured::Match)
    {
        whole.captured = Captured::Group(bindings.groups.len());
        bindings.groups.push(WHOLE_MATCH.to_owned());
        let grouped = group(&arm.pattern.pattern, WHOLE_MATCH.to_owned());
        arm.pattern.pattern =
            grouped.map_err(|error| syn::Error::new_spanned(&arm.pattern.tokens, error))?;
    }
    Ok(())
}

impl Bindings {
    /// Numbers the groups as they open, so that arms which begin alike set the same tags.
    pub(super) fn sort(&mut self, arm: &Arm) {
        let mut sorted = groups_as_they_open(&arm.pattern.pattern);
        sorted.retain(|group| self.groups.contains(group));
        sorted.extend(Vec::from_iter(
            self.groups.iter().filter(|group| !sorted.contains(group)).cloned(),
        ));
        for variable in &mut self.variables {
            if let Captured::Group(index) | Captured::OptionalGroup(index) = &mut variable.captured
            {
                *index =
                    sorted.iter().position(|group| *group == self.groups[*index]).unwrap_or(*index);
            }
        }
        self.groups = sorted;
    }
}

pub(super) fn of_arm(arm: &Arm, job: Job) -> syn::Result<Bindings> {
    let (body, pattern) = (uses(arm.body.as_ref(), job), &arm.pattern.pattern);
    // Each variable's name, and its group's.
    let mut names = Vec::from_iter(
        arm.positions
            .iter()
            .map(|(name, position)| (name.unraw().to_string(), position.to_string())),
    );
    let own = group_names(pattern)
        .filter(|&group| arm.positions.iter().all(|(name, _)| name.unraw() != group));
    names.extend(own.map(|group| (group.clone(), group.clone())));
    if let Some(whole) =
        arm.whole.as_ref().filter(|whole| names.iter().any(|(name, _)| whole.unraw() == name))
    {
        let cause = format!("`{}` names both the match and a group in it", whole.unraw());
        return Err(mistake(whole, cause, "rename one of them"));
    }
    let whole = of_match(arm.whole.as_ref(), &body).map(|own| Variable {
        list: whole_list(pattern).filter(|_| takes_items(&own.usage)),
        ..own
    });
    let (mut variables, mut groups) = (Vec::from_iter(whole), Vec::new());
    for (name, group) in names {
        let Some(usage) = Usage::find(&body, &name) else { continue };
        let captured = match binding(pattern, &group) {
            Binding::Always => Captured::Group(groups.len()),
            Binding::Sometimes => Captured::OptionalGroup(groups.len()),
            Binding::Sealed => {
                let shown = group.parse().map_or_else(
                    |_| format!("the group `{group}`"),
                    |position: usize| format!("group {}", position + 1),
                );
                return Err(mistake(
                    &usage.variable,
                    format!(
                        "{shown} is inside a look-around or an operator that does not keep groups"
                    ),
                    "only `+`, `|` and `repeat` keep them; bind the whole match with `name @ pattern`, and match that again",
                ));
            }
        };
        let list = group_list(pattern, &group)
            .map_err(|error| syn::Error::new_spanned(&usage.variable, error))?
            .filter(|_| takes_items(&usage));
        let can_be_empty = list.is_none() && group_can_be_empty(pattern, &group);
        variables.push(Variable { usage, captured, can_be_empty, list });
        groups.push(group);
    }
    Ok(Bindings { variables, groups })
}
