//! Where a rewriting function writes.
//!
//! A [`Rewriter`] copies the input lazily: the text since the latest replacement goes out as one slice,
//! just before the next. A [`Sink`] remembers a failure and takes no more, so nothing here returns one.

use super::source::Source;
use super::{Error, ErrorKind};
#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, borrow::ToOwned, string::String, vec::Vec};
use core::fmt::{self, Display};
use core::ops::Range;

pub trait Sink<I: ?Sized> {
    fn write(&mut self, text: &I);

    /// Before the first replacement, with the length of the input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn expect(&mut self, _bytes: usize) {}

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_failed(&self) -> bool {
        false
    }

    /// A value's own `Display` failed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fail(&mut self) {}
}

pub struct Rewriter<'a, I: ?Sized, S> {
    input: &'a I,
    /// The input before this offset has been copied or replaced.
    done: usize,
    is_changed: bool,
    sink: S,
}

impl<'a, I: Source + ?Sized, S: Sink<I>> Rewriter<'a, I, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(input: &'a I, sink: S) -> Self {
        Self { input, done: 0, is_changed: false, sink }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_failed(&self) -> bool {
        self.sink.has_failed()
    }

    /// Copies up to `span`, and gives the sink for what replaces that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn replace(&mut self, span: Range<usize>) -> &mut S {
        if !core::mem::replace(&mut self.is_changed, true) {
            self.sink.expect(self.input.as_ref().len());
        }
        self.sink.write(self.input.part(self.done..span.start));
        self.done = span.end;
        &mut self.sink
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(mut self) -> S {
        self.sink.write(self.input.part(self.done..self.input.as_ref().len()));
        self.sink
    }
}

#[cfg(feature = "alloc")]
impl<'a, I: Source + ToOwned<Owned = S> + PartialEq + ?Sized, S: Sink<I> + core::borrow::Borrow<I>>
    Rewriter<'a, I, S>
{
    #[inline]
    pub fn into_cow(self) -> Cow<'a, I> {
        let input = self.input;
        if self.is_changed { cow_of(input, self.finish()) } else { Cow::Borrowed(input) }
    }
}

/// It borrows if the output is the input.
#[cfg(feature = "alloc")]
#[inline]
pub fn cow_of<I: ToOwned + PartialEq + ?Sized>(input: &I, output: I::Owned) -> Cow<'_, I> {
    if core::borrow::Borrow::borrow(&output) == input {
        Cow::Borrowed(input)
    } else {
        Cow::Owned(output)
    }
}

#[cfg(feature = "alloc")]
#[inline]
pub fn borrowed<I: ToOwned + ?Sized>(input: &I) -> Cow<'_, I> {
    Cow::Borrowed(input)
}

/// For a run that only asks whether there is an output.
pub struct Nowhere;

impl<I: ?Sized> Sink<I> for Nowhere {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&mut self, _: &I) {}
}

/// Most rewriting adds a little, and this spares it from copying the output again.
#[cfg(feature = "alloc")]
const fn with_slack(bytes: usize) -> usize {
    bytes.saturating_add(bytes / 8 + 16)
}

#[cfg(feature = "alloc")]
impl Sink<str> for String {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&mut self, text: &str) {
        self.push_str(text);
    }

    #[inline]
    fn expect(&mut self, bytes: usize) {
        self.reserve(with_slack(bytes));
    }
}

#[cfg(feature = "alloc")]
impl Sink<[u8]> for Vec<u8> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&mut self, text: &[u8]) {
        self.extend_from_slice(text);
    }

    #[inline]
    fn expect(&mut self, bytes: usize) {
        self.reserve(with_slack(bytes));
    }
}

/// An empty `String` or `Vec<u8>` for an input.
#[cfg(feature = "alloc")]
#[inline]
pub fn heap_for<I: ToOwned<Owned: Default> + ?Sized>(_input: &I) -> I::Owned {
    I::Owned::default()
}

/// The caller's buffer. It takes a piece whole or not at all, so it never holds a part of a character.
pub struct Buffer<'o, I: ?Sized> {
    bytes: &'o mut [u8],
    used: usize,
    failure: Option<ErrorKind>,
    input: core::marker::PhantomData<I>,
}

