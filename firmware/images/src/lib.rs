//! What every image needs from its board, and the matchers that the footprints also measure.

#![no_std]

pub mod gcode;
pub mod replies;
pub mod slip;
mod uart;

#[cfg(target_arch = "arm")]
pub use cortex_m_rt::entry;
#[cfg(target_arch = "riscv32")]
pub use riscv_rt::entry;
pub use uart::Uart;

/// Ends the emulator, with this status.
pub fn exit(succeeded: bool) -> ! {
    semihosting::process::exit((!succeeded).into())
}

/// The linker keeps this only if something can panic, so the audit looks for its name.
#[unsafe(no_mangle)]
#[inline(never)]
fn image_panicked() -> ! {
    Uart::open().send("panicked\n");
    exit(false)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    image_panicked()
}
