//! Skipping a run backwards, as over the `[^>]*` before a `>` that a prefilter has found.

use super::{ByteSet, Kernel, Shuffle};

/// The start of the run of `set` that ends `text`.
#[inline(never)]
pub(crate) fn skip_back(set: ByteSet<'_>, text: &[u8]) -> usize {
    SkipBack { set, text }.run()
}

struct SkipBack<'a> {
    set: ByteSet<'a>,
    text: &'a [u8],
}

impl Kernel for SkipBack<'_> {
    const NAME: &'static str = "run backwards";
    type Output = usize;

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn vector<V: Shuffle>(mut self) -> usize {
        while let Some(start) = self.text.len().checked_sub(V::BYTES) {
            // SAFETY: the caller vouches for `V`, and a whole vector of the text lies at `start`.
            let outsiders =
                self.set.members(unsafe { V::load(self.text.as_ptr().add(start)) }).zeros();
            if let Some(last) = outsiders.checked_ilog2() {
                return start + last as usize + 1;
            }
            self.text = self.text.get(..start).unwrap_or(&[]);
        }
        self.scalar()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(mut self) -> usize {
        while let [rest @ .., last] = self.text
            && self.set.contains(*last)
        {
            self.text = rest;
        }
        self.text.len()
    }
}
