//! The bytes that a stream keeps for its arms.
//!
//! Every byte goes into a ring, noise too, so nothing is moved when a match that was under way fails. The engine
//! counts the *age* of each start that is still alive, which is how far back its match would reach. A match that lies
//! across the ring's end is made one slice by rotating the ring, and that happens at most once a turn.

use crate::api::{Error, ErrorKind};
use crate::room::{put, split};
use crate::scan::Arm;

/// A number of bytes, in the smallest type that holds the ring's size.
pub trait Count: Copy + Ord {
    const ZERO: Self;
    const MOST: Self;

    fn get(self) -> usize;
    /// `number` fits.
    fn of(number: usize) -> Self;
    /// One more, unless it is the greatest.
    fn next(self) -> Self;
}

macro_rules! counts {
    ($($integer:ty)*) => {$(
        impl Count for $integer {
            const ZERO: Self = 0;
            const MOST: Self = Self::MAX;

            #[inline(always)]
            fn get(self) -> usize { self.into() }

            #[inline(always)]
            fn of(number: usize) -> Self { number as Self }

            #[inline(always)]
            fn next(self) -> Self { self.saturating_add(1) }
        }
    )*};
}

counts!(u8 u16);

/// A match that the latest byte, or the end of the input, has completed.
#[derive(Clone, Copy, Debug)]
pub struct Completion {
    pub arm: Arm,
    /// The bytes from its start on.
    pub age: usize,
    /// Whether the latest byte comes after it.
    pub is_late: bool,
}

/// A match, with the bytes on either side that its assertions saw.
pub struct KeptMatch<'a> {
    pub arm: Arm,
    pub bytes: &'a [u8],
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Kept<C, const BYTES: usize, const AGES: usize> {
    pub(crate) ages: [C; AGES],
    /// Just after the latest byte.
    head: C,
    has_turned: bool,
    ring: [u8; BYTES],
}

#[inline(never)]
fn reverse(mut bytes: &mut [u8]) {
    while let [first, rest @ .., last] = bytes {
        (*first, *last) = (*last, *first);
        bytes = rest;
    }
}

impl<C: Count, const BYTES: usize, const AGES: usize> Kept<C, BYTES, AGES> {
    pub const EMPTY: Self =
        Self { ages: [C::ZERO; AGES], head: C::ZERO, has_turned: false, ring: [0; BYTES] };

    /// Leaves the bytes, which the last match may still borrow.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn restart(&mut self) {
        (self.ages, self.head, self.has_turned) = ([C::ZERO; AGES], C::ZERO, false);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn store(&mut self, byte: u8) {
        if self.head.get() >= BYTES {
            (self.head, self.has_turned) = (C::ZERO, true);
        }
        put(&mut self.ring, self.head.get(), byte);
        self.head = C::of(self.head.get() + 1);
    }

    /// For a match of the whole input, whose one start is never left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn extend(&mut self, chunk: &[u8], used: usize) {
        let mut rest = chunk.get(..used).unwrap_or(&[]);
        while let [byte, others @ ..] = rest
            && !self.has_turned
        {
            self.store(*byte);
            rest = others;
        }
    }

    /// The match of all that [`Self::extend`] was given.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn all(&self, arm: Arm) -> Completion {
        Completion {
            arm,
            age: if self.has_turned { usize::MAX } else { self.head.get() },
            is_late: false,
        }
    }

    /// Where another engine tells only that a match has ended: keeps the byte, and counts those since the match before.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn append(&mut self, byte: u8, follows_match: bool) {
        self.store(byte);
        self.ages
            .iter_mut()
            .for_each(|age| *age = if follows_match { C::ZERO } else { *age }.next());
    }

    /// Those bytes, as far back as a match of `most` can start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn since_match(&self, arm: Arm, most: usize) -> Completion {
        Completion {
            arm,
            age: self.ages.first().map_or(0, |age| age.get().min(most)),
            is_late: false,
        }
    }

    /// Makes all the ring one slice, if there is a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn settle_all(&mut self, found: Option<Completion>) {
        self.settle(found.map(|found| Completion { age: BYTES, ..found }));
    }

    /// As [`Self::get`], with all that the ring holds before the match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn with_past(&self, found: Completion, head: usize) -> KeptMatch<'_> {
        let bytes = self.ring.get(..head).unwrap_or(&[]);
        KeptMatch { arm: found.arm, bytes, start: head.saturating_sub(found.age), end: head }
    }

    /// Makes the bytes of what the latest byte has completed one slice.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn settle(&mut self, found: Option<Completion>) {
        let Some(Completion { age, .. }) = found else { return };
        if self.has_turned && age >= self.head.get() && age <= BYTES {
            let (newer, older) = split(&mut self.ring, self.head.get());
            reverse(newer);
            reverse(older);
            reverse(&mut self.ring);
            self.head = C::of(BYTES);
        }
    }

    /// The offset just after the latest byte, which [`Self::restart`] forgets.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn head(&self) -> usize {
        self.head.get()
    }

    /// A match that was settled at `head`, unless it has more than `most` bytes. The ring has room for two more if
    /// there are assertions.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, found: Completion, head: usize, most: usize) -> Result<KeptMatch<'_>, Error> {
        let length = found.age.wrapping_sub(found.is_late.into());
        if length > most {
            return Err(Error::new(ErrorKind::Full, 0..most));
        }
        let start = usize::from(BYTES > most && head > found.age);
        let bytes = self.ring.get(head.wrapping_sub(found.age + start)..head).unwrap_or(&[]);
        Ok(KeptMatch {
            arm: found.arm,
            bytes,
            start,
            end: if BYTES > most { start + length } else { bytes.len() },
        })
    }
}
