//! The requests that have no meaning, or pass a limit before anything is built.

use super::tuning::SLOW_TO_DETERMINIZE;
use super::{Form, Mode, Plan, Platform, Request};
use crate::arm::Arm;
use crate::error::{Cause, Error};
use crate::limits;
use crate::syntax::{Input, LONG_LIST, looks};
use fsa_runtime::__private::{CURSOR_RECALLS, Looks};

pub(super) fn check(request: &Request) -> Result<(), Error> {
    if request.arms.len() > limits::ARMS {
        return Err(Error::new(
            format!("the matcher passes the limit of {} arms", limits::ARMS),
            "split it into several matchers",
        ));
    }
    if let Some(look) = looks(request.arms.iter().map(|arm| &arm.pattern.node)).get(limits::LOOKS) {
        let cause = format!("the matcher passes the limit of {} different looks", limits::LOOKS);
        let help =
            "split it into several matchers; an atomic group has a look for each of its choices";
        return Err(Error::new(cause, help).at(look.source.clone()));
    }
    for (index, arm) in request.arms.iter().enumerate() {
        let error = if arm.groups.len() > limits::BOUND_GROUPS {
            Error::new(
                format!("the arm passes the limit of {} bound groups", limits::BOUND_GROUPS),
                "bind larger parts, and match those again",
            )
        } else if request.form.is_stream()
            && request.input == Input::Bytes
            && arm.pattern.node.sees_unicode_words()
        {
            Error::new(
                "a stream sees one byte ahead, and a Unicode word boundary needs a whole character",
                r"write `(?-u:\b)` for an ASCII boundary, or use a function",
            )
        } else if let Some(look) =
            looks([&arm.pattern.node]).iter().find(|look| look.depth() > Looks::MOST_DEPTH)
        {
            let cause = format!(
                "the pattern passes the limit of {} looks, one inside another",
                Looks::MOST_DEPTH
            );
            Error::new(
                cause,
                "flatten it: an atomic group and a possessive repeat count as looks too",
            )
            .at(look.source.clone())
        } else if arm.pattern.node.shortest > 0 {
            continue;
        } else if request.mode == Mode::Lex {
            Error::new(
                "a token cannot be empty, and this arm matches the empty string",
                "write `+` in place of `*`",
            )
        } else if matches!(request.form, Form::Frames(_)) {
            Error::new(
                "a frame cannot be empty, and this arm matches the empty string",
                "write `+` in place of `*`, or end it with its terminator",
            )
        } else if request.mode == Mode::Search && request.form.is_stream() {
            Error::new(
                "a `search` stream reports a match on its last byte, and this pattern matches the empty string",
                "write `+` in place of `*`",
            )
        } else {
            continue;
        };
        return Err(error.because(Cause::Arm(Arm(index))));
    }
    Ok(())
}

/// A cursor has a fixed room for the recall, without which a look with a loop is not linear.
pub(super) fn check_room(plan: &Plan, request: &Request) -> Result<(), Error> {
    let (room, needed) =
        (CURSOR_RECALLS[usize::from(request.platform == Platform::Hosted)], plan.recall_bytes());
    if request.form != Form::Cursor || needed <= room {
        return Ok(());
    }
    let all = looks(request.arms.iter().map(|arm| &arm.pattern.node));
    let largest =
        all.iter().filter(|look| look.body.longest.is_none()).max_by_key(|look| look.body.size);
    Err(Error::new(
        format!("to stay linear, the looks with no greatest length need {needed} bytes of memory, and a cursor has {room}"),
        "give their repeats a greatest count, as in ` {0,80}`, or return an iterator",
    )
    .at(largest.and_then(|look| look.source.clone())))
}

/// A list of words has no counts to lower.
pub(super) fn explained(error: Error, request: &Request) -> Error {
    let nodes = || request.arms.iter().map(|arm| &arm.pattern.node);
    let is_long_list = nodes().any(|node| node.size > SLOW_TO_DETERMINIZE && node.is_list());
    if is_long_list && error.is_large_automaton() { error.with_help(LONG_LIST) } else { error }
}
