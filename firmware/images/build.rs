//! Writes the linker script `board.x`, and names the board for `cfg`.

use std::{env, fs, io, path::PathBuf};

const CORTEX_M: &str = "MEMORY {
    FLASH : ORIGIN = 0, LENGTH = 256K
    RAM : ORIGIN = 0x20000000, LENGTH = 16K
}";

const RISC_V: &str = r#"MEMORY { RAM : ORIGIN = 0x80000000, LENGTH = 1M }
REGION_ALIAS("REGION_TEXT", RAM);
REGION_ALIAS("REGION_RODATA", RAM);
REGION_ALIAS("REGION_DATA", RAM);
REGION_ALIAS("REGION_BSS", RAM);
REGION_ALIAS("REGION_HEAP", RAM);
REGION_ALIAS("REGION_STACK", RAM);
INCLUDE link.x"#;

fn main() -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    let (board, script) = match env::var("TARGET").unwrap_or_default().split('-').next() {
        Some("thumbv6m") => ("microbit", "INCLUDE link.x"),
        Some("thumbv7m") => ("lm3s6965", "INCLUDE link.x"),
        _ => ("virt", RISC_V),
    };
    println!("cargo::rustc-check-cfg=cfg(board, values(\"microbit\", \"lm3s6965\", \"virt\"))");
    println!("cargo::rustc-cfg=board=\"{board}\"");
    println!("cargo::rustc-link-search={}", out.display());
    fs::write(out.join("memory.x"), CORTEX_M)?;
    println!("cargo::rustc-link-arg-bin=gcode=-Tdefmt.x");
    fs::write(out.join("board.x"), script)
}
