use fsa::dfa;

#[dfa("a")]
fn owned(s: String) -> bool;

#[dfa("a")]
fn second(start: usize, s: &str) -> bool;

#[dfa("a")]
fn nothing(s: &str);

#[dfa("a")]
fn count(s: &str) -> usize;

#[dfa("a")]
fn body(s: &str) -> bool {
    true
}

#[dfa("a")]
fn at_most_one(s: &str) -> impl Iterator<Item = &str>;

#[dfa("a" => 1, lex)]
fn one_token(s: &str) -> Option<u8>;

#[dfa("a" => 1, lex)]
fn silent_lexer(s: &str) -> impl Iterator<Item = u8>;

#[dfa("a" => 1)]
fn no_room(s: &str) -> bool;

#[dfa("[0-9]")]
const fn converts(s: &str) -> Option<u8>;

#[dfa("a")]
trait Misplaced {}

fn main() {
    let _ = (owned(String::new()), second(0, ""), nothing(""), count(""), body(""));
    let _ = (at_most_one(""), one_token(""), silent_lexer(""), no_room(""), converts(""));
    let _: Option<&dyn Misplaced> = None;
}
