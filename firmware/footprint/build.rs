//! Puts the matcher's source where the image includes it.

use std::{env, fs, io, path::PathBuf};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=FSA_MATCHER");
    let source = env::var("FSA_MATCHER")
        .unwrap_or("#[fsa::dfa(\"OK\")] fn is_match(s: &[u8]) -> bool;".into());
    fs::write(
        PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it")).join("matcher.rs"),
        source,
    )
}
