//! The command as a user runs it. `cargo insta review` renews the snapshots.

use std::io::Write;
use std::process::{Command, Stdio};

const EXAMPLE: &str = "(0|11)101*";
const WRITTEN: &str = r#"nfa! { start: 1; accept: 4; 1 -> 2; 2 -> 3; 1 -> 3 on "b"; 2 -> 1 on "a"; 2 -> 4 on "a"; 3 -> 4 on "b"; }"#;
const AWKWARD: &str = r#""<&\\[<>&"]ε"#;

fn fsa(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fsa"));
    command.args(arguments).env_remove("CLICOLOR_FORCE");
    command
}

fn printed(arguments: &[&str]) -> String {
    String::from_utf8(fsa(arguments).output().unwrap().stdout).unwrap()
}

/// Each command line, with what it printed and its status.
fn transcript(commands: &[&[&str]]) -> String {
    let run = |arguments: &&[&str]| {
        let output = fsa(arguments).output().unwrap();
        let text = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
        format!(
            "$ fsa {}\n{text}[status {}]\n\n",
            arguments.join(" ").replace('\u{1b}', "^["),
            output.status.code().unwrap()
        )
    };
    commands.iter().map(run).collect()
}

#[test]
fn explain() {
    insta::assert_snapshot!(transcript(&[
        &["explain", EXAMPLE],
        &["explain", r"\w+@\d", "--mode", "search"],
        &["explain", "-?[0-9]+", "--bytes"],
        &["explain", "a^"],
        &["explain", "(?<={)a++$", "--syntax", "pcre", "--mode", "search"],
    ]));
}

#[test]
fn every_stage() {
    insta::assert_snapshot!(transcript(&[
        &["draw", "a|b*", "--stage", "thompson"],
        &["draw", "-e", WRITTEN, "--stage", "nfa"],
        &["draw", "-e", WRITTEN, "--stage", "dfa"],
        &["draw", EXAMPLE, "--format", "mermaid"],
    ]));
}

#[test]
fn trace() {
    insta::assert_snapshot!(transcript(&[
        &["trace", EXAMPLE, "0101"],
        &["trace", EXAMPLE, "0100"],
        &["trace", EXAMPLE, "11"],
        &["trace", "é+", "éé\u{1b}[2J"],
        &["trace", "-b", ".", "é"],
        &["trace", "-e", WRITTEN, "abb", "--stage", "thompson"],
        &["trace", "a^", "a"],
    ]));
}

#[test]
fn compare_and_regex() {
    insta::assert_snapshot!(transcript(&[
        &["compare", "((ab|aab)*a*)*", "(a|ab)*"],
        &["compare", "[0-9]+", r"\d+"],
        &["compare", "a*", "a+"],
        &["compare", "a", "b"],
        &["compare", "-b", "a.", ".b"],
        &["regex", "-e", WRITTEN],
        &["regex", "-e", r#"let any = "[ab]*", any - ".*aa.*""#],
        &["regex", "-e", r#""(aa)+".first_half()"#],
    ]));
}

#[test]
fn mistakes() {
    insta::assert_snapshot!(transcript(&[
        &["explain", r"(a)\1"],
        &["explain", r"a\Z"],
        &["regex", "-e", "a+"],
        &["regex", r#""a" & "b""#],
        &["regex", "-e", r#"nfa! { start: a; accept: b; a -> b on "x"; c -> b; }"#],
        &["draw", "a{300}", "--format", "svg"],
    ]));
}

#[test]
fn labels_stay_text() {
    insta::assert_snapshot!(transcript(&[
        &["draw", AWKWARD],
        &["draw", AWKWARD, "--format", "mermaid"]
    ]));
    let picture = printed(&["draw", AWKWARD, "--format", "svg"]);
    let document = roxmltree::Document::parse(&picture).unwrap();
    let texts = document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text());
    assert_eq!(Vec::from_iter(texts.take(6)), ["\"", "<", "&", r"\\", r#"["\&<>]"#, "[ε]"]);
}

#[test]
fn the_readme_shows_what_the_command_draws() {
    assert_eq!(printed(&["draw", EXAMPLE, "--format", "svg"]), include_str!("../../docs/dfa.svg"));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = fsa(&["trace", "a*"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"aaa").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn trees() {
    let [even, prune] = ["../examples/trees/even.timbuk", "../examples/trees/prune.timbuk"];
    insta::assert_snapshot!(transcript(&[
        &["tree", "run", even, "f(g(a), a)"],
        &["tree", "run", even, "f(a)"],
        &["tree", "run", even, "f(a,"],
        &["tree", "run", prune, "a"],
        &["tree", "determinize", even],
        &["tree", "subset", even, even],
        &["tree", "apply", prune, "f(g(a), a)"],
        &["tree", "apply", prune, "f(g(a), a)", "--limit", "1"],
        &["tree", "apply", prune, "b"],
        &["tree", "domain", prune],
        &["tree", "image", prune, even],
    ]));
    let mut image = fsa(&["tree", "image", prune, even]).stdout(Stdio::piped()).spawn().unwrap();
    let subset =
        fsa(&["tree", "subset", "-", even]).stdin(image.stdout.take().unwrap()).output().unwrap();
    assert!(image.wait().unwrap().success());
    assert_eq!(
        (&subset.stdout[..], subset.status.code()),
        (&b"not a subset\nonly the first: g(a)\n"[..], Some(1))
    );
}

#[test]
fn transducers() {
    const WAITS: &str = r#""a".to("x").repeat(0..) + "b" | "a".to("y").repeat(0..) + "c""#;
    const GROWS: &str = r#""a" + "".to("a").repeat(0..)"#;
    const HOLDS: &str = r#""[a-z]!".to("<&>").everywhere()"#;
    insta::assert_snapshot!(transcript(&[
        &["apply", HOLDS, "é hi!"],
        &["apply", WAITS, "aac"],
        &["apply", WAITS, "aa"],
        &["apply", GROWS, "a"],
        &["apply", "-b", r#"b"[\xFE\xFF]".to("x").inverse()"#, "x"],
        &["explain", "-e", HOLDS],
        &["explain", "-e", WAITS],
        &["draw", "-e", HOLDS],
        &["draw", "-e", GROWS, "--format", "mermaid"],
        &["regex", "-e", GROWS],
        &["regex", "-e", &format!("({GROWS}).range()")],
    ]));
    roxmltree::Document::parse(&printed(&["draw", "-e", HOLDS, "--format", "svg"])).unwrap();
}
