//! What is asked of a matcher, and the form of its answers. The build script uses this too.

use fsa_compiler::Input;
use fsa_compiler::{Engine, Mode, Optimize, Platform, Polarity, Ties};
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Question {
    pub patterns: Vec<String>,
    pub input: Input,
    pub mode: Mode,
    pub ties: Ties,
}

pub fn has_looks(pattern: &str) -> bool {
    ["(?=", "(?!", "(?<=", "(?<!", "(?>"].iter().any(|opening| pattern.contains(opening))
}

/// If its one look is a last one ahead, the pattern before that, and the look as the argument of `followed_by`.
pub fn without_context(pattern: &str) -> (&str, Option<(&str, Polarity)>) {
    let split = |(opening, polarity)| {
        let (own, context) = pattern.strip_suffix(')')?.rsplit_once(opening)?;
        let depth = |depth: usize, symbol| {
            (depth + usize::from(symbol == '(')).checked_sub((symbol == ')').into())
        };
        let is_plain =
            context.chars().try_fold(0, depth).is_some() && !has_looks(own) && !has_looks(context);
        is_plain.then_some((own, Some((context, polarity))))
    };
    [("(?=", Polarity::Required), ("(?!", Polarity::Forbidden)]
        .into_iter()
        .find_map(split)
        .unwrap_or((pattern, None))
}

pub type Setting = (Optimize, Platform, Engine);

/// The options that choose engines. Only `Optimize::Speed` has prefilters.
pub const SETTINGS: [Setting; 5] = [FAST, FAST_ON_BARE_METAL, SMALL, BY_NFA, SMALL_BY_NFA];
pub const FAST: Setting = (Optimize::Speed, Platform::Hosted, Engine::Automatic);
pub const FAST_ON_BARE_METAL: Setting = (Optimize::Speed, Platform::BareMetal, Engine::Automatic);
pub const SMALL: Setting = (Optimize::Size, Platform::BareMetal, Engine::Automatic);
pub const BY_NFA: Setting = (Optimize::Speed, Platform::Hosted, Engine::Nfa);
/// On bare metal the NFA engine finds groups in several passes.
pub const SMALL_BY_NFA: Setting = (Optimize::Size, Platform::BareMetal, Engine::Nfa);

/// A match or token. Under `lex`, a symbol that starts no token has no arm.
#[derive(Clone, Debug, PartialEq)]
pub struct Match {
    pub arm: Option<usize>,
    pub span: Range<usize>,
    pub groups: Vec<Option<Range<usize>>>,
}

impl Match {
    pub fn counted_from(self, origin: usize) -> Self {
        let moved = |span: Range<usize>| span.start - origin..span.end - origin;
        Self {
            span: moved(self.span),
            groups: self.groups.into_iter().map(|group| group.map(moved)).collect(),
            ..self
        }
    }
}

/// How much a signature asks for. Each is planned differently.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Detail {
    Groups,
    Spans,
    Arms,
    FirstSpan,
    ConstFirstSpan,
    Exists,
    ConstExists,
    /// Spans from a cursor, which is also tried on every cut of the input.
    AtCursor,
}

impl Detail {
    pub const ALL: [Self; 8] = [
        Self::Groups,
        Self::Spans,
        Self::Arms,
        Self::FirstSpan,
        Self::ConstFirstSpan,
        Self::Exists,
        Self::ConstExists,
        Self::AtCursor,
    ];

    pub fn wants_every_match(self) -> bool {
        matches!(self, Self::Groups | Self::Spans | Self::Arms | Self::AtCursor)
    }

    /// Blanks out what this detail does not tell.
    pub fn project(self, mut matches: Vec<Match>) -> Vec<Match> {
        matches.truncate(if self.wants_every_match() { usize::MAX } else { 1 });
        let project = |found: Match| match self {
            Self::Groups => found,
            Self::Spans | Self::AtCursor | Self::FirstSpan | Self::ConstFirstSpan => {
                Match { groups: Vec::new(), ..found }
            }
            Self::Arms => Match { arm: found.arm, span: 0..0, groups: Vec::new() },
            Self::Exists | Self::ConstExists => {
                Match { arm: Some(0), span: 0..0, groups: Vec::new() }
            }
        };
        matches.into_iter().map(project).collect()
    }
}
