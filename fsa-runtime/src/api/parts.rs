//! How generated code binds the groups that a frame has kept apart from its other bytes.
//!
//! These are the functions of `binding`, but they take a group's number in place of its span. Each call is then a few
//! instructions, which matters in a protocol with dozens of fields.

use super::binding::{NeverFails, Optional};
use super::{Error, ErrorKind, FromCapture};
use core::ops::Range;

pub trait Parts {
    /// A group's bytes, and the offset in the frame at which they start.
    fn part(&self, group: usize) -> (&[u8], usize);
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn spanned(parts: &impl Parts, group: usize) -> (&[u8], Range<usize>) {
    let (bytes, start) = parts.part(group);
    (bytes, start..start.wrapping_add(bytes.len()))
}

/// One copy for each type.
#[inline(never)]
fn converted<'a, T: FromCapture<'a, [u8]>>(parts: &'a impl Parts, group: usize) -> Option<T> {
    let (bytes, span) = spanned(parts, group);
    T::from_capture(bytes, span).ok()
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn convert<'a, T: FromCapture<'a, [u8]>>(
    parts: &'a impl Parts,
    group: usize,
) -> Result<T, Error> {
    converted(parts, group).ok_or_else(|| Error::new(ErrorKind::Conversion, span(parts, group)))
}

/// Out of line and with no effects, so that it costs an arm one call, or nothing where the error is not read.
#[inline(never)]
fn span(parts: &impl Parts, group: usize) -> Range<usize> {
    spanned(parts, group).1
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn convert_optional<'a, T: FromCapture<'a, [u8]> + Optional>(
    parts: &'a impl Parts,
    group: Option<usize>,
) -> Result<T, Error> {
    group.map_or(Ok(T::NONE), |group| convert(parts, group))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn convert_surely<'a, T: FromCapture<'a, [u8], Error: NeverFails>>(
    parts: &'a impl Parts,
    group: usize,
) -> T {
    let (bytes, span) = spanned(parts, group);
    T::from_capture(bytes, span).unwrap_or_else(NeverFails::absurd)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn convert_optional_surely<'a, T: FromCapture<'a, [u8], Error: NeverFails> + Optional>(
    parts: &'a impl Parts,
    group: Option<usize>,
) -> T {
    group.map_or(T::NONE, |group| convert_surely(parts, group))
}
