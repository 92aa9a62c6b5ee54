//! Writes a matcher for each public pattern.

#[path = "../../../tests/differential/src/naming.rs"]
mod naming;
#[path = "../../sections.rs"]
mod sections;

use std::collections::HashMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

type Outcome<T> = Result<T, Box<dyn Error>>;

/// An arm that gives every group, and its type.
fn all_groups(pattern: &str) -> (String, String) {
    let (pattern, names) = naming::with_named_groups(pattern);
    (
        format!("{pattern:?} => [{}]", names.join(", ")),
        format!("[Option<Range<usize>>; {}]", names.len()),
    )
}

/// The items of a module whose `count` gives the answer to a row.
fn counter(model: &str, pattern: &str, input: &str) -> String {
    let iterator = |arm: String, item: &str, total: &str| {
        let matcher = format!("fn find(input: &{input}) -> impl Iterator<Item = {item}>");
        (format!("#[fsa::dfa({arm}, search)] {matcher};"), format!("find(input).{total}"))
    };
    let (matcher, body) = match model {
        "Count" => iterator(format!("{pattern:?}"), "Range<usize>", "count()"),
        "CountSpans" => {
            iterator(format!("{pattern:?}"), "Range<usize>", "map(|span| span.len()).sum()")
        }
        "Grep" => (
            format!("#[fsa::dfa({pattern:?}, search)] fn find(input: &{input}) -> bool;"),
            "find(input).into()".to_owned(),
        ),
        _ => {
            let (arm, value) = all_groups(pattern);
            let total = "map(|groups| 1 + groups.iter().flatten().count()).sum()";
            iterator(arm, &value, total)
        }
    };
    format!("{matcher} pub fn count(input: &{input}) -> usize {{ {body} }}")
}

fn rebar(folder: &Path) -> Outcome<String> {
    let table: toml::Table = fs::read_to_string(folder.join("rows.toml"))?.parse()?;
    let (mut modules, mut source, mut rows) = (HashMap::new(), String::new(), String::new());
    for row in table["row"].as_array().ok_or("no rows")? {
        let text = |key: &str| row.get(key).and_then(toml::Value::as_str);
        let needed = |key: &str| text(key).ok_or(format!("a row has no {key}"));
        let (name, haystack) = (needed("name")?, folder.join(needed("haystack")?));
        let pattern = match text("pattern") {
            Some(pattern) => pattern.to_owned(),
            None => fs::read_to_string(folder.join(needed("pattern-file")?))?,
        };
        let capitalised = |word: &str| word[..1].to_uppercase() + &word[1..];
        let model = String::from_iter(needed("model")?.split('-').map(capitalised));
        let is_unicode = row.get("unicode").and_then(toml::Value::as_bool) == Some(true);
        let is_text = is_unicode
            && regex_syntax::parse(&pattern).is_ok()
            && fs::read_to_string(&haystack).is_ok();
        let (kind, input) = if is_text { ("Text", "str") } else { ("Bytes", "[u8]") };
        let flags = if is_unicode && !is_text { "(?u)" } else { "" };

        // Many rows differ only in their text.
        let next = modules.len();
        let module = modules.entry(counter(&model, &format!("{flags}{pattern}"), input)).or_insert_with_key(|items| {
            source += &format!("#[allow(unused_imports, deprecated)] mod row{next} {{ use super::Range; {items} }}\n");
            next
        });
        let count = row.get("count").and_then(toml::Value::as_integer);
        rows += &format!(
            "Benchmark {{ name: {name:?}, model: Model::{model}, is_unicode: {is_unicode}, pattern: {pattern:?},
                haystack: {haystack:?}, count: {count:?}, counter: Counter::{kind}(row{module}::count) }},\n"
        );
    }
    Ok(format!("{source} pub const REBAR: &[Benchmark] = &[{rows}];"))
}

/// The matchers, and the list of them.
fn user_agents(patterns: &str) -> [String; 2] {
    let (mut matchers, mut rows) = (String::new(), String::new());
    for (index, pattern) in patterns.lines().enumerate() {
        let (arm, value) = all_groups(pattern);
        matchers += &format!(
            "#[fsa::dfa({arm}, search)] fn agent{index}(line: &str) -> Option<{value}>;\n"
        );
        rows += &format!(
            "UserAgent {{ pattern: {pattern:?}, groups: |line| agent{index}(line).map(digest) }},\n"
        );
    }
    [matchers, format!("pub const USER_AGENTS: &[UserAgent] = &[{rows}];")]
}

fn main() -> Outcome<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    let rebar = match sections::data_for("rebar") {
        Some(data) => rebar(&data.join("rebar"))?,
        None => "pub const REBAR: &[Benchmark] = &[];".to_owned(),
    };
    let patterns = match sections::data_for("agents") {
        Some(data) => fs::read_to_string(data.join("haystacks/user-agent-patterns.txt"))?,
        None => String::new(),
    };
    let [matchers, agents] = user_agents(&patterns);
    fs::write(out.join("rebar.rs"), rebar)?;
    fs::write(out.join("agent_matchers.rs"), matchers)?;
    Ok(fs::write(out.join("agents.rs"), agents)?)
}
