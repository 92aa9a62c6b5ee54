//! The threads of an NFA one by one, in order of priority, each with its own offsets.

use super::{Doomed, StateSet};
use crate::alphabet::{Alphabet, Symbol};
use crate::blob::{Reader, u8_at, u16_at, u32_at, u64_at};
use crate::scan::{Arm, Groups, Miss, Scan, UNSET};

/// The target of a move that accepts.
const ACCEPT: usize = 0xFFFF;

/// An NFA without ε-moves. State zero is the start.
#[derive(Clone, Copy)]
pub struct Simulation<'a> {
    alphabet: Alphabet<'a>,
    /// Whether a match may start anywhere.
    searches: bool,
    /// Whether a longer match of a later arm beats an earlier arm's.
    longest_arm_wins: bool,
    /// For each arm, not zero if it offers its longest match instead of its first.
    prefers_longest: &'a [u8],
    /// Where each state's moves start.
    first_move: &'a [[u8; 4]],
    /// A target and a label for each move.
    moves: &'a [[u8; 2]],
    /// By label: the contexts in which the move applies.
    conditions: &'a [[u8; 8]],
    /// By label: its arm.
    arms: &'a [[u8; 2]],
    /// By label: a bit for each class that it accepts, then a bit for each tag that it sets.
    bits: &'a [u8],
    classes: usize,
    bits_per_label: usize,
}

#[derive(Clone, Copy)]
struct Label(usize);

/// Threads in order of priority, at most one in each state.
struct Threads<const COUNT: usize, const TAGS: usize> {
    len: usize,
    states: [u16; COUNT],
    tags: [[usize; TAGS]; COUNT],
    occupied: [bool; COUNT],
}

impl<const COUNT: usize, const TAGS: usize> Threads<COUNT, TAGS> {
    #[inline]
    const fn none() -> Self {
        Self { len: 0, states: [0; COUNT], tags: [[0; TAGS]; COUNT], occupied: [false; COUNT] }
    }

    /// Adds a thread unless one of higher priority is in `state` already.
    #[inline]
    const fn push(&mut self, state: usize, tags: [usize; TAGS]) {
        if state < COUNT && self.len < COUNT && !self.occupied[state] {
            self.occupied[state] = true;
            self.states[self.len] = state as u16;
            self.tags[self.len] = tags;
            self.len += 1;
        }
    }

    #[inline]
    const fn get(&self, index: usize) -> Option<(usize, [usize; TAGS])> {
        if index < self.len && index < COUNT {
            Some((self.states[index] as usize, self.tags[index]))
        } else {
            None
        }
    }

    #[inline]
    const fn clear(&mut self) {
        let mut index = 0;
        while let Some((state, _)) = self.get(index) {
            if state < COUNT {
                self.occupied[state] = false;
            }
            index += 1;
        }
        self.len = 0;
    }
}

/// The moves of one state that apply between two contexts.
struct Moves<'a> {
    nfa: &'a Simulation<'a>,
    contexts: u64,
    next: usize,
    end: usize,
}

impl Moves<'_> {
    #[inline]
    const fn next(&mut self) -> Option<(usize, Label)> {
        while self.next < self.end {
            let (target, label) =
                (u16_at(self.nfa.moves, 2 * self.next), u16_at(self.nfa.moves, 2 * self.next + 1));
            self.next += 1;
            if u64_at(self.nfa.conditions, label) & self.contexts != 0 {
                return Some((target, Label(label)));
            }
        }
        None
    }
}

impl<'a> Simulation<'a> {
    pub const fn new(alphabet: Alphabet<'a>, blob: &'a [u8]) -> Self {
        let mut reader = Reader(blob);
        Self {
            alphabet,
            searches: reader.flag(),
            longest_arm_wins: reader.flag(),
            prefers_longest: reader.section(),
            first_move: reader.records(),
            moves: reader.records(),
            conditions: reader.records(),
            arms: reader.records(),
            bits: reader.section(),
            classes: reader.number(),
            bits_per_label: reader.number(),
        }
    }

