//! Searches by `fsa` and by `regex`, as a WebAssembly module for `run.mjs`.

use regex::Regex;
use std::ops::Range;
use std::sync::OnceLock;

struct Search {
    /// The name of its text's file, a blank, and the pattern.
    title: &'static str,
    ours: fn(&str) -> usize,
    theirs: fn(&str) -> usize,
}

fn digest(spans: impl Iterator<Item = Range<usize>>) -> usize {
    spans.fold(0, |digest: usize, span| digest.rotate_left(5) ^ span.start ^ span.end << 8)
}

macro_rules! searches {
    ($($file:literal: $pattern:literal,)*) => {&[$(Search {
        title: concat!($file, " ", $pattern),
        ours: |text| {
            #[fsa::dfa($pattern, search)]
            fn spans(text: &str) -> impl Iterator<Item = Range<usize>>;
            digest(spans(text))
        },
        theirs: |text| {
            static REGEX: OnceLock<Regex> = OnceLock::new();
            digest(REGEX.get_or_init(|| Regex::new($pattern).unwrap()).find_iter(text).map(|found| found.range()))
        },
    }),*]};
}

const SEARCHES: &[Search] = searches! {
    "en-sampled.txt": "Sherlock Holmes",
    "en-sampled.txt": "(?i)Sherlock Holmes",
    "en-sampled.txt": "Sherlock Holmes|John Watson|Irene Adler|Inspector Lestrade|Professor Moriarty",
    "en-sampled.txt": "[a-zA-Z]+ing",
    "en-sampled.txt": "[A-Za-z]{8,13}",
    "en-sampled.txt": r"\b\w+\b",
    "en-sampled.txt": "[0-9]+",
    "en-sampled.txt": r#""[^"]*""#,
    "en-sampled.txt": r"[\w.]+@[\w.]+",
    "en-sampled.txt": "[?!#]",
    "unstructured-to-json.log": r"[0-9]{4}-[0-9]{2}-[0-9]{2}",
    "unstructured-to-json.log": r"(?i)error|fail",
    "postgres-catalog.sql": r"--.*",
    "regex-redux-100000.fasta": "[cgt]gggtaaa|tttaccc[acg]",
    "ru-sampled.txt": "Шерлок Холмс",
    "ru-sampled.txt": "(?i)Шерлок Холмс",
};

#[unsafe(no_mangle)]
extern "C" fn searches() -> usize {
    SEARCHES.len()
}

#[unsafe(no_mangle)]
extern "C" fn title(search: usize) -> *const u8 {
    SEARCHES[search].title.as_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn title_length(search: usize) -> usize {
    SEARCHES[search].title.len()
}

#[unsafe(no_mangle)]
extern "C" fn allocate(length: usize) -> *mut u8 {
    vec![0; length].leak().as_mut_ptr()
}

/// The digest of every match.
///
/// # Safety
/// `text` comes from [`allocate`], and holds `length` bytes of UTF-8.
#[unsafe(no_mangle)]
unsafe extern "C" fn run(search: usize, is_ours: bool, text: *const u8, length: usize) -> usize {
    // SAFETY: the caller's promise.
    let text = unsafe { str::from_utf8_unchecked(std::slice::from_raw_parts(text, length)) };
    if is_ours { (SEARCHES[search].ours)(text) } else { (SEARCHES[search].theirs)(text) }
}
