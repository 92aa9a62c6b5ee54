//! How generated code binds a list.

use super::binding::{NeverFails, Optional, diverge};
use super::list_items::{Convert, Cut, Items, Text};
use super::source::Source;
use super::{Error, ErrorKind, FromCapture, Spanned};
use core::ops::Range;

/// What the pattern says of a list.
#[derive(Clone, Copy)]
pub struct Cutter {
    pub cut: Cut,
    /// Whether the empty text is no items, and not one that is empty.
    pub may_have_none: bool,
}

pub trait ListSource: Source {
    fn with<'a, T>(&'a self, convert: Convert<'a, Self, T>) -> Text<'a, T>;
}

impl ListSource for str {
    #[inline(always)]
    fn with<'a, T>(&'a self, convert: Convert<'a, Self, T>) -> Text<'a, T> {
        Text::Characters(self, convert)
    }
}

impl ListSource for [u8] {
    #[inline(always)]
    fn with<'a, T>(&'a self, convert: Convert<'a, Self, T>) -> Text<'a, T> {
        Text::Bytes(self, convert)
    }
}

#[diagnostic::on_unimplemented(
    message = "a list cannot be converted to `{Self}`",
    label = "this is bound to a `separated_by`",
    note = "use `Vec<T>`, `[T; N]`, `heapless::Vec<T, N>` or `fsa::Items<'_, T>`; or `&str`, for its text",
    note = "`Vec` needs the feature `alloc` of `fsa`, and that of `heapless` needs `heapless`"
)]
pub trait FromList<'a, I: ?Sized>: Sized {
    type Item;

    fn from_list(
        items: Items<'a, Self::Item>,
        text: &'a I,
        span: Range<usize>,
    ) -> Result<Self, Error>;
}

/// A list whose conversion cannot fail. `NESTED` says whether its items are lists too.
#[diagnostic::on_unimplemented(
    message = "this conversion can fail, and the matcher has no way to say so",
    label = "the items may not fit their type",
    note = "return or yield `Result<_, fsa::Error>`, or bind `fsa::Items<'_, T>`, whose items are results"
)]
pub trait SureList<'a, I: ?Sized, const NESTED: bool> {}

#[diagnostic::do_not_recommend]
impl<'a, I: ?Sized, T> FromList<'a, I> for Items<'a, T> {
    type Item = T;

    #[inline]
    fn from_list(items: Self, _: &I, _: Range<usize>) -> Result<Self, Error> {
        Ok(items)
    }
}

#[diagnostic::do_not_recommend]
impl<I: ?Sized, T, const NESTED: bool> SureList<'_, I, NESTED> for Items<'_, T> {}

/// The error for an item past those that fit.
#[inline]
fn none_left<T>(mut items: Items<'_, T>) -> Result<(), Error> {
    items.next_span().map_or(Ok(()), |span| Err(Error::new(ErrorKind::Full, span)))
}

#[diagnostic::do_not_recommend]
impl<'a, I: ?Sized, T, const LENGTH: usize> FromList<'a, I> for [T; LENGTH] {
    type Item = T;

    #[inline]
    fn from_list(mut items: Items<'a, T>, _: &I, span: Range<usize>) -> Result<Self, Error> {
        let mut places = [const { None }; LENGTH];
        for place in &mut places {
            *place = Some(items.next().ok_or(Error::new(ErrorKind::Conversion, span.clone()))??);
        }
        none_left(items)?;
        Ok(places.map(|item| item.unwrap_or_else(|| diverge())))
    }
}

#[cfg(feature = "alloc")]
const _: () = {
    use alloc::vec::Vec;

    #[diagnostic::do_not_recommend]
    impl<'a, I: ?Sized, T> FromList<'a, I> for Vec<T> {
        type Item = T;

        #[inline]
        fn from_list(items: Items<'a, T>, _: &I, _: Range<usize>) -> Result<Self, Error> {
            items.collect()
        }
    }

    #[diagnostic::do_not_recommend]
    impl<'a, I: ?Sized, T: FromCapture<'a, I, Error: NeverFails>> SureList<'a, I, false> for Vec<T> {}
};