    #[inline]
    const fn moves(&self, state: usize, contexts: u64) -> Moves<'_> {
        Moves {
            nfa: self,
            contexts,
            next: u32_at(self.first_move, state) as usize,
            end: u32_at(self.first_move, state + 1) as usize,
        }
    }

    #[inline]
    const fn bit(&self, label: Label, index: usize) -> bool {
        let bit = label.0 * self.bits_per_label + index;
        u8_at(self.bits, bit / 8) >> (bit % 8) & 1 != 0
    }

    #[inline]
    const fn consumes(&self, label: Label, symbol: Option<Symbol>) -> bool {
        matches!(symbol, Some(symbol) if self.bit(label, symbol.class.0))
    }

    #[inline]
    const fn contexts(&self, input: &[u8], at: usize, symbol: Option<Symbol>) -> u64 {
        self.alphabet.context_before(input, at).before(self.alphabet.context(symbol))
    }

    const fn catch_up<const WORDS: usize>(
        &self,
        input: &[u8],
        doomed: &mut Doomed<WORDS>,
        to: usize,
    ) {
        while let Some(symbol) = doomed.pending(&self.alphabet, input, to) {
            let contexts = self.contexts(input, doomed.at, Some(symbol));
            let (mut next, mut from) = (StateSet::EMPTY, 0);
            while let Some(state) = doomed.states.first_from(from) {
                let mut moves = self.moves(state, contexts);
                while let Some((target, label)) = moves.next() {
                    if self.consumes(label, Some(symbol)) {
                        next.insert(target);
                    }
                }
                from = state + 1;
            }
            *doomed = Doomed { states: next, at: doomed.at + symbol.width };
        }
    }

    /// The best match from `from`. A thread's one tag is where it started.
    #[inline(never)]
    pub(crate) const fn scan<const THREADS: usize, const WORDS: usize>(
        &self,
        input: &[u8],
        from: usize,
        doomed: &mut Doomed<WORDS>,
    ) -> Scan {
        let (mut current, mut next) =
            (&mut Threads::<THREADS, 1>::none(), &mut Threads::<THREADS, 1>::none());
        let mut scan = Scan::at(from);
        let mut beside = *doomed;
        loop {
            let at = scan.stop;
            if scan.arm.is_none() && (self.searches || at == from) {
                current.push(0, [at]);
            }
            let symbol = self.alphabet.symbol_at(input, at);
            let after = at + if let Some(symbol) = symbol { symbol.width } else { 0 };
            self.catch_up(input, &mut beside, after);
            let matched =
                self.step(current, next, symbol, self.contexts(input, at, symbol), &beside.states);
            if let Some((origin, arm)) = matched {
                scan = Scan { origin, arm: Some(arm), end: at, stop: at };
            }
            // Unless another match follows and replaces this, all these threads come to nothing.
            if matched.is_some() || (at == from && !self.searches) {
                *doomed = beside;
                let mut index = 0;
                while let Some((state, _)) = next.get(index) {
                    doomed.states.insert(state);
                    index += 1;
                }
            }
            if symbol.is_none() || (next.len == 0 && (scan.arm.is_some() || !self.searches)) {
                return scan;
            }
            scan.stop = after;
            current.clear();
            (current, next) = (next, current);
        }
    }

    /// Moves the threads over `symbol`. Returns the start and arm of the best match that ends before it.
    #[inline]
    const fn step<const THREADS: usize, const WORDS: usize>(
        &self,
        current: &Threads<THREADS, 1>,
        next: &mut Threads<THREADS, 1>,
        symbol: Option<Symbol>,
        contexts: u64,
        doomed: &StateSet<WORDS>,
    ) -> Option<(usize, Arm)> {
        let mut best: Option<(usize, Arm)> = None;
        // Threads of one start are sorted by arm, so only the latest arm to finish can come again.
        let mut finished_arm = ACCEPT;
        let mut index = 0;
        while let Some((state, [start])) = current.get(index) {
            index += 1;
            let mut moves = self.moves(state, contexts);
            while let Some((target, label)) = moves.next() {
                let arm = u16_at(self.arms, label.0);
                if let Some((best_start, best_arm)) = best
                    && (start != best_start
                        || (arm != best_arm.0 as usize && !self.longest_arm_wins))
                {
                    return best;
                }
                if arm == finished_arm {
                    continue;
                }
                if target == ACCEPT {
                    if best.is_none() {
                        best = Some((start, Arm(arm as u16)));
                    }
                    if u8_at(self.prefers_longest, arm) == 0 {
                        finished_arm = arm;
                    }
                } else if self.consumes(label, symbol) && !doomed.contains(target) {
                    next.push(target, [start]);
                }
            }
        }
        best
    }

    /// Matches exactly `input[start..end]`. Assertions see the text around it.
    #[inline(never)]
    pub fn groups<const THREADS: usize, const TAGS: usize>(
        &self,
        input: &[u8],
        mut at: usize,
        end: usize,
    ) -> Result<Groups<TAGS>, Miss> {
        let (mut current, mut next) =
            (&mut Threads::<THREADS, TAGS>::none(), &mut Threads::<THREADS, TAGS>::none());
        current.push(0, [UNSET; TAGS]);
        loop {
            let symbol = self.alphabet.symbol_at(input, at);
            let contexts = self.contexts(input, at, symbol);
            for (state, tags) in (0..).map_while(|index| current.get(index)) {
                let mut moves = self.moves(state, contexts);
                while let Some((target, label)) = moves.next() {
                    let tagged = || {
                        core::array::from_fn(|tag| {
                            if self.bit(label, self.classes + tag) { at } else { tags[tag] }
                        })
                    };
                    if at >= end && target == ACCEPT {
                        return Ok(Groups {
                            arm: Arm(u16_at(self.arms, label.0) as u16),
                            tags: tagged(),
                        });
                    }
                    if self.consumes(label, symbol) {
                        next.push(target, tagged());
                    }
                }
            }
            match symbol {
                Some(symbol) if at < end && next.len > 0 => at += symbol.width,
                _ => return Err(Miss(at)),
            }
            current.clear();
            (current, next) = (next, current);
        }
    }
}
