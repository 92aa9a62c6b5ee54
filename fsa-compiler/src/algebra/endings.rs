//! Whether a stream, which reports a match as soon as it can, would cut a group short.

use super::languages;
use crate::dfa::DfaState;
use crate::syntax::{Context, Kind, Node, Pattern};

/// Whether the pattern can end in one of `groups` while more bytes would still belong to it. Where it `sees_ahead`, an
/// assertion can keep it from that.
pub fn ends_in_open_group(pattern: &Pattern, groups: &[String], sees_ahead: bool) -> bool {
    fn ends_in(node: &Node, is_open: &impl Fn(&Node, &String) -> bool, sees_ahead: bool) -> bool {
        let inner = |node: &Node| ends_in(node, is_open, sees_ahead);
        match &*node.kind {
            Kind::Group(body, name) => is_open(body, name) || inner(body),
            Kind::Concat(parts) => {
                let is_firm = |part: &Node| {
                    part.shortest > 0
                        || (sees_ahead && part.any(|kind| matches!(kind, Kind::Assert(_))))
                };
                parts[parts.iter().rposition(is_firm).unwrap_or(0)..].iter().any(inner)
            }
            Kind::Alternate(_) | Kind::Repeat(..) => node.kind.children().into_iter().any(inner),
            Kind::Set(_) | Kind::Assert(_) | Kind::Look(..) | Kind::Graph(_) => false,
        }
    }
    let is_open = |body: &Node, name: &String| {
        groups.contains(name) && can_go_on(&pattern.with_node(body.with_groups(&[])), sees_ahead)
    };
    ends_in(&pattern.node, &is_open, sees_ahead)
}

/// Whether some match is the start of a longer one.
fn can_go_on(pattern: &Pattern, sees_ahead: bool) -> bool {
    languages([pattern]).is_ok_and(|(alphabet, [dfa])| {
        let goes_on = |state: DfaState| {
            let accepts = |ahead: Context| {
                dfa.labels[state.0].ahead.contains(if sees_ahead { ahead } else { Context::Edge })
            };
            dfa.row(state)
                .iter()
                .zip(&alphabet.contexts)
                .any(|(&target, &ahead)| target != DfaState::DEAD && accepts(ahead))
        };
        dfa.states().any(goes_on)
    })
}
