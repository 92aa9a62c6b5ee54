//! The plan that each kind of pattern gets, with the bytes of its tables and its stack.
//!
//! A worse choice of engine or prefilter gives the same answers, so no comparison with `regex` can see
//! it. When a snapshot changes, run the benchmark's rows of that kind before you accept it.

mod common;

use common::{expand, word};
use fsa_codegen::Platform;
use std::fmt::Write;

/// The figures and decisions in a matcher's rustdoc, without their reasons.
fn plan(attribute: &str, item: &str, platform: Platform) -> String {
    let source = expand(attribute, item, platform);
    assert!(source.contains("Plan:"), "{attribute} on {item}: {source}");
    let mut plan = String::new();
    for line in source.lines().filter_map(|line| line.strip_prefix("/// ")) {
        if line.starts_with("Tables:") {
            plan += line.trim_end_matches(" Plan:");
        } else if line.trim_start().starts_with("- ") {
            write!(plan, "\n  {}", line.split(" (").next().unwrap()).unwrap();
        } else if let Some(stack) = line.strip_prefix("Stack, in an optimised build:") {
            write!(plan, "\n  Stack:{stack}").unwrap();
        }
    }
    plan
}

/// A way to use the patterns: its name, options, item and platform.
type Use = (&'static str, &'static str, &'static str, Platform);

fn plans(patterns: &[&str], uses: &[Use]) -> String {
    let mut all = String::new();
    for pattern in patterns {
        writeln!(all, "# {}", String::from_iter(pattern.chars().take(120))).unwrap();
        for (name, options, item, platform) in uses {
            let plan = plan(&format!("{pattern}, {options}"), item, *platform);
            writeln!(all, "{name}. {plan}").unwrap();
        }
        all.push('\n');
    }
    all
}

/// Joined, and in quotes.
fn words(count: usize, separator: &str) -> String {
    format!("\"{}\"", Vec::from_iter((1..=count).map(word)).join(separator))
}

const EXISTS: Use = ("Whether", "search", "fn f(s: &str) -> bool;", Platform::Hosted);
const SPANS: Use =
    ("Spans", "search", "fn f(s: &str) -> impl Iterator<Item = &str>;", Platform::Hosted);
const SPAN_ON_BARE_METAL: Use =
    ("Bare metal", "search", "fn f(s: &[u8]) -> Option<&[u8]>;", Platform::BareMetal);

#[test]
fn whole_inputs() {
    let patterns = [
        r#""(0|11)101*""#,
        r#""(0|1(01*0)*1)+""#,
        r#""[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{12}""#,
        r#""[0-9]{2}:[0-9]{2}""#,
        r#""[a-z_][a-z0-9_]*""#,
        r#""[a-z.]+@[a-z]+(?:[.][a-z]+)+""#,
        r#""(?:[0-9a-f]{2})+""#,
        r#""(?:[A-Z]{4,6};[^;\n]+;[0-9]{1,3};[YN];[a-z]*\n)+""#,
        r#""(?:(?:25[0-5]|2[0-4][0-9]|1?[0-9]?[0-9])[.]){3}[0-9]""#,
        r#"r"\w{1,32}""#,
        r#""[01]*1[01]{70}""#,
    ];
    let uses = [
        ("Whether", "", "fn f(s: &[u8]) -> bool;", Platform::Hosted),
        ("Where not", "", "fn f(s: &str) -> Result<(), fsa::Error>;", Platform::Hosted),
        ("Bare metal", "optimize = speed", "fn f(s: &[u8]) -> bool;", Platform::BareMetal),
        ("Stream", "", "struct S;", Platform::BareMetal),
    ];
    insta::assert_snapshot!(plans(&patterns, &uses));
}

#[test]
fn prefilters() {
    let lists = [5, 40, 300].map(|count| words(count, "|"));
    let patterns = [
        r#""needle""#,
        r#""(?i)needle in hay""#,
        r#""(?i)иголка""#,
        r#""[a-z]+tion""#,
        r#""[a-z.]+@[a-z]+[.]org""#,
        r#""[acg]gggta|tacc[cg]t""#,
        r#""[0-9a-f]{32,}""#,
        r#"r"\p{Greek}{4,}""#,
        r#"r"\b(?:TODO|FIXME)\b""#,
        r#""(?m)^Subject: .*$""#,
        r#""BEGIN.*END""#,
        r#""(?s).*[.]tar[.]gz""#,
        r#""[0-9]+px|[a-z]+://|#[0-9a-f]{6}""#,
        r#""(?:GET|PUT) /[^ ]* HTTP/1[.][01]""#,
        r#""[0-9]{4}-[0-9]{2}-[0-9]{2}""#,
        r#""<[^>]*>""#,
        r#""[,;!]""#,
        r#""(?s)begin.*QZX""#,
        r#""[a-z]+ong answer to a long question|[0-9]+ apples and zebras""#,
        r#""[a-z]+[.]rs$""#,
        r#""^[a-z]+:""#,
        r#""[a-z]*""#,
        &lists[0],
        &lists[1],
        &lists[2],
    ];
    insta::assert_snapshot!(plans(&patterns, &[EXISTS, SPANS]));
}

#[test]
fn exponential_dfas() {
    let patterns = [
        r#""key.{0,100}value""#,
        r#""(?i)secret.{0,50}[0-9a-f]{40}""#,
        r#""[a-q][^u-z]{30}@""#,
        r#""1[01]{100}x+""#,
        r#""(?:one(?:.*\n){0,10}two|two(?:.*\n){0,10}one)[a-z]{0,20}x""#,
        r#""^.{0,200}?[a-z]{1,30};end""#,
    ];
    let by_nfa = ("NFA", "search, engine = nfa", SPANS.2, Platform::Hosted);
    insta::assert_snapshot!(plans(&patterns, &[EXISTS, SPANS, by_nfa, SPAN_ON_BARE_METAL]));
}

#[test]
fn a_budget_drops_the_tables_for_speed() {
    let patterns = [r#""(0|1(01*0)*1)+""#, r#""[a-c]+:[0-9]{1,12};""#, r#""(?:[ab]{8}c)+""#];
    let (exists, stream) = ("fn f(s: &[u8]) -> bool;", "struct S;");
    let tokens = "fn f(s: &[u8]) -> impl Iterator<Item = Result<&[u8], fsa::Error>>;";
    let uses = [
        ("Whole", "max_bytes = 600", exists, Platform::Hosted),
        ("Stream", "max_bytes = 600", stream, Platform::Hosted),
        ("Search", "search, max_bytes = 600", exists, Platform::Hosted),
        ("Lexer", "lex, max_bytes = 600", tokens, Platform::Hosted),
    ];
    insta::assert_snapshot!(plans(&patterns, &uses));
}

#[test]
fn groups() {
    let patterns = [
        r#""([a-z]+)=([0-9]+)""#,
        r#""([^;]*);([^;]*);""#,
        r#"r"Browser/(\d+)\.(\d+)""#,
        r#""; *([^;]{1,100}) Build/([A-Z]{1,20})""#,
        r#""(.*)/(.*)""#,
        r#""([01]*)1([01]{20})""#,
    ];
    let (text, bytes) =
        ("fn f(s: &str) -> Option<(&str, &str)>;", "fn f(s: &[u8]) -> Option<(&[u8], &[u8])>;");
    let uses = [
        ("Whole", "", text, Platform::Hosted),
        ("Search", "search", text, Platform::Hosted),
        ("Bare metal", "search", bytes, Platform::BareMetal),
    ];
    insta::assert_snapshot!(plans(&patterns, &uses));
}

#[test]
fn looks() {
    let patterns = [
        r#""[a-z]+(?![0-9])""#,
        r#""(?<=user=)[a-z]+""#,
        r#""a(?=[^;]*;)""#,
        r#""(?>a|ab)(?<![0-9]{3}.)c""#,
    ];
    let spans = "fn f(s: &[u8]) -> impl Iterator<Item = Range<usize>>;";
    let uses = [
        ("Hosted", "search", spans, Platform::Hosted),
        ("Bare metal", "search", spans, Platform::BareMetal),
    ];
    insta::assert_snapshot!(plans(&patterns, &uses));
}

#[test]
fn lexers() {
    let keywords = words(200, r#"" => 0, ""#) + r#" => 0, "[a-z]+" => 1, " +" => continue"#;
    let patterns = [
        r#""[0-9]+" => 0, "[a-z]+" => 1, "[-+]" => 2, " +" => continue"#,
        r#""/" => 0, "/[*][^*]*[*]/" => 1, "[*]" => 2"#,
        r#""[0-9]+[.]".not_followed_by("[.]") => 0, "[0-9]+" => 1, "[.][.]" => 2"#,
        &keywords,
    ];
    let tokens = "fn f(s: &str) -> impl Iterator<Item = Result<u8, fsa::Error>>;";
    let cursor = "fn f(s: &mut Cursor<'_>) -> Option<Result<u8, fsa::Error>>;";
    let uses = [
        ("Iterator", "lex", tokens, Platform::Hosted),
        ("Cursor", "lex", cursor, Platform::Hosted),
        ("Bare metal", "lex", tokens, Platform::BareMetal),
    ];
    insta::assert_snapshot!(plans(&patterns, &uses));
}

#[test]
fn streams_that_bind() {
    let patterns = [
        r#""T=(?<n>[0-9]{1,3});" => n"#,
        r#""a(?<n>[0-9a]{1,4})b" => n, "OK" => 0"#,
        r#""1(?<n>[01]{20})0" => n"#,
    ];
    let uses = [
        ("Whole", "output = u32", "struct S;", Platform::BareMetal),
        ("Search", "search, output = u32", "struct S;", Platform::BareMetal),
    ];
    insta::assert_snapshot!(plans(&patterns, &uses));
}

/// A caller can skip a byte after each miss, and must not pay for the same run again.
#[test]
fn a_cursor_remembers_a_long_miss_on_every_platform() {
    let item = "fn f<'a>(input: &mut Cursor<'a, [u8]>) -> Option<Result<&'a [u8], Error>>;";
    for platform in [Platform::Hosted, Platform::BareMetal] {
        for mode in ["prefix", "lex"] {
            let plan = plan(&format!(r#"{mode}, run @ "a+b" => run"#), item, platform);
            assert!(plan.contains("remembers failed states"), "{mode}: {plan}");
        }
    }
}

#[test]
fn rule_sets() {
    let arms = |count: usize, rule: fn(String) -> String| {
        Vec::from_iter((1..=count).map(|own| format!("{:?} => {own}", rule(word(own))))).join(", ")
    };
    let sets = [
        arms(3, |word| format!("{word}=[0-9]+")),
        arms(5, |word| word),
        arms(100, |word| format!("a {word} b")),
        arms(9, |word| format!("^/{word}/[0-9]+")),
        r#""[a-m][0-9]" => 1, "[n-z][0-9]" => 2, "[a-z][ ,.]" => 3"#.to_owned(),
    ];
    let first = ("First", "each, search", "fn f(s: &str) -> Option<u8>;", Platform::Hosted);
    insta::assert_snapshot!(plans(&Vec::from_iter(sets.iter().map(String::as_str)), &[first]));
}
