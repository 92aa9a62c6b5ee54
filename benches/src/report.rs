//! Results as Markdown.

use crate::row::{Measured, Work};

pub fn print(section: &str, rows: &[Measured]) {
    let Some(first) = rows.first() else { return };
    let engines = Vec::from_iter(first.times.iter().map(|engine| engine.0));
    println!("\n| {section} | unit | {} | over the fastest peer | target |", engines.join(" | "));
    println!("|---|---|{}", "--:|".repeat(engines.len() + 2));
    for row in rows {
        let cell = |time: Option<f64>| match (time, row.work) {
            (None, _) => "fails".to_owned(),
            (Some(seconds), Work::Bytes(bytes)) => significant(bytes as f64 / seconds / 1e9),
            (Some(seconds), Work::Inputs(inputs)) => significant(seconds * 1e9 / inputs as f64),
        };
        let unit = if matches!(row.work, Work::Bytes(_)) { "GB/s" } else { "ns" };
        let cells = Vec::from_iter(row.times.iter().map(|engine| cell(engine.1))).join(" | ");
        let ratio = row.ratio(|_| true).unwrap_or(f64::NAN);
        let target = row
            .target
            .map(|target| format!("{target}×{}", if ratio < target { ", missed" } else { "" }));
        println!(
            "| `{}` | {unit} | {cells} | {}× | {} |",
            row.name.replace('|', r"\|"),
            significant(ratio),
            target.unwrap_or_default()
        );
    }
    let over_regex =
        Vec::from_iter(rows.iter().filter_map(|row| row.ratio(|peer| peer == "regex")));
    if let Some(least) = over_regex.iter().copied().reduce(f64::min) {
        let mean = (over_regex.iter().map(|ratio| ratio.ln()).sum::<f64>()
            / over_regex.len() as f64)
            .exp();
        println!(
            "\nOver `regex`: {}× as a geometric mean, and {}× on the worst row.",
            significant(mean),
            significant(least)
        );
    }
}

/// Three digits.
pub fn significant(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).max(0.0) as usize)
}
