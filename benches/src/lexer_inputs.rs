//! Random texts for the lexers that have no public one.

use crate::whole::{LOWER, word};
use fastrand::Rng;

pub fn json_value(random: &mut Rng, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    match random.usize(if depth < 2 {
        0..2
    } else if depth < 5 {
        0..9
    } else {
        2..9
    }) {
        0 => format!(
            "[{}]",
            Vec::from_iter((0..random.usize(1..8)).map(|_| json_value(random, depth + 1)))
                .join(", ")
        ),
        1 => {
            let members = (0..random.usize(1..8)).map(|_| {
                format!(
                    "{indent}  \"{}\": {}",
                    word(random, LOWER, 2..=12),
                    json_value(random, depth + 1)
                )
            });
            format!("{{\n{}\n{indent}}}", Vec::from_iter(members).join(",\n"))
        }
        2 => ["true", "false", "null"][random.usize(..3)].to_owned(),
        3 | 4 => (random.i32(-1000..1_000_000) >> random.u8(..18)).to_string(),
        5 => format!("{:.4}", random.f64() * 360.0 - 180.0),
        6 => format!(
            "\"{}\\n{} é\"",
            word(random, "etaoins  ", 0..=40),
            word(random, "etaoins  ", 0..=40)
        ),
        _ => format!("\"{}\"", word(random, "etaoins ", 2..=24)),
    }
}

fn several(random: &mut Rng, between: &str, one: impl Fn(&mut Rng) -> String) -> String {
    Vec::from_iter((0..random.usize(1..6)).map(|_| one(random))).join(between)
}

fn label(random: &mut Rng, between: &str) -> String {
    Vec::from_iter((0..random.usize(1..3)).map(|_| word(random, LOWER, 2..=8))).join(between)
}

/// A value of the WebAssembly component model, as text.
pub fn component_value(random: &mut Rng, depth: usize) -> String {
    let inner = |random: &mut Rng| component_value(random, depth + 1);
    let field = |random: &mut Rng| format!("{}: {}", label(random, "-"), inner(random));
    match random.usize(if depth == 0 { 0..3 } else { usize::from(depth > 2) * 3..9 }) {
        0 => format!("{{{}}}", several(random, ", ", field)),
        1 => format!("[{}]", several(random, ", ", inner)),
        2 => format!("{}({})", ["some", "ok", "err"][random.usize(..3)], inner(random)),
        3 | 4 => (random.i32(-1000..100_000) >> random.u8(..14)).to_string(),
        5 => format!("{:.2}", random.f64() * 100.0),
        6 => format!("\"{}\"", word(random, "etaoins ", 0..=20)),
        7 => format!("'{}'", random.alphabetic()),
        _ => label(random, "-"),
    }
}

/// A message of a schema for Protocol Buffers.
pub fn message(random: &mut Rng) -> String {
    let field = |random: &mut Rng| {
        let kinds = ["string", "int32", "bool", "repeated bytes", "google.protobuf.Timestamp"];
        let rest = match random.usize(..6) {
            0 => format!(" [json_name = \"{}\"];", label(random, "")),
            1 => format!("; // {}", word(random, "etaoins ", 10..=50)),
            _ => ";".to_owned(),
        };
        let (kind, name) = (kinds[random.usize(..kinds.len())], label(random, "_"));
        format!("  {kind} {name} = {}{rest}\n", random.u8(1..40))
    };
    format!("message M{} {{\n{}}}\n", label(random, ""), several(random, "", field))
}
