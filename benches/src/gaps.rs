//! Whether there is a match, for patterns whose plain DFA is exponential. Each text has its only
//! match at its end. The planner picks the engines, and they are mostly DFAs.

use crate::data;
use crate::peers::{self, Alphabet};
use crate::row::{Row, Work};
use crate::whole::{HEX, word};
use fastrand::Rng;
use std::hint::black_box;

macro_rules! exists {
    ($name:literal, $pattern:literal, $ending:expr, $rare:expr, $busy:expr) => {{
        #[fsa::dfa($pattern, search)]
        fn ours(input: &[u8]) -> bool;
        let mut random = Rng::with_seed(1);
        let mut busy = String::new();
        while busy.len() < 200_000 {
            busy += &$busy(&mut random);
        }
        [
            row(concat!($name, ", rare"), $pattern, $rare, &$ending, ours),
            row(concat!($name, ", busy"), $pattern, &busy, &$ending, ours),
        ]
    }};
}

fn row(
    name: &'static str,
    pattern: &str,
    text: &str,
    ending: &str,
    ours: fn(&[u8]) -> bool,
) -> Row {
    let regex = peers::regex(pattern, Alphabet::Bytes);
    let whole = format!("{text}\n{ending}").leak().as_bytes();
    assert!(
        !regex.is_match(text.as_bytes()) && !ours(text.as_bytes()) && regex.is_match(whole),
        "{name}"
    );
    Row::new(
        name,
        Work::Bytes(whole.len()),
        move || Some(ours(black_box(whole)).into()),
        ("regex", move || Some(regex.is_match(whole).into())),
    )
    .target(1.0)
}

pub fn rows() -> Vec<Row> {
    let Some(english) = data::haystack("en-sampled.txt") else { return Vec::new() };
    let rows = [
        exists!("[01]*1[01]{1000}", "[01]*1[01]{1000}", "1".repeat(1001), english, |random| word(
            random,
            "01",
            500..=1000
        ) + " "),
        exists!(
            "secret and hex",
            "(?i)secret.{0,100}[0-9a-f]{40}",
            format!("secret {}", "f".repeat(40)),
            english,
            |random| format!("secret {} ", word(random, HEX, 1..=39))
        ),
        exists!("key.{0,100}value", "key.{0,100}value", "key value", english, |random| format!(
            "key{}",
            word(random, "valu =", 0..=12)
        )),
        exists!(
            "[a-q][^u-z]{30}@",
            "[a-q][^u-z]{30}@",
            "a".repeat(31) + "@",
            english,
            |random| word(random, "abrst", 1..=25) + "u@"
        ),
    ];
    rows.into_iter().flatten().collect()
}
