//! A GGA sentence of NMEA 0183. It needs only `core`, and `firmware/` runs it too.

use fsa::{Hex, dfa};

/// Ten-thousandths of a minute of arc, positive to the north and east.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Angle(pub i32);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fix {
    /// Hour, minute and second in UTC.
    pub time: (u8, u8, u8),
    pub latitude: Angle,
    pub longitude: Angle,
    pub satellites: u8,
    /// Whole metres above sea level.
    pub altitude: Option<i32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Syntax(fsa::Error),
    Checksum { stated: u8, computed: u8 },
}

impl From<fsa::Error> for Fault {
    fn from(error: fsa::Error) -> Self {
        Self::Syntax(error)
    }
}

#[dfa(
    let time = r"(?<hour>[01]\d|2[0-3])(?<minute>[0-5]\d)(?<second>[0-5]\d|60)(\.\d+)?",
    let latitude = r"(?<north>\d{4})\.(?<north_fraction>\d{1,4})\d*,(?<north_sign>[NS])",
    let longitude = r"(?<east>\d{5})\.(?<east_fraction>\d{1,4})\d*,(?<east_sign>[EW])",
    let quality = r"[0-8],(?<satellites>\d+),[\d.]*",
    let height = r"((?<altitude>-?\d+)(\.\d+)?)?,[-\d.,M]*",
    sentence @ r"\$[A-Z]{2}GGA," + time + "," + latitude + "," + longitude + "," + quality + "," + height
        + r"\*(?<checksum>[[:xdigit:]]{2})" => {
        verify(sentence, checksum)?;
        Fix {
            time: (hour, minute, second),
            latitude: angle(north, north_fraction, north_sign),
            longitude: angle(east, east_fraction, east_sign),
            satellites,
            altitude,
        }
    },
)]
pub fn parse(sentence: &[u8]) -> Result<Fix, Fault>;

/// The checksum covers the bytes between `$` and `*`.
fn verify(sentence: &[u8], Hex(stated): Hex<u8>) -> Result<(), Fault> {
    let computed =
        sentence.iter().skip(1).take_while(|&&byte| byte != b'*').fold(0, |sum, byte| sum ^ byte);
    if stated == computed { Ok(()) } else { Err(Fault::Checksum { stated, computed }) }
}

/// `whole` is degrees followed by two digits of minutes.
fn angle(whole: i32, fraction: &[u8], hemisphere: &[u8]) -> Angle {
    let digits = (0..4).map(|place| fraction.get(place).map_or(0, |digit| i32::from(digit & 0x0F)));
    let size = digits.fold(whole / 100 * 60 + whole % 100, |size, digit| size * 10 + digit);
    Angle(if matches!(hemisphere, b"S" | b"W") { -size } else { size })
}
