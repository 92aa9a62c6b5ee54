#![deny(warnings)]

use fsa::dfa;

#[dfa("[a-z]+" => 1, "let" => 2)]
pub fn shadowed(s: &str) -> Option<u8>;

#[dfa("AT" => 1, "ATZ" => 2, search, output = u8)]
pub struct Shadowed;

#[dfa("a+" & "b+")]
pub fn empty(s: &str) -> bool;

#[dfa(nfa! { start: idle; accept: doen; idle -> done on "a"; })]
pub fn misspelt(s: &str) -> bool;

#[dfa(nfa! { start: 1; accept: 2; 1 -> 2 on "a"; 3 -> 2; })]
pub fn unreachable(s: &str) -> bool;

#[dfa("(?i)" + literal("select"))]
pub fn flags(s: &str) -> bool;

#[dfa("[A-Za-z]+" => 1, "(?i)ask" => 2, "(?i)ok[é!]" => 3)]
pub fn folded(s: &str) -> Option<u8>;

#[dfa(search, r"@(\S+)")]
pub fn whole_match(s: &str) -> Option<&str>;

#[dfa(search, "(0|11)101*")]
pub fn only_groups(s: &str) -> Option<&str>;

#[dfa("v(?<n>[0-9]*)" => n)]
pub fn empty_number(s: &str) -> Option<Option<u8>>;

#[dfa("v(?<n>[0-9]*)" => n)]
pub fn empty_text(s: &str) -> Option<Option<&str>>;

#[dfa(lex, "a" => 0, "(?:a{600})+b" => 1)]
pub fn forgetful(input: &mut fsa::Cursor<'_>) -> Option<Result<u8, fsa::Error>>;

#[dfa("bold"i | literal("plain"s))]
pub fn suffix(s: &str) -> bool;

fn main() {}
