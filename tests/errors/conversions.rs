use fsa::dfa;

struct Colour;

#[dfa("#(?<colour>.+)" => colour)]
fn unknown(s: &str) -> Option<Colour>;

#[dfa("a(?<n>[0-9])?" => n)]
fn optional(s: &str) -> Option<u8>;

#[dfa("[0-9]+", search)]
fn may_fail(s: &str) -> impl Iterator<Item = u8>;

#[dfa("a" => "one")]
fn wrong_value(s: &str) -> Option<u8>;

fn main() {}
