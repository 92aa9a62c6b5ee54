//! How generated code binds a group. The traits exist for their error messages.

use super::position::Unit;
use super::{Error, ErrorKind, FromCapture};
use crate::alphabet::boundary_before;
use crate::target::IS_SMALL;
use core::convert::Infallible;
use core::ops::Range;

mod sealed {
    pub trait Sealed {}
    impl Sealed for str {}
    impl Sealed for [u8] {}
}

/// What a matcher reads: `str` or `[u8]`.
#[diagnostic::on_unimplemented(message = "a cursor reads `str` or `[u8]`, not `{Self}`")]
pub trait Source: sealed::Sealed + AsRef<[u8]> {
    const UNIT: Unit;

    /// Whether a match could start or end at `at`.
    fn has_boundary(&self, at: usize) -> bool;

    /// As much of the start of `bytes` as is of this type.
    fn valid_head(bytes: &[u8]) -> &Self;

    /// # Safety
    /// For `str`, `bytes` are UTF-8.
    unsafe fn of_valid(bytes: &[u8]) -> &Self;

    fn get_part(&self, span: Range<usize>) -> Option<&Self>;

    /// Spans always fit; anything else gives empty text instead of a panic path.
    fn part(&self, span: Range<usize>) -> &Self;
}

impl Source for str {
    const UNIT: Unit = Unit::Character;

    #[inline(always)]
    unsafe fn of_valid(bytes: &[u8]) -> &Self {
        // SAFETY: the caller's promise.
        unsafe { str::from_utf8_unchecked(bytes) }
    }

    #[inline]
    fn valid_head(bytes: &[u8]) -> &Self {
        // With no early exit, the compiler makes vectors of this.
        if !crate::target::IS_SMALL && bytes.iter().fold(0, |all, byte| all | byte).is_ascii() {
            // SAFETY: ASCII is UTF-8.
            return unsafe { str::from_utf8_unchecked(bytes) };
        }
        // A transducer of text writes UTF-8, so the only fault is a last character that is cut off.
        let (last, valid) = (boundary_before(bytes, bytes.len().saturating_sub(1)), |end| {
            str::from_utf8(bytes.part(0..end)).ok()
        });
        let is_whole = str::from_utf8(bytes.part(last..bytes.len())).is_ok();
        valid(if is_whole { bytes.len() } else { last }).unwrap_or("")
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_boundary(&self, at: usize) -> bool {
        self.is_char_boundary(at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get_part(&self, span: Range<usize>) -> Option<&Self> {
        self.get(span)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part(&self, span: Range<usize>) -> &Self {
        self.get(span).unwrap_or("")
    }
}

impl Source for [u8] {
    const UNIT: Unit = Unit::Byte;

    #[inline(always)]
    unsafe fn of_valid(bytes: &[u8]) -> &Self {
        bytes
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn valid_head(bytes: &[u8]) -> &Self {
        bytes
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_boundary(&self, at: usize) -> bool {
        at <= self.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get_part(&self, span: Range<usize>) -> Option<&Self> {
        self.get(span)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part(&self, span: Range<usize>) -> &Self {
        self.get(span).unwrap_or(&[])
    }
}

#[diagnostic::on_unimplemented(
    message = "a group that may take no part in a match cannot be bound to `{Self}`",
    label = "this needs an `Option`",
    note = "use `Option<{Self}>`, or change the pattern so that the group is in every match"
)]
pub trait Optional {
    const NONE: Self;
}

#[diagnostic::do_not_recommend]
impl<T> Optional for Option<T> {
    const NONE: Self = None;
}

#[diagnostic::on_unimplemented(
    message = "this conversion can fail, and the matcher has no way to say so",
    label = "the text may not fit its type",
    note = "return or yield `Result<_, fsa::Error>`, with `Result` written out: a macro cannot see through an alias"
)]
pub trait NeverFails {
    fn absurd<T>(self) -> T;
}

#[diagnostic::do_not_recommend]
impl NeverFails for Infallible {
    fn absurd<T>(self) -> T {
        match self {}
    }
}

/// A span of an input that starts at `origin` of a longer one, as a reader's chunk does.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn moved(span: Range<usize>, origin: usize) -> Range<usize> {
    span.start.wrapping_add(origin)..span.end.wrapping_add(origin)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn moved_error(error: Error, origin: usize) -> Error {
    error.moved(origin)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn convert<'a, Input: Source + ?Sized, T: FromCapture<'a, Input>>(
    input: &'a Input,
    span: Range<usize>,
    origin: usize,
) -> Result<T, Error> {
    let Range { start, end } = span;
    let value = if IS_SMALL && origin == 0 {
        converted_out_of_line(input, start, end)
    } else {
        converted(input, start..end, origin)
    };
    value.ok_or(Error::new(ErrorKind::Conversion, moved(span, origin)))
}

/// Firmware would rather have one copy for each type.
#[inline(never)]
fn converted_out_of_line<'a, Input: Source + ?Sized, T: FromCapture<'a, Input>>(
    input: &'a Input,
    start: usize,
    end: usize,
) -> Option<T> {
    converted(input, start..end, 0)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn converted<'a, Input: Source + ?Sized, T: FromCapture<'a, Input>>(
    input: &'a Input,
    span: Range<usize>,
    origin: usize,
) -> Option<T> {
    T::from_capture(input.get_part(span.clone())?, moved(span, origin)).ok()
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn convert_optional<'a, Input: Source + ?Sized, T: FromCapture<'a, Input> + Optional>(
    input: &'a Input,
    span: Option<Range<usize>>,
    origin: usize,
) -> Result<T, Error> {
    span.map_or(Ok(T::NONE), |span| convert(input, span, origin))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn convert_surely<'a, Input: Source + ?Sized, T: FromCapture<'a, Input, Error: NeverFails>>(
    input: &'a Input,
    span: Range<usize>,
    origin: usize,
) -> T {
    T::from_capture(input.part(span.clone()), moved(span, origin))
        .unwrap_or_else(NeverFails::absurd)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn convert_optional_surely<
    'a,
    Input: Source + ?Sized,
    T: FromCapture<'a, Input, Error: NeverFails> + Optional,
>(
    input: &'a Input,
    span: Option<Range<usize>>,
    origin: usize,
) -> T {
    span.map_or(T::NONE, |span| convert_surely(input, span, origin))
}

#[diagnostic::on_unimplemented(
    message = "the arms give `{Value}`, and the iterator yields `{Self}`",
    label = "the items have this type",
    note = "if the item's type is an alias of `Result`, write `Result` out: a macro cannot see through an alias"
)]
pub trait Yields<Value> {
    fn item(value: Value) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T> Yields<T> for T {
    #[inline(always)]
    fn item(value: T) -> T {
        value
    }
}

/// As a receiver, a value has its type settled before that is compared with the item's.
pub struct Given<Value>(pub Value);

impl<Value> Given<Value> {
    #[inline(always)]
    pub fn into_item<Item: Yields<Value>>(self) -> Item {
        Item::item(self.0)
    }
}

/// Stands in a branch that is never taken, beside an arm's value. The compiler then takes the
/// code after an arm that diverges for reachable, and does not warn of it.
#[inline(always)]
pub const fn never<T>() -> T {
    diverge()
}

/// Ends code that is never run.
#[inline(always)]
pub const fn diverge() -> ! {
    #[allow(clippy::empty_loop, reason = "never called")]
    loop {}
}
