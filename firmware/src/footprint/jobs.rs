//! Whole jobs: streams, lexers, a search and groups. Their sources are in `footprint/src`.

use super::bench::{Bench, Cost};
use anyhow::{Context, Result};

/// The long operator fills the buffer, and lies across the end of its ring.
const MODEM: &[u8] = b"AT\r\r\nOK\r\nRING\r\n+CSQ: 21,4\r\n+CME ERROR: 10\r\n+CREG: 5\r\n+CMTI: \"SM\",7\r\nERROR\r\n\
    +COPS: \"An operator with a name that is as long as any can be\"\r\n+IPD,100:";
const GCODE: &[u8] = b"N1 G1 X10.5 Y-2 F300*71\n(lift) m3 ; on\ng0 z.25\n%";

struct Job {
    name: &'static str,
    input: &'static [u8],
    /// Of the numbers in the input.
    sum: u32,
    /// Each engine's name and function. A peer comes last.
    engines: &'static [(&'static str, &'static str)],
}

const JOBS: &[Job] = &[
    Job {
        name: "eight modem replies",
        input: MODEM,
        sum: 1 + 2 + 21 + 4 + 10 + 5 + 7 + 3 + 53 + 100,
        engines: &[("a stream", "modem::by_stream"), ("a line buffer and nom", "modem::by_nom")],
    },
    Job {
        name: "G-code",
        input: GCODE,
        // The letters, the numbers, and the ends.
        sum: (78 + 71 + 88 + 89 + 70 + 77 + 71 + 90)
            + (1 + 1 + 10_500 - 2000 + 300_000 + 71 + 3 + 250)
            + 5,
        engines: &[
            ("an iterator", "gcode::by_iterator"),
            ("a cursor", "gcode::by_cursor"),
            ("logos", "gcode::by_logos"),
        ],
    },
    Job {
        name: "SLIP, encoding",
        input: b"dddddddddd\xC0dddddddddddddddddddd\xDBdddddddddd",
        sum: 40 * 100 + 0xDB + 0xDC + 0xDB + 0xDD,
        engines: &[
            ("a stream", "slip::stuff_by_stream"),
            ("a plain `match`", "slip::stuff_by_match"),
        ],
    },
    Job {
        name: "SLIP, decoding",
        input: b"dddddddddd\xDB\xDCdddddddddddddddddddd\xDB\xDDdddddddddd",
        sum: 40 * 100 + 0xC0 + 0xDB,
        engines: &[
            ("a stream", "slip::unstuff_by_stream"),
            ("a plain `match`", "slip::unstuff_by_match"),
        ],
    },
    Job {
        name: "a search",
        input: b"boot ok, link up, ERR, ERROR none, ERROR 42",
        sum: 35 + 43,
        engines: &[("size", "text::small::search"), ("speed", "text::quick::search")],
    },
    Job {
        name: "three groups",
        input: b"2031-03 volts=230",
        sum: 2031 + 3 + 230,
        engines: &[("size", "text::small::groups"), ("speed", "text::quick::groups")],
    },
];

impl Job {
    fn measure(&self, bench: &Bench, function: &str) -> Result<Cost> {
        let source =
            format!("fn is_match(s: &[u8]) -> bool {{ footprint::{function}(s) == {} }}", self.sum);
        bench
            .measure_beside(&source, self.input, &[self.input[..self.input.len() - 1].to_vec()])
            .context(function.to_owned())
    }
}

pub(super) fn print(bench: &Bench) -> Result<()> {
    println!(
        "\n| job | by | bytes of flash | bytes of RAM | instructions a byte | flash over the last |\n|---|---|--:|--:|--:|--:|"
    );
    for job in JOBS {
        let costs = job
            .engines
            .iter()
            .map(|engine| job.measure(bench, engine.1))
            .collect::<Result<Vec<_>>>()?;
        for ((engine, _), Cost { flash, instructions, stack }) in job.engines.iter().zip(&costs) {
            let (each, ratio) = (
                *instructions as f64 / job.input.len() as f64,
                *flash as f64 / costs[costs.len() - 1].flash as f64,
            );
            println!("| {} | {engine} | {flash} | {stack} | {each:.0} | {ratio:.2}× |", job.name);
        }
    }
    JOBS[0].measure(bench, "modem::by_calls")?;
    let calls = bench.instructions_of_calls("on_byte")?;
    let most = |may_complete: bool| {
        calls
            .iter()
            .zip(MODEM)
            .filter(|(_, byte)| b"\n:".contains(byte) == may_complete)
            .map(|call| *call.0)
            .max()
            .unwrap_or(0)
    };
    println!(
        "\nOne `push` of that stream takes at most {} instructions, or {} if it completes a match.",
        most(false),
        most(true)
    );
    Ok(())
}
