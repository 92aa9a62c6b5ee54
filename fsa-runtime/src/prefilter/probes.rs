//! Finding offsets at which a few bytes ahead all look right.

use crate::vector::{Kernel, Shuffle};

/// The bytes between two looks for a hit.
const BLOCK: usize = u128::BITS as usize;

/// An offset, a mask, and what the masked byte there must equal.
pub(super) type ByteProbe = [u8; 3];

/// An offset, zero for the low nibble or one for the high, and for each value of that nibble the
/// groups of literals that allow it. An offset passes if one group passes every probe.
pub(super) type NibbleProbe = [u8; 18];

trait Probe {
    /// Whether a byte that passes gets all its bits set, which saves a comparison.
    const COMPARES: bool = true;

    fn offset(&self) -> usize;
    /// Not zero for a byte that passes.
    fn test(&self, byte: u8) -> u8;
    fn test_vector<V: Shuffle>(&self, bytes: V) -> V;
}

impl Probe for ByteProbe {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offset(&self) -> usize {
        self[0] as usize
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test(&self, byte: u8) -> u8 {
        u8::from(byte & self[1] == self[2])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test_vector<V: Shuffle>(&self, bytes: V) -> V {
        bytes.and(bytes.filled(self[1])).equals(bytes.filled(self[2]))
    }
}

/// A probe whose mask keeps every bit, which saves the loop an instruction.
struct Exact(ByteProbe);

impl Probe for Exact {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offset(&self) -> usize {
        self.0.offset()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test(&self, byte: u8) -> u8 {
        self.0.test(byte)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test_vector<V: Shuffle>(&self, bytes: V) -> V {
        bytes.equals(bytes.filled(self.0[2]))
    }
}

/// A probe and whether it takes the high nibble, which is decided before the loop.
struct Nibble<'a>(&'a NibbleProbe, bool);

impl Probe for Nibble<'_> {
    const COMPARES: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offset(&self) -> usize {
        self.0[0] as usize
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test(&self, byte: u8) -> u8 {
        self.0[2 + usize::from(if self.1 { byte >> 4 } else { byte & 15 })]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test_vector<V: Shuffle>(&self, bytes: V) -> V {
        let [_, _, groups @ ..] = self.0;
        // SAFETY: `bytes` exists.
        unsafe { V::table(groups) }.lookup(if self.1 {
            bytes.high_nibbles()
        } else {
            bytes.low_nibbles()
        })
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn find_bytes(probes: &[ByteProbe], input: &[u8], from: usize) -> Option<usize> {
    match *probes {
        [a @ [_, 0xFF, _]] => Find { probes: [Exact(a)], input, from }.run(),
        [a @ [_, 0xFF, _], b @ [_, 0xFF, _]] => {
            Find { probes: [Exact(a), Exact(b)], input, from }.run()
        }
        [a @ [_, 0xFF, _], b @ [_, 0xFF, _], c @ [_, 0xFF, _]] => {
            Find { probes: [a, b, c].map(Exact), input, from }.run()
        }
        [a] => Find { probes: [a], input, from }.run(),
        [a, b] => Find { probes: [a, b], input, from }.run(),
        [a, b, c, ..] => Find { probes: [a, b, c], input, from }.run(),
        [] => Some(from),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn find_nibbles(probes: &[NibbleProbe], input: &[u8], from: usize) -> Option<usize> {
    match probes {
        [a, b] => Nibbles::<2, 1>([a, b], input, from).run(),
        [a, b, c, d] if d[1] == 0 => Nibbles::<4, 4>([a, b, c, d], input, from).run(),
        [a, b, c, d] => Nibbles::<4, 2>([a, b, c, d], input, from).run(),
        [a, b, c, d, e, f] if f[1] == 0 => Nibbles::<6, 6>([a, b, c, d, e, f], input, from).run(),
        [a, b, c, d, e, f] => Nibbles::<6, 3>([a, b, c, d, e, f], input, from).run(),
        _ => Some(from),
    }
}

/// `COUNT` probes, of which the first `LOW` take the low nibble.
struct Nibbles<'a, const COUNT: usize, const LOW: usize>([&'a NibbleProbe; COUNT], &'a [u8], usize);

impl<'a, const COUNT: usize, const LOW: usize> Nibbles<'a, COUNT, LOW> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(self) -> Find<'a, Nibble<'a>, COUNT> {
        Find {
            probes: core::array::from_fn(|index| Nibble(self.0[index], index >= LOW)),
            input: self.1,
            from: self.2,
        }
    }
}

impl<const COUNT: usize, const LOW: usize> Kernel for Nibbles<'_, COUNT, LOW> {
    type Output = Option<usize>;
    const NAME: &'static str = "probes";

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> Option<usize> {
        // SAFETY: the caller's promise.
        unsafe { self.find().vector::<V>() }
    }

    fn scalar(self) -> Option<usize> {
        self.find().scalar()
    }
}

struct Find<'a, P, const COUNT: usize> {
    probes: [P; COUNT],
    input: &'a [u8],
    from: usize,
}

impl<P: Probe, const COUNT: usize> Find<'_, P, COUNT> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bits<V: Shuffle>(passed: V) -> u64 {
        if P::COMPARES { passed.mask() } else { passed.nonzeros() }
    }

