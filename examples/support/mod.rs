//! Input and output for the examples.

use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;

/// Lines end in LF, CRLF or CR, and the last need not end at all.
#[allow(dead_code, reason = "not every example reads lines")]
#[fsa::dfa(lex, r"(?<line>[^\r\n]*)(\r\n?|\n)" => line, line @ r"[^\r\n]+" => line)]
pub fn lines(input: &[u8]) -> impl Iterator<Item = &[u8]>;

/// Runs `job` on `file`, or else on standard input, or else on `sample`. As in grep, the status is
/// 0 if the job returns true, 1 if it returns false, and 2 for trouble. A sample always gives 0.
pub fn run(
    file: Option<impl AsRef<Path>>,
    sample: &str,
    job: impl FnOnce(&[u8], &mut dyn Write) -> io::Result<bool>,
) -> ExitCode {
    let outcome = read(file.as_ref().map(AsRef::as_ref)).and_then(|input| {
        let mut out = BufWriter::new(io::stdout().lock());
        let succeeded = match input {
            Some(input) => job(&without_byte_order_mark(input), &mut out)?,
            None => {
                eprintln!("no file or standard input was given, so this is a built-in sample");
                job(sample.as_bytes(), &mut out).map(|_| true)?
            }
        };
        out.flush().map(|()| succeeded)
    });
    match outcome {
        Ok(succeeded) => ExitCode::from(u8::from(!succeeded)),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn read(file: Option<&Path>) -> io::Result<Option<Vec<u8>>> {
    if let Some(file) = file.filter(|&file| file != Path::new("-")) {
        let named = |error| io::Error::other(format!("cannot read {}: {error}", file.display()));
        return std::fs::read(file).map(Some).map_err(named);
    }
    let mut input = Vec::new();
    if file.is_some() || !io::stdin().is_terminal() {
        io::stdin().read_to_end(&mut input)?;
    }
    Ok((file.is_some() || !input.is_empty()).then_some(input))
}

/// Also turns UTF-16, which Windows tools write, into UTF-8.
fn without_byte_order_mark(input: Vec<u8>) -> Vec<u8> {
    let (unit, rest): (fn([u8; 2]) -> u16, _) = match &input[..] {
        [0xEF, 0xBB, 0xBF, rest @ ..] => return rest.to_vec(),
        [0xFF, 0xFE, rest @ ..] => (u16::from_le_bytes, rest),
        [0xFE, 0xFF, rest @ ..] => (u16::from_be_bytes, rest),
        _ => return input,
    };
    String::from_utf16_lossy(&Vec::from_iter(rest.as_chunks().0.iter().copied().map(unit)))
        .into_bytes()
}

/// What `job` returns and prints.
#[cfg(test)]
#[allow(dead_code, reason = "not every example tests its output")]
pub fn capture(job: impl FnOnce(&mut dyn Write) -> io::Result<bool>) -> (bool, String) {
    let mut out = Vec::new();
    (job(&mut out).unwrap(), String::from_utf8(out).unwrap())
}
