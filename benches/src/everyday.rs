//! Ten more patterns that people use, on whole inputs of which a tenth are invalid.

use crate::row::Row;
use crate::whole::{HEX, LOWER, many, spoil, whole, word};
use fastrand::Rng;

const DIGITS: &str = "0123456789";
const PROSE: &str = "etaoinshrdlu   ,.";

fn one_of(random: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[random.usize(..choices.len())]
}

fn date(random: &mut Rng) -> String {
    format!("{}-{:02}-{:02}", random.u16(1970..2100), random.u8(1..=12), random.u8(1..=31))
}

fn timestamp(random: &mut Rng) -> String {
    let time = [24, 60, 60].map(|end| format!("{:02}", random.u8(..end))).join(":");
    format!(
        "{}T{time}{}{}",
        date(random),
        one_of(random, &["", ".125", ".000417"]),
        one_of(random, &["Z", "+02:00"])
    )
}

fn version(random: &mut Rng) -> String {
    [4, 40, 20].map(|end| random.u8(..end).to_string()).join(".")
        + one_of(random, &["", "", "", "-alpha", "-rc.1"])
}

fn path(random: &mut Rng) -> String {
    (0..random.usize(2..7)).map(|_| format!("/{}", word(random, LOWER, 3..=10))).collect()
}

fn header(random: &mut Rng) -> String {
    format!(
        "{}: {}\r\n",
        one_of(random, &["Host", "Accept", "User-Agent", "Content-Type", "X-Forwarded-For"]),
        word(random, PROSE, 3..=80)
    )
}

fn quoted(random: &mut Rng) -> String {
    format!(
        "\"{}{}{}\"",
        word(random, PROSE, 0..=30),
        one_of(random, &["", "", r"\n", r#"\""#]),
        word(random, PROSE, 0..=30)
    )
}

fn number(random: &mut Rng) -> String {
    let fraction =
        if random.bool() { format!(".{}", word(random, DIGITS, 1..=6)) } else { String::new() };
    format!(
        "{}{fraction}{}",
        random.i32(-1000..100_000) >> random.u8(..12),
        one_of(random, &["", "", "", "e-7"])
    )
}

fn url(random: &mut Rng) -> String {
    let host = word(random, LOWER, 4..=12) + one_of(random, &[".com", ".org", ".example.net:8080"]);
    format!(
        "{}://{host}{}{}",
        one_of(random, &["http", "https"]),
        path(random),
        one_of(random, &["", "?page=2&sort=name"])
    )
}

fn colour(random: &mut Rng) -> String {
    let length = if random.usize(..4) == 0 { 3 } else { 6 };
    format!("#{}", word(random, HEX, length..=length))
}

pub fn rows() -> Vec<Row> {
    let rows = [
        whole!(date, spoil(many(date))),
        whole!(timestamp, spoil(many(timestamp))),
        whole!(version, spoil(many(version))),
        whole!(path, spoil(many(path))),
        whole!(header, spoil(many(header))),
        whole!(identifier, spoil(many(|random| word(random, "etaoinshrdlu_ET", 1..=20)))),
        whole!(quoted, spoil(many(quoted))),
        whole!(number, spoil(many(number))),
        whole!(url, spoil(many(url))),
        whole!(colour, spoil(many(colour))),
    ];
    rows.map(|row| row.target(1.0)).into()
}
