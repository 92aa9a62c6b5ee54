//! How generated code binds a group. The traits exist for their error messages.

use super::source::Source;
use super::{Error, ErrorKind, FromCapture};
use crate::target::IS_SMALL;
use core::convert::Infallible;
use core::ops::Range;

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
