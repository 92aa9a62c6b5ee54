//! Colours and columns. The output streams drop the colours unless they are terminals.

use anstyle::{AnsiColor, Style};
use std::io::Write;

pub const HEADING: Style = Style::new().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();

pub fn styled(style: Style, text: &str) -> String {
    format!("{style}{text}{style:#}")
}

pub fn complain(severity: &str, message: &str) {
    let style = if severity == "error" { BAD } else { HEADING };
    // There is nowhere left to report a failure of this.
    _ = writeln!(anstream::stderr(), "{}: {message}", styled(style, severity));
}

/// An error's cause, without its way out.
pub fn first_line(error: &impl ToString) -> String {
    error.to_string().lines().next().unwrap_or_default().to_owned()
}

pub fn table<const N: usize>(headings: [&str; N], rows: &[[String; N]]) -> String {
    let headings = headings.map(str::to_owned);
    let widths: [usize; N] = std::array::from_fn(|column| {
        rows.iter().chain([&headings]).map(|row| row[column].chars().count()).max().unwrap_or(0)
    });
    let line = |row: &[String; N]| {
        let padded = |(cell, width): (&String, usize)| {
            cell.clone() + &" ".repeat(width + 2 - cell.chars().count())
        };
        String::from_iter(row.iter().zip(widths).map(padded)).trim_end().to_owned()
    };
    [styled(HEADING, &line(&headings))]
        .into_iter()
        .chain(rows.iter().map(line))
        .map(|line| line + "\n")
        .collect()
}
