//! All threads of an NFA at once, a bit for each position of the pattern.

use super::StateSet;
use crate::alphabet::{Alphabet, Class, Context, Symbol};
use crate::blob::{Reader, tail, u16_at, u64_at};
use crate::scan::{Arm, Scan};
use crate::stream::{Progress, Status};

type Words<'a> = &'a [[u8; 8]];

/// A move that applies when any of some positions is active: the index of its condition in `words`,
/// then the first word and word count of its sources, then the same for its targets. The words of
/// both follow the condition. For an ending, the arm stands in place of the targets.
type Rule = [[u8; 2]; 6];

/// The active positions. Bit zero stands before the pattern.
#[derive(Clone, Copy, Debug)]
pub struct BitState<const WORDS: usize> {
    active: StateSet<WORDS>,
    behind: Context,
    completed: Option<Arm>,
}

/// Positions are numbered so that most moves go to the next one, and are all one shift.
#[derive(Clone, Copy)]
pub struct BitParallel<'a, const WORDS: usize> {
    alphabet: Alphabet<'a>,
    /// Whether a match may start anywhere.
    searches: bool,
    /// The positions that lead to their successor.
    advancing: Words<'a>,
    /// The positions that lead to themselves.
    looping: Words<'a>,
    /// For each class, the positions that accept it.
    by_class: Words<'a>,
    /// For each context behind, the positions from which a match is still possible.
    live: Words<'a>,
    jumps: &'a [Rule],
    /// In order of arms.
    endings: &'a [Rule],
    words: Words<'a>,
}

