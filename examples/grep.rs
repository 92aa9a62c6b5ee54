//! Prints the lines that hold a match, as `grep -n` would. Patterns are compiled with the program,
//! so the command line picks one by name.
//!
//! `cargo run --example grep [email|url|date|todo] [FILE]`

mod support;

use fsa::dfa;
use std::io::{self, Write};
use std::ops::Range;
use std::process::ExitCode;

const SAMPLE: &str = "\
Write to support@example.org before 2031-03-01.
The manual is at https://example.org/manual?page=2.
TODO: ask sales@example.com, or info@example.net.
";

type Finder = fn(&[u8]) -> Option<Range<usize>>;

#[dfa(r"[\w.+-]+@[\w-]+(\.[\w-]+)+", search)]
fn email(text: &[u8]) -> Option<Range<usize>>;

#[dfa(r#"https?://[^\s<>"]*[\w/]"#, search)]
fn url(text: &[u8]) -> Option<Range<usize>>;

#[dfa(r"\b\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])\b", search)]
fn date(text: &[u8]) -> Option<Range<usize>>;

#[dfa(r"\b(TODO|FIXME|XXX)\b", search)]
fn todo(text: &[u8]) -> Option<Range<usize>>;

fn grep(find: Finder, input: &[u8], out: &mut dyn Write) -> io::Result<bool> {
    let mut found = false;
    for (number, line) in (1..).zip(support::lines(input)) {
        if let Some(span) = find(line) {
            found = true;
            write!(out, "{number}:{}:", span.start + 1)?;
            out.write_all(line)?;
            writeln!(out)?;
        }
    }
    Ok(found)
}

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1);
    let find: Finder = match arguments.next().unwrap_or("email".into()).to_str() {
        Some("email") => email,
        Some("url") => url,
        Some("date") => date,
        Some("todo") => todo,
        _ => {
            eprintln!("usage: grep [email|url|date|todo] [FILE]");
            return ExitCode::from(2);
        }
    };
    support::run(arguments.next(), SAMPLE, |input, out| grep(find, input, out))
}

#[test]
fn prints_line_and_column() {
    let (found, lines) = support::capture(|out| grep(url, SAMPLE.as_bytes(), out));
    assert_eq!(
        (found, &*lines),
        (true, "2:18:The manual is at https://example.org/manual?page=2.\n")
    );
    assert_eq!(support::capture(|out| grep(date, b"2031-13-01", out)), (false, String::new()));
}
