//! Checks the answers of every engine and table layout.

#![no_std]
#![no_main]

#[images::entry]
fn main() -> ! {
    let (mut uart, mut is_right) = (images::Uart::open(), true);
    matchers::check(&mut |wrong| {
        uart.send(wrong);
        is_right = false;
    });
    uart.send(if is_right { "every answer is right\n" } else { "are wrong\n" });
    images::exit(is_right)
}
