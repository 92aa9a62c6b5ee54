//! Gives each pattern to every engine that needs it at compile time.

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

    let patterns = fs::read_to_string(data.join("haystacks/parol-veryl.txt"))?;
    let (mut arms, mut variants) = (String::new(), String::new());
    for (index, pattern) in patterns.lines().enumerate() {
        arms += &format!("{pattern:?} => {index},\n");
        // logos cannot look behind a token. Its longest match ends keywords at the same places.
        let (pattern, priority) = (pattern.replace(r"\b", ""), 1000 - index);
        variants += &format!(
            "#[regex({pattern:?}, priority = {priority}, allow_greedy = true)] T{index},\n"
        );
    }
    let signature =
        "pub fn veryl(source: &str) -> impl Iterator<Item = Result<fsa::Spanned<u8>, fsa::Error>>";
    fs::write(out.join("veryl_fsa.rs"), format!("#[fsa::dfa(lex, {arms})] {signature};"))?;
    fs::write(
        out.join("veryl_logos.rs"),
        format!("#[derive(logos::Logos, Clone, Copy)] enum Veryl {{ {variants} }}"),
    )
}
