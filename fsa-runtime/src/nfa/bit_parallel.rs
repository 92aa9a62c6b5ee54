//! All threads of an NFA at once, a bit for each position of the pattern.
//!
//! This is Shift-And (Baeza-Yates and Gonnet) on Glushkov's automaton, with the irregular moves kept
//! apart as in Hyperscan's LimEx (Wang and others, NSDI 2019). Positions are numbered so that most
//! moves go to the next one. For `ab+c`, a step shifts the active bits left, keeps that of `b`, and
//! clears those whose set lacks the symbol. It says whether and where a match ends, not where it
//! starts or which of several is preferred.

use crate::alphabet::{Alphabet, Class, Context, Symbol};
use crate::cells::{tail, u8_at, u64_at};
use crate::format::table_format;
use crate::scan::{Arm, Found, Miss, Scan};
use crate::scan::{Progress, Status};

type Words<'a> = &'a [[u8; 8]];

/// A move that applies when any of some positions is active. Its condition, its sources and its
/// targets follow each other in `rule_words`.
#[derive(Clone, Copy)]
pub struct Rule {
    /// The index of the condition.
    pub place: usize,
    /// The first word of a state that the sources touch, and how many they do.
    pub sources: [usize; 2],
    /// The same for the targets. An ending has its arm in place of the first.
    pub targets: [usize; 2],
}

impl Rule {
    pub const SIZE: usize = 12;

    pub fn to_bytes(self) -> [u8; Self::SIZE] {
        let [a, b, c, d] = (self.place as u32).to_le_bytes();
        let [[[e, f], [g, h]], [[i, j], [k, l]]] = [self.sources, self.targets]
            .map(|pair| pair.map(|number| (number as u16).to_le_bytes()));
        [a, b, c, d, e, f, g, h, i, j, k, l]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn from_bytes(&[a, b, c, d, e, f, g, h, i, j, k, l]: &[u8; Self::SIZE]) -> Self {
        Self {
            place: u32::from_le_bytes([a, b, c, d]) as usize,
            sources: [u16::from_le_bytes([e, f]) as usize, u16::from_le_bytes([g, h]) as usize],
            targets: [u16::from_le_bytes([i, j]) as usize, u16::from_le_bytes([k, l]) as usize],
        }
    }
}

/// The active positions. Bit zero stands before the pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitState<const WORDS: usize> {
    active: [u64; WORDS],
    behind: Context,
    completed: Option<Arm>,
}

table_format! {
    /// Each method takes a `WORDS` of at least `words`.
    pub struct BitParallel<'a> {
        pub alphabet: Alphabet<'a>,
        /// The length of a set of positions.
        pub words: usize,
        /// Whether a match may start anywhere.
        pub searches: bool,
        /// The positions that lead to their successor.
        pub advancing: Words<'a>,
        /// The positions that lead to themselves.
        pub looping: Words<'a>,
        /// For each class, the positions that accept it.
        pub by_class: Words<'a>,
        /// For each context behind, the positions from which a match is still possible.
        pub live: Words<'a>,
        pub jumps: &'a [[u8; Rule::SIZE]],
        /// In order of arms.
        pub endings: &'a [[u8; Rule::SIZE]],
        pub rule_words: Words<'a>,
    }
}

