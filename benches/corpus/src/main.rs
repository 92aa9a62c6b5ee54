//! Plans every pattern of `nuget/patterns.jsonl` in the folder that `FSA_DATA` names, and counts the reasons for those
//! that are refused. A pattern that `regex` cannot read gets `syntax = pcre`, and its matches and groups are compared with
//! those of PCRE2, or of `fancy-regex` where PCRE2 refuses it. With the argument `pasted`, only those are run.
//!
//! The patterns are those that dotnet/runtime-assets collected from packages on nuget.org (CDLA-Permissive-2.0).

use fsa_compiler::{
    self as compiler, ArmRequest, Binding, Case, Cause, Dialect, Engine, Form, Groups, Input, Mode,
    Need, Request, Syntax,
};
use fsa_differential::corpus::{self, Entry};
use fsa_differential::run::Runner;
use std::collections::BTreeMap;
use std::error::Error;
use std::ops::Range;

/// A match, and then its groups.
type Spans = Vec<Option<Range<usize>>>;
/// The first match from an offset. The outer `None` is a peer that has given up.
type Peer = Box<dyn Fn(&str, usize) -> Option<Option<Spans>>>;

const IRREGULAR: &str = "not regular";

fn peer(pattern: &str) -> Option<(&'static str, Peer)> {
    if let Ok(pcre) = pcre2::bytes::RegexBuilder::new().ucp(true).utf(true).build(pattern) {
        let find = move |text: &str, from| {
            let mut slots = pcre.capture_locations();
            let found = pcre.captures_read_at(&mut slots, text.as_bytes(), from).ok()?;
            Some(found.map(|_| {
                (0..slots.len()).map(|group| slots.get(group).map(|ends| ends.0..ends.1)).collect()
            }))
        };
        return Some(("PCRE2", Box::new(find)));
    }
    let fancy = fancy_regex::Regex::new(pattern).ok()?;
    let find = move |text: &str, from| {
        // Its `$` does not match before a last line feed.
        let found = fancy.captures_from_pos(text, from).ok().filter(|_| !text.ends_with('\n'))?;
        Some(
            found.map(|groups| {
                groups.iter().map(|group| group.map(|group| group.range())).collect()
            }),
        )
    };
    Some(("fancy-regex", Box::new(find)))
}

/// Every match with all the groups that can be bound, by their positions.
fn request(pattern: &str, syntax: Syntax) -> Result<Request, compiler::Error> {
    let dialect =
        Dialect { input: Input::Text, case: Case::AsWritten, groups: Groups::Numbered, syntax };
    let pattern = compiler::read(pattern, dialect)?;
    let positions = (0..compiler::group_count(&pattern)).map(|position| position.to_string());
    let groups =
        positions.filter(|group| compiler::binding(&pattern, group) != Binding::Sealed).collect();
    let blank = Request::new([], Input::Text, Mode::Search);
    Ok(Request {
        arms: vec![ArmRequest { pattern, groups }],
        need: Need::Span,
        form: Form::Iterator,
        ..blank
    })
}

/// The samples, each also cut, spoilt and among others.
fn texts(Entry { samples, .. }: &Entry) -> Vec<String> {
    let variants = |sample: &String| {
        let cut =
            sample.char_indices().nth(sample.chars().count() / 2).map_or(0, |middle| middle.0);
        let (head, tail) = sample.split_at(cut);
        [
            sample.clone(),
            format!("{sample}\n"),
            format!("a {sample}, {sample}."),
            format!("{head}_{tail}"),
            head.to_owned(),
        ]
    };
    samples.iter().flat_map(variants).chain([samples.join("\n"), String::new()]).collect()
}

/// The first text on which the two differ.
fn difference(runner: &Runner, peer: &Peer, texts: &[String]) -> Option<String> {
    texts.iter().find_map(|text| {
        let (ours, mut from) = (runner.matches(text.as_bytes()).ok()?, 0);
        for found in ours.iter().map(Some).chain([None]) {
            let theirs = peer(text, from)?.map(|spans| {
                let bound = runner.request.arms[0]
                    .groups
                    .iter()
                    .map(|group| group.parse::<usize>().map_or(0, |at| at + 1));
                Spans::from_iter(
                    [0].into_iter().chain(bound).map(|group| spans.get(group).cloned().flatten()),
                )
            });
            let own =
                found.map(|found| [vec![Some(found.span.clone())], found.groups.clone()].concat());
            // Engines go on from an empty match, and to one, in their own ways.
            let is_empty = |spans: &Spans| spans[0].as_ref().is_some_and(Range::is_empty);
            if own != theirs && !(from > 0 && theirs.as_ref().is_some_and(is_empty)) {
                return Some(format!("on {text:?} from {from}: {own:?}, and not {theirs:?}"));
            }
            from = found.filter(|found| own == theirs && !found.span.is_empty())?.span.end;
        }
        None
    })
}

/// What became of a pattern, as a row of the table.
fn outcome(entry: &Entry, syntax: Syntax) -> String {
    let planned = request(&entry.pattern, syntax)
        .and_then(|request| compiler::plan(&request).map(|_| request));
    let request = match planned {
        Ok(request) => request,
        Err(error) if compiler::cause(&error).0 == Cause::Irregular => return IRREGULAR.to_owned(),
        Err(error) => {
            eprintln!("{error}\n");
            let cause = error.to_string().replace(|symbol: char| symbol.is_ascii_digit(), "");
            return format!("refused: {}", cause.split([':', '\n']).next().unwrap_or_default());
        }
    };
    let Some((name, peer)) = peer(&entry.pattern).filter(|_| syntax == Syntax::Pcre) else {
        return "builds".to_owned();
    };
    let runners = Vec::from_iter(
        [Engine::Automatic, Engine::Nfa]
            .into_iter()
            .filter_map(|engine| Runner::new(Request { engine, ..request.clone() })),
    );
    match runners.iter().find_map(|runner| difference(runner, &peer, &texts(entry))) {
        Some(difference) => {
            eprintln!("{:?} differs from {name} {difference}\n", entry.pattern);
            format!("builds, and differs from {name}")
        }
        None if runners.is_empty() => "builds".to_owned(),
        None => format!("builds, and agrees with {name}"),
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let data = std::path::PathBuf::from(std::env::var_os("FSA_DATA").ok_or("FSA_DATA is not set")?);
    let mut parts = vec![("pasted", Syntax::Pcre, corpus::read_pasted(&data)?)];
    if std::env::args().nth(1).is_none_or(|part| part != "pasted") {
        parts.push(("in the syntax of `regex`", Syntax::Regex, corpus::read(&data)?));
    }
    for (part, syntax, entries) in parts {
        let mut counts = BTreeMap::<String, usize>::new();
        entries.iter().for_each(|entry| *counts.entry(outcome(entry, syntax)).or_default() += 1);
        println!("\n| patterns {part} | count |\n|---|--:|");
        counts.iter().for_each(|(outcome, count)| println!("| {outcome} | {count} |"));
        let built: usize =
            counts.iter().filter(|count| count.0.starts_with("builds")).map(|count| count.1).sum();
        let regular = entries.len() - counts.get(IRREGULAR).unwrap_or(&0);
        println!(
            "\n{built} of {regular} regular patterns build: {:.1}%.",
            100.0 * built as f64 / regular as f64
        );
    }
    Ok(())
}
