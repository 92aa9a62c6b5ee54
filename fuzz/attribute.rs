//! Any attribute on any item expands, without a panic, to an error or to valid Rust.

#![no_main]

use fsa_codegen::Platform;
use proc_macro2::TokenStream;

/// A byte above ASCII stands for one of these, since mutation rarely spells a word.
const WORDS: &[&str] = &[
    "\"a\"",
    "\"a*\"",
    "\"(?<x>[ab]+)\"",
    "\"(?<y>b)?c\"",
    "r\"\\b\\w\"",
    "b\"\\xFF\"",
    "\"\"",
    "\"^|$\"",
    "\".*?é\"",
    "\"[01]{3}\"",
    "\"(?<n>[a-z]{20,64})\"",
    ",",
    ",",
    "=>",
    "=> 1,",
    "=> x,",
    "=> (x, y),",
    "=> continue,",
    "x @",
    "+",
    "|",
    "&",
    "-",
    "!",
    "(",
    ")",
    "{",
    "}",
    ";",
    "search,",
    "prefix,",
    "lex,",
    "longest,",
    "optimize = size,",
    "engine = nfa,",
    "engine = dfa,",
    "max_bytes = 99,",
    "output = u8,",
    "crate = a::b,",
    "let p =",
    "p",
    ".repeat(2)",
    ".repeat(1..)",
    ".repeat(..=3)",
    ".reverse()",
    ".first_half()",
    "literal(\"+\")",
    "nfa! { start: 1; accept: 2;",
    "1 -> 2",
    "2 -> 1",
    "2 -> q",
    "on",
    "start:",
    "accept:",
    "fn f(s: &str) ->",
    "const fn f(s: &[u8]) ->",
    "struct S;",
    "Option<",
    "Result<",
    "impl Iterator<Item =",
    "Spanned<",
    "Range<usize>",
    "bool",
    "replace,",
    "split,",
    "each,",
    "bytes,",
    "_ => 0,",
    "(x, _, ..) @",
    "(y @",
    "P =",
    "P!()",
    "concat!(",
    ".followed_by(",
    ".not_followed_by(",
    ".ignore_case()",
    ".ignore_ascii_case()",
    "#[dfa(",
    ")]",
    "enum E {",
    "A(u8),",
    "buffer = 4,",
    ".to(\"x\")",
    ".to(\"\")",
    ".everywhere()",
    ".then(",
    ".inverse()",
    ".domain()",
    ".range()",
    ">",
];
const ITEMS: &[&str] = &[
    "fn f(s: &str) -> bool;",
    "const fn f(s: &[u8]) -> Result<(), fsa::Error>;",
    "fn f(s: &[u8]) -> Option<T>;",
    "pub fn f<'a>(&self, s: &'a str) -> Result<Spanned<T>, E> {}",
    "const fn f(s: &str) -> Option<Range<usize>>;",
    "fn f(s: &str) -> impl Iterator<Item = T>;",
    "fn f(s: &[u8]) -> impl Iterator<Item = Result<T, fsa::Error>>;",
    "struct S;",
    "fn f(s: &mut Cursor<'_>, n: u8) -> Option<Result<T, E>>;",
    "fn f(s: &mut Cursor<[u8]>) -> Option<(A, B)>;",
    "fn f(s: &str) -> T;",
    "fn f(s: &str) -> Cow<'_, str>;",
    "fn f(s: &str) -> impl Display;",
    "fn f<'o>(s: &[u8], out: &'o mut [u8]) -> Result<&'o [u8], E>;",
    "struct S<'a> { x: &'a str }",
    "enum E { #[dfa(\"a\")] A, #[dfa(\"(b)\")] B(u8) }",
];

fn tokens(bytes: &[u8]) -> Option<TokenStream> {
    let spell = |&byte: &u8| match byte.checked_sub(0x80) {
        Some(word) => format!(" {} ", WORDS[usize::from(word) % WORDS.len()]),
        None => char::from(byte).to_string(),
    };
    String::from_iter(bytes.iter().map(spell)).parse().ok()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choice, data @ ..] = data else { return };
    let mut parts = data.splitn(2, |&byte| byte == 0).map(tokens);
    let Some(Some(attribute)) = parts.next() else { return };
    if *choice >= 0xF0 {
        let task = ["equivalent", "subset", "disjoint", "definition"][usize::from(*choice) % 4];
        let state = format!("start {task} {{::fsa}} {{{attribute}}} {{}} {{}}");
        syn::parse2::<syn::File>(fsa_codegen::resume(state.parse().unwrap())).unwrap();
        return;
    }
    let usual = || ITEMS[usize::from(*choice / 2) % ITEMS.len()].parse().unwrap();
    let platform = if choice % 2 == 0 { Platform::Hosted } else { Platform::BareMetal };
    let expansion =
        fsa_codegen::matcher(attribute, parts.next().flatten().unwrap_or_else(usual), platform);
    let text = expansion.to_string();
    assert!(
        text.contains("compile_error") || syn::parse2::<syn::File>(expansion).is_ok(),
        "{text}"
    );
});
