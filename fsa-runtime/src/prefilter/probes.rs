//! The loop that tests a few bytes ahead of every offset at once.
//!
//! A *probe* tests the byte at one distance from the offset. One unaligned load for each probe tests a
//! vector of offsets (Muła, "SIMD-friendly algorithms for substring searching"). The loop stops at the
//! first 64 offsets of which any pass, and gives them all, so that dense hits share one call.

use crate::cells::tail;
use crate::vector::{Kernel, Shuffle, Vector};
use core::marker::PhantomData;

const BLOCK: usize = u64::BITS as usize;
/// The offsets between two looks for a hit, in long input.
const STRIDE: usize = 2 * BLOCK;

/// A bit for each offset from `base` that passed the probes. After the last of them, nothing is known.
#[derive(Clone, Copy)]
pub(super) struct Hits {
    base: usize,
    bits: u64,
}

impl Hits {
    pub(super) const NONE: Self = Self { base: 0, bits: 0 };

    #[inline(always)]
    pub(super) fn only(offset: Option<usize>) -> Self {
        offset.map_or(Self::NONE, |base| Self { base, bits: 1 })
    }

    #[inline(always)]
    pub(super) fn is_empty(self) -> bool {
        self.bits == 0
    }

    /// The first hit from `from`. It calls `look` once the known ones are used up.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next(&mut self, from: usize, look: impl FnOnce() -> Self) -> Option<usize> {
        let passed = from.saturating_sub(self.base);
        self.bits &= if passed < BLOCK { u64::MAX << passed } else { 0 };
        if self.bits == 0 {
            *self = look();
        }
        (self.bits != 0).then(|| self.base + self.bits.trailing_zeros() as usize)
    }
}

/// The text from a vector of offsets on.
#[derive(Clone, Copy)]
pub(super) struct Ahead<V> {
    first: *const u8,
    /// If a load could pass the end of the input: where its last sixteen bytes start.
    last: Option<*const u8>,
    vector: PhantomData<V>,
}

impl<V: Shuffle> Ahead<V> {
    /// # Safety
    /// `distance` is within the probes' reach.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) unsafe fn at(self, distance: usize) -> V {
        const ROTATIONS: [[u8; 16]; 2] =
            [[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]; 2];
        let wanted = self.first.wrapping_add(distance);
        let Some(last) = self.last else {
            // SAFETY: whoever made `self` vouches for `V`, and for the probes' reach after each offset.
            return unsafe { V::load(wanted) };
        };
        // The load moves back to fit, and a shuffle moves its bytes into place.
        let start = wanted.min(last);
        let rotation = tail(ROTATIONS.as_flattened(), (wanted.addr() - start.addr()) % 16);
        // SAFETY: whoever made `self` vouches for a `V` of sixteen bytes, and that many follow each pointer.
        unsafe { V::load(start).lookup(V::load(rotation.as_ptr())) }
    }
}

pub(super) trait Probes: Copy {
    const NAME: &'static str;

    /// The distance of each probe. The loads of the first are aligned.
    fn distances(&self) -> impl Iterator<Item = usize>;

    /// What the probes say of a vector of offsets.
    fn test<V: Shuffle>(&self, ahead: Ahead<V>) -> V;

    /// A bit for each offset that passed.
    fn bits<V: Shuffle>(tested: V) -> u64;

    /// The first offset from `from`, and before `end`, that passes. It uses no vectors.
    fn first_passing(&self, input: &[u8], from: usize, end: usize) -> Option<usize>;

    /// The first hits from `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look(self, input: &[u8], from: usize) -> Hits {
        Look { probes: self, input, from }.run()
    }
}

struct Look<'a, P> {
    probes: P,
    input: &'a [u8],
    from: usize,
}

impl<P: Probes> Kernel for Look<'_, P> {
    type Output = Hits;
    const NAME: &'static str = P::NAME;

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> Hits {
        // SAFETY: the caller vouches for `V` and so for its narrow form, and each fits in the offsets.
        unsafe {
            match self.offsets() {
                offsets if offsets <= self.from => Hits::NONE,
                offsets if offsets >= V::BYTES => self.by_blocks::<V, true>(offsets),
                offsets if offsets >= V::Narrow::BYTES => {
                    self.by_blocks::<V::Narrow, false>(offsets)
                }
                offsets => self.by_shuffles::<V::Narrow>(offsets),
            }
        }
    }

    #[inline]
    fn scalar(self) -> Hits {
        Hits::only(self.probes.first_passing(self.input, self.from, self.offsets()))
    }
}

impl<P: Probes> Look<'_, P> {
    /// The number of offsets at which all probes fit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offsets(&self) -> usize {
        self.input.len().saturating_sub(self.probes.distances().fold(0, usize::max))
    }

    /// # Safety
    /// The processor has `V`'s instruction set, and there is at least a vector of `offsets`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn by_blocks<V: Shuffle, const MAY_BE_LONG: bool>(self, offsets: usize) -> Hits {
        let (Self { probes, input, from: mut at }, last) = (self, offsets - V::BYTES);
        // Every use is at or before `last`.
        let ahead = |at: usize| Ahead::<V> {
            first: input.as_ptr().wrapping_add(at),
            last: None,
            vector: PhantomData,
        };
        loop {
            // A line's length cannot be predicted, so some offsets are tested twice rather than branch on it.
            let (base, mut bits) = (at.min(last), 0);
            for vector in 0..BLOCK / V::BYTES {
                let start = (base + vector * V::BYTES).min(last);
                bits |= P::bits(probes.test(ahead(start))) << (start - base);
            }
            bits >>= at - base;
            if bits != 0 || at + BLOCK >= offsets {
                return Hits { base: at, bits };
            }
            at += BLOCK;
            if MAY_BE_LONG && at + STRIDE <= offsets {
                // Aligned loads never straddle two cache lines. The offsets tested again have all failed.
                at -= (input.as_ptr().addr() + at + probes.distances().next().unwrap_or(0))
                    % V::BYTES;
                while at + STRIDE < offsets {
                    let mut any = probes.test(ahead(at));
                    for vector in 1..STRIDE / V::BYTES {
                        any = any.or(probes.test(ahead(at + vector * V::BYTES)));
                    }
                    if P::bits(any) != 0 {
                        break;
                    }
                    at += STRIDE;
                }
            }
        }
    }

    /// # Safety
    /// The processor has `V`'s instruction set, `V` has sixteen bytes, and there are fewer `offsets`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn by_shuffles<V: Shuffle>(self, offsets: usize) -> Hits {
        let mut head = [0; 64];
        let text = if self.input.len() >= V::BYTES {
            self.input
        } else {
            // SAFETY: the caller vouches for `V`.
            let Some(bytes) = (unsafe { V::load_head(self.input) }) else { return self.scalar() };
            bytes.store(&mut head);
            &head[..V::BYTES]
        };
        let last = Some(text.as_ptr().wrapping_add(text.len() - V::BYTES));
        let tested =
            self.probes.test(Ahead::<V> { first: text.as_ptr(), last, vector: PhantomData });
        Hits { base: self.from, bits: (P::bits(tested) & !(u64::MAX << offsets)) >> self.from }
    }
}