impl<'o, I: ?Sized> Buffer<'o, I> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(bytes: &'o mut [u8]) -> Self {
        Self { bytes, used: 0, failure: None, input: core::marker::PhantomData }
    }

    /// An error's span is the part of the buffer that was filled.
    #[inline]
    pub fn into_bytes(self) -> Result<&'o [u8], Error> {
        match self.failure {
            Some(kind) => Err(Error::new(kind, 0..self.used)),
            None => Ok(<[u8]>::part(self.bytes, 0..self.used)),
        }
    }
}

impl<'o> Buffer<'o, str> {
    #[inline]
    pub fn into_text(self) -> Result<&'o str, Error> {
        // SAFETY: only `write` changes `used`, and it has put whole strings before that offset.
        self.into_bytes().map(|bytes| unsafe { str::from_utf8_unchecked(bytes) })
    }
}

impl<I: Source + ?Sized> Sink<I> for Buffer<'_, I> {
    #[inline]
    fn write(&mut self, text: &I) {
        let (text, free) = (text.as_ref(), self.bytes.get_mut(self.used..).unwrap_or_default());
        match free.get_mut(..text.len()) {
            Some(place) if self.failure.is_none() => {
                // `copy_from_slice` has a panic path wherever it is not inlined.
                place.iter_mut().zip(text).for_each(|(place, &byte)| *place = byte);
                self.used += text.len();
            }
            _ => self.failure = self.failure.or(Some(ErrorKind::Full)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    #[inline]
    fn fail(&mut self) {
        self.failure = self.failure.or(Some(ErrorKind::Conversion));
    }
}

pub struct Formatted<'f, 'w>(pub &'f mut fmt::Formatter<'w>, pub fmt::Result);

impl Sink<str> for Formatted<'_, '_> {
    #[inline]
    fn write(&mut self, text: &str) {
        self.1 = self.1.and_then(|()| self.0.write_str(text));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_failed(&self) -> bool {
        self.1.is_err()
    }

    #[inline]
    fn fail(&mut self) {
        self.1 = Err(fmt::Error);
    }
}

/// Text that a closure writes each time that it is formatted.
#[derive(Clone, Copy)]
pub struct Deferred<Write>(Write);

#[inline]
pub fn deferred<Write: Fn(&mut fmt::Formatter<'_>) -> fmt::Result>(
    write: Write,
) -> Deferred<Write> {
    Deferred(write)
}

impl<Write: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> Display for Deferred<Write> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0(formatter)
    }
}

/// What writing a value gives, so that an arm with no value is an error.
pub struct Replaced;

/// An arm's value. A `&str` takes the inherent method, and so no formatting code.
pub struct Replacement<'v, T>(pub &'v T);

impl Replacement<'_, &str> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write_text(self, sink: &mut impl Sink<str>) -> Replaced {
        sink.write(self.0);
        Replaced
    }
}

impl<T> Replacement<'_, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write_bytes(self, sink: &mut impl Sink<[u8]>) -> Replaced
    where
        T: AsRef<[u8]>,
    {
        sink.write(self.0.as_ref());
        Replaced
    }
}

pub trait ByDisplay<T> {
    fn write_text(self, sink: &mut impl Sink<str>) -> Replaced
    where
        T: Display;
}

impl<T> ByDisplay<T> for Replacement<'_, T> {
    #[inline]
    fn write_text(self, sink: &mut impl Sink<str>) -> Replaced
    where
        T: Display,
    {
        struct Adapter<'s, S>(&'s mut S);

        impl<S: Sink<str>> fmt::Write for Adapter<'_, S> {
            #[inline]
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.0.write(text);
                if self.0.has_failed() { Err(fmt::Error) } else { Ok(()) }
            }
        }

        if fmt::write(&mut Adapter(sink), format_args!("{}", self.0)).is_err() {
            sink.fail();
        }
        Replaced
    }
}

/// Gives its first argument with the feature `alloc`, and otherwise its second.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_alloc {
    ($with:expr, $without:expr) => {
        $with
    };
}

#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_alloc {
    ($with:expr, $without:expr) => {
        $without
    };
}
