//! The driver of a search: candidates, then a verifier, which also finds the start and the groups.
//!
//! A prefilter gives a window of offsets at which a match may start. Either the backtracker makes an attempt at
//! each of them, or the *plain engine* (a DFA, or the NFA engine) reads through the window.
//!
//! Prefilters and attempts are quick on most text, and can be slow or even exponential on some. So they run on a
//! [`Budget`]: they may take the time that the plain engine would have taken to get as far. When they overspend,
//! they rest and the plain engine goes on alone. A search is therefore linear, and never much slower than that.

use super::Scratch;
use crate::alphabet::boundary_from;
use crate::budget::Budget;
use crate::dfa::Looks;
use crate::format::table_format;
use crate::instrument::{InstructionSet, ran};
use crate::nfa::{Backtracker, Machine, Memo, Set, Tried};
use crate::prefilter::{Prefilter, Sieve, Window};
use crate::scan::{Found, Miss};
use crate::tuning;
use core::mem::MaybeUninit;
use core::ops::RangeInclusive;

/// The pause of a scan that is to go on to the end.
pub const NEVER: usize = usize::MAX;

table_format! {
    pub struct Pipeline<'a> {
        pub prefilter: Option<Prefilter<'a>>,
        /// The prefilter's pattern may start so many bytes before the match, in a look behind.
        pub least_past: u8,
        pub most_past: u8,
        /// Whether a match may also start with the input, where the prefilter has no hit.
        pub tries_start: bool,
        /// Without `attempts` it is empty.
        pub program: Backtracker<'a>,
        pub attempts: bool,
        /// The [`Set`] of the bytes that a match can begin with.
        pub first_bytes: u32,
        /// No match has fewer bytes.
        pub shortest: usize,
        /// Whether a match can start only with the input.
        pub is_anchored: bool,
        /// Whether it is called once for an input, from its start.
        pub looks_once: bool,
        /// Whether the plain engine reads characters, and so must start on a boundary.
        pub on_boundaries: bool,
        /// The plain engine takes about `1 << price` cycles a byte. Zero if there is none, since the
        /// attempts are linear by themselves.
        pub price: u8,
    }
}

/// Where the plain engine is to read: from an offset, until it is idle past another.
#[derive(Clone, Copy)]
pub struct Resume {
    pub from: usize,
    pub pause: usize,
}

type PlainEngine<const MEMORY: usize, const RECALL: usize> =
    fn(&[u8], Resume, &mut Scratch<MEMORY, RECALL>, &mut [usize]) -> Result<Found, Miss>;

/// What came of one window.
enum Outcome {
    Found(Found),
    /// No match starts before this offset.
    Passed(usize),
    /// The budget ran out at this start.
    Overspent(usize),
}

