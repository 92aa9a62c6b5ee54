//! What is inside a limit expands, and what is past one is refused for its true cause.

use fsa_codegen::{Platform, matcher};

const TEST: &str = "fn m(s: &str) -> bool;";
const REWRITE: &str = "fn m(s: &str) -> impl Display;";

/// The error, if there is one.
fn refusal(attribute: &str, item: &str) -> Option<String> {
    let expansion =
        matcher(attribute.parse().unwrap(), item.parse().unwrap(), Platform::Hosted).to_string();
    expansion.find("compile_error").map(|at| expansion[at..].chars().take(500).collect())
}

/// Different words of seven letters, with no order to them.
fn words(count: u64) -> impl Iterator<Item = String> {
    (1..=count).map(|number| {
        let digits = number * 2_654_435_761;
        (0..7).map(|place| char::from(b'a' + (digits / 26u64.pow(place) % 26) as u8)).collect()
    })
}

fn joined(parts: impl Iterator<Item = String>, between: &str) -> String {
    Vec::from_iter(parts).join(between)
}

#[test]
fn long_expressions_expand() {
    let sum = joined(words(20_000).map(|word| format!("{:?}", &word[..1])), "+");
    let reversals = format!(r#""ab"{}"#, ".reverse()".repeat(5_000));
    for attribute in [sum, reversals, format!(r#"r"(?i){}""#, r"[\s\S]".repeat(200))] {
        assert_eq!(refusal(&attribute, TEST), None);
    }
}

#[test]
fn the_work_of_operators_and_classes_is_counted() {
    let reversals = format!(r#""{}"{}"#, "ab".repeat(5_000), ".reverse()".repeat(5_000));
    let classes = joined((0x2200..0x2C00).map(|symbol| format!(r"[\w\x{{{symbol:x}}}]")), "");
    assert!(refusal(&reversals, TEST).unwrap().contains("the operators of this expression"));
    assert!(refusal(&format!(r#"r"(?i){classes}""#), TEST).unwrap().contains("the large classes"));
}

#[test]
fn transducers_of_many_branches_expand() {
    let entities =
        words(100).zip('\u{A0}'..).map(|(name, symbol)| format!(r#""&{name};".to("{symbol}")"#));
    let escapes =
        words(252).zip('\u{A0}'..).map(|(name, symbol)| format!(r#""{symbol}".to("&{name};")"#));
    let spellings = words(100).map(|word| format!(r#""{word}".to("{}")"#, &word[2..]));
    for branches in [joined(entities, "|"), joined(escapes, "|"), joined(spellings, "|")] {
        assert_eq!(refusal(&format!("({branches}).everywhere()"), REWRITE), None);
    }
}

#[test]
fn lists_of_twenty_thousand_words_expand() {
    let list = joined(words(20_000), "|");
    for (attribute, item) in [
        (format!("{list:?}"), TEST),
        (format!("{list:?}, search, longest"), "fn m(s: &str) -> Option<&str>;"),
        (format!(r#""<(?<word>{list})>" => word, search"#), "fn m(s: &str) -> Option<&str>;"),
        (joined(words(20_000).map(|word| format!("{word:?}")), "|"), TEST),
    ] {
        assert_eq!(refusal(&attribute, item), None);
    }
}

#[test]
fn a_list_that_is_too_long_for_a_lexer_is_refused_as_a_list() {
    let attribute = format!("lex, {:?} => ()", joined(words(40_000), "|"));
    let error =
        refusal(&attribute, "fn m(s: &str) -> impl Iterator<Item = Result<(), fsa::Error>>;");
    assert!(error.as_ref().unwrap().contains("a list of words this long"), "{error:?}");
}

#[test]
fn looks_past_their_limits_name_the_cause() {
    let many = joined(words(1_001).map(|word| format!("(?!{word})")), "");
    let nested = format!("(?>{}a|ab{})", "(?:".repeat(40), ")+".repeat(40));
    for (pattern, item, cause) in [
        (many, TEST, "1000 different looks"),
        (nested, TEST, "passes the limit"),
        (format!("(?>{})", "a?".repeat(5_000)), TEST, "steps of work"),
        (
            joined((0..24).map(|bit| format!("(?=.*{bit:x}!)")), "") + ".*",
            "struct Stream;",
            "use fewer or shorter looks",
        ),
    ] {
        let refusal = refusal(&format!("{pattern:?}"), item).unwrap_or_default();
        assert!(refusal.contains(cause), "{cause}: {refusal}");
    }
}
