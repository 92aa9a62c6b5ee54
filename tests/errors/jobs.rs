use fsa::{Cursor, dfa};

#[dfa(replace, "a")]
fn no_value(s: &str) -> String;

#[dfa(replace, "a" => "b")]
fn borrowed(s: &str) -> &str;

#[dfa(replace, "a" => "b")]
fn no_buffer(s: &str) -> Result<&str, fsa::Error>;

#[dfa(replace, "a" => "b")]
fn cannot_be_full<'o>(s: &str, out: &'o mut [u8]) -> &'o str;

#[dfa(replace, "a" => "b")]
fn bytes_shown(s: &[u8]) -> impl std::fmt::Display;

#[dfa(replace, n @ "[0-9]+" => u8::wrapping_add(n, 1))]
fn can_fail(s: &str) -> String;

#[dfa(replace, prefix, "a" => "b")]
fn with_mode(s: &str) -> String;

#[dfa(replace, "a" => "b")]
fn at_cursor(input: &mut Cursor<'_>) -> Option<String>;

#[dfa(split, "," => 1)]
fn with_value(s: &str) -> impl Iterator<Item = u8>;

#[dfa(split, ",")]
fn one_piece(s: &str) -> Option<&str>;

#[dfa(each, search, longest, "a|ab" => 1)]
fn longest_rule(s: &str) -> Option<u8>;

#[dfa(each, "a" => 1, "b" => 2)]
fn no_rule_matches(s: &str) -> u8;

#[dfa(each, "a" => 1, "b" => continue)]
fn first_rule_skips(s: &str) -> Option<u8>;

#[dfa(each, "a" => 1, _ => 0)]
fn all_rules_and_a_default(s: &str) -> impl Iterator<Item = u8>;

#[dfa(split, ",")]
fn collected(s: &str) -> Vec<&str>;

fn main() {}
