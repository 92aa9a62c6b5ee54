//! Trying the paths of a pattern one after another, in order of priority, as Perl does.
//!
//! On most real text the first path is the right one, and following it alone is far quicker than carrying every
//! thread along. A counted repeat of one set is one instruction, and a choice looks at the next byte before it
//! leaves anything to come back to. On other text it could take exponential time, so it runs on a [`Budget`].
//!
//! Each instruction is a method here. Generated code calls them in a row, with its operands as constants, and
//! `backtracker.rs` calls the same ones for a program that is too large to be code.

use crate::alphabet::{Alphabet, Symbol};
use crate::budget::Budget;
use crate::cells::{tail, u8_at};
use crate::format::table_format;
use crate::room::put;
use crate::scan::{Arm, Found};
use crate::tuning;
use crate::vector::{ByteSet, Run, skip_back, word_at};
use core::mem::MaybeUninit;

/// The greatest count of a repeat that has none.
pub const UNBOUNDED: u32 = u32::MAX;

table_format! {
    pub struct Backtracker<'a> {
        pub alphabet: Alphabet<'a>,
        /// The class that stands for the end of the input: one more than the last real one.
        pub end_class: usize,
        /// Each has eight sets of bytes: a bit of the entry for each byte.
        pub planes: &'a [[u8; 0x100]],
        /// For each set of characters, an entry for each class, which is not zero for its members.
        pub rows: &'a [u8],
        /// For each of those sets, or for none: a bit for each character of two bytes, which spares it the Unicode map.
        pub pairs: &'a [[u8; Backtracker::PAIRS]],
        pub runs: &'a [[u8; Run::SIZE]],
        /// Words of [`Op`](super::Op)s, unless the program is code. It starts at the first.
        pub program: &'a [[u8; 4]],
    }
}

impl Backtracker<'_> {
    /// The choices that an attempt can come back to. Older ones are lost, and to need one is to give up.
    pub const FRAMES: usize = 128;
    /// In words.
    pub const STACK: usize = Self::FRAMES * 3;
    /// In bytes.
    pub const PAIRS: usize = 0x800 / 8;

    /// Whether the character at `at` is in `row`, if it has two bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_pair(&self, row: usize, text: &[u8], at: usize) -> Option<bool> {
        let (bits, pair) = (self.pairs.get(row)?, text.get(at..)?.first_chunk()?);
        let &[lead @ 0xC2..=0xDF, last @ 0x80..=0xBF] = pair else { return None };
        let word = word_at(bits, 8 * usize::from(lead & 0x1F));
        Some(word >> (last & 0x3F) & 1 != 0)
    }

    /// The width of the character at `at`, which is outside ASCII, or zero if it is not in `row`.
    #[cold]
    #[inline(never)]
    fn wide_member(&self, row: usize, input: &[u8], at: usize) -> usize {
        let Symbol { class, width } = self.alphabet.symbol_inside(input, at);
        if u8_at(self.rows, row * self.end_class + class.0) != 0 { width } else { 0 }
    }

    /// Takes up to `left` characters of `row`. Gives where that ends, and what is then left.
    #[cold]
    #[inline(never)]
    fn take_characters(
        &self,
        row: usize,
        text: &[u8],
        mut at: usize,
        mut left: usize,
    ) -> (usize, usize) {
        let classes = tail(self.rows, row * self.end_class);
        loop {
            while left > 0 && self.has_pair(row, text, at) == Some(true) {
                (at, left) = (at + 2, left - 1);
            }
            match self.alphabet.symbol_at(text, at) {
                Some(Symbol { class, width }) if left > 0 && u8_at(classes, class.0) != 0 => {
                    (at, left) = (at + width, left - 1);
                }
                _ => return (at, left),
            }
        }
    }
}

/// A set of symbols, as the places of its parts in a [`Backtracker`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Set(pub u32);

impl Set {
    const BITS: u32 = 10;
    /// Of planes, of rows and of runs.
    pub const MOST: usize = (1 << Self::BITS) - 1;

