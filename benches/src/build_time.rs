//! What matchers and dependencies add to a default debug build of a new crate.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{fs, io};

/// A name, the source of a crate, and the target in seconds.
fn matchers() -> Vec<(String, String, f64)> {
    let plain = |pattern: &str, rest: &str, target| {
        (format!("`{pattern}`"), format!("#[fsa::dfa({pattern:?}{rest};"), target)
    };
    let whole = |name: &str, pattern: &str| {
        (name.to_owned(), format!("#[fsa::dfa({pattern:?})] pub fn f(s: &str) -> bool;"), 0.05)
    };
    let (as_bool, as_search) =
        (")] pub fn f(s: &str) -> bool", ", search)] pub fn f(s: &str) -> Option<&str>");
    let with_group = " => key, search)] pub fn f(s: &str) -> Option<&str>";
    use crate::compiled::{email, ipv4, run, url, uuid};
    vec![
        whole("run", run::PATTERN),
        whole("uuid", uuid::PATTERN),
        whole("email", email::PATTERN),
        whole("ipv4", ipv4::PATTERN),
        whole("url", url::PATTERN),
        plain("[a-zA-Z]+ing", as_search, 0.05),
        plain("id=(?<key>[0-9]+)", with_group, 0.05),
        plain(r"[\w-]{1,32}", as_bool, 0.5),
        plain(r"\p{XID_Start}\p{XID_Continue}*", as_bool, 0.5),
        plain("[01]*1[01]{1000}", as_search, 2.0),
        plain("(?<key>[01]*)1[01]{1000}", with_group, 2.0),
        plain("(?i)secret.{0,100}[0-9a-f]{40}", as_search, 2.0),
        plain("(?i)secret.{0,100}(?<key>[0-9a-f]{40})", with_group, 2.0),
        plain("[gt]{0,14}g[gt]{0,14}", as_bool, 2.0),
        #[cfg(has_data)]
        (
            "the Veryl lexer".to_owned(),
            include_str!(concat!(env!("OUT_DIR"), "/veryl_fsa.rs")).to_owned(),
            2.0,
        ),
    ]
}

struct Scratch(PathBuf);

impl Scratch {
    fn new(name: &str, dependency: &str) -> io::Result<Self> {
        let folder = Path::new(env!("OUT_DIR")).join(name);
        fs::create_dir_all(&folder)?;
        let package = "name = 'scratch'\nedition = '2024'\n[lib]\npath = 'lib.rs'";
        fs::write(
            folder.join("Cargo.toml"),
            format!("[package]\n{package}\n[dependencies]\n{dependency}\n[workspace]\n"),
        )?;
        fs::write(folder.join("lib.rs"), "")?;
        Ok(Self(folder))
    }

    fn seconds(&self, subcommand: &str) -> io::Result<f64> {
        let start = Instant::now();
        let mut cargo = Command::new(env!("CARGO"));
        // The incremental cache would hide the compiler's share.
        cargo
            .args([subcommand, "--quiet"])
            .current_dir(&self.0)
            .env("CARGO_INCREMENTAL", "0")
            .env_remove("CARGO_TARGET_DIR");
        if cargo.status()?.success() {
            Ok(start.elapsed().as_secs_f64())
        } else {
            Err(io::Error::other("cargo failed"))
        }
    }

    fn best_rebuild(&self, source: &str) -> io::Result<f64> {
        (0..5).try_fold(f64::MAX, |best, _| {
            fs::write(self.0.join("lib.rs"), source)?;
            Ok(best.min(self.seconds("build")?))
        })
    }
}

pub fn print() -> io::Result<()> {
    let ours = format!("fsa.path = {:?}", concat!(env!("CARGO_MANIFEST_DIR"), "/.."));
    println!("\n| cold build of | seconds |\n|---|--:|");
    for (name, dependency) in
        [("fsa", ours.as_str()), ("logos", "logos = '0.16'"), ("regex", "regex = '1'")]
    {
        let scratch = Scratch::new(name, dependency)?;
        scratch.seconds("fetch")?;
        scratch.seconds("clean")?;
        println!("| `{name}` | {:.1} |", scratch.seconds("build")?);
    }

    let scratch = Scratch::new("fsa", &ours)?;
    let empty = scratch.best_rebuild("")?;
    println!("\n| matcher | ms over an empty crate | target |\n|---|--:|--:|");
    for (name, source, target) in matchers() {
        let added = scratch.best_rebuild(&source)? - empty;
        println!(
            "| {name} | {:.0} | {:.0}{} |",
            added * 1e3,
            target * 1e3,
            if added > target { ", missed" } else { "" }
        );
    }
    Ok(())
}
