//! Matching whole inputs.

use crate::data;
use crate::peers::{self, Alphabet, Vectorscan};
use crate::row::{Answer, Row, Work, digest};
use fastrand::Rng;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, Input, nfa::thompson, util::syntax};
use std::hint::black_box;

pub type Inputs = &'static [Vec<u8>];

const MEBIBYTE: usize = 1 << 20;

/// A row for the pattern of this name in `patterns.txt`.
macro_rules! whole {
    ($name:ident, $inputs:expr) => {{
        use $crate::compiled::$name::{PATTERN, by_fsa, by_logos, by_macro};
        let inputs: $crate::whole::Inputs = Vec::leak($inputs);
        $crate::whole::with_run_time_peers(stringify!($name), PATTERN, inputs, by_fsa)
            .peer("logos", Some($crate::whole::over(inputs, |input| Some(by_logos(input)))))
            .peer(
                "proc-macro-regex",
                Some($crate::whole::over(inputs, |input| Some(by_macro(input)))),
            )
    }};
}
pub(crate) use whole;

pub fn over(
    inputs: Inputs,
    mut matches: impl FnMut(&[u8]) -> Option<bool>,
) -> impl FnMut() -> Answer {
    move || digest(black_box(inputs).iter().map(|input| matches(input).map_or(2, usize::from)))
}

pub fn with_run_time_peers(
    name: &'static str,
    pattern: &str,
    inputs: Inputs,
    ours: impl Fn(&[u8]) -> bool + 'static,
) -> Row {
    let anchored = format!(r"\A(?:{pattern})\z");
    let regex = peers::regex(&anchored, Alphabet::Bytes);
    let dense = dense::Builder::new()
        .configure(dense::Config::new().start_kind(StartKind::Anchored))
        .syntax(syntax::Config::new().unicode(false).utf8(false))
        .thompson(thompson::Config::new().utf8(false))
        .build(&anchored);
    let pcre = peers::pcre(&anchored, Alphabet::Bytes);
    let vectorscan = Vectorscan::new(&anchored, Alphabet::Bytes);

    let work =
        if let [only] = inputs { Work::Bytes(only.len()) } else { Work::Inputs(inputs.len()) };
    Row::new(
        name,
        work,
        over(inputs, move |input| Some(ours(input))),
        ("regex", over(inputs, move |input| Some(regex.is_match(input)))),
    )
    .peer(
        "dense DFA",
        dense.ok().map(|dense| {
            over(inputs, move |input| {
                Some(
                    dense
                        .try_search_fwd(&Input::new(input).anchored(Anchored::Yes))
                        .ok()?
                        .is_some(),
                )
            })
        }),
    )
    .peer("PCRE2", pcre.map(|pcre| over(inputs, move |input| pcre.is_match(input).ok())))
    .peer("Vectorscan", vectorscan.map(|engine| over(inputs, move |input| engine.is_match(input))))
}

/// 4,096 inputs from `make`.
pub fn many(mut make: impl FnMut(&mut Rng) -> String) -> Vec<Vec<u8>> {
    let mut random = Rng::with_seed(1);
    (0..4096).map(|_| make(&mut random).into_bytes()).collect()
}

/// Puts a byte that no pattern here takes into a tenth of the inputs.
pub fn spoil(mut inputs: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
    let mut random = Rng::with_seed(2);
    for input in &mut inputs {
        if random.usize(..10) == 0 {
            let at = random.usize(..input.len());
            input[at] = b'\n';
        }
    }
    inputs
}

pub const HEX: &str = "0123456789abcdef";
const BASE64: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
pub const LOWER: &str = "abcdefghijklmnopqrstuvwxyz";

pub fn word(random: &mut Rng, symbols: &str, lengths: std::ops::RangeInclusive<usize>) -> String {
    (0..random.usize(lengths))
        .map(|_| char::from(symbols.as_bytes()[random.usize(..symbols.len())]))
        .collect()
}

fn multiple_of_three() -> Vec<u8> {
    let mut bits = word(&mut Rng::with_seed(1), "01", MEBIBYTE - 2..=MEBIBYTE - 2).into_bytes();
    let remainder =
        bits.iter().fold(0, |remainder, bit| (2 * remainder + usize::from(bit - b'0')) % 3);
    bits.extend([b"00", b"10", b"01"][remainder]);
    bits
}

pub fn rows() -> Vec<Row> {
    let uuids =
        many(|random| [8, 4, 4, 4, 12].map(|length| word(random, HEX, length..=length)).join("-"));
    let emails = many(|random| {
        let user = word(random, "abcdefghijklmnopqrstuvwxyz0123456789._", 4..=15);
        format!("{user}@{}.{}", word(random, LOWER, 4..=11), word(random, LOWER, 3..=3))
    });
    let addresses = many(|random| [(); 4].map(|()| random.u16(..262).to_string()).join("."));
    let records = data::haystack("UnicodeData-15.0.0.txt")
        .map(|text| whole!(records, vec![text.into()]).target(2.0));
    let long = [
        whole!(run, vec![[b"010".to_vec(), vec![b'1'; MEBIBYTE]].concat()]).target(15.0),
        whole!(small, vec![multiple_of_three()]).target(4.0),
    ];
    let mebibyte_of =
        |symbols| vec![word(&mut Rng::with_seed(1), symbols, MEBIBYTE..=MEBIBYTE).into_bytes()];
    let counted = [whole!(hex, mebibyte_of(HEX)), whole!(base64, mebibyte_of(BASE64))];
    let quoted = |symbols| [b"\"", &mebibyte_of(symbols)[0][..], b"\""].concat();
    // One byte in a hundred is an escape.
    let escaped = quoted(&*format!("{}|", "etaoin shrd".repeat(9)).leak())
        .split(|&byte| byte == b'|')
        .collect::<Vec<_>>()
        .join(&b"\\n"[..]);
    let strings = [
        whole!(quoted, vec![quoted("etaoin shrdlu,.")])
            .named("a quoted string")
            .target_over("logos", 10.0),
        whole!(quoted, vec![escaped]).named("a quoted string, with escapes"),
    ];
    let macs = || spoil(many(|random| [(); 6].map(|()| word(random, HEX, 2..=2)).join(":")));
    let short = [
        whole!(mac, macs()).named("MAC address").target(2.0),
        whole!(mac_either, macs()).named("MAC address, with either mark").target(2.0),
        whole!(mac_same, macs()).named("MAC address, with one of two marks").target(2.0),
        whole!(uuid, spoil(uuids)).target(3.0),
        whole!(email, spoil(emails)).target(1.3),
        whole!(ipv4, addresses).target(1.3),
    ];
    // The long-input kernels must cost these nothing.
    let unrewarding = [
        whole!(run, many(|random| format!("010{}", word(random, "1", 0..=3))))
            .named("run, 3 to 6 bytes"),
        whole!(small, many(|random| word(random, "01", 3..=6))).named("small, 3 to 6 bytes"),
        whole!(run, many(|random| word(random, "01", 500..=500)))
            .named("run, fails early")
            .target(1.0),
        whole!(records, many(|random| word(random, LOWER, 500..=500)))
            .named("records, fails early")
            .target(1.0),
    ];
    long.into_iter()
        .chain(records)
        .chain(counted.map(|row| row.target_over("logos", 8.0)))
        .chain(strings)
        .chain(short)
        .chain(unrewarding)
        .collect()
}
