//! Decodes SLIP frames, and gives their bytes and their length once encoded again, up to an empty frame.

#![no_std]
#![no_main]

use images::Uart;
use images::slip::{END, Stuff, Unstuff};

#[images::entry]
fn main() -> ! {
    let (mut uart, mut unstuff, mut stuff, mut encoded) =
        (Uart::open(), Unstuff::new(), Stuff::new(), 0);
    uart.send("ready\n");
    loop {
        match uart.receive() {
            END if unstuff.finish().is_none() => uart.send(" broken\n"),
            END if encoded == 0 => images::exit(true),
            END => uart.report(" in", &[encoded]),
            byte => {
                for &decoded in unstuff.push(byte).unwrap_or_default() {
                    uart.send_number(decoded.into());
                    encoded += stuff.push(decoded).unwrap_or_default().len() as i32;
                }
                continue;
            }
        }
        encoded = 0;
    }
}
