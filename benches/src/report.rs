//! Results as Markdown.

use crate::row::{Measured, Target, Work};

/// Of a row's name, in characters.
const LONGEST_NAME: usize = 60;

/// How a table is laid out.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// Our own rows, each with its target.
    Listed,
    /// A public workload: the summary, and then the rows from the worst.
    WorstFirst,
}

pub fn print(section: &str, layout: Layout, rows: &[Measured]) {
    for table in rows.chunk_by(|one, other| one.job == other.job && engines(one) == engines(other))
    {
        print_table(&title(section, &table[0]), layout, table);
    }
    if rows.iter().any(|row| row.job != rows[0].job) {
        summarise(section, rows);
    }
}

pub fn title(section: &str, row: &Measured) -> String {
    if row.job.is_empty() { section.to_owned() } else { format!("{section}, {}", row.job) }
}

fn engines(row: &Measured) -> Vec<&'static str> {
    row.times.iter().map(|engine| engine.0).collect()
}

fn print_table(section: &str, layout: Layout, rows: &[Measured]) {
    let mut order = Vec::from_iter(rows);
    if layout == Layout::WorstFirst {
        order.sort_by(|one, other| over_regex(one).total_cmp(&over_regex(other)));
        summarise(section, rows);
    }
    let engines = engines(&rows[0]);
    let last = if layout == Layout::Listed { "target" } else { &format!("over `{}`", engines[1]) };
    println!("\n| {section} | unit | {} | over the fastest peer | {last} |", engines.join(" | "));
    println!("|---|---|{}", "--:|".repeat(engines.len() + 2));
    order.into_iter().for_each(|row| print_row(row, layout));
    if layout == Layout::Listed && engines.contains(&"regex") {
        summarise(section, rows);
    }
}

fn print_row(row: &Measured, layout: Layout) {
    let cell = |time: Option<f64>| match (time, row.work) {
        (None, _) => "fails".to_owned(),
        (Some(seconds), Work::Bytes(bytes)) => significant(bytes as f64 / seconds / 1e9),
        (Some(seconds), Work::Inputs(inputs)) => significant(seconds * 1e9 / inputs as f64),
    };
    let unit = if matches!(row.work, Work::Bytes(_)) { "GB/s" } else { "ns" };
    let cells = Vec::from_iter(row.times.iter().map(|engine| cell(engine.1))).join(" | ");
    let ratio = over_fastest(row);
    let last = match (layout, row.target) {
        (Layout::WorstFirst, _) => format!("{}×", significant(over_regex(row))),
        (_, Some(Target { ratio, peer })) => {
            let reached = row.ratio(|name| peer.is_none_or(|peer| peer == name));
            let verdict =
                if reached.is_some_and(|reached| reached >= ratio) { "" } else { ", missed" };
            format!("{ratio}×{}{verdict}", peer.map(|peer| format!(" {peer}")).unwrap_or_default())
        }
        (_, None) => String::new(),
    };
    println!("| {} | {unit} | {cells} | {}× | {last} |", self::cell(row.name), significant(ratio));
}

/// A row's name, as a cell of a table.
pub fn cell(name: &str) -> String {
    let name = match name.char_indices().nth(LONGEST_NAME) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name.to_owned(),
    };
    let name = name.replace('|', r"\|").replace(char::is_control, " ");
    if name.contains('`') { format!("`` {name} ``") } else { format!("`{name}`") }
}

pub fn geometric_mean(ratios: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = ratios.len() as f64;
    (ratios.map(f64::ln).sum::<f64>() / count).exp()
}

fn over_regex(row: &Measured) -> f64 {
    // Where `regex` cannot run, the one peer stands in.
    row.ratio(|peer| peer == "regex" || row.times.len() == 2).unwrap_or(f64::NAN)
}

fn over_fastest(row: &Measured) -> f64 {
    row.ratio(|_| true).unwrap_or(f64::NAN)
}

fn over_regex_and_pcre(row: &Measured) -> f64 {
    row.ratio(|peer| peer == "regex" || peer == "PCRE2").unwrap_or(f64::NAN)
}

fn summarise(section: &str, rows: &[Measured]) {
    type Ratio = fn(&Measured) -> f64;
    let mut ratios = vec![("`regex`", over_regex as Ratio), ("the fastest peer", over_fastest)];
    if !engines(&rows[0]).contains(&"regex") {
        ratios.remove(0);
    } else if engines(&rows[0]).contains(&"PCRE2") {
        ratios.insert(1, ("the faster of `regex` and PCRE2", over_regex_and_pcre));
    }
    println!();
    for (peer, ratio) in ratios {
        let ratios = Vec::from_iter(rows.iter().map(ratio));
        let mean = geometric_mean(ratios.iter().copied());
        let ours = || rows.iter().filter_map(|row| row.times[0].1);
        let theirs = ours().zip(&ratios).map(|(time, ratio)| time * ratio).sum::<f64>();
        let below = |bound| ratios.iter().filter(|&&ratio| ratio < bound).count();
        println!(
            "{section}, over {peer}: {}× on the worst row, {}× as a geometric mean, {}× in total. Of {} rows, {} are below 0.9× and {} below 0.5×.",
            significant(ratios.iter().copied().fold(f64::INFINITY, f64::min)),
            significant(mean),
            significant(theirs / ours().sum::<f64>()),
            rows.len(),
            below(0.9),
            below(0.5),
        );
    }
}

/// Three digits.
pub fn significant(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 9.0) as usize)
}
