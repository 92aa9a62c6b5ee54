//! Finding enough bytes of one set in a row.

use crate::blob::{Reader, tail};
use crate::vector::{ByteSet, Kernel, Shuffle};

const WINDOW: usize = u64::BITS as usize;

#[derive(Clone, Copy)]
pub(super) struct Streak<'a> {
    set: ByteSet<'a>,
    length: usize,
}

impl<'a> Streak<'a> {
    pub(super) const fn read(reader: &mut Reader<'a>) -> Self {
        let streak = Self { set: ByteSet::new(reader.section()), length: reader.number() };
        assert!(streak.length >= 1 && streak.length <= WINDOW / 2);
        streak
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find(self, input: &[u8], from: usize) -> Option<usize> {
        Find { streak: self, input, from }.run()
    }
}

struct Find<'a> {
    streak: Streak<'a>,
    input: &'a [u8],
    from: usize,
}

impl Kernel for Find<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    unsafe fn vector<V: Shuffle>(mut self) -> Option<usize> {
        let Streak { set, length } = self.streak;
        while let Some(window) = tail(self.input, self.from).first_chunk::<WINDOW>() {
            let mut starts = 0;
            for (index, bytes) in window.chunks_exact(V::BYTES).enumerate() {
                // SAFETY: the caller vouches for `V`, and the chunk is one vector long.
                let members = set.members(unsafe { V::load(bytes.as_ptr()) }).nonzeros();
                starts |= u64::from(members) << (index * V::BYTES);
            }
            let mut covered = 1;
            while covered < length {
                let shift = covered.min(length - covered);
                starts &= starts >> shift;
                covered += shift;
            }
            if starts != 0 {
                return Some(self.from + starts.trailing_zeros() as usize);
            }
            self.from += WINDOW + 1 - length;
        }
        self.scalar()
    }

    #[inline]
    fn scalar(self) -> Option<usize> {
        let mut start = self.from;
        for (at, &byte) in (self.from..).zip(tail(self.input, self.from)) {
            if !self.streak.set.contains(byte) {
                start = at + 1;
            } else if at + 1 - start == self.streak.length {
                return Some(start);
            }
        }
        None
    }
}
