//! Twenty lines of a smart meter's telegram, after DSMR 5.0.2's P1 companion standard.

use crate::{Line, Receiver, receiver};
use dsmr5::OBIS;
use dsmr5::types::{TST, UFixedDouble, UFixedInteger};
use fsa::dfa;

/// The first number of most is a tariff, a direction or a phase.
pub enum Reading {
    Version(u8),
    Clock { date: u32, time: u32 },
    Energy(u8, u32),
    Power(u8, u32),
    Events(u8, u32),
    Voltage(u8, u32),
    Current(u8, u32),
}

fn scaled(whole: u32, scale: u32, part: u32) -> u32 {
    whole.wrapping_mul(scale).wrapping_add(part)
}

fn value(reading: Reading) -> u32 {
    let (kind, index, number) = match reading {
        Reading::Version(number) => (1, 0, number.into()),
        Reading::Clock { date, time } => (2, 0, date ^ time),
        Reading::Energy(index, number) => (3, index, number),
        Reading::Power(index, number) => (4, index, number),
        Reading::Events(index, number) => (5, index, number),
        Reading::Voltage(index, number) => (6, index, number),
        Reading::Current(index, number) => (7, index, number),
    };
    number.wrapping_mul(u32::from(8 * index + kind))
}

/// The same arms as frames, as a searching stream, as one function, and as a function each.
macro_rules! forms {
    ($($pattern:literal => $value:expr,)*) => {
        #[dfa(frames, resync_after = "\n", output = Reading, $($pattern => $value,)*)]
        pub struct Lines;

        #[dfa(search, output = Reading, $($pattern => $value,)*)]
        pub struct Searched;

        #[dfa($($pattern => $value,)*)]
        fn together(line: &[u8]) -> Option<Reading>;

        fn apart(line: &[u8]) -> Option<Reading> {
            None $(.or_else(|| {
                #[dfa($pattern => $value)]
                fn one(line: &[u8]) -> Option<Reading>;
                one(line)
            }))*
        }
    };
}

forms! {
    r"1-3:0\.2\.8\((?<n>\d\d)\)\r\n" => Reading::Version(n),
    r"0-0:1\.0\.0\((?<date>\d{6})(?<time>\d{6})[SW]\)\r\n" => Reading::Clock { date, time },
    r"1-0:1\.8\.1\((?<n>\d{6})\.(?<part>\d{3})\*kWh\)\r\n" => Reading::Energy(0, scaled(n, 1000, part)),
    r"1-0:1\.8\.2\((?<n>\d{6})\.(?<part>\d{3})\*kWh\)\r\n" => Reading::Energy(1, scaled(n, 1000, part)),
    r"1-0:2\.8\.1\((?<n>\d{6})\.(?<part>\d{3})\*kWh\)\r\n" => Reading::Energy(2, scaled(n, 1000, part)),
    r"1-0:2\.8\.2\((?<n>\d{6})\.(?<part>\d{3})\*kWh\)\r\n" => Reading::Energy(3, scaled(n, 1000, part)),
    r"1-0:1\.7\.0\((?<n>\d\d)\.(?<part>\d{3})\*kW\)\r\n" => Reading::Power(0, scaled(n, 1000, part)),
    r"1-0:2\.7\.0\((?<n>\d\d)\.(?<part>\d{3})\*kW\)\r\n" => Reading::Power(1, scaled(n, 1000, part)),
    r"0-0:96\.7\.21\((?<n>\d{5})\)\r\n" => Reading::Events(0, n),
    r"0-0:96\.7\.9\((?<n>\d{5})\)\r\n" => Reading::Events(1, n),
    r"1-0:32\.32\.0\((?<n>\d{5})\)\r\n" => Reading::Events(2, n),
    r"1-0:52\.32\.0\((?<n>\d{5})\)\r\n" => Reading::Events(3, n),
    r"1-0:72\.32\.0\((?<n>\d{5})\)\r\n" => Reading::Events(4, n),
    r"1-0:32\.36\.0\((?<n>\d{5})\)\r\n" => Reading::Events(5, n),
    r"1-0:32\.7\.0\((?<n>\d{3})\.(?<part>\d)\*V\)\r\n" => Reading::Voltage(0, scaled(n, 10, part)),
    r"1-0:52\.7\.0\((?<n>\d{3})\.(?<part>\d)\*V\)\r\n" => Reading::Voltage(1, scaled(n, 10, part)),
    r"1-0:72\.7\.0\((?<n>\d{3})\.(?<part>\d)\*V\)\r\n" => Reading::Voltage(2, scaled(n, 10, part)),
    r"1-0:31\.7\.0\((?<n>\d{3})\*A\)\r\n" => Reading::Current(0, n),
    r"1-0:51\.7\.0\((?<n>\d{3})\*A\)\r\n" => Reading::Current(1, n),
    r"1-0:71\.7\.0\((?<n>\d{3})\*A\)\r\n" => Reading::Current(2, n),
}

receiver!(Lines, value);
receiver!(Searched, value);

fn by_dsmr5(line: &[u8]) -> Option<Reading> {
    // SAFETY: it is read as its first eight bytes, which any `u64` fits. The crate gives its digits only as an `f64`,
    // which would cost it kilobytes. The comparison of the sums shows that they are these.
    let digits =
        |number: UFixedDouble| unsafe { core::mem::transmute_copy::<_, u64>(&number) } as u32;
    let count = |UFixedInteger(number)| number as u32;
    let pairs =
        |pairs: [u8; 3]| pairs.into_iter().fold(0, |number, pair| 100 * number + u32::from(pair));
    Some(match OBIS::parse(str::from_utf8(line).ok()?).ok()? {
        OBIS::Version(text) => {
            Reading::Version(text.as_octets().next()?.ok().map(|both| both / 16 * 10 + both % 16)?)
        }
        OBIS::DateTime(TST { year, month, day, hour, minute, second, .. }) => {
            Reading::Clock { date: pairs([year, month, day]), time: pairs([hour, minute, second]) }
        }
        OBIS::MeterReadingTo(tariff, number) => Reading::Energy(tariff as u8, digits(number)),
        OBIS::MeterReadingBy(tariff, number) => Reading::Energy(2 + tariff as u8, digits(number)),
        OBIS::PowerDelivered(number) => Reading::Power(0, digits(number)),
        OBIS::PowerReceived(number) => Reading::Power(1, digits(number)),
        OBIS::PowerFailures(number) => Reading::Events(0, count(number)),
        OBIS::LongPowerFailures(number) => Reading::Events(1, count(number)),
        OBIS::VoltageSags(phase, number) => Reading::Events(2 + phase as u8, count(number)),
        OBIS::VoltageSwells(dsmr5::Line::Line1, number) => Reading::Events(5, count(number)),
        OBIS::InstantaneousVoltage(phase, number) => Reading::Voltage(phase as u8, digits(number)),
        OBIS::InstantaneousCurrent(phase, number) => Reading::Current(phase as u8, count(number)),
        _ => return None,
    })
}

macro_rules! by_lines {
    ($($name:ident = $parse:ident),*) => {$(
        pub struct $name(Line<32>);

        impl Receiver for $name {
            fn start() -> Self {
                Self(Line::EMPTY)
            }

            #[inline(always)]
            fn take(&mut self, byte: u8) -> u32 {
                self.0.push(byte);
                if byte == b'\n' { $parse(self.0.end()).map_or(0, value) } else { 0 }
            }
        }
    )*};
}

by_lines!(Together = together, Apart = apart, ByDsmr5 = by_dsmr5);
