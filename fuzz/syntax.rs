//! Any text is a pattern or one error, in either syntax, and that error points into the text.

#![no_main]

use fsa_compiler::{Case, Dialect, Groups, Input, Mode, Request, Syntax, cause, plan, read};

/// What a byte that is not UTF-8 stands for, so that many inputs get far into the parsers.
const PIECES: &[&str] = &[
    "(?=",
    "(?!",
    "(?<=",
    "(?<!",
    "(?>",
    "(?x)",
    "(?<n>",
    "(?'n'",
    "(?#",
    "(?|",
    "(?^i:",
    ")",
    "++",
    "{1,3}+",
    "*?",
    r"\Q",
    r"\E",
    r"\R",
    r"\h",
    r"\uD83D",
    r"\uDE00",
    r"\x{",
    r"\p{",
    "[^",
    "[:alpha:]",
    "]",
    r"\c",
    r"\12",
    r"\Z",
    "$",
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [kind, rest @ ..] = data else { return };
    let spell = |chunk: std::str::Utf8Chunk<'_>| {
        chunk.valid().to_owned()
            + &String::from_iter(
                chunk.invalid().iter().map(|&byte| PIECES[usize::from(byte) % PIECES.len()]),
            )
    };
    let (text, input) = (
        String::from_iter(rest.utf8_chunks().map(spell)),
        [Input::Text, Input::Bytes][usize::from(kind & 1)],
    );
    let syntax = if kind & 6 == 0 { Syntax::Regex } else { Syntax::Pcre };
    let case = if kind & 8 == 0 { Case::AsWritten } else { Case::IgnoreAscii };
    let pattern = read(&text, Dialect { input, case, groups: Groups::Numbered, syntax });
    // Planning takes far longer than reading.
    let planned = pattern.and_then(|pattern| {
        if *kind < 240 {
            Ok(())
        } else {
            plan(&Request::new([pattern], input, Mode::Search)).map(drop)
        }
    });
    if let Err(error) = planned {
        assert!(cause(&error).1.is_none_or(
            |excerpt| *excerpt.pattern == text && text.get(excerpt.range.clone()).is_some()
        ));
        assert!(error.to_string().contains("\nhelp: "));
    }
});
