use fsa::dfa;

#[dfa("a" + "".to("a").repeat(0..))]
fn grows(s: &str) -> Option<String>;

#[dfa(("[a-z]+".to("word") | "[a-z]+") + "!")]
struct Ambiguous;

#[dfa("a".to("x").repeat(0..) + "b" | "a".to("y").repeat(0..) + "c")]
fn waits(s: &str) -> String;

#[dfa("a".to("b").repeat(0..))]
fn partial(s: &str) -> String;

#[dfa("a".to("b"))]
fn matches(s: &str) -> bool;

#[dfa(search, "a".to("b"))]
fn searches(s: &str) -> Option<String>;

#[dfa("a".to("b") => 1)]
fn arm(s: &str) -> Option<u8>;

#[dfa("a".to("b") & "a")]
fn intersects(s: &str) -> Option<String>;

#[dfa("a".to(b))]
fn not_text(s: &str) -> Option<String>;

#[dfa("a[ab]{16}c".to("x").everywhere())]
fn explodes(s: &str) -> String;

fsa::assert_disjoint!(r"\.\./".to("").everywhere().range(), r"(?s).*\.\./.*");
fsa::assert_equivalent!("ab?".to("x").everywhere(), "a".to("x").everywhere());
fsa::assert_equivalent!("a".to("x"), "[ab]".to("x"));
fsa::assert_subset!("a".to("x"), "a");

fn main() {}
