use fsa::dfa;

#[dfa(lex)]
#[derive(Debug)]
enum Left {
    #[dfa("a")]
    A,
    #[token("+")]
    Plus,
    #[regex("[0-9]+")]
    Number,
}

#[dfa(lex)]
#[logos(skip " ")]
enum Settings {
    #[dfa("a")]
    A,
}

#[dfa("x(?&digits)")]
fn subpattern(s: &str) -> bool;

#[dfa(state = u32)]
enum Stateful {
    #[dfa("a")]
    A,
}

#[dfa]
enum TwoFields {
    #[dfa("a")]
    A,
    #[dfa(_)]
    Other(u8, u8),
}

fn main() {
    let _ = (Left::tokens(""), Settings::tokens(""));
}
