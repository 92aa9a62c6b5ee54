//! The threads of an NFA one by one, in order of priority, each with its own offsets.
//!
//! This is Pike's VM (Cox, "Regular expression matching: the virtual machine approach"), over an NFA
//! whose ε-closures were taken while compiling. Of two threads in one state only the earlier is kept,
//! so a symbol costs at most one visit of each move, and the match is the one a backtracker finds.

use super::threads::{List, Threads};
use crate::alphabet::{Alphabet, Context, Symbol};
use crate::cells::{Cells, u8_at, u16_at, u64_at};
use crate::dfa::{Asker, Look, Looks};
use crate::failures::{Audit, Failures, StateSet};
use crate::format::table_format;
use crate::room::Room;
use crate::scan::{Arm, Scan};

table_format! {
    /// An NFA without ε-moves. State zero is the start.
    pub struct PikeVm<'a> {
        pub alphabet: Alphabet<'a>,
        pub states: usize,
        /// How many tags a thread carries. More tags take more passes over the match.
        pub tags_per_pass: usize,
        /// Whether a match may start anywhere.
        pub searches: bool,
        /// Whether a longer match of a later arm beats an earlier arm's.
        pub longest_arm_wins: bool,
        /// For each arm, not zero if it offers its longest match instead of its first.
        pub prefers_longest: &'a [u8],
        /// Where each state's moves start.
        pub first_move: &'a [[u8; 2]],
        /// The bits of that above the sixteenth.
        pub first_move_high: &'a [u8],
        /// A target and a label for each move.
        pub moves: &'a [[u8; 2]],
        /// By label: the contexts in which the move applies.
        pub conditions: &'a [[u8; 8]],
        /// By label: its arm.
        pub arms: &'a [[u8; 2]],
        /// By label, `row_bytes` each: a bit for each class that it accepts, then for each tag that it sets.
        pub rows: &'a [u8],
        pub row_bytes: usize,
        pub classes: usize,
        pub asks: Option<Asks<'a>>,
    }
}

table_format! {
    /// The looks that moves depend on.
    pub struct Asks<'a> {
        /// By label: where its list starts. The next label's start ends it.
        pub first: Cells<'a>,
        /// Twice a look's number, plus one if its body must match.
        pub lists: Cells<'a>,
        pub looks: Looks<'a>,
    }
}

/// Absent if there are no looks.
pub(super) type Asking<'a, const DEPTH: usize, const RECALL: usize> =
    Option<Asker<'a, DEPTH, RECALL>>;

#[derive(Clone, Copy)]
pub(crate) struct Label(usize);

/// The moves of one state that apply between two contexts.
pub(crate) struct Moves<'a> {
    nfa: &'a PikeVm<'a>,
    contexts: u64,
    next: usize,
    end: usize,
}

impl Moves<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn next(&mut self) -> Option<(usize, Label)> {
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

impl PikeVm<'_> {
    /// The target of a move that accepts.
    pub const ACCEPT: usize = u16::MAX as usize;

