use fsa::dfa;

type Lexed<T> = Result<T, fsa::Error>;

#[dfa(lex, "a" => 1)]
fn tokens(s: &str) -> impl Iterator<Item = Lexed<u8>>;

#[dfa(search, "a" => 'a')]
fn matches(s: &str) -> impl Iterator<Item = Lexed<char>>;

#[dfa(search, "[0-9]+")]
fn numbers(s: &str) -> impl Iterator<Item = Lexed<u8>>;

#[dfa("a" => 1)]
fn single(s: &str) -> Lexed<u8>;

#[derive(PartialEq, Eq, Hash)]
#[dfa("ab")]
struct Stream;

fn main() {}
