//! Times `fsa` beside its peers, and prints the ratios as Markdown tables.

mod build_time;
mod captures;
mod chart;
mod data;
mod everyday;
mod lexers;
mod nfa;
mod report;
mod row;
mod search;
mod whole;

/// Written by the build script.
mod compiled {
    include!(concat!(env!("OUT_DIR"), "/whole.rs"));
}

use row::Row;
use std::process::ExitCode;

type Section = (&'static str, fn() -> Vec<Row>);

const SECTIONS: [Section; 6] = [
    ("whole", whole::rows),
    ("everyday", everyday::rows),
    ("search", search::rows),
    ("captures", captures::rows),
    ("lexers", lexers::rows),
    ("nfa", nfa::rows),
];
const USAGE: &str = "usage: fsa-benches [SECTION [ROW]] [--chart FILE]
sections: whole, everyday, search, captures, lexers, nfa, build";

fn main() -> std::io::Result<ExitCode> {
    let mut arguments = Vec::from_iter(std::env::args().skip(1));
    let chart = match &arguments[..] {
        [.., flag, _] if flag == "--chart" => arguments.split_off(arguments.len() - 2).pop(),
        _ => None,
    };
    let is_wanted = |section: &str| arguments.first().is_none_or(|wanted| wanted == section);
    if !is_wanted("build") && !SECTIONS.iter().any(|section| is_wanted(section.0)) {
        eprintln!("{USAGE}");
        return Ok(ExitCode::FAILURE);
    }

    let mut results = Vec::new();
    for (section, rows) in SECTIONS.into_iter().filter(|section| is_wanted(section.0)) {
        let rows = rows()
            .into_iter()
            .filter(|row| arguments.get(1).is_none_or(|part| row.name.contains(part)));
        let measured = Vec::from_iter(rows.map(Row::measure));
        report::print(section, &measured);
        results.push((section, measured));
    }
    if let Some(path) = chart {
        std::fs::write(path, chart::draw(&results))?;
    }
    if is_wanted("build") {
        build_time::print()?;
    }
    Ok(ExitCode::SUCCESS)
}
