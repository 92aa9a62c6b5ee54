//! Writes the matchers for one stretch of the corpus.

#[path = "../../tests/differential/src/corpus.rs"]
mod corpus;
#[path = "../../tests/differential/src/naming.rs"]
mod naming;
#[path = "../sections.rs"]
mod sections;

use corpus::Entry;
use regex_syntax::hir::Look;
use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

/// The patterns that were tuned on.
const USUAL_STRETCH: &str = "0..500";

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

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=FSA_STRETCH");
    let entries = match sections::data_for("real") {
        Some(data) => corpus::read(data.as_ref())?,
        None => Vec::new(),
    };
    let (mut modules, mut list) = (String::new(), String::new());
    for range in env::var("FSA_STRETCH").as_deref().unwrap_or(USUAL_STRETCH).split(',') {
        let (first, end) = range.split_once("..").ok_or("write FSA_STRETCH as 500..1000")?;
        for (index, entry) in entries.iter().enumerate().take(end.parse()?).skip(first.parse()?) {
            let [module, record] = compiled(index, entry)?;
            (modules, list) = (modules + &module, list + &record);
        }
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    let source = format!("{modules} pub const PATTERNS: &[RealPattern] = &[{list}];");
    Ok(fs::write(out.join("patterns.rs"), source)?)
}