impl Pipeline<'_> {
    /// The first match from `from`. `attempt` tries one start, with room for `FRAMES` choices to come back to.
    /// Both it and `plain` fill in the `tags` of a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find<const FRAMES: usize, const MEMORY: usize, const RECALL: usize>(
        &self,
        input: &[u8],
        mut from: usize,
        scratch: &mut Scratch<MEMORY, RECALL>,
        tags: &mut [usize],
        mut attempt: impl FnMut(&mut Machine<'_>, usize, &mut [usize]) -> Tried,
        mut plain: impl FnMut(Resume, &mut Scratch<MEMORY, RECALL>, &mut [usize]) -> Result<Found, Miss>,
    ) -> Result<Found, Miss> {
        let (mut frames, none) = ([const { MaybeUninit::uninit() }; FRAMES], Miss(input.len()));
        let last_start = input.len().checked_sub(self.shortest).ok_or(none)?;
        // With one start, a prefilter can only refuse the input. An attempt mostly does that sooner on a long one.
        let is_of_use = |_: &&Prefilter<'_>| !self.is_anchored || input.len() < tuning::LONG_TEXT;
        if self.looks_once
            && !self.tries_start
            && let Some(prefilter) = self.prefilter.as_ref().filter(is_of_use)
            && prefilter.rules_out(input, &mut scratch.candidates)
        {
            return Err(none);
        }
        let budget = Budget::new(self.price, scratch.clock.max(from));
        let mut machine = Machine::new(&self.program, input, input, &mut frames, budget);
        let prefilter = self.prefilter.as_ref().filter(|_| !self.is_anchored);
        let mut sieve = Sieve::new(prefilter);
        while from <= last_start && !(self.is_anchored && from > 0) {
            let is_resting = self.price > 0 && from < scratch.resting_until;
            let window = match prefilter {
                _ if is_resting => Window { start: from, last: scratch.resting_until },
                _ if self.tries_start && from == 0 => Window { start: 0, last: 0 },
                Some(prefilter) => {
                    machine.budget.spend(tuning::CANDIDATE);
                    let earliest = from.saturating_sub(self.most_past.into());
                    let window =
                        prefilter.window(input, earliest, &mut scratch.candidates, &mut sieve);
                    self.after_past(window.ok_or(none)?, from..=last_start).ok_or(none)?
                }
                None => Window { start: from, last: if self.is_anchored { 0 } else { last_start } },
            };
            let outcome = if !is_resting && machine.budget.is_overspent(window.last) {
                Outcome::Overspent(window.start)
            } else if window.start > window.last {
                Outcome::Passed(window.start)
            } else if self.attempts && !is_resting {
                self.try_starts(&mut machine, window, tags, &mut attempt)
            } else {
                let start = if self.on_boundaries {
                    boundary_from(input, window.start)
                } else {
                    window.start
                };
                let resume = Resume { from: start, pause: window.last.max(start) };
                // Memory that no call is lent stays in registers.
                let outcome = match MEMORY + RECALL {
                    0 => plain(resume, &mut Scratch::fresh(), tags),
                    _ => plain(resume, scratch, tags),
                };
                let stop = outcome.map_or_else(|miss| miss.0, |found| found.end);
                machine.budget.spend_bytes(if is_resting { 0 } else { stop - start });
                match outcome {
                    Ok(found) => Outcome::Found(found),
                    Err(miss) if stop <= resume.pause || self.is_anchored => return Err(miss),
                    // Even at the end of the input, where an empty match may be left.
                    Err(_) => Outcome::Passed(stop),
                }
            };
            match outcome {
                Outcome::Found(found) => {
                    if self.price > 0 {
                        scratch.clock = machine.budget.clock().saturating_sub(tuning::MATCH);
                    }
                    return Ok(found);
                }
                Outcome::Passed(_) if self.is_anchored => return Err(Miss(machine.furthest())),
                Outcome::Passed(next) => from = next,
                Outcome::Overspent(start) => {
                    ran("rest", InstructionSet::Scalar);
                    let hit = if prefilter.is_some() { window.last } else { start };
                    let reached = hit.max(machine.furthest()).max(machine.budget.clock());
                    (from, scratch.resting_until) = (start, reached.saturating_add(tuning::REST));
                    machine.forget(Budget::new(self.price, scratch.resting_until));
                }
            }
            sieve.note_failure();
        }
        Err(none)
    }

    /// The same, by one copy of the driver that all the rules of a large set share. The attempts are bytecode.
    #[inline(never)]
    pub fn find_shared<const MEMORY: usize, const RECALL: usize, const DEPTH: usize>(
        &self,
        input: &[u8],
        from: usize,
        scratch: &mut Scratch<MEMORY, RECALL>,
        tags: &mut [usize],
        (leading, looks): (Memo, Option<&Looks<'_>>),
        plain: PlainEngine<MEMORY, RECALL>,
    ) -> Result<Found, Miss> {
        self.find::<{ Backtracker::FRAMES }, MEMORY, RECALL>(
            input,
            from,
            scratch,
            tags,
            |machine, start, tags| machine.interpret::<DEPTH>(start, leading, tags, looks),
            |resume, scratch, tags| plain(input, resume, scratch, tags),
        )
    }

    /// Which of `starts` a match can have, if the text that their look behind demands starts in this window.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after_past(&self, window: Window, starts: RangeInclusive<usize>) -> Option<Window> {
        if self.most_past == 0 {
            return Some(window);
        }
        // An empty window says that none starts before it.
        let last =
            window.last.max(window.start.saturating_sub(1)).saturating_add(self.most_past.into());
        let start = window.start.saturating_add(self.least_past.into()).max(*starts.start());
        starts.contains(&start).then_some(Window { start, last: last.min(*starts.end()) })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn try_starts(
        &self,
        machine: &mut Machine<'_>,
        Window { mut start, last }: Window,
        tags: &mut [usize],
        attempt: &mut impl FnMut(&mut Machine<'_>, usize, &mut [usize]) -> Tried,
    ) -> Outcome {
        while start <= last {
            if !machine.can_begin(Set(self.first_bytes), start) {
                start += 1;
                continue;
            }
            match attempt(machine, start, tags) {
                Tried::Found(found) => return Outcome::Found(found),
                Tried::Failed { next } => start = next,
                Tried::Overspent => return Outcome::Overspent(start),
            }
        }
        Outcome::Passed(start)
    }
}

/// Keeps a plain engine that only stands behind attempts out of their way.
#[cold]
#[inline(never)]
pub fn seldom<T>(work: impl FnOnce() -> T) -> T {
    work()
}
