//! The loop that tests a few bytes ahead of every offset at once.
//!
//! A *probe* tests the byte at one distance from the offset. One unaligned load for each probe tests a
//! vector of offsets (Muła, "SIMD-friendly algorithms for substring searching"). The few offsets that
//! pass them all are confirmed one by one, without leaving the loop.

use crate::cells::tail;
use crate::vector::{Shuffle, Vector};
use core::marker::PhantomData;

/// The offsets between two looks for a hit, in long input.
const BLOCK: usize = 128;

/// The text from a vector of offsets on.
#[derive(Clone, Copy)]
pub(super) struct Ahead<V> {
    first: *const u8,
    valid: u64,
    /// If a load could pass the end of the input: where its last sixteen bytes start.
    last: Option<*const u8>,
    vector: PhantomData<V>,
}

impl<V: Shuffle> Ahead<V> {
    /// # Safety
    /// The processor has `V`'s instruction set. The probes' reach can be read after each offset that has a
    /// bit in `valid`, and all have one unless `V` loads parts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) unsafe fn new(first: *const u8, valid: u64) -> Self {
        Self { first, valid, last: None, vector: PhantomData }
    }

    /// What lies past the end of `input` reads as any of its bytes.
    ///
    /// # Safety
    /// The processor has `V`'s instruction set, `V::BYTES` is sixteen, and `input` has at least as many.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) unsafe fn within(input: &[u8], at: usize) -> Self {
        let [first, last] = [at, input.len() - V::BYTES].map(|at| input.as_ptr().wrapping_add(at));
        Self { first, valid: V::ALL, last: Some(last), vector: PhantomData }
    }

    /// # Safety
    /// `distance` is within the probes' reach.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) unsafe fn at(self, distance: usize) -> V {
        const ROTATIONS: [[u8; 16]; 2] =
            [[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]; 2];
        let Some(last) = self.last else {
            // SAFETY: the promises made here and to `new`.
            return unsafe { V::load_part(self.first.add(distance), self.valid) };
        };
        // The load moves back to fit, and a shuffle moves its bytes into place.
        let wanted = self.first.wrapping_add(distance);
        let start = wanted.min(last);
        let rotation = tail(ROTATIONS.as_flattened(), (wanted.addr() - start.addr()) % 16);
        // SAFETY: the promises made to `within`. Sixteen bytes follow each pointer.
        unsafe { V::load(start).lookup(V::load(rotation.as_ptr())) }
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
