//! Gives each pattern to every engine that needs it at compile time.

mod rules;

use std::path::PathBuf;
use std::{env, fs, io};

fn whole_matchers(name: &str, pattern: &str) -> String {
    format!(
        "pub mod {name} {{
            pub const PATTERN: &str = {pattern:?};
            #[fsa::dfa({pattern:?})]
            pub fn by_fsa(input: &[u8]) -> bool;

            #[derive(logos::Logos)]
            #[logos(utf8 = false)]
            enum Token {{ #[regex(b{pattern:?}, allow_greedy = true)] Whole }}
            #[inline]
            pub fn by_logos(input: &[u8]) -> bool {{
                let mut lexer = <Token as logos::Logos>::lexer(input);
                matches!(lexer.next(), Some(Ok(Token::Whole))) && lexer.span().end == input.len()
            }}

            proc_macro_regex::regex!(pub by_macro b{:?});
        }}",
        format!("^(?-u:{pattern})$")
    )
}

fn main() -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    let rows = include_str!("patterns.txt").lines().filter_map(|line| line.split_once(' '));
    fs::write(
        out.join("whole.rs"),
        String::from_iter(rows.map(|(name, pattern)| whole_matchers(name, pattern.trim_start()))),
    )?;

    println!("cargo::rerun-if-env-changed=FSA_DATA");
    println!("cargo::rustc-check-cfg=cfg(has_data)");
    let Some(data) = env::var_os("FSA_DATA").map(PathBuf::from) else { return Ok(()) };
    println!("cargo::rustc-cfg=has_data");

    for rules in rules::all(&data)? {
        let skipped = rules.skipped.iter().map(|pattern| format!("{pattern:?} => continue,\n"));
        let tokens = rules
            .tokens
            .iter()
            .enumerate()
            .map(|(kind, pattern)| format!("{pattern:?} => {kind},\n"));
        let arms = String::from_iter(skipped.chain(tokens));
        let variants =
            rules.tokens.iter().enumerate().map(|(kind, pattern)| format!("T{kind} {pattern:?} "));
        let table = format!("by_fsa! {{ {:?} {} }}", rules.skipped, String::from_iter(variants));
        fs::write(out.join(format!("{}.rs", rules.name)), table)?;
        fs::write(out.join(format!("{}.arms", rules.name)), arms)?;
    }
    Ok(())
}
