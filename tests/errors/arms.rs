use fsa::dfa;

#[dfa("a" => 1, "b")]
fn no_value(s: &str) -> Option<u8>;

#[dfa(lex, "a" => 1, "b*" => 2)]
fn empty_token(s: &str) -> impl Iterator<Item = Result<u8, fsa::Error>>;

#[dfa("a" => continue)]
fn skips(s: &str) -> Option<u8>;

#[dfa("(?<n>[0-9]+)" - "0" => n)]
fn sealed(s: &str) -> Option<u8>;

#[dfa("(?<n>[0-9]+)" => n, output = u8)]
struct Binds;

#[dfa("a*", search)]
struct Empty;

#[dfa("a" => 1)]
struct NoOutput;

#[dfa("a", prefix)]
struct Prefix;

#[dfa(search, output = u8, buffer = 8, "a" => 1)]
struct KeepsNothing;

#[dfa("[0-9]", buffer = 8)]
fn borrows(s: &str) -> Option<u8>;

#[dfa(search, output = u8, buffer = 70_000, n @ "[0-9]+;" => n)]
struct TooLarge;

fn main() {}
