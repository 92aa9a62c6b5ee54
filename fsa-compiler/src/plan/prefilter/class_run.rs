//! The table of the runtime's `ClassRun`, for a factor such as `\w{12,}`.

use super::candidate::{Candidate, Method};
use super::frequency::Frequencies;
use super::prefixes::bytes_used;
use crate::plan::tuning::{CANDIDATE, CLASS_RUN as RUN, SAME_CLASS};
use crate::syntax::{Kind, Node, Unit};
use crate::tables::Tables;
use fsa_runtime::__private::{ClassRun, Finder};

/// From this length, looking at one byte can rule out a run's length of text.
const SKIPPING_RUN: usize = 64;
/// Small enough for any target's `usize`.
const LONGEST_RUN: usize = 0x3FFF;

/// The bytes of the first part, as often as the parts that keep to them demand.
pub(super) fn candidate(parts: &[Node]) -> Option<Candidate> {
    /// Each costs a walk of its tree.
    const MOST_PARTS: usize = 32;
    let first = parts.iter().position(|part| part.longest != Some(0))?;
    let set = bytes_used(&parts[first]);
    let others = parts[first + 1..]
        .iter()
        .take(MOST_PARTS)
        .take_while(|part| bytes_used(part).union(set) == set);
    let inside = &parts[..=first + others.count()];
    let length = inside
        .iter()
        .fold(0, |length: usize, part| length.saturating_add(part.shortest))
        .min(LONGEST_RUN);
    // Where every set is of characters and has one of ASCII, `length` is a count of characters too.
    let is_other = |kind: &Kind| matches!(kind, Kind::Set(set) if set.unit == Unit::Byte || set.widths().is_none_or(|widths| widths.0 > 1));
    let counts_characters =
        set.iter().any(|byte| byte >= 0x80) && !inside.iter().any(|part| part.any(is_other));
    // Spaces and line ends break up even the widest set that lacks them.
    let share = Frequencies::new(set).of(set).min(if set.contains(b' ') { 1.0 } else { 0.75 });
    let onward = share.max(SAME_CLASS);
    let rate =
        share * onward.powi(length as i32 - 1) * if share < 1.0 { 1.0 - onward } else { 1.0 };
    (length > 1).then(|| Candidate {
        method: Method::ClassRun,
        tables: Tables::of(&Finder::ClassRun(ClassRun {
            set: &set.nibble_table(),
            length,
            counts_characters,
        })),
        // Each of its hits takes a call of its own.
        cost: CANDIDATE * rate + if length < SKIPPING_RUN { RUN } else { 4.0 / length as f64 },
        rate,
    })
}
