//! The rules of the lexers that come from `FSA_DATA`, for the build scripts of both engines.

use std::path::Path;
use std::{fs, io};

pub struct Rules {
    pub name: &'static str,
    pub skipped: Vec<String>,
    /// The earlier wins a tie.
    pub tokens: Vec<String>,
}

const SQL_SKIPPED: [&str; 3] = [r"[ \t\r\n]+", r"--[^\n]*", r"/\*(?:[^*]|\*+[^*/])*\*+/"];
const SQL_VALUES: [&str; 5] = [
    "[A-Za-z_][A-Za-z0-9_$]*",
    r#""(?:[^"]|"")*""#,
    "'(?:[^']|'')*'",
    r"[0-9]+(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?",
    r"\$[0-9]*",
];
const SQL_OPERATORS: &str = r"\( \) \[ \] \{ \} , ; \. : :: := => = <> != < <= > >= \+ - \* / % \^ \| \|\| & \# ~ !~ ! \? @ \\";

/// What a dialect adds to them.
const MORE_VALUES: [&str; 6] = [
    "`[^`]*`",
    "[xX]'[0-9a-fA-F]*'",
    "0[xX][0-9a-fA-F]+",
    r"\.[0-9]+(?:[eE][+-]?[0-9]+)?",
    r"@[A-Za-z_][A-Za-z0-9_]*",
    r"\$\$",
];
const MORE_OPERATORS: &str = r"== <=> << >> <<= >>= -> ->> \#> \#>> \#- @> <@ @@ @\? \?\| \?& && ~\* !~\* ~~ !~~ \|/ \|\|/ // \*\* \+= -= <-> <\#> \.\. \.\.\. !! \^@";
const LARGE_TABLE: usize = 700;

pub fn all(data: &Path) -> io::Result<[Rules; 3]> {
    let read = |name: &str| fs::read_to_string(data.join("haystacks").join(name));
    let veryl = read("parol-veryl.txt")?.lines().map(str::to_owned).collect();
    let (keywords, text) = (read("postgres-keywords.txt")?, read("postgres-catalog.sql")?);
    let others = SQL_VALUES.into_iter().chain(SQL_OPERATORS.split(' ')).map(str::to_owned);
    let sql = keywords.lines().map(|word| format!("(?i){word}")).chain(others.clone()).collect();

    // The catalog's first names with a `_` fill the table up.
    let more = MORE_VALUES.into_iter().chain(MORE_OPERATORS.split(' ')).map(str::to_owned);
    let (others, mut words) =
        (Vec::from_iter(others.chain(more)), Vec::from_iter(keywords.lines()));
    for name in text.split(|symbol: char| !symbol.is_ascii_alphanumeric() && symbol != '_') {
        let is_new = || !words.iter().any(|word| word.eq_ignore_ascii_case(name));
        let is_name = name.starts_with(char::is_alphabetic) && name.contains('_');
        if is_name && words.len() + others.len() < LARGE_TABLE && is_new() {
            words.push(name);
        }
    }
    let large = words.iter().map(|word| format!("(?i-u){word}")).chain(others).collect();
    let skipped = Vec::from(SQL_SKIPPED.map(str::to_owned));
    Ok([
        Rules { name: "veryl", skipped: Vec::new(), tokens: veryl },
        Rules { name: "sql", skipped: skipped.clone(), tokens: sql },
        Rules { name: "large", skipped, tokens: large },
    ])
}
