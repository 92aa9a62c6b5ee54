//! Writes a matcher for each rule set.

#[path = "../../tests/differential/src/naming.rs"]
mod naming;
#[path = "../sections.rs"]
mod sections;
mod source;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

const MESSAGES: Option<&str> = Some("rules/message-lines.txt");
const AGENTS: Option<&str> = Some("haystacks/user-agents.txt");

/// The variants of `Matcher`.
#[derive(Clone, Copy, Debug)]
enum Job {
    Text,
    Bytes,
    First,
    AnyOf,
    Joined,
}

/// The items of a module whose `run` does the job.
fn items(job: Job, rules: &[String]) -> String {
    let input = if let Job::Bytes | Job::Joined = job { "[u8]" } else { "str" };
    let joined = || format!("(?:{})", rules.join(")|(?:"));
    let (matcher, digest) = match job {
        Job::Text | Job::Bytes => {
            (source::which_match(rules, input, ""), "super::digest(rules(input))")
        }
        Job::First => {
            let arms = rules.iter().enumerate().map(|(number, rule)| {
                let (rule, names) = naming::with_named_groups(rule);
                format!("{rule:?} => super::digest_groups({number}, [{}]),\n", names.join(", "))
            });
            let arms = String::from_iter(arms);
            (
                format!(
                    "#[fsa::dfa(each, search, {arms})] fn rules(input: &str) -> Option<usize>;"
                ),
                "rules(input).unwrap_or(0)",
            )
        }
        Job::AnyOf => (
            format!("#[fsa::dfa({:?}, search)] fn rules(input: &str) -> bool;", joined()),
            "rules(input).into()",
        ),
        Job::Joined => (
            format!(
                "#[fsa::dfa({:?}, search)] fn rules(input: &[u8]) -> impl Iterator<Item = super::Range<usize>>;",
                joined()
            ),
            "super::digest(rules(input).map(|span| span.start + span.end))",
        ),
    };
    format!("{matcher} pub fn run(input: &{input}) -> usize {{ {digest} }}")
}

fn sets(data: &Path) -> io::Result<[String; 2]> {
    let read = |name: &str| {
        fs::read_to_string(data.join(name))
            .map(|text| Vec::from_iter(text.lines().map(str::to_owned)))
    };
    let (messages, secrets) = (read("rules/messages.txt")?, read("rules/secrets.txt")?);
    let agents = read("haystacks/user-agent-patterns.txt")?;
    let sets = [
        ("40 messages", MESSAGES, &messages[..40], Job::Text),
        ("400 messages", MESSAGES, &messages, Job::Text),
        ("2,000 like the messages", MESSAGES, &source::like(&messages, 2000), Job::Text),
        ("127 user agents", AGENTS, &agents, Job::Text),
        ("11 secrets", None, &secrets[..11], Job::Bytes),
        ("110 secrets", None, &secrets, Job::Bytes),
        ("127 user agents", AGENTS, &agents, Job::First),
        ("400 messages: is there one", MESSAGES, &messages, Job::AnyOf),
        ("127 user agents: is there one", AGENTS, &agents, Job::AnyOf),
        ("127 user agents: spans", AGENTS, &agents, Job::Joined),
        ("110 secrets: spans", None, &secrets, Job::Joined),
    ];
    let (mut modules, mut list) = (String::new(), String::new());
    for (index, (name, lines, rules, job)) in sets.into_iter().enumerate() {
        modules += &format!("#[allow(deprecated)] mod set{index} {{ {} }}\n", items(job, rules));
        list += &format!(
            "RuleSet {{ name: {name:?}, lines: {lines:?}, rules: &{rules:?}, matcher: Matcher::{job:?}(set{index}::run) }},\n"
        );
    }
    Ok([modules, list])
}

fn main() -> io::Result<()> {
    let [modules, list] =
        sections::data_for("rules").map_or(Ok(Default::default()), |data| sets(&data))?;
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    fs::write(out.join("sets.rs"), format!("{modules} pub const SETS: &[RuleSet] = &[{list}];"))
}
