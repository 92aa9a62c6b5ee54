use fsa::dfa;

fsa::pattern!(DIGITS = "[0-9]+");
fsa::pattern!(BROKEN = "[0-9");
fsa::pattern!("nameless");

const WORD: &str = "[a-z]+";

#[dfa(BROKEN!())]
fn silent(s: &str) -> bool;

#[dfa(DIGTIS!())]
fn misspelt(s: &str) -> bool;

#[dfa(DIGITS)]
fn not_called(s: &str) -> bool;

#[dfa(concat!(WORD, "!"))]
fn constant(s: &str) -> bool;

#[dfa(include_str!("files/missing.txt"))]
fn missing(s: &str) -> bool;

#[dfa(include_str!("files/latin1.txt"))]
fn not_text(s: &str) -> bool;

fn main() {
    let _ = (DIGITS!(), WORD, silent(""));
}
