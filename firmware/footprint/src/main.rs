//! Calls one matcher, on the input that the emulator loaded, and exits with the answer.

#![no_std]
#![no_main]

include!(concat!(env!("OUT_DIR"), "/matcher.rs"));

/// A length, then that many bytes.
const INPUT: *const usize = 0x3_0000 as *const usize;

/// A function of its own, so that the matcher's registers and stack are counted.
#[unsafe(no_mangle)]
#[inline(never)]
fn call_matcher(input: &[u8]) -> bool {
    is_match(input)
}

#[images::entry]
fn main() -> ! {
    // SAFETY: the emulator wrote this part of the flash, which the image does not reach.
    let input = unsafe { core::slice::from_raw_parts(INPUT.add(1).cast(), *INPUT) };
    images::exit(call_matcher(core::hint::black_box(input)))
}
