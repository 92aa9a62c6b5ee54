//! Whether an arm's groups can be found by lengths and delimiters. The runtime's `delimited` has the idea.
//!
//! Each part of the pattern must have one length, or be followed only by parts of one length, or hold no byte with which
//! the rest can start. A match can then be cut into its parts in one way only, so priorities do not matter.

use super::prefilter::{bytes_used, first_bytes};
use super::{ArmRequest, Call, Loop, Note};
use crate::syntax::{ByteSet, Kind, Node, Repeat};
use crate::tables::Tables;
use fsa_runtime::__private::{Delimited, Stage};

/// Each part is compared with all that follows it.
const MOST_STATES: usize = 1000;

pub(super) fn delimited(arm: &ArmRequest) -> Option<Call> {
    let node =
        Some(arm.pattern.node.with_groups(&arm.groups)).filter(|node| node.size <= MOST_STATES)?;
    let mut writer = Writer { groups: &arm.groups, stages: Vec::new(), barrier: 0 };
    writer.sequence(node.parts(), &Node::empty())?;
    let note = Note::new("by lengths and delimiters", "a match has one way to be cut");
    Some(Call::new(Loop::DelimitedGroups, Tables::of(&Delimited { stages: &writer.stages }), note))
}

struct Writer<'a> {
    groups: &'a [String],
    stages: Vec<[u8; 4]>,
    /// The stages before this one are optional, or decide on such, so no later one may be merged into them.
    barrier: usize,
}

fn has_groups(node: &Node) -> bool {
    node.any(|kind| matches!(kind, Kind::Group(..)))
}

fn length(node: &Node) -> Option<u16> {
    node.longest.filter(|&longest| longest == node.shortest)?.try_into().ok()
}

/// A range with all of `inside` and none of `outside`.
fn separating(inside: ByteSet, outside: ByteSet) -> Option<[u8; 2]> {
    let ranges =
        ByteSet::of((0..=u8::MAX).filter(|&byte| !outside.contains(byte))).wrapping_ranges();
    ranges
        .into_iter()
        .find(|&[first, extent]| inside.iter().all(|byte| byte.wrapping_sub(first) <= extent))
}

impl Writer<'_> {
    /// `after` is the rest of the pattern.
    fn sequence(&mut self, parts: &[Node], after: &Node) -> Option<()> {
        for (index, part) in parts.iter().enumerate() {
            if !parts[index..].iter().chain([after]).any(has_groups) {
                break;
            }
            let rest = Node::concat(parts[index + 1..].iter().chain([after]).cloned());
            self.part(part, &rest)?;
        }
        Some(())
    }

    fn part(&mut self, part: &Node, rest: &Node) -> Option<()> {
        match &*part.kind {
            Kind::Group(body, name) => {
                let group = self.groups.iter().position(|bound| bound == name)?;
                let end =
                    u8::try_from(2 * group + 1).ok().filter(|&tag| tag != Delimited::NO_TAG)?;
                self.mark(end - 1);
                // The group's end is still to come.
                let marked =
                    Node::concat([Kind::Group(Node::empty(), String::new()).into(), rest.clone()]);
                self.sequence(body.parts(), &marked)?;
                self.mark(end);
            }
            Kind::Repeat(body, Repeat { least: 0, most: Some(1), .. })
                if has_groups(body) && body.shortest > 0 =>
            {
                let decision = self.stages.len();
                self.push(Stage::Optional, separating(first_bytes(body), first_bytes(rest))?);
                self.barrier = self.stages.len();
                self.sequence(body.parts(), rest)?;
                self.barrier = self.stages.len();
                self.stages[decision][3] = (self.barrier - decision - 1).try_into().ok()?;
            }
            _ if has_groups(part) => return None,
            _ => match (length(part), length(rest)) {
                (Some(own), _) => self.forward(own)?,
                (_, Some(rest)) => self.push(Stage::FromEnd, rest.to_le_bytes()),
                _ => self.push(Stage::Run, separating(bytes_used(part), first_bytes(rest))?),
            },
        }
        Some(())
    }

    fn push(&mut self, stage: Stage, [low, high]: [u8; 2]) {
        self.stages.push([stage as u8, low, high, Delimited::NO_TAG]);
    }

    /// The latest stage, if more can be merged into it.
    fn open_stage(&mut self) -> Option<&mut [u8; 4]> {
        self.stages[self.barrier..].last_mut().filter(|last| last[3] == Delimited::NO_TAG)
    }

    fn forward(&mut self, count: u16) -> Option<()> {
        match self.open_stage() {
            Some([stage, low, high, _]) if *stage == Stage::Forward as u8 => {
                [*low, *high] = u16::from_le_bytes([*low, *high]).checked_add(count)?.to_le_bytes();
            }
            _ => self.push(Stage::Forward, count.to_le_bytes()),
        }
        Some(())
    }

    fn mark(&mut self, tag: u8) {
        match self.open_stage() {
            Some(last) => last[3] = tag,
            None => self.stages.push([Stage::Forward as u8, 0, 0, tag]),
        }
    }
}
