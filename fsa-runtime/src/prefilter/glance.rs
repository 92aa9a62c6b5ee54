//! The opening of a search by [probes](super::probes).
//!
//! Most inputs are lines, on which setting the long loop up would cost more than running it. A line's length cannot
//! be predicted either, so a glance would rather test some offsets twice than branch on it.

use super::probes::{Ahead, Probes};
use crate::vector::{Kernel, Shuffle};

/// The offsets that a glance covers, at least.
const REACH: usize = 256;
/// After the first vector, this many offsets share a branch. With it, they cover nine lines in ten of logs and code.
const BLOCK: usize = 128;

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
        let offsets = self.rest.len().saturating_sub(self.probes.reach());
        // SAFETY: the caller vouches for `V`, and so for its narrow form.
        unsafe {
            match offsets {
                _ if V::LOADS_PART => self.by_parts::<V>(offsets),
                _ if offsets >= V::BYTES => self.by_blocks::<V>(offsets),
                _ => self.by_shuffles::<V::Narrow>(offsets),
            }
        }
    }

    #[inline]
    fn scalar(self) -> usize {
        0
    }
}

/// Each method needs `V`'s instruction set, and takes the number of offsets at which all probes fit.
impl<P: Probes> Glance<'_, P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn by_parts<V: Shuffle>(self, offsets: usize) -> usize {
        let (Self { probes, rest }, mut at) = (self, 0);
        while at < offsets.min(REACH) {
            let valid = V::ALL >> V::BYTES.saturating_sub(offsets - at);
            // SAFETY: the caller vouches for `V`, and the valid offsets are before `offsets`.
            let ahead = unsafe { Ahead::<V>::new(rest.as_ptr().add(at), valid) };
            let hits = P::bits(probes.test(ahead)) & valid;
            if hits != 0 {
                return at + hits.trailing_zeros() as usize;
            }
            at += V::BYTES;
        }
        if at < offsets { at } else { rest.len() }
    }

    /// There is at least a vector of offsets.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn by_blocks<V: Shuffle>(self, offsets: usize) -> usize {
        let (Self { probes, rest }, last, mut at) = (self, offsets - V::BYTES, 0);
        // SAFETY: the caller vouches for `V`, and the vector ends by `offsets`.
        let ahead = |at: usize| unsafe { Ahead::<V>::new(rest.as_ptr().add(at.min(last)), V::ALL) };
        let mut is_near = false;
        loop {
            let hits = P::bits(probes.test(ahead(at)));
            if hits != 0 {
                return at.min(last) + hits.trailing_zeros() as usize;
            }
            at += V::BYTES;
            while !is_near {
                let mut any = probes.test(ahead(at));
                for vector in 1..BLOCK / V::BYTES {
                    any = any.or(probes.test(ahead(at + vector * V::BYTES)));
                }
                is_near = P::bits(any) != 0;
                if is_near {
                    break;
                }
                at += BLOCK;
                if at >= offsets.min(REACH) {
                    return if at < offsets { at } else { rest.len() };
                }
            }
        }
    }

    /// There are fewer than 32 offsets, and `V` has sixteen bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn by_shuffles<V: Shuffle>(self, offsets: usize) -> usize {
        let (Self { probes, rest }, mut head) = (self, [0; 64]);
        let text = if rest.len() >= V::BYTES {
            rest
        } else {
            // SAFETY: the caller vouches for `V`.
            let Some(bytes) = (unsafe { V::load_head(rest) }) else { return 0 };
            bytes.store(&mut head);
            &head[..V::BYTES]
        };
        // SAFETY: as above, and `text` has a whole vector.
        let (front, back) =
            unsafe { (Ahead::<V>::within(text, 0), Ahead::<V>::within(text, V::BYTES)) };
        let hits = P::bits(probes.test(front)) | P::bits(probes.test(back)) << V::BYTES;
        let first = hits.trailing_zeros() as usize;
        if first < offsets { first } else { rest.len() }
    }
}
