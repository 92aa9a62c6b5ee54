//! Finds motifs in the sequences of a FASTA file, across line breaks and in either case. Prints
//! the record, the first and last base (counted from 1), the motif and the bases.
//!
//! `cargo run --example dna [FILE]`

mod support;

use fsa::{Spanned, dfa};
use std::io::{self, Write};

const SAMPLE: &str = "\
>promoter made up for this example
GGCTATAAAAGGCCGAAT
TCGGATCCTT
>plasmid
acgtaagcttacgt
";

#[dfa(search,
    "(?i)TATA[AT]A[AT]" => "TATA box",
    "(?i)GAATTC" => "EcoRI",
    "(?i)GGATCC" => "BamHI",
    "(?i)AAGCTT" => "HindIII",
)]
fn first_motif(bases: &[u8]) -> Option<Spanned<&'static str>>;

#[dfa(r">[ \t]*(?<name>\S*).*" => name)]
fn header(line: &[u8]) -> Option<&[u8]>;

fn report(input: &[u8], out: &mut dyn Write) -> io::Result<bool> {
    let mut records = vec![(&b"unnamed"[..], Vec::new())];
    for line in support::lines(input).filter(|line| !line.starts_with(b";")) {
        if let Some(name) = header(line) {
            records.push((name, Vec::new()));
        } else if let Some((_, bases)) = records.last_mut() {
            bases.extend(line.iter().filter(|base| !base.is_ascii_whitespace()));
        }
    }
    let mut found = false;
    for (name, bases) in &records {
        // Sites may overlap, so each search starts one base after the last site did.
        let mut from = 0;
        while let Some(Spanned { value: motif, span }) = first_motif(&bases[from..]) {
            let (start, end) = (from + span.start, from + span.end);
            let (name, site) = (String::from_utf8_lossy(name), bases[start..end].escape_ascii());
            writeln!(out, "{name}\t{}\t{end}\t{motif}\t{site}", start + 1)?;
            (from, found) = (start + 1, true);
        }
    }
    Ok(found)
}

fn main() -> std::process::ExitCode {
    support::run(std::env::args_os().nth(1), SAMPLE, report)
}

#[test]
fn finds_sites_across_lines_but_not_across_records() {
    let sites = "a\t2\t7\tEcoRI\tGAAttc\n";
    assert_eq!(
        support::capture(|out| report(b">a x\r\nCGAA\r\nttcGAA\r\n>b\r\nTTC", out)),
        (true, sites.to_owned())
    );
}
