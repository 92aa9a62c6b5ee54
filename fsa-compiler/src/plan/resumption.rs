//! PCRE2's `\G`, which holds where a search resumes.
//!
//! For a function that is the start of the input, as the tree has it. In a matcher that resumes, a `\G` that opens every
//! match turns the search into a prefix.

use super::{Mode, Request};
use crate::arm::Arm;
use crate::error::{Cause, Error};
use crate::syntax::{Condition, Kind, Node};

/// `node` without the `\G` that opens each of its matches, and how many those were.
fn after_resumption(node: &Node) -> Option<(Node, usize)> {
    match &*node.kind {
        Kind::Assert(condition) => {
            (*condition == Condition::at_resumption()).then(|| (Node::empty(), 1))
        }
        Kind::Concat(parts) => {
            let (first, count) = after_resumption(parts.first()?)?;
            Some((Node::concat([first].into_iter().chain(parts[1..].iter().cloned())), count))
        }
        Kind::Alternate(branches) => {
            let (branches, counts): (Vec<_>, Vec<_>) =
                branches.iter().map(after_resumption).collect::<Option<_>>()?;
            Some((Node::alternate(branches), counts.iter().sum()))
        }
        Kind::Group(body, name) => after_resumption(body)
            .map(|(body, count)| (Kind::Group(body, name.clone()).into(), count)),
        _ => None,
    }
}

/// The same request with no `\G` that depends on where it resumes. `None` if it is so already.
pub(super) fn as_prefix(request: &Request) -> Result<Option<Request>, Error> {
    let searches = request.mode == Mode::Search;
    let is_searching_stream = searches && request.form.is_stream();
    let first = request.arms.iter().find_map(|arm| arm.pattern.resumptions.first());
    if first.is_none() || !(request.form.resumes() || is_searching_stream) {
        return Ok(None);
    }
    let mut prefix =
        Request { mode: if searches { Mode::Prefix } else { request.mode }, ..request.clone() };
    for (index, arm) in prefix.arms.iter_mut().enumerate() {
        let places = std::mem::take(&mut arm.pattern.resumptions);
        match after_resumption(&arm.pattern.node) {
            Some((node, count)) if count == places.len() && !is_searching_stream => {
                arm.pattern.node = node
            }
            _ if places.is_empty() && !searches => {}
            _ => {
                let cause = r"where one match follows another, `\G` must open every match, and cannot stand in a stream";
                let help = "remove it, and use `lex`, `frames` or `prefix` at a cursor, whose matches start where the last one ended";
                return Err(Error::new(cause, help)
                    .at(places.last().or(first).cloned())
                    .because(Cause::Arm(Arm(index))));
            }
        }
    }
    Ok(Some(prefix))
}
