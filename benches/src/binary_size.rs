//! What the SQL lexer adds to a program, and the user-agent patterns with all their groups.

use crate::data;
use crate::scratch::{FSA, Scratch, Target};
use fsa_public_workloads::{USER_AGENT_SOURCE, USER_AGENTS};

const TARGET: u64 = 8000;

/// Calls the first `count` matchers. The linker drops the others.
fn program(count: usize) -> String {
    let calls = (0..count).map(|index| format!("|line| _ = black_box(agent{index}(line)),"));
    format!(
        "#![allow(dead_code)]
        use std::{{hint::black_box, ops::Range}};
        {USER_AGENT_SOURCE}
        const ALL: &[fn(&str)] = &[{}];
        fn main() {{ black_box(ALL).iter().for_each(|find| find(black_box(\"\"))) }}",
        String::from_iter(calls)
    )
}

#[cfg(has_data)]
fn print_lexer() -> std::io::Result<()> {
    let scratch = Scratch::new("size", Target::Program, FSA)?;
    let size = |items: &str, body: &str| {
        scratch.program_size(&format!("use std::hint::black_box; {items} fn main() {{ {body} }}"))
    };
    let none = size("", "black_box(());")?;
    println!("\n| the SQL lexer, with `optimize` | bytes of binary | target |\n|---|--:|--:|");
    for (optimize, target) in [("speed", 100_000), ("size", 20_000)] {
        let arms = include_str!(concat!(env!("OUT_DIR"), "/sql.arms"));
        let lexer = crate::build_time::lexer(&format!("optimize = {optimize}, {arms}"));
        let added =
            size(&lexer, r#"tokens(black_box("")).for_each(|token| _ = black_box(token))"#)? - none;
        println!(
            "| {optimize} | {added} | {target}{} |",
            if added > target { ", missed" } else { "" }
        );
    }
    Ok(())
}

pub fn print() -> std::io::Result<()> {
    #[cfg(has_data)]
    print_lexer()?;
    let count = USER_AGENTS.len();
    data::expect_compiled("user-agent", count);
    if count > 0 {
        let scratch = Scratch::new("size", Target::Program, FSA)?;
        let size = |count| scratch.program_size(&program(count));
        let (none, half, all) = (size(0)?, size(count / 2)?, size(count)?);
        // The first half also brings in the loops that all of them share.
        let (added, further) = (all - none, (all - half) / (count - count / 2) as u64);
        let each = added / count as u64;
        let verdict = if each > TARGET { ", missed" } else { "" };
        println!(
            "\n| user-agent patterns | bytes of binary | for each of the second half | for each | target |\n|--:|--:|--:|--:|--:|"
        );
        println!("| {count} | {added} | {further} | {each} | {TARGET}{verdict} |");
    }
    Ok(())
}
