//! Searching by an attempt at each start, for patterns whose searching DFA would be too large.
//!
//! A searching DFA explodes because it follows matches from many starts at once. From one start, the
//! same pattern often has a small DFA, and failing that, a backtracker is several times quicker than
//! the NFA engine. A prefilter leaves few starts to try.
//!
//! That alone could take quadratic or exponential time. So attempts are *paid for*: each byte of
//! progress earns as many steps as the NFA engine would spend on it. While the attempts are in debt,
//! the NFA engine searches instead. The whole stays linear, and within a small factor of the better of
//! the two.

use super::{Memory, NfaFinder};
use crate::cells::u8_at;
use crate::dfa::Table;
use crate::format::{field, table_format};
use crate::instrument::{InstructionSet, ran};
use crate::nfa::{Backtracker, Tried};
use crate::prefilter::{Gauge, Prefilter, Window};
use crate::scan::{Found, Miss, Scan};
use crate::vector::ByteSet;

/// The credit at the start, in steps for each byte of input and in all. On a line of 200 bytes that is
/// about what the simulation would take for one match.
const ADVANCE: (usize, usize) = (128, 32_768);
/// The steps that each byte of a match earns, since the simulation would have had to go over it.
const FOR_A_MATCH: usize = 64;

/// Which matches of a trial's DFA are the real pattern's. Where it finds none, there is none.
#[derive(Clone, Copy)]
pub enum Trust {
    Always,
    /// Large counts were loosened to `*`. Only a match of up to this many bytes is sure to have kept to
    /// them.
    Within(usize),
    /// It knows only how matches begin.
    Never,
}

field!([] Trust,
|reader| match reader.number() {
    0 => Trust::Always,
    1 => Trust::Never,
    _ => Trust::Within(reader.number()),
},
|trust, writer| match trust {
    Trust::Always => writer.number(0),
    Trust::Never => writer.number(1),
    Trust::Within(length) => { writer.number(2); writer.number(length) }
});

table_format! {
    /// A DFA for the matches from one start.
    pub struct Trial<'a> {
        pub table: Table<'a>,
        pub trust: Trust,
    }
}

table_format! {
    pub struct Attempts<'a> {
        pub prefilter: Option<Prefilter<'a>>,
        /// A searching DFA for at least the pattern's matches, which stops at the earliest end of one.
        pub scout: Option<Table<'a>>,
        /// Whether a match can start only with the input.
        pub is_anchored: bool,
        /// No match is empty.
        pub first_bytes: &'a [u8; ByteSet::SIZE],
        pub trial: Option<Trial<'a>>,
        pub backtracker: Option<Backtracker<'a>>,
        /// Absent if an attempt always ends within a fixed number of steps.
        pub fallback: Option<NfaFinder<'a>>,
        /// The steps that a byte earns.
        pub rate: usize,
    }
}

/// How the attempts in one window ended.
enum Outcome {
    Found(Found),
    /// With how far the last attempt got.
    Failed(Miss),
    /// The starts from this one on are left to the fallback.
    Unpaid(usize),
}

impl Trial<'_> {
    /// A loosened DFA may never die, so it gives up at this many times the length that it is sure of.
    const REACH: usize = 3;

    /// Also gives the steps that it took.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at(&self, input: &[u8], start: usize) -> (Tried, usize) {
        let table = &self.table;
        let limit = match self.trust {
            Trust::Always | Trust::Never => usize::MAX,
            Trust::Within(length) => {
                start.saturating_add(length.max(64).saturating_mul(Self::REACH))
            }
        };
        let mut state = table.start_at(input, start);
        let (mut at, mut end, mut accepted) = (start, start, state);
        let arm = loop {
            let Some(symbol) = table.alphabet.symbol_at(input, at) else {
                match table.end_arm(state) {
                    Some(arm) => {
                        end = at;
                        break Some(arm);
                    }
                    None => break table.arm(accepted),
                }
            };
            state = table.next(state, symbol.class);
            if state.0 <= table.last_accepting {
                if state.is_dead() {
                    break table.arm(accepted);
                }
                (accepted, end) = (state, if table.delayed { at } else { at + symbol.width });
            }
            at += symbol.width;
            if at > limit {
                return (Tried::Unsure, at - start);
            }
        };
        let tried = match (arm, self.trust) {
            (None, _) => Tried::Failed(Miss(at)),
            (_, Trust::Never) => Tried::Unsure,
            (_, Trust::Within(length)) if end - start > length => Tried::Unsure,
            (Some(arm), _) => Tried::Found(Found::new(start, end, arm)),
        };
        (tried, at - start)
    }
}

