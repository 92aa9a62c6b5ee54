//! An image of one `fn is_match(&[u8]) -> bool`, less the same image with no matcher.

use crate::audit::Contents;
use crate::board::{CORTEX_M0, Run};
use crate::toolchain::{Toolchain, build_folder, succeed};
use anyhow::{Context, Result, ensure};
use std::fs;

/// Where the image expects its input: a length in four bytes, then the bytes.
const INPUT_ADDRESS: &str = "0x30000";

const LOG: &str = "trace.log";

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
        let mut bench =
            Self { toolchain: Toolchain::for_target(CORTEX_M0.target)?, empty: Cost::default() };
        bench.empty = bench.measure("fn is_match(s: &[u8]) -> bool { s.len() == 1 }", b"1")?;
        Ok(bench)
    }

    pub fn flash(&self, source: &str) -> Result<u64> {
        succeed(
            self.toolchain
                .build(&["-p", "footprint"])
                .env("FSA_MATCHER", source.replace('\n', " ")),
        )?;
        Ok(Contents::of(&self.toolchain.image("footprint"))?.flash - self.empty.flash)
    }

    /// The cost of matching `input`. Also checks that spoilt copies of it do not match.
    pub fn measure(&self, source: &str, input: &[u8]) -> Result<Cost> {
        self.measure_beside(
            source,
            input,
            &[[input, b"!"].concat(), [b"!", input].concat(), Vec::new()],
        )
    }

    pub fn measure_beside(
        &self,
        source: &str,
        input: &[u8],
        spoilt_copies: &[Vec<u8>],
    ) -> Result<Cost> {
        let flash = self.flash(source)?;
        for spoilt in spoilt_copies {
            ensure!(!self.matches(spoilt, &[])?, "{} matches", spoilt.escape_ascii());
        }
        let log = build_folder().join(LOG).display().to_string();
        ensure!(self.matches(input, &CORTEX_M0.tracing(&log)?)?, "the input does not match");

        let (steps, entry) = self.trace("call_matcher")?;
        let call = calls(&steps, entry).next().context("the trace has no call of the matcher")?;
        let stack = call.iter().map(|step| call[0].stack - step.stack).max().unwrap_or(0);
        Ok(Cost { flash, instructions: steps.len() as u64 - self.empty.instructions, stack })
    }

    /// The value of an expression of type `u32`, for the input `s`.
    pub fn number(&self, expression: &str, input: &[u8]) -> Result<u32> {
        self.flash(&format!("fn is_match(s: &[u8]) -> bool {{ images::Uart::open().send_number({expression} as i32); true }}"))?;
        Ok(self.run(input, &[])?.sent.trim().parse::<i32>()? as u32)
    }

    /// Of each call of `function` in the latest measurement.
    pub fn instructions_of_calls(&self, function: &str) -> Result<Vec<usize>> {
        let (steps, entry) = self.trace(function)?;
        Ok(calls(&steps, entry).map(<[Step]>::len).collect())
    }

    /// The latest trace, and the address of `function`.
    fn trace(&self, function: &str) -> Result<(Vec<Step>, u64)> {
        let steps = steps(&fs::read_to_string(build_folder().join(LOG))?)
            .context("QEMU's trace has an unknown form")?;
        let entry = Contents::of(&self.toolchain.image("footprint"))?.address_of(function);
        Ok((steps, entry.with_context(|| format!("the image has no {function}"))?))
    }

    fn matches(&self, input: &[u8], options: &[&str]) -> Result<bool> {
        Ok(self.run(input, options)?.succeeded)
    }

    fn run(&self, input: &[u8], options: &[&str]) -> Result<Run> {
        let file = build_folder().join("input.bin");
        fs::write(&file, [&(input.len() as u32).to_le_bytes(), input].concat())?;
        let loader = format!(
            "loader,file={},addr={INPUT_ADDRESS},force-raw=on",
            file.display().to_string().replace(',', ",,")
        );
        let options = [options, &["-device", &loader]].concat();
        CORTEX_M0.run(&self.toolchain.image("footprint"), b"", &options)
    }
}

/// The registers before one instruction.
struct Step {
    stack: u64,
    link: u64,
    counter: u64,
}

fn steps(log: &str) -> Option<Vec<Step>> {
    let step = |registers: &str| {
        let value =
            |place: usize| u64::from_str_radix(registers.get(13 * place..)?.get(..8)?, 16).ok();
        Some(Step { stack: value(0)?, link: value(1)?, counter: value(2)? })
    };
    log.split("R13=").skip(1).map(step).collect()
}

/// The lowest bit of an address of Thumb code is set, except in the program counter.
fn calls(steps: &[Step], entry: u64) -> impl Iterator<Item = &[Step]> {
    let starts = (0..steps.len()).filter(move |&at| steps[at].counter | 1 == entry | 1);
    starts.filter_map(|at| steps[at..].split(|step| step.counter | 1 == steps[at].link).next())
}
