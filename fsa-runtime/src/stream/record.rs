//! The bytes of a frame's bound groups, and no others.
//!
//! While any group is open, each byte is appended. So a group's bytes lie together, also where groups nest, and its
//! ends are two places among them. A group in a repeat has a record to itself, which each round begins afresh.

use super::Count;
use crate::api::{Error, ErrorKind, Parts};
use crate::room::put;
use crate::sparse::Editor;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Record<C, const BYTES: usize, const GROUPS: usize> {
    /// One more than `BYTES` once a byte has not fitted.
    length: C,
    open_groups: C,
    /// Each group's ends among the bytes. The second is `C::MOST` if it has taken no part.
    places: [[C; 2]; GROUPS],
    /// The offset in the frame at which each group starts.
    origins: [usize; GROUPS],
    bytes: [u8; BYTES],
}

impl<C: Count, const BYTES: usize, const GROUPS: usize> Record<C, BYTES, GROUPS> {
    pub(super) const BLANK: Self = Self {
        length: C::ZERO,
        open_groups: C::ZERO,
        places: [[C::ZERO; 2]; GROUPS],
        origins: [0; GROUPS],
        bytes: [0; BYTES],
    };

    /// Unless some group `is_optional`, every end will be set again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn clear(&mut self, is_optional: bool) {
        (self.length, self.open_groups) = (C::ZERO, C::ZERO);
        if is_optional {
            self.places.iter_mut().for_each(|ends| ends[1] = C::MOST);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn mark(&mut self, tag: usize, offset: usize) {
        put(self.places.as_flattened_mut(), tag, self.length);
        let opens = tag.is_multiple_of(2);
        self.open_groups =
            C::of(self.open_groups.get().wrapping_add(if opens { 1 } else { usize::MAX }));
        if opens {
            put(&mut self.origins, tag / 2, offset);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn keep(&mut self, byte: u8) {
        if GROUPS > 0 && self.open_groups != C::ZERO && self.length.get() <= BYTES {
            put(&mut self.bytes, self.length.get(), byte);
            self.length = C::of(self.length.get() + 1);
        }
    }

    /// # Errors
    /// If its groups have more bytes than it has room for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fits(&self) -> Result<(), Error> {
        if self.length.get() > BYTES { Err(Error::new(ErrorKind::Full, 0..BYTES)) } else { Ok(()) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has(&self, group: usize) -> bool {
        self.places.get(group).is_some_and(|ends| ends[1] != C::MOST)
    }
}

impl<C: Count, const BYTES: usize, const GROUPS: usize> Parts for Record<C, BYTES, GROUPS> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part(&self, group: usize) -> (&[u8], usize) {
        let bytes =
            self.places.get(group).and_then(|&[start, end]| self.bytes.get(start.get()..end.get()));
        (bytes.unwrap_or(&[]), self.origins.get(group).copied().unwrap_or(0))
    }
}

/// Records at one offset of a frame.
pub(super) struct Editing<'a, C, const BYTES: usize, const GROUPS: usize> {
    pub(super) records: &'a mut [Record<C, BYTES, GROUPS>],
    pub(super) offset: usize,
    pub(super) has_optional_groups: bool,
}

impl<C: Count, const BYTES: usize, const GROUPS: usize> Editor for Editing<'_, C, BYTES, GROUPS> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mark(&mut self, record: usize, tag: usize) {
        match &mut *self.records {
            [only] => only.mark(tag, self.offset),
            several => {
                several.get_mut(record).into_iter().for_each(|record| record.mark(tag, self.offset))
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copy(&mut self, to: usize, from: usize) {
        if let [only] = self.records {
            return only.clear(self.has_optional_groups);
        }
        match self.records.get_disjoint_mut([to, from]) {
            Ok([to, from]) => *to = *from,
            Err(_) => self
                .records
                .get_mut(to)
                .into_iter()
                .for_each(|record| record.clear(self.has_optional_groups)),
        }
    }
}
