//! The loop that tests a few bytes ahead of every offset at once.
//!
//! A *probe* tests the byte at one distance from the offset. One unaligned load for each probe tests a
//! vector of offsets (Muła, "SIMD-friendly algorithms for substring searching"). The few offsets that
//! pass them all are confirmed one by one, without leaving the loop.
//!
//! Most inputs are lines, so the first two vectors take no branch on the length: the second is moved
//! back to fit. An input too short for the widest vectors takes narrower ones.

use crate::vector::{Shuffle, Vector};

/// The offsets between two looks for a hit, in long input.
const BLOCK: usize = 128;

pub(super) trait Probes {
    /// The distance of the furthest probe.
    fn reach(&self) -> usize;
    /// The distance of a probe whose loads are to be aligned.
    fn first_distance(&self) -> usize;

    /// What the probes say of a vector of offsets from `at`.
    ///
    /// # Safety
    /// The processor has `V`'s instruction set, and a vector can be read `reach` bytes after `at`.
    unsafe fn test<V: Shuffle>(&self, at: *const u8) -> V;
    /// A bit for each offset that passed.
    fn bits<V: Shuffle>(tested: V) -> u64;
    /// Whether the search is to stop at `at`. It may be asked of any offset.
    fn stops(&mut self, input: &[u8], at: usize) -> bool;

    /// The search without vectors.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_plainly(&mut self, input: &[u8], mut at: usize) -> Option<usize> {
        while at < input.len().saturating_sub(self.reach()) {
            if self.stops(input, at) {
                return Some(at);
            }
            at += 1;
        }
        None
    }
}

/// The first offset from `from` that passes the probes and stops the search.
///
/// # Safety
/// The processor has `V`'s instruction set.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn find<V: Shuffle>(
    probes: &mut impl Probes,
    input: &[u8],
    from: usize,
) -> Option<usize> {
    let offsets = input.len().saturating_sub(probes.reach());
    // SAFETY: the caller vouches for `V` and so for its narrower forms, and each fits in `offsets`.
    unsafe {
        if offsets >= V::BYTES {
            find_by::<V, true>(probes, input, from, offsets)
        } else if V::Half::BYTES > V::Narrow::BYTES && offsets >= V::Half::BYTES {
            find_by::<V::Half, false>(probes, input, from, offsets)
        } else if V::BYTES > V::Narrow::BYTES && offsets >= V::Narrow::BYTES {
            find_by::<V::Narrow, false>(probes, input, from, offsets)
        } else {
            probes.find_plainly(input, from)
        }
    }
}

/// # Safety
/// The processor has `V`'s instruction set, and `offsets` is at least a vector and at most the
/// input's length less the probes' reach.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn find_by<V: Shuffle, const MAY_BE_LONG: bool>(
    probes: &mut impl Probes,
    input: &[u8],
    mut at: usize,
    offsets: usize,
) -> Option<usize> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bits<P: Probes, V: Shuffle>(_: &P, tested: V) -> u64 {
        P::bits(tested)
    }
    let (base, last) = (input.as_ptr(), offsets - V::BYTES);
    while at < offsets {
        let (first, second) = (at.min(last), (at + V::BYTES).min(last));
        // SAFETY: neither is past `last`.
        let tested =
            unsafe { [probes.test::<V>(base.add(first)), probes.test::<V>(base.add(second))] };
        if bits(probes, tested[0].or(tested[1])) != 0 {
            let both = u128::from(bits(probes, tested[0]))
                | u128::from(bits(probes, tested[1])) << (second - first);
            let mut hits = both >> (at - first);
            while hits != 0 {
                let hit = at + hits.trailing_zeros() as usize;
                if probes.stops(input, hit) {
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
                // SAFETY: the block's last vector starts at or before `last`.
                let mut any = unsafe { probes.test::<V>(base.add(at)) };
                for vector in 1..BLOCK / V::BYTES {
                    // SAFETY: as above.
                    any = any.or(unsafe { probes.test::<V>(base.add(at + vector * V::BYTES)) });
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
