//! A stream of frames. The runtime's `stream/frames` and `stream/record` have the idea.

use super::encoding::Encoded;
use super::sparse::{has_optional_groups, note};
use super::{
    ArmRequest, Engine, Findings, FramesPlan, Lookup, Note, Optimize, Planner, Recognizer, Resync,
    Way, tuning,
};
use crate::algebra::{languages, longest_match};
use crate::arm::Arm;
use crate::dfa::{Anchor, DfaState, Homes, Machine, Reach, Report, Rules};
use crate::error::{Cause, Error};
use crate::limits;
use crate::nfa::EpsilonFree;
use crate::support::{Interner, IntoVec, vec_of};
use crate::syntax::{ByteSet, Context, ContextSet, Kind, Node, Pattern};
use crate::tables::{self, Listing, Pace, Reader, SparseDfa, Tables};
use fsa_runtime::__private::{Framing, Listed, NfaFrames, SparseFrames};

/// The bytes that `pattern` matches.
///
/// # Errors
/// If it matches anything else, or nothing.
pub fn single_bytes(pattern: &Pattern) -> Result<Vec<u8>, Error> {
    let (alphabet, [dfa]) = languages([pattern])?;
    if alphabet.has_assertions() || dfa.lengths() != Some((1, 1)) {
        let help = r#"write one byte or a class, as in "\n" or "[$]", where a bare `$` would be an anchor; for lines that end in "\r\n", the "\n" is enough"#;
        return Err(Error::new(
            "a stream resynchronises on single bytes, and this pattern is not a set of those",
            help,
        ));
    }
    let classes = (0..=u8::MAX).zip(alphabet.byte_classes());
    Ok(classes
        .filter(|&(_, class)| dfa.next(dfa.start(), class) != DfaState::DEAD)
        .map(|member| member.0)
        .into_vec())
}

/// For each group, the record that has it. One that a match can pass twice has its own.
fn homes(arm: &ArmRequest) -> Vec<usize> {
    fn passes(node: &Node, group: &String) -> usize {
        let inner = node.kind.children().into_iter().map(|child| passes(child, group));
        match &*node.kind {
            Kind::Group(_, name) => usize::from(name == group) + inner.sum::<usize>(),
            Kind::Alternate(_) => inner.max().unwrap_or(0),
            Kind::Repeat(_, repeat) => {
                inner.sum::<usize>().min(2) * repeat.most.unwrap_or(2).min(2)
            }
            _ => inner.sum(),
        }
    }
    let mut repeated = Interner::starting_with(None);
    arm.groups
        .iter()
        .map(|group| repeated.intern((passes(&arm.pattern.node, group) > 1).then_some(group)))
        .into_vec()
}

/// The most bytes that the groups which are `inside` can hold together. `None` if there is no bound.
fn most_kept(
    arm: &ArmRequest,
    node: &Node,
    inside: &impl Fn(&String) -> bool,
) -> Result<Option<usize>, Error> {
    if matches!(&*node.kind, Kind::Group(_, name) if inside(name)) {
        return longest_match(&arm.pattern.with_node(node.with_groups(&[])));
    }
    let inner = node.kind.children().into_iter().map(|child| most_kept(arm, child, inside));
    let inner = inner.collect::<Result<Option<Vec<usize>>, Error>>()?;
    Ok(inner.map(|inner| {
        if let Kind::Concat(_) = *node.kind {
            inner.iter().sum()
        } else {
            inner.into_iter().max().unwrap_or(0)
        }
    }))
}

