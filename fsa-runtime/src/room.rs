//! An engine's working memory: one array on the stack, which the loop cuts into the parts it needs.

/// The size of that array, in a form that holds for every pointer width.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Room {
    /// How many values of `usize`.
    pub offsets: usize,
    /// How many values of `u16`.
    pub cells: usize,
}

impl Room {
    /// The length of a `[usize; _]` that holds it all.
    pub const fn words(self) -> usize {
        self.offsets + self.cells.div_ceil(size_of::<usize>() / size_of::<u16>())
    }
}

/// The first `offsets` words as they are, and the rest as cells.
#[inline]
pub(crate) const fn carve(room: &mut [usize], offsets: usize) -> (&mut [usize], &mut [u16]) {
    let (words, rest) = split(room, offsets);
    let length = size_of_val(rest) / size_of::<u16>();
    // SAFETY: the same bytes, borrowed once, as a type that any bits fit and that needs no more alignment.
    (words, unsafe { core::slice::from_raw_parts_mut(rest.as_mut_ptr().cast(), length) })
}

/// As `split_at_mut`, with no panic path.
#[inline]
pub(crate) const fn split<T>(items: &mut [T], at: usize) -> (&mut [T], &mut [T]) {
    match items.split_at_mut_checked(at) {
        Some(parts) => parts,
        None => (&mut [], &mut []),
    }
}

/// Stores `value`, unless `index` is outside. The planner sizes every array so that none is.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn put<T: Copy>(items: &mut [T], index: usize, value: T) {
    if index < items.len() {
        items[index] = value;
    }
}
