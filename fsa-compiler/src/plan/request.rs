//! What a front end asks for.

use super::Ways;
use crate::arm::Arm;
use crate::support::IntoVec;
use crate::syntax::{Input, Pattern};

#[derive(Clone, Debug)]
pub struct Request {
    pub arms: Vec<ArmRequest>,
    pub input: Input,
    pub mode: Mode,
    pub ties: Ties,
    pub need: Need,
    pub failure: Failure,
    pub form: Form,
    pub optimize: Optimize,
    pub platform: Platform,
    pub engine: Engine,
    /// The working memory to stay within, where there is a choice.
    pub max_stack: Option<usize>,
    /// Likewise for the tables.
    pub max_bytes: Option<usize>,
    /// If the matches are only replaced, each by a fixed text: that of each arm.
    pub replacements: Option<Vec<Vec<u8>>>,
    /// The arms whose tokens are dropped. A lexer may pass over those, or give them.
    pub skipped: Vec<Arm>,
    /// Frames have one.
    pub resync: Option<Resync>,
    pub ways: Ways,
}

/// How a stream finds the next frame after one that it has abandoned.
#[derive(Clone, Debug)]
pub struct Resync {
    pub bytes: Vec<u8>,
    /// Whether one of those begins the next frame, and does not end the abandoned one.
    pub starts_frame: bool,
    /// Whether the abandoned frame gives one more arm, after the others.
    pub is_reported: bool,
}

impl Request {
    pub fn has_looks(&self) -> bool {
        self.arms.iter().any(|arm| arm.pattern.node.has_looks)
    }

    /// For a function that returns `bool`, with every default.
    pub fn new(patterns: impl IntoIterator<Item = Pattern>, input: Input, mode: Mode) -> Self {
        Self {
            arms: patterns
                .into_iter()
                .map(|pattern| ArmRequest { pattern, groups: Vec::new() })
                .into_vec(),
            input,
            mode,
            ties: Ties::First,
            need: Need::Existence,
            failure: Failure::Silent,
            form: Form::Function,
            optimize: Optimize::Speed,
            platform: Platform::Hosted,
            engine: Engine::Automatic,
            max_stack: None,
            max_bytes: None,
            replacements: None,
            skipped: Vec::new(),
            resync: None,
            ways: Ways::ALL,
        }
    }
}

#[derive(Clone, Debug)]
pub struct ArmRequest {
    pub pattern: Pattern,
    /// The named groups whose spans are wanted, in the order of their tags.
    pub groups: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Whole,
    Prefix,
    Search,
    Lex,
}

/// Which of several matches from one start wins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ties {
    First,
    Longest,
}

/// How much must be known of a match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Need {
    Existence,
    /// The best match's arm and end.
    End,
    Span,
}

/// Whether a miss must say where it happened.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    Silent,
    Located,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Function,
    ConstFunction,
    Iterator,
    /// A function that matches at a cursor, which may be partial.
    Cursor,
    /// For every arm, whether it matches.
    Set,
    Stream,
    /// A stream that keeps the bytes of its match: up to this many, if there is a limit but the pattern's.
    KeepingStream(Option<usize>),
    /// A stream of frames, which keeps up to this many bytes of their groups.
    Frames(Option<usize>),
}

impl Form {
    pub fn is_stream(self) -> bool {
        matches!(self, Self::Stream | Self::KeepingStream(_) | Self::Frames(_))
    }

    /// Whether it starts at any offset, with the memory of the searches before it.
    pub(super) fn resumes(self) -> bool {
        matches!(self, Self::Iterator | Self::Cursor)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Optimize {
    Size,
    Speed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Platform {
    /// Taken to have vectors, 64-bit words and a branch predictor.
    Hosted,
    BareMetal,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Engine {
    Automatic,
    Dfa,
    Nfa,
}
