//! What each optional way of the planner is worth: the same rows, built with it and without it.

use crate::compare::{self, succeed};
use crate::report::{self, significant};
use std::{fs, io};

/// `ways` are the names of variants of `Way`, with commas between. `A+B` turns two off together.
pub fn run(ways: &str, selection: &[String]) -> io::Result<()> {
    let target = compare::root().join("benches/target/compare/target");
    let build = |without: &str, name: &str| {
        let mut cargo = compare::cargo(&compare::root(), &target, selection);
        succeed(
            cargo.args(["--features", "switches"]).env("FSA_WITHOUT", without.replace('+', ",")),
        )?;
        fs::copy(target.join("release/fsa-benches"), target.join(name)).map(|_| target.join(name))
    };
    let with = build("", "with")?;
    println!(
        "| way | section | worth, as a geometric mean | on the row that gains most | which then runs, over its first peer, at |"
    );
    println!("|---|---|--:|--:|--:|");
    for way in ways.split(',') {
        let [before, after] = compare::race([&build(way, "without")?, &with], selection)?;
        for rows in compare::gains(&before, &after).chunk_by(|one, other| one.0.0 == other.0.0) {
            let mean = report::geometric_mean(rows.iter().map(|row| row.1));
            let Some(&(row, most)) = rows.iter().max_by(|one, other| one.1.total_cmp(&other.1))
            else {
                continue;
            };
            let [mean, most, left] = [mean, most, before[row]].map(significant);
            println!(
                "| {way} | {} | {mean}× | {most}× on {} | {left}× |",
                row.0,
                report::cell(&row.1)
            );
        }
    }
    Ok(())
}
