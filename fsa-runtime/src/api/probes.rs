//! Questions about the user's types, which only the compiler can answer.
//!
//! An inherent item is preferred to a trait's, but only where its bounds hold. So the name that
//! resolves says whether they do.

use super::Spanned;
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
