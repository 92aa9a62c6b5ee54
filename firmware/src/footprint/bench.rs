//! An image of one `fn is_match(&[u8]) -> bool`, less the same image with no matcher.

use crate::audit::Contents;
use crate::board::CORTEX_M0;
use crate::toolchain::{Toolchain, build_folder, succeed};
use anyhow::{Context, Result, ensure};
use std::fs;

/// Where the image expects its input: a length in four bytes, then the bytes.
const INPUT_ADDRESS: &str = "0x30000";

#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub flash: u64,
    pub instructions: u64,
    pub stack: u64,
}

pub struct Bench {
    toolchain: Toolchain,
    empty: Cost,
}

impl Bench {
    pub fn new() -> Result<Self> {
        let mut bench = Self { toolchain: Toolchain::for_target(CORTEX_M0.target)?, empty: Cost::default() };
        bench.empty = bench.measure("fn is_match(s: &[u8]) -> bool { s.len() == 1 }", b"1")?;
        Ok(bench)
    }

    pub fn flash(&self, source: &str) -> Result<u64> {
        succeed(self.toolchain.build(&["-p", "footprint"]).env("FSA_MATCHER", source.replace('\n', " ")))?;
        Ok(Contents::of(&self.toolchain.image("footprint"))?.flash - self.empty.flash)
    }

    /// The cost of matching `input`. Also checks that spoilt copies of it do not match.
    pub fn measure(&self, source: &str, input: &[u8]) -> Result<Cost> {
        let flash = self.flash(source)?;
        for spoilt in [[input, b"!"].concat(), [b"!", input].concat(), Vec::new()] {
            ensure!(!self.matches(&spoilt, &[])?, "{} matches", spoilt.escape_ascii());
        }
        let log = build_folder().join("trace.log").display().to_string();
        ensure!(self.matches(input, &CORTEX_M0.tracing(&log)?)?, "the input does not match");

        let log = fs::read_to_string(log)?;
        let stack_pointers = log.split("R13=").skip(1).map(|rest| u64::from_str_radix(&rest[..8], 16));
        let stack_pointers = stack_pointers.collect::<Result<Vec<_>, _>>()?;
        let deepest = stack_pointers.iter().min().context("the trace is empty")?;
        Ok(Cost {
            flash,
            instructions: stack_pointers.len() as u64 - self.empty.instructions,
            stack: (stack_pointers[0] - deepest).saturating_sub(self.empty.stack),
        })
    }

    fn matches(&self, input: &[u8], options: &[&str]) -> Result<bool> {
        let file = build_folder().join("input.bin");
        fs::write(&file, [&(input.len() as u32).to_le_bytes(), input].concat())?;
        let loader = format!("loader,file={},addr={INPUT_ADDRESS},force-raw=on", file.display().to_string().replace(',', ",,"));
        let options = [options, &["-device", &loader]].concat();
        Ok(CORTEX_M0.run(&self.toolchain.image("footprint"), b"", &options)?.succeeded)
    }
}
