//! Two commits, row by row.
//!
//! Each commit's library is built with the benchmarks of the working tree, so both have the same rows. They
//! run in turn, twice, and a row's figure is its better one.

use crate::report::{self, significant};
use crate::row::Measured;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, io};

const TURNS: usize = 2;
/// A row has moved if it takes this many times as long in one commit as in the other.
const NOISE: f64 = 1.1;

/// By section and row: our speed over that of the row's first peer. The two took turns, so a slow minute cancels out.
pub type Speeds = BTreeMap<(String, String), f64>;

/// A line for each row: its section, its name, and the seconds of each engine.
pub fn records(section: &str, rows: &[Measured]) -> String {
    let record = |row: &Measured| {
        let times = row.times.iter().map(|engine| format!("\t{}", engine.1.unwrap_or(f64::NAN)));
        let name = row.name.replace(char::is_control, " ");
        format!("{}\t{name}{}\n", report::title(section, row), String::from_iter(times))
    };
    rows.iter().map(record).collect()
}

pub fn succeed(command: &mut Command) -> io::Result<()> {
    let has_failed = !command.status()?.success();
    if has_failed { Err(io::Error::other(format!("{command:?} failed"))) } else { Ok(()) }
}

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The command that builds the benchmarks of `tree` into `target`, with only the matchers that `selection` needs.
pub fn cargo(tree: &Path, target: &Path, selection: &[String]) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["build", "--release", "--target-dir"])
        .arg(target)
        .current_dir(tree.join("benches"));
    cargo.envs(selection.first().map(|sections| ("FSA_SECTIONS", sections)));
    cargo
}

/// The benchmarks' program, on the library of `commit`.
fn build(commit: &str, side: &str, selection: &[String]) -> io::Result<PathBuf> {
    let folder = root().join("benches/target/compare");
    let (tree, target) = (folder.join("tree"), folder.join("target"));
    if tree.exists() {
        fs::remove_dir_all(&tree)?;
    }
    fs::create_dir_all(&tree)?;
    // With the commit's own dates on its files, cargo could take an earlier build for this one. An older commit
    // may lack the feature for the switches.
    let unpack = r#"git archive "$1" -- . ':!benches' | tar -xm -C "$2" &&
        git ls-files -co --exclude-standard benches tests/differential/src | tar -cT - | tar -xm -C "$2" &&
        sed -i.old '/^switches/d' "$2/benches/Cargo.toml""#;
    succeed(Command::new("sh").args(["-c", unpack, "sh", commit]).arg(&tree).current_dir(root()))?;
    succeed(&mut cargo(&tree, &target, selection))?;
    fs::copy(target.join("release/fsa-benches"), folder.join(side))?;
    Ok(folder.join(side))
}

fn take_turn(program: &Path, selection: &[String], best: &mut Speeds) -> io::Result<()> {
    let (file, mut command) = (program.with_extension("tsv"), Command::new(program));
    command.args(selection).arg("--record").arg(&file);
    succeed(command.env("FSA_ONLY_REGEX", "1").stdout(Stdio::null()))?;
    for line in fs::read_to_string(file)?.lines() {
        if let [section, name, ours, peer, ..] = Vec::from_iter(line.split('\t'))[..] {
            let [ours, peer] =
                [ours, peer].map(|seconds| seconds.parse::<f64>().map_err(io::Error::other));
            let known = best.entry((section.to_owned(), name.to_owned())).or_default();
            *known = known.max(peer? / ours?);
        }
    }
    Ok(())
}

/// Runs two programs in turn.
pub fn race(programs: [&Path; 2], selection: &[String]) -> io::Result<[Speeds; 2]> {
    let mut speeds = [Speeds::new(), Speeds::new()];
    for _ in 0..TURNS {
        for (program, best) in programs.iter().zip(&mut speeds) {
            take_turn(program, selection, best)?;
        }
    }
    Ok(speeds)
}

/// How many times as fast each row is `after`.
pub fn gains<'a>(before: &'a Speeds, after: &Speeds) -> Vec<(&'a (String, String), f64)> {
    before.iter().filter_map(|(row, speed)| Some((row, after.get(row)? / speed))).collect()
}

/// `selection` picks sections and rows, as for a plain run.
pub fn run([old, new]: [&str; 2], selection: &[String]) -> io::Result<()> {
    let programs = [build(old, "old", selection)?, build(new, "new", selection)?];
    let [before, after] = race([&programs[0], &programs[1]], selection)?;
    let mut gains = gains(&before, &after);
    println!("| section | rows | {new} over {old}, as a geometric mean |\n|---|--:|--:|");
    for rows in gains.chunk_by(|one, other| one.0.0 == other.0.0) {
        let mean = report::geometric_mean(rows.iter().map(|row| row.1));
        println!("| {} | {} | {}× |", rows[0].0.0, rows.len(), significant(mean));
    }
    gains.retain(|row| !(1.0 / NOISE..NOISE).contains(&row.1));
    gains.sort_by(|one, other| one.1.total_cmp(&other.1));
    println!("\n| section | row that moved | {new} over {old} |\n|---|---|--:|");
    for ((section, name), gain) in gains {
        println!("| {section} | {} | {}× |", report::cell(name), significant(gain));
    }
    Ok(())
}
