//! The pattern of OpenAI's tiktoken for its encoding `cl100k_base`, as it stands there. The benchmarks use this too.

/// The pieces of `text`, within each of which a language model then looks for its tokens.
#[fsa::dfa(
    search,
    syntax = pcre,
    r"'(?i:[sdmt]|ll|ve|re)|[^\r\n\p{L}\p{N}]?+\p{L}++|\p{N}{1,3}+| ?[^\s\p{L}\p{N}]++[\r\n]*+|\s++$|\s*[\r\n]|\s+(?!\S)|\s",
)]
pub fn pieces(text: &str) -> impl Iterator<Item = fsa::Spanned<&str>>;
