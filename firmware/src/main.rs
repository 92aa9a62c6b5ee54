//! Builds the firmware images, runs them under QEMU and inspects them.

mod audit;
mod board;
mod checks;
mod footprint;
mod toolchain;
mod wires;

use std::process::ExitCode;
use toolchain::Toolchain;

fn main() -> ExitCode {
    run()
        .inspect_err(|error| eprintln!("error: {error:#}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run() -> anyhow::Result<()> {
    match Vec::from_iter(std::env::args().skip(1)).as_slice() {
        [] => checks::run(),
        [command, part @ ..] if command == "footprint" => {
            footprint::print(part.first().map(String::as_str))
        }
        [command, target, arguments @ ..] if command == "cargo" => {
            Toolchain::for_target(target)?.run_for_caller(arguments)
        }
        _ => anyhow::bail!("usage: fsa-firmware [footprint [NAME,…] | cargo TARGET ARGUMENT...]"),
    }
}
