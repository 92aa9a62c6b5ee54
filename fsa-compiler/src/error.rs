//! Why a pattern was refused.

use crate::arm::Arm;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// A mistake in a pattern, or a limit that it passes.
///
/// It displays as the cause, the pattern with carets under the fault if there is one place, and a
/// way out.
///
/// ```
/// # use fsa_automata::{Input, Pattern};
/// let error = Pattern::new("a(b", Input::Text).unwrap_err();
/// assert!(error.to_string().contains("    a(b\n     ^\nhelp: "));
/// ```
#[derive(Clone, Debug)]
pub struct Error {
    message: String,
    help: String,
    excerpt: Option<Excerpt>,
    cause: Cause,
}

/// What a front end should point at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    Pattern,
    Arm(Arm),
    LargeAutomaton,
    /// The pattern's text is not in the syntax of `regex`.
    Spelling,
    /// The pattern has a part that no finite automaton can match.
    Irregular,
}

/// A part of a pattern's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub pattern: Arc<str>,
    pub range: Range<usize>,
}

pub fn cause(error: &Error) -> (Cause, Option<&Excerpt>) {
    (error.cause, error.excerpt.as_ref())
}

impl Error {
    pub fn new(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { message: message.into(), help: help.into(), excerpt: None, cause: Cause::Pattern }
    }

    pub(crate) fn at(self, excerpt: Option<Excerpt>) -> Self {
        Self { excerpt, ..self }
    }

    /// Points at `excerpt`, unless it has a place already.
    pub(crate) fn or_at(self, excerpt: Option<Excerpt>) -> Self {
        Self { excerpt: self.excerpt.or(excerpt), ..self }
    }

    pub(crate) fn because(self, cause: Cause) -> Self {
        Self { cause, ..self }
    }

    pub(crate) fn with_help(self, help: &str) -> Self {
        Self { help: help.to_owned(), ..self }
    }

    pub(crate) fn or_else_try(self, alternative: &str) -> Self {
        Self { help: format!("{alternative}, or {}", self.help), ..self }
    }

    pub(crate) fn is_large_automaton(&self) -> bool {
        self.cause == Cause::LargeAutomaton
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)?;
        if let Some(excerpt) = &self.excerpt {
            write!(formatter, "\n{excerpt}")?;
        }
        write!(formatter, "\nhelp: {}", self.help)
    }
}

impl std::error::Error for Error {}

impl fmt::Display for Excerpt {
    /// The line of the fault, cut to fit a terminal, over a line of carets.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MARGIN: usize = 40;
        let (before, rest) = self.pattern.split_at(self.range.start);
        let before = before.rsplit('\n').next().unwrap_or_default();
        let rest = rest.split('\n').next().unwrap_or_default().trim_end_matches('\r');
        let (fault, after) = rest.split_at(self.range.len().min(rest.len()));
        let head = |text: &str| match text.char_indices().nth(MARGIN) {
            Some((cut, _)) => visible(&text[..cut]) + "...",
            None => visible(text),
        };
        let before = match before.char_indices().nth_back(MARGIN) {
            Some((cut, _)) => format!("...{}", visible(&before[cut..])),
            None => visible(before),
        };
        let fault = head(fault);
        writeln!(formatter, "    {before}{fault}{}", head(after))?;
        write!(
            formatter,
            "    {}{}",
            " ".repeat(columns(&before)),
            "^".repeat(columns(&fault).max(1))
        )
    }
}

/// Escapes what a terminal would act on, or would not give a column of its own.
fn visible(text: &str) -> String {
    let show = |symbol: char| match symbol {
        '\\' | '"' | '\'' => symbol.to_string(),
        _ => symbol.escape_debug().to_string(),
    };
    text.chars().map(show).collect()
}

fn columns(text: &str) -> usize {
    let is_wide = |symbol| matches!(symbol, 0x1100..=0x115F | 0x2E80..=0xA4CF | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF | 0xFF00..=0xFF60 | 0x1F300..=0x1FAFF | 0x20000..=0x3FFFD);
    text.chars().map(|symbol| 1 + usize::from(is_wide(u32::from(symbol)))).sum()
}
