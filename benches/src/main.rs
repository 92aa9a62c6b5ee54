//! Times `fsa` beside its peers, and prints the ratios as Markdown tables.

mod agents;
mod assorted;
mod binary_size;
mod build_time;
mod captures;
mod chart;
mod compare;
mod data;
mod everyday;
mod gaps;
mod growth;
mod lexer_inputs;
mod lexers;
mod nfa;
mod pasted;
mod peers;
mod reader;
mod real;
mod real_inputs;
mod rebar;
mod report;
mod rewriting;
mod row;
mod rule_costs;
mod rule_sets;
mod scratch;
mod search;
mod switches;
mod whole;

/// Written by the build script.
mod compiled {
    include!(concat!(env!("OUT_DIR"), "/whole.rs"));
}

use report::Layout;
use row::{Row, Rows};
use std::process::ExitCode;

type Public = (&'static str, fn(&dyn Fn(&str) -> bool) -> Rows<'_>);
type Own = (&'static str, fn() -> Vec<Row>);
type Build = (&'static str, fn() -> std::io::Result<()>);

const PUBLIC: [Public; 4] = [
    ("real", real::rows),
    ("pasted", pasted::rows),
    ("rebar", rebar::rows),
    ("agents", agents::rows),
];
const OWN: [Own; 12] = [
    ("whole", whole::rows),
    ("everyday", everyday::rows),
    ("search", search::rows),
    ("assorted", assorted::rows),
    ("captures", captures::rows),
    ("lexers", lexers::rows),
    ("pretokenizer", pasted::pretokenizer),
    ("rules", rule_sets::rows),
    ("rewriting", rewriting::rows),
    ("gaps", gaps::rows),
    ("nfa", nfa::rows),
    ("growth", growth::rows),
];
const BUILDS: [Build; 4] = [
    ("reader", reader::print),
    ("size", binary_size::print),
    ("rule-costs", rule_costs::print),
    ("build", build_time::print),
];

const USAGE: &str = "usage: fsa-benches [SECTION,… [ROW]] [--chart FILE] [--record FILE]
       fsa-benches compare OLD NEW [SECTION,… [ROW]]
       fsa-benches switches WAY,… [SECTION,… [ROW]]";

/// Removes `flag` and the value after it.
fn take_value(arguments: &mut Vec<String>, flag: &str) -> Option<String> {
    let at = arguments.windows(2).position(|pair| pair[0] == flag)?;
    arguments.drain(at..at + 2).next_back()
}

fn main() -> std::io::Result<ExitCode> {
    let mut arguments = Vec::from_iter(std::env::args().skip(1));
    let [chart, record] = ["--chart", "--record"].map(|flag| take_value(&mut arguments, flag));
    if let [command, old, new, rest @ ..] = &arguments[..]
        && command == "compare"
    {
        return compare::run([old, new], rest).map(|()| ExitCode::SUCCESS);
    }
    if let [command, ways, rest @ ..] = &arguments[..]
        && command == "switches"
    {
        return switches::run(ways, rest).map(|()| ExitCode::SUCCESS);
    }
    let sections = [
        &PUBLIC.map(|section| section.0)[..],
        &OWN.map(|section| section.0),
        &BUILDS.map(|section| section.0),
    ]
    .concat();
    let wanted =
        arguments.first().map_or_else(|| sections.clone(), |list| list.split(',').collect());
    if !wanted.iter().all(|section| sections.contains(section)) {
        eprintln!("{USAGE}\nsections: {}", sections.join(", "));
        return Ok(ExitCode::FAILURE);
    }
    let is_wanted = |row: &str| arguments.get(1).is_none_or(|part| row.contains(part));

    let mut records = String::new();
    for (section, rows) in PUBLIC.into_iter().filter(|section| wanted.contains(&section.0)) {
        let measured = Vec::from_iter(rows(&is_wanted).map(Row::measure));
        report::print(section, Layout::WorstFirst, &measured);
        records += &compare::records(section, &measured);
    }
    let mut results = Vec::new();
    for (section, rows) in OWN.into_iter().filter(|section| wanted.contains(&section.0)) {
        let measured =
            Vec::from_iter(rows().into_iter().filter(|row| is_wanted(row.name)).map(Row::measure));
        report::print(section, Layout::Listed, &measured);
        records += &compare::records(section, &measured);
        results.push((section, measured));
    }
    if let Some(path) = record {
        std::fs::write(path, records)?;
    }
    if let Some(path) = chart {
        std::fs::write(path, chart::draw(&results))?;
    }
    for (_, print) in BUILDS.into_iter().filter(|section| wanted.contains(&section.0)) {
        print()?;
    }
    Ok(ExitCode::SUCCESS)
}
