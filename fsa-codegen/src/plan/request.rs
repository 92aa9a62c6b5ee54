//! The least that a signature needs of the automata.

use crate::parse::{Access, Delivery, Function, Item, Job, Shape, Spanning, Value};
use crate::validate::Checked;
use fsa_compiler::Input;
use fsa_compiler::{
    Arm, ArmRequest, Engine, Failure, Form, Need, Optimize, Platform, Request, Resync, Ties,
};
use syn::{Expr, ExprLit, Lit};

pub(super) fn of(checked: &Checked, platform: Platform) -> Request {
    let Checked { item, attribute, bindings, .. } = checked;
    let buffer = attribute.options.buffer.as_ref().map(|buffer| buffer.value);
    let (form, need, failure) = match item {
        Item::Stream(_) if attribute.options.frames.is_some() => {
            (Form::Frames(buffer), Need::Span, Failure::Silent)
        }
        Item::Stream(_) if bindings.iter().any(|arm| !arm.variables.is_empty()) => {
            (Form::KeepingStream(buffer), Need::Span, Failure::Silent)
        }
        Item::Stream(_) => (Form::Stream, Need::End, Failure::Silent),
        Item::Function(function) => of_function(checked, function),
    };
    let options = &attribute.options;
    let usual = if platform == Platform::BareMetal { Optimize::Size } else { Optimize::Speed };
    let arms = attribute.arms.iter().zip(bindings);
    Request {
        arms: arms
            .map(|(arm, bindings)| ArmRequest {
                pattern: arm.pattern.pattern.clone(),
                groups: bindings.groups.clone(),
            })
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
        max_bytes: options.max_bytes.as_ref().map(|limit| limit.value),
        replacements: (options.job() == Job::Replace)
            .then(|| attribute.bodies().map(|body| fixed_text(body, item.input())).collect())
            .flatten(),
        skipped: (0..attribute.arms.len())
            .filter(|&arm| matches!(&attribute.arms[arm].body, Some(Expr::Continue(own)) if own.label.is_none()))
            .map(Arm)
            .collect(),
        resync: options.resync.as_ref().map(|resync| Resync {
            bytes: resync.value.clone(),
            starts_frame: resync.name == "resync_at",
            is_reported: attribute
                .fallback
                .as_ref()
                .is_some_and(|fallback| !matches!(fallback.body, Expr::Continue(_))),
        }),
        ways: super::switches::ways(),
        max_stack: options.max_stack.as_ref().map(|limit| limit.value),
    }
}

fn of_function(checked: &Checked, function: &Function) -> (Form, Need, Failure) {
    let (returns, attribute) = (&function.returns, &checked.attribute);
    let form = match function.outline.signature.constness {
        Some(_) => Form::ConstFunction,
        None if function.access == Access::Cursor => Form::Cursor,
        None if attribute.options.job() == Job::Each => Form::Set,
        None if matches!(returns.shape, Shape::Iterator | Shape::Rewritten(_)) => Form::Iterator,
        None => Form::Function,
    };
    let binds = checked.bindings.iter().any(|arm| !arm.variables.is_empty());
    let gives_text = !attribute.has_bodies() && returns.value != Value::Unit;
    let moves_past =
        form == Form::Cursor || matches!(attribute.options.job(), Job::Replace | Job::Split);
    let need = if binds || moves_past || gives_text || !matches!(returns.spanning, Spanning::No) {
        Need::Span
    } else if form == Form::Iterator || attribute.arms.len() > 1 {
        Need::End
    } else {
        Need::Existence
    };
    let is_located = returns.shape == Shape::Single
        && returns.delivery == Delivery::Result
        && attribute.fallback.is_none();
    (form, need, if is_located { Failure::Located } else { Failure::Silent })
}

fn fixed_text(body: &Expr, input: Input) -> Option<Vec<u8>> {
    match body {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value().into_bytes()),
        Expr::Lit(ExprLit { lit: Lit::ByteStr(bytes), .. }) if input == Input::Bytes => {
            Some(bytes.value())
        }
        Expr::Group(group) => fixed_text(&group.expr, input),
        _ => None,
    }
}
