//! What 40, 400 and 2,000 rules add to a debug build and to a binary, and the stack that they take.

#[path = "../sets/source.rs"]
mod source;

use crate::data;
use crate::scratch::{FSA, Scratch, Target};
use std::io;

/// Prints how much of a painted stack the matcher has overwritten, on the lines of its first argument.
const MAIN: &str = r#"
const DEPTH: usize = 1 << 18;
#[inline(never)]
fn paint() -> *const u8 { black_box(&mut [0xA5_u8; DEPTH]).as_ptr() }
#[inline(never)]
fn run(lines: &[&str]) { lines.iter().for_each(|line| rules(line).for_each(|rule| _ = black_box(rule))) }
fn main() {
    let text = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    let lines = Vec::from_iter(text.lines());
    let bottom = paint();
    run(&lines);
    let mut untouched = 0;
    while untouched < DEPTH && unsafe { bottom.add(untouched).read_volatile() } == 0xA5 { untouched += 1 }
    print!("{}", DEPTH - untouched);
}"#;

pub fn print() -> io::Result<()> {
    let Some(messages) = data::text("rules/messages.txt") else { return Ok(()) };
    let messages = Vec::from_iter(messages.lines().map(str::to_owned));
    let scratch = Scratch::new("size", Target::Program, FSA)?;
    let measure = |matcher: &str| {
        let size = scratch.program_size(&format!("use std::hint::black_box; {matcher} {MAIN}"))?;
        let stack = scratch.output(&data::path("rules/message-lines.txt").unwrap_or_default())?;
        io::Result::Ok((scratch.seconds(&["build"])?, size, stack))
    };
    let none = "fn rules(_: &str) -> impl Iterator<Item = usize> { black_box(0..0) }";
    let (seconds, bytes, _) = measure(none).and_then(|_| measure(none))?;
    println!(
        "\n| rules | `optimize` | seconds of a debug build | bytes of binary | bytes of stack |"
    );
    println!("|--:|---|--:|--:|--:|");
    for (count, optimize) in
        [40, 400, 2000].map(|count| [(count, "speed"), (count, "size")]).concat()
    {
        let (rules, options) = (source::like(&messages, count), format!("optimize = {optimize},"));
        let (time, size, stack) = measure(&source::which_match(&rules, "str", &options))?;
        println!("| {count} | {optimize} | {:.1} | {} | {stack} |", time - seconds, size - bytes);
    }
    Ok(())
}