impl Planner<'_> {
    pub(super) fn frames(&mut self, buffer: Option<usize>) -> Result<FramesPlan, Error> {
        let (arms, resync) =
            (&self.request.arms, self.request.resync.as_ref().expect("frames resynchronise"));
        let homes: Homes = arms.iter().map(homes).into_vec();
        let (bytes, can_overflow) = self.record_size(&homes, buffer)?;
        let (encoded, groups) =
            (self.encode_with_tags(arms)?, homes.iter().map(Vec::len).max().unwrap_or(0));
        let build = |budget| {
            Machine::recording(&encoded.nfa, &encoded.alphabet, &homes, Reach::Shortest, budget)
        };
        let machine = self.determinized(&encoded.nfa, build)?;
        if let Some(machine) = &machine {
            self.findings =
                Findings::new(self.request, &encoded.alphabet, &machine.dfa, |reached| {
                    machine.winners(reached)
                });
        }
        let has_optional_groups = has_optional_groups(arms);
        let sparse = machine.and_then(|machine| {
            SparseDfa::new(&machine, &encoded.alphabet, Reader::Frames, has_optional_groups)
        });
        let banks = homes.iter().flatten().max().map_or(1, |last| last + 1);
        let copy = (bytes + 6 * groups + 4) * tuning::MOVED_BYTE;
        let (recognizer, records, slowest_step) = match sparse {
            Some(dfa) => {
                let (recognizer, pace) = self.frames_by_dfa(&dfa, has_optional_groups);
                let (records, steps) =
                    (dfa.records.max(banks), dfa.steps(&encoded.alphabet, Pace { copy, ..pace }));
                // A byte that starts a frame may have ended another.
                let slowest = steps.iter().max().unwrap_or(&0)
                    + if resync.starts_frame { steps[0] } else { 0 };
                (recognizer, records, tuning::STEP + (records - 1) * tuning::THREAD + slowest)
            }
            None if self.request.engine == Engine::Dfa => {
                let help = "remove `engine = dfa` to let the NFA engine run it, or split the arms among several streams";
                return Err(Error::new(
                    "the frames pass the limits of a sparse DFA: 64 KiB, 4,096 arms, 128 groups and 16 records",
                    help,
                ));
            }
            None => {
                let (recognizer, moves) = self.frames_by_nfa(&encoded, &homes, groups)?;
                (
                    recognizer,
                    banks,
                    moves * (2 * tuning::NFA_MOVE + banks * copy + groups * tuning::NFA_MOVE),
                )
            }
        };
        Ok(FramesPlan {
            recognizer,
            framing: self.framing(resync),
            bytes,
            groups,
            records,
            homes,
            can_overflow,
            slowest_step,
        })
    }

    /// The bytes in a record, and for each arm whether its groups can have more.
    fn record_size(
        &self,
        homes: &Homes,
        buffer: Option<usize>,
    ) -> Result<(usize, Vec<bool>), Error> {
        let mut needs = Vec::new();
        for (index, (arm, homes)) in self.request.arms.iter().zip(homes).enumerate() {
            let of_record = |&record: &usize| {
                let is_inside = |name: &String| {
                    arm.groups
                        .iter()
                        .zip(homes)
                        .any(|(group, &home)| group == name && home == record)
                };
                most_kept(arm, &arm.pattern.node, &is_inside)
            };
            let mut records = homes.clone();
            records.dedup();
            let need =
                records.iter().map(of_record).collect::<Result<Option<Vec<usize>>, Error>>()?;
            needs.push(need.map(|needs| needs.into_iter().max().unwrap_or(0)));
            if needs[index].or(buffer).is_none() {
                let cause = "a stream keeps the bytes of the groups that it binds, and one of these has no greatest length";
                let help = "add `buffer = N`, and a frame with more gives `ErrorKind::Full`; or bound the repeats, as in `{1,8}`";
                return Err(Error::new(cause, help).because(Cause::Arm(Arm(index))));
            }
        }
        let bytes = needs
            .iter()
            .filter_map(|need| need.iter().chain(&buffer).min().copied())
            .max()
            .unwrap_or(0);
        Ok((
            limits::kept_bytes(bytes)?,
            needs.iter().map(|need| need.is_none_or(|need| need > bytes)).into_vec(),
        ))
    }

    fn framing(&self, Resync { bytes, starts_frame, is_reported }: &Resync) -> Lookup {
        let (arms, set) = (&self.request.arms, ByteSet::of(bytes.iter().copied()));
        let may_be_alone = |arm: &ArmRequest| {
            arm.pattern.node.shortest == 1
                && super::prefilter::first_bytes(&arm.pattern.node)
                    .iter()
                    .any(|byte| set.contains(byte))
        };
        let tables = Tables::of(&Framing {
            resync: &set.wrapping_ranges(),
            starts_frame: *starts_frame,
            skipped: if *is_reported { arms.len() + 1 } else { 0 },
            can_lag: *starts_frame && *is_reported && arms.iter().any(may_be_alone),
        });
        let place = if *starts_frame { "at" } else { "after" };
        Lookup {
            tables,
            note: Note::new(format!("frames, which resynchronise {place} a byte"), ""),
        }
    }

    fn frames_by_dfa(&self, dfa: &SparseDfa, has_optional_groups: bool) -> (Recognizer, Pace) {
        let is_worth = |listing: &Listing| {
            listing.blocks.len() <= tuning::MOST_INSTRUCTIONS_AS_CODE
                && (self.request.optimize == Optimize::Speed
                    || listing.statements() <= tuning::SMALL_LISTING)
        };
        let listing = (self.request.ways.contains(Way::Code)
            && dfa.code.len() <= tuning::LONGEST_LISTED)
            .then(|| Listing::new(&dfa.code, has_optional_groups));
        let Some(listing) = listing.flatten().filter(is_worth) else {
            let tables = Tables::of(&SparseFrames { code: &dfa.code, has_optional_groups });
            return (Recognizer::Dfa(Lookup { tables, note: note(dfa, "") }), tuning::INTERPRETED);
        };
        let first_final = listing.first_final.into();
        let tables = Tables::of(&Listed { text: &listing.text, first_final });
        let code = Note::new(format!("as code, {} statements", listing.statements()), "");
        let table = Lookup { tables, note: note(dfa, "").with([code]) };
        (Recognizer::Code { table, listing }, tuning::COMPILED)
    }

    /// Also gives the number of its moves.
    fn frames_by_nfa(
        &self,
        encoded: &Encoded,
        homes: &Homes,
        groups: usize,
    ) -> Result<(Recognizer, usize), Error> {
        let Encoded { nfa, alphabet, .. } = encoded;
        let free = EpsilonFree::new(nfa)?.with_needed_tags(nfa);
        let pike_vm = self.pike_vm(
            encoded,
            &free,
            &Rules::new(Anchor::Input, Report::AtEnd),
            self.why_no_dfa(),
        )?;
        let live =
            free.live_contexts(nfa, alphabet, ContextSet::of(|ahead| ahead == Context::Edge));
        let bits = |contexts: &ContextSet| {
            Context::ALL
                .iter()
                .rev()
                .fold(0, |bits, &context| bits << 1 | u8::from(contexts.contains(context)))
        };
        let rows = homes
            .iter()
            .flat_map(|homes| (0..groups).map(|group| homes.get(group).copied().unwrap_or(0)));
        let tables = Tables::of(&NfaFrames {
            nfa: pike_vm.tables.view(),
            live: &vec_of(live.iter().map(bits)),
            groups,
            homes: &tables::u16s(rows),
        });
        let note = Note::sized("PikeVM", free.moves.len(), self.why_no_dfa());
        Ok((
            Recognizer::Nfa { table: Lookup { tables, note }, threads: free.moves.len() },
            free.moves.iter().map(Vec::len).sum(),
        ))
    }
}
