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

pub fn all(data: &Path) -> io::Result<[Rules; 2]> {
    let read = |name: &str| fs::read_to_string(data.join("haystacks").join(name));
    let veryl = read("parol-veryl.txt")?.lines().map(str::to_owned).collect();
    let keywords = read("postgres-keywords.txt")?;
    let others = SQL_VALUES.into_iter().chain(SQL_OPERATORS.split(' ')).map(str::to_owned);
    let sql = keywords.lines().map(|word| format!("(?i){word}")).chain(others).collect();
    Ok([
        Rules { name: "veryl", skipped: Vec::new(), tokens: veryl },
        Rules { name: "sql", skipped: SQL_SKIPPED.map(str::to_owned).into(), tokens: sql },
    ])
}
