//! How long a stream's step through a sparse DFA can take, in instructions of a Cortex-M0.

use crate::support::{IntoVec, vec_of};
use fsa_runtime::__private::Code;

/// What the parts of a step take.
#[derive(Clone, Copy)]
pub(crate) struct Pace {
    /// To fetch an instruction and to branch to its code.
    pub(crate) dispatch: usize,
    /// For a case or a range.
    pub(crate) test: usize,
    pub(crate) edit: usize,
    /// To copy a record.
    pub(crate) copy: usize,
}

/// The slowest step from each of `addresses`.
pub(super) fn from_each(code: &[u8], addresses: &[usize], pace: Pace) -> Vec<usize> {
    let mut known = vec![None; code.len()];
    let step = |&address: &usize| {
        // Only a run that has been under way can have its least count.
        let has_begun = code[address] & !Code::LOW == Code::RUN && code[address + 1] > 0;
        let after = if has_begun {
            from(code, address + Code::length(code[address]), pace, &mut known)
        } else {
            0
        };
        from(code, address, pace, &mut known) + after
    };
    addresses.iter().map(step).into_vec()
}

/// The step from `start`. Paths that take no byte have no cycle, but may be long.
fn from(code: &[u8], start: usize, pace: Pace, known: &mut [Option<usize>]) -> usize {
    let mut pending = vec![start];
    while let Some(&at) = pending.last() {
        let (op, next) = (code[at], at + Code::length(code[at]));
        let address =
            |place: usize| usize::from(u16::from_le_bytes([code[place], code[place + 1]]));
        // A byte that ends a frame goes on to accept it.
        let ending = |target: usize| (code[target] == Code::FINAL).then_some(target);
        let tests = pace.test * usize::from(op & Code::LOW);
        let (own, onward) = match op & !Code::LOW {
            Code::CASES => (
                tests,
                (at + 2..next).step_by(3).map(address).filter_map(ending).chain([next]).into_vec(),
            ),
            Code::IF => (tests, vec![address(at + 1), next]),
            Code::RUN => (tests + pace.test, vec_of((code[at + 1] == 0).then_some(next))),
            Code::TAKE => (tests, vec_of(ending(next))),
            Code::COPY if code[at + 1] != Code::BLANK => (pace.edit + pace.copy, vec![next]),
            Code::MARK | Code::COPY => (pace.edit, vec![next]),
            _ if op < Code::CASES => (0, vec_of(ending(next))),
            _ if op == Code::JUMP => (0, vec![address(at + 1)]),
            _ if op == Code::FAIL || op == Code::ACCEPT => (0, Vec::new()),
            _ => (0, vec![next]),
        };
        match onward.iter().find(|&&target| known[target].is_none()) {
            Some(&target) => pending.push(target),
            None => {
                known[at] = Some(
                    pace.dispatch
                        + own
                        + onward.iter().filter_map(|&target| known[target]).max().unwrap_or(0),
                );
                pending.pop();
            }
        }
    }
    known[start].unwrap_or(0)
}
