//! What the macro writes. `cargo insta review` renews the snapshots.

mod common;

use common::{expand, word};
use fsa_codegen::Platform;

fn search(pattern: &str, returned: &str) -> String {
    expand(
        &format!("{pattern:?}, search"),
        &format!("fn f(s: &str) -> {returned};"),
        Platform::Hosted,
    )
}

#[test]
fn a_function_on_bare_metal() {
    insta::assert_snapshot!(expand(
        r#""(0|11)101*""#,
        "pub fn m(s: &[u8]) -> bool;",
        Platform::BareMetal
    ));
}

#[test]
fn a_stream() {
    insta::assert_snapshot!(expand(
        r#""OK" => 1, "NO" => 0, search, output = u8"#,
        "struct Replies;",
        Platform::BareMetal
    ));
}

#[test]
fn groups_as_code() {
    insta::assert_snapshot!(expand(
        r#""x(?<n>[0-9]+)" => n"#,
        "fn f(s: &[u8]) -> Option<u8>;",
        Platform::Hosted
    ));
}

#[test]
fn only_a_span_of_unknown_length_takes_a_reverse_automaton() {
    assert!(search("a.*bc|b", "Option<&str>").contains("reverse DFA"));
    assert!(!search("a.*bc|b", "bool").contains("reverse DFA"));
    assert!(!search("a[ab]c", "Option<&str>").contains("reverse DFA"));
}

#[test]
fn size_leaves_out_the_strategies_for_speed() {
    for (pattern, engine) in [
        ("needle", "Pipeline"),
        ("needles+", "prefilter"),
        ("a+$", "FromEnd"),
        ("1[01]{100}x+", "backtracker"),
    ] {
        assert!(search(pattern, "Option<&str>").contains(engine), "{pattern}");
        let small = expand(
            &format!("{pattern:?}, search, optimize = size"),
            "fn f(s: &str) -> Option<&str>;",
            Platform::Hosted,
        );
        assert!(!small.contains(engine) && !small.contains("prefilter"), "{pattern}");
    }
}

#[test]
fn the_docs_name_the_fallback_and_its_stack() {
    let docs = search("1[01]{100}x+", "Option<&str>");
    assert!(
        docs.contains("bit-parallel NFA") && docs.contains("Stack, in an optimised build: at most"),
        "{docs}"
    );
    assert!(!search("key.{0,100}value", "bool").contains("NFA"));
}

#[test]
fn much_stack_on_bare_metal_is_a_warning_until_it_is_accepted() {
    let parts = |option: &str, platform| {
        let attribute = format!(r#""(?<a>.{{1,128}})/(?<b>.{{1,128}})" => (a, b), {option}"#);
        expand(&attribute, "fn f(s: &[u8]) -> Option<(&[u8], &[u8])>;", platform)
    };
    assert!(parts("", Platform::BareMetal).contains("LARGE_STACK"));
    assert!(!parts("", Platform::Hosted).contains("LARGE_STACK"));
    let accepted = parts("max_stack = 9000", Platform::BareMetal);
    assert!(!accepted.contains("LARGE_STACK") && !accepted.contains("compile_error"));
}

#[test]
fn either_engine_sees_that_a_pattern_cannot_match_at_the_start() {
    for engine in ["dfa", "nfa"] {
        let warns = |mode| {
            let attribute = format!(r#"r"\Ba", engine = {engine}, {mode}"#);
            expand(&attribute, "fn f(s: &[u8]) -> bool;", Platform::Hosted).contains("deprecated")
        };
        assert!(warns("prefix") && !warns("search"), "{engine}");
    }
}

#[test]
fn one_group_past_the_limit_is_refused() {
    let names = Vec::from_iter((0..501).map(|index| format!("g{index}")));
    let pattern = String::from_iter(names.iter().map(|name| format!("(?<{name}>a)")));
    let attribute = format!("{pattern:?} => [{}]", names.join(", "));
    let expansion = expand(&attribute, "fn f(s: &str) -> Option<T>;", Platform::Hosted);
    assert!(expansion.contains("limit of 500 bound groups"));
}

#[test]
fn a_pattern_cannot_close_its_code_block() {
    let expansion = search("```\n<b>", "bool");
    assert!(expansion.contains("/// ````text\n/// \"```\\n<b>\"\n/// ````\n"), "{expansion}");
}

#[test]
fn large_patterns_build() {
    let words = Vec::from_iter((0..3000).map(word)).join("|");
    for pattern in [words, r"item-\d+: [a-z]*;".repeat(600)] {
        assert!(pattern.len() > 10_000);
        assert!(!search(&pattern, "Option<&str>").contains("compile_error"));
    }
}
