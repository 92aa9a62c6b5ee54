//! The source of `fn is_match(&[u8]) -> bool` in each engine.

use crate::toolchain::{build_folder, succeed};
use anyhow::Result;
use std::fs;
use std::process::Command;

#[derive(Clone, Copy)]
pub enum Engine {
    Size,
    Speed,
    /// Beside a like matcher, so that the shared loop is not specialised for one table.
    TwoMatchers,
    Logos,
    Re2c,
    ProcMacroRegex,
    SafeRegex,
}

impl Engine {
    pub const ALL: [Self; 7] = [
        Self::Size,
        Self::Speed,
        Self::TwoMatchers,
        Self::Logos,
        Self::Re2c,
        Self::ProcMacroRegex,
        Self::SafeRegex,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Size => "fsa, size",
            Self::Speed => "fsa, speed",
            Self::TwoMatchers => "fsa, size, two matchers",
            Self::Logos => "logos",
            Self::Re2c => "re2c",
            Self::ProcMacroRegex => "proc-macro-regex",
            Self::SafeRegex => "safe-regex",
        }
    }

    pub fn source(self, pattern: &str) -> Result<String> {
        const SIGNATURE: &str = "fn is_match(s: &[u8]) -> bool";
        Ok(match self {
            Self::Size => format!("#[fsa::dfa({pattern:?})] {SIGNATURE};"),
            Self::Speed => format!("#[fsa::dfa({pattern:?}, optimize = speed)] {SIGNATURE};"),
            Self::TwoMatchers => format!(
                "#[fsa::dfa({pattern:?})] fn first(s: &[u8]) -> bool;
                #[fsa::dfa({pattern:?} + \"0\")] fn second(s: &[u8]) -> bool;
                {SIGNATURE} {{ if s.len() < 200 {{ first(s) }} else {{ second(s) }} }}"
            ),
            Self::Logos => format!(
                "#[derive(logos::Logos)] #[logos(utf8 = false)]
                enum Token {{ #[regex(b{pattern:?}, allow_greedy = true)] Whole }}
                {SIGNATURE} {{
                    let mut lexer = <Token as logos::Logos>::lexer(s);
                    matches!(lexer.next(), Some(Ok(Token::Whole))) && lexer.span().end == s.len()
                }}"
            ),
            Self::Re2c => re2c(&format!(
                "#[allow(warnings)] {SIGNATURE} {{
                    let (mut cursor, mut marker) = (0, 0);
                    /*!re2c
                        re2c:define:YYCTYPE = u8;
                        re2c:define:YYPEEK = \"s.get(cursor).copied().unwrap_or(0)\";
                        re2c:define:YYSKIP = \"cursor += 1;\";
                        re2c:define:YYBACKUP = \"marker = cursor;\";
                        re2c:define:YYRESTORE = \"cursor = marker;\";
                        re2c:yyfill:enable = 0;
                        {} {{ return cursor == s.len(); }}
                        * {{ return false; }}
                    */
                }}",
                with_quoted_literals(pattern)
            ))?,
            Self::ProcMacroRegex => {
                format!("proc_macro_regex::regex!(is_match b{:?});", format!("^(?-u:{pattern})$"))
            }
            // It has no plain groups, and captures would cost it more.
            Self::SafeRegex => format!(
                "{SIGNATURE} {{ safe_regex::regex!(br\"{}\").is_match(s) }}",
                pattern.replace('(', "(?:")
            ),
        })
    }
}

fn re2c(source: &str) -> Result<String> {
    let (input, output) = (build_folder().join("matcher.re"), build_folder().join("matcher.rs"));
    fs::write(&input, source)?;
    succeed(
        Command::new("re2c")
            .args(["--lang", "rust", "--no-generation-date", "-o"])
            .args([&output, &input]),
    )?;
    Ok(format!("include!({output:?});"))
}

/// re2c's syntax is the usual one, except that every literal is in quotes.
fn with_quoted_literals(pattern: &str) -> String {
    let (mut symbols, mut written) = (pattern.chars(), String::new());
    while let Some(symbol) = symbols.next() {
        match symbol {
            '[' | '{' => {
                let closing = if symbol == '[' { ']' } else { '}' };
                written.push(symbol);
                written.extend(
                    symbols.by_ref().take_while(|&inner| inner != closing).chain([closing]),
                );
            }
            '(' | ')' | '|' | '*' | '+' | '?' => written.push(symbol),
            '\\' => written.extend(symbols.next().map(|escaped| format!("\"{escaped}\""))),
            _ => written += &format!("\"{symbol}\""),
        }
    }
    written
}