    /// `plane` has the bytes that are members by themselves, and `row` decides for other characters. With a `run`,
    /// vectors look for the end of a repeat. A set that guards a path also says whether the text may end there.
    pub fn new(plane: usize, row: Option<usize>, run: Option<usize>, has_end: bool) -> Self {
        let fields = [
            usize::from(has_end),
            run.map_or(0, |run| run + 1),
            row.map_or(0, |row| row + 1),
            plane,
        ];
        Self(fields.iter().fold(0, |word, &field| word << Self::BITS | field as u32))
    }

    #[inline(always)]
    fn field(self, index: u32) -> usize {
        (self.0 >> (index * Self::BITS)) as usize & Self::MOST
    }

    #[inline(always)]
    pub(super) fn row(self) -> Option<usize> {
        self.field(1).checked_sub(1)
    }
}

/// The number of a repeat that remembers where it has been, from one. Zero for one that does not.
///
/// An unbounded repeat outside any loop is entered again only once all that followed it has failed. So it need
/// not try the same ends twice, which keeps `.*a.*b` linear.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Memo(pub u8);

impl Memo {
    pub const NONE: Self = Self(0);
    pub const MOST: usize = 8;
}

/// The offsets at which a repeat has ended: `count` of them from `first`.
#[derive(Clone, Copy)]
struct Ends {
    first: usize,
    count: usize,
}

/// A choice to come back to.
#[derive(Clone, Copy)]
pub struct Frame {
    pub address: usize,
    pub at: usize,
    /// The offset down to which a greedy repeat gives back, or the symbols that a lazy one may still take.
    pub bound: usize,
}

/// The address of a frame that only puts the offset `at` back into the tag `bound`.
const RESTORE: usize = usize::MAX;

#[derive(Clone, Copy)]
pub enum Tried {
    Found(Found),
    /// No match starts before `next`.
    Failed {
        next: usize,
    },
    Overspent,
}

/// The state of the attempts of one search.
pub struct Machine<'a> {
    pub(super) code: &'a Backtracker<'a>,
    /// All that assertions see, and the part of it that may be consumed.
    pub(super) input: &'a [u8],
    pub(super) text: &'a [u8],
    /// A ring, in which the latest frames overwrite the oldest.
    frames: &'a mut [MaybeUninit<Frame>],
    depth: usize,
    deepest: usize,
    memos: [Ends; Memo::MOST],
    /// The longest match so far, where the longest is wanted.
    best: Option<(usize, Arm)>,
    furthest: usize,
    pub(crate) budget: Budget,
}

