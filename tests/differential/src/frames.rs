//! Runs the plan of a stream of frames, as its expansion would.

use crate::keeping::with_constant;
use crate::run::Runner;
use fsa_compiler::{self as compiler, Exit, FramesPlan, Listing, Ranges, Root, Statement};
use fsa_runtime::__private::parts::Parts;
use fsa_runtime::__private::*;

/// Spare groups, records and threads do no harm.
const GROUPS: usize = 8;
const RECORDS: usize = 16;
const THREADS: usize = 24;
const BANKS: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub enum Frame {
    /// Its arm, and each group's offset in it and bytes.
    Complete(usize, Vec<Option<(usize, Vec<u8>)>>),
    Full,
    Skipped,
}

impl Runner {
    /// `None` if it needs larger arrays than there are here.
    pub fn frames(&self, input: &[u8]) -> Option<Vec<Frame>> {
        let Root::Frames(plan) = &self.plan.root else { panic!("this has no frames") };
        with_constant!(BYTES = plan.bytes, match &plan.recognizer {
            _ if plan.groups > GROUPS => None,
            compiler::Recognizer::Dfa(table) if plan.records == 1 => Some(run::<FrameDfa<u8, BYTES, GROUPS, 1>, BYTES>(plan, &table.tables.view::<SparseFrames>(), input)),
            compiler::Recognizer::Dfa(table) => Some(run::<FrameDfa<u8, BYTES, GROUPS, RECORDS>, BYTES>(plan, &table.tables.view::<SparseFrames>(), input)),
            compiler::Recognizer::Code { table, listing } if plan.records == 1 => Some(run::<FrameDfa<u8, BYTES, GROUPS, 1>, BYTES>(plan, &(&table.tables.view::<Listed>(), Walker(listing)), input)),
            compiler::Recognizer::Code { table, listing } => Some(run::<FrameDfa<u8, BYTES, GROUPS, RECORDS>, BYTES>(plan, &(&table.tables.view::<Listed>(), Walker(listing)), input)),
            compiler::Recognizer::Nfa { table, threads } => (*threads <= THREADS && plan.records <= BANKS)
                .then(|| run::<FrameNfa<u8, BYTES, GROUPS, BANKS, THREADS>, BYTES>(plan, &table.tables.view::<NfaFrames>(), input)),
        }, 0 1 2 3 4)
    }
}

fn run<R: Recognizer<Record = Record<u8, BYTES, GROUPS>>, const BYTES: usize>(
    plan: &FramesPlan,
    table: &impl Runs<R>,
    input: &[u8],
) -> Vec<Frame> {
    let (mut stream, framing) = (Frames::<R>::START, plan.framing.tables.view());
    let step = |byte: Option<&u8>| {
        let arm = usize::from(match byte {
            Some(&byte) => {
                stream.push(&framing, table, byte);
                stream.latest()?.0
            }
            None => stream.finish(&framing, table)?.0,
        });
        let Some(homes) = plan.homes.get(arm) else { return Some(Frame::Skipped) };
        if plan.can_overflow[arm] && homes.iter().any(|&home| stream.record(home).fits().is_err()) {
            return Some(Frame::Full);
        }
        let group = |(group, &home): (usize, &usize)| {
            let (record, (bytes, start)) = (stream.record(home), stream.record(home).part(group));
            record.has(group).then(|| (start, bytes.to_vec()))
        };
        Some(Frame::Complete(arm, homes.iter().enumerate().map(group).collect()))
    };
    input.iter().map(Some).chain([None]).filter_map(step).collect()
}

/// Does what the code of a listing would.
#[derive(Clone, Copy)]
struct Walker<'a>(&'a Listing);

impl Statements for Walker<'_> {
    fn has_optional_groups(self) -> bool {
        self.0.has_optional_groups
    }

    fn run(self, entry: u8, thread: &mut Thread, byte: u8, records: &mut impl Editor) -> usize {
        let has = |set: &Ranges| set.iter().any(|range| range.contains(&byte));
        let mut block = self.0.entries.iter().find(|known| known.0 == entry).expect("an entry").1;
        loop {
            let mut statements = self.0.blocks[block.0].iter();
            let exit = loop {
                match *statements.next().expect("a block is left") {
                    Statement::If(ref set, _) if !has(set) => {}
                    Statement::If(_, exit) | Statement::Leave(exit) => break exit,
                    Statement::Run { ref set, least, most, place } => {
                        if has(set) && thread.extends_run(least, most) {
                            return place.into();
                        }
                        if thread.ends_run_early(least) {
                            return Listed::NOWHERE;
                        }
                    }
                    Statement::Mark { record, tag } => records.mark(record.into(), tag.into()),
                    Statement::Copy { to, from } => records.copy(to.into(), from.into()),
                    Statement::Arm(arm) => thread.set_arm(arm.0 as u16),
                }
            };
            match exit {
                Exit::Take(place, arm) => {
                    arm.into_iter().for_each(|arm| thread.set_arm(arm.0 as u16));
                    return place.into();
                }
                Exit::Go(next) => {
                    assert!(next.0 > block.0, "a jump goes forward");
                    block = next;
                }
                Exit::Stop => return Listed::NOWHERE,
            }
        }
    }
}
