//! Looks for secrets in a tree of files, and prints the path, the line and the rule of each, but never the secret.
//!
//! `cargo run --release --example secrets [PATH…]`
//!
//! It reads binary files, UTF-16 and files of any size. The status is 0 if there is no secret, 1 if there is one, and 2
//! if something could not be read. Like grep, it follows a symbolic link only if the command line names it.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// One scan looks for the literals of all the rules. No match spans two lines.
#[fsa::dfa(each, search,
    let assigned = r#"["']?[ \t]{0,9}[:=][ \t]{0,9}["']"#,
    r"\b(?:AKIA|ASIA)[A-Z2-7]{16}\b" => "AWS access key",
    r"\bgh[oprsu]_[0-9A-Za-z]{36}\b" => "GitHub token",
    r"\bglpat-[\w-]{20}" => "GitLab token",
    r"\bxox[abp]-[0-9]{8,14}-[0-9A-Za-z-]{10}" => "Slack token",
    r"\b[rs]k_live_[0-9A-Za-z]{24}" => "Stripe key",
    r"\bAIza[\w-]{35}" => "Google API key",
    r"\bnpm_[0-9A-Za-z]{36}\b" => "npm token",
    r"\bAGE-SECRET-KEY-1[0-9A-Z]{58}" => "age key",
    r"-----BEGIN [A-Z ]{0,12}PRIVATE KEY" => "private key",
    r"\beyJ[\w-]{10,400}\.eyJ[\w-]{10}" => "JSON web token",
    r"://[\w.%-]{1,64}:[\w.%!*+~-]{6,64}@[\w-]" => "password in a URL",
    r"(?i)passw(?:or)?d" + assigned + r#"[^\s"'${}<>]{8,64}["']"# => "password",
)]
fn rules(text: &[u8]) -> impl Iterator<Item = &'static str>;

const BLOCK: usize = 1 << 20;
/// Longer than any match. A line that fills a block is cut, and this much of it is read again.
const OVERLAP: usize = 512;

/// The line and the rule of each secret.
fn scan(mut file: impl Read) -> io::Result<Vec<(usize, &'static str)>> {
    let (mut found, mut line, mut text, mut block) = (Vec::new(), 1, Vec::new(), Vec::new());
    let mut utf16: Option<fn([u8; 2]) -> u16> = None;
    for number in 0.. {
        block.clear();
        let is_last = (&mut file).take(BLOCK as u64).read_to_end(&mut block)? < BLOCK;
        match (number, &block[..]) {
            (0, [0xFF, 0xFE, ..]) => utf16 = Some(u16::from_le_bytes),
            (0, [0xFE, 0xFF, ..]) => utf16 = Some(u16::from_be_bytes),
            _ => {}
        }
        match utf16 {
            // Every rule is ASCII.
            Some(unit) => {
                text.extend(block.as_chunks().0.iter().map(|&pair| unit(pair).min(0xFF) as u8))
            }
            None => text.extend(&block),
        }
        if rules(&text).next().is_some() {
            for (line, own) in (line..).zip(text.split(|&byte| byte == b'\n')) {
                found.extend(rules(own).map(|rule| (line, rule)));
            }
        }
        if is_last {
            break;
        }
        line += text.iter().filter(|&&byte| byte == b'\n').count();
        let last_line = text.iter().rev().take(OVERLAP).take_while(|&&byte| byte != b'\n').count();
        text.drain(..text.len() - last_line);
    }
    found.sort_unstable();
    found.dedup();
    Ok(found)
}

/// A name may hold anything, so its control characters are spelt out.
fn shown(path: &Path) -> String {
    let spell = |symbol: char| {
        if symbol.is_control() { symbol.escape_default().collect() } else { symbol.to_string() }
    };
    path.to_string_lossy().chars().map(spell).collect()
}

/// Gives the secrets of a file, or adds the entries of a folder to `pending`.
fn visit(path: &Path, pending: &mut Vec<PathBuf>) -> io::Result<Vec<(usize, &'static str)>> {
    let kind = fs::metadata(path)?.file_type();
    if kind.is_file() {
        return scan(File::open(path)?);
    } else if !kind.is_dir() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let mut entries =
        fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    entries.sort();
    pending.extend(entries.into_iter().rev().filter(|entry| !entry.is_symlink()));
    Ok(Vec::new())
}

/// Returns the status.
fn walk(mut pending: Vec<PathBuf>, out: &mut dyn Write, errors: &mut dyn Write) -> io::Result<u8> {
    let mut status = 0;
    pending.reverse();
    while let Some(path) = pending.pop() {
        match visit(&path, &mut pending) {
            Ok(found) => {
                status = status.max(u8::from(!found.is_empty()));
                found.iter().try_for_each(|(line, rule)| {
                    writeln!(out, "{}:{line}: {rule}", shown(&path))
                })?;
            }
            Err(error) => {
                status = 2;
                writeln!(errors, "cannot read {}: {error}", shown(&path))?;
            }
        }
    }
    Ok(status)
}

fn main() -> ExitCode {
    let mut roots = Vec::from_iter(std::env::args_os().skip(1).map(PathBuf::from));
    roots.extend(roots.is_empty().then(|| ".".into()));
    ExitCode::from(walk(roots, &mut io::stdout().lock(), &mut io::stderr()).unwrap_or(2))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// In two pieces, so that this file has no secret.
    const KEY: &str = concat!("AKIA", "ABCDEFGHIJKLMNOP");

    #[test]
    fn reads_any_encoding() {
        let text = format!("é\r\nid = {KEY}\r\nPassword: {0}hunter2hunter2{0}", '"');
        let units = || "\u{FEFF}".encode_utf16().chain(text.encode_utf16());
        let [little, big] =
            [u16::to_le_bytes, u16::to_be_bytes].map(|bytes| units().flat_map(bytes).collect());
        for file in
            [text.clone().into_bytes(), [b"\xFF\0\xC3", text.as_bytes()].concat(), little, big]
        {
            assert_eq!(scan(&file[..]).unwrap(), [(2, "AWS access key"), (3, "password")]);
        }
    }

    #[test]
    fn finds_a_secret_across_two_blocks_once() {
        for before in [0, 1, 10, 19, 20, 21, 100] {
            let file = format!("\n{}{KEY} ", " ".repeat(BLOCK - 1 - before));
            assert_eq!(scan(file.as_bytes()).unwrap(), [(2, "AWS access key")]);
        }
    }

    #[test]
    fn walks_a_tree_and_names_what_it_cannot_read() {
        let root = std::env::temp_dir().join(format!("fsa-secrets-{}", std::process::id()));
        let [file, missing] = [root.join("inner").join("keys"), root.join("missing")];
        fs::create_dir_all(root.join("inner")).unwrap();
        fs::write(&file, KEY).unwrap();
        let (mut out, mut errors) = (Vec::new(), Vec::new());
        let status = walk(vec![missing.clone(), root.clone()], &mut out, &mut errors).unwrap();
        fs::remove_dir_all(root).unwrap();
        assert_eq!(
            (status, out),
            (2, format!("{}:1: AWS access key\n", shown(&file)).into_bytes())
        );
        assert!(errors.starts_with(format!("cannot read {}: ", shown(&missing)).as_bytes()));
    }
}
