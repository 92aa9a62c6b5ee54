//! Gives the values of a modem's replies as their bytes arrive, up to an empty payload.

#![no_std]
#![no_main]

use fsa::{ErrorKind, Step};
use images::Uart;
use images::replies::{Replies, Reply};

#[images::entry]
fn main() -> ! {
    let (mut uart, mut replies) = (Uart::open(), Replies::new());
    uart.send("ready\n");
    loop {
        let Step::Match(reply) = replies.push(uart.receive()) else { continue };
        match reply {
            Ok(Reply::Ok) => uart.send("ok\n"),
            Ok(Reply::Error(code)) => uart.report("error", code.map(i32::from).as_slice()),
            Ok(Reply::Ring) => uart.send("ring\n"),
            Ok(Reply::Signal { rssi, ber }) => uart.report("signal", &[rssi.into(), ber.into()]),
            Ok(Reply::Registration(status)) => uart.report("registration", &[status.into()]),
            Ok(Reply::Message { index }) => uart.report("message", &[index.into()]),
            Ok(Reply::Operator(name)) => {
                uart.send_bytes(name);
                uart.send("\n");
            }
            Ok(Reply::Data(0)) => images::exit(true),
            // The payload goes past the stream, so it may hold anything.
            Ok(Reply::Data(length)) => {
                let sum = (0..length).fold(0, |sum, _| sum + i32::from(uart.receive()));
                uart.report("data", &[length.into(), sum]);
            }
            Err(error) if error.kind() == ErrorKind::Full => uart.send("too long\n"),
            Err(_) => uart.send("out of range\n"),
        }
    }
}
