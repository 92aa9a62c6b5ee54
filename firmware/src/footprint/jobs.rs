//! Whole jobs, from bytes to typed values. Their sources are in `jobs/src`.

use super::bench::{Bench, Cost};
use super::inputs;
use Engine::{Function, Receiver, Stream};
use anyhow::{Context, Result, ensure};

/// Its name, and its path in the crate `jobs`.
#[derive(Clone, Copy)]
enum Engine {
    /// It takes all the input at once.
    Function(&'static str, &'static str),
    /// A type that takes a byte at a time.
    Receiver(&'static str, &'static str),
    /// Such a type with `advance`.
    Stream(&'static str, &'static str),
}

struct Job {
    name: &'static str,
    input: &'static [u8],
    /// The last is the peer, whose sum the others must have.
    engines: &'static [Engine],
}

const JOBS: &[Job] = &[
    Job {
        name: "eight modem replies",
        input: inputs::MODEM,
        engines: &[
            Stream("frames", "modem::Replies"),
            Stream("a searching stream", "modem::Searched"),
            Receiver("a line buffer and `nom`", "modem::ByNom"),
        ],
    },
    Job {
        name: "sixteen AT replies",
        input: inputs::AT,
        engines: &[Stream("frames", "at::Replies"), Receiver("`atat`", "at::ByAtat")],
    },
    Job {
        name: "seven NMEA sentences",
        input: inputs::NMEA,
        engines: &[Stream("frames", "nmea::Sentences"), Receiver("`nmea0183`", "nmea::ByNmea0183")],
    },
    Job {
        name: "twenty lines of a meter",
        input: inputs::METER,
        engines: &[
            Stream("frames", "meter::Lines"),
            Stream("a searching stream", "meter::Searched"),
            Receiver("one function", "meter::Together"),
            Receiver("twenty functions", "meter::Apart"),
            Receiver("`dsmr5`", "meter::ByDsmr5"),
        ],
    },
    Job {
        name: "a weather station",
        input: inputs::STATION,
        engines: &[
            Stream("frames", "station::Framed"),
            Stream("a searching stream", "station::Searched"),
            Receiver("a line buffer and a function, for speed", "station::ByFunction"),
            Receiver("a line buffer and plain code", "station::ByHand"),
        ],
    },
    Job {
        name: "an HTTP request's head",
        input: inputs::HTTP,
        engines: &[
            Function("functions, for size", "http::for_size"),
            Function("functions, for speed", "http::for_speed"),
            Function("`httparse`", "http::by_httparse"),
        ],
    },
    Job {
        name: "G-code",
        input: inputs::GCODE,
        engines: &[
            Function("an iterator", "gcode::by_iterator"),
            Function("a cursor", "gcode::by_cursor"),
            Function("an iterator, for speed", "gcode::for_speed"),
            Function("logos", "gcode::by_logos"),
        ],
    },
    Job {
        name: "SLIP, encoding",
        input: b"dddddddddd\xC0dddddddddddddddddddd\xDBdddddddddd",
        engines: &[
            Function("a stream", "slip::stuff_by_stream"),
            Function("a plain `match`", "slip::stuff_by_match"),
        ],
    },
    Job {
        name: "SLIP, decoding",
        input: b"dddddddddd\xDB\xDCdddddddddddddddddddd\xDB\xDDdddddddddd",
        engines: &[
            Function("a stream", "slip::unstuff_by_stream"),
            Function("a plain `match`", "slip::unstuff_by_match"),
        ],
    },
    Job {
        name: "a search",
        input: inputs::LOG,
        engines: &[
            Function("size", "text::small::search"),
            Function("speed", "text::quick::search"),
        ],
    },
    Job {
        name: "two searches",
        input: inputs::LOG,
        engines: &[
            Function("size", "text::small::two_searches"),
            Function("speed", "text::quick::two_searches"),
        ],
    },
    Job {
        name: "prefixes at a cursor",
        input: b"boot ok, link up, ",
        engines: &[
            Function("size", "text::small::prefixes"),
            Function("speed", "text::quick::prefixes"),
        ],
    },
    Job {
        name: "three groups",
        input: b"2031-03 volts=230",
        engines: &[
            Function("size", "text::small::groups"),
            Function("speed", "text::quick::groups"),
        ],
    },
];

impl Engine {
    fn name(self) -> &'static str {
        let (Function(name, _) | Receiver(name, _) | Stream(name, _)) = self;
        name
    }

    /// The sum of the input `s`.
    fn sum(self) -> String {
        match self {
            Function(_, path) => format!("jobs::{path}(s)"),
            Receiver(_, path) | Stream(_, path) => {
                format!("jobs::receive::<jobs::{path}>(s)")
            }
        }
    }

    /// The most instructions that one byte takes. For a stream that is `advance`, which leaves the value for later.
    fn slowest_step(self, bench: &Bench, input: &[u8]) -> Result<Option<usize>> {
        let (path, step) = match self {
            Function(..) => return Ok(None),
            Receiver(_, path) => (path, "jobs::Receiver::take(own, byte)"),
            Stream(_, path) => (path, "own.advance(byte).into()"),
        };
        let source = format!(
            "#[unsafe(no_mangle)] #[inline(never)] fn on_byte(own: &mut jobs::{path}, byte: u8) -> u32 {{ {step} }}
            fn is_match(s: &[u8]) -> bool {{
                let mut own = jobs::Receiver::start();
                s.iter().fold(0, |any, &byte| any | on_byte(core::hint::black_box(&mut own), byte)) != 0
            }}"
        );
        bench.measure_beside(&source, input, &[])?;
        Ok(bench.instructions_of_calls("on_byte")?.into_iter().max())
    }
}

impl Job {
    fn print(&self, bench: &Bench) -> Result<()> {
        let sum = bench.number(&self.engines[self.engines.len() - 1].sum(), self.input)?;
        ensure!(sum != 0, "the peer finds nothing");
        let measure = |engine: &Engine| {
            let source = format!("fn is_match(s: &[u8]) -> bool {{ {} == {sum} }}", engine.sum());
            let cut_short = self.input[..self.input.len() - 1].to_vec();
            let cost =
                bench.measure_beside(&source, self.input, &[cut_short]).context(engine.name())?;
            Ok((cost, engine.slowest_step(bench, self.input)?))
        };
        let costs = self.engines.iter().map(measure).collect::<Result<Vec<_>>>()?;
        let peer = costs[costs.len() - 1].0;
        for (engine, (Cost { flash, instructions, stack }, slowest)) in
            self.engines.iter().zip(costs)
        {
            let [each, larger, slower] = [
                (instructions, self.input.len() as u64),
                (flash, peer.flash),
                (instructions, peer.instructions),
            ]
            .map(|(one, other)| one as f64 / other as f64);
            let (name, by, slowest) = (
                self.name,
                engine.name(),
                slowest.map(|most| most.to_string()).unwrap_or_default(),
            );
            println!(
                "| {name} | {by} | {flash} | {stack} | {each:.0} | {slowest} | {larger:.2}× | {slower:.2}× |"
            );
        }
        Ok(())
    }
}

pub(super) fn print(bench: &Bench, is_wanted: &dyn Fn(&str) -> bool) -> Result<()> {
    println!(
        "\n| job | by | bytes of flash | bytes of RAM | instructions a byte | slowest step | flash over the last | instructions over it |"
    );
    println!("|---|---|{}", "--:|".repeat(6));
    JOBS.iter()
        .filter(|job| is_wanted(job.name))
        .try_for_each(|job| job.print(bench).context(job.name))
}
