//! Writes an enum for each lexer.

#[path = "../rules.rs"]
mod rules;

use std::path::PathBuf;
use std::{env, fs, io};

fn lexer(rules: &rules::Rules) -> String {
    let skipped = rules
        .skipped
        .iter()
        .map(|pattern| format!("#[logos(skip({pattern:?}, allow_greedy = true))]\n"));
    let variant = |(kind, pattern): (usize, &String)| {
        // logos cannot look behind a token. Its longest match ends keywords at the same places.
        // To fold only ASCII letters gives the same tokens here, and a far smaller lexer.
        let (pattern, priority) =
            (pattern.replace(r"\b", "").replace("(?i)", "(?i-u)"), 1000 - kind);
        format!("#[regex({pattern:?}, priority = {priority}, allow_greedy = true)] T{kind},\n")
    };
    let (skipped, variants) = (
        String::from_iter(skipped),
        String::from_iter(rules.tokens.iter().enumerate().map(variant)),
    );
    format!(
        "#[allow(clippy::duplicated_attributes)] pub mod {} {{ #[derive(logos::Logos, Clone, Copy)] {skipped} pub enum Token {{ {variants} }} }}",
        rules.name
    )
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=FSA_DATA");
    let all = env::var_os("FSA_DATA").map(|data| rules::all(&PathBuf::from(data))).transpose()?;
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    fs::write(out.join("lexers.rs"), String::from_iter(all.iter().flatten().map(lexer)))
}
