//! Checks a list of IPv4 addresses and networks, and shows where each bad line goes wrong.
//!
//! `cargo run --example check [FILE]`

mod support;

use std::io::{self, Write};

const SAMPLE: &str = "\
# Allowed to connect
192.168.0.1
10.0.0.0/8    # the office
172.16.256.4
8.8.8
127.0.0.1/33
";

#[derive(PartialEq)]
enum Entry {
    Address,
    Blank,
}

#[fsa::dfa(
    let number = "25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9]",
    let network = number + (r"\." + number).repeat(3) + "(/(3[0-2]|[12]?[0-9]))?",
    let remark = r"[ \t]*(#.*)?",
    r"[ \t]*" + network + remark => Entry::Address,
    remark => Entry::Blank,
)]
fn entry(line: &[u8]) -> Result<Entry, fsa::Error>;

fn check(input: &[u8], out: &mut dyn Write) -> io::Result<bool> {
    let (mut good, mut bad) = (0, 0);
    for (number, line) in (1..).zip(support::lines(input)) {
        let error = match entry(line) {
            Ok(entry) => {
                good += usize::from(entry == Entry::Address);
                continue;
            }
            Err(error) => error,
        };
        bad += 1;
        let indent = " ".repeat(line[..error.offset()].escape_ascii().count());
        writeln!(out, "line {number}: {error}\n    {}\n    {indent}^", line.escape_ascii())?;
    }
    writeln!(out, "{good} good, {bad} bad")?;
    Ok(bad == 0)
}

fn main() -> std::process::ExitCode {
    support::run(std::env::args_os().nth(1), SAMPLE, check)
}

#[test]
fn points_at_the_fault_whatever_the_line_ends() {
    let report =
        "line 3: unexpected input at byte 10\n    \\t10.1.2.300\n               ^\n2 good, 1 bad\n";
    let input = b"1.2.3.4\r\n\r\t10.1.2.300\n0.0.0.0/0";
    assert_eq!(support::capture(|out| check(input, out)), (false, report.to_owned()));
}