impl<'a, const WORDS: usize> BitParallel<'a, WORDS> {
    pub const fn new(alphabet: Alphabet<'a>, blob: &'a [u8]) -> Self {
        let mut reader = Reader(blob);
        Self {
            alphabet,
            searches: reader.flag(),
            advancing: reader.records(),
            looping: reader.records(),
            by_class: reader.records(),
            live: reader.records(),
            jumps: reader.records().as_chunks().0,
            endings: reader.records().as_chunks().0,
            words: reader.records(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn start(behind: Context) -> BitState<WORDS> {
        let mut active = StateSet::EMPTY;
        active.insert(0);
        BitState { active, behind, completed: None }
    }

    /// The rule's condition if one of its sources is active, and otherwise zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn trigger(&self, rule: &Rule, active: &StateSet<WORDS>) -> u64 {
        let words = tail(self.words, u16_at(rule, 0) + u16_at(rule, 1) * 256);
        let (first, count) = (u16_at(rule, 2), u16_at(rule, 3));
        let (mut any, mut index) = (0, 0);
        while index < count && first + index < WORDS {
            any |= active.0[first + index] & u64_at(words, 1 + index);
            index += 1;
        }
        if any != 0 { u64_at(words, 0) } else { 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn step(&self, state: &mut BitState<WORDS>, class: Class, ahead: Context) {
        let active = &state.active;
        let mut next = [0; WORDS];
        let (mut word, mut carry) = (0, 0);
        while word < WORDS {
            let advancing = active.0[word] & u64_at(self.advancing, word);
            next[word] = advancing << 1 | carry | (active.0[word] & u64_at(self.looping, word));
            carry = advancing >> 63;
            word += 1;
        }
        let mut jumps = self.jumps;
        while let [rule, rest @ ..] = jumps {
            let taken = if self.trigger(rule, active) & state.behind.before(ahead) != 0 {
                u64::MAX
            } else {
                0
            };
            let targets =
                tail(self.words, u16_at(rule, 0) + u16_at(rule, 1) * 256 + 1 + u16_at(rule, 3));
            let (first, mut index) = (u16_at(rule, 4), 0);
            while index < u16_at(rule, 5) && first + index < WORDS {
                next[first + index] |= u64_at(targets, index) & taken;
                index += 1;
            }
            jumps = rest;
        }
        let accepting = tail(self.by_class, class.0 * WORDS);
        word = 0;
        while word < WORDS && accepting.len() >= WORDS {
            state.active.0[word] = next[word] & u64_at(accepting, word);
            word += 1;
        }
        state.behind = ahead;
    }

    /// The first arm that accepts in `state` for all the contexts in `required`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn accepted(&self, state: &BitState<WORDS>, required: u64) -> Option<Arm> {
        let (mut endings, mut arm, mut covered) = (self.endings, 0, 0);
        while let [rule, rest @ ..] = endings {
            if u16_at(rule, 4) != arm {
                (arm, covered) = (u16_at(rule, 4), 0);
            }
            covered |= self.trigger(rule, &state.active);
            if covered & required == required {
                return Some(Arm(arm as u16));
            }
            endings = rest;
        }
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn is_dead(&self, state: &BitState<WORDS>) -> bool {
        let (mut any, mut word) = (0, 0);
        while word < WORDS {
            any |= state.active.0[word] & u64_at(self.live, state.behind.0 as usize * WORDS + word);
            word += 1;
        }
        // No `live` sets are stored for a search that can never die.
        any == 0 && !self.live.is_empty()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn is_idle(&self, state: &BitState<WORDS>) -> bool {
        let (mut any, mut word) = (0, 0);
        while word < WORDS {
            any |= state.active.0[word] & if word == 0 { !1 } else { u64::MAX };
            word += 1;
        }
        self.searches && any == 0
    }

    /// Matches all of `input`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn scan_whole(&self, input: &[u8]) -> Scan {
        let (mut state, mut at) = (self.initial(), 0);
        while let Some(symbol) = self.alphabet.symbol_at(input, at) {
            self.step(&mut state, symbol.class, self.alphabet.context(Some(symbol)));
            if self.is_dead(&state) {
                return Scan::whole(None, at);
            }
            at += symbol.width;
        }
        Scan::whole(self.status(state).at_end, at)
    }

    /// Runs from `from` to the earliest end of a match, or until idle at an offset past `pause`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn scan(&self, input: &[u8], from: usize, pause: usize) -> Scan {
        let mut state = Self::start(self.alphabet.context_before(input, from));
        let mut scan = Scan::at(from);
        loop {
            let symbol = self.alphabet.symbol_at(input, scan.stop);
            let ahead = self.alphabet.context(symbol);
            if let Some(arm) = self.accepted(&state, state.behind.before(ahead)) {
                return Scan { arm: Some(arm), end: scan.stop, ..scan };
            }
            let Some(symbol) = symbol else { return scan };
            self.step(&mut state, symbol.class, ahead);
            if self.is_dead(&state) {
                return scan;
            }
            scan.stop += symbol.width;
            if self.is_idle(&state) {
                scan.origin = scan.stop;
                if scan.origin > pause {
                    return scan;
                }
            }
        }
    }

    /// The first state of a stream.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn initial(&self) -> BitState<WORDS> {
        Self::start(Context::EDGE)
    }

    /// Steps a stream through `chunk`, up to and including a byte that kills or completes a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn feed(
        &self,
        mut state: BitState<WORDS>,
        chunk: &[u8],
    ) -> Progress<BitState<WORDS>> {
        let mut used = 0;
        while used < chunk.len() {
            let class = self.alphabet.byte_class(chunk[used]);
            let ahead = self.alphabet.context(Some(Symbol { class, width: 1 }));
            used += 1;
            let looked_ahead = self.accepted(&state, state.behind.before(ahead));
            self.step(&mut state, class, ahead);
            if self.searches {
                let whatever_follows =
                    ahead.before(Context::EDGE).wrapping_mul((1 << Context::COUNT) - 1);
                state.completed = if looked_ahead.is_some() {
                    looked_ahead
                } else {
                    self.accepted(&state, whatever_follows)
                };
                if state.completed.is_some() {
                    state.active = Self::start(ahead).active;
                    break;
                }
            }
            if self.is_dead(&state) {
                break;
            }
        }
        Progress { state, used }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn status(&self, state: BitState<WORDS>) -> Status {
        Status {
            dead: self.is_dead(&state),
            completed: state.completed,
            at_end: self.accepted(&state, state.behind.before(Context::EDGE)),
        }
    }
}
