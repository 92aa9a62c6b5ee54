//! The records of a DFA that keeps its threads apart by their starts.

use super::Tables;
use crate::arm::Arm;
use crate::dfa::Generational;
use fsa_runtime::__private::{Generations, Timing};

/// `None` if a slot's number does not fit in a byte, or a record's in two.
pub(crate) fn generations(built: &Generational) -> Option<Tables> {
    let (slots, mut records) = (u8::try_from(built.slots).ok()?, Vec::new());
    for record in &built.records {
        let (arm, timing) = record.completes.unwrap_or((Arm(0), Timing::NoMatch));
        records.push(timing as u8);
        records.extend((arm.0 as u16).to_le_bytes());
        let source = |slot: u8| {
            record
                .sources
                .get(usize::from(slot))
                .map_or(slot, |source| source.map_or(slots, |source| source as u8))
        };
        records.extend((0..slots).map(source));
    }
    (built.records.len() < u16::MAX.into()).then(|| Tables::of(&Generations { records: &records }))
}
