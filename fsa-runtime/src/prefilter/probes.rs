//! The loop that tests a few bytes ahead of every offset at once.
//!
//! A *probe* tests the byte at one distance from the offset. One unaligned load for each probe tests a
//! vector of offsets (Muła, "SIMD-friendly algorithms for substring searching"). The few offsets that
//! pass them all are confirmed one by one, without leaving the loop.
//!
//! Most inputs are lines, on which setting that loop up would cost more than running it. So a search
//! opens with a [`Glance`], a loop with nothing to set up.

use crate::vector::{Kernel, Shuffle, Vector};
use core::marker::PhantomData;

/// The offsets between two looks for a hit, in long input.
const BLOCK: usize = 128;
/// The offsets that a glance covers.
const GLANCE: usize = 256;

/// The text from a vector of offsets on.
#[derive(Clone, Copy)]
pub(super) struct Ahead<V> {
    first: *const u8,
    valid: u64,
    vector: PhantomData<V>,
}

impl<V: Shuffle> Ahead<V> {
    /// # Safety
    /// The processor has `V`'s instruction set. The probes' reach can be read after each offset that has a
    /// bit in `valid`, and all have one unless `V` loads parts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn new(first: *const u8, valid: u64) -> Self {
        Self { first, valid, vector: PhantomData }
    }

    /// # Safety
    /// `distance` is within the probes' reach.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) unsafe fn at(self, distance: usize) -> V {
        // SAFETY: the promises made here and to `new`.
        unsafe { V::load_part(self.first.add(distance), self.valid) }
    }
}

pub(super) trait Probes {
    /// The distance of the furthest probe.
    fn reach(&self) -> usize;
    /// The distance of a probe whose loads are to be aligned.
    fn first_distance(&self) -> usize;

    /// What the probes say of a vector of offsets.
    fn test<V: Shuffle>(&self, ahead: Ahead<V>) -> V;

    /// A bit for each offset that passed.
    fn bits<V: Shuffle>(tested: V) -> u64;
}

/// The search without vectors. `stops` may be asked of any offset.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn find_plainly(
    probes: &impl Probes,
    input: &[u8],
    mut at: usize,
    mut stops: impl FnMut(usize) -> bool,
) -> Option<usize> {
    while at < input.len().saturating_sub(probes.reach()) {
        if stops(at) {
            return Some(at);
        }
        at += 1;
    }
    None
}

/// Rules out what it can of the next offsets. Gives the first that is left, or the input's length.
pub(super) struct Glance<'a, P> {
    pub(super) probes: P,
    pub(super) rest: &'a [u8],
}

impl<P: Probes> Kernel for Glance<'_, P> {
    type Output = usize;
    const NAME: &'static str = "glance";

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> usize {
        let Self { probes, rest } = self;
        let offsets = rest.len().saturating_sub(probes.reach());
        if !V::LOADS_PART && offsets < V::BYTES {
            return 0;
        }
        let mut at = 0;
        while at < offsets.min(GLANCE) {
            let valid = if V::LOADS_PART {
                V::ALL >> V::BYTES.saturating_sub(offsets - at)
            } else {
                at = at.min(offsets - V::BYTES);
                V::ALL
            };
            // SAFETY: the caller vouches for `V`, and the valid offsets are before `offsets`.
            let hits =
                P::bits(probes.test(unsafe { Ahead::<V>::new(rest.as_ptr().add(at), valid) }))
                    & valid;
            if hits != 0 {
                return at + hits.trailing_zeros() as usize;
            }
            at += V::BYTES;
        }
        if at < offsets { at } else { rest.len() }
    }

    #[inline]
    fn scalar(self) -> usize {
        0
    }
}

/// The first offset from `from` that passes the probes and stops the search.
///
/// # Safety
/// The processor has `V`'s instruction set.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn find<V: Shuffle>(
    probes: &impl Probes,
    input: &[u8],
    from: usize,
    stops: impl FnMut(usize) -> bool,
) -> Option<usize> {
    let offsets = input.len().saturating_sub(probes.reach());
    // SAFETY: the caller vouches for `V` and so for its narrower forms, and each fits in `offsets`.
    unsafe {
        if V::LOADS_PART || offsets >= V::BYTES {
            find_by::<V, true>(probes, input, from, offsets, stops)
        } else if V::BYTES > V::Narrow::BYTES && offsets >= V::Narrow::BYTES {
            find_by::<V::Narrow, false>(probes, input, from, offsets, stops)
        } else {
            find_plainly(probes, input, from, stops)
        }
    }
}

/// # Safety
/// The processor has `V`'s instruction set, and `offsets` is at least a vector, unless it loads parts, and at most the
/// input's length less the probes' reach.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn find_by<V: Shuffle, const MAY_BE_LONG: bool>(
    probes: &impl Probes,
    input: &[u8],
    mut at: usize,
    offsets: usize,
    mut stops: impl FnMut(usize) -> bool,
) -> Option<usize> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bits<P: Probes, V: Shuffle>(_: &P, tested: V) -> u64 {
        P::bits(tested)
    }
    let (base, last) = (input.as_ptr(), offsets.saturating_sub(V::BYTES));
    let valid = V::ALL.unbounded_shr(V::BYTES.saturating_sub(offsets) as u32);
    // SAFETY: the caller vouches for `V`. The first is used up to `last`, from where the valid offsets
    // are before `offsets`, and the second only where a whole block fits.
    let part = |at: usize| unsafe { Ahead::<V>::new(base.add(at), valid) };
    // SAFETY: as above.
    let whole = |at: usize| unsafe { Ahead::<V>::new(base.add(at), V::ALL) };
    while at < offsets {
        let (first, second) = (at.min(last), (at + V::BYTES).min(last));
        let tested = [probes.test(part(first)), probes.test(part(second))];
        if bits(probes, tested[0].or(tested[1])) & valid != 0 {
            let both = u128::from(bits(probes, tested[0]) & valid)
                | u128::from(bits(probes, tested[1]) & valid) << (second - first);
            let mut hits = both >> (at - first);
            while hits != 0 {
                let hit = at + hits.trailing_zeros() as usize;
                if stops(hit) {
                    return Some(hit);
                }
                hits &= hits - 1;
            }
        }
        at = second + V::BYTES;
        if MAY_BE_LONG && at + BLOCK <= last {
            // Aligned loads never straddle two cache lines. The offsets tested again have all failed.
            at -= (base.addr() + at + probes.first_distance()) % V::BYTES;
            while at + BLOCK <= offsets {
                let mut any = probes.test(whole(at));
                for vector in 1..BLOCK / V::BYTES {
                    any = any.or(probes.test(whole(at + vector * V::BYTES)));
                }
                if bits(probes, any) != 0 {
                    break;
                }
                at += BLOCK;
            }
        }
    }
    None
}
