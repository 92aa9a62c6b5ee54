//! The jobs of `real`, on the patterns that `regex` cannot read, beside PCRE2. And a language model's pre-tokeniser.

use crate::data;
use crate::peers::{self, Alphabet};
use crate::real::{Strings, name, over, short_strings, span};
use crate::real_inputs::RealText;
use crate::row::{Answer, Pace, Row, Rows, Work};
use fastrand::Rng;
use fsa_real_patterns::{PASTED, RealPattern, digest};
use pcre2::bytes::Regex;

#[path = "../../examples/pretokenize/pieces.rs"]
mod pieces;

/// PCRE2 is no oracle here: it may give up, and the reference lists where it differs. `corpus` checks the answers.
fn row(
    real: &RealPattern,
    work: Work,
    mut ours: impl FnMut() -> Answer + 'static,
    mut pcre: impl FnMut() -> Answer + 'static,
) -> Option<Row> {
    if ours() != pcre() {
        eprintln!("left out a row of pasted pattern {}, where PCRE2 answers otherwise", real.index);
        return None;
    }
    Some(Row::new(name(real), work, ours, ("PCRE2", pcre)))
}

fn test(real: &RealPattern, pcre: Regex, text: &RealText) -> Option<Row> {
    let (strings, ours, mut slots) =
        (short_strings(real, text), real.test, pcre.capture_locations());
    let by_pcre = over(&strings, move |string| {
        pcre.captures_read(&mut slots, string.as_bytes()).ok()?.map(|_| 1)
    });
    row(
        real,
        Work::Inputs(strings.len()),
        over(&strings, move |string| Some(ours(string).into())),
        by_pcre,
    )
}

fn groups(real: &RealPattern, pcre: Regex, text: &RealText) -> Option<Row> {
    let (ours, strings, mut slots) =
        (real.groups?, short_strings(real, text), pcre.capture_locations());
    let by_pcre = over(&strings, move |string| {
        pcre.captures_read(&mut slots, string.as_bytes()).ok()??;
        Some(digest((1..slots.len()).map(|group| slots.get(group).map(span))))
    });
    row(real, Work::Inputs(strings.len()), over(&strings, ours), by_pcre)
}

fn all_by_pcre(text: &Strings, pcre: Regex) -> impl FnMut() -> Answer + use<> {
    over(text, move |text| {
        let found = pcre.find_iter(text.as_bytes()).map_while(Result::ok);
        Some(digest(found.map(|found| Some(found.start()..found.end()))))
    })
}

fn spans(real: &RealPattern, pcre: Regex, text: &RealText) -> Option<Row> {
    let ours = real.spans?;
    let text: Strings =
        [text.long_text(real.samples, &mut Rng::with_seed(real.index as u64))].into();
    row(
        real,
        Work::Bytes(text[0].len()),
        over(&text, move |text| Some(ours(text))),
        all_by_pcre(&text, pcre),
    )
}

type Job = fn(&RealPattern, Regex, &RealText) -> Option<Row>;

pub fn rows(is_wanted: &dyn Fn(&str) -> bool) -> Rows<'_> {
    const JOBS: [(&str, Job); 3] = [("test", test), ("groups", groups), ("spans", spans)];
    data::expect_compiled("pasted patterns'", PASTED.len());
    let Some(text) = RealText::read() else { return Box::new(std::iter::empty()) };
    let wanted = move || PASTED.iter().filter(move |real| is_wanted(name(real)));
    let jobs = JOBS.into_iter().flat_map(move |job| wanted().map(move |real| (job, real)));
    Box::new(jobs.filter_map(move |((job, row), real)| {
        Some(
            row(real, peers::pcre(real.pattern, Alphabet::Characters)?, &text)?
                .in_job(job)
                .paced(Pace::BRISK),
        )
    }))
}

/// The pattern of tiktoken's `cl100k_base`, as in the example.
const PIECES: &str = r"'(?i:[sdmt]|ll|ve|re)|[^\r\n\p{L}\p{N}]?+\p{L}++|\p{N}{1,3}+| ?[^\s\p{L}\p{N}]++[\r\n]*+|\s++$|\s*[\r\n]|\s+(?!\S)|\s";

pub fn pretokenizer() -> Vec<Row> {
    let texts = [
        ("English", "haystacks/en-sampled.txt"),
        ("Russian", "haystacks/ru-sampled.txt"),
        ("source code", "rebar/texts/curated-10-bounded-repeat-context.txt"),
    ];
    let row = |(name, file)| {
        let (text, fancy): (Strings, _) =
            ([data::text(file)?.to_owned()].into(), fancy_regex::Regex::new(PIECES).ok()?);
        let ours =
            over(&text, |text| Some(digest(pieces::pieces(text).map(|piece| Some(piece.span)))));
        let by_fancy = over(&text, move |text| {
            Some(digest(fancy.find_iter(text).map(|found| Some(found.ok()?.range()))))
        });
        let by_pcre =
            peers::pcre(PIECES, Alphabet::Characters).map(|pcre| all_by_pcre(&text, pcre));
        Some(
            Row::new(name, Work::Bytes(text[0].len()), ours, ("fancy-regex", by_fancy))
                .peer("PCRE2", by_pcre)
                .target_over("fancy-regex", 10.0),
        )
    };
    texts.into_iter().filter_map(row).collect()
}
