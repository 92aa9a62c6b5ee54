//! The variables of an arm.

use crate::diagnostic::mistake;
use crate::parse::{Arm, Usage};
use fsa_automata::__private::{Binding, binding, group_names};
use quote::ToTokens;
use syn::ext::IdentExt;

pub(crate) struct Variable {
    pub(crate) usage: Usage,
    pub(crate) captured: Captured,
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

pub(super) fn of_arm(arm: &Arm) -> syn::Result<Bindings> {
    let (body, pattern) = (arm.body.to_token_stream(), &arm.pattern.pattern);
    let (mut variables, mut groups) = (Vec::new(), Vec::new());
    if let Some(whole) = &arm.whole {
        let name = whole.unraw().to_string();
        if group_names(pattern).contains(&name) {
            return Err(mistake(
                whole,
                format!("`{name}` names both the match and a group in it"),
                "rename one of them",
            ));
        }
        variables.extend(
            Usage::find(&body, &name).map(|usage| Variable { usage, captured: Captured::Match }),
        );
    }
    for name in group_names(pattern) {
        let Some(usage) = Usage::find(&body, name) else { continue };
        let captured = match binding(pattern, name) {
            Binding::Always => Captured::Group(groups.len()),
            Binding::Sometimes => Captured::OptionalGroup(groups.len()),
            Binding::Sealed => {
                let cause =
                    format!("the group `{name}` is inside an operator that does not keep groups");
                return Err(mistake(
                    &usage.variable,
                    cause,
                    "only `+`, `|` and `repeat` keep them; bind the whole match with `name @ pattern`, and match that again",
                ));
            }
        };
        variables.push(Variable { usage, captured });
        groups.push(name.clone());
    }
    Ok(Bindings { variables, groups })
}