#[cfg(feature = "heapless")]
#[diagnostic::do_not_recommend]
impl<'a, I: ?Sized, T, const MOST: usize, L: heapless::LenType> FromList<'a, I>
    for heapless::Vec<T, MOST, L>
{
    type Item = T;

    #[inline]
    fn from_list(mut items: Items<'a, T>, _: &I, _: Range<usize>) -> Result<Self, Error> {
        let mut all = Self::new();
        while !all.is_full()
            && let Some(item) = items.next()
        {
            let _ = super::convert::push(&mut all, item?);
        }
        none_left(items).map(|()| all)
    }
}

#[diagnostic::do_not_recommend]
impl<'a, I: ?Sized, L: FromList<'a, I>> FromList<'a, I> for Option<L> {
    type Item = L::Item;

    #[inline]
    fn from_list(
        items: Items<'a, L::Item>,
        text: &'a I,
        span: Range<usize>,
    ) -> Result<Self, Error> {
        L::from_list(items, text, span).map(Some)
    }
}

#[diagnostic::do_not_recommend]
impl<'a, I: ?Sized, L: FromList<'a, I>> FromList<'a, I> for Spanned<L> {
    type Item = L::Item;

    #[inline]
    fn from_list(
        items: Items<'a, L::Item>,
        text: &'a I,
        span: Range<usize>,
    ) -> Result<Self, Error> {
        L::from_list(items, text, span.clone()).map(|value| Spanned { value, span })
    }
}

#[diagnostic::do_not_recommend]
impl<'a, I: ?Sized, L: SureList<'a, I, NESTED>, const NESTED: bool> SureList<'a, I, NESTED>
    for Option<L>
{
}

#[diagnostic::do_not_recommend]
impl<'a, I: ?Sized, L: SureList<'a, I, NESTED>, const NESTED: bool> SureList<'a, I, NESTED>
    for Spanned<L>
{
}

/// The types that take a list's text whole.
macro_rules! as_text {
    ($($(#[$condition:meta])? $text:ty,)*) => {$(
        $(#[$condition])?
        #[diagnostic::do_not_recommend]
        impl<'a, I: ?Sized> FromList<'a, I> for $text
        where
            Self: FromCapture<'a, I>,
        {
            type Item = Range<usize>;

            #[inline]
            fn from_list(_: Items<'a, Self::Item>, text: &'a I, span: Range<usize>) -> Result<Self, Error> {
                item(text, span)
            }
        }

        $(#[$condition])?
        #[diagnostic::do_not_recommend]
        impl<'a, I: ?Sized, const NESTED: bool> SureList<'a, I, NESTED> for $text
        where
            Self: FromCapture<'a, I, Error: NeverFails>,
        {
        }
    )*};
}

as_text! {
    Range<usize>,
    &'a str,
    &'a [u8],
    #[cfg(feature = "alloc")]
    alloc::string::String,
}

/// Converts an item that is no list.
#[inline]
pub fn item<'a, I: ?Sized, T: FromCapture<'a, I>>(
    text: &'a I,
    span: Range<usize>,
) -> Result<T, Error> {
    T::from_capture(text, span.clone()).map_err(|_| Error::new(ErrorKind::Conversion, span))
}

#[inline]
pub fn list<'a, I: ListSource + ?Sized, L: FromList<'a, I>>(
    Spanned { value: text, span }: Spanned<&'a I>,
    cutter: Cutter,
    item: Convert<'a, I, L::Item>,
) -> Result<L, Error> {
    let has_items = !(cutter.may_have_none && text.as_ref().is_empty());
    L::from_list(Items::new(text.with(item), span.start, has_items, cutter.cut), text, span)
}

#[inline]
pub fn list_optional<'a, I: ListSource + ?Sized, L: FromList<'a, I> + Optional>(
    text: Option<Spanned<&'a I>>,
    cutter: Cutter,
    item: Convert<'a, I, L::Item>,
) -> Result<L, Error> {
    text.map_or(Ok(L::NONE), |text| list(text, cutter, item))
}

#[inline]
pub fn surely<'a, I: ?Sized, L: SureList<'a, I, NESTED>, const NESTED: bool>(
    list: Result<L, Error>,
) -> L {
    list.unwrap_or_else(|_| diverge())
}
