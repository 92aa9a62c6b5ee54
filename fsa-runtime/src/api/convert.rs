//! From matched text to values.

use super::Spanned;
#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, string::String, vec::Vec};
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
    note = "`String`, `Vec<u8>` and `Cow` need the feature `alloc` of `fsa`",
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

/// An integer written in hexadecimal digits of either case, with no `0x`.
///
/// ```
/// #[fsa::dfa("#(..)(..)(..)")]
/// fn colour(s: &str) -> Option<(fsa::Hex<u8>, fsa::Hex<u8>, fsa::Hex<u8>)>;
///
/// let (red, green, blue) = colour("#ff80C0").unwrap();
/// assert_eq!([red.0, green.0, blue.0], [255, 128, 192]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Hex<T>(pub T);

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

conversion!('a, Range<usize>, Infallible, [str, [u8]], |_, span| Ok(span));
conversion!('a, &'a [u8], Infallible, [str], |text, _| Ok(text.as_bytes()));
conversion!('a, &'a [u8], Infallible, [[u8]], |text, _| Ok(text));
conversion!('a, &'a str, Infallible, [str], |text, _| Ok(text));
conversion!('a, &'a str, Unfit, [[u8]], |text, _| str::from_utf8(text).map_err(|_| Unfit));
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

/// An optional sign and at least one digit. `from_str_radix` would need UTF-8 and has a panic path.
macro_rules! integer {
    ($integer:ty, $text:expr, $radix:literal) => {{
        let (negative, digits) = match AsRef::<[u8]>::as_ref($text) {
            [b'-', digits @ ..] if <$integer>::MIN != 0 => (true, digits),
            [b'+', digits @ ..] | digits => (false, digits),
        };
        let append = |value: $integer, &digit: &u8| {
            let (value, digit) =
                (value.checked_mul($radix)?, char::from(digit).to_digit($radix)? as $integer);
            if negative { value.checked_sub(digit) } else { value.checked_add(digit) }
        };
        if crate::target::IS_SMALL && <$integer>::BITS <= u32::BITS {
            let most = (<$integer>::MAX as u32).wrapping_add(negative.into());
            let value = magnitude::<$radix>(digits).filter(|&value| value <= most).ok_or(Unfit);
            value.map(|value| if negative { value.wrapping_neg() } else { value } as $integer)
        } else {
            digits.iter().try_fold(0, append).filter(|_| !digits.is_empty()).ok_or(Unfit)
        }
    }};
}

/// Firmware would rather share one loop among its types, and has no cheap test for a product's overflow.
#[inline(never)]
fn magnitude<const RADIX: u32>(mut digits: &[u8]) -> Option<u32> {
    let mut value = 0;
    loop {
        let (&digit, rest) = digits.split_first()?;
        let digit = char::from(digit).to_digit(RADIX).filter(|_| value <= u32::MAX / RADIX)?;
        (value, digits) = (value.wrapping_mul(RADIX).checked_add(digit)?, rest);
        if digits.is_empty() {
            return Some(value);
        }
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        conversion!('a, $integer, Unfit, [str, [u8]], |text, _| integer!($integer, text, 10));
        conversion!('a, Hex<$integer>, Unfit, [str, [u8]], |text, _| integer!($integer, text, 16).map(Hex));
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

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
    conversion!('a, Vec<u8>, Infallible, [str, [u8]], |text, _| Ok(AsRef::<[u8]>::as_ref(text).into()));
    conversion!('a, Cow<'a, [u8]>, Infallible, [str, [u8]], |text, _| Ok(AsRef::<[u8]>::as_ref(text).into()));
};
