//! Hundreds of rules on each line of a log and on files of source code, beside the engines that are made for that.

use crate::data;
use crate::peers::{self, Alphabet, Vectorscan};
use crate::row::{self, Answer, Row, Work};
use fastrand::Rng;
use fsa_rule_sets::{Matcher, RuleSet, SETS, digest, digest_groups};
use regex_syntax::hir::{Class, Hir, HirKind};
use std::hint::black_box;

/// Python's standard library, and the source of `regex-automata`.
const SOURCE_CODE: [&str; 2] =
    ["curated-04-ruff-noqa-real.txt", "curated-10-bounded-repeat-context.txt"];

#[derive(Clone, Copy)]
struct Inputs {
    all: &'static [&'static [u8]],
    alphabet: Alphabet,
    work: Work,
}

fn over<Input: ?Sized>(
    inputs: &'static [&'static Input],
    mut run: impl FnMut(&Input) -> usize,
) -> impl FnMut() -> Answer {
    move || row::digest(black_box(inputs).iter().map(|input| run(input)))
}

/// Appends a string that `hir` matches, but for its assertions.
fn draw(hir: &Hir, random: &mut Rng, out: &mut Vec<u8>) {
    match hir.kind() {
        HirKind::Literal(literal) => out.extend(&literal.0),
        HirKind::Class(class) => {
            let bytes = match class {
                Class::Bytes(bytes) => Some(bytes.clone()),
                Class::Unicode(characters) => characters.to_byte_class(),
            };
            let members = bytes
                .iter()
                .flat_map(|bytes| bytes.iter())
                .flat_map(|range| range.start()..=range.end());
            out.extend(random.choice(Vec::from_iter(members.filter(u8::is_ascii))));
        }
        HirKind::Repetition(repeat) => {
            let most = repeat.max.unwrap_or(u32::MAX).min(repeat.min + 8);
            (0..random.u32(repeat.min..=most)).for_each(|_| draw(&repeat.sub, random, out));
        }
        HirKind::Alternation(branches) => {
            draw(&branches[random.usize(..branches.len())], random, out)
        }
        kind => kind.subs().iter().for_each(|part| draw(part, random, out)),
    }
}

/// Files of 1 to 30 KB. One in ten has a line with a string drawn from a rule.
fn files(rules: &[&str]) -> &'static [&'static [u8]] {
    let (mut random, mut files) = (Rng::with_seed(1), Vec::new());
    for name in SOURCE_CODE {
        let mut rest = data::text(&format!("rebar/texts/{name}")).unwrap_or_default().as_bytes();
        for number in 0..50 {
            let Some((text, others)) = rest.split_at_checked(random.usize(1_000..30_000)) else {
                break;
            };
            let (before, after) = text.split_at(random.usize(..text.len()));
            let mut secret = Vec::new();
            if number % 10 == 0 {
                let mut parser =
                    regex_syntax::ParserBuilder::new().unicode(false).utf8(false).build();
                draw(
                    &parser.parse(rules[random.usize(..rules.len())]).unwrap(),
                    &mut random,
                    &mut secret,
                );
            }
            files.push(&*[before, b"\n", &secret, b"\n", after].concat().leak());
            rest = others;
        }
    }
    files.leak()
}

fn which_match(
    set: &RuleSet,
    Inputs { all: inputs, alphabet, work }: Inputs,
    fsa: impl FnMut() -> Answer + 'static,
) -> Row {
    let regex = peers::regex_set(set.rules, alphabet);
    let mut flags = vec![false; set.rules.len()];
    let by_regex = over(inputs, move |input| {
        flags.fill(false);
        let any = regex.matches_read_at(&mut flags, input, 0);
        digest(flags.iter().enumerate().take_while(|_| any).filter(|own| *own.1).map(|own| own.0))
    });
    // It refuses some rules as Unicode, and is quicker on bytes. Its answers are checked either way.
    let by_vectorscan = Vectorscan::of_set(set.rules, Alphabet::Bytes).map(|engine| {
        let mut rules = Vec::new();
        over(inputs, move |input| {
            engine.which(input, &mut rules);
            digest(rules.drain(..))
        })
    });
    Row::new(set.name, work, fsa, ("RegexSet", by_regex))
        .peer("Vectorscan", by_vectorscan)
        .target_over("RegexSet", 3.0)
        .in_job("which match")
}

fn first(set: &RuleSet, lines: &'static [&'static str], fsa: fn(&str) -> usize) -> Row {
    let filtered = regex_filtered::Builder::new().push_all(set.rules).unwrap().build().unwrap();
    let mut slots = Vec::from_iter(filtered.regexes().iter().map(regex::Regex::capture_locations));
    let by_filtered = over(lines, move |line| {
        let Some((rule, regex)) = filtered.matching(line).next() else { return 0 };
        let slots = &mut slots[rule];
        regex.captures_read(slots, line);
        digest_groups(
            rule,
            (1..slots.len()).map(|group| slots.get(group).map(|(start, end)| start..end)),
        )
    });
    Row::new(set.name, Work::Inputs(lines.len()), over(lines, fsa), ("regex-filtered", by_filtered))
        .target(3.0)
        .in_job("the first and its groups")
}

fn joined(set: &RuleSet, inputs: Inputs, fsa: impl FnMut() -> Answer + 'static) -> Row {
    let regex = peers::roomy_regex(&format!("(?:{})", set.rules.join(")|(?:")), inputs.alphabet);
    let wants_spans = matches!(set.matcher, Matcher::Joined(_));
    let by_regex = over(inputs.all, move |input| match wants_spans {
        true => digest(regex.find_iter(input).map(|own| own.start() + own.end())),
        false => regex.is_match(input).into(),
    });
    Row::new(set.name, inputs.work, fsa, ("regex", by_regex)).in_job("as one alternation")
}

fn row(set: &RuleSet) -> Row {
    let lines = &*Vec::from_iter(set.lines.and_then(data::text).unwrap_or_default().lines()).leak();
    let (all, work) = if set.lines.is_some() {
        (
            &*Vec::from_iter(lines.iter().map(|line| line.as_bytes())).leak(),
            Work::Inputs(lines.len()),
        )
    } else {
        let files = files(set.rules);
        (files, Work::Bytes(files.iter().map(|file| file.len()).sum()))
    };
    let [text, bytes] =
        [Alphabet::Characters, Alphabet::Bytes].map(|alphabet| Inputs { all, alphabet, work });
    match set.matcher {
        Matcher::Text(fsa) => which_match(set, text, over(lines, fsa)),
        Matcher::Bytes(fsa) => which_match(set, bytes, over(all, fsa)),
        Matcher::First(fsa) => first(set, lines, fsa),
        Matcher::AnyOf(fsa) => joined(set, text, over(lines, fsa)),
        Matcher::Joined(fsa) => joined(set, bytes, over(all, fsa)),
    }
}

pub fn rows() -> Vec<Row> {
    data::expect_compiled("rule-set", SETS.len());
    SETS.iter().map(row).collect()
}
