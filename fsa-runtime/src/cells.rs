//! Looking numbers up in byte strings.
//!
//! Each lookup reads zero past the end, which every table takes as "dead" or "nothing". So none has
//! a panic path, and a table may leave out its trailing zeros.
//!
//! An index is always an offset into some string, so it fits in a `usize` of 16 bits too. Bits are
//! found by byte first, never by a bit's number in the whole string.

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn u8_at(cells: &[u8], index: usize) -> u8 {
    if index < cells.len() { cells[index] } else { 0 }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn u16_at(cells: &[[u8; 2]], index: usize) -> usize {
    if index < cells.len() { u16::from_le_bytes(cells[index]) as usize } else { 0 }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn u32_at(cells: &[[u8; 4]], index: usize) -> u32 {
    if index < cells.len() { u32::from_le_bytes(cells[index]) } else { 0 }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn u64_at(cells: &[[u8; 8]], index: usize) -> u64 {
    if index < cells.len() { u64::from_le_bytes(cells[index]) } else { 0 }
}

/// `items[start..]`, or nothing.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn tail<T>(items: &[T], start: usize) -> &[T] {
    match items.split_at_checked(start) {
        Some((_, rest)) => rest,
        None => &[],
    }
}

/// Numbers stored in one byte each if they all fit, and in two otherwise.
#[derive(Clone, Copy)]
pub enum Cells<'a> {
    Narrow(&'a [u8]),
    Wide(&'a [[u8; 2]]),
}

impl Cells<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn get(&self, index: usize) -> usize {
        match *self {
            Self::Narrow(cells) => u8_at(cells, index) as usize,
            Self::Wide(cells) => u16_at(cells, index),
        }
    }
}

/// Whether every byte is less than `bound`.
pub(crate) const fn all_below(mut bytes: &[u8], bound: usize) -> bool {
    while let [byte, rest @ ..] = bytes {
        if *byte as usize >= bound {
            return false;
        }
        bytes = rest;
    }
    true
}

/// Repeats a statement for each index. A loop would not be unrolled at `opt-level = "s"`.
macro_rules! unrolled {
    ($index:ident in [$($value:literal)*] $body:block) => {$({
        let $index = $value;
        $body
    })*};
}
pub(crate) use unrolled;
