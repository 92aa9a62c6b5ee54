use fsa::dfa;

#[dfa(all @ "[0-9]+".separated_by(",?", 1..) => all)]
fn ambiguous(s: &str) -> Option<Vec<u8>>;

#[dfa(all @ ".+".separated_by(",", 3) => all)]
fn separator_in_item(s: &str) -> Option<Vec<&str>>;

#[dfa("[^,]*".separated_by(",", 0..))]
fn none_or_empty(s: &str) -> Option<Vec<&str>>;

#[dfa("a".separated_by(","))]
fn no_counts(s: &str) -> bool;

#[dfa("a".separated_by(1.., ","))]
fn swapped(s: &str) -> bool;

#[dfa((n @ "[0-9]".separated_by(",", 1..)) | (n @ "x") => n)]
fn two_meanings(s: &str) -> Option<Vec<char>>;

#[dfa(n @ "[0-9]".separated_by(",", 1..) => n)]
fn no_container(s: &str) -> Option<u8>;

#[dfa(search, n @ "[0-9]+".separated_by(",", 1..) => n)]
fn can_fail(s: &str) -> impl Iterator<Item = Vec<u8>>;

fn main() {}
