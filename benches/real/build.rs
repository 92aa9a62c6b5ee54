//! Writes the matchers for one stretch of the corpus.

#[path = "../../tests/differential/src/corpus.rs"]
mod corpus;
#[path = "../../tests/differential/src/naming.rs"]
mod naming;
#[path = "../sections.rs"]
mod sections;

use corpus::Entry;
use fsa_compiler::{
    self as compiler, Binding, Case, Dialect, Form, Groups, Input, Mode, Need, Request, Syntax,
};
use regex_syntax::hir::Look;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The patterns that were tuned on.
const USUAL_STRETCH: &str = "0..500";
const USUAL_PASTED: &str = "0..120";

/// A module with a matcher for each job, and its `RealPattern`.
fn compiled(
    index: usize,
    Entry { pattern, samples }: &Entry,
) -> Result<[String; 2], Box<dyn Error>> {
    let properties = regex_syntax::parse(pattern)?.properties().clone();
    let is_anchored = properties.look_set_prefix().contains(Look::Start)
        || properties.look_set_suffix().contains(Look::End);
    let (named, names) = naming::with_named_groups(pattern);
    let mut items = format!("#[fsa::dfa({pattern:?}, search)] pub fn test(s: &str) -> bool;\n");
    let (mut groups, mut spans) = ("None".to_owned(), "None".to_owned());
    if !names.is_empty() {
        let (list, count) = (names.join(", "), names.len() + 1);
        items += &format!(
            "#[fsa::dfa(all @ {named:?} => [Some(all), {list}], search)]
            pub fn groups(s: &str) -> Option<[Option<Range<usize>>; {count}]>;\n"
        );
        groups = format!("Some(|s| pattern{index}::groups(s).map(digest))");
    }
    if !is_anchored {
        items += &format!(
            "#[fsa::dfa({pattern:?}, search)] pub fn spans(s: &str) -> impl Iterator<Item = Range<usize>>;\n"
        );
        spans = format!("Some(|s| digest(pattern{index}::spans(s).map(Some)))");
    }
    Ok([
        format!("#[allow(unused_imports, deprecated)] mod pattern{index} {{ use super::Range; {items} }}\n"),
        format!(
            "RealPattern {{ index: {index}, pattern: {pattern:?}, samples: &{samples:?}, is_anchored: {is_anchored},
                test: pattern{index}::test, groups: {groups}, spans: {spans} }},\n"
        ),
    ])
}

/// The same for a pattern of another engine, unless it is refused. Its groups come as a tuple, since few have names.
fn pasted(index: usize, Entry { pattern, samples }: &Entry) -> Option<[String; 2]> {
    let dialect = Dialect {
        input: Input::Text,
        case: Case::AsWritten,
        groups: Groups::Numbered,
        syntax: Syntax::Pcre,
    };
    let read = compiler::read(pattern, dialect).ok()?;
    let names =
        Vec::from_iter((0..compiler::group_count(&read)).map(|position| position.to_string()));
    let can_bind = !names.is_empty()
        && names.iter().all(|name| compiler::binding(&read, name) != Binding::Sealed);
    let request = Request::new([read], Input::Text, Mode::Search);
    compiler::plan(&Request { need: Need::Span, form: Form::Iterator, ..request }).ok()?;
    let body = pattern
        .strip_prefix("(?")
        .and_then(|rest| rest.split_once(')'))
        .filter(|parts| parts.0.bytes().all(|flag| flag.is_ascii_lowercase()));
    let (flags, body) = body.unwrap_or(("", pattern));
    let is_anchored = !flags.contains('m') && (body.starts_with('^') || body.ends_with('$'));
    let attribute = format!("#[fsa::dfa({pattern:?}, search, syntax = pcre)]");
    let mut items = format!("{attribute} pub fn test(s: &str) -> bool;\n");
    let (mut groups, mut spans) = ("None".to_owned(), "None".to_owned());
    if can_bind {
        let (types, list) = (
            "Option<Range<usize>>,".repeat(names.len()),
            String::from_iter(names.iter().map(|name| format!("g{name},"))),
        );
        items += &format!("{attribute} pub fn groups(s: &str) -> Option<({types})>;\n");
        groups = format!("Some(|s| pasted{index}::groups(s).map(|({list})| digest([{list}])))");
    }
    if !is_anchored {
        items +=
            &format!("{attribute} pub fn spans(s: &str) -> impl Iterator<Item = Range<usize>>;\n");
        spans = format!("Some(|s| digest(pasted{index}::spans(s).map(Some)))");
    }
    Some([
        format!("#[allow(unused_imports, deprecated, clippy::type_complexity)] mod pasted{index} {{ use super::Range; {items} }}\n"),
        format!(
            "RealPattern {{ index: {index}, pattern: {pattern:?}, samples: &{samples:?}, is_anchored: {is_anchored},
                test: pasted{index}::test, groups: {groups}, spans: {spans} }},\n"
        ),
    ])
}

/// The places that `FSA_STRETCH` names, or else `usual`.
fn stretch(usual: &str) -> Result<Vec<usize>, Box<dyn Error>> {
    let mut places = Vec::new();
    for range in env::var("FSA_STRETCH").as_deref().unwrap_or(usual).split(',') {
        let (first, end) = range.split_once("..").ok_or("write FSA_STRETCH as 500..1000")?;
        places.extend(first.parse::<usize>()?..end.parse()?);
    }
    Ok(places)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=FSA_STRETCH");
    let read = |section, read: fn(&Path) -> _| {
        sections::data_for(section).map_or(Ok(Vec::new()), |data| read(&data))
    };
    let (entries, others) = (read("real", corpus::read)?, read("pasted", corpus::read_pasted)?);
    let real = stretch(USUAL_STRETCH)?
        .into_iter()
        .filter_map(|index| Some(compiled(index, entries.get(index)?)));
    let pasted =
        stretch(USUAL_PASTED)?.into_iter().filter_map(|index| pasted(index, others.get(index)?));
    let mut source = String::new();
    for (name, items) in
        [("PATTERNS", real.collect::<Result<_, _>>()?), ("PASTED", Vec::from_iter(pasted))]
    {
        let [modules, list] =
            [0, 1].map(|part| String::from_iter(items.iter().map(|item| &item[part][..])));
        source += &format!("{modules} pub const {name}: &[RealPattern] = &[{list}];");
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    Ok(fs::write(out.join("patterns.rs"), source)?)
}
