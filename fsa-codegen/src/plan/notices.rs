//! What the user should hear about a plan that can be built.

use crate::diagnostic::{Warning, lint_levels, mistake};
use crate::parse::{Access, Arm, Attribute, Function, Item, Job, Options, Value};
use crate::validate::{Bindings, Captured, WHOLE_MATCH};
use fsa_compiler::{
    BARE_METAL_STACK, CURSOR_ROOMS, Findings, Mode, Plan, Platform, PointerWidth,
    ends_in_open_group, group, group_is_repeated, has_one_anchor, seems_to_capture,
};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};

pub(super) fn of(
    plan: &Plan,
    item: &Item,
    attribute: &Attribute,
    bindings: &[Bindings],
    platform: Platform,
) -> TokenStream {
    let own = &attribute.notes.warnings;
    // A mistake in a pattern explains whatever follows from it.
    let of_arms =
        if own.is_empty() { of_arms(&plan.findings, &attribute.arms) } else { Vec::new() };
    let of_stack = PointerWidth::ALL.map(|width| of_stack(plan, attribute, platform, width));
    let of_repeats = attribute.arms.iter().zip(bindings).map(|(arm, own)| of_repeats(arm, own));
    let of_function: Vec<_> = match item {
        Item::Function(function) => {
            let anchors = attribute.arms.iter().map(|arm| of_anchors(arm, &attribute.options));
            anchors
                .chain([
                    of_groups(function, attribute),
                    of_cursor(plan, function, attribute, platform),
                ])
                .collect()
        }
        Item::Stream(_) => {
            let endings = attribute
                .arms
                .iter()
                .zip(bindings)
                .map(|(arm, bindings)| of_ending(arm, bindings, &attribute.options));
            endings.chain([of_steps(plan, attribute, platform)]).collect()
        }
    };
    let sources = &attribute.notes.sources;
    quote!(#(#own)* #(#of_arms)* #(#of_stack)* #(#of_repeats)* #(#of_function)* #sources)
}

fn of_groups(function: &Function, attribute: &Attribute) -> Option<Warning> {
    let arm = &attribute.arms[0];
    let gives_match = arm.body.is_none()
        && function.returns.value != Value::Unit
        && attribute.options.job() == Job::Match;
    let message = "this gives the whole match, and no group of it: for a group, write `(name) @ pattern => name` or return a tuple; for the whole match, write `(?:…)`";
    (gives_match && seems_to_capture(&arm.pattern.pattern))
        .then(|| warning(arm, "UNUSED_GROUP", message))
}

fn of_anchors(arm: &Arm, options: &Options) -> Option<Warning> {
    let message = "with no mode, a pattern must match the whole input, so this anchor does nothing: add `search` to match a part of it, or remove the anchor";
    (options.mode() == Mode::Whole && has_one_anchor(&arm.pattern.pattern))
        .then(|| warning(arm, "ONE_ANCHOR", message))
}

fn of_repeats(arm: &Arm, bindings: &Bindings) -> Option<Warning> {
    let group =
        bindings.groups.iter().find(|group| group_is_repeated(&arm.pattern.pattern, group))?;
    let shown = group.parse().map_or_else(
        |_| format!("the group `{group}`"),
        |position: usize| format!("group {}", position + 1),
    );
    let message = format!(
        "{shown} is inside a repeat, so it holds the last round only: for every round, bind a list, as in `(all @ \"[0-9]+\".separated_by(\",\", 1..))`"
    );
    Some(warning(arm, "REPEATED_GROUP", &message))
}

fn of_ending(arm: &Arm, bindings: &Bindings, options: &Options) -> Option<Warning> {
    let (searches, mut groups) = (options.mode() == Mode::Search, bindings.groups.clone());
    let mut pattern =
        (searches || options.frames.is_some()).then(|| arm.pattern.pattern.clone())?;
    if bindings.variables.iter().any(|variable| variable.captured == Captured::Match) {
        pattern = group(&pattern, WHOLE_MATCH.to_owned()).ok()?;
        groups.push(WHOLE_MATCH.to_owned());
    }
    let message = r"a stream reports a match as soon as it has one, so the last group here is cut short, as `T=(?<n>\d+)` gives 2 for `T=215`: end the pattern with its terminator";
    ends_in_open_group(&pattern, &groups, searches).then(|| warning(arm, "CUT_SHORT", message))
}

fn of_steps(plan: &Plan, attribute: &Attribute, platform: Platform) -> Option<Warning> {
    /// Instructions. At 16 MHz that is half the time between two bytes at 115,200 baud.
    const SLOW: usize = 500;
    let (slowest, _) =
        plan.slowest_step().filter(|step| step.0 > SLOW && platform == Platform::BareMetal)?;
    let way_out = match attribute.options.frames {
        Some(_) => {
            "end each bound group with a byte that it cannot hold, and lower the counts of repeats that overlap"
        }
        None => {
            "if each match starts where the last one ended, use `frames`; or lower the counts of repeats that overlap"
        }
    };
    let message =
        format!("one byte may take this stream {slowest} instructions on a Cortex-M0: {way_out}");
    Some(warning(&attribute.arms[0], "SLOW_STEP", &message))
}

fn of_cursor(
    plan: &Plan,
    function: &Function,
    attribute: &Attribute,
    platform: Platform,
) -> Option<Warning> {
    let (room, needed) =
        (CURSOR_ROOMS[usize::from(platform == Platform::Hosted)], plan.scratch_words());
    let [room, needed] = [room, needed].map(|words| words * u32::BITS as usize);
    let message = format!(
        "a cursor remembers {room} failed states and this automaton has up to {needed}, so input that keeps almost matching may take quadratic time: return an iterator, or split the arms among several functions"
    );
    (function.access == Access::Cursor && needed > room)
        .then(|| warning(&attribute.arms[0], "LARGE_FOR_A_CURSOR", &message))
}

fn warning(arm: &Arm, name: &'static str, message: &str) -> Warning {
    let first = arm.pattern.tokens.clone().into_iter().next();
    let mut warning =
        Warning::new(first.map_or_else(Span::call_site, |first| first.span()), name, message);
    warning.attributes = lint_levels(&arm.attributes);
    warning
}

fn of_arms(findings: &Findings, arms: &[Arm]) -> Vec<Warning> {
    if findings.matches_nothing {
        let message =
            "no input can match: look for assertions or operands that rule each other out";
        return vec![warning(&arms[0], "EMPTY_LANGUAGE", message)];
    }
    let never =
        "this arm can never win: move it before the arms that take its matches, or remove it";
    let by_folding = "this arm wins only on `ſ` or the Kelvin sign, which `(?i)` takes for `s` and `k`: move it before the arms that take its other matches";
    let losers = findings.losers.iter().map(|arm| (arm, never));
    let all = losers.chain(findings.fold_winners.iter().map(|arm| (arm, by_folding)));
    all.map(|(arm, message)| warning(&arms[arm.0], "UNREACHABLE_ARM", message)).collect()
}

/// A macro cannot see the target, so each pointer width gets its own figure, under a condition.
fn of_stack(
    plan: &Plan,
    attribute: &Attribute,
    platform: Platform,
    width: PointerWidth,
) -> Option<TokenStream> {
    let (bytes, bits) = (plan.stack_bytes(width), (width as usize).to_string());
    let condition = quote!(#[cfg(target_pointer_width = #bits)]);
    let way_out = "lower the counts of repeats, bind fewer groups, or match the parts one by one";
    match &attribute.options.max_stack {
        Some(limit) if bytes > limit.value => {
            let cause = format!(
                "the engine takes {bytes} bytes of stack, and `max_stack` is {}",
                limit.value
            );
            let error =
                mistake(&limit.name, cause, format!("raise it, or {way_out}")).into_compile_error();
            Some(quote!(#condition #error))
        }
        None if platform == Platform::BareMetal && bytes > BARE_METAL_STACK => {
            let message = format!(
                "the engine takes {bytes} bytes of stack: accept that with `max_stack = {bytes}`, or {way_out}"
            );
            let mut warning = warning(&attribute.arms[0], "LARGE_STACK", &message);
            warning.attributes = condition;
            Some(warning.into_token_stream())
        }
        _ => None,
    }
}