impl Attempts<'_> {
    /// The first match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first<const WORDS: usize, const ROOM: usize>(
        &self,
        input: &[u8],
    ) -> Result<Found, Miss> {
        self.next::<WORDS, ROOM, 0>(input, 0, &mut Memory::fresh())
    }

    /// The first match from `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<const WORDS: usize, const ROOM: usize, const MEMORY: usize>(
        &self,
        input: &[u8],
        mut from: usize,
        memory: &mut Memory<MEMORY>,
    ) -> Result<Found, Miss> {
        let (none, mut known) = (Miss(input.len()), None::<Window>);
        while from < input.len() && !(self.is_anchored && from > 0) {
            let window = match known {
                Some(Window { last, .. }) if from <= last => Window { start: from, last },
                _ => self.window(input, from, &mut memory.gauge).ok_or(none)?,
            };
            known = Some(window);
            let last = if self.is_anchored { 0 } else { window.last.min(input.len() - 1) };
            let outcome = self.try_starts(input, window.start, last, &mut memory.spent);
            memory.gauge.is_lucky = matches!(outcome, Outcome::Found(_));
            from = match (outcome, &self.fallback) {
                (Outcome::Found(found), _) => return Ok(found),
                (Outcome::Failed(miss), _) if self.is_anchored => return Err(miss),
                (Outcome::Unpaid(at), Some(fallback)) => {
                    let paid_at = (memory.spent.saturating_sub(Self::advance(input))
                        / self.rate.max(1))
                    .max(at);
                    match fall_back::<WORDS, ROOM, MEMORY>(fallback, input, at, paid_at, memory) {
                        Err(Miss(stop)) if stop > paid_at && !self.is_anchored => stop,
                        outcome => return outcome,
                    }
                }
                _ => window.last.saturating_add(1),
            };
        }
        Err(none)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn window(&self, input: &[u8], from: usize, gauge: &mut Gauge) -> Option<Window> {
        let scan = match (&self.prefilter, &self.scout) {
            (None, None) => return Some(Window { start: from, last: input.len() }),
            (Some(prefilter), None) => return prefilter.window(input, from, gauge),
            (None, Some(scout)) => scout.scan(input, from, usize::MAX),
            (Some(prefilter), Some(scout)) => prefilter.search(
                input,
                from,
                gauge,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |at, pause| scout.scan(input, at, pause),
            ),
        };
        scan.arm.map(|_| Window { start: scan.origin, last: scan.end.saturating_sub(1) })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(input: &[u8]) -> usize {
        input.len().saturating_mul(ADVANCE.0).clamp(ADVANCE.0 * 16, ADVANCE.1)
    }

    /// One copy serves all matchers.
    #[inline(never)]
    fn try_starts(&self, input: &[u8], mut at: usize, last: usize, spent: &mut usize) -> Outcome {
        let (first_bytes, mut miss) = (ByteSet::new(self.first_bytes), Miss(at));
        while at <= last {
            if first_bytes.contains(u8_at(input, at)) {
                let fuel = match self.fallback {
                    // A count that has saturated no longer measures anything.
                    Some(_) if *spent == usize::MAX => None,
                    Some(_) => at
                        .saturating_mul(self.rate)
                        .saturating_add(Self::advance(input))
                        .checked_sub(*spent),
                    None => Some(usize::MAX),
                };
                let Some(fuel) = fuel else { return Outcome::Unpaid(at) };
                let (tried, steps) = self.attempt(input, at, fuel);
                let earned = if let Tried::Found(found) = tried {
                    (found.end - at).saturating_mul(FOR_A_MATCH)
                } else {
                    0
                };
                *spent = spent.saturating_add(steps.saturating_sub(earned));
                match tried {
                    Tried::Found(found) => return Outcome::Found(found),
                    Tried::Failed(furthest) => miss = furthest,
                    Tried::Unsure => return Outcome::Unpaid(at),
                }
            }
            at += 1;
        }
        Outcome::Failed(miss)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn attempt(&self, input: &[u8], at: usize, fuel: usize) -> (Tried, usize) {
        /// The steps that starting and ending an attempt is worth.
        const OVERHEAD: usize = 4;
        let (tried, steps) = match &self.trial {
            Some(trial) => {
                ran("trial", InstructionSet::Scalar);
                trial.at(input, at)
            }
            None => (Tried::Unsure, 0),
        };
        match (tried, &self.backtracker) {
            (Tried::Unsure, Some(backtracker)) => {
                let (tried, more) = backtracker.attempt(input, at, None, &mut [], fuel);
                (tried, steps.saturating_add(more).saturating_add(OVERHEAD))
            }
            _ => (tried, steps + OVERHEAD),
        }
    }
}

/// The first match from `at`, unless the NFA engine is idle past `pause` before it finds one. Its two
/// passes are apart, so that matchers share each by the one size that it depends on.
#[cfg_attr(not(debug_assertions), inline(always))]
fn fall_back<const WORDS: usize, const ROOM: usize, const MEMORY: usize>(
    fallback: &NfaFinder<'_>,
    input: &[u8],
    at: usize,
    pause: usize,
    memory: &mut Memory<MEMORY>,
) -> Result<Found, Miss> {
    locate::<ROOM, MEMORY>(fallback, input, detect::<WORDS>(fallback, input, at, pause), memory)
}

#[cold]
#[inline(never)]
fn detect<const WORDS: usize>(
    fallback: &NfaFinder<'_>,
    input: &[u8],
    at: usize,
    pause: usize,
) -> Scan {
    ran("fallback", InstructionSet::Scalar);
    fallback
        .detector
        .as_ref()
        .map_or(Scan::at(input.len()), |detector| detector.scan::<WORDS>(input, at, pause))
}

#[cold]
#[inline(never)]
fn locate<const ROOM: usize, const MEMORY: usize>(
    fallback: &NfaFinder<'_>,
    input: &[u8],
    detected: Scan,
    memory: &mut Memory<MEMORY>,
) -> Result<Found, Miss> {
    fallback.locate::<ROOM, MEMORY>(input, detected, memory)
}
