//! Reading the byte strings that hold the tables.

/// Takes a table apart, field by field, in the order `fsa-automata` wrote it.
pub(crate) struct Reader<'a>(pub(crate) &'a [u8]);

impl<'a> Reader<'a> {
    /// A number in LEB128.
    pub(crate) const fn number(&mut self) -> usize {
        let (mut value, mut shift) = (0, 0);
        loop {
            let byte = self.take(1)[0];
            value |= ((byte & 0x7F) as usize) << shift;
            if byte < 0x80 {
                return value;
            }
            shift += 7;
        }
    }

    pub(crate) const fn flag(&mut self) -> bool {
        self.number() != 0
    }

    /// Bytes that follow their own count.
    pub(crate) const fn section(&mut self) -> &'a [u8] {
        let length = self.number();
        self.take(length)
    }

    /// A section of `N`-byte records.
    pub(crate) const fn records<const N: usize>(&mut self) -> &'a [[u8; N]] {
        self.section().as_chunks().0
    }

    const fn take(&mut self, length: usize) -> &'a [u8] {
        let (taken, rest) = self.0.split_at(length);
        self.0 = rest;
        taken
    }
}

// Each of these reads zero past the end, which every table takes as "dead" or "nothing". So no
// lookup has a panic path, and a table may leave out its trailing zeros.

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
pub(crate) enum Cells<'a> {
    Narrow(&'a [u8]),
    Wide(&'a [[u8; 2]]),
}

impl<'a> Cells<'a> {
    pub(crate) const fn read(reader: &mut Reader<'a>) -> Self {
        if reader.flag() { Self::Wide(reader.records()) } else { Self::Narrow(reader.section()) }
    }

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
