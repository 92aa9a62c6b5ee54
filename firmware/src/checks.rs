//! What CI demands of the images.

use crate::audit::{Baggage, Contents};
use crate::board::{BOARDS, Board, CORTEX_M0};
use crate::footprint::Bench;
use crate::toolchain::{Toolchain, succeed};
use crate::wires::{Coding, WIRES, Wire};
use anyhow::{Context, Result, ensure};
use std::path::Path;

pub fn run() -> Result<()> {
    BOARDS.iter().try_for_each(run_images)?;
    let costs = check_costs(&Toolchain::for_target(CORTEX_M0.target)?.image("costs"))?;
    print!("Cortex-M0: each cost, and its bound:\n{costs}");
    check_profiles()?;
    check_sharing()?;
    match Toolchain::for_target("msp430-none-elf") {
        Ok(toolchain) => {
            succeed(&mut toolchain.build(&["-p", "matchers"]))?;
            println!(
                "MSP430: the runtime and every layout build, and give right answers, with 16-bit pointers"
            );
        }
        Err(_) => println!(
            "MSP430: skipped, since rustup has no such target and Debian's compiler is not installed"
        ),
    }
    Ok(())
}

fn run_images(board: &Board) -> Result<()> {
    let toolchain = Toolchain::for_target(board.target)?;
    succeed(&mut toolchain.build(&["-p", "images"]))?;
    let control = Contents::of(&toolchain.image("baggage"))?.baggage();
    ensure!(
        control == Baggage::ALL,
        "the audit finds only {control:?} in the image that has everything"
    );

    for &Wire { image: name, coding, received, expected } in WIRES {
        let image = toolchain.image(name);
        let run = board.run(&image, received, &[])?;
        let sent = if coding == Coding::Defmt { logged(&image, &run.bytes)? } else { run.sent };
        ensure!(run.succeeded && sent == expected, "{name} on {} sent:\n{sent}", board.name);
        let contents = Contents::of(&image)?;
        ensure!(
            contents.baggage().is_empty(),
            "{name} on {} holds {:?}",
            board.name,
            contents.baggage()
        );
        println!(
            "{}: {name} is right, in {} bytes, with no panic path, allocator, formatting or static RAM",
            board.name, contents.flash
        );
    }
    Ok(())
}

fn logged(image: &Path, mut frames: &[u8]) -> Result<String> {
    let table = defmt_decoder::Table::parse(&std::fs::read(image)?)?
        .context("the image has no strings of defmt")?;
    let mut lines = String::new();
    while !frames.is_empty() {
        let (frame, used) = table.decode(frames)?;
        lines += &format!("{}\n", frame.display_message());
        frames = &frames[used..];
    }
    Ok(lines)
}

fn check_costs(image: &Path) -> Result<String> {
    let run = CORTEX_M0.run(image, b"", &["-icount", "shift=0"])?;
    ensure!(run.succeeded, "in {}, a cost passes its bound:\n{}", image.display(), run.sent);
    Ok(run.sent)
}

/// Every engine, in each profile for which the manual promises no panic path. `core` keeps its own
/// settings, as it does for users. Overflow checks only add panic paths, so they are always on.
fn check_profiles() -> Result<()> {
    let toolchain = Toolchain::for_target(CORTEX_M0.target)?;
    // Those that inline least go first, since they fail soonest.
    for profile in ["no-lto", "release"] {
        for level in ["'z'", "'s'", "3"] {
            let mut build = toolchain
                .build_with(profile, &["-p", "images", "--bin", "layouts", "--bin", "costs"]);
            // A setting for `fsa-runtime` by name would also reach the macro's copy, and rebuild the macro each time.
            for setting in [
                format!("opt-level={level}"),
                "package.matchers.overflow-checks=true".to_owned(),
                "package.core.opt-level='s'".to_owned(),
                "package.compiler_builtins.opt-level='s'".to_owned(),
            ] {
                build.arg("--config").arg(format!("profile.{profile}.{setting}"));
            }
            succeed(&mut build)?;
            let image = toolchain.image_of(profile, "layouts");
            let (run, baggage) =
                (CORTEX_M0.run(&image, b"", &[])?, Contents::of(&image)?.baggage());
            let settings = format!("{profile}, opt-level {level}");
            ensure!(
                run.succeeded && baggage.is_empty(),
                "with {settings}, layouts holds {baggage:?} and sent:\n{}",
                run.sent
            );
            check_costs(&toolchain.image_of(profile, "costs"))?;
            println!(
                "Cortex-M0: every engine is right, in bounds and has no panic path with {settings}"
            );
        }
    }
    Ok(())
}

/// Compares images that declare some matchers and call the first few of them.
fn check_sharing() -> Result<()> {
    let bench = Bench::new()?;
    let flash = |patterns: &[&str], called: usize| {
        let declare = |(index, pattern)| {
            format!("#[fsa::dfa({pattern:?})] pub fn m{index}(s: &str) -> bool;")
        };
        let calls = Vec::from_iter((0..called).map(|index| format!("m{index}(s)"))).join(" ^ ");
        bench.flash(&format!(
            "mod all {{ #![allow(dead_code)] {} }} use all::*;
            fn is_match(s: &[u8]) -> bool {{ str::from_utf8(s).is_ok_and(|s| {calls}) }}",
            String::from_iter(patterns.iter().enumerate().map(declare)),
        ))
    };
    // The loop of a lone matcher is specialised for it, so the third shows what one more costs.
    for (shared, patterns, most) in [
        ("their loop", ["(ab)+", "c+d", "e?f"], 80),
        ("a Unicode map", [r"\w+", r"\w+-\w", r"\w=\w*"], 400),
    ] {
        let (two, unused, three) =
            (flash(&patterns[..2], 2)?, flash(&patterns, 2)?, flash(&patterns, 3)?);
        ensure!(unused == two, "an unused matcher changes the image from {two} to {unused} bytes");
        ensure!(
            three - two <= most,
            "matchers do not share {shared}: one more adds {} bytes",
            three - two
        );
        println!(
            "Cortex-M0: matchers share {shared}: one more adds {} bytes to {two}, or none if unused",
            three - two
        );
    }
    Ok(())
}