    /// The working memory of an NFA with these fields.
    pub const fn room(states: usize, tags_per_pass: usize) -> Room {
        Threads::room(states, tags_per_pass)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn first_move(&self, state: usize) -> usize {
        (u16_at(self.first_move, state) as u32
            | (u8_at(self.first_move_high, state) as u32) << u16::BITS) as usize
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn moves(&self, state: usize, contexts: u64) -> Moves<'_> {
        Moves { nfa: self, contexts, next: self.first_move(state), end: self.first_move(state + 1) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn bit(&self, label: Label, index: usize) -> bool {
        u8_at(self.rows, label.0 * self.row_bytes + index / 8) >> (index % 8) & 1 != 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn consumes(&self, label: Label, symbol: Option<Symbol>) -> bool {
        matches!(symbol, Some(symbol) if self.bit(label, symbol.class.0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn sets(&self, label: Label, tag: usize) -> bool {
        self.bit(label, self.classes + tag)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn arm(&self, label: Label) -> Arm {
        Arm(u16_at(self.arms, label.0) as u16)
    }

    /// One for a scan, and one for its failed states.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn askers<'a, const DEPTH: usize, const RECALL: usize>(
        &'a self,
        recall: &'a mut [u8],
    ) -> (Asking<'a, DEPTH, RECALL>, Asking<'a, DEPTH, RECALL>) {
        match &self.asks {
            Some(asks) if DEPTH > 0 => {
                let (own, lagging) = Asker::pair(&asks.looks, recall);
                (Some(own), Some(lagging))
            }
            _ => (None, None),
        }
    }

    /// Whether the looks of a move let it be taken at `at`.
    #[inline(always)]
    pub(super) const fn admits<const DEPTH: usize, const RECALL: usize>(
        &self,
        asking: &mut Asking<'_, DEPTH, RECALL>,
        label: Label,
        input: &[u8],
        at: usize,
    ) -> bool {
        if DEPTH > 0
            && let (Some(asks), Some(asker)) = (&self.asks, asking)
        {
            let mut index = asks.first.get(label.0);
            while index < asks.first.get(label.0 + 1) {
                let cell = asks.lists.get(index);
                if asker.matches(Look(cell / 2), input, at) != (cell % 2 == 1) {
                    return false;
                }
                index += 1;
            }
        }
        true
    }

    /// The symbol at `at`, and the bit of the contexts on either side of that offset.
    #[inline(never)]
    pub(super) const fn read(&self, input: &[u8], at: usize) -> (Option<Symbol>, u64) {
        let symbol = self.alphabet.symbol_at(input, at);
        (symbol, self.alphabet.context_before(input, at).before(self.alphabet.context(symbol)))
    }

    /// The best match from `from`.
    #[inline(never)]
    pub(crate) const fn scan<
        const ROOM: usize,
        const MEMORY: usize,
        const RECALL: usize,
        const DEPTH: usize,
    >(
        &self,
        input: &[u8],
        from: usize,
        failures: &mut Failures<MEMORY>,
        recall: &mut [u8],
    ) -> Scan {
        self.scan_in::<MEMORY, RECALL, DEPTH>(&mut [0; ROOM], input, from, failures, recall)
    }

    /// A thread's one offset is where it started.
    const fn scan_in<const MEMORY: usize, const RECALL: usize, const DEPTH: usize>(
        &self,
        room: &mut [usize],
        input: &[u8],
        from: usize,
        failures: &mut Failures<MEMORY>,
        recall: &mut [u8],
    ) -> Scan {
        let (mut threads, mut scan) = (Threads::new(room, self.states, 1), Scan::at(from));
        let mut audit = Audit::new(failures, from);
        let (mut asking, mut lagging) = self.askers::<DEPTH, RECALL>(recall);
        let (mut since_match, mut at_checkpoint) = (StateSet::EMPTY, StateSet::EMPTY);
        loop {
            let at = scan.stop;
            if scan.arm.is_none()
                && (self.searches || at == from)
                && let Some(thread) = threads.push(0)
            {
                threads.next.set_offset(thread, at);
            }
            threads.advance();
            let (symbol, contexts) = self.read(input, at);
            if MEMORY > 0 && symbol.is_none() {
                scan.is_open |= self.is_open(&threads.current, contexts);
            }
            let matched = self.step(&mut threads, symbol, contexts, input, at, &mut asking);
            if let Some((origin, arm)) = matched {
                scan = Scan { origin, arm: Some(arm), end: at, ..scan };
                since_match = StateSet::EMPTY;
            }
            let seeds = self.searches && scan.arm.is_none();
            let Some(symbol) = symbol else { break };
            if threads.next.len == 0 && !seeds {
                break;
            }
            scan.stop += symbol.width;
            // A cursor may have too little room for the set.
            if MEMORY == 0 || seeds || StateSet::words(self.states) > MEMORY {
                continue;
            }
            audit.earn(threads.current.len);
            if matched.is_some() || at == from {
                since_match = states_of(&threads.next);
                audit.restart(scan.stop);
            } else if audit.takes_checkpoint(scan.stop) {
                at_checkpoint = states_of(&threads.next);
            }
            while let Some(at) = audit.next_step() {
                let (failed, width) = self.step_set(audit.states(), input, at, &mut lagging);
                audit.stepped(failed, width);
            }
            if audit.has_arrived()
                && audit.note_meeting(audit.states().contains_all(&at_checkpoint))
            {
                break;
            }
        }
        scan.is_open |= matches!(asking, Some(Asker { is_open: true, .. }));
        Scan { stop: audit.finish(&since_match, scan.stop, self.states), ..scan }
    }

    /// Whether a further symbol could do anything for `threads` that the end of the input does not.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn is_open(&self, threads: &List<'_>, before_edge: u64) -> bool {
        let before_any = before_edge.wrapping_mul((1 << Context::COUNT) - 1);
        let (mut thread, mut finished_arm, mut best_start) = (0, usize::MAX, usize::MAX);
        while let Some(state) = threads.state(thread)
            && threads.offset(thread) <= best_start
        {
            let mut moves = self.moves(state, before_any);
            while let Some((target, label)) = moves.next() {
                let arm = u16_at(self.arms, label.0);
                if arm == finished_arm {
                    continue;
                }
                if target != Self::ACCEPT || !u64_at(self.conditions, label.0) & before_any != 0 {
                    return true;
                }
                // A look may refuse this match, and then it beats nothing.
                if matches!(&self.asks, Some(asks) if asks.first.get(label.0) < asks.first.get(label.0 + 1))
                {
                    continue;
                }
                best_start = threads.offset(thread);
                if u8_at(self.prefers_longest, arm) == 0 {
                    if !self.longest_arm_wins {
                        return false;
                    }
                    finished_arm = arm;
                }
            }
            thread += 1;
        }
        false
    }

    /// Where `states` lead on the symbol at `at`, and its width.
    const fn step_set<const MEMORY: usize, const RECALL: usize, const DEPTH: usize>(
        &self,
        states: &StateSet<MEMORY>,
        input: &[u8],
        at: usize,
        asking: &mut Asking<'_, DEPTH, RECALL>,
    ) -> (StateSet<MEMORY>, usize) {
        let (symbol, contexts) = self.read(input, at);
        let (mut next, mut from) = (StateSet::EMPTY, 0);
        while let Some(state) = states.first_from(from) {
            let mut moves = self.moves(state, contexts);
            while let Some((target, label)) = moves.next() {
                if self.consumes(label, symbol) && self.admits(asking, label, input, at) {
                    next.insert(target);
                }
            }
            from = state + 1;
        }
        (next, if let Some(symbol) = symbol { symbol.width } else { 1 })
    }

    /// Moves the threads over `symbol`. Returns the start and arm of the best match that ends before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn step<const DEPTH: usize, const RECALL: usize>(
        &self,
        threads: &mut Threads<'_>,
        symbol: Option<Symbol>,
        contexts: u64,
        input: &[u8],
        at: usize,
        asking: &mut Asking<'_, DEPTH, RECALL>,
    ) -> Option<(usize, Arm)> {
        let mut best: Option<(usize, Arm)> = None;
        // Threads of one start are sorted by arm, so only the latest arm to finish can come again.
        let mut finished_arm = usize::MAX;
        let mut thread = 0;
        while let Some(state) = threads.current.state(thread) {
            let start = threads.current.offset(thread);
            thread += 1;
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
                if target == Self::ACCEPT {
                    if !self.admits(asking, label, input, at) {
                        continue;
                    }
                    if best.is_none() {
                        best = Some((start, Arm(arm as u16)));
                    }
                    if u8_at(self.prefers_longest, arm) == 0 {
                        finished_arm = arm;
                    }
                } else if self.consumes(label, symbol)
                    && self.admits(asking, label, input, at)
                    && let Some(next) = threads.push(target)
                {
                    threads.next.set_offset(next, start);
                }
            }
        }
        best
    }
}

#[inline]
const fn states_of<const MEMORY: usize>(list: &List<'_>) -> StateSet<MEMORY> {
    let (mut states, mut thread) = (StateSet::EMPTY, 0);
    while let Some(state) = list.state(thread) {
        states.insert(state);
        thread += 1;
    }
    states
}
