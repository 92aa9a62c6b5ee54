//! What matchers and dependencies add to a default debug build of a new crate.

use crate::scratch::{FSA, Scratch, Target};
use fsa_public_workloads::REBAR;
use std::io;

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
    let largest = REBAR.iter().max_by_key(|row| row.pattern.len());
    let dictionary = largest
        .map(|row| (format!("rebar's `{}`", row.name), plain(row.pattern, as_search, 0.0).1, 30.0));
    let own = [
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
            lexer(include_str!(concat!(env!("OUT_DIR"), "/veryl.arms"))),
            2.0,
        ),
        #[cfg(has_data)]
        (
            "the SQL lexer".to_owned(),
            lexer(include_str!(concat!(env!("OUT_DIR"), "/sql.arms"))),
            2.0,
        ),
    ];
    own.into_iter().chain(dictionary).collect()
}

/// The source of `tokens`, with these items in its attribute.
#[cfg(has_data)]
pub fn lexer(items: &str) -> String {
    format!(
        "#[fsa::dfa(lex, {items})] pub fn tokens(source: &str) -> impl Iterator<Item = Result<fsa::Spanned<u16>, fsa::Error>>;"
    )
}

fn best_rebuild(scratch: &Scratch, source: &str, turns: usize) -> io::Result<f64> {
    (0..turns).try_fold(f64::MAX, |best, _| {
        scratch.write(source)?;
        Ok(best.min(scratch.seconds(&["build"])?))
    })
}

pub fn print() -> io::Result<()> {
    println!("\n| cold build of | seconds |\n|---|--:|");
    for (name, dependency) in [("fsa", FSA), ("logos", "logos = '0.16'"), ("regex", "regex = '1'")]
    {
        let scratch = Scratch::new(name, Target::Library, dependency)?;
        scratch.seconds(&["fetch"])?;
        scratch.seconds(&["clean"])?;
        println!("| `{name}` | {:.1} |", scratch.seconds(&["build"])?);
    }

    let scratch = Scratch::new("fsa", Target::Library, FSA)?;
    let empty = best_rebuild(&scratch, "", 5)?;
    println!("\n| matcher | ms over an empty crate | target |\n|---|--:|--:|");
    for (name, source, target) in matchers() {
        let added = best_rebuild(&scratch, &source, if target > 2.0 { 1 } else { 5 })? - empty;
        println!(
            "| {name} | {:.0} | {:.0}{} |",
            added * 1e3,
            target * 1e3,
            if added > target { ", missed" } else { "" }
        );
    }
    Ok(())
}
