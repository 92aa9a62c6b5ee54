//! Seven sentences of NMEA 0183, with their checksums. The peer's floats are rounded to the units of ours.

use crate::{Receiver, receiver};
use core::convert::Infallible;
use core::ops::Range;
use fsa::{FromCapture, Hex, dfa};
use nmea0183::datetime::{Date, Time};
use nmea0183::{ParseResult, Parser};

/// A decimal, in thousandths.
#[derive(Clone, Copy)]
pub struct Milli(u32);

impl FromCapture<'_, [u8]> for Milli {
    type Error = Infallible;

    #[inline(never)]
    fn from_capture(text: &[u8], _: Range<usize>) -> Result<Self, Infallible> {
        let (mut value, mut scale, mut is_fraction) = (0_u32, 3, false);
        for &byte in text {
            is_fraction |= byte == b'.';
            if byte != b'.' && scale > 0 {
                (value, scale) = (
                    value.wrapping_mul(10).wrapping_add((byte & 15).into()),
                    scale - u8::from(is_fraction),
                );
            }
        }
        Ok(Self((0..scale).fold(value, |value, _| value.wrapping_mul(10))))
    }
}

/// Hours, minutes and seconds; or degrees and minutes.
type Clock = (u8, u8, Milli);
type Angle = (u8, Milli);

pub enum Sentence {
    Fix { time: Clock, north: Angle, east: Angle, satellites: u8, dilution: Milli, altitude: Milli },
    Minimum { time: Clock, north: Angle, east: Angle, knots: Milli, day: u8, month: u8 },
    Position { time: Clock, north: Angle, east: Angle },
    Track { course: Milli, knots: Milli },
    Dilution([Milli; 3]),
    InView { messages: u8, message: u8, satellites: u8 },
    Date { time: Clock, day: u8, month: u8, year: u16 },
}

#[dfa(frames, resync_at = "[$]", output = (Sentence, &[u8], Hex<u8>), buffer = 79,
    let time = r"(?<hours>\d\d)(?<minutes>\d\d)(?<seconds>[\d.]+),",
    let north = r"(?<north>\d\d)(?<north_minutes>[\d.]+),[NS],",
    let east = r"(?<east>\d{3})(?<east_minutes>[\d.]+),[EW],",
    let talker = "G[PNLA]",
    let rest = r"[^*$]*",
    let sum = r"\*(?<sum>[0-9A-F]{2})\r\n",
    r"\$" + (body @ (talker + "GGA," + time + north + east + r"\d,(?<satellites>\d+),(?<dilution>[\d.]+),(?<altitude>[\d.]+)," + rest)) + sum
        => (Sentence::Fix { time: (hours, minutes, seconds), north: (north, north_minutes), east: (east, east_minutes), satellites, dilution, altitude }, body, sum),
    r"\$" + (body @ (talker + "RMC," + time + "A," + north + east + r"(?<knots>[\d.]+),[\d.]*,(?<day>\d\d)(?<month>\d\d)" + rest)) + sum
        => (Sentence::Minimum { time: (hours, minutes, seconds), north: (north, north_minutes), east: (east, east_minutes), knots, day, month }, body, sum),
    r"\$" + (body @ (talker + "GLL," + north + east + time + rest)) + sum
        => (Sentence::Position { time: (hours, minutes, seconds), north: (north, north_minutes), east: (east, east_minutes) }, body, sum),
    r"\$" + (body @ (talker + r"VTG,(?<course>[\d.]+),T,[\d.]*,M,(?<knots>[\d.]+)," + rest)) + sum
        => (Sentence::Track { course, knots }, body, sum),
    r"\$" + (body @ (talker + r"GSA,[AM],[123],(?:\d*,){12}(?<all>[\d.]+),(?<level>[\d.]+),(?<upright>[\d.]+)")) + sum
        => (Sentence::Dilution([all, level, upright]), body, sum),
    r"\$" + (body @ (talker + r"GSV,(?<messages>\d),(?<message>\d),(?<satellites>\d\d)" + rest)) + sum
        => (Sentence::InView { messages, message, satellites }, body, sum),
    r"\$" + (body @ (talker + "ZDA," + time + r"(?<day>\d\d),(?<month>\d\d),(?<year>\d{4})" + rest)) + sum
        => (Sentence::Date { time: (hours, minutes, seconds), day, month, year }, body, sum),
)]
pub struct Sentences;

