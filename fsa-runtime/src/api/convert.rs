//! From matched text to values.

use super::Spanned;
#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, string::String, vec::Vec};
use core::convert::Infallible;
use core::ops::Range;
use core::str::FromStr;

/// A type that matched text can be converted to.
///
/// `Input` is what the matcher reads: `str` or `[u8]`.
#[diagnostic::on_unimplemented(
    message = "matched text cannot be converted to `{Self}`",
    label = "this needs a conversion to `{Self}`",
    note = "use `fsa::Parsed<{Self}>` if the type has `FromStr`, or implement `fsa::FromCapture<'_, {Input}>` for it",
    note = "`String`, `Vec<u8>`, `Box<str>` and `Cow` need the feature `alloc` of `fsa`, `PathBuf` needs `std`, and the types of `heapless` need `heapless`",
    note = "for a list of items, bind `name @ item.separated_by(separator, 1..)`",
    note = "if it is an iterator's `Result`, write `Result` out: a macro cannot see through an alias"
)]
///
/// ```
/// use core::ops::Range;
///
/// #[derive(Debug, PartialEq)]
/// struct Switch(bool);
///
/// impl fsa::FromCapture<'_, str> for Switch {
///     type Error = core::convert::Infallible;
///
///     fn from_capture(text: &str, _span: Range<usize>) -> Result<Self, Self::Error> {
///         Ok(Self(text == "on"))
///     }
/// }
///
/// #[fsa::dfa("led=(?<state>on|off)" => state)]
/// fn led(s: &str) -> Option<Switch>;
///
/// assert_eq!(led("led=on"), Some(Switch(true)));
/// ```
pub trait FromCapture<'a, Input: ?Sized = str>: Sized {
    /// Why the text does not fit. The matcher reports an [`Error`](crate::Error) with the group's
    /// span in its place. With [`Infallible`], an iterator need not yield `Result`.
    type Error;

    /// Converts `text`, which stands at the byte offsets `span` of the input.
    ///
    /// # Errors
    /// When the text is no value of this type.
    fn from_capture(text: &'a Input, span: Range<usize>) -> Result<Self, Self::Error>;
}

/// A value read by its type's [`FromStr`].
///
/// ```
/// use core::net::Ipv4Addr;
///
/// #[fsa::dfa("from (?<host>[0-9.]+)" => { let fsa::Parsed(host) = host; host }, search)]
/// fn sender(s: &str) -> Option<Ipv4Addr>;
///
/// assert_eq!(sender("ping from 127.0.0.1"), Some(Ipv4Addr::LOCALHOST));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Parsed<T>(pub T);

/// An integer or a float, read from exactly its bytes with the most significant first.
///
/// ```
/// #[fsa::dfa(r"(?s)\x03(?<register>..)" => register)]
/// fn register(frame: &[u8]) -> Option<fsa::Be<u16>>;
///
/// assert_eq!(register(&[3, 0x12, 0x34]), Some(fsa::Be(0x1234)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Be<T>(pub T);

/// An integer or a float, read from exactly its bytes with the least significant first.
///
/// ```
/// #[fsa::dfa(r"(?s)T(?<degrees>..)" => degrees)]
/// fn temperature(frame: &[u8]) -> Option<fsa::Le<i16>>;
///
/// assert_eq!(temperature(b"T\xFE\xFF"), Some(fsa::Le(-2)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Le<T>(pub T);

/// The error of the built-in conversions.
#[derive(Clone, Copy, Debug)]
pub struct Unfit;

/// Implements one conversion for the listed inputs.
macro_rules! conversion {
    ($life:lifetime, $target:ty, $error:ty, [$($input:ty),*], |$text:pat_param, $span:pat_param| $body:expr) => {$(
        #[diagnostic::do_not_recommend]
        impl<$life> FromCapture<$life, $input> for $target {
            type Error = $error;

            #[inline]
            fn from_capture($text: &$life $input, $span: Range<usize>) -> Result<Self, $error> {
                $body
            }
        }
    )*};
}
pub(super) use conversion;

conversion!('a, Range<usize>, Infallible, [str, [u8]], |_, span| Ok(span));
conversion!('a, &'a [u8], Infallible, [str], |text, _| Ok(text.as_bytes()));
conversion!('a, &'a [u8], Infallible, [[u8]], |text, _| Ok(text));
conversion!('a, &'a str, Infallible, [str], |text, _| Ok(text));
conversion!('a, &'a str, Unfit, [[u8]], |text, _| str::from_utf8(text).map_err(|_| Unfit));
conversion!('a, bool, Unfit, [str, [u8]], |text, _| match AsRef::<[u8]>::as_ref(text) {
    b"true" | b"1" => Ok(true),
    b"false" | b"0" => Ok(false),
    _ => Err(Unfit),
});
conversion!('a, char, Unfit, [str, [u8]], |text, span| parse(text, span).ok_or(Unfit));
conversion!('a, f32, Unfit, [str, [u8]], |text, span| parse(text, span).ok_or(Unfit));
conversion!('a, f64, Unfit, [str, [u8]], |text, span| parse(text, span).ok_or(Unfit));

#[inline]
fn parse<'a, Input: ?Sized, T: FromStr>(text: &'a Input, span: Range<usize>) -> Option<T>
where
    &'a str: FromCapture<'a, Input>,
{
    <&str>::from_capture(text, span).ok()?.parse().ok()
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> FromCapture<'_, str> for Parsed<T> {
    type Error = T::Err;

    #[inline]
    fn from_capture(text: &str, _: Range<usize>) -> Result<Self, T::Err> {
        text.parse().map(Parsed)
    }
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> FromCapture<'_, [u8]> for Parsed<T> {
    type Error = Unfit;

    #[inline]
    fn from_capture(text: &[u8], span: Range<usize>) -> Result<Self, Unfit> {
        parse(text, span).map(Parsed).ok_or(Unfit)
    }
}

#[diagnostic::do_not_recommend]
impl<'a, Input: ?Sized, T: FromCapture<'a, Input>> FromCapture<'a, Input> for Option<T> {
    type Error = T::Error;

    #[inline]
    fn from_capture(text: &'a Input, span: Range<usize>) -> Result<Self, T::Error> {
        T::from_capture(text, span).map(Some)
    }
}

#[diagnostic::do_not_recommend]
impl<'a, Input: ?Sized, T: FromCapture<'a, Input>> FromCapture<'a, Input> for Spanned<T> {
    type Error = T::Error;

    #[inline]
    fn from_capture(text: &'a Input, span: Range<usize>) -> Result<Self, T::Error> {
        T::from_capture(text, span.clone()).map(|value| Spanned { value, span })
    }
}

