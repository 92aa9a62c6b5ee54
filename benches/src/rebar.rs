//! The search rows of rebar, Andrew Gallant's public benchmark (github.com/BurntSushi/rebar).

use crate::data;
use crate::peers::{self, Alphabet, Vectorscan};
use crate::row::{Answer, Row, Rows, Work};
use fsa_public_workloads::{Benchmark, Counter, Model, REBAR};
use std::hint::black_box;

/// The whole text, or each of its lines.
type Pieces<T> = &'static [&'static T];

fn total<T: ?Sized>(
    pieces: Pieces<T>,
    mut count: impl FnMut(&T) -> Option<usize>,
) -> impl FnMut() -> Answer {
    move || black_box(pieces).iter().map(|piece| count(piece).map(|count| count as u64)).sum()
}

/// Adds up the groups that took part in each match. `next` gives the span and that number.
fn groups(
    input: &[u8],
    mut next: impl FnMut(usize) -> Option<Option<(usize, usize, usize)>>,
) -> Option<usize> {
    let (mut at, mut count) = (0, 0);
    while at <= input.len()
        && let Some((start, end, groups)) = next(at)?
    {
        count += groups;
        at = end + usize::from(start == end);
    }
    Some(count)
}

fn by_regex(model: Model, regex: regex::bytes::Regex) -> impl FnMut(&[u8]) -> Option<usize> {
    let mut slots = regex.capture_locations();
    move |input| match model {
        Model::Count => Some(regex.find_iter(input).count()),
        Model::CountSpans => Some(regex.find_iter(input).map(|found| found.len()).sum()),
        Model::Grep => Some(regex.is_match(input).into()),
        Model::CountCaptures | Model::GrepCaptures => groups(input, |at| {
            let found = regex.captures_read_at(&mut slots, input, at);
            let taken = || (0..slots.len()).filter_map(|group| slots.get(group)).count();
            Some(found.map(|found| (found.start(), found.end(), taken())))
        }),
    }
}

fn by_pcre(model: Model, pcre: pcre2::bytes::Regex) -> impl FnMut(&[u8]) -> Option<usize> {
    let mut slots = pcre.capture_locations();
    move |input| match model {
        Model::Count => pcre.find_iter(input).map(|found| found.ok().map(|_| 1)).sum(),
        Model::CountSpans => {
            pcre.find_iter(input).map(|found| Some(found.ok()?.as_bytes().len())).sum()
        }
        Model::Grep => pcre.is_match(input).ok().map(usize::from),
        Model::CountCaptures | Model::GrepCaptures => groups(input, |at| {
            let found = pcre.captures_read_at(&mut slots, input, at).ok()?;
            let taken = || (0..slots.len()).filter_map(|group| slots.get(group)).count();
            Some(found.map(|found| (found.start(), found.end(), taken())))
        }),
    }
}

/// As in rebar, it takes part where its way of reporting matches happens to give the same count.
fn by_vectorscan(
    model: Model,
    pattern: &str,
    alphabet: Alphabet,
) -> Option<impl FnMut(&[u8]) -> Option<usize> + use<>> {
    let engine = match model {
        Model::Count | Model::Grep => Vectorscan::new(pattern, alphabet)?,
        Model::CountSpans => Vectorscan::with_starts(pattern, alphabet)?,
        Model::CountCaptures | Model::GrepCaptures => return None,
    };
    Some(move |input: &[u8]| {
        let mut count = 0;
        match model {
            Model::Grep => return engine.is_match(input).map(usize::from),
            Model::Count => engine.each(input, |_| count += 1)?,
            _ => engine.each(input, |span| count += (span.end - span.start) as usize)?,
        }
        Some(count)
    })
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = text.strip_suffix(b"\n").unwrap_or(text).split(|&byte| byte == b'\n');
    lines.map(|line| line.strip_suffix(b"\r").unwrap_or(line))
}

fn row(benchmark: &'static Benchmark) -> Row {
    let &Benchmark { name, model, pattern, .. } = benchmark;
    let text = &*std::fs::read(benchmark.haystack).expect(benchmark.haystack).leak();
    let by_line = matches!(model, Model::Grep | Model::GrepCaptures);
    let pieces = &*if by_line { lines(text).collect() } else { vec![text] }.leak();
    let alphabet = if benchmark.is_unicode { Alphabet::Characters } else { Alphabet::Bytes };

    let mut ours: Box<dyn FnMut() -> Answer> = match benchmark.counter {
        Counter::Bytes(count) => Box::new(total(pieces, move |piece| Some(count(piece)))),
        Counter::Text(count) => {
            let pieces = Vec::from_iter(pieces.iter().map(|piece| str::from_utf8(piece).unwrap()));
            Box::new(total(pieces.leak(), move |piece| Some(count(piece))))
        }
    };
    if let Some(count) = benchmark.count {
        assert_eq!(ours(), Some(count as u64), "fsa and rebar disagree on {name}");
    }
    let regex = total(pieces, by_regex(model, peers::regex(pattern, alphabet)));
    let work = if text.is_empty() { Work::Inputs(1) } else { Work::Bytes(text.len()) };
    Row::new(name, work, ours, ("regex", regex))
        .slow_peer("PCRE2", || Some(total(pieces, by_pcre(model, peers::pcre(pattern, alphabet)?))))
        .slow_peer("Vectorscan", || Some(total(pieces, by_vectorscan(model, pattern, alphabet)?)))
}

pub fn rows(is_wanted: &dyn Fn(&str) -> bool) -> Rows<'_> {
    data::expect_compiled("rebar", REBAR.len());
    Box::new(REBAR.iter().filter(|benchmark| is_wanted(benchmark.name)).map(row))
}
