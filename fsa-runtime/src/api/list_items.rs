//! The items of a list, cut from its text one at a time.

use super::Error;
use super::binding::moved;
use super::source::Source;
use super::steps::CursorScratch;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

/// From the start of an item that is not the last: where it ends, and where the next starts.
pub type Cut = fn(&[u8], usize, &mut CursorScratch) -> Option<[usize; 2]>;
pub type Convert<'a, I, T> = fn(&'a I, Range<usize>) -> Result<T, Error>;

pub enum Text<'a, T> {
    Characters(&'a str, Convert<'a, str, T>),
    Bytes(&'a [u8], Convert<'a, [u8], T>),
}

/// An iterator over the items of a list, which converts each as it comes and needs no heap.
///
/// ```
/// #[fsa::dfa("sum " + (terms @ "[0-9]+".separated_by(r" \+ ", 1..)) => terms)]
/// fn terms(s: &str) -> Option<fsa::Items<'_, u32>>;
///
/// let sum: Result<u32, _> = terms("sum 1 + 20 + 300").unwrap().sum();
/// assert_eq!(sum, Ok(321));
/// ```
pub struct Items<'a, T> {
    text: Text<'a, T>,
    /// Where the text stands in the input.
    origin: usize,
    /// The start of the next item.
    next: Option<usize>,
    cut: Cut,
    scratch: CursorScratch,
}

impl<'a, T> Items<'a, T> {
    #[inline]
    pub(super) fn new(text: Text<'a, T>, origin: usize, has_items: bool, cut: Cut) -> Self {
        Self { text, origin, next: has_items.then_some(0), cut, scratch: CursorScratch::fresh() }
    }

    /// The span of the next item in the text.
    #[inline]
    fn advance(&mut self) -> Option<Range<usize>> {
        let bytes = match self.text {
            Text::Characters(text, _) => text.as_bytes(),
            Text::Bytes(bytes, _) => bytes,
        };
        let start = self.next.take()?;
        let Some([end, next]) = (self.cut)(bytes, start, &mut self.scratch) else {
            return Some(start..bytes.len());
        };
        self.next = Some(next);
        Some(start..end)
    }

    /// The span of the next item in the input.
    #[inline]
    pub(super) fn next_span(&mut self) -> Option<Range<usize>> {
        Some(moved(self.advance()?, self.origin))
    }
}

impl<T> Iterator for Items<'_, T> {
    type Item = Result<T, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let span = self.advance()?;
        let place = moved(span.clone(), self.origin);
        Some(match self.text {
            Text::Characters(text, convert) => convert(text.part(span), place),
            Text::Bytes(bytes, convert) => convert(bytes.part(span), place),
        })
    }
}

impl<T> FusedIterator for Items<'_, T> {}

impl<T> Clone for Text<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Text<'_, T> {}

impl<T> Clone for Items<'_, T> {
    #[inline]
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

/// Two lists are equal if the items that they have left are.
impl<T: PartialEq> PartialEq for Items<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        Iterator::eq(self.clone(), other.clone())
    }
}

impl<T: Eq> Eq for Items<'_, T> {}

impl<T: fmt::Debug> fmt::Debug for Items<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.clone()).finish()
    }
}

#[cfg(feature = "defmt")]
impl<T: defmt::Format> defmt::Format for Items<'_, T> {
    fn format(&self, formatter: defmt::Formatter<'_>) {
        defmt::write!(formatter, "[");
        self.clone().for_each(|item| defmt::write!(formatter, "{}, ", item));
        defmt::write!(formatter, "]");
    }
}
