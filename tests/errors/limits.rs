use fsa::dfa;

#[dfa("((a{1000}){1000}){1000}")]
fn states(s: &str) -> bool;

#[dfa("x[01]*1[01]{30}y", engine = dfa)]
fn exponential(s: &[u8]) -> bool;

#[dfa("[01]*1(?<a>[01]{30000})(?<b>.)(?<c>.)(?<d>.)" => [a, b, c, d])]
fn stack(s: &[u8]) -> Option<[&[u8]; 4]>;

#[dfa("[01]*1[01]{40}", search, max_stack = 100)]
fn own_limit(s: &[u8]) -> Option<&[u8]>;

fn main() {}
