//! The stated limits. `docs/costs.md` lists them for users.

use crate::error::{Cause, Error};

/// How deeply groups and operators may nest. The passes over a pattern recurse this far.
pub const NESTING: usize = 250;
/// About a second of the unoptimised macro's time, and 70 MB.
pub(crate) const NFA_STATES: usize = 200_000;
/// In the NFA states that it would have. An address of the backtracker has 21 bits.
pub(crate) const WORD_LIST: usize = 1_000_000;
/// Tables number states in two bytes.
pub(crate) const TABLE_STATES: usize = 65_000;
pub(crate) const DFA_TRANSITIONS: usize = 2_000_000;
/// Beyond this many DFA states, plus two for each NFA state, the NFA engine is the better choice.
pub(crate) const SPARE_DFA_STATES: usize = 2_000;
/// A Unicode map has eleven bits for a value.
pub(crate) const CLASSES: usize = 2_000;
pub(crate) const BOUND_GROUPS: usize = 500;
pub(crate) const LOOKS: usize = 1_000;
pub(crate) const ARMS: usize = 10_000;
pub(crate) const NFA_MOVES: usize = 600_000;
pub(crate) const NFA_TABLE_BYTES: usize = 4 * 1024 * 1024;
/// A quarter of the stack of a thread that `std` spawns.
pub(crate) const STACK_BYTES: usize = 512 * 1024;
/// A stream counts them in two bytes.
const KEPT_BYTES: usize = 65_000;
/// A transducer numbers its registers in a byte.
pub(crate) const HELD_SYMBOLS: usize = 250;
/// A transducer's table has two bytes for the offset of an output.
pub(crate) const OUTPUT_BYTES: usize = u16::MAX as usize;
pub const REGEX_SYMBOLS: usize = 20_000;
/// In steps of about a tenth of a microsecond, unoptimised.
pub(crate) const WORK: usize = 20_000_000;
/// A DFA that the NFA engine could replace gets a fifth of a second, and more for a large NFA.
const SPARE_WORK: usize = 2_000_000;
const WORK_PER_NFA_STATE: usize = 400;

/// What one construction may spend. Work is counted, not timed, so every machine builds the same.
#[derive(Clone, Copy)]
pub struct Budget {
    states: usize,
    work: usize,
    spent: usize,
}

impl Budget {
    /// For a construction that has no fallback.
    pub const FULL: Self = Self { states: TABLE_STATES, work: WORK, spent: 0 };

    /// For a DFA that the NFA engine could replace.
    pub(crate) fn modest(nfa_states: usize) -> Self {
        Self {
            states: TABLE_STATES.min(SPARE_DFA_STATES + 2 * nfa_states),
            work: WORK.min(SPARE_WORK + WORK_PER_NFA_STATE * nfa_states),
            spent: 0,
        }
    }

    /// For a DFA that the rules of a set may share. Many may be tried, so each gets only what its NFA's size earns.
    pub(crate) fn frugal(nfa_states: usize) -> Self {
        // A state may name a list for each context, and the lists too are numbered in two bytes.
        let states = (TABLE_STATES / 8).min(SPARE_DFA_STATES / 8 + 2 * nfa_states);
        Self { states, work: WORK.min(2 * WORK_PER_NFA_STATE * nfa_states), spent: 0 }
    }

    pub fn spend(&mut self, work: usize) {
        self.spent += work;
    }

    pub fn check(&self, states: usize, classes: usize) -> Result<(), Error> {
        let limit = if states > self.states {
            format!("{} states", self.states)
        } else if states * classes > DFA_TRANSITIONS {
            format!("{DFA_TRANSITIONS} transitions")
        } else if self.spent > self.work {
            format!("{} steps of work", self.work)
        } else {
            return Ok(());
        };
        let progress = match states {
            0 => String::new(),
            _ => format!(": it had {states} states and was still growing"),
        };
        let message = format!("the automaton passes the limit of {limit}{progress}");
        Err(Error::new(message, "lower the counts of repeats that overlap the text before them")
            .because(Cause::LargeAutomaton))
    }
}

pub(crate) fn kept_bytes(needed: usize) -> Result<usize, Error> {
    if needed > KEPT_BYTES {
        let cause =
            format!("the stream passes the limit of {KEPT_BYTES} kept bytes: it needs {needed}");
        return Err(Error::new(
            cause,
            "lower `buffer`, or match at `fsa::Cursor::partial` on a buffer of your own",
        ));
    }
    Ok(needed)
}
