//! Assertions, as relations between what lies behind a position and what lies ahead.
//!
//! Each neighbour is reduced to one of seven *contexts*, so `\b`, `^` and the rest are all a table of 49
//! bits, and the closure treats them alike.

use super::Input;
use fsa_runtime::__private as runtime;
use regex_syntax::hir::Look;

pub const CONTEXTS: usize = runtime::Context::COUNT;

/// All that an assertion can see of one neighbouring symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Context {
    /// The start or end of the input.
    Edge = runtime::Context::EDGE.0 as isize,
    Other,
    LineFeed,
    CarriageReturn,
    AsciiWord,
    /// A word character outside ASCII.
    UnicodeWord,
    /// In bytes: no whole character on this side. Only a Unicode `\B` or half boundary minds.
    Invalid,
}

impl Context {
    pub const ALL: [Self; CONTEXTS] = [
        Self::Edge,
        Self::Other,
        Self::LineFeed,
        Self::CarriageReturn,
        Self::AsciiWord,
        Self::UnicodeWord,
        Self::Invalid,
    ];

    pub(crate) fn pairs() -> impl Iterator<Item = (Self, Self)> {
        Self::ALL.into_iter().flat_map(|behind| Self::ALL.map(|ahead| (behind, ahead)))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ContextSet(u8);

impl ContextSet {
    pub const ALL: Self = Self((1 << CONTEXTS) - 1);

    pub fn of(mut member: impl FnMut(Context) -> bool) -> Self {
        Self(
            Context::ALL
                .into_iter()
                .map(|context| u8::from(member(context)) << context as u8)
                .sum(),
        )
    }

    pub fn contains(self, context: Context) -> bool {
        self.0 >> context as u8 & 1 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// The pairs of contexts between which an assertion holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Condition(pub(crate) u64);

impl Condition {
    pub(crate) const ALWAYS: Self = Self((1 << (CONTEXTS * CONTEXTS)) - 1);
    pub(crate) const NEVER: Self = Self(0);

    /// Holds only at the end of the input.
    pub(crate) fn at_end() -> Self {
        Self::of(|_, ahead| ahead == Context::Edge)
    }

    /// PCRE2's `\G`. It is the start of the input, with a spare bit by which the planner finds it where a search resumes.
    pub(crate) fn at_resumption() -> Self {
        Self(Self::of(|behind, _| behind == Context::Edge).0 | 1 << (CONTEXTS * CONTEXTS))
    }

    pub fn of(holds: impl Fn(Context, Context) -> bool) -> Self {
        Self(
            Context::pairs()
                .filter(|pair| holds(pair.0, pair.1))
                .map(|pair| Self::only(pair.0, pair.1).0)
                .sum(),
        )
    }

    pub fn holds(self, behind: Context, ahead: Context) -> bool {
        self.0 & Self::only(behind, ahead).0 != 0
    }

    pub(crate) fn only(behind: Context, ahead: Context) -> Self {
        Self(runtime::Context(behind as u8).before(runtime::Context(ahead as u8)))
    }

    pub(crate) fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether it holds only at the start of the input.
    pub(crate) fn needs_edge_behind(self) -> bool {
        Context::pairs()
            .all(|(behind, ahead)| behind == Context::Edge || !self.holds(behind, ahead))
    }

    /// If it holds only at the start of a line: the bytes that can end the line before.
    pub(crate) fn line_breaks_behind(self) -> Option<&'static [u8]> {
        use Context::{CarriageReturn, Edge, LineFeed};
        let follows = |behind| Context::ALL.into_iter().any(|ahead| self.holds(behind, ahead));
        let mut allowed = Context::ALL.into_iter().filter(|&behind| follows(behind));
        (follows(LineFeed) && allowed.all(|own| matches!(own, Edge | LineFeed | CarriageReturn)))
            .then_some(if follows(CarriageReturn) { b"\n\r" } else { b"\n" })
    }

    pub(crate) fn mirrored(self) -> Self {
        Self::of(|behind, ahead| self.holds(ahead, behind))
    }

    pub(crate) fn tells_apart_behind(self, one: Context, other: Context) -> bool {
        Context::ALL.into_iter().any(|ahead| self.holds(one, ahead) != self.holds(other, ahead))
    }

    pub(crate) fn tells_apart_ahead(self, one: Context, other: Context) -> bool {
        Context::ALL.into_iter().any(|behind| self.holds(behind, one) != self.holds(behind, other))
    }

    /// Whether `context` is more to this condition than just another symbol.
    pub(crate) fn notices(self, context: Context) -> bool {
        self.tells_apart_behind(context, Context::Other)
            || self.tells_apart_ahead(context, Context::Other)
    }
}

impl Condition {
    pub(super) fn of_look(look: Look, input: Input) -> Self {
        use Context::{AsciiWord, CarriageReturn, Edge, Invalid, LineFeed, UnicodeWord};
        let unicode = regex_syntax::hir::LookSet::singleton(look).contains_word_unicode();
        let word = |context| context == AsciiWord || (unicode && context == UnicodeWord);
        let valid = |context| context != Invalid || !unicode || input == Input::Text;
        Self::of(|behind, ahead| match look {
            Look::Start => behind == Edge,
            Look::End => ahead == Edge,
            Look::StartLF => matches!(behind, Edge | LineFeed),
            Look::EndLF => matches!(ahead, Edge | LineFeed),
            Look::StartCRLF => {
                matches!(behind, Edge | LineFeed) || (behind == CarriageReturn && ahead != LineFeed)
            }
            Look::EndCRLF => {
                matches!(ahead, Edge | CarriageReturn)
                    || (ahead == LineFeed && behind != CarriageReturn)
            }
            Look::WordAscii | Look::WordUnicode => word(behind) != word(ahead),
            Look::WordAsciiNegate | Look::WordUnicodeNegate => {
                word(behind) == word(ahead) && valid(behind) && valid(ahead)
            }
            Look::WordStartAscii | Look::WordStartUnicode => !word(behind) && word(ahead),
            Look::WordEndAscii | Look::WordEndUnicode => word(behind) && !word(ahead),
            Look::WordStartHalfAscii | Look::WordStartHalfUnicode => !word(behind) && valid(behind),
            Look::WordEndHalfAscii | Look::WordEndHalfUnicode => !word(ahead) && valid(ahead),
        })
    }
}
