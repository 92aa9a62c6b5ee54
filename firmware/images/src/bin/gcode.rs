//! Lexes G-code in chunks, up to a `%`. It reads through `embedded-io` and logs through `defmt`.

#![no_std]
#![no_main]

use embedded_io::Read;
use fsa::{Cursor, ErrorKind};
use images::Uart;
use images::gcode::{Token, token};

#[defmt::global_logger]
struct Logger;

// SAFETY: nothing else runs, so a frame is never interrupted.
unsafe impl defmt::Logger for Logger {
    fn acquire() {}
    unsafe fn flush() {}
    unsafe fn release() {}
    unsafe fn write(bytes: &[u8]) {
        Uart::open().send_bytes(bytes);
    }
}

fn run<R: Read>(mut port: R) -> Result<(), R::Error> {
    let (mut buffer, mut filled, mut is_skipping) = ([0; 32], 0, false);
    loop {
        filled += port.read(buffer.get_mut(filled..).unwrap_or_default())?;
        let mut input = Cursor::partial(buffer.get(..filled).unwrap_or_default());
        if is_skipping {
            let line_end = input.remainder().iter().position(|&byte| byte == b'\n');
            is_skipping = input.take(line_end.unwrap_or(filled)).is_ok() && line_end.is_none();
        }
        while let Some(token) = token(&mut input) {
            match token {
                Ok(Token::EndOfProgram) => return Ok(()),
                Ok(token) => defmt::println!("{}", token),
                Err(error) if error.kind() == ErrorKind::Incomplete => break,
                Err(error) => defmt::println!("{}", error.kind()),
            }
        }
        // The token that is under way moves to the front. One that fills the buffer ends its line.
        let mut done = input.offset();
        if done == 0 && filled == buffer.len() {
            defmt::println!("{}", ErrorKind::Full);
            (done, is_skipping) = (filled, true);
        }
        for (to, from) in (0..buffer.len()).zip(done..filled) {
            buffer[to] = buffer.get(from).copied().unwrap_or(0);
        }
        filled -= done;
    }
}

#[images::entry]
fn main() -> ! {
    defmt::println!("ready");
    images::exit(run(Uart::open()).is_ok())
}
