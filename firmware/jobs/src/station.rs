//! The fourteen kinds of reading of a weather station.

use crate::{Line, Receiver, receiver};
use fsa::dfa;

pub enum Reading<'a> {
    Value(u8, i32),
    Sensor(u8, i32),
    Unit(&'a [u8]),
}

fn value(reading: Reading<'_>) -> u32 {
    match reading {
        Reading::Value(kind, number) => (number as u32).wrapping_mul(u32::from(kind) + 1),
        Reading::Sensor(sensor, number) => number as u32 ^ u32::from(sensor),
        Reading::Unit(name) => name.len() as u32,
    }
}

/// The same arms as frames, as a searching stream, and as a function of a line.
macro_rules! forms {
    ($($pattern:literal => $value:expr,)*) => {
        #[dfa(frames, resync_after = ";", output = Reading<'_>, $($pattern => $value,)*)]
        pub struct Framed;

        #[dfa(search, output = Reading<'_>, $($pattern => $value,)*)]
        pub struct Searched;

        #[dfa(optimize = speed, $($pattern => $value,)*)]
        fn by_function(line: &[u8]) -> Option<Reading<'_>>;
    };
}

forms! {
    r"T=(?<n>-?\d{1,7});" => Reading::Value(0, n),
    r"TMIN=(?<n>-?\d{1,7});" => Reading::Value(1, n),
    r"TMAX=(?<n>-?\d{1,7});" => Reading::Value(2, n),
    r"DEWPT=(?<n>-?\d{1,7});" => Reading::Value(3, n),
    r"RH=(?<n>\d{1,7});" => Reading::Value(4, n),
    r"P=(?<n>\d{1,7});" => Reading::Value(5, n),
    r"DP=(?<n>-?\d{1,7});" => Reading::Value(6, n),
    r"WIND=(?<n>\d{1,7});" => Reading::Value(7, n),
    r"GUST=(?<n>\d{1,7});" => Reading::Value(8, n),
    r"DIR=(?<n>\d{1,7});" => Reading::Value(9, n),
    r"RAIN=(?<n>\d{1,7});" => Reading::Value(10, n),
    r"LUX=(?<n>\d{1,7});" => Reading::Value(11, n),
    r"S(?<i>\d{1,2})=(?<n>-?\d{1,7});" => Reading::Sensor(i, n),
    r"UNIT=(?<name>\w{1,20});" => Reading::Unit(name),
}

receiver!(Framed, value);
receiver!(Searched, value);

#[inline(never)]
fn digits(text: &[u8], most: usize) -> Option<i32> {
    let append =
        |number: i32, byte: &u8| byte.is_ascii_digit().then(|| 10 * number + i32::from(byte & 15));
    text.iter().try_fold(0, append).filter(|_| (1..=most).contains(&text.len()))
}

fn parse(line: &[u8]) -> Option<Reading<'_>> {
    let (label, rest) = line.split_at_checked(line.iter().position(|&byte| byte == b'=')?)?;
    let text = rest.get(1..)?;
    let number = |is_signed: bool| match text {
        [b'-', rest @ ..] if is_signed => digits(rest, 7).map(i32::wrapping_neg),
        _ => digits(text, 7),
    };
    let (kind, is_signed) = match label {
        b"T" => (0, true),
        b"TMIN" => (1, true),
        b"TMAX" => (2, true),
        b"DEWPT" => (3, true),
        b"RH" => (4, false),
        b"P" => (5, false),
        b"DP" => (6, true),
        b"WIND" => (7, false),
        b"GUST" => (8, false),
        b"DIR" => (9, false),
        b"RAIN" => (10, false),
        b"LUX" => (11, false),
        [b'S', sensor @ ..] => {
            return Some(Reading::Sensor(digits(sensor, 2)? as u8, number(true)?));
        }
        b"UNIT" => {
            let is_name = (1..=20).contains(&text.len())
                && text.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
            return is_name.then_some(Reading::Unit(text));
        }
        _ => return None,
    };
    Some(Reading::Value(kind, number(is_signed)?))
}

pub struct ByHand(Line<28>);

impl Receiver for ByHand {
    fn start() -> Self {
        Self(Line::EMPTY)
    }

    #[inline(always)]
    fn take(&mut self, byte: u8) -> u32 {
        if byte == b';' {
            return parse(self.0.end()).map_or(0, value);
        }
        self.0.push(byte);
        0
    }
}

pub struct ByFunction(Line<28>);

impl Receiver for ByFunction {
    fn start() -> Self {
        Self(Line::EMPTY)
    }

    #[inline(always)]
    fn take(&mut self, byte: u8) -> u32 {
        self.0.push(byte);
        if byte == b';' { by_function(self.0.end()).map_or(0, value) } else { 0 }
    }
}
