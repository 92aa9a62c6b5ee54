//! Reads the positions in a log of a GPS receiver, and verifies their checksums.
//!
//! `cargo run --example nmea [FILE]`

mod fix;
#[path = "../support/mod.rs"]
mod support;

use fix::{Angle, Fault, Fix};
use std::io::{self, Write};

const SAMPLE: &str = "\
$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47
$GPGGA,123520,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47
$GPGGA,123521,4807.038,Q,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47
";

/// Receivers send many other kinds of sentence, and an empty GGA until they have a position.
#[fsa::dfa(r"\$[A-Z0-9]+,.*" - r"\$..GGA,[^,]*,[^,].*" | "")]
fn has_no_position(line: &[u8]) -> bool;

fn report(input: &[u8], out: &mut dyn Write) -> io::Result<bool> {
    let degrees = |Angle(angle)| f64::from(angle) / 600_000.0;
    let mut is_sound = true;
    let lines = (1..).zip(support::lines(input).map(<[u8]>::trim_ascii_end));
    for (number, line) in lines.filter(|(_, line)| !has_no_position(line)) {
        let outcome = fix::parse(line);
        is_sound &= outcome.is_ok();
        match outcome {
            Ok(Fix { time: (hour, minute, second), latitude, longitude, satellites, altitude }) => {
                let (north, east) = (degrees(latitude), degrees(longitude));
                let height = altitude.map_or(String::new(), |metres| format!(", {metres} m"));
                writeln!(
                    out,
                    "{hour:02}:{minute:02}:{second:02} {north:.5} {east:.5}{height}, {satellites} satellites"
                )?;
            }
            Err(Fault::Syntax(error)) => writeln!(out, "line {number}: {error}")?,
            Err(Fault::Checksum { stated, computed }) => {
                writeln!(out, "line {number}: the checksum is {computed:02X}, not {stated:02X}")?
            }
        }
    }
    Ok(is_sound)
}

fn main() -> std::process::ExitCode {
    support::run(std::env::args_os().nth(1), SAMPLE, report)
}

#[test]
fn tells_a_position_from_a_bad_checksum_and_bad_syntax() {
    let expected = "12:35:19 48.11730 11.51667, 545 m, 8 satellites\n\
        line 2: the checksum is 4D, not 47\n\
        line 3: unexpected input at byte 23\n";
    assert_eq!(
        support::capture(|out| report(SAMPLE.as_bytes(), out)),
        (false, expected.to_owned())
    );
}
