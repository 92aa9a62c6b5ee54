//! Parses the sentences of a GPS receiver, up to an empty line.

#![no_std]
#![no_main]

#[path = "../../../../examples/nmea/fix.rs"]
mod fix;

use fix::{Fault, Fix};
use images::Uart;

/// The standard's limit, with the line end.
const LONGEST_SENTENCE: usize = 82;

fn report(uart: &mut Uart, word: &str, numbers: &[i32]) {
    uart.send(word);
    numbers.iter().for_each(|&number| uart.send_number(number));
    uart.send("\n");
}

#[images::entry]
fn main() -> ! {
    let mut uart = Uart::open();
    uart.send("ready\n");
    loop {
        let (mut line, mut length) = ([0; LONGEST_SENTENCE], 0);
        for byte in core::iter::repeat_with(|| uart.receive()).take_while(|&byte| byte != b'\n') {
            if let Some(place) = line.get_mut(length) {
                (*place, length) = (byte, length + 1);
            }
        }
        let sentence = line.get(..length).unwrap_or_default().trim_ascii_end();
        match fix::parse(sentence) {
            _ if sentence.is_empty() => images::exit(true),
            Ok(Fix { time: (hour, minute, second), latitude, longitude, satellites, altitude }) => {
                let numbers = [
                    hour.into(),
                    minute.into(),
                    second.into(),
                    latitude.0,
                    longitude.0,
                    satellites.into(),
                    altitude.unwrap_or(0),
                ];
                report(&mut uart, "fix", &numbers);
            }
            Err(Fault::Checksum { stated, computed }) => {
                report(&mut uart, "checksum", &[stated.into(), computed.into()])
            }
            Err(Fault::Syntax(error)) => {
                report(&mut uart, "syntax", &[error.offset() as i32, error.span().end as i32])
            }
        }
    }
}
