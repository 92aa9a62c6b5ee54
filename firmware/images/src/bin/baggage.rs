//! Holds all that the other images must not, which shows that the audit can find it.

#![no_std]
#![no_main]

use core::alloc::{GlobalAlloc, Layout};
use core::fmt::{self, Write};
use core::hint::black_box;
use core::sync::atomic::AtomicU8;

static COUNT: AtomicU8 = AtomicU8::new(0);

struct Nowhere;

// SAFETY: failing to allocate is always allowed.
unsafe impl GlobalAlloc for Nowhere {
    unsafe fn alloc(&self, _: Layout) -> *mut u8 {
        core::ptr::null_mut()
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}

impl Write for Nowhere {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        black_box(text);
        Ok(())
    }
}

#[images::entry]
fn main() -> ! {
    black_box((&COUNT, &Nowhere as &dyn GlobalAlloc));
    images::exit(write!(Nowhere, "{}", [1, 2][black_box(0)]).is_ok())
}