impl<'a> Machine<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(
        code: &'a Backtracker<'a>,
        input: &'a [u8],
        text: &'a [u8],
        frames: &'a mut [MaybeUninit<Frame>],
        budget: Budget,
    ) -> Self {
        let memos = [Ends { first: 0, count: 0 }; Memo::MOST];
        Self {
            code,
            input,
            text,
            frames,
            depth: 0,
            deepest: 0,
            memos,
            best: None,
            furthest: 0,
            budget,
        }
    }

    /// After an attempt that gave up, nothing is known to have failed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn forget(&mut self, budget: Budget) {
        (self.memos, self.budget) = ([Ends { first: 0, count: 0 }; Memo::MOST], budget);
    }

    /// The furthest offset that any path has reached.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn furthest(&self) -> usize {
        self.furthest
    }

    /// Opens an attempt.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn begin(&mut self) {
        (self.depth, self.deepest, self.best) = (0, 0, None);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn has(&self, set: Set, byte: u8) -> bool {
        let plane = set.field(0);
        self.code
            .planes
            .get(plane / 8)
            .is_some_and(|bits| bits[usize::from(byte)] & 1 << (plane % 8) != 0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(&self, set: Set) -> Option<&'a [u8; Run::SIZE]> {
        self.code.runs.get(set.field(2).checked_sub(1)?)
    }

    /// Whether a path that `guard` guards can begin at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn can_begin(&self, guard: Set, at: usize) -> bool {
        match self.text.get(at) {
            Some(&byte) => self.has(guard, byte),
            None => guard.field(3) != 0,
        }
    }

    /// The class and the width of the symbol at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn symbol(&self, at: usize) -> (usize, usize) {
        if at >= self.text.len() {
            return (self.code.end_class, 0);
        }
        let Symbol { class, width } = self.code.alphabet.symbol_with_shared_decoder(self.input, at);
        (class.0, width)
    }

    /// Takes `LENGTH` bytes, up to eight, that equal `value` under `mask`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text<const LENGTH: usize>(&self, mask: u64, value: u64, at: usize) -> Option<usize> {
        let mut word = [0; 8];
        *word.first_chunk_mut::<LENGTH>()? = *self.text.get(at..)?.first_chunk()?;
        (u64::from_le_bytes(word) & mask == value).then_some(at + LENGTH)
    }

    /// The same for a length that is no constant. It also notes how far the text was right.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn text_of(
        &mut self,
        length: usize,
        mask: u64,
        value: u64,
        at: usize,
    ) -> Option<usize> {
        let faults = (word_at(self.text, at) & mask) ^ value;
        let right = (at + faults.trailing_zeros() as usize / 8).min(self.text.len());
        if right < at + length {
            self.furthest = self.furthest.max(right);
            return None;
        }
        Some(at + length)
    }

    /// Takes one symbol of `set`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn member(&self, set: Set, at: usize) -> Option<usize> {
        let byte = *self.text.get(at)?;
        if self.has(set, byte) {
            return Some(at + 1);
        }
        let row = set.row().filter(|_| byte >= 0x80)?;
        let width = match self.code.has_pair(row, self.text, at) {
            Some(is_member) => 2 * usize::from(is_member),
            None => self.code.wide_member(row, self.input, at),
        };
        (width > 0).then_some(at + width)
    }

    /// Takes up to `most` symbols of `set`. Gives where that ends, and how many more it could have taken.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, set: Set, from: usize, most: usize) -> (usize, usize) {
        let text = self.text.get(..from.saturating_add(most)).unwrap_or(self.text);
        let mut at = from;
        if let Some(run) = self.run(set) {
            at = Run(run).skip(text, at);
            self.budget.spend((at - from) / tuning::BYTES_PER_VECTOR_STEP);
        } else {
            while text.get(at).is_some_and(|&byte| self.has(set, byte)) {
                at += 1;
            }
            self.budget.spend(at - from);
        }
        self.budget.spend(tuning::RUN_END);
        let left = most - (at - from);
        match set.row() {
            Some(row) if u8_at(text, at) >= 0x80 => {
                let (end, left) = self.code.take_characters(row, self.text, at, left);
                self.budget.spend(tuning::TURN * (end - at));
                (end, left)
            }
            _ => (at, left),
        }
    }

    /// Takes just `count` symbols of `set`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn count(&mut self, set: Set, count: u32, at: usize) -> Option<usize> {
        let (end, left) = self.take(set, at, Self::symbols(count));
        self.furthest = self.furthest.max(end);
        (left == 0).then_some(end)
    }

    #[inline(always)]
    fn symbols(count: u32) -> usize {
        if count == UNBOUNDED { usize::MAX } else { count.try_into().unwrap_or(usize::MAX) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn memo(&mut self, memo: Memo) -> Option<&mut Ends> {
        self.memos.get_mut(usize::from(memo.0).checked_sub(1)?)
    }

    /// Takes as many as it can, up to `most`. Fails if it has had all of those ends before. If it has had
    /// only the later ones, it stops at the first of them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn greedy(&mut self, set: Set, most: u32, memo: Memo, at: usize) -> Option<usize> {
        let Some(&mut known) = self.memo(memo) else {
            let end = self.take(set, at, Self::symbols(most)).0;
            self.furthest = self.furthest.max(end);
            return Some(end);
        };
        if at.wrapping_sub(known.first) < known.count {
            return None;
        }
        let (text, meets) = (self.text, at < known.first);
        self.text = text.get(..known.first).filter(|_| meets).unwrap_or(text);
        let end = self.take(set, at, usize::MAX).0;
        (self.text, self.furthest) = (text, self.furthest.max(end));
        let count = if meets && end == known.first { known.count } else { 1 };
        *self.memo(memo)? = Ends { first: at, count: end - at + count };
        Some(end)
    }

    /// The last offset from `at` down to `floor` at which what `follows` can begin. It leaves a frame at `address`
    /// for the earlier ones.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn give_back(
        &mut self,
        address: usize,
        follows: Set,
        from: usize,
        floor: usize,
    ) -> Option<usize> {
        let mut at = from;
        if let Some(others) = self.run(follows)
            && !self.can_begin(follows, at)
        {
            let passed = self.text.get(floor..at)?;
            at = floor + skip_back(ByteSet::new(others), passed).saturating_sub(1);
            self.budget.spend(tuning::FAILURE + (from - at) / tuning::BYTES_PER_VECTOR_STEP);
        } else {
            while at > floor && !self.can_begin(follows, at) {
                at -= 1;
            }
            self.budget.spend(from - at);
        }
        if !self.can_begin(follows, at) {
            return None;
        }
        if at > floor {
            self.push(address, at - 1, floor);
        }
        Some(at)
    }

    /// Opens a lazy repeat, and gives the symbols that it may take.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lazy(&mut self, most: u32, memo: Memo, at: usize) -> Option<usize> {
        if let Some(known) = self.memo(memo) {
            if at.wrapping_sub(known.first) < known.count {
                return None;
            }
            *known = Ends { first: at, count: 1 };
        }
        Some(Self::symbols(most))
    }

    /// The first offset from `at`, within `left` symbols of `set`, at which what `follows` can begin. It leaves a
    /// frame at `address` for the later ones. `passed` is the bytes that it may pass over without a thought.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_more(
        &mut self,
        address: usize,
        set: Set,
        passed: Set,
        follows: Set,
        memo: Memo,
        (mut at, mut left): (usize, usize),
    ) -> Option<usize> {
        loop {
            (at, left) = self.take(passed, at, left);
            self.furthest = self.furthest.max(at);
            if let Some(known) = self.memo(memo) {
                known.count = at - known.first + 1;
            }
            let next = self.member(set, at).filter(|_| left > 0);
            if self.can_begin(follows, at) {
                if let Some(next) = next {
                    self.push(address, next, left - 1);
                }
                return Some(at);
            }
            self.budget.spend(tuning::TURN);
            (at, left) = (next?, left - 1);
        }
    }

    /// Counts a turn of a loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn turn(&mut self) {
        self.budget.spend(tuning::TURN);
    }

    /// Stores `at` in a tag that a later path may not set again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn mark(&mut self, tags: &mut [usize], tag: usize, at: usize) {
        if let Some(old) = tags.get_mut(tag).map(|place| core::mem::replace(place, at))
            && self.depth > 0
        {
            self.push(RESTORE, old, tag);
        }
    }

    /// Notes a match, which wins unless a longer one comes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn offer(&mut self, arm: Arm, at: usize) {
        if self.best.is_none_or(|(end, _)| at > end) {
            self.best = Some((at, arm));
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, address: usize, at: usize, bound: usize) {
        if let Some(frame) = self.frames.get_mut(self.depth % Backtracker::FRAMES) {
            frame.write(Frame { address, at, bound });
        }
        self.depth = self.depth.saturating_add(1);
        self.deepest = self.deepest.max(self.depth);
    }

    /// After a path from `start` has failed at `at`: the next to try, or how the attempt ends. `leading` is the
    /// memo of a repeat that opens the pattern, within which no later start can do better.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fail(
        &mut self,
        start: usize,
        at: usize,
        leading: Memo,
        tags: &mut [usize],
    ) -> Result<Frame, Tried> {
        self.furthest = self.furthest.max(at);
        self.budget.spend(tuning::FAILURE);
        if self.budget.is_overspent(self.furthest) {
            return Err(Tried::Overspent);
        }
        while let Some(depth) = self.depth.checked_sub(1) {
            let is_kept = self.deepest - depth <= Backtracker::FRAMES && self.deepest < usize::MAX;
            let frame = self.frames.get(depth % Backtracker::FRAMES).filter(|_| is_kept);
            // SAFETY: the depth has passed `depth`, and `push` wrote this frame when it did.
            let frame = unsafe { frame.ok_or(Tried::Overspent)?.assume_init() };
            self.depth = depth;
            if frame.address != RESTORE {
                return Ok(frame);
            }
            put(tags, frame.bound, frame.at);
        }
        let passed = self.memo(leading).map_or(0, |ends| ends.first + ends.count);
        Err(match self.best {
            Some((end, arm)) => Tried::Found(Found::new(start, end, arm)),
            None => Tried::Failed { next: passed.max(start + 1) },
        })
    }
}
