//! The conversions of numbers and addresses, against those of std.

use core::fmt::Debug;
use core::hint::black_box;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use core::num::NonZero;
use core::str::FromStr;
use fsa::{Fixed, FromCapture, Hex, Prefixed, Radix, dfa};

/// It must be the same from text as from bytes.
fn read<T>(text: &str) -> Option<T>
where
    T: for<'a> FromCapture<'a, str> + for<'a> FromCapture<'a, [u8]> + PartialEq + Debug,
{
    let value = T::from_capture(text, 0..0).ok();
    assert_eq!(value, T::from_capture(text.as_bytes(), 0..0).ok());
    value
}

fn in_base(value: u128, base: u128) -> String {
    let digit = char::from_digit((value % base) as u32, base as u32).unwrap();
    if value < base { digit.into() } else { format!("{}{digit}", in_base(value / base, base)) }
}

/// Around every power of two that ends a type, with each sign; and what is no number.
fn edges(base: u128) -> Vec<String> {
    let powers = [0, 7, 8, 15, 16, 31, 32, 63, 64, 127].map(|bits| 1_u128 << bits);
    let values =
        powers.into_iter().flat_map(|power| [power - 1, power, power + 1]).chain([u128::MAX]);
    let digits = values
        .map(|value| in_base(value, base))
        .flat_map(|own| [format!("{own}0"), format!("00{own}"), own.to_uppercase(), own]);
    let odd = [
        "", "-", "+1-", " 1", "1 ", "/", ":", "@", "[", "`", "{", "z", "2", "8", "g", "é", "٣",
        "\u{11}",
    ];
    digits
        .chain(odd.map(String::from))
        .flat_map(|own| ["", "+", "-"].map(|sign| format!("{sign}{own}")))
        .collect()
}

macro_rules! at_every_edge {
    ($($integer:ident)*) => {$(
        #[test]
        fn $integer() {
            at_every_edge!(@bases $integer: 2 3 8 10 11 16 35 36);
            for text in edges(16) {
                assert_eq!(read(&text), <$integer>::from_str_radix(&text, 16).ok().map(Hex), "{text}");
            }
            for text in edges(10) {
                let expected = text.parse::<$integer>().ok();
                assert_eq!(read(&text), expected, "{text}");
                assert_eq!(read(&text), text.parse::<NonZero<$integer>>().ok(), "{text}");
                assert_eq!(read(&text), expected.map(Fixed::<_, 0>), "{text}");
                if text.len() > 3 && text.is_ascii() {
                    let (whole, fraction) = text.split_at(text.len() - 2);
                    assert_eq!(read(&format!("{whole}.{fraction}")), expected.map(Fixed::<_, 2>), "{text}");
                    assert_eq!(read(&format!("{whole}.{fraction}999")), expected.map(Fixed::<_, 2>), "{text}");
                    assert_eq!(read(&text), format!("{text}00").parse::<$integer>().ok().map(Fixed::<_, 2>), "{text}");
                }
            }
            for (prefix, base) in [("0b", 2), ("0o", 8), ("", 10), ("0x", 16)] {
                for text in edges(base.into()) {
                    let (sign, digits) = text.split_at(usize::from(text.starts_with(['+', '-'])));
                    let expected = <$integer>::from_str_radix(&text, base).ok().map(Prefixed);
                    let spaced = String::from_iter(digits.chars().flat_map(|digit| [digit, '_']));
                    assert_eq!(read(&format!("{sign}{prefix}{digits}")), expected, "{text}");
                    assert_eq!(read(&format!("{sign}{prefix}{spaced}")), expected, "{text}");
                }
            }
        }
    )*};
    (@bases $integer:ident: $($base:literal)*) => {$(
        for text in edges($base) {
            assert_eq!(read(&text), <$integer>::from_str_radix(&text, black_box($base)).ok().map(Radix::<_, $base>), "{text}");
        }
    )*};
}

at_every_edge!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

#[test]
fn spellings() {
    let hundredths = |text| read(text).map(|Fixed::<i16, 2>(value)| value);
    assert_eq!([".5", "5.", "-0.019", "+1.5"].map(hundredths), [50, 500, -1, 150].map(Some));
    assert_eq!([".", "", "-.", "1..2", "1.2.3", "1e3", "1.234x", "1,5"].map(hundredths), [None; 8]);
    assert_eq!(read("0.0"), Some(Fixed::<u8, { u32::MAX }>(0)));
    assert_eq!(
        ["_1", "0x", "0x_", "0X1", "0b2", "0x-1", "1u8"].map(read::<Prefixed<i8>>),
        [None; 7]
    );
    assert_eq!(["0x_f", "010"].map(read), [15, 10].map(|value| Some(Prefixed::<u8>(value))));
    assert_eq!(["true", "1", "false", "0"].map(read), [true, true, false, false].map(Some));
    assert_eq!(["True", "01", "", "yes"].map(read::<bool>), [None; 4]);
}

#[test]
fn addresses() {
    fn check<T>(text: &str) -> usize
    where
        T: for<'a> FromCapture<'a, str>
            + for<'a> FromCapture<'a, [u8]>
            + FromStr
            + PartialEq
            + Debug,
    {
        assert_eq!(read::<T>(text), text.parse().ok(), "{text}");
        text.parse::<T>().is_ok().into()
    }
    let seeds = [
        "192.0.2.255",
        "0.0.0.0:65535",
        "::",
        "1::",
        "::1",
        "2001:db8:0:1:2:3:4:FFFF",
        "1:2:3:4:5:6::7",
        "1:2:3:4:5:6:1.2.3.4",
        "::ffff:10.0.0.1",
        "1:2:3:4:5::1.2.3.4",
        "[1::2]:80",
        "[fe80::1%4294967295]:0",
    ];
    let mut accepted = 0;
    for (seed, at) in seeds.into_iter().flat_map(|seed| (0..=seed.len()).map(move |at| (seed, at)))
    {
        for piece in [
            "", "0", "6", "00", "g", ":", "::", ":1", "1:", ".", ".1", "1.2.3.4", "%", "%1", "]",
            "+", " ",
        ] {
            for rest in [&seed[at..], seed.get(at + 1..).unwrap_or(""), ""] {
                let text = &format!("{}{piece}{rest}", &seed[..at]);
                accepted +=
                    check::<Ipv4Addr>(text) + check::<Ipv6Addr>(text) + check::<IpAddr>(text);
                accepted += check::<SocketAddrV4>(text)
                    + check::<SocketAddrV6>(text)
                    + check::<SocketAddr>(text);
            }
        }
    }
    assert!(accepted > 1000, "only {accepted} were addresses");
}

#[test]
fn owned_text() {
    use heapless::{String, Vec};
    use std::path::PathBuf;

    #[allow(clippy::type_complexity, reason = "a macro cannot see through an alias")]
    #[dfa("(.*) (.*) (.*) (.*)")]
    fn owned(s: &[u8]) -> Result<(Box<str>, PathBuf, String<2>, Vec<u8, 2>), fsa::Error>;

    let (name, path, short, bytes) = owned(b"a /b \xC3\xA9 \xFF").unwrap();
    assert_eq!((&*name, path.to_str(), &*short, &*bytes), ("a", Some("/b"), "é", &b"\xFF"[..]));
    let spans = [&b"\xFF b c d"[..], b"a \xFF c d", b"a b ccc d", b"a b \xC3 d", b"a b c ddd"];
    assert_eq!(spans.map(|text| owned(text).unwrap_err().span()), [0..1, 2..3, 4..7, 4..5, 6..9]);
}
