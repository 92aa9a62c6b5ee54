//! Patterns from packages on nuget.org, as dotnet/runtime-assets collected them (CDLA-Permissive-2.0): a search of bytes that
//! gives every group.

#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../../tests/differential/src/corpus.rs"]
mod corpus;
#[path = "../../../tests/differential/src/naming.rs"]
mod naming;

use super::bench::Bench;
use anyhow::{Context, Result, anyhow};
use regex::bytes::RegexBuilder;

const COUNT: usize = 30;
/// Of a pattern in the table, in characters.
const SHOWN: usize = 50;

pub(super) fn print(bench: &Bench) -> Result<()> {
    let Some(data) = std::env::var_os("FSA_DATA") else {
        eprintln!("skipped the real patterns, because FSA_DATA is not set");
        return Ok(());
    };
    let mut rows = Vec::new();
    for corpus::Entry { pattern, samples } in
        corpus::read(data.as_ref()).map_err(|error| anyhow!("{error}"))?
    {
        let ((named, groups), Ok(regex)) = (
            naming::with_named_groups(&pattern),
            RegexBuilder::new(&pattern).unicode(false).build(),
        ) else {
            continue;
        };
        let mut inputs = samples
            .iter()
            .map(String::as_bytes)
            .filter(|sample| !sample.is_empty() && !groups.is_empty());
        let Some((input, found)) =
            inputs.find_map(|sample| Some((sample, regex.captures(sample)?)))
        else {
            continue;
        };
        let sum: usize =
            found.iter().skip(1).flatten().map(|group| group.start() + 3 * group.end()).sum();
        let source = format!(
            "#[allow(deprecated)] #[fsa::dfa(search, {named:?} => [{}])] fn groups(s: &[u8]) -> Option<[Option<core::ops::Range<usize>>; {}]>;
            fn is_match(s: &[u8]) -> bool {{
                groups(s).is_some_and(|all| all.iter().flatten().fold(0, |sum, group| sum + group.start + 3 * group.end) == {sum})
            }}",
            groups.join(", "),
            groups.len(),
        );
        let cost = bench.measure_beside(&source, input, &[]).context(pattern.clone())?;
        rows.push((cost, cost.instructions / input.len() as u64, pattern));
        if rows.len() == COUNT {
            break;
        }
    }
    rows.sort_by_key(|row| std::cmp::Reverse(row.0.flash));
    println!(
        "\n| real pattern | its length | bytes of flash | bytes of RAM | instructions a byte |\n|---|--:|--:|--:|--:|"
    );
    for (cost, each, pattern) in &rows {
        let shown = String::from_iter(pattern.chars().take(SHOWN))
            .replace('|', r"\|")
            .replace(char::is_control, " ");
        println!(
            "| `` {shown} `` | {} | {} | {} | {each} |",
            pattern.len(),
            cost.flash,
            cost.stack
        );
    }
    Ok(())
}
