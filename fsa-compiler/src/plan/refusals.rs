//! The requests that have no meaning, or pass a limit before anything is built.

use super::tuning::SLOW_TO_DETERMINIZE;
use super::{Engine, Form, Mode, Request};
use crate::arm::Arm;
use crate::error::{Cause, Error};
use crate::limits;
use crate::syntax::{Input, LONG_LIST};

pub(super) fn check(request: &Request) -> Result<(), Error> {
    if request.arms.len() > limits::ARMS {
        return Err(Error::new(
            format!("the matcher passes the limit of {} arms", limits::ARMS),
            "split it into several matchers",
        ));
    }
    for (index, arm) in request.arms.iter().enumerate() {
        let error = if arm.groups.len() > limits::BOUND_GROUPS {
            Error::new(
                format!("the arm passes the limit of {} bound groups", limits::BOUND_GROUPS),
                "bind larger parts, and match those again",
            )
        } else if request.form.is_stream()
            && request.input == Input::Bytes
            && arm.pattern.node.has_unicode_boundary()
        {
            Error::new(
                "a stream sees one byte ahead, and a Unicode word boundary needs a whole character",
                r"write `(?-u:\b)` for an ASCII boundary, or use a function",
            )
        } else if arm.pattern.trailing.is_some() && request.form.is_stream() {
            Error::new(
                "a stream cannot go back to a match once it has seen what follows",
                "make that a part of the pattern, or use a function on `fsa::Cursor::partial`",
            )
        } else if arm.pattern.trailing.is_some() && request.mode == Mode::Whole {
            Error::new(
                "nothing follows a match of the whole input",
                "add `prefix`, `search` or `lex`, or remove the trailing context",
            )
        } else if arm.pattern.trailing.is_some()
            && request.form == Form::ConstFunction
            && request.engine == Engine::Dfa
        {
            Error::new(
                "in a `const fn`, only the NFA engine has trailing context",
                "remove `const` or `engine = dfa`",
            )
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

/// A list of words has no counts to lower.
pub(super) fn explained(error: Error, request: &Request) -> Error {
    let nodes = || request.arms.iter().map(|arm| &arm.pattern.node);
    let is_long_list = nodes().any(|node| node.size > SLOW_TO_DETERMINIZE && node.is_list());
    if is_long_list && error.is_large_automaton() { error.with_help(LONG_LIST) } else { error }
}