    /// # Safety
    /// The processor has `V`'s instruction set, and a vector fits at every probe's offset from `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn passes<V: Shuffle>(&self, at: usize) -> V {
        // SAFETY: the caller's promise.
        unsafe {
            let mut passed = V::splat(u8::MAX);
            for probe in &self.probes {
                passed = passed.and(
                    probe.test_vector(V::load(self.input.as_ptr().add(probe.offset()).add(at))),
                );
            }
            passed
        }
    }
}

impl<P: Probe, const COUNT: usize> Kernel for Find<'_, P, COUNT> {
    type Output = Option<usize>;
    const NAME: &'static str = "probes";

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> Option<usize> {
        let reach = self.probes.iter().fold(0, |reach, probe| reach.max(probe.offset()));
        let Some(last) = self.input.len().checked_sub(reach + V::BYTES) else {
            return self.scalar();
        };
        let mut at = self.from;
        // SAFETY: the caller vouches for `V`, and every offset passed is at most `last`.
        unsafe {
            if at < last.saturating_sub(BLOCK) {
                let hits = Self::bits(self.passes::<V>(at));
                if hits != 0 {
                    return Some(at + hits.trailing_zeros() as usize);
                }
                // Aligned loads never straddle two cache lines.
                at += V::BYTES
                    - (self.input.as_ptr().addr() + at + self.probes[0].offset()) % V::BYTES;
            }
            while at < last.saturating_sub(BLOCK) {
                let (mut passed, mut any) = ([V::splat(0); BLOCK / 16], V::splat(0));
                for (index, vector) in passed.iter_mut().enumerate().take(BLOCK / V::BYTES) {
                    *vector = self.passes::<V>(at + index * V::BYTES);
                    any = any.or(*vector);
                }
                if Self::bits(any) != 0 {
                    let mut hits = 0;
                    for (index, vector) in passed.iter().enumerate().take(BLOCK / V::BYTES) {
                        hits |= u128::from(Self::bits(*vector)) << (index * V::BYTES);
                    }
                    return Some(at + hits.trailing_zeros() as usize);
                }
                at += BLOCK;
            }
            while at < last + V::BYTES {
                let from = at.min(last);
                let hits = Self::bits(self.passes::<V>(from)) >> (at - from);
                if hits != 0 {
                    return Some(at + hits.trailing_zeros() as usize);
                }
                at = from + V::BYTES;
            }
        }
        None
    }

    #[inline]
    fn scalar(self) -> Option<usize> {
        (self.from..self.input.len()).find(|at| {
            let narrow = |passed: u8, probe: &P| {
                Some(passed & probe.test(*self.input.get(at + probe.offset())?))
                    .filter(|&passed| passed != 0)
            };
            self.probes.iter().try_fold(u8::MAX, narrow).is_some()
        })
    }
}
