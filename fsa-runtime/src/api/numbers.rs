//! From digits to integers, with no floats and no panic path. A value that does not fit is an error.

use super::FromCapture;
use super::convert::{Unfit, conversion};
use super::source::Source;
use crate::target::IS_SMALL;
use core::num::NonZero;
use core::ops::Range;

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

/// A decimal number times ten to the power `DIGITS`, read with no floats. Further digits are cut off.
///
/// ```
/// #[fsa::dfa(r"T=(?<degrees>[-0-9.]+)" => degrees)]
/// fn temperature(s: &str) -> Option<fsa::Fixed<i16, 2>>;
///
/// assert_eq!(temperature("T=-3.149"), Some(fsa::Fixed(-314)));
/// assert_eq!(temperature("T=21"), Some(fsa::Fixed(2100)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Fixed<T, const DIGITS: u32>(pub T);

/// An integer written in the digits of `BASE`, which is from 2 to 36.
///
/// ```
/// #[fsa::dfa("mode (?<mode>[0-7]+)" => mode)]
/// fn mode(s: &str) -> Option<fsa::Radix<u16, 8>>;
///
/// assert_eq!(mode("mode 644"), Some(fsa::Radix(0o644)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Radix<T, const BASE: u32>(pub T);

/// An integer as Rust writes it: decimal or after `0x`, `0o` or `0b`, and with any underscores.
///
/// ```
/// #[fsa::dfa(r"-?\w+")]
/// fn number(s: &str) -> Option<fsa::Prefixed<i32>>;
///
/// assert_eq!(number("-0xFF_FF"), Some(fsa::Prefixed(-65_535)));
/// assert_eq!(number("1_000"), Some(fsa::Prefixed(1000)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Prefixed<T>(pub T);

trait Integer: Copy + Default + PartialEq {
    const IS_SIGNED: bool;

    /// With one more digit. A negative number grows downwards, which reaches the least one too.
    fn append(self, digit: u8, radix: u32, is_negative: bool) -> Option<Self>;

    /// An optional sign and at least one digit. `from_str_radix` would need UTF-8 and has a panic path.
    fn read<const RADIX: u32>(text: &[u8]) -> Result<Self, Unfit>;
}

/// Whether it is negative, and the rest. An unsigned type has no `-`, as in std.
#[inline(always)]
fn without_sign<T: Integer>(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] if T::IS_SIGNED => (true, rest),
        [b'+', rest @ ..] | rest => (false, rest),
    }
}

/// Firmware would rather share one loop among its types, and has no cheap test for a product's overflow.
#[inline(never)]
pub(super) fn magnitude<const RADIX: u32>(mut digits: &[u8]) -> Option<u32> {
    let mut value = 0;
    loop {
        let (&digit, rest) = digits.split_first()?;
        let digit = value_of(digit, RADIX).filter(|_| value <= u32::MAX / RADIX)?;
        (value, digits) = (value.wrapping_mul(RADIX).checked_add(digit)?, rest);
        if digits.is_empty() {
            return Some(value);
        }
    }
}

#[inline]
fn fixed<T: Integer>(text: &[u8], mut wanted: u32) -> Option<T> {
    let ((is_negative, text), mut value) = (without_sign::<T>(text), T::default());
    let (mut has_point, mut has_digit) = (false, false);
    for &byte in text {
        match byte {
            b'.' if !has_point => has_point = true,
            b'0'..=b'9' if has_point && wanted == 0 => has_digit = true,
            _ => {
                (value, has_digit) = (value.append(byte, 10, is_negative)?, true);
                wanted = wanted.saturating_sub(has_point.into());
            }
        }
    }
    while wanted > 0 && value != T::default() {
        (value, wanted) = (value.append(b'0', 10, is_negative)?, wanted - 1);
    }
    has_digit.then_some(value)
}

#[inline]
fn prefixed<T: Integer>(text: &[u8]) -> Option<T> {
    let (is_negative, text) = without_sign::<T>(text);
    let (radix, digits) = match text {
        [b'0', b'x', digits @ ..] => (16, digits),
        [b'0', b'o', digits @ ..] => (8, digits),
        [b'0', b'b', digits @ ..] => (2, digits),
        [b'_', ..] => return None,
        digits => (10, digits),
    };
    let mut digits = digits.iter().filter(|&&digit| digit != b'_');
    let first = T::default().append(*digits.next()?, radix, is_negative)?;
    digits.try_fold(first, |value, &digit| value.append(digit, radix, is_negative))
}

/// As `char::to_digit`, whose check of the radix is a panic path unless that is a constant.
#[inline(always)]
fn value_of(digit: u8, radix: u32) -> Option<u32> {
    let value = match digit {
        b'0'..=b'9' => digit - b'0',
        _ if radix <= 10 => return None,
        _ => (digit | 0x20).wrapping_sub(b'a').saturating_add(10),
    };
    Some(u32::from(value)).filter(|&value| value < radix)
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Integer for $integer {
            const IS_SIGNED: bool = Self::MIN != 0;

            #[inline(always)]
            fn append(self, digit: u8, radix: u32, is_negative: bool) -> Option<Self> {
                let (value, digit) = (self.checked_mul(radix as Self)?, value_of(digit, radix)? as Self);
                if is_negative { value.checked_sub(digit) } else { value.checked_add(digit) }
            }

            #[inline(always)]
            fn read<const RADIX: u32>(text: &[u8]) -> Result<Self, Unfit> {
                let (is_negative, digits) = without_sign::<Self>(text);
                if IS_SMALL && Self::BITS <= u32::BITS {
                    let most = (Self::MAX as u32).wrapping_add(is_negative.into());
                    let value = magnitude::<RADIX>(digits).filter(|&value| value <= most).ok_or(Unfit);
                    return value.map(|value| if is_negative { value.wrapping_neg() } else { value } as Self);
                }
                let append = |value: Self, &digit: &u8| value.append(digit, RADIX, is_negative);
                digits.iter().try_fold(0, append).filter(|_| !digits.is_empty()).ok_or(Unfit)
            }
        }

        conversion!('a, $integer, Unfit, [str, [u8]], |text, _| Integer::read::<10>(text.as_ref()));
        conversion!('a, Hex<$integer>, Unfit, [str, [u8]], |text, _| Integer::read::<16>(text.as_ref()).map(Hex));
        conversion!('a, NonZero<$integer>, Unfit, [str, [u8]], |text, _| NonZero::new(Integer::read::<10>(text.as_ref())?).ok_or(Unfit));
        conversion!('a, Prefixed<$integer>, Unfit, [str, [u8]], |text, _| prefixed(text.as_ref()).map(Prefixed).ok_or(Unfit));

        #[diagnostic::do_not_recommend]
        impl<I: Source + ?Sized, const DIGITS: u32> FromCapture<'_, I> for Fixed<$integer, DIGITS> {
            type Error = Unfit;

            #[inline]
            fn from_capture(text: &I, _: Range<usize>) -> Result<Self, Unfit> {
                fixed(text.as_ref(), DIGITS).map(Fixed).ok_or(Unfit)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<I: Source + ?Sized, const BASE: u32> FromCapture<'_, I> for Radix<$integer, BASE> {
            type Error = Unfit;

            #[inline]
            fn from_capture(text: &I, _: Range<usize>) -> Result<Self, Unfit> {
                const { assert!(2 <= BASE && BASE <= 36, "the base of `fsa::Radix` must be from 2 to 36") };
                Integer::read::<BASE>(text.as_ref()).map(Radix)
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
