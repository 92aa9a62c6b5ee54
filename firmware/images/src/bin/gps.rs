//! Parses a GPS receiver's NMEA sentences and UBX frames off one line, up to a frame of class zero.

#![no_std]
#![no_main]

#[path = "../../../../examples/nmea/fix.rs"]
mod fix;

use fix::{Fault, Fix};
use fsa::{Le, Step, dfa};
use images::Uart;

/// Noise that looks like a header must not swallow the frames after it.
const LONGEST_PAYLOAD: u16 = 100;

enum Frame<'a> {
    Sentence(&'a [u8]),
    /// The class, the number and the length, which the checksum covers too.
    Header([u8; 4], Le<u16>),
}

// The standard allows a sentence 80 bytes before its line end.
#[dfa(frames, resync_at = br"[$\xB5]", output = Frame<'_>, buffer = 80,
    r"(?<sentence>\$[ -#%-~]*)\r\n" => Frame::Sentence(sentence),
    br"(?s)\xB5\x62(?<header>[\x00-\x28].(?<length>.\x00))" => Frame::Header(header, length),
)]
struct Frames;

fn sentence(uart: &mut Uart, sentence: &[u8]) {
    match fix::parse(sentence) {
        Ok(Fix { time: (hour, minute, second), latitude, longitude, satellites, altitude }) => {
            let [hour, minute, second, satellites] =
                [hour, minute, second, satellites].map(i32::from);
            uart.report(
                "fix",
                &[hour, minute, second, latitude.0, longitude.0, satellites, altitude.unwrap_or(0)],
            );
        }
        Err(Fault::Checksum { stated, computed }) => {
            uart.report("checksum", &[stated.into(), computed.into()])
        }
        Err(Fault::Syntax(error)) => {
            uart.report("syntax", &[error.offset() as i32, error.span().end as i32])
        }
    }
}

/// Reads the payload past the stream, and then Fletcher's checksum.
fn binary(uart: &mut Uart, header: [u8; 4], length: u16) {
    let add = |[low, high]: [u8; 2], byte: u8| {
        [low.wrapping_add(byte), high.wrapping_add(low).wrapping_add(byte)]
    };
    let computed = header.into_iter().chain((0..length).map(|_| uart.receive())).fold([0; 2], add);
    match header {
        _ if [uart.receive(), uart.receive()] != computed => uart.send("ubx checksum\n"),
        [0, ..] => images::exit(true),
        [class, number, ..] => uart.report("ubx", &[class.into(), number.into(), length.into()]),
    }
}

#[images::entry]
fn main() -> ! {
    let (mut uart, mut frames) = (Uart::open(), Frames::new());
    uart.send("ready\n");
    loop {
        match frames.push(uart.receive()) {
            Step::Match(Ok(Frame::Sentence(text))) => sentence(&mut uart, text),
            Step::Match(Ok(Frame::Header(header, Le(length @ ..=LONGEST_PAYLOAD)))) => {
                binary(&mut uart, header, length)
            }
            Step::Match(_) => uart.send("too long\n"),
            Step::Pending | Step::Dead => {}
        }
    }
}