impl BitParallel<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn start<const WORDS: usize>(behind: Context) -> BitState<WORDS> {
        let mut active = [0; WORDS];
        if WORDS > 0 {
            active[0] = 1;
        }
        BitState { active, behind, completed: None }
    }

    /// The rule's condition if one of its sources is active, and otherwise zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn trigger<const WORDS: usize>(&self, rule: &Rule, active: &[u64; WORDS]) -> u64 {
        let (words, [first, count]) = (tail(self.rule_words, rule.place), rule.sources);
        let (mut any, mut index) = (0, 0);
        while index < count && first + index < WORDS {
            any |= active[first + index] & u64_at(words, 1 + index);
            index += 1;
        }
        if any != 0 { u64_at(words, 0) } else { 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn step<const WORDS: usize>(
        &self,
        state: &mut BitState<WORDS>,
        class: Class,
        ahead: Context,
    ) {
        let active = &state.active;
        let mut next = [0; WORDS];
        let (mut word, mut carry) = (0, 0);
        while word < WORDS {
            let advancing = active[word] & u64_at(self.advancing, word);
            next[word] = advancing << 1 | carry | (active[word] & u64_at(self.looping, word));
            carry = advancing >> 63;
            word += 1;
        }
        let mut jumps = self.jumps;
        while let [rule, rest @ ..] = jumps {
            let rule = Rule::from_bytes(rule);
            let applies = self.trigger(&rule, active) & state.behind.before(ahead) != 0;
            let taken = if applies { u64::MAX } else { 0 };
            let targets = tail(self.rule_words, rule.place + 1 + rule.sources[1]);
            let ([first, count], mut index) = (rule.targets, 0);
            while index < count && first + index < WORDS {
                next[first + index] |= u64_at(targets, index) & taken;
                index += 1;
            }
            jumps = rest;
        }
        let accepting = tail(self.by_class, class.0 * self.words);
        word = 0;
        while word < WORDS && accepting.len() >= self.words {
            state.active[word] = next[word] & u64_at(accepting, word);
            word += 1;
        }
        state.behind = self.alphabet.context_behind(Some(Symbol { class, width: 1 }));
    }

    /// The first arm that accepts in `state` for all the contexts in `required`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn accepted<const WORDS: usize>(
        &self,
        state: &BitState<WORDS>,
        required: u64,
    ) -> Option<Arm> {
        let (mut endings, mut arm, mut covered) = (self.endings, 0, 0);
        while let [rule, rest @ ..] = endings {
            let rule = Rule::from_bytes(rule);
            if rule.targets[0] != arm {
                (arm, covered) = (rule.targets[0], 0);
            }
            covered |= self.trigger(&rule, &state.active);
            if covered & required == required {
                return Some(Arm(arm as u16));
            }
            endings = rest;
        }
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn is_dead<const WORDS: usize>(&self, state: &BitState<WORDS>) -> bool {
        let (mut any, mut word) = (0, 0);
        while word < WORDS {
            any |=
                state.active[word] & u64_at(self.live, state.behind.0 as usize * self.words + word);
            word += 1;
        }
        // No `live` sets are stored for a search that can never die.
        any == 0 && !self.live.is_empty()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn is_idle<const WORDS: usize>(&self, state: &BitState<WORDS>) -> bool {
        let (mut any, mut word) = (0, 0);
        while word < WORDS {
            any |= state.active[word] & if word == 0 { !1 } else { u64::MAX };
            word += 1;
        }
        self.searches && any == 0
    }

    /// Matches all of `input`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn whole<const WORDS: usize>(&self, input: &[u8]) -> Result<Found, Miss> {
        let (mut state, mut at) = (self.initial::<WORDS>(), 0);
        while let Some(symbol) = self.alphabet.symbol_at(input, at) {
            self.step(&mut state, symbol.class, self.alphabet.context(Some(symbol)));
            if self.is_dead(&state) {
                return Err(Miss(at));
            }
            at += symbol.width;
        }
        Scan::whole(self.status(state).at_end, at).outcome()
    }

    /// Runs from `from` to the earliest end of a match, or until idle at an offset past `pause`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn scan<const WORDS: usize>(
        &self,
        input: &[u8],
        from: usize,
        pause: usize,
    ) -> Scan {
        let mut state = Self::start::<WORDS>(self.alphabet.contexts_out_of_line(input, from).0);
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
    pub const fn initial<const WORDS: usize>(&self) -> BitState<WORDS> {
        Self::start(Context::EDGE)
    }

    /// Steps a stream through `chunk`, up to and including a byte that kills or completes a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn feed<const WORDS: usize>(
        &self,
        mut state: BitState<WORDS>,
        chunk: &[u8],
    ) -> Progress<BitState<WORDS>> {
        let mut used = 0;
        while used < chunk.len() {
            let class = self.alphabet.byte_class(u8_at(chunk, used));
            let ahead = self.alphabet.context(Some(Symbol { class, width: 1 }));
            used += 1;
            state.completed = if self.searches {
                self.accepted(&state, state.behind.before(ahead))
            } else {
                None
            };
            // A byte that served only as look-ahead also begins the next search.
            if state.completed.is_some() {
                state.active = Self::start(ahead).active;
            }
            self.step(&mut state, class, ahead);
            if self.searches && state.completed.is_none() {
                let whatever_follows =
                    ahead.before(Context::EDGE).wrapping_mul((1 << Context::COUNT) - 1);
                state.completed = self.accepted(&state, whatever_follows);
                if state.completed.is_some() {
                    state.active = Self::start(ahead).active;
                }
            }
            if state.completed.is_some() || self.is_dead(&state) {
                break;
            }
        }
        Progress { state, used }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn status<const WORDS: usize>(&self, state: BitState<WORDS>) -> Status {
        Status {
            dead: self.is_dead(&state),
            completed: state.completed,
            at_end: self.accepted(&state, state.behind.before(Context::EDGE)),
        }
    }
}
