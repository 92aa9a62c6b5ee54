//! The classes of a vector of bytes, where there are at most sixteen.

use crate::format::table_format;
use crate::vector::Shuffle;

table_format! {
    pub struct NibbleClasses<'a> {
        /// By high nibble, the class of each group of sixteen bytes that has only one.
        pub uniform: &'a [u8; 16],
        /// For each other group, its high nibble and then its classes.
        pub mixed: &'a [[u8; 17]],
    }
}

impl NibbleClasses<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn of<V: Shuffle>(&self, bytes: V) -> V {
        let (low, high) = (bytes.low_nibbles(), bytes.high_nibbles());
        // SAFETY: `bytes` exists.
        unsafe {
            let mut classes = V::table(self.uniform).lookup(high);
            for [nibble, group @ ..] in self.mixed {
                classes =
                    classes.or(V::table(group).lookup(low).and(high.equals(V::splat(*nibble))));
            }
            classes
        }
    }
}
