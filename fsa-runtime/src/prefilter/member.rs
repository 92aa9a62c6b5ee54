//! Finding one byte of a set.

use super::glance::Glance;
use super::probes::{self, Ahead, Probes};
use crate::cells::u8_at;
use crate::vector::{ByteSet, Kernel, Shuffle};

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn find_member(set: &[u8; ByteSet::SIZE], input: &[u8], from: usize) -> Option<usize> {
    let set = ByteSet::new(set);
    if set.is_ascii() {
        Members::<true>(set).find(input, from)
    } else {
        Members::<false>(set).find(input, from)
    }
}

/// With `ASCII`, the set has nothing else, which halves the shuffles.
#[derive(Clone, Copy)]
struct Members<'a, const ASCII: bool>(ByteSet<'a>);

impl<const ASCII: bool> Members<'_, ASCII> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(self, input: &[u8], from: usize) -> Option<usize> {
        let at = from + Glance { probes: self, rest: input.get(from..)? }.run();
        if self.0.contains(*input.get(at)?) {
            Some(at)
        } else {
            FindMember { members: self, input, from: at }.run()
        }
    }
}

impl<const ASCII: bool> Probes for Members<'_, ASCII> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reach(&self) -> usize {
        0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first_distance(&self) -> usize {
        0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test<V: Shuffle>(&self, ahead: Ahead<V>) -> V {
        // SAFETY: no reach is less.
        let bytes = unsafe { ahead.at(0) };
        if ASCII { self.0.ascii_members(bytes) } else { self.0.members(bytes) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bits<V: Shuffle>(tested: V) -> u64 {
        tested.nonzeros()
    }
}

struct FindMember<'a, const ASCII: bool> {
    members: Members<'a, ASCII>,
    input: &'a [u8],
    from: usize,
}

impl<const ASCII: bool> Kernel for FindMember<'_, ASCII> {
    type Output = Option<usize>;
    const NAME: &'static str = "member";

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(self) -> Option<usize> {
        let Self { members, input, from } = self;
        // SAFETY: the caller's promise.
        unsafe {
            probes::find::<V>(&members, input, from, |at| members.0.contains(u8_at(input, at)))
        }
    }

    #[inline]
    fn scalar(self) -> Option<usize> {
        let Self { members, input, from } = self;
        probes::find_plainly(&members, input, from, |at| members.0.contains(u8_at(input, at)))
    }
}