fn value(sentence: Sentence) -> u32 {
    let clock =
        |(hours, minutes, Milli(seconds)): Clock| u32::from(hours) + u32::from(minutes) + seconds;
    let angle = |(degrees, Milli(minutes)): Angle| u32::from(degrees) + minutes;
    match sentence {
        Sentence::Fix { time, north, east, satellites, dilution, altitude } => {
            clock(time)
                + angle(north)
                + angle(east)
                + u32::from(satellites)
                + dilution.0
                + altitude.0
        }
        Sentence::Minimum { time, north, east, knots, day, month } => {
            clock(time) + angle(north) + angle(east) + knots.0 + u32::from(day + month)
        }
        Sentence::Position { time, north, east } => clock(time) + angle(north) + angle(east),
        Sentence::Track { course, knots } => course.0 + knots.0,
        Sentence::Dilution([all, level, upright]) => all.0 + level.0 + upright.0,
        Sentence::InView { messages, message, satellites } => {
            u32::from(messages + message + satellites)
        }
        Sentence::Date { time, day, month, year } => {
            clock(time) + u32::from(day + month) + u32::from(year)
        }
    }
}

receiver!(Sentences, |(sentence, body, Hex(sum)): (_, &[u8], _)| {
    if body.iter().fold(0, |sum, byte| sum ^ byte) == sum { value(sentence) } else { 0 }
});

fn from_peer(result: ParseResult) -> Option<Sentence> {
    let milli = |number: f32| Milli((number * 1000.0 + 0.5) as u32);
    let clock = |time: Time| (time.hours, time.minutes, milli(time.seconds));
    macro_rules! angle {
        ($angle:expr) => {
            (
                $angle.degrees,
                Milli(u32::from($angle.minutes) * 1000 + milli($angle.seconds / 60.0).0),
            )
        };
    }
    Some(match result {
        ParseResult::GGA(Some(fix)) => Sentence::Fix {
            time: clock(fix.time),
            north: angle!(fix.latitude),
            east: angle!(fix.longitude),
            satellites: fix.sat_in_use,
            dilution: milli(fix.hdop),
            altitude: milli(fix.altitude?.meters),
        },
        ParseResult::RMC(Some(fix)) => Sentence::Minimum {
            time: clock(fix.datetime.time),
            north: angle!(fix.latitude),
            east: angle!(fix.longitude),
            knots: milli(fix.speed.as_knots()),
            day: fix.datetime.date.day,
            month: fix.datetime.date.month,
        },
        ParseResult::GLL(Some(fix)) => Sentence::Position {
            time: clock(fix.time),
            north: angle!(fix.latitude),
            east: angle!(fix.longitude),
        },
        ParseResult::VTG(Some(track)) => Sentence::Track {
            course: milli(track.course?.degrees),
            knots: milli(track.speed.as_knots()),
        },
        ParseResult::GSA(Some(active)) => {
            Sentence::Dilution([active.pdop, active.hdop, active.vdop].map(milli))
        }
        ParseResult::GSV(Some(view)) => Sentence::InView {
            messages: view.total_messages_number,
            message: view.message_number,
            satellites: view.sat_in_view,
        },
        ParseResult::ZDA(Some(now)) => {
            let Date { day, month, year } = now.datetime.date;
            Sentence::Date { time: clock(now.datetime.time), day, month, year }
        }
        _ => return None,
    })
}

pub struct ByNmea0183(Parser);

impl Receiver for ByNmea0183 {
    fn start() -> Self {
        Self(Parser::new())
    }

    #[inline(always)]
    fn take(&mut self, byte: u8) -> u32 {
        self.0.parse_from_byte(byte).and_then(|result| from_peer(result.ok()?)).map_or(0, value)
    }
}
