//! Patterns from packages on nuget.org, as dotnet/runtime-assets collected them, in three jobs: whether a
//! short string has a match, the groups of that match, and every match in a long text.

use crate::data;
use crate::peers::{self, Alphabet};
use crate::real_inputs::RealText;
use crate::row::{self, Answer, Pace, Row, Rows, Work};
use fastrand::Rng;
use fsa_real_patterns::{PATTERNS, RealPattern, digest};
use std::hint::black_box;
use std::rc::Rc;

pub type Strings = Rc<[String]>;

pub fn over<Find: FnMut(&str) -> Option<usize>>(
    strings: &Strings,
    mut find: Find,
) -> impl FnMut() -> Answer + use<Find> {
    let strings = strings.clone();
    move || row::digest(black_box(&strings).iter().map(|string| find(string).unwrap_or(0)))
}

pub fn span((start, end): (usize, usize)) -> std::ops::Range<usize> {
    start..end
}

pub fn name(real: &RealPattern) -> &'static str {
    format!("{} {}", real.index, real.pattern).leak()
}

pub fn short_strings(real: &RealPattern, text: &RealText) -> Strings {
    text.short_strings(real.samples, real.is_anchored, &mut Rng::with_seed(real.index as u64))
        .into()
}

fn test(real: &RealPattern, text: &RealText) -> Option<Row> {
    let (strings, regex, ours) =
        (short_strings(real, text), peers::text_regex(real.pattern), real.test);
    let row = Row::new(
        name(real),
        Work::Inputs(strings.len()),
        over(&strings, move |string| Some(ours(string).into())),
        ("regex", over(&strings, move |string| Some(regex.is_match(string).into()))),
    );
    let by_pcre = peers::pcre(real.pattern, Alphabet::Characters).map(|pcre| {
        let mut slots = pcre.capture_locations();
        over(&strings, move |string| {
            pcre.captures_read(&mut slots, string.as_bytes()).ok()?.map(|_| 1)
        })
    });
    Some(row.peer("PCRE2", by_pcre).slow_peer("resharp", || {
        let engine = peers::resharp(real.pattern)?;
        Some(over(&strings, move |string| engine.is_match(string.as_bytes()).ok().map(usize::from)))
    }))
}

fn groups(real: &RealPattern, text: &RealText) -> Option<Row> {
    let (ours, strings, regex) =
        (real.groups?, short_strings(real, text), peers::text_regex(real.pattern));
    let mut slots = regex.capture_locations();
    let by_regex = over(&strings, move |string| {
        regex.captures_read(&mut slots, string)?;
        Some(digest((0..slots.len()).map(|group| slots.get(group).map(span))))
    });
    let by_pcre = peers::pcre(real.pattern, Alphabet::Characters).map(|pcre| {
        let mut slots = pcre.capture_locations();
        over(&strings, move |string| {
            pcre.captures_read(&mut slots, string.as_bytes()).ok()??;
            Some(digest((0..slots.len()).map(|group| slots.get(group).map(span))))
        })
    });
    let work = Work::Inputs(strings.len());
    Some(
        Row::new(name(real), work, over(&strings, ours), ("regex", by_regex))
            .peer("PCRE2", by_pcre),
    )
}

fn spans(real: &RealPattern, text: &RealText) -> Option<Row> {
    let (ours, regex) = (real.spans?, peers::text_regex(real.pattern));
    let text: Strings =
        [text.long_text(real.samples, &mut Rng::with_seed(real.index as u64))].into();
    let by_regex = over(&text, move |text| {
        Some(digest(regex.find_iter(text).map(|found| Some(found.range()))))
    });
    let by_pcre = peers::pcre(real.pattern, Alphabet::Characters).map(|pcre| {
        over(&text, move |text| {
            let found = pcre.find_iter(text.as_bytes()).map_while(Result::ok);
            Some(digest(found.map(|found| Some(found.start()..found.end()))))
        })
    });
    let (work, ours) = (Work::Bytes(text[0].len()), over(&text, move |text| Some(ours(text))));
    let row = Row::new(name(real), work, ours, ("regex", by_regex));
    Some(row.peer("PCRE2", by_pcre).slow_peer("resharp", || {
        let engine = peers::resharp(real.pattern)?;
        Some(over(&text, move |text| {
            let found = engine.find_all(text.as_bytes()).ok()?;
            Some(digest(found.iter().map(|found| Some(found.start..found.end))))
        }))
    }))
}

type Job = fn(&RealPattern, &RealText) -> Option<Row>;

pub fn rows(is_wanted: &dyn Fn(&str) -> bool) -> Rows<'_> {
    const JOBS: [(&str, Job); 3] = [("test", test), ("groups", groups), ("spans", spans)];
    data::expect_compiled("real patterns'", PATTERNS.len());
    let Some(text) = RealText::read() else { return Box::new(std::iter::empty()) };
    let wanted = move || PATTERNS.iter().filter(move |real| is_wanted(name(real)));
    let jobs = JOBS.into_iter().flat_map(move |job| wanted().map(move |real| (job, real)));
    Box::new(jobs.filter_map(move |((job, row), real)| {
        Some(row(real, &text)?.in_job(job).paced(Pace::BRISK))
    }))
}
