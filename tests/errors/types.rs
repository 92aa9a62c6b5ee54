use fsa::dfa;

#[dfa(lex)]
enum NoPatterns {
    A,
}

#[dfa(lex)]
enum Count {
    #[dfa("([0-9])([0-9])([0-9])")]
    Pair(u8, u8),
}

#[dfa("(?<year>[0-9]+)-(?<mnoth>[0-9]+)")]
struct Misspelt {
    year: u16,
    month: u8,
}

#[dfa(lex)]
enum Broken {
    #[dfa("(")]
    Open,
}

#[dfa(lex)]
enum Callback {
    #[dfa("[0-9]+", |lex| lex.slice().parse())]
    Number(u8),
}

#[dfa(split, ",")]
struct Job(u8);

#[dfa("([0-9])([0-9])([0-9])")]
fn tuple(s: &str) -> Option<(u8, u8)>;

#[dfa((a, b) @ "([0-9])" => a + b)]
fn positions(s: &str) -> Option<u8>;

#[dfa(_ => 0, "a" => 1)]
fn early(s: &str) -> u8;

#[dfa("a" => 1, _ => None)]
fn twice(s: &str) -> Option<u8>;

#[dfa("a" => 1, _ => 0, search)]
fn endless(s: &str) -> impl Iterator<Item = u8>;

fn main() {
    let _ = (Broken::tokens("").count(), "".parse::<Misspelt>().is_ok());
}
