//! Splits the lines of a web server's access log, in the common or the combined format, into typed
//! fields.
//!
//! `cargo run --example log [FILE]`

mod support;

use fsa::{Parsed, dfa};
use std::io::{self, Write};
use std::net::IpAddr;

const SAMPLE: &str = "\
192.0.2.7 - - [03/Feb/2031:10:15:32 +0000] \"GET /index.html HTTP/1.1\" 200 5120\r
2001:db8::1 - guest [03/Feb/2031:10:15:40 +0000] \"POST /login HTTP/2.0\" 302 - \"-\" \"curl/8\"\r
192.0.2.300 - - [03/Feb/2031:10:16:01 +0000] \"GET / HTTP/1.1\" 200 17\r
";

#[derive(Debug, PartialEq)]
struct Request<'a> {
    client: Parsed<IpAddr>,
    time: &'a str,
    method: &'a str,
    path: &'a str,
    status: u16,
    size: Option<u64>,
}

#[dfa(
    r#"(?<client>\S+) \S+ \S+ \[(?<time>[^\]]+)\] "(?<method>[A-Z]+) (?<path>\S+)[^"]*" "#
        + r"(?<status>\d{3}) (-|(?<size>\d+))([ \t].*)?"
        => Request { client, time, method, path, status, size },
)]
fn request(line: &[u8]) -> Result<Request<'_>, fsa::Error>;

fn report(input: &[u8], out: &mut dyn Write) -> io::Result<bool> {
    let mut is_sound = true;
    for (number, line) in (1..)
        .zip(support::lines(input).map(<[u8]>::trim_ascii_end))
        .filter(|(_, line)| !line.is_empty())
    {
        match request(line) {
            Ok(Request { client: Parsed(client), time, method, path, status, size }) => {
                writeln!(
                    out,
                    "{client}\t{time}\t{method}\t{path}\t{status}\t{}",
                    size.unwrap_or(0)
                )?;
            }
            Err(error) => {
                is_sound = false;
                writeln!(out, "line {number}: {error}")?;
            }
        }
    }
    Ok(is_sound)
}

fn main() -> std::process::ExitCode {
    support::run(std::env::args_os().nth(1), SAMPLE, report)
}

#[test]
fn copes_with_crlf_and_reports_a_bad_address() {
    let expected = "192.0.2.7\t03/Feb/2031:10:15:32 +0000\tGET\t/index.html\t200\t5120\n\
        2001:db8::1\t03/Feb/2031:10:15:40 +0000\tPOST\t/login\t302\t0\n\
        line 3: cannot convert the text at bytes 0..11\n";
    assert_eq!(
        support::capture(|out| report(SAMPLE.as_bytes(), out)),
        (false, expected.to_owned())
    );
}
