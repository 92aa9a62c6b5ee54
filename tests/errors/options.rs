use fsa::dfa;

const PATTERN: &str = "a";

#[dfa("a", serach)]
fn misspelt(s: &str) -> bool;

#[dfa("a", optimize = fast)]
fn setting(s: &str) -> bool;

#[dfa("a", search, prefix)]
fn two_modes(s: &str) -> bool;

#[dfa("a", longest)]
fn only_one_length(s: &str) -> bool;

#[dfa]
fn no_pattern(s: &str) -> bool;

#[dfa(PATTERN)]
fn constant(s: &str) -> bool;

#[dfa("[0-9a-f]{32}", optimize = size, max_bytes = 50)]
fn too_large(s: &str) -> bool;

#[dfa("a".twice())]
fn method(s: &str) -> bool;

#[dfa(nfa! { start: 1; 1 -> 2 on "a"; })]
fn no_accept(s: &str) -> bool;

fn main() {}
