#![deny(deprecated)]

use fsa::dfa;

#[dfa(r"(?:(?<n>[0-9]+),?)+" => n)]
fn last_round(s: &str) -> Option<Vec<u8>>;

#[dfa("^#")]
fn heading(s: &str) -> bool;

#[dfa(replace, r"(\w+)@" => "${1} at ", r"(?<sum>[0-9]+)" => "$sum", "!" => "$5")]
fn swapped(s: &str) -> String;

fn main() {}
