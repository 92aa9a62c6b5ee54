//! Recognises a modem's replies as their bytes arrive, with one byte of state.

#![no_std]
#![no_main]

use fsa::{Step, dfa};
use images::Uart;

enum Reply {
    Ok,
    Error,
    Ring,
    Off,
}

#[dfa(search, output = Reply, max_bytes = 400,
    "OK\r\n" => Reply::Ok,
    r"ERROR(: \d+)?\r\n" => Reply::Error,
    "RING\r\n" => Reply::Ring,
    "DOWN\r\n" => Reply::Off,
)]
struct Replies;

const _: () = assert!(size_of::<Replies>() == 1);

#[images::entry]
fn main() -> ! {
    let (mut uart, mut replies) = (Uart::open(), Replies::new());
    uart.send("ready\n");
    loop {
        match replies.push(uart.receive()) {
            Step::Match(Reply::Ok) => uart.send("ok\n"),
            Step::Match(Reply::Error) => uart.send("error\n"),
            Step::Match(Reply::Ring) => uart.send("ring\n"),
            Step::Match(Reply::Off) => {
                uart.send("off\n");
                images::exit(true)
            }
            Step::Pending | Step::Dead => {}
        }
    }
}
