//! Questions about the user's types, which only the compiler can answer.
//!
//! An inherent item is preferred to a trait's, but only where its bounds hold. So the name that
//! resolves says whether they do.

use super::explained::{Expectations, Explained};
use super::numbers::{Fixed, Hex, Prefixed, Radix};
use super::{Error, Spanned};
use core::marker::PhantomData;
use core::ops::Range;

pub struct Probe<T>(PhantomData<T>);

/// The answers for a type that meets none of the bounds below.
pub trait Otherwise<T>: Sized {
    const IS_PARTIAL_EQ: bool = false;
    const IS_PARTIAL_ORD: bool = false;
    const IS_ORD: bool = false;
    const IS_HASH: bool = false;

    /// The user's own type named `Spanned` is a value like any other.
    #[inline]
    fn add_span(value: T, _span: Range<usize>) -> T {
        value
    }

    /// Likewise one named `Explained`.
    #[inline]
    fn explain(
        _: &Expectations<'static>,
        _input: &[u8],
        _start: usize,
        error: Error,
        origin: usize,
    ) -> T
    where
        T: From<Error>,
    {
        error.moved(origin).into()
    }
}

impl Probe<Explained> {
    #[inline]
    pub const fn explain(
        table: &Expectations<'static>,
        input: &[u8],
        start: usize,
        error: Error,
        origin: usize,
    ) -> Explained {
        table.explain(input, start, error, origin)
    }
}

impl<T> Otherwise<T> for Probe<T> {}

impl<T> Probe<Spanned<T>> {
    #[inline]
    pub const fn add_span(value: T, span: Range<usize>) -> Spanned<T> {
        Spanned { value, span }
    }
}

impl<T: PartialEq> Probe<T> {
    pub const IS_PARTIAL_EQ: bool = true;
}

impl<T: PartialOrd> Probe<T> {
    pub const IS_PARTIAL_ORD: bool = true;
}

impl<T: Ord> Probe<T> {
    pub const IS_ORD: bool = true;
}

impl<T: core::hash::Hash> Probe<T> {
    pub const IS_HASH: bool = true;
}

/// The type of a variable whose group can match the empty string.
pub struct MaybeEmpty<T>(PhantomData<fn() -> T>);

impl<T> Clone for MaybeEmpty<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for MaybeEmpty<T> {}

impl<T> MaybeEmpty<T> {
    pub const UNKNOWN: Self = Self(PhantomData);

    #[inline(always)]
    pub fn is_type_of(&self, _variable: &T) {}
}

pub trait Number {}

macro_rules! numbers {
    ($($number:ty)*) => {$(
        impl Number for $number {}
        impl Number for Hex<$number> {}
        impl Number for Prefixed<$number> {}
        impl<const DIGITS: u32> Number for Fixed<$number, DIGITS> {}
        impl<const BASE: u32> Number for Radix<$number, BASE> {}
    )*};
}

numbers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64);

impl<T: Number> MaybeEmpty<Option<T>> {
    #[deprecated(
        note = "this group can match the empty string, which is no number, so the match fails where you may expect `None`: make the group optional and its content not, as in `([0-9]+)?`"
    )]
    pub fn empty_group(&self) {}
}

/// Any other type is fine.
pub trait Harmless {
    fn empty_group(&self) {}
}

impl<T> Harmless for MaybeEmpty<T> {}