#[inline]
fn array<const LENGTH: usize>(text: &(impl AsRef<[u8]> + ?Sized)) -> Result<[u8; LENGTH], Unfit> {
    text.as_ref().try_into().map_err(|_| Unfit)
}

macro_rules! arrays {
    ($($input:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<const LENGTH: usize> FromCapture<'_, $input> for [u8; LENGTH] {
            type Error = Unfit;

            #[inline]
            fn from_capture(text: &$input, _: Range<usize>) -> Result<Self, Unfit> {
                array(text)
            }
        }
    )*};
}

arrays!(str, [u8]);

macro_rules! in_byte_order {
    ($($number:ty)*) => {$(
        conversion!('a, Be<$number>, Unfit, [str, [u8]], |text, _| array(text).map(<$number>::from_be_bytes).map(Be));
        conversion!('a, Le<$number>, Unfit, [str, [u8]], |text, _| array(text).map(<$number>::from_le_bytes).map(Le));
    )*};
}

in_byte_order!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64);

#[cfg(feature = "alloc")]
const _: () = {
    conversion!('a, String, Infallible, [str], |text, _| Ok(text.into()));
    conversion!('a, Cow<'a, str>, Infallible, [str], |text, _| Ok(text.into()));
    conversion!('a, String, Unfit, [[u8]], |text, span| <&str>::from_capture(text, span).map(Into::into));
    conversion!('a, Cow<'a, str>, Unfit, [[u8]], |text, span| <&str>::from_capture(text, span).map(Into::into));
    conversion!('a, Box<str>, Infallible, [str], |text, _| Ok(text.into()));
    conversion!('a, Box<str>, Unfit, [[u8]], |text, span| <&str>::from_capture(text, span).map(Into::into));
    conversion!('a, Vec<u8>, Infallible, [str, [u8]], |text, _| Ok(AsRef::<[u8]>::as_ref(text).into()));
    conversion!('a, Cow<'a, [u8]>, Infallible, [str, [u8]], |text, _| Ok(AsRef::<[u8]>::as_ref(text).into()));
};

#[cfg(feature = "std")]
const _: () = {
    use std::path::PathBuf;
    conversion!('a, PathBuf, Infallible, [str], |text, _| Ok(text.into()));
    conversion!('a, PathBuf, Unfit, [[u8]], |text, span| <&str>::from_capture(text, span).map(Into::into));
};

/// As the vector's own `push`, whose sum is a panic path in a crate that checks for overflow.
#[cfg(feature = "heapless")]
#[inline]
pub(super) fn push<T, const MOST: usize, L: heapless::LenType>(
    all: &mut heapless::Vec<T, MOST, L>,
    item: T,
) -> Result<(), Unfit> {
    let length = all.len();
    if length >= MOST {
        return Err(Unfit);
    }
    // SAFETY: the slot is within the capacity, and is written before the length takes it in.
    unsafe {
        all.as_mut_ptr().add(length).write(item);
        all.set_len(length.wrapping_add(1));
    }
    Ok(())
}

#[cfg(feature = "heapless")]
const _: () = {
    use super::source::Source;
    use heapless::{LenType, String, Vec};

    #[diagnostic::do_not_recommend]
    impl<I: Source + ?Sized, const MOST: usize, L: LenType> FromCapture<'_, I> for Vec<u8, MOST, L> {
        type Error = Unfit;

        #[inline]
        fn from_capture(text: &I, _: Range<usize>) -> Result<Self, Unfit> {
            let mut bytes = Self::new();
            text.as_ref().iter().try_for_each(|&byte| push(&mut bytes, byte))?;
            Ok(bytes)
        }
    }

    #[diagnostic::do_not_recommend]
    impl<I: Source + ?Sized, const MOST: usize, L: LenType> FromCapture<'_, I> for String<MOST, L> {
        type Error = Unfit;

        #[inline]
        fn from_capture(text: &I, span: Range<usize>) -> Result<Self, Unfit> {
            let bytes = Vec::from_capture(text, span)?;
            str::from_utf8(text.as_ref()).map_err(|_| Unfit)?;
            // SAFETY: they are the bytes that have just been checked.
            Ok(unsafe { Self::from_utf8_unchecked(bytes) })
        }
    }
};
